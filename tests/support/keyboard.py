"""Playing keys to a MIDI follower, and marking its answers."""

from bisect import bisect_right
from typing import NamedTuple

import numpy as np

from oscfollower.followers import midi_follower
from oscfollower.followers.base import Conditions, Estimate, Setup
from oscfollower.rehearsal.perform import FREE, Style, perform
from tests.support.scores import melody, random_melody

SETTLED_SECONDS = 0.001  # an answer counts if it is given on the event's own first note
CARELESS = Style(wrong=0.08, missed=0.04, extra=0.08, rubato=0.12, jitter=0.02)


class Answer(NamedTuple):
    time: float
    estimate: Estimate


def follower_of(score, name="auto", *, concert=False, **parameters):
    return midi_follower(name, score, Setup(Conditions(concert=concert), parameters))


def keys_of(score):
    return [round(event.pitches[0]) for event in score.events]


def mixed_up_variants(style, seed):
    """A score with two variants of a phrase, twice over, and the keys of a player who swaps them."""
    phrase = keys_of(random_melody(24, seed))
    varied = [*phrase[:10], phrase[10] + 2, phrase[11] - 1, *phrase[12:]]
    as_played = melody((varied + phrase) * 2, 0.5)
    return melody((phrase + varied) * 2, 0.5), perform(as_played, style, seed).midi()


def play(follower, messages):
    """The answer to each key that goes down."""
    answers = [
        (velocity, Answer(time, follower.note(time, key, velocity))) for time, key, velocity in messages
    ]
    return [answer for velocity, answer in answers if velocity]


def strike(follower, keys, start=1.0, gap=0.5):
    """The estimates for keys struck at a steady rate."""
    return [follower.note(start + gap * index, int(key), 64) for index, key in enumerate(keys)]


def at_onsets(answers, performance):
    """(onset, the estimate in force then) for each event that was played."""
    times = [answer.time for answer in answers]
    played = (onset for onset in performance.onsets if onset.played)
    return [
        (onset, answers[bisect_right(times, onset.time + SETTLED_SECONDS) - 1].estimate) for onset in played
    ]


def accuracy(score, style=FREE, name="auto", seeds=range(3), **options):
    """The share of played events that the follower names at once."""
    right = []
    for seed in seeds:
        performance = perform(score, style, seed)
        answers = play(follower_of(score, name, **options), performance.midi())
        right += [onset.event == estimate.event for onset, estimate in at_onsets(answers, performance)]
    return np.mean(right)

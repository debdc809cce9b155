"""Playing keys to a MIDI follower, and marking its answers."""

from bisect import bisect_right
from typing import NamedTuple

import numpy as np

from oscfollower.followers import midi_follower
from oscfollower.followers.base import Conditions, Estimate, Setup
from oscfollower.rehearsal.perform import FREE, perform

SETTLED_SECONDS = 0.001  # an answer counts if it is given on the event's own first note


class Answer(NamedTuple):
    time: float
    estimate: Estimate


def follower_of(score, name="auto", *, concert=False, **parameters):
    return midi_follower(name, score, Setup(Conditions(concert=concert), parameters))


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

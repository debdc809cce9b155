"""Floors for `auto` when the playing is not quite the score: one hand, other ornaments, misprints, slips."""

from dataclasses import replace

import numpy as np
import pytest

from oscfollower.rehearsal.perform import perform
from oscfollower.score.model import Branch, Note
from tests.support.keyboard import follower_of, keys_of, play, strike
from tests.support.scores import melody, random_melody, score_of

MODES = pytest.mark.parametrize("concert", [False, True])
SEEDS = pytest.mark.parametrize("seed", range(2))


def two_hands(seed, beats=48):
    """Running notes over a slow bass, so that the left hand alone passes 16 events at a time."""
    right = [Note(n / 4, 1 / 4, key) for n, key in enumerate(keys_of(random_melody(4 * beats, seed, low=66)))]
    bass = keys_of(random_melody(beats // 4, seed, low=36, high=52))
    left = [
        Note(4 * n + 0.125 * (n % 2), 3, key + up, staff=1) for n, key in enumerate(bass) for up in (0, 7)
    ]
    return right + left


def named(score, notes, concert, seed=0):
    """The share of these notes' onsets that are named at once, and whether it was ever lost."""
    performance = perform(score_of(notes), seed=seed)
    answers = play(follower_of(score, concert=concert), performance.midi())
    estimates = {answer.time: answer.estimate for answer in answers}
    right = [estimates[onset.time].event == score.event_from(onset.beat) for onset in performance.onsets]
    return np.mean(right), any(estimate.lost for estimate in estimates.values())


@MODES
@SEEDS
@pytest.mark.parametrize(
    ("plays", "floor"),
    [
        (lambda note: note.staff == 0, 0.99),
        (lambda note: note.staff == 1, 0.9),
        (lambda note: note.staff != (None, 0, None, 1)[int(note.beat // 12)], 0.98),
        (lambda note: note.staff == note.beat // 12 % 2, 0.97),
    ],
    ids=["right", "left", "resting in turn", "taking turns"],
)
def test_follows_one_hand_alone(plays, floor, seed, concert):
    notes = two_hands(seed)
    share, lost = named(score_of(notes), list(filter(plays, notes)), concert, seed)
    assert share >= floor
    assert not lost


def test_finds_a_restart_with_one_hand():
    keys = keys_of(random_melody(80, 3, low=36, high=58))
    left = [Note(beat, 1, key, staff=1) for beat, key in enumerate(keys)]
    follower = follower_of(score_of(left + [note for note in two_hands(3, 80) if note.staff == 0]))
    strike(follower, keys[:12])
    assert [estimate.event for estimate in strike(follower, keys[48:58], start=10.0)][-3:] == [220, 224, 228]


def test_one_hand_leaves_out_a_repeat():
    keys = keys_of(random_melody(24, 4, low=36, high=58))
    left = [Note(beat, 1, key, staff=1) for beat, key in enumerate(keys[:12] + keys)]
    right = [note for note in two_hands(4, 36) if note.staff == 0]
    follower = follower_of(score_of(left + right, branches=(Branch(12, 24),)), concert=True)
    assert [estimate.event for estimate in strike(follower, keys)][15:] == list(range(108, 144, 4))


def follow_with(score, keys, at, inserted, concert):
    """Play a key every second, but `inserted`, as (seconds, key), in place of that of event `at`."""
    notes = [(1.0 + n, key, 64) for n, key in enumerate(keys) if n != at]
    notes += [(1.0 + at + seconds, key, 64) for seconds, key in inserted]
    return [answer.estimate for answer in play(follower_of(score, concert=concert), sorted(notes))]


@MODES
@pytest.mark.parametrize("strokes", [1, 4, 11])
def test_a_trill_may_begin_on_its_upper_note_and_have_any_length(strokes, concert):
    keys = keys_of(random_melody(16, 5))
    notes = [Note(beat, 1, key) for beat, key in enumerate(keys)]
    notes[8] = replace(notes[8], alternates=(keys[8] + 2,))
    trill = [(0.08 * n, keys[8] + 2 * (1 - n % 2)) for n in range(strokes)]
    estimates = follow_with(score_of(notes, bpm=60), keys, 8, trill, concert)
    assert [estimate.event for estimate in estimates] == [*range(8), *[8] * strokes, *range(9, 16)]
    assert estimates[8].confidence > 0.9


@MODES
@SEEDS
def test_a_trill_that_is_not_written_goes_on_over_the_other_hand(seed, concert):
    bass = keys_of(random_melody(24, seed, low=40, high=60))
    notes = [Note(beat, 1, key, staff=1) for beat, key in enumerate(bass)]
    trill = [(0.03 + 0.085 * n, 76 + 2 * (n % 2)) for n in range(46)]
    score = score_of([*notes, Note(8, 4, 76)], bpm=60)
    estimates = follow_with(score, bass, 8, [(0.0, bass[8]), *trill], concert)
    assert not any(estimate.lost for estimate in estimates)
    assert list(dict.fromkeys(estimate.event for estimate in estimates)) == list(range(24))


@MODES
@pytest.mark.parametrize("strokes", [8, 24])
def test_a_trill_that_is_spelled_out_may_have_fewer_strokes_or_more(strokes, concert):
    keys = keys_of(random_melody(16, 6, high=74))
    score = melody(keys[:8] + [80, 82] * 8 + keys[8:], [1] * 8 + [1 / 8] * 16 + [1] * 8, bpm=80)
    follower = follower_of(score, concert=concert)
    estimates = strike(follower, keys[:8], start=0.0, gap=0.75)
    estimates += strike(follower, [80, 82] * (strokes // 2), start=6.0, gap=0.09)
    estimates += strike(follower, keys[8:], start=6.0 + max(0.09 * strokes, 1.2), gap=0.75)
    assert [estimate.event for estimate in estimates[-8:]] == list(range(24, 32))
    assert not any(estimate.lost for estimate in estimates)


@MODES
@SEEDS
def test_a_misprint_that_a_twin_does_not_share_costs_only_itself(seed, concert):
    phrase = keys_of(random_melody(60, seed))
    misprinted = [key + (20 <= index < 26) for index, key in enumerate(phrase)]
    follower = follower_of(melody(misprinted + phrase), concert=concert)
    estimates = strike(follower, phrase[:20]) + strike(follower, phrase[20:], start=11.4)
    assert max(estimate.event for estimate in estimates) == 59
    assert [estimate.event for estimate in estimates[28:]] == list(range(28, 60))


@SEEDS
def test_it_comes_back_from_a_passage_that_wrong_notes_spelled(seed):
    """The two places go on alike for too short a time to be twins."""
    keys, quoted = keys_of(random_melody(60, seed)), [90, 93, 91, 95, 92, 96, 94, 97]
    elsewhere = quoted + keys[28:36] + keys_of(random_melody(30, seed + 10, low=40, high=58))
    estimates = strike(follower_of(melody(keys + elsewhere)), keys[:20] + quoted + keys[28:], gap=0.35)
    assert estimates[27].event == 67
    assert [estimate.event for estimate in estimates[33:]] == list(range(33, 60))


@MODES
def test_a_player_who_does_slip_into_the_twin_is_followed_when_they_part(concert):
    phrase, endings = keys_of(random_melody(40, 7)), [keys_of(random_melody(30, seed)) for seed in (8, 9)]
    follower = follower_of(melody(phrase + endings[0] + phrase + endings[1]), concert=concert)
    events = [estimate.event for estimate in strike(follower, phrase + endings[1])]
    assert events[54:] == list(range(124, 140))


@pytest.mark.parametrize(("velocity", "event"), [(20, 9), (70, 10)])
def test_a_brushed_key_is_not_taken_for_the_next_note_come_early(velocity, event):
    keys = [60, 64, 62, 67, 65, 69, 72, 71, 67, 64, 65, 60]
    follower = follower_of(melody(keys, bpm=60), concert=True)
    strike(follower, keys[:10], start=0.0, gap=1.0)
    assert follower.note(9.45, keys[10], velocity).event == event

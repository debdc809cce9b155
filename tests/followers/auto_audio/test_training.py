from dataclasses import replace

import numpy as np
import pytest

from oscfollower.errors import InputError
from oscfollower.followers.auto_audio.player import from_learned
from oscfollower.followers.auto_audio.training import AutoTrainer
from oscfollower.followers.base import WAITING, Setup
from oscfollower.rehearsal.measures import measure
from oscfollower.rehearsal.perform import Style, Take, perform
from oscfollower.rehearsal.synth import render
from tests.support.following import HOP, RATE, estimates_of, follower_of, positions_of, whole_hops
from tests.support.hard_cases import ROOM, as_one_player_plays
from tests.support.scores import random_melody, score_of

SCORE = random_melody(40, 3)
AS_PLAYED = as_one_player_plays(SCORE, 3)


def take(seed, score=AS_PLAYED, **style):
    performance = perform(score, Style(tempo=0.7, **style), seed)
    return performance, whole_hops(
        render(performance, RATE, "clarinet", tuning_hz=446, stage=ROOM, seed=seed)
    )


@pytest.fixture(scope="module")
def learned():
    return AutoTrainer(SCORE, Setup()).learn([take(1)[1], take(2)[1]])


def test_the_next_take_is_followed_better(learned):
    performance, sound = take(3)
    beats = [SCORE.events[onset.event].beat for onset in performance.onsets]
    truth = [(onset.time, beat, 0) for onset, beat in zip(performance.onsets, beats, strict=True)]
    untrained, trained = (
        measure(
            positions_of(SCORE, estimates_of(follower_of(SCORE, learned=given), sound)), truth, 0.1
        ).precision
        for given in ({}, learned)
    )
    assert trained > untrained
    assert trained >= 0.95


def test_it_learns_the_tuning_and_the_tempo(learned):
    assert from_learned(learned, SCORE).cents == pytest.approx(23, abs=8)
    assert estimates_of(follower_of(SCORE, learned=learned), np.zeros(HOP, np.float32))[
        0
    ].bpm == pytest.approx(84, rel=0.1)


def test_hindsight_finds_the_first_notes_after_a_restart():
    performance, sound = take(1, SCORE, takes=(Take(0, 24), Take(8, wait=2)))
    events = AutoTrainer(SCORE, Setup()).align(sound, {})
    found = [events[int((onset.time + 0.1) * RATE / HOP)] == onset.event for onset in performance.onsets]
    assert np.mean(found) > 0.95
    assert set(events[:90]) == {WAITING}


def test_silence_teaches_nothing():
    with pytest.raises(InputError, match="fewer than"):
        AutoTrainer(SCORE, Setup()).learn([np.zeros(RATE, np.float32)])


def test_a_profile_survives_a_small_edit_but_not_another_piece(learned):
    notes = [
        replace(e.notes[0], pitch=50) if index == 5 else e.notes[0] for index, e in enumerate(SCORE.events)
    ]
    assert len(from_learned(learned, score_of(notes)).stretch) == len(notes) - 1
    with pytest.raises(InputError, match="another score"):
        follower_of(random_melody(40, 4), learned=learned)


def test_a_profile_with_the_wrong_arrays_is_refused():
    with pytest.raises(InputError, match="damaged"):
        follower_of(SCORE, learned={"cents": np.zeros(1), "stretch": np.zeros(5)})

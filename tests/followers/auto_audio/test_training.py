from dataclasses import replace

import numpy as np
import pytest

from oscfollower.errors import InputError
from oscfollower.followers.auto_audio.player import from_learned
from oscfollower.followers.auto_audio.training import AutoTrainer
from oscfollower.followers.base import WAITING, Setup
from oscfollower.rehearsal.measures import measure
from oscfollower.rehearsal.perform import Style, Take, perform
from oscfollower.rehearsal.stage import CONCERT_HALL
from oscfollower.rehearsal.synth import render
from tests.support.following import HOP, RATE, estimates_of, follower_of, positions_of, whole_hops
from tests.support.hard_cases import ROOM, as_one_player_plays
from tests.support.scores import melody, random_melody, score_of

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
    assert 8 < from_learned(learned, SCORE).cents < 31  # it is 23, and a prior holds the estimate back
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


def test_a_pause_that_was_rehearsed_is_waited_for():
    """The note before it is held on and then repeated, so only the rehearsal can tell that it is one note."""
    pitches = [60, 64, 67, 65, 62, 69, 71, 72, 72, 67, 64, 65, 62, 59, 60]
    notes = [event.notes[0] for event in melody(pitches).events]
    held = score_of([replace(note, fermata=index == 7) for index, note in enumerate(notes)])
    score, (_, rehearsal), (performance, sound) = score_of(notes), take(1, held), take(2, held)
    learned = AutoTrainer(score, Setup()).learn([rehearsal])
    assert from_learned(learned, score).pauses == {7}
    times = [p.time for p in positions_of(score, estimates_of(follower_of(score, learned=learned), sound))]
    assert times == pytest.approx([onset.time for onset in performance.onsets], abs=0.2)


def test_it_learns_how_loosely_a_singer_pitches_and_how_cluttered_the_stage_is():
    def habits(instrument, stage, spread):
        random = np.random.default_rng(0)
        sung = score_of(
            [replace(e.notes[0], pitch=e.pitches[0] + random.normal(0, spread)) for e in SCORE.events]
        )
        sound = whole_hops(render(perform(sung), RATE, instrument, stage=stage))
        return from_learned(AutoTrainer(SCORE, Setup()).learn([sound]), SCORE)

    plain = habits("clarinet", ROOM, 0.0)
    assert habits("voice", ROOM, 0.5).variance > 2 * plain.variance
    assert habits("clarinet", replace(CONCERT_HALL, bleed_db=-4), 0.0).clutter > 2 * plain.clutter

"""The whole engine on sound, with the default follower unless the test scripts one."""

import tracemalloc
from dataclasses import replace

import numpy as np
import pytest

from oscfollower.commands import SetTuning
from oscfollower.engine.score import ScoreEngine
from oscfollower.errors import InputError
from oscfollower.followers.base import Estimate
from oscfollower.outputs import Bass, CueFired, CueMessage, Meter, Partials, Position, Pulse
from oscfollower.rehearsal.perform import STRICT, Style, perform
from oscfollower.rehearsal.synth import render
from oscfollower.score.model import Action, Cue, Note, Ramp, Span
from oscfollower.score.piece import Piece
from tests.support.scores import melody, random_melody, score_of
from tests.support.scripted import ScriptedFollower, Show

RATE = 44100
ACTIONS = (Action("/fade", ramp=Ramp(0, 1, Span(beats=1))), Action("/later", delay=Span(0.3, 0.5)))
PIECE = Piece(random_melody(20, 1, cues=[Cue(n, "", 1.75 * n, ACTIONS) for n in range(1, 9)]), lead=0.02)


def outputs_of(samples, block=1 << 30, piece=PIECE):
    engine = ScoreEngine(piece, "audio")
    return [o for at in range(0, len(samples), block) for o in engine.audio(samples[at : at + block], RATE)]


def only(kind, outputs):
    return [output for output in outputs if isinstance(output, kind)]


@pytest.fixture(scope="module")
def sound():
    return render(perform(PIECE.score, Style(), 0), RATE, "flute")


@pytest.fixture(scope="module")
def outputs(sound):
    return outputs_of(sound)


def test_a_performance_brings_every_cue_and_every_kind_of_output(outputs):
    assert [cue.number for cue in only(CueFired, outputs)] == list(range(1, 9))
    assert {type(output) for output in outputs} >= {Position, CueMessage, Pulse, Bass, Meter}
    assert [output.time for output in outputs] == sorted(output.time for output in outputs)


@pytest.mark.parametrize("block", [17, 64, 441, 4410, 10007])
def test_the_block_length_changes_nothing(sound, outputs, block):
    assert outputs_of(sound, block) == outputs


@pytest.mark.parametrize("length", [70001, 200000, 333333])
def test_cutting_the_input_short_changes_no_earlier_output(sound, outputs, length):
    assert outputs_of(sound[:length]) == [output for output in outputs if output.time <= length / RATE]


def test_concert_pitch_changes_neither_the_cues_nor_the_tempo():
    sound = render(perform(PIECE.score, STRICT, 0), RATE, "flute", tuning_hz=392)
    outputs = outputs_of(sound, piece=replace(PIECE, tuning_hz=392))
    assert [cue.time for cue in only(CueFired, outputs)] == pytest.approx(
        [1 + 0.875 * n for n in range(1, 9)], abs=0.15
    )
    assert np.median([position.bpm for position in only(Position, outputs)][8:]) == pytest.approx(
        120, rel=0.04
    )


def test_the_operators_tuning_moves_from_a_midi_engine_to_an_audio_one():
    show = Show(PIECE.score)
    show.tell(SetTuning(415))
    show.wait(5)
    follower = ScriptedFollower()
    engine = ScoreEngine(PIECE, "audio", follower=follower)
    engine.restore(show.engine.snapshot())
    follower.estimate = Estimate(0, 1.0, 110.0)
    (position,) = only(Position, engine.audio(np.zeros(1000, np.float32), RATE))
    assert (position.time, position.bpm) == pytest.approx((5.01, 110 * 415 / 440), abs=0.002)


def test_on_audio_the_rest_after_a_fermata_starts_when_the_sound_ends():
    follower = ScriptedFollower()
    follower.estimate = Estimate(0, 1.0, 120.0)
    score = score_of([Note(0, 2, 60, fermata=True), Note(4, 1, 62)], cues=[2])
    sound = np.random.default_rng(0).normal(size=8 * RATE) * np.repeat([0.1, 0.001], [6 * RATE, 2 * RATE])
    (cue,) = only(CueFired, ScoreEngine(Piece(score), "audio", follower=follower).audio(sound, RATE))
    assert cue.time == pytest.approx(6.1)


def test_partials_come_twenty_times_a_second_at_the_players_pitch():
    follower = ScriptedFollower()
    follower.send_partials, follower.partials = True, lambda: ((440.0, 0.5),)
    engine = ScoreEngine(replace(PIECE, tuning_hz=415), "audio", follower=follower)
    partials = only(Partials, engine.audio(np.zeros(RATE - 100, np.float32), RATE))
    assert [output.partials for output in partials] == [((415.0, 0.5),)] * 20


def test_an_engine_refuses_the_other_kind_of_input():
    with pytest.raises(InputError, match="follows audio"):
        ScoreEngine(PIECE, "audio", follower=ScriptedFollower()).note(60, 80)
    with pytest.raises(InputError, match="follows MIDI"):
        ScoreEngine(PIECE, "midi", follower=ScriptedFollower()).audio(np.zeros(64, np.float32), RATE)


def test_memory_does_not_grow_with_a_long_rehearsal():
    show = Show(PIECE.score)

    def memory_after(takes):
        for _ in range(takes):
            show.play(range(20))
            show.forget()
            show.follower.keys.clear()
        return tracemalloc.get_traced_memory()[0]

    tracemalloc.start()
    try:
        before, after = memory_after(10), memory_after(60)
    finally:
        tracemalloc.stop()
    assert after - before < 10_000


def test_a_score_of_100_000_events_can_be_entered_near_its_end():
    show = Show(melody([60] * 100_000, cues=range(0, 100_000, 400)))
    show.play(range(99_200, 99_601))
    show.reload()
    assert (show.fired, show.follower.located) == ([249, 250], 99_601)

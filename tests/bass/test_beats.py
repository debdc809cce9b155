"""The five sources of the beat."""

import numpy as np
import pytest

from oscfollower.commands import HostBeat, LockTempo, Start, Tap
from oscfollower.engine.free import FreeEngine, FreeSettings
from oscfollower.errors import InputError
from oscfollower.outputs import Bass, Pulse, TempoChanged
from tests.support.songs import hear, press, song


def pulses(outputs):
    return [output.time for output in outputs if isinstance(output, Pulse)]


def conduct(engine, piece, commands, until):
    """Play the keys and give the (time, command) pairs, in order of time."""
    outputs, keys = [], piece.key_events()
    for time, command in [*commands, (until, None)]:
        outputs += press(engine, [key for key in keys if key[0] < time])
        keys = [key for key in keys if key[0] >= time]
        outputs += engine.advance(time - engine.time) + (engine.command(command) if command else [])
    return outputs


def test_a_fixed_tempo_clicks_on_time_with_nobody_playing():
    engine = FreeEngine(FreeSettings(bpm=100, first_beat=0.25), "audio")
    assert engine.next_due == pytest.approx(0.15)
    outputs = hear(engine, np.zeros(16_000, np.float32), 8000) + engine.advance(1)
    assert pulses(outputs) == pytest.approx([0.25, 0.85, 1.45, 2.05, 2.65])
    assert [output.bpm for output in outputs if isinstance(output, TempoChanged)] == [100]
    assert pulses(engine.command(Start()) + engine.advance(1)) == pytest.approx([3.25, 3.85])


def test_listed_beats_are_kept_however_uneven():
    beats = (0.0, 0.7, 0.75, 2.0, 30.0)
    outputs = conduct(FreeEngine(FreeSettings(beats=beats), "midi"), song(), [], 40)
    assert pulses(outputs) == pytest.approx(beats)


@pytest.mark.parametrize("kind", ["audio", "midi"])
@pytest.mark.parametrize(("bpm", "end_bpm"), [(84, 84), (120, 120), (138, 138), (96, 112), (130, 112)])
def test_the_tracker_finds_and_follows_the_beat(bpm, end_bpm, kind):
    piece = song(bpm=bpm, end_bpm=end_bpm, start=1.3)
    engine = FreeEngine(FreeSettings(), kind, pitch_meter=False)
    outputs = hear(engine, piece.audio()) if kind == "audio" else press(engine, piece.key_events())
    assert piece.played(outputs, within=0.035)[24:] == piece.roots[24:]
    assert engine.status().bpm == pytest.approx(end_bpm, rel=0.03)
    assert min(note.at - note.time for note in outputs if isinstance(note, Bass) and note.at > 10) > 0.07
    assert max(pulses(engine.advance(20)), default=0) < piece.end + 5


def test_the_tracker_takes_chord_changes_for_beats_though_off_beats_are_as_loud():
    piece = song("C C C C Am Am Am Am F F F F G G G G", 5, bpm=200, start=0.4)
    engine = FreeEngine(FreeSettings(), "audio", pitch_meter=False)
    late = [time for time in pulses(hear(engine, piece.audio()[int(0.7 * 22_050) :])) if time > 10]
    assert late[:20] == pytest.approx([beat - 0.7 for beat in piece.beats[::2] if beat > 10.7][:20], abs=0.03)


def test_the_trackers_range_settles_the_octave():
    engine = FreeEngine(FreeSettings(bpm_range=(45, 80)), "midi")
    press(engine, song(bpm=120).key_events())
    assert engine.status().bpm == pytest.approx(60, rel=0.02)


@pytest.mark.parametrize("clock", ["host", "tracker"])
def test_a_jittery_hosts_beats_are_foreseen_once_each_and_end_with_the_host(clock):
    piece = song(start=1)
    marks = piece.beats[:40] + np.random.default_rng(0).uniform(-0.012, 0.012, 40)
    engine = FreeEngine(FreeSettings(clock=clock), "midi")
    outputs = conduct(engine, piece, [(time, HostBeat()) for time in marks], piece.end)
    assert pulses(outputs) == pytest.approx(piece.beats[:41], abs=0.03)
    assert piece.played(outputs, within=0.03)[12:] == piece.roots[12:41] + [None] * 7
    assert all(note.at - note.time == pytest.approx(0.1) for note in outputs if isinstance(note, Bass))


def test_a_hosts_new_tempo_is_taken_at_once():
    marks = [*np.arange(0, 4, 0.5), *np.arange(4, 8, 0.4)]
    engine = FreeEngine(FreeSettings(clock="host"), "midi")
    assert pulses(conduct(engine, song(), [(time, HostBeat()) for time in marks], 7.7)) == pytest.approx(
        marks
    )


def test_the_beat_carries_on_after_the_last_tap_and_a_bounce_is_no_tap():
    piece = song(bpm=100, start=1)
    taps = [(time, Tap()) for time in sorted([*piece.beats[:4], piece.beats[1] + 0.02])]
    outputs = conduct(FreeEngine(FreeSettings(clock="taps"), "midi"), piece, taps, piece.end - 0.1)
    assert pulses(outputs) == pytest.approx(piece.beats)
    assert piece.played(outputs)[12:] == piece.roots[12:]


def test_a_locked_tempo_ignores_the_player_until_it_is_let_go():
    engine = FreeEngine(FreeSettings(), "midi")
    with pytest.raises(InputError, match="no tempo to hold"):
        engine.command(LockTempo(True))
    piece = song()
    outputs = conduct(engine, piece, [(6.2, LockTempo(True, 90)), (14.2, LockTempo(False))], piece.end - 0.1)
    assert np.diff([time for time in pulses(outputs) if 5.9 < time < 14]) == pytest.approx(60 / 90)
    assert pulses(outputs)[-8:] == pytest.approx(piece.beats[-8:], abs=0.03)

"""Commands, settings and saved state."""

import contextlib
import json
import pickle
from typing import get_args

import numpy as np
import pytest

from oscfollower import commands
from oscfollower.engine.free import FreeEngine, FreeSettings
from oscfollower.errors import InputError
from oscfollower.outputs import Bass, Harmony, Panicked, Pulse, StateChanged
from tests.support.songs import hear, press, song


def kinds(outputs):
    return {type(output) for output in outputs}


def taught(**settings):
    """An engine that has heard the usual loop for 16 seconds."""
    engine = FreeEngine(FreeSettings(bpm=120, **settings), "midi")
    press(engine, song(times=4).key_events())
    return engine


def test_the_bass_keeps_to_its_range():
    engine = taught()
    engine.command(commands.SetBassRange(28, 43))
    notes = [note for note in press(engine, song(times=1, start=16).key_events()) if isinstance(note, Bass)]
    assert {note.pitch for note in notes} == {36, 33, 29, 31}


def test_muting_stops_only_the_bass():
    engine = taught()
    engine.command(commands.MuteBass(True))
    assert kinds(press(engine, song(times=1, start=16).key_events())) == {Harmony, Pulse}
    engine.command(commands.MuteBass(False))
    assert Bass in kinds(press(engine, song(times=1, start=20).key_events()))


@pytest.mark.parametrize("command", [commands.ClearMemory(), commands.Start()])
def test_clearing_forgets_the_song(command):
    engine = taught(guess=False)
    engine.command(command)
    assert Bass not in kinds(press(engine, song(times=1, start=16).key_events()))
    engine.command(commands.GuessBass(True))
    assert Bass in kinds(press(engine, song("Eb Ab", 1, start=20).key_events()))


@pytest.mark.parametrize("method", ["auto", "paper"])
def test_a_held_memory_still_predicts_and_learns_nothing(method):
    engine = taught(method=method)
    press(engine, song(times=2, start=16).key_events())
    engine.command(commands.HoldMemory(True))
    solo, back = song("Eb Eb Ab Ab Bb Bb F# F#", 3, start=24), song(times=8, start=36)
    outputs = press(engine, solo.key_events() + back.key_events())
    assert max(h.source for h in outputs if isinstance(h, Harmony) and h.source is not None) < 24
    assert back.played(outputs)[12:] == back.roots[12:]


def test_pausing_keeps_the_click_and_the_song():
    engine = taught()
    assert engine.command(commands.Listen(False)) == [StateChanged(engine.time, "paused")]
    assert kinds(press(engine, song("Eb Ab", 4, start=16).key_events())) == {Pulse}
    engine.command(commands.Listen(True))
    piece = song(times=2, start=20)
    assert piece.played(press(engine, piece.key_events()))[2:] == piece.roots[2:]


@pytest.mark.parametrize("command", [commands.Stop(), commands.Panic()])
def test_stopping_silences_everything_until_a_start(command):
    engine = taught()
    assert (Panicked in kinds(engine.command(command))) == (command == commands.Panic())
    assert press(engine, song(times=1, start=16).key_events()) == []
    assert engine.status().state == "stopped"
    engine.command(commands.Start())
    assert Bass in kinds(press(engine, song(times=1, start=20).key_events()))


def test_gain_and_silence_decide_what_is_heard():
    engine = FreeEngine(FreeSettings(bpm=120), "audio", pitch_meter=False)
    samples = song(times=1).audio()
    engine.command(commands.SetSilence(-10))
    assert Bass not in kinds(hear(engine, samples))
    engine.command(commands.SetGain(24))
    assert Bass in kinds(hear(engine, samples))


@pytest.mark.parametrize(
    ("command", "message"),
    [
        *(
            (command, "needs a score")
            for command in (
                commands.Goto(3),
                commands.GotoCue(1),
                commands.Next(),
                commands.Previous(),
                commands.Play(),
                commands.SetMode("concert"),
            )
        ),
        (commands.SetBassRange(40, 45), "highest bass note"),
        (commands.SetBassRange(-3, 45), "lowest bass note"),
        (commands.SetTuning(float("nan")), "concert pitch"),
        (commands.SetGain(500), "gain"),
        (commands.SetSilence(3), "silence"),
        (commands.LockTempo(True, 0), "tempo"),
    ],
)
def test_a_refused_command_changes_nothing(command, message):
    engine = FreeEngine(FreeSettings(bpm=120), "midi")
    before = engine.snapshot()
    with pytest.raises(InputError, match=message):
        engine.command(command)
    assert engine.snapshot() == before


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"bpm": 0}, "tempo"),
        ({"bpm": 120, "beats": (0, 1)}, "only one"),
        ({"bpm": 120, "clock": "host"}, "only one"),
        ({"beats": (1, 0.5)}, "must rise"),
        ({"first_beat": 1}, "needs --bpm"),
        ({"bpm_range": (120, 60)}, "fastest"),
        ({"ahead": -1}, "notice"),
        ({"short_memory": 5}, "paper only"),
        ({"method": "paper", "long_memory": 20}, "short memory"),
        ({"method": "paper", "gap_penalty": float("nan")}, "gap penalty"),
        ({"method": "best"}, "auto or paper"),
    ],
)
def test_settings_that_cannot_work_are_refused(settings, message):
    with pytest.raises(InputError, match=message):
        FreeEngine(FreeSettings(**settings), "midi")


def test_a_snapshot_carries_the_settings_and_the_beat_to_the_other_kind_of_input():
    old = taught()
    for command in (commands.SetBassRange(48, 59), commands.LockTempo(True, 60)):
        old.command(command)
    new = FreeEngine(FreeSettings(), "audio")
    new.restore(json.loads(json.dumps(old.snapshot())))
    assert new.snapshot() == old.snapshot()
    outputs = hear(new, song(times=1).audio())
    assert [pulse.time for pulse in outputs if isinstance(pulse, Pulse)] == pytest.approx([17, 18, 19])
    assert all(note.pitch >= 48 for note in outputs if isinstance(note, Bass))


@pytest.mark.parametrize("junk", [None, "junk", [1], -1e300, float("nan"), {}])
def test_a_damaged_snapshot_is_refused_whole(junk):
    saved = taught().snapshot()
    for key in ("free", "time", "beats", "schedule", "bass_range", "gain_db"):
        engine = FreeEngine(FreeSettings(), "midi")
        before = engine.snapshot()
        with pytest.raises(InputError):
            engine.restore(saved | {key: junk})
        assert engine.snapshot() == before


@pytest.mark.parametrize("seed", range(6))
def test_any_order_of_commands_keeps_time_running_forwards(seed):
    random = np.random.default_rng(seed)
    switches = (commands.Listen, commands.LockTempo, commands.HoldMemory, commands.GuessBass)
    plain = [kind() for kind in get_args(commands.Command) if not kind.__dataclass_fields__]
    choices = [
        *plain,
        *(kind(on) for kind in switches for on in (True, False)),
        commands.LockTempo(True, 400),
    ]
    engine = FreeEngine(FreeSettings(method=["auto", "paper"][seed % 2], ahead=seed / 10), "midi")
    outputs = []
    for key in song(times=10).key_events():
        outputs += press(engine, [key])
        if random.random() < 0.15:
            with contextlib.suppress(InputError):
                outputs += engine.command(choices[random.integers(len(choices))])
        assert engine.next_due >= engine.time
    times = [output.time for output in outputs]
    assert times == sorted(times)
    assert all(h.at >= h.time and 0 <= h.confidence <= 1 for h in outputs if isinstance(h, Harmony))


@pytest.mark.parametrize("method", ["auto", "paper"])
def test_memory_stops_growing_once_it_is_full(method):
    engine = FreeEngine(FreeSettings(method=method, bpm=400, long_memory=32), "midi")
    sizes = []
    for start in (0, 12, 24):
        press(engine, song(times=10, bpm=400, start=start).key_events())
        sizes.append(len(pickle.dumps(engine)))
    assert sizes[2] - sizes[0] < 500  # one number kept for each beat would add 1,400

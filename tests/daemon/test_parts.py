"""The daemon's rules about time, saved state and the choice of input, with no real clock."""

import gc
import json
import math
import os
import threading
import weakref
from contextlib import closing
from dataclasses import replace

import numpy as np
import pytest

from oscfollower.daemon.input_stream import Backlog, WallClock
from oscfollower.daemon.limits import TokenBucket
from oscfollower.daemon.persistence import SavedState, StateWriter, read_state
from oscfollower.daemon.session import InputSelector
from oscfollower.engine.score import ScoreEngine
from oscfollower.errors import InputError
from oscfollower.io.osc import udp
from oscfollower.io.osc.packets import Block
from oscfollower.io.osc.udp import LOOPBACK, AllowList, Endpoint, Receiver, listen
from oscfollower.outputs import Position
from oscfollower.score.load import load_piece
from tests.support.daemon import PATIENCE, audio_packets, packet
from tests.support.etude import RATE, sound, write_etude

LOUD, SILENT = (Block(0, 48000, np.full(256, level, np.float32)) for level in (0.1, 0))


def test_with_no_audio_time_is_the_wall_clocks():
    clock = WallClock(10.0)
    assert clock.wake_at(0.5) == 10.5
    assert clock.overdue(10.25, math.inf) == 0.25
    assert clock.overdue(10.125, math.inf) == 0  # a packet that arrived earlier


def test_a_pause_in_the_audio_counts_only_if_it_is_long_or_a_timer_runs_out():
    clock = WallClock(0.0)
    clock.audio_heard(1.0, 0.005)
    assert clock.overdue(1.125, 0.01) == 0
    assert clock.overdue(2.0, math.inf) == 0
    assert clock.overdue(2.0, 0.5) == clock.passed == 1.0
    assert clock.overdue(4.0, math.inf) == 2.0


@pytest.mark.parametrize("commanded", [1.125, 2.0])
def test_a_delay_that_starts_after_the_audio_stopped_lasts_its_full_length(commanded):
    clock = WallClock(0.0)
    clock.audio_heard(1.0, 0.005)
    clock.catch_up(commanded)
    assert clock.wake_at(0.5) == commanded + 0.5


def test_the_daemons_own_stall_is_not_counted_twice():
    clock = WallClock(0.0)
    clock.audio_heard(1.0, 0.005)
    clock.daemon_stalled(1.0, 9.0)
    assert clock.overdue(9.0, 0.0) == 0


@pytest.mark.parametrize(("speed", "hopeless"), [(50, False), (2, False), (0.9, True)])
def test_only_a_slow_daemon_gives_up_on_a_backlog(speed, hopeless):
    backlog, drops = Backlog(), []
    for now in np.arange(0, 1.4, 0.01):
        backlog.audio_heard(0.01 * speed)
        drops.append(backlog.must_drop(now, waited=now))
    assert any(drops) == drops[-1] == hopeless
    assert not backlog.must_drop(1.5, waited=0.0)


def test_one_long_stall_drops_nothing():
    backlog = Backlog()
    assert not backlog.must_drop(0.0, waited=0.0)
    assert not backlog.must_drop(30.0, waited=30.0)
    backlog.audio_heard(20)
    assert not backlog.must_drop(30.5, waited=10.0)


def test_a_token_bucket_takes_a_burst_and_then_a_rate():
    bucket = TokenBucket(2, 10)
    assert sum(bucket.take(0.0) for _ in range(100)) == 10
    assert sum(bucket.take(now) for now in np.arange(0, 5.1, 0.01)) == 10


def test_audio_is_held_only_while_it_can_decide_nothing(monkeypatch):
    monkeypatch.setattr(udp, "_LONGEST_HOLD", math.inf)
    monkeypatch.setattr(udp, "_AT_ONCE", 0.0)
    blocks, command = audio_packets(np.zeros(6 * 256), RATE), packet("/next")
    with listen(Endpoint(LOOPBACK, 0)) as public, closing(Receiver(public, AllowList(()))) as receiver:

        def handed_over(spare_samples, timeout=PATIENCE):
            return [data for data, *_ in receiver.next_packets(timeout, spare_samples)]

        for data in (*blocks[:5], command, blocks[5]):
            public.sendto(data, public.getsockname())
        assert handed_over(0) == blocks[:1]
        assert handed_over(3 * 256) == blocks[1:4]
        assert handed_over(9999) == [blocks[4], command]
        assert handed_over(9999, timeout=0.01) == blocks[5:]


@pytest.mark.parametrize(("rate", "tuning_hz"), [(48000, 440.0), (44100, 446.0)])
def test_an_engine_decides_nothing_before_its_next_step(tmp_path, rate, tuning_hz):
    engine = ScoreEngine(replace(load_piece(write_etude(tmp_path)), tuning_hz=tuning_hz), "audio")
    samples, at, positions = sound(rate), 0, 0
    while at < len(samples):
        spare = int(max((engine.next_step - engine.time) * rate - 2, 0))
        assert not any(isinstance(o, Position) for o in engine.audio(samples[at : at + spare], rate))
        positions += sum(isinstance(o, Position) for o in engine.audio(samples[at + spare :][:8], rate))
        at += spare + 8
    assert positions >= 20


@pytest.mark.parametrize("kind", ["audio", "midi"])
def test_a_replaced_piece_is_freed_though_the_collector_is_frozen(tmp_path, kind):
    engine = ScoreEngine(load_piece(write_etude(tmp_path)), kind)
    gc.collect()
    gc.freeze()
    try:
        engine.audio(sound()[: 2 * RATE], RATE) if kind == "audio" else engine.note(72, 80)
        parts = [weakref.ref(part) for part in (engine._scheduler, engine._follower)]
        del engine
        assert [part() for part in parts] == [None, None]
    finally:
        gc.unfreeze()


def blocks_until_taken(choice, block, now):
    return next((count for count in range(1, 1000) if choice.block_takes_over(block, now)), None)


def follow(choice, kind, positions, now):
    for _ in range(positions):
        (choice.note_followed if kind == "notes" else choice.block_followed)(now)
        choice.position_came(from_notes=kind == "notes")


def test_a_sleeve_on_the_keys_does_not_shut_out_the_microphone():
    choice = InputSelector()
    choice.block_followed(1.0)
    assert choice.note_takes_over(1.0)
    follow(choice, "notes", 1, now=1.0)
    assert blocks_until_taken(choice, LOUD, now=1.0) == 188  # a second's worth, however fast it comes
    follow(choice, "notes", 1, now=1.0)
    assert blocks_until_taken(choice, LOUD, now=2.5) == 8
    assert blocks_until_taken(choice, SILENT, now=2.5) is None


def test_a_stray_note_that_fits_nothing_costs_none_of_the_sound():
    choice = InputSelector()
    for _ in range(8):
        choice.block_followed(1.0)
    assert choice.note_takes_over(1.0)
    choice.note_followed(1.0)
    assert not choice.block_takes_over(SILENT, 1.0)
    assert choice.block_takes_over(LOUD, 1.0)
    for _ in range(3):  # a keyboard that has begun in the middle, and is not yet found
        choice.note_followed(1.0)
    assert not choice.block_takes_over(LOUD, 1.0)


def test_a_cough_does_not_shut_out_the_keyboard():
    choice = InputSelector()
    follow(choice, "audio", 1, now=0.0)
    assert [choice.note_takes_over(1.0) for _ in range(4)] == [False, False, False, True]


def test_audio_that_is_being_followed_gives_way_only_when_it_stops():
    choice = InputSelector()
    follow(choice, "audio", 4, now=0.0)
    assert not any(choice.note_takes_over(1.0) for _ in range(100))
    assert choice.note_takes_over(3.0)


def test_a_keyboard_that_is_being_followed_keeps_its_place_through_a_loud_rest():
    choice = InputSelector()
    follow(choice, "notes", 4, now=0.0)
    assert blocks_until_taken(choice, LOUD, now=60.0) is None
    choice.located()
    assert choice.block_takes_over(LOUD, 60.0)
    follow(choice, "audio", 1, now=60.0)
    assert choice.note_takes_over(60.0)


@pytest.fixture
def files(tmp_path):
    return tmp_path / "new" / "a.json", tmp_path / "new" / "b.json"


def save(files, *snapshots):
    writer = StateWriter(files)
    for snapshot in snapshots:
        writer.save(SavedState("etude.yaml", None, "audio", snapshot))
        writer.wait()
    writer.close()


def test_the_newest_state_is_read_and_an_earlier_run_leaves_nothing(files):
    assert read_state(files) is None
    save(files, *({"n": n, "long": "x" * 9000} for n in range(9)))
    assert read_state(files).snapshot["n"] == 8
    save(files, {"n": 0})
    assert read_state(files).snapshot == {"n": 0}


def test_a_stuck_disk_holds_no_cue_and_gets_the_newest_state_once_it_moves(files, monkeypatch):
    moving, write = threading.Event(), os.write
    monkeypatch.setattr(os, "write", lambda *arguments: moving.wait() and write(*arguments))
    writer = StateWriter(files)
    for n in range(100):
        writer.save(SavedState("etude.yaml", None, "audio", {"n": n}))
        writer.wait()
    assert read_state(files) is None
    moving.set()
    writer.close()
    assert read_state(files).snapshot == {"n": 99}


def test_a_torn_state_file_gives_way_to_the_other(files):
    save(files, {"n": 1})
    files[1].write_text('{"version": 1, "ser')
    assert read_state(files).snapshot == {"n": 1}
    files[0].write_text("[]")
    with pytest.raises(InputError, match="cannot be read"):
        read_state(files)


def test_state_of_version_1_opens_and_a_later_one_is_refused(files):
    files[0].parent.mkdir()
    state = {"started_with": "a.yaml", "loaded": None, "kind": "midi", "snapshot": {}}
    files[0].write_text(json.dumps({"version": 1, "serial": 4, "state": state}))
    assert read_state(files) == SavedState("a.yaml", None, "midi", {})
    files[0].write_text(json.dumps({"version": 99}))
    with pytest.raises(InputError, match="newer"):
        read_state(files)

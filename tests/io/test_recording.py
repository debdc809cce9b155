"""The recording's format. Each version is spelt out, as every later release must read it."""

import random
import struct

import numpy as np
import pytest

from oscfollower.commands import Goto
from oscfollower.errors import InputError
from oscfollower.io.osc.incoming import CommandMessage, MidiKey
from oscfollower.io.osc.packets import Message
from oscfollower.io.recording import (
    Handover,
    Recorder,
    Sound,
    Speakers,
    Wait,
    is_recording,
    recorded_flags,
    steps,
)


def entry(letter, body):
    return letter + struct.pack("<I", len(body)) + body


HEAD = b'oscfollower recording\n{"version": 1, "flags": {"mode": "concert"}}\n'
VERSION_1 = HEAD + b"".join(
    (
        entry(b"e", b'{"kind": "audio", "snapshot": null, "new_engines": true, "loaded": null}'),
        entry(b"w", struct.pack("<d", 0.25)),
        entry(b"c", b'["/chase", "B", 2.0]'),
        entry(b"n", bytes((60, 90))),
        entry(b"a", struct.pack("<If", 48000, 0.5)),
    )
)
STEPS = [
    Handover("audio", new_engines=True),
    Wait(0.25),
    CommandMessage(Goto("B", 2.0, chase=True), Message("/chase", ("B", 2.0))),
    MidiKey(60, 90),
    Sound(np.array([0.5], np.float32), 48000),
]
VERSION_2 = VERSION_1.replace(b'"version": 1', b'"version": 2') + entry(b"s", struct.pack("<If", 44100, 0.25))


@pytest.fixture
def path(tmp_path):
    return tmp_path / "take.rec"


def test_version_2_is_written_and_read(path):
    written = [*STEPS, Speakers(np.array([0.25], np.float32), 44100)]
    recorder = Recorder(path, {"mode": "concert"})
    for step in written:
        recorder.add(step)
    recorder.close()
    assert path.read_bytes() == VERSION_2
    assert [(type(step), step) for step in steps(path)] == [(type(step), step) for step in written]


def test_version_1_is_read(path):
    path.write_bytes(VERSION_1)
    assert is_recording(path)
    assert not is_recording(__file__)
    assert recorded_flags(path) == {"mode": "concert"}
    assert list(steps(path)) == STEPS


def test_a_recording_cut_anywhere_gives_all_its_whole_entries(path):
    counts = []
    for length in range(len(HEAD), len(VERSION_1)):
        path.write_bytes(VERSION_1[:length])
        found = list(steps(path))
        assert found == STEPS[: len(found)]
        counts.append(len(found))
    assert sorted(set(counts)) == [0, 1, 2, 3, 4]
    path.write_bytes(VERSION_1 + bytes(4096))
    assert list(steps(path)) == STEPS


def test_a_damaged_or_newer_recording_is_an_input_error(path):
    dice, refused = random.Random(0), 0
    for _ in range(1000):
        data = bytearray(VERSION_1)
        data[dice.randrange(len(data))] = dice.randrange(256)
        path.write_bytes(data)
        try:
            list(steps(path))
        except InputError as error:
            refused += error.file == path
    assert refused > 500
    path.write_bytes(VERSION_1.replace(b'"version": 1', b'"version": 3'))
    with pytest.raises(InputError, match="newer"):
        list(steps(path))

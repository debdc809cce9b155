"""The bytes of a Standard MIDI File, parsed as leniently as sequencers parse them.

mido is not used, because it refuses unknown chunks, running status after a system message, and odd
key signatures.
"""

from bisect import bisect_right
from dataclasses import dataclass, field
from typing import NamedTuple

from oscfollower.errors import InputError

NOTE_OFF, NOTE_ON, CONTROL, PROGRAM, PRESSURE, BEND, META = 0x80, 0x90, 0xB0, 0xC0, 0xD0, 0xE0, 0xFF
SYSTEM, SYSTEM_ESCAPE = 0xF0, 0xF7
SYSTEM_DATA_BYTES = {0xF1: 1, 0xF2: 2, 0xF3: 1}
TRACK_NAME, INSTRUMENT, MARKER, CUE_POINT, END_OF_TRACK, TEMPO, METRE = 3, 4, 6, 7, 0x2F, 0x51, 0x58
DEFAULT_SECONDS_A_BEAT = 0.5
DROP_FRAME_RATE = 30000 / 1001  # what the header calls 29 frames a second
HEADER_SEARCH = 256  # RIFF and MacBinary wrappers put a few bytes before the header
SEQUENTIAL = 2  # the file type whose tracks are played one after another


class Message(NamedTuple):
    tick: int
    kind: int  # a status with its channel taken out, or META
    channel: int
    first: int  # the first data byte, or the kind of meta event
    second: int = 0
    data: bytes = b""


@dataclass
class MidiFile:
    kind: int
    ticks_a_beat: int  # 0 when time is in SMPTE frames
    ticks_a_second: float
    tracks: list[list[Message]] = field(default_factory=list)

    def metas(self, kind: int) -> list[Message]:
        found = (m for track in self.tracks for m in track if m.kind == META and m.first == kind)
        return sorted(found, key=lambda message: message.tick)


class TempoMap:
    """Converts a MIDI file's ticks to beats and to seconds."""

    def __init__(self, midi: MidiFile) -> None:
        self._midi = midi
        self._ticks = [0]
        self._spans = [(0.0, 0.0, DEFAULT_SECONDS_A_BEAT)]
        self.tempi: list[tuple[float, float]] = []
        for message in midi.metas(TEMPO):
            if seconds_a_beat := int.from_bytes(message.data[:3]) / 1e6:
                beat, seconds = self._at(message.tick)
                self._ticks.append(message.tick)
                self._spans.append((beat, seconds, seconds_a_beat))
                self.tempi.append((beat, 60 / seconds_a_beat))

    def beat(self, tick: int) -> float:
        return tick / self._midi.ticks_a_beat if self._midi.ticks_a_beat else self._at(tick)[0]

    def seconds(self, tick: int) -> float:
        return self._at(tick)[1]

    def _at(self, tick: int) -> tuple[float, float]:
        index = bisect_right(self._ticks, tick) - 1
        beat, seconds, seconds_a_beat = self._spans[index]
        if self._midi.ticks_a_beat:
            now = tick / self._midi.ticks_a_beat
            return now, seconds + (now - beat) * seconds_a_beat
        now = tick / self._midi.ticks_a_second
        return beat + (now - seconds) / seconds_a_beat, now


def is_midi(data: bytes) -> bool:
    return data.startswith(b"MThd") or b"MThd\0\0\0" in data[:HEADER_SEARCH]


def parse_midi(data: bytes) -> MidiFile:
    if not is_midi(data):
        raise InputError("this is not a MIDI file")
    start = data.index(b"MThd")
    header = data[start + 8 : start + 14]
    if len(header) < 6:
        raise InputError("the file is cut short", place="MIDI header")
    midi = _from_header(header)
    declared = int.from_bytes(header[2:4])
    position = start + 8 + max(int.from_bytes(data[start + 4 : start + 8]), len(header))
    tick = 0
    while position + 8 <= len(data):
        size = int.from_bytes(data[position + 4 : position + 8])
        if data[position : position + 4] == b"MTrk":
            track, position = _read_track(data, position + 8, size, tick, f"track {len(midi.tracks) + 1}")
            midi.tracks.append(track)
            tick = track[-1].tick if midi.kind == SEQUENTIAL else 0
        elif data[position : position + 4].isalnum() and position + 8 + size <= len(data):
            position += 8 + size
        elif (position := data.find(b"MTrk", position + 1)) < 0:
            break
    if len(midi.tracks) < declared:
        raise InputError(f"the file is cut short: it holds {len(midi.tracks)} of its {declared} tracks")
    return midi


def _from_header(header: bytes) -> MidiFile:
    kind, division = int.from_bytes(header[:2]), int.from_bytes(header[4:])
    if kind > SEQUENTIAL:
        raise InputError(f"there is no MIDI file type {kind}", place="MIDI header")
    if header[4] & 0x80:
        frames = 256 - header[4]
        midi = MidiFile(kind, 0, (DROP_FRAME_RATE if frames == 29 else frames) * header[5])
    else:
        midi = MidiFile(kind, division, 0.0)
    if not (midi.ticks_a_beat or midi.ticks_a_second):
        raise InputError("its unit of time is zero", place="MIDI header")
    return midi


def _read_track(data: bytes, start: int, size: int, tick: int, place: str) -> tuple[list[Message], int]:
    """The messages, ending with END_OF_TRACK, and where the next chunk starts."""
    # Some writers give a wrong length. It is accepted only if a chunk, or the file's end, lies there.
    end = start + size
    length_fits = end == len(data) or (end < len(data) and data[end : end + 4].isalnum())
    if not length_fits:
        following = data.find(b"MTrk", start)
        end = following if following >= 0 else len(data)
    try:
        messages, closed = _read_messages(data[start:end], tick)
    except IndexError:
        raise InputError("the file is damaged or cut short", place=place) from None
    except ValueError as error:
        raise InputError(f"the file is damaged: {error}", place=place) from None
    if not closed and start + size > len(data):
        raise InputError("the file is cut short", place=place)
    return messages, end


def _read_messages(data: bytes, tick: int) -> tuple[list[Message], bool]:
    messages = []
    position = running = 0
    closed = False
    while position < len(data) and not closed:
        delta, position = _read_length(data, position)
        tick += delta
        status = data[position]
        if status & 0x80:
            position += 1
        elif not (status := running):
            raise ValueError("a message has no status byte")
        if status < SYSTEM:
            running, kind = status, status & 0xF0
            size = 1 if kind in (PROGRAM, PRESSURE) else 2
            first, second = min(data[position], 127), min(data[position + size - 1], 127)
            messages.append(Message(tick, kind, status & 0x0F, first, second))
        elif status == META:
            kind = data[position]
            closed = kind == END_OF_TRACK
            size, position = (0, position) if closed else _read_length(data, position + 1)
            if not closed:
                messages.append(Message(tick, META, 0, kind, 0, data[position : position + size]))
        elif status in (SYSTEM, SYSTEM_ESCAPE):
            size, position = _read_length(data, position)
        else:
            size = SYSTEM_DATA_BYTES.get(status, 0)
        position += size
    if position > len(data):
        raise IndexError
    messages.append(Message(tick, META, 0, END_OF_TRACK))
    return messages, closed


def _read_length(data: bytes, start: int) -> tuple[int, int]:
    value = 0
    for position in range(start, start + 4):
        value = value << 7 | data[position] & 0x7F
        if data[position] < 0x80:
            return value, position + 1
    raise ValueError("a time or length runs past four bytes")

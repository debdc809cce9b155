"""A MIDI file as a score, or as a performance."""

from collections import defaultdict
from pathlib import Path

from oscfollower.errors import InputError
from oscfollower.score import limits, smf
from oscfollower.score.chords import is_quantised
from oscfollower.score.cue_text import is_cue_text
from oscfollower.score.files import read_bytes
from oscfollower.score.midi_notes import Key, read_keys
from oscfollower.score.model import SAME_BEAT, Bar, Mark, Note, Passage, Tempo
from oscfollower.score.reading import Part, Reading, Text, tidy_name
from oscfollower.score.smf import Clock, MidiFile

DRUM_CHANNEL = 9
GLIDE_SEMITONES = 1.0  # a smaller bend during a note is expression


def read_performance(path: Path | str) -> list[tuple[float, int, int]]:
    """Each key's (seconds, pitch, velocity), in order of time. Velocity 0 ends a note."""
    try:
        midi = smf.parse_midi(read_bytes(Path(path), limits.MIDI_BYTES))
    except InputError as error:
        raise InputError(error.cause, file=path, place=error.place) from None
    clock = Clock(midi)
    keys = [m for track in midi.tracks for m in track if m.kind in (smf.NOTE_ON, smf.NOTE_OFF)]
    keys.sort(key=lambda message: message.tick)
    return [(clock.seconds(m.tick), m.first, m.second if m.kind == smf.NOTE_ON else 0) for m in keys]


def read_midi(data: bytes) -> Reading:
    midi = smf.parse_midi(data)
    clock = Clock(midi)
    reading = Reading(tempi=[Tempo(beat, round(bpm, 3)) for beat, bpm in clock.tempi], tick=clock.beat(1))
    if reading.tempi and reading.tempi[0].beat > 0:
        reading.tempi.insert(0, Tempo(0.0, 60 / smf.DEFAULT_SECONDS_A_BEAT))
    _read_parts(midi, clock, reading)
    _read_markers(midi, clock, reading)
    ends = [note.beat + max(note.duration, 2 * SAME_BEAT) for note in reading.notes]
    ends += [entry.beat + 2 * SAME_BEAT for entry in reading.texts]
    reading.bars = _bars(midi, clock, max(ends, default=0.0))
    if midi.tracks and (len(midi.tracks) == 1 or all(m.kind != smf.NOTE_ON for m in midi.tracks[0])):
        reading.title = _track_name(midi.tracks[0])
    return reading


def _read_parts(midi: MidiFile, clock: Clock, reading: Reading) -> None:
    """Each track with notes is a part, and its channels are staves. A lone track's channels are parts."""
    keys, channels = read_keys(midi)
    _release_stuck_keys(keys, midi, reading)
    by_channel = len({key.track for key in keys}) == 1 and len({key.channel for key in keys}) > 1
    grouped: defaultdict[int, list[Key]] = defaultdict(list)
    for key in keys:
        grouped[key.channel if by_channel else key.track].append(key)
    if len(keys) > limits.NOTES or len(grouped) > limits.PARTS:
        raise InputError(f"more than the limit of {limits.NOTES:,} notes or {limits.PARTS:,} parts")
    for index, (source, own) in enumerate(sorted(grouped.items())):
        staves = sorted({key.channel for key in own})
        name = f"Channel {source + 1}" if by_channel else _track_name(midi.tracks[source])
        part = Part(name or f"Track {source + 1}", len(staves))
        part.unquantised = not is_quantised({clock.beat(key.down) for key in own}, reading.tick)
        for channel in staves:
            ticks = [*channels[own[0].track, channel].pedal, max(key.up for key in own)]
            spans = zip(ticks[::2], ticks[1::2], strict=False)
            part.pedalled += [Passage(clock.beat(down), clock.beat(up)) for down, up in spans]
        reading.parts.append(part)
        reading.notes += [_note(key, clock, index, staves.index(key.channel)) for key in own]


def _release_stuck_keys(keys: list[Key], midi: MidiFile, reading: Reading) -> None:
    """A key that never comes up lasts until its track's next note."""
    following: dict[int, tuple[int, int]] = {}
    for key in reversed(keys):
        end = midi.tracks[key.track][-1].tick
        latest, after = following.get(key.track, (end, end))
        if key.down < latest:
            latest, after = following[key.track] = key.down, latest
        if key.up < 0:
            key.up = max(after, key.down)
            if key.channel != DRUM_CHANNEL:
                reading.warnings.add(f"track {key.track + 1}", "notes with no end last until the next note")


def _note(key: Key, clock: Clock, part: int, staff: int) -> Note:
    beat = clock.beat(key.down)
    duration = clock.beat(key.up) - beat
    if key.channel == DRUM_CHANNEL:
        return Note(beat, duration, float(key.number), part, staff, unpitched=True)
    glides = abs(key.final_detune - key.detune) >= GLIDE_SEMITONES
    glide_to = key.number + key.final_detune if glides else None
    return Note(beat, duration, key.number + key.detune, part, staff, glide_to=glide_to)


def _read_markers(midi: MidiFile, clock: Clock, reading: Reading) -> None:
    for message in midi.metas(smf.MARKER) + midi.metas(smf.CUE_POINT):
        beat, words = clock.beat(message.tick), _text(message.data)
        is_cue = is_cue_text(words)
        if is_cue or message.first == smf.CUE_POINT:
            reading.texts.append(Text(beat, words if is_cue else f"cue {words}", f"marker at beat {beat:g}"))
        elif tidy_name(words):
            reading.marks.append(Mark(beat, tidy_name(words)))


def _bars(midi: MidiFile, clock: Clock, end: float) -> list[Bar]:
    """Bars numbered from 1, as a sequencer shows them. A change of metre starts a bar."""
    metres = {0.0: (4.0, 1.0)}
    for message in midi.metas(smf.METRE):
        if len(message.data) >= 2 and message.data[0] and message.data[1] <= 7:  # down to 128th notes
            unit = 4 / 2 ** message.data[1]
            metres[clock.beat(message.tick)] = (message.data[0] * unit, unit)
    bars: list[Bar] = []
    for (start, (length, unit)), change in zip(
        metres.items(), [*list(metres)[1:], float("inf")], strict=True
    ):
        while start < min(change, end) - SAME_BEAT:
            if len(bars) >= limits.BARS:
                raise InputError(f"longer than the limit of {limits.BARS:,} bars")
            bars.append(Bar(str(len(bars) + 1), start, min(length, change - start), unit))
            start += length
    return bars


def _track_name(track: list[smf.Message]) -> str:
    for kind in (smf.TRACK_NAME, smf.INSTRUMENT):
        for message in track:
            if message.kind == smf.META and message.first == kind and tidy_name(_text(message.data)):
                return tidy_name(_text(message.data))
    return ""


def _text(data: bytes) -> str:
    try:
        return data.decode().strip("\0 ")
    except UnicodeDecodeError:
        return data.decode("cp1252", errors="replace").strip("\0 ")

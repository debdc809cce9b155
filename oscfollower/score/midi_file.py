"""A MIDI file as a performance. `readers.midi` reads one as a score."""

from pathlib import Path

from oscfollower.errors import InputError
from oscfollower.score import limits
from oscfollower.score.files import read_bytes
from oscfollower.score.readers.midi import smf
from oscfollower.score.readers.midi.smf import TempoMap


def read_performance(path: Path | str) -> list[tuple[float, int, int]]:
    """Each key's (seconds, pitch, velocity), in order of time. Velocity 0 ends a note."""
    try:
        midi = smf.parse_midi(read_bytes(Path(path), limits.MIDI_BYTES))
    except InputError as error:
        raise InputError(error.cause, file=path, place=error.place) from None
    tempo_map = TempoMap(midi)
    keys = [m for track in midi.tracks for m in track if m.kind in (smf.NOTE_ON, smf.NOTE_OFF)]
    keys.sort(key=lambda message: message.tick)
    return [(tempo_map.seconds(m.tick), m.first, m.second if m.kind == smf.NOTE_ON else 0) for m in keys]

"""The keys that stand for a score's notes, and the limits that the MIDI followers share."""

from math import ceil, floor

from oscfollower.score.model import Note

KEYS = 128
OCTAVE = 12
LONGEST_GAP = 3600.0  # seconds: a longer gap between notes is taken as this long
IN_TUNE = 0.2  # semitones: a pitch further than this from a key may be played on either neighbour


def keys_for(pitch: float) -> tuple[int, int]:
    """The lower and the upper key that may stand for a pitch. They differ only for a microtone."""
    pitch = min(max(pitch, 0), KEYS - 1)
    return floor(pitch + IN_TUNE), ceil(pitch - IN_TUNE)


def ornament_keys(note: Note) -> set[int]:
    """The keys that may be struck any number of times while a trill, tremolo or glissando lasts."""
    keys: set[int] = set()
    if note.alternates:
        keys.update(key for pitch in (note.pitch, *note.alternates) for key in keys_for(pitch))
    if note.glide_to is not None:
        ends = (*keys_for(note.pitch), *keys_for(note.glide_to))
        keys.update(range(min(ends) + 1, max(ends)))
    return keys

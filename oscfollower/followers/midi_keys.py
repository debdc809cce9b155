"""What a score asks of a keyboard: which keys, and when."""

from math import ceil, floor

import numpy as np
from numpy.typing import NDArray

from oscfollower.score.model import DEFAULT_BPM, Note, Score

KEYS = 128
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


def written_seconds(score: Score) -> NDArray[np.float64]:
    """When each event starts at the written tempi, and lastly when the final one ends."""
    last = score.events[-1]
    beats = np.array([event.beat for event in score.events] + [last.beat + last.length])
    changes = np.array([0.0] + [tempo.beat for tempo in score.tempi[1:]])
    periods = 60 / np.array([tempo.bpm for tempo in score.tempi] or [DEFAULT_BPM])
    starts = np.concatenate(([0.0], np.cumsum(np.diff(changes) * periods[:-1])))
    section = np.maximum(np.searchsorted(changes, beats, side="right") - 1, 0)
    return starts[section] + (beats - changes[section]) * periods[section]

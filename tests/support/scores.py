"""Small scores for tests. Every builder takes `bpm`, `beats_per_bar`, `cues` and any other Score field.

`cues` holds Cue objects, or plain beats, which become cues numbered from 1.
"""

import math

import numpy as np

from oscfollower.score.events import events_from
from oscfollower.score.model import Bar, Cue, Note, Score, Tempo

MAJOR = (0, 2, 4, 5, 7, 9, 11)


def score_of(notes, *, bpm=120.0, beats_per_bar=4, cues=(), **fields):
    """A score of these Note objects."""
    events = events_from(notes)
    count = max(math.ceil((events[-1].beat + events[-1].length) / beats_per_bar - 1e-6), 1)
    bars = tuple(Bar(str(n + 1), float(n * beats_per_bar), float(beats_per_bar)) for n in range(count))
    cues = tuple(
        cue if isinstance(cue, Cue) else Cue(number, f"cue{number}", float(cue))
        for number, cue in enumerate(cues, 1)
    )
    return Score(events, **{"bars": bars, "tempi": (Tempo(0.0, float(bpm)),), "cues": cues, **fields})


def melody(pitches, lengths=1.0, **options):
    """Each item is a pitch, a tuple of pitches for a chord, or None for a rest.

    `lengths` is in beats: one for all, or one for each.
    """
    pitches = list(pitches)
    lengths = [lengths] * len(pitches) if np.isscalar(lengths) else lengths
    notes, beat = [], 0.0
    for item, length in zip(pitches, lengths, strict=True):
        chord = () if item is None else (item,) if np.isscalar(item) else item
        notes += [Note(beat, float(length), float(pitch)) for pitch in chord]
        beat += float(length)
    return score_of(notes, **options)


def random_melody(count=60, seed=0, *, low=60, high=84, lengths=(0.5, 0.5, 1.0, 1.0, 1.5, 2.0), **options):
    """`count` notes between two pitches, mostly by small steps."""
    return score_of(_line(count, np.random.default_rng(seed), low, high, lengths), **options)


def random_polyphony(count=60, seed=0, **options):
    """A melody of `count` notes, over a bass and two inner notes that move every two beats."""
    random = np.random.default_rng(seed)
    notes = _line(count, random, 67, 88, (0.5, 0.5, 0.5, 1.0, 1.0, 2.0))
    for beat in range(0, math.ceil(notes[-1].beat), 2):
        root = int(random.integers(7))
        for degree, octave in ((root, 36), (root + 2, 48), (root + 4, 48)):
            notes.append(
                Note(float(beat), 2.0, float(octave + MAJOR[degree % 7] + 12 * (degree // 7)), staff=1)
            )
    return score_of(notes, **options)


def _line(count, random, low, high, lengths):
    notes, beat, pitch = [], 0.0, (low + high) // 2
    for _ in range(count):
        step = int(random.choice((-7, -5, -4, -3, -2, -2, -1, 1, 2, 2, 3, 4, 5, 7)))
        pitch = min(max(pitch + step if low <= pitch + step <= high else pitch - step, low), high)
        length = float(random.choice(lengths))
        notes.append(Note(beat, length, float(pitch)))
        beat += length
    return notes

"""The score as `auto` reads it: a row of steps, each a chord or a grace note, in flat arrays."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from oscfollower.followers.midi_keys import KEYS, keys_for, ornament_keys, written_seconds
from oscfollower.score.model import Event, Score

WINDOW = 62  # notes that a hypothesis can still be waiting for: the bits of one integer
GRACE_SECONDS = 0.1  # the usual length of a grace note
GRACE_SHARE = 0.6  # the most that grace notes take of the event before; the rest holds up the beat

STEP = np.dtype(
    [
        ("event", np.int64),
        ("first", np.int64),  # its notes are notes[first:end]
        ("end", np.int64),
        ("at", np.float64),  # seconds at the written tempo
        ("ornament", np.int32),  # a row of Chart.ornaments; 0 is none
        ("voices", np.int32),  # the notes that its ornaments strike at once
        ("grace", np.bool_),
        ("rolled", np.bool_),
        ("fermata", np.bool_),
    ],
    align=True,
)
NOTE = np.dtype(
    [("step", np.int32), ("low", np.int16), ("high", np.int16), ("unpitched", np.bool_)], align=True
)


class Chart(NamedTuple):
    steps: NDArray[np.void]
    notes: NDArray[np.void]
    ornaments: NDArray[np.float32]  # for each different ornament, the share of its strokes on each key


def chart_of(score: Score) -> Chart:
    starts = written_seconds(score).tolist()
    steps: list[tuple] = []
    notes: list[tuple] = []
    ornaments: dict[frozenset[int], int] = {frozenset(): 0}
    held_up = 0.0
    for index, event in enumerate(score.events):
        chords = list(_chords(event))
        graces = len(chords) - 1
        room = GRACE_SHARE * (starts[index] - starts[index - 1]) if index else 0.0
        held_up += max(graces * GRACE_SECONDS - room, 0.0)
        rolled = any(note.arpeggio for note in event.notes)
        voices = [keys for note in event.notes + event.held if (keys := ornament_keys(note))]
        ornament = ornaments.setdefault(frozenset().union(*voices), len(ornaments))
        for order, chord in enumerate(chords):
            first, grace = len(notes), order < graces
            notes += [(len(steps), *keys) for keys in chord[:WINDOW]]
            at = starts[index] + held_up - (graces - order) * GRACE_SECONDS
            fermata = event.fermata and not grace
            steps.append((index, first, len(notes), at, ornament, len(voices), grace, rolled, fermata))
    shares = np.zeros((len(ornaments), KEYS), np.float32)
    for struck, row in ornaments.items():
        shares[row, list(struck)] = 1 / max(len(struck), 1)
    return Chart(np.array(steps, STEP), np.array(notes, NOTE), shares)


def _chords(event: Event) -> Iterator[list[tuple[int, int, bool]]]:
    """Each grace chord and then the main one, with unisons struck once. The last stands for the event."""
    for pitches in event.graces:
        yield sorted({(*keys_for(pitch), False) for pitch in pitches})
    if event.notes or not event.graces:
        yield sorted({(*keys_for(note.pitch), note.unpitched) for note in event.notes})

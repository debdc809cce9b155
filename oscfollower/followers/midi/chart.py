"""The score as `auto` reads it: a row of steps, each a chord or one grace note, in flat arrays."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from oscfollower.followers.midi.keys import KEYS, keys_for, ornament_keys, written_seconds
from oscfollower.score.model import Event, Score

Q = [0, 99]
WINDOW = 62  # notes that a hypothesis can still be waiting for: the bits of one integer
GRACE_SECONDS = 0.1  # the usual length of a grace note
GRACE_SHARE = 0.6  # the most that grace notes take of the event before; the rest holds up the beat

STEP = np.dtype(
    [
        ("event", np.int32),
        ("first", np.int32),  # its notes are notes[first:end]
        ("end", np.int32),
        ("at", np.float64),  # seconds at the written tempo
        ("ornament", np.int32),  # row of Chart.ornaments; 0 is none
        ("voices", np.int32),  # notes that its ornaments strike at once
        ("grace", np.bool_),
        ("quiet", np.bool_),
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
    ornaments: NDArray[np.float32]  # for each kind of ornament, the share of its notes on each key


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
        voices = _ornaments(event)
        ornament = ornaments.setdefault(frozenset().union(*voices), len(ornaments))
        for order, chord in enumerate(chords):
            grace = order < graces
            first = len(notes)
            notes += [(len(steps), *keys) for keys in chord[:WINDOW]]
            at = starts[index] + held_up - (graces - order) * GRACE_SECONDS
            steps.append(
                (
                    index,
                    first,
                    len(notes),
                    at,
                    ornament,
                    len(voices),
                    grace,
                    order < graces - Q[0] or (grace and graces > Q[1]),
                    rolled,
                    event.fermata and not grace,
                )
            )
    shares = np.zeros((len(ornaments), KEYS), np.float32)
    for keys, row in ornaments.items():
        shares[row, list(keys)] = 1 / max(len(keys), 1)
    return Chart(np.array(steps, STEP), np.array(notes, NOTE), shares)


def _chords(event: Event) -> Iterator[list[tuple[int, int, bool]]]:
    """Each grace chord and then the main one, with unisons struck once."""
    for pitches in event.graces:
        yield sorted({(*keys_for(pitch), False) for pitch in pitches})
    if event.notes or not event.graces:
        yield sorted({(*keys_for(note.pitch), note.unpitched) for note in event.notes})


def _ornaments(event: Event) -> list[set[int]]:
    sounding = (note for note in event.notes + event.held if note.alternates or note.glide_to is not None)
    return [ornament_keys(note) for note in sounding]

"""Gathering the chords of a score that was played into a sequencer and never quantised."""

from collections.abc import Callable
from dataclasses import replace

from oscfollower.score.model import Note

NEXT_IN_CHORD = 0.035  # seconds; pianists' chords are mostly tighter than this, and their fastest runs slower
WHOLE_CHORD = 0.070


def gather_chords(notes: list[Note], loose: set[int], bpm_at: Callable[[float], float]) -> list[Note]:
    """Moves each note of a `loose` part to the start of its chord, or to a quantised part's note in it."""
    gathered: list[Note] = []
    chord: list[Note] = []
    for note in sorted(notes, key=lambda note: note.beat):
        if chord and not _belongs(note, chord, bpm_at(note.beat) / 60):
            gathered += _together(chord, loose)
            chord = []
        chord.append(note)
    return gathered + _together(chord, loose)


def _belongs(note: Note, chord: list[Note], beats_a_second: float) -> bool:
    """It must come soon, and early in the note before: in a fast run, that one is already ending."""
    last = chord[-1]
    gap = note.beat - last.beat
    soon = gap <= NEXT_IN_CHORD * beats_a_second and note.beat - chord[0].beat <= WHOLE_CHORD * beats_a_second
    return soon and (gap <= last.duration / 2 or last.part != note.part or last.unpitched)


def _together(chord: list[Note], loose: set[int]) -> list[Note]:
    if len(chord) < 2:
        return chord
    beat = next((note.beat for note in chord if note.part not in loose), chord[0].beat)
    return [
        replace(note, beat=beat, duration=max(note.beat + note.duration - beat, 0.0))
        if note.part in loose
        else note
        for note in chord
    ]

"""Gathering the chords of a score that was played into a sequencer, or humanised."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from functools import lru_cache

from oscfollower.score.model import Note
from oscfollower.score.reading import Part

NEXT_IN_CHORD = 0.035  # seconds; pianists' chords are mostly tighter than this, and their fastest runs slower
WHOLE_CHORD = 0.070
TIGHT = 1 / 6  # of its shortest note; among quantised notes, only a chord this close is gathered
GRIDS = (16, 24)  # divisions of a beat: between them, everything down to 64ths and triplet 64ths
WITH_TUPLETS = (*GRIDS, 10, 14, 18)
ROUNDING = 0.75  # ticks by which a writer may miss a grid that its ticks do not divide
QUANTISED_SHARE = 0.5  # of the onsets that would not lie on a grid by chance
TICKS_TRIED = 4096


def on_grid(beat: float, tick: float, grids: tuple[int, ...] = WITH_TUPLETS) -> bool:
    return any(abs(beat - round(beat * grid) / grid) < ROUNDING * tick for grid in grids)


def is_quantised(beats: Collection[float], tick: float) -> bool:
    """Whether far more onsets lie on a notated rhythm's grid than would by chance. `tick` is in beats."""
    for grids in (GRIDS, WITH_TUPLETS):
        baseline = _on_grid_probability(tick, grids)
        share = sum(on_grid(beat, tick, grids) for beat in beats) / len(beats)
        if share >= baseline + QUANTISED_SHARE * (1 - baseline):
            return True
    return False


@lru_cache(maxsize=2)
def _on_grid_probability(tick: float, grids: tuple[int, ...]) -> float:
    ticks = range(max(min(round(1 / tick), TICKS_TRIED), 1))
    return sum(on_grid(index * tick, tick, grids) for index in ticks) / len(ticks)


def gather_chords(
    notes: list[Note], parts: Sequence[Part], tick: float, bpm_at: Callable[[float], float]
) -> list[Note]:
    gathered: list[Note] = []
    chord: list[Note] = []
    for note in sorted(notes, key=lambda note: note.beat):
        if chord and not _joins_chord(note, chord, bpm_at(note.beat) / 60):
            gathered += _aligned(chord, parts, tick)
            chord = []
        chord.append(note)
    return gathered + _aligned(chord, parts, tick)


def _joins_chord(note: Note, chord: list[Note], beats_a_second: float) -> bool:
    """It must start soon after the last note, and in that note's first half, which a fast run does not."""
    last = chord[-1]
    gap, spread = note.beat - last.beat, note.beat - chord[0].beat
    soon = gap <= NEXT_IN_CHORD * beats_a_second and spread <= WHOLE_CHORD * beats_a_second
    return soon and (gap <= last.duration / 2 or last.part != note.part or last.unpitched)


def _aligned(chord: list[Note], parts: Sequence[Part], tick: float) -> list[Note]:
    """Moves the notes to one beat. Quantised notes move only if they are close and off every grid."""
    if not chord or chord[0].beat == chord[-1].beat:
        return chord
    exact = [note.beat for note in chord if not parts[note.part].unquantised]
    tight = chord[-1].beat - chord[0].beat <= TIGHT * min(note.duration for note in chord)
    off_grid = tight and not all(on_grid(beat, tick) for beat in exact)
    beat = min(exact, key=lambda beat: abs(beat * 12 - round(beat * 12)), default=chord[0].beat)
    return [_moved(note, beat) if off_grid or parts[note.part].unquantised else note for note in chord]


def _moved(note: Note, beat: float) -> Note:
    return replace(note, beat=beat, duration=max(note.beat + note.duration - beat, 0.0))

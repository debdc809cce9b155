"""The layout of a frame of log odds: two rows, and a column for each pitch that the score may need."""

from typing import NamedTuple

from oscfollower.core.compilation import LANES
from oscfollower.score.model import Note, Score

SOUNDING, ONSET = range(2)  # rows: the pitch sounds; it began within the last ONSET_FRAMES
ONSET_FRAMES = 6
LOWEST_PITCH, PITCHES = 21, 88  # the network's range, which is the piano's

MARGIN = 6  # semitones heard beyond the score's compass, for wrong notes
POLYPHONIC_ABOVE = 1.6  # notes sounding at a mean event; a violin's double stops stay below


class Columns(NamedTuple):
    """A bank of semitones; then, if the score has them, a bank of quarter tones; then unpitched sound.

    The last bank is three equal columns, so that a hypothesis transposed by a semitone still reads one.
    """

    lowest: int
    semitones: int
    banks: int
    polyphonic: bool
    unpitched: bool

    @property
    def pitched(self) -> int:
        return self.banks * self.semitones

    @property
    def size(self) -> int:
        return self.pitched + 3

    def of(self, pitch: float) -> int:
        while pitch < LOWEST_PITCH - 0.5:
            pitch += 12  # only its partials can be heard
        semitone, bank = divmod(round(pitch * self.banks), self.banks)
        column = semitone - self.lowest
        return bank * self.semitones + column if 0 <= column < self.semitones else self.pitched + 1

    def of_note(self, note: Note) -> int:
        return self.pitched + 1 if note.unpitched else self.of(note.pitch)


def columns_for(score: Score) -> Columns:
    pitches: set[float] = set()
    for event in score.events:
        pitches.update(*event.graces)
        for note in event.notes:
            if not note.unpitched:
                pitches.update((note.pitch, note.glide_to or note.pitch, *note.alternates))
    low, high = round(min(pitches, default=60)), round(max(pitches, default=60))
    count = min(-(-(high - low + 1 + 2 * MARGIN) // LANES) * LANES, PITCHES)
    lowest = min(max((low + high + 1 - count) // 2, LOWEST_PITCH), LOWEST_PITCH + PITCHES - count)
    microtonal = any(round(2 * pitch) % 2 for pitch in pitches)
    voices = sum(len(event.notes) + len(event.held) for event in score.events) / len(score.events)
    unpitched = high >= LOWEST_PITCH + PITCHES or any(n.unpitched for e in score.events for n in e.notes)
    return Columns(lowest, count, 1 + microtonal, voices > POLYPHONIC_ABOVE, unpitched)

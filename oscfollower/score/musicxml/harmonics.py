"""What a string player's harmonics sound."""

import re

from oscfollower.score.musicxml.written import Chord, WrittenNote, tremolo_of
from oscfollower.score.reading import Warnings

# From the semitones between the string's pitch and the touched note, to those between it and what sounds.
NODES = {3.0: 31, 4.0: 28, 5.0: 24, 7.0: 19, 9.0: 28, 12.0: 12, 16.0: 28, 19.0: 19, 24.0: 24, 28.0: 28}
HAND_SPAN = 12  # semitones; no finger touches further above a stopped note
OPEN_STRINGS = (  # by the part's name, from string 1
    (re.compile(r"cello|violoncel|\bvl?c\b"), (57, 50, 43, 36)),
    (re.compile(r"double ?bass|[ck]ontrabass\b|contrab+ass?[oi]\b|contrebasse"), (43, 38, 33, 28)),
    (re.compile(r"violin|violon\b|geige|\bvln\b"), (76, 69, 62, 55)),
    (re.compile(r"viol[ae]s?\b(?! d)|bratsche|\bvla\b"), (69, 62, 55, 48)),
)


class Harmonics:
    """Those of one part."""

    def __init__(self, part_name: str, warnings: Warnings) -> None:
        named = (strings for name, strings in OPEN_STRINGS if name.search(part_name.casefold()))
        self._strings: tuple[int, ...] = next(named, ())
        self._warnings = warnings

    def sound(self, chord: Chord, bar: str) -> Chord:
        lowest, *above = sorted(chord, key=lambda note: note.pitch)
        if lowest.unpitched or not any(note.touched for note in chord):
            return chord
        if printed := [note for note in chord if note.resultant]:
            return [_sounding(note, note.pitch, chord) for note in printed]
        if above and not lowest.touched and above[0].touched:
            return _artificial(lowest, above, chord)
        return self._natural(chord, bar) if self._strings else chord

    def _natural(self, chord: Chord, bar: str) -> Chord:
        """A diamond on an open string. What it sounds may be printed above it, which settles the string."""
        plain = {note.pitch for note in chord if not note.touched}
        kept = []
        for note in chord:
            pitches = self._possible(note) if note.touched else {note.pitch}
            if note.touched and pitches & plain:
                continue
            if len(pitches) != 1:
                cause = (
                    "a harmonic is followed as written, since its string is unclear; give its string number"
                )
                self._warnings.add(f"bar {bar}", cause)
            kept.append(_sounding(note, pitches.pop(), chord) if len(pitches) == 1 else note)
        return kept

    def _possible(self, note: WrittenNote) -> set[float]:
        strings = self._strings[note.string - 1 : note.string] if note.string > 0 else self._strings
        return {
            float(string + NODES[note.pitch - string]) for string in strings if note.pitch - string in NODES
        }


def _artificial(stopped: WrittenNote, above: Chord, chord: Chord) -> Chord:
    """A stopped note under a diamond is one high note, which may be printed above them too."""
    stretch = above[0].pitch - stopped.pitch
    rise = NODES.get(stretch) if stretch <= HAND_SPAN else None
    if rise is None or any(note.pitch != stopped.pitch + rise for note in above[1:]):
        return chord
    return [_sounding(stopped, stopped.pitch + rise, chord)]


def _sounding(note: WrittenNote, pitch: float, chord: Chord) -> WrittenNote:
    note.alternates = tuple(other + pitch - note.pitch for other in note.alternates)
    note.pitch, note.tremolo = pitch, tremolo_of(chord)
    return note

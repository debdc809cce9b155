"""From printed notes to sounding ones: ties, tremolos between two notes, and glissandi."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise

from oscfollower.score.model import Note
from oscfollower.score.musicxml.written import Measure, WrittenNote

TOUCHING = 0.02  # beats; exporters round the lengths of tuplets
LONGEST_TIE_GAP = 4.0  # beats; the notes of a spread chord are tied across the ones between


def merge_tremolos(measure: Measure) -> None:
    """A tremolo covers its whole chord. Two chords that alternate are one attack, as long as both."""
    if not any(note.tremolo for note in measure.notes):
        return
    chords: defaultdict[str, defaultdict[float, list[WrittenNote]]] = defaultdict(lambda: defaultdict(list))
    for note in measure.notes:
        if not note.grace:
            chords[note.voice][note.offset].append(note)
    merged: set[int] = set()
    for voice in chords.values():
        ordered = [voice[offset] for offset in sorted(voice)]
        for chord in ordered:
            if any(note.tremolo == "single" for note in chord):  # its strokes are written on one note only
                for note in chord:
                    note.alternates = note.alternates or (note.pitch,)
        for first, second in pairwise(ordered):
            if id(first[0]) not in merged and any(note.tremolo == "start" for note in first):
                for note in first:
                    note.duration = second[0].offset + second[0].duration - note.offset
                    note.alternates = tuple(sorted({other.pitch for other in second}))
                merged.update(map(id, second))
    measure.notes = [note for note in measure.notes if id(note) not in merged]


@dataclass(slots=True)
class _Sounding:
    beat: float
    end: float
    first: WrittenNote
    voice: str
    alternates: tuple[float, ...]
    fermata: bool
    glide_to: float | None = None


def join_notes(played: Iterable[tuple[float, Measure, bool]], part: int) -> list[Note]:
    """`played` gives each bar's beat, its notes, and whether it was reached by a jump."""
    sounding: list[_Sounding] = []
    tied: dict[float, dict[str, _Sounding]] = defaultdict(dict)
    gliding: dict[tuple[str, str], _Sounding] = {}
    for start, measure, jumped in played:
        for written in measure.notes:
            beat = start + written.offset
            note = None
            if tied.get(written.pitch) and not written.grace:
                note = _tied_from(tied[written.pitch], written, beat, jumped and written.offset == 0)
            if note:
                note.end, note.voice = max(note.end, beat + written.duration), written.voice
                note.alternates = note.alternates or written.alternates
                note.fermata |= written.fermata
            else:
                end = beat + written.duration
                note = _Sounding(beat, end, written, written.voice, written.alternates, written.fermata)
                sounding.append(note)
            if written.tie_start and not written.grace:
                tied[written.pitch][written.voice] = note
            if written.glide_stop and (source := gliding.pop((written.glide_stop, ""), None)):
                source.glide_to = written.pitch
            if written.glide_start:
                gliding[written.glide_start, ""] = note
    return [_finish(note, part) for note in sounding]


def _tied_from(
    open_ties: dict[str, _Sounding], written: WrittenNote, beat: float, jumped: bool
) -> _Sounding | None:
    """A tie with no stated end still reaches the very next note of its voice, but not across a jump."""
    own = open_ties.get(written.voice)
    if own and abs(own.end - beat) < TOUCHING and (written.tie_stop or not jumped):
        return open_ties.pop(written.voice)
    if written.tie_stop:
        earlier = [note for note in open_ties.values() if note.beat < beat < note.end + LONGEST_TIE_GAP]
        if earlier:
            return open_ties.pop(min(earlier, key=lambda note: abs(note.end - beat)).voice)
    open_ties.pop(written.voice, None)
    return None


def _finish(note: _Sounding, part: int) -> Note:
    first = note.first
    return Note(
        note.beat,
        note.end - note.beat,
        first.pitch,
        part,
        first.staff,
        first.grace,
        note.alternates,
        note.glide_to,
        first.arpeggio,
        note.fermata,
        first.staccato,
        first.unpitched,
    )

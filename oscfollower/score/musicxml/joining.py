"""From printed notes to sounding ones: ties and glissandi."""

from collections import defaultdict, deque
from collections.abc import Iterable
from dataclasses import dataclass

from oscfollower.score.model import Note
from oscfollower.score.musicxml.written import Measure, WrittenNote

TOUCHING = 0.02  # beats; exporters round the lengths of tuplets
LARGEST_CHORD = 32  # voices on one pitch, or glissandi on one number, that are kept track of
LONGEST_TIE_GAP = 4.0  # beats; the notes of a spread chord are tied across the ones between


@dataclass(slots=True)
class _Sounding:
    beat: float
    end: float
    first: WrittenNote
    last: WrittenNote
    alternates: tuple[float, ...]
    fermata: bool
    figure: tuple[float, ...]
    glide_to: float | None = None


def join_notes(played: Iterable[tuple[float, Measure, bool]], part: int) -> list[Note]:
    """`played` gives each bar's beat, its notes, and whether it was reached by a jump."""
    sounding: list[_Sounding] = []
    latest: defaultdict[float, dict[str, _Sounding]] = defaultdict(dict)  # of each pitch, in each voice
    gliding: defaultdict[str, deque[_Sounding]] = defaultdict(lambda: deque(maxlen=LARGEST_CHORD))
    tied_on_line: dict[tuple[str, int | None], _Sounding] = {}
    for start, measure, jumped in played:
        for written in measure.notes:
            beat = start + written.offset
            voices = latest[_pitch_of(written, beat, tied_on_line.get((written.voice, written.line)))]
            if note := _tied_from(voices, written, beat, jumped and written.offset == 0):
                del voices[note.last.voice]
                note.end, note.last = max(note.end, beat + written.duration), written
                if not note.alternates:
                    note.alternates, note.figure = written.alternates, written.figure
                note.fermata |= written.fermata
            else:
                note = _Sounding(
                    beat,
                    beat + written.duration,
                    written,
                    written,
                    written.alternates,
                    written.fermata,
                    written.figure,
                )
                sounding.append(note)
            if not written.grace and (written.voice in voices or len(voices) < LARGEST_CHORD):
                voices[written.voice] = note
            if written.tie_start and written.line is not None:
                tied_on_line[written.voice, written.line] = note
            if written.glide_stop or written.glide_start:
                _glide(gliding, written, note)
    return [_finish(note, part) for note in sounding]


def _pitch_of(written: WrittenNote, beat: float, tied: _Sounding | None) -> float:
    """A tie carries its accidental over the bar line, though the file may not repeat it."""
    if tied and written.tie_stop and abs(tied.end - beat) < TOUCHING and not written.grace:
        return tied.first.pitch
    return written.pitch


def _tied_from(
    voices: dict[str, _Sounding], written: WrittenNote, beat: float, jumped: bool
) -> _Sounding | None:
    """Either end of a tie joins two neighbours in a voice; across a jump, a gap or voices it takes both."""
    if written.grace:
        return None
    own = voices.get(written.voice)
    neighbour = own if own and abs(own.end - beat) < TOUCHING and own.beat < beat else None
    if not written.tie_stop:
        return neighbour if neighbour and neighbour.last.tie_start and not jumped else None
    if neighbour and neighbour.last.tie_start:
        return neighbour
    waiting = [n for n in voices.values() if n.last.tie_start and n.beat < beat < n.end + LONGEST_TIE_GAP]
    return min(waiting, key=lambda note: abs(note.end - beat), default=None if jumped else neighbour)


def _glide(gliding: defaultdict[str, deque[_Sounding]], written: WrittenNote, note: _Sounding) -> None:
    """The lines of a chord may share a number; they then end in the order that they began."""
    if written.glide_stop and gliding[written.glide_stop]:
        gliding[written.glide_stop].popleft().glide_to = written.pitch
    if written.glide_start:
        sources = gliding[written.glide_start]
        while sources and sources[0].end < note.beat - TOUCHING:  # a line that never ended
            sources.popleft()
        sources.append(note)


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
        note.figure,
    )

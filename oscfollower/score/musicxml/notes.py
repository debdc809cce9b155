"""One <note>, and what is attached to it."""

from oscfollower.score import limits
from oscfollower.score.musicxml.document import Element, number
from oscfollower.score.musicxml.pitch import Spelling
from oscfollower.score.musicxml.written import WrittenNote

SHORT = ("staccato", "staccatissimo", "spiccato")
TRILLS = ("trill-mark", "shake")
SHORTEST_TRILLED = 0.5  # beats; quicker notes under a wavy line spell the trill out, or end it
TRILL_STEPS = {"whole": 2.0, "half": 1.0, "unison": 0.0}
# The scale steps from the main note that lead to it. MusicXML's "mordent" is the one that goes down.
FIGURES: dict[str, tuple[int, ...]] = {"mordent": (0, -1), "inverted-mordent": (0, 1)}
FIGURES |= dict.fromkeys(("turn", "delayed-turn", "vertical-turn", "haydn"), (1, 0, -1))
FIGURES |= dict.fromkeys(("inverted-turn", "delayed-inverted-turn", "inverted-vertical-turn"), (-1, 0, 1))


def read_notations(notations: Element, note: WrittenNote) -> None:
    for element in notations:
        tag = element.tag
        if tag == "tied":
            read_tie(element, note)
        elif tag == "articulations":
            note.staccato |= any(mark.tag in SHORT for mark in element)
            note.fermata |= element.find("caesura") is not None
        elif tag == "technical":
            note.touched |= element.find("harmonic/touching-pitch") is not None
            note.resultant |= element.find("harmonic/sounding-pitch") is not None
            note.string = int(number(element.findtext("string"), note.string))
        elif tag == "fermata":
            note.fermata = True
        elif tag == "arpeggiate":
            note.arpeggio = True
        elif tag in ("glissando", "slide"):
            line = tag + element.get("number", "1")
            if element.get("type") == "start":
                note.glide_start = line
            else:
                note.glide_stop = line


def read_tie(tie: Element, note: WrittenNote) -> None:
    kind = tie.get("type")
    note.tie_start |= kind in ("start", "continue")
    note.tie_stop |= kind in ("stop", "continue")


def read_tremolo(element: Element, note: WrittenNote) -> None:
    """Notes that alternate take half their written length, which tells them apart where the type is wrong."""
    if (tremolo := element.find("notations/ornaments/tremolo")) is None:
        return
    ratio = [element.findtext(f"time-modification/{side}-notes") for side in ("actual", "normal")]
    stated = tremolo.get("type")
    note.tremolo = stated if stated in ("start", "stop") else "start" if ratio == ["2", "1"] else "single"


class Trills:
    """A trill's wavy line carries it on to the later notes of its voice, once its end has been seen."""

    def __init__(self) -> None:
        self.lines: dict[str, tuple[str, list[tuple[WrittenNote, float]]]] = {}  # voice, notes, upper notes

    def read(
        self, ornaments: list[Element], note: WrittenNote, line: int, spelling: Spelling, in_chord: bool
    ) -> None:
        signs = [_read_trill(group, note, line, spelling) for group in ornaments]
        if not (any(signs) or note.grace):
            for group in ornaments:
                _read_figure(group, note, line, spelling)
        if not (any(signs) or in_chord) and note.duration >= SHORTEST_TRILLED:
            for voice, under in self.lines.values():
                if voice == note.voice:
                    under.append((note, _upper_note(note, line, spelling)))
        for wavy in (wavy for group in ornaments for wavy in group.iterfind("wavy-line")):
            name = wavy.get("number", "1")
            if wavy.get("type") == "stop" and name in self.lines:
                for trilled, upper in self.lines.pop(name)[1]:
                    trilled.alternates, trilled.figure = (upper,), ()
            elif wavy.get("type") == "start" and any(signs) and len(self.lines) < limits.STAVES:
                self.lines[name] = note.voice, []

    def rest(self, voice: str) -> None:
        self.lines = {name: line for name, line in self.lines.items() if line[0] != voice}


def _read_trill(ornaments: Element, note: WrittenNote, line: int, spelling: Spelling) -> bool:
    """Sets the upper note, if there is a trill sign."""
    trill = next((element for element in ornaments if element.tag in TRILLS), None)
    if trill is None:
        return False
    accidental = (ornaments.findtext("accidental-mark") or "").strip()
    if not accidental and trill.get("trill-step") in TRILL_STEPS:
        note.alternates = (note.pitch + TRILL_STEPS[trill.get("trill-step")],)
    else:
        note.alternates = (_upper_note(note, line, spelling, accidental),)
    return True


def _read_figure(ornaments: Element, note: WrittenNote, line: int, spelling: Spelling) -> None:
    """A mordent or turn. As alternates, its notes may be played at any time, or left out."""
    steps = next((FIGURES[element.tag] for element in ornaments if element.tag in FIGURES), None)
    if steps is None:
        return
    accidentals: dict[int, str] = {}
    for mark in ornaments.iterfind("accidental-mark"):
        below = 1 not in steps or (-1 in steps and (mark.get("placement") == "below" or 1 in accidentals))
        accidentals[-1 if below else 1] = (mark.text or "").strip()
    upper = _upper_note(note, line, spelling, accidentals.get(1))
    lower = spelling.neighbour(line - 1, accidentals.get(-1))
    pitches = {1: upper, 0: note.pitch, -1: lower if lower < note.pitch else note.pitch - 1}
    note.alternates = tuple(pitches[step] for step in steps if step)
    note.figure = tuple(pitches[step] - note.pitch for step in steps)


def _upper_note(note: WrittenNote, line: int, spelling: Spelling, accidental: str | None = None) -> float:
    upper = spelling.neighbour(line + 1, accidental)
    # A sharpened note can reach its neighbour: B sharp trills to C sharp, even in a key without it.
    return upper if upper > note.pitch else note.pitch + 1


def is_silent(note: Element) -> bool:
    """A note that is both hidden and muted only holds a place, or the end of a slur."""
    return note.get("print-object") == "no" and number(note.get("dynamics"), 1) == 0

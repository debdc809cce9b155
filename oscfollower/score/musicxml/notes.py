"""One <note>, and what is attached to it."""

from oscfollower.score.musicxml.document import Element, number
from oscfollower.score.musicxml.pitch import Spelling
from oscfollower.score.musicxml.written import WrittenNote

SHORT = ("staccato", "staccatissimo", "spiccato")
TRILLS = ("trill-mark", "shake")
TRILL_STEPS = {"whole": 2.0, "half": 1.0, "unison": 0.0}


def read_notations(notations: Element, note: WrittenNote) -> None:
    for element in notations:
        tag = element.tag
        if tag == "tied":
            read_tie(element, note)
        elif tag == "articulations":
            note.staccato |= any(mark.tag in SHORT for mark in element)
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


def read_tremolo(ornaments: Element, note: WrittenNote) -> None:
    if (tremolo := ornaments.find("tremolo")) is not None:
        note.tremolo = tremolo.get("type") if tremolo.get("type") in ("start", "stop") else "single"


def read_trill(ornaments: Element, note: WrittenNote, line: int, spelling: Spelling) -> bool:
    """Sets the upper note, if there is a trill sign."""
    trill = next((element for element in ornaments if element.tag in TRILLS), None)
    if trill is None:
        return False
    accidental = (ornaments.findtext("accidental-mark") or "").strip()
    if not accidental and trill.get("trill-step") in TRILL_STEPS:
        note.alternates = (note.pitch + TRILL_STEPS[trill.get("trill-step")],)
    else:
        note.alternates = (upper_note(note, line, spelling, accidental),)
    return True


def upper_note(note: WrittenNote, line: int, spelling: Spelling, accidental: str | None = None) -> float:
    upper = spelling.above(line, accidental)
    # A sharpened note can reach its neighbour: B sharp trills to C sharp, even in a key without it.
    return upper if upper > note.pitch else note.pitch + 1


def is_silent(note: Element) -> bool:
    """A note that is both hidden and muted only holds a place, or the end of a slur."""
    return note.get("print-object") == "no" and number(note.get("dynamics"), 1) == 0

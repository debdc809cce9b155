"""Walking through one part, bar by bar."""

from collections import defaultdict
from copy import copy

from oscfollower.score import limits
from oscfollower.score.musicxml import notes
from oscfollower.score.musicxml.directions import NOTE_VALUES, read_barline, read_direction, read_sound
from oscfollower.score.musicxml.document import Element, fault, number, required_number
from oscfollower.score.musicxml.pitch import ACCIDENTALS, Spelling, displayed_pitch, written_pitch
from oscfollower.score.musicxml.written import Measure, Signs, WrittenNote
from oscfollower.score.reading import Warnings

LEAST_OFFSET = 0.5  # beats; words moved onto another eighth note are meant to be there


class PartReader:
    """Holds what carries over from bar to bar."""

    def __init__(self, drums: dict[str, float], warnings: Warnings) -> None:
        self.staves = 1
        self._drums = drums  # the General MIDI key of each unpitched instrument
        self._warnings = warnings
        self._spellings = [Spelling() for _ in range(limits.STAVES)]
        self._divisions = 1.0
        self._metre: float | None = None
        self._unit = 1.0
        self._trills = notes.Trills()
        self._repeated = 0  # how many bars back a bar-repeat sign refers
        self._measure = Measure("")
        self._now = self._chord_start = 0.0  # in divisions, which are whole, so that sums stay exact
        self._graces: defaultdict[tuple[str, float], int] = defaultdict(int)

    def read(self, content: Element, measure: Measure, signs: Signs) -> Measure:
        self._measure, self._now, self._chord_start = measure, 0.0, 0.0
        self._graces.clear()
        for spelling in self._spellings[: self.staves]:
            spelling.start_bar()
        for element in content:
            tag = element.tag
            if tag == "note":
                self._note(element)
            elif tag == "backup":
                self._now = max(self._now - self._duration(element.find("duration")), 0.0)
            elif tag == "forward":
                self._advance(self._duration(element.find("duration")))
            elif tag == "direction":
                read_direction(element, self._offset_of(element), measure, signs)
            elif tag == "sound":
                read_sound(element, self._offset_of(element), measure, signs)
            elif tag == "attributes":
                self._attributes(element)
            elif tag == "barline":
                read_barline(element, self._now / self._divisions, measure, signs)
                if element.get("location") == "middle" and element.find("repeat") is not None:
                    self._warn("a repeat sign inside the bar is read as at its edge; split the bar there")
        measure.metre, measure.unit, measure.repeats = self._metre, self._unit, self._repeated
        return measure

    def _warn(self, cause: str) -> None:
        self._warnings.add(f"bar {self._measure.number}", cause)

    def _advance(self, divisions: float) -> None:
        self._now += divisions
        self._measure.length = max(self._measure.length, self._now / self._divisions)

    def _duration(self, duration: Element | None) -> float:
        if duration is None:
            return 0.0
        value = required_number(duration)
        if value < 0:
            raise fault(duration, "a duration is negative")
        return value

    def _offset_of(self, direction: Element) -> float:
        """An <offset> that is not marked as sounding may be only a nudge on the page."""
        now = self._now / self._divisions
        if (offset := direction.find("offset")) is None:
            return now
        moved = max(self._now + number(offset.text), 0.0) / self._divisions
        deliberate = abs(moved - now) >= LEAST_OFFSET and (moved / LEAST_OFFSET).is_integer()
        return moved if deliberate or offset.get("sound") == "yes" or direction.tag == "sound" else now

    def _attributes(self, attributes: Element) -> None:
        for element in attributes:
            if element.tag == "divisions":
                divisions = required_number(element)
                if divisions < 1e-3:
                    raise fault(element, "<divisions> must be above zero")
                self._now *= divisions / self._divisions
                self._divisions = divisions
            elif element.tag == "time":
                self._time(element)
            elif element.tag == "measure-style" and (sign := element.find("measure-repeat")) is not None:
                self._repeated = int(number(sign.text, 1)) if sign.get("type") == "start" else 0
            elif element.tag == "staves":
                self._staff(element.text)
            elif element.tag in ("key", "transpose"):
                one = element.get("number")
                for spelling in [self._spellings[self._staff(one)]] if one else self._spellings:
                    (spelling.set_key if element.tag == "key" else spelling.set_transposition)(element)

    def _time(self, time: Element) -> None:
        """In a mixed metre such as 2/4 + 3/8, the unit is the shortest."""
        fractions = [
            (sum(number(term) for term in (beats.text or "").split("+")), number(kind.text))
            for beats, kind in zip(time.findall("beats"), time.findall("beat-type"), strict=False)
        ]
        if fractions and all(beats > 0 and kind >= 0.25 for beats, kind in fractions):
            self._metre = sum(4 * beats / kind for beats, kind in fractions)
            self._unit = min(4 / kind for _, kind in fractions)
        else:
            self._metre, self._unit = None, 1.0

    def _staff(self, text: str | None) -> int:
        staff = min(max(int(number(text, 1)), 1), limits.STAVES)
        self.staves = max(self.staves, staff)
        return staff - 1

    def _note(self, element: Element) -> None:
        children = {child.tag: child for child in element}
        note = self._place(element, children)
        if "lyric" in children:
            self._measure.lyrics += [(note.offset, t.text) for t in element.iterfind("lyric/text") if t.text]
        if "notations" in children:
            for notations in element.iterfind("notations"):
                notes.read_notations(notations, note)
        if "pitch" not in children and "unpitched" not in children:
            if note.fermata:
                self._measure.pauses.append(note.offset)
            if note.duration >= (self._metre or 4.0) and element.get("print-object") != "no":
                self._measure.resting.add(note.staff)
            self._trills.rest(note.voice)
            return
        if "tie" in children:
            for tie in element.iterfind("tie"):
                notes.read_tie(tie, note)
        note.cue = "cue" in children
        note.touched |= "notehead" in children and children["notehead"].text == "diamond"
        self._sound(element, children, note)

    def _place(self, element: Element, children: dict[str, Element]) -> WrittenNote:
        grace, chord = "grace" in children, "chord" in children
        duration = 0.0 if grace else self._duration(children.get("duration"))
        if not grace and "duration" not in children:
            duration = self._notated_length(element) * self._divisions
        if not chord:
            self._chord_start = self._now
            self._advance(duration)
        note = WrittenNote(self._chord_start / self._divisions, duration / self._divisions)
        if "voice" in children:
            note.voice = children["voice"].text
        if "staff" in children:
            note.staff = self._staff(children["staff"].text)
        if grace:
            self._graces[note.voice, note.offset] += not chord
            note.grace = max(self._graces[note.voice, note.offset], 1)
        return note

    def _notated_length(self, element: Element) -> float:
        value = NOTE_VALUES.get((element.findtext("type") or "").strip())
        if value is None:
            raise fault(element, "a note has no duration")
        actual = max(number(element.findtext("time-modification/actual-notes"), 1), 1)
        normal = max(number(element.findtext("time-modification/normal-notes"), 1), 1)
        return value * (2 - 0.5 ** len(element.findall("dot"))) * normal / actual

    def _sound(self, element: Element, children: dict[str, Element], note: WrittenNote) -> None:
        spelling = self._spellings[note.staff]
        ornaments = element.findall("notations/ornaments") if "notations" in children else []
        if "pitch" in children:
            line, alter = written_pitch(children["pitch"])
            accidental = (children["accidental"].text or "").strip() if "accidental" in children else None
            if accidental and accidental not in ACCIDENTALS and alter.is_integer():
                self._warn(f"the accidental '{accidental[:30]}' gives no pitch, and is ignored")
            note.line, note.pitch = line, spelling.sound(line, alter, accidental)
            if ornaments or self._trills.lines:
                self._trills.read(ornaments, note, line, spelling, in_chord="chord" in children)
        else:
            instrument = children["instrument"].get("id") if "instrument" in children else None
            note.pitch = self._drums.get(instrument or "", displayed_pitch(children["unpitched"]))
            note.unpitched = True
            if any(group.find("trill-mark") is not None for group in ornaments):  # a roll
                note.alternates = (note.pitch,)
        if ornaments:
            notes.read_tremolo(element, note)
        if notes.is_silent(element):
            return
        self._measure.notes.append(note)
        if spelling.doubling and not note.unpitched:
            self._measure.notes.append(double := copy(note))
            double.pitch += spelling.doubling
            double.alternates = tuple(pitch + spelling.doubling for pitch in note.alternates)

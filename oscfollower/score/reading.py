"""What a reader finds in a file, before parts are chosen and notes are sliced into events."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from oscfollower.core.text import plain
from oscfollower.score import limits
from oscfollower.score.model import Bar, Mark, Note, Passage, Tempo

if TYPE_CHECKING:
    from oscfollower.score.cues import WrittenCue


@dataclass
class Part:
    name: str
    staves: int = 1
    pedalled: list[Passage] = field(default_factory=list)
    pauses: list[float] = field(default_factory=list)  # beats that lie under a fermata on a rest or bar line
    unquantised: bool = False


@dataclass(frozen=True, slots=True)
class Text:
    """Words in the score, which may be a cue."""

    beat: float
    words: str
    place: str
    part: int | None = None
    sung: bool = False  # a lyric, which is a cue only in the cue part


class Warnings:
    """Each warning once, in order, and not without end."""

    def __init__(self) -> None:
        self._said: dict[str, None] = {}
        self._more = 0

    def add(self, place: str | None, cause: str) -> None:
        text = plain(f"{place}: {cause}" if place else cause)
        if len(self._said) < limits.WARNINGS:
            self._said[text] = None
        elif text not in self._said:
            self._more += 1

    def all(self) -> tuple[str, ...]:
        return (*self._said, f"and {self._more} more warnings") if self._more else tuple(self._said)


@dataclass
class Reading:
    parts: list[Part] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)
    bars: list[Bar] = field(default_factory=list)
    printed: list[int] = field(default_factory=list)  # which printed bar each is, if any is repeated
    marks: list[Mark] = field(default_factory=list)
    tempi: list[Tempo] = field(default_factory=list)
    texts: list[Text] = field(default_factory=list)
    cues: list["WrittenCue"] = field(default_factory=list)
    manual: list[Passage] = field(default_factory=list)
    title: str = ""
    tick: float = 0.0  # beats in a MIDI file's unit of time
    warnings: Warnings = field(default_factory=Warnings)


def tidy_name(text: str) -> str:
    """A name from a score, as one short line of plain text."""
    return " ".join(plain(text[: limits.NAME_LENGTH]).split())

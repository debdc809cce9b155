"""Reading a table of when each place was truly played, as spreadsheets and audio editors save it."""

import csv
import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from itertools import dropwhile, pairwise
from pathlib import Path
from typing import NamedTuple

from oscfollower.errors import InputError
from oscfollower.rehearsal.measures import STEP_BEATS, Arrival
from oscfollower.score.files import decode, read_bytes
from oscfollower.score.limits import MEGABYTE
from oscfollower.score.model import Score
from oscfollower.score.places import TYPED_BEAT, Places
from oscfollower.score.reading import Warnings

_RESTART_SECONDS = 0.5  # a short step back that comes sooner than this is one hand behind the other
_TIME_WORDS = {"time", "times", "seconds", "sec", "secs", "s", "onset", "start", "timestamp", "ms"}
_MILLISECOND_WORDS = {"ms", "msec", "milliseconds"}
_COLUMN_WORDS = {
    "beat": {"beat", "beats", "quarter", "quarters"},
    "bar": {"bar", "bars", "measure", "place", "label", "mark"},
    "take": {"take"},
}
_COMMENT = re.compile(r"#(?![A-Z/0]+[!?]$|N/A$)")  # but not a spreadsheet's error, such as #REF!
_HEADER_HINT = "put a first line that names the columns, such as 'time,beat' or 'time,bar,beat'"

_LARGEST_BYTES = 20 * MEGABYTE
_SAMPLE_LINES = 200
_DELIMITERS = "\t;|, "  # in order of preference: a comma may be a decimal mark, and a space mere padding
_NUMBER = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d{1,2})?", re.IGNORECASE)
_FRACTION = re.compile(r"(?:(\d+)[ +]+)?(\d+)/([1-9]\d*)")
_FULL_WIDTH = {code + 0xFEE0: code for code in range(0x21, 0x7F)}  # as East Asian keyboards type ASCII
_LONGEST_NUMBER = 40  # characters


Cells = dict[str, str]
# The beats that a row may mean: one for each pass of a repeat.
Interpretation = Callable[[Cells], list[float]]


class Row(NamedTuple):
    line: int
    cells: list[str]


@dataclass(frozen=True)
class Reference:
    arrivals: tuple[Arrival, ...]
    warnings: tuple[str, ...] = ()


def read_reference(path: Path | str, score: Score) -> Reference:
    """Read any of the layouts in docs/evaluation.md, or raise an InputError that names the line."""
    try:
        return _Reader(score).read(_read_table(Path(path)))
    except InputError as error:
        raise InputError(error.cause, file=path, place=error.place) from None


class _Reader:
    def __init__(self, score: Score) -> None:
        self._score, self._places = score, Places(score)
        self._beats = [event.beat for event in score.events]
        self._warnings: list[str] = []

    def read(self, table: list[Row]) -> Reference:
        table = [row for row in table if not row.cells[0].startswith("\\")]  # Audacity's frequency ranges
        columns, unit, rows = _split_header(table)
        named = [dict(zip(columns, row.cells + [""] * len(columns), strict=False)) for row in rows]
        timed = sorted(
            ((_time(cells, row) * unit, row, cells) for row, cells in zip(rows, named, strict=True)),
            key=lambda entry: entry[0],
        )
        beats = self._beats_of(columns, [(row, cells) for _, row, cells in timed])
        arrivals = _in_takes(
            [(time, beat, cells) for (time, _, cells), beat in zip(timed, beats, strict=True)]
        )
        kept = [a._replace(beat=beat) for a in arrivals if (beat := self._onset_at(a.beat)) is not None]
        if not kept:
            raise InputError("none of its places is one where a note starts; is it for this score?")
        if len(kept) < len(arrivals):
            self._warnings.append(
                f"reference times that fall where no note starts are left out: {len(arrivals) - len(kept)}"
            )
        return Reference(tuple(kept), tuple(self._warnings))

    def _beats_of(self, columns: list[str], rows: list[tuple[Row, Cells]]) -> list[float]:
        """Each row's beat. If the columns can be read in two ways, the way that fits the score is taken."""
        interpretations = self._interpretations(columns)
        if not interpretations:
            if len(rows) != len(self._beats):
                cause = f"it has {len(rows)} times and no places, but the score has {len(self._beats)} events"
                raise InputError(f"{cause}; {_HEADER_HINT}")
            return self._beats
        fitting, failures = {}, []
        for name, interpretation in interpretations.items():
            try:
                fitting[name] = _through_repeats(interpretation, rows)
            except InputError as error:
                failures.append(error)
        if not fitting:
            raise failures[0]
        name, beats = next(iter(fitting.items()))
        if any(other != beats for other in fitting.values()):
            raise InputError(f"its places could be {' or '.join(fitting)}; {_HEADER_HINT}")
        if "?" in columns:
            self._warnings.append(f"the reference has no header; its places are read as {name}")
        return beats

    def _interpretations(self, columns: list[str]) -> dict[str, Interpretation]:
        if "?" in columns:
            return {"quarter notes": lambda c: self._quarters(c["?"]), "bars": lambda c: self._label(c["?"])}
        if "bar" in columns and "beat_in_bar" in columns and "beat" not in columns:
            return {"bars": lambda c: self._label(c["bar"], c["beat_in_bar"])}
        if "bar" in columns and "beat" in columns and "beat_in_bar" not in columns:
            return {
                "beats in the bar": lambda c: self._label(c["bar"], c["beat"]),
                "quarter notes": self._quarters_in_bar,
            }
        if "beat" in columns:
            return {"quarter notes": lambda c: self._quarters(c["beat"])}
        return {"bars": lambda c: self._label(c["bar"])} if "bar" in columns else {}

    def _quarters(self, text: str) -> list[float]:
        beat, last = _parse_number(text), self._score.events[-1]
        if beat is None:
            raise InputError(f"'{text}' is not a number of quarter notes")
        if not 0 <= beat <= last.beat + last.length + TYPED_BEAT:
            raise InputError(f"there is no beat {beat:g} in the score, whose last note is on {last.beat:g}")
        return [beat]

    def _quarters_in_bar(self, cells: Cells) -> list[float]:
        (beat,) = self._quarters(cells["beat"])
        if self._score.bar_and_beat(beat + TYPED_BEAT)[0] != cells["bar"]:
            raise InputError(f"beat {beat:g} is not in bar {cells['bar']}")
        return [beat]

    def _label(self, text: str, beat_text: str = "") -> list[float]:
        """A bar, mark or cue name. A bar may carry its beat, as 12:3 or 12.3."""
        if not text:
            raise InputError("this row names no place")
        if not (self._places.has_bar(text) or self._places.has_name(text)):
            joined = re.fullmatch(r"(\d+\w?)\s*[:.,| ]\s*(\d.*)", text)
            if joined and not joined[2].strip("0"):  # a spreadsheet's 12.0
                text = joined[1]
            elif joined and not beat_text:
                text, beat_text = joined[1], joined[2]
        beat = _parse_number(beat_text)
        if beat_text and beat is None:
            raise InputError(f"'{beat_text}' is not a beat")
        is_bar = self._places.has_bar(text) or (text[0].isdecimal() and not self._places.has_name(text))
        return self._places.bar(text, beat) if is_bar else self._places.name(text, beat)

    def _onset_at(self, beat: float) -> float | None:
        index = bisect_left(self._beats, beat)
        nearest = min(self._beats[max(index - 1, 0) : index + 1], key=lambda other: abs(other - beat))
        return nearest if abs(nearest - beat) < TYPED_BEAT else None


def _split_header(table: list[Row]) -> tuple[list[str], float, list[Row]]:
    """What each column holds, the seconds in a unit of time, and the rows of data."""
    for index, row in enumerate(table):
        words = [set(re.findall(r"[a-z]+", cell.lower())) for cell in row.cells]
        columns = [_column(cell) for cell in words]
        is_header = "time" in columns and (len(words[0]) <= 2 or {"bar", "beat"} & set(columns))
        if is_header and (rows := _without_comments(table[index + 1 :])):
            columns = [name if name not in columns[:at] else "" for at, name in enumerate(columns)]
            return columns, 0.001 if words[columns.index("time")] & _MILLISECOND_WORDS else 1.0, rows
        if _parse_seconds(row.cells[0]) is not None:
            # An earlier row that holds a number is data with a faulty time. Keep it, so that it is reported.
            rows = list(dropwhile(_is_title, _without_comments(table)))
            return _unnamed_columns(rows), 1.0, rows
    raise InputError(f"it holds no reference times; {_HEADER_HINT}")


def _without_comments(rows: list[Row]) -> list[Row]:
    return [row for row in rows if not _COMMENT.match(row.cells[0])]


def _is_title(row: Row) -> bool:
    return all(_parse_seconds(cell) is None for cell in row.cells)


def _column(words: set[str]) -> str:
    if {"beat", "in"} <= words and words & _COLUMN_WORDS["bar"]:
        return "beat_in_bar"
    for name, known in _COLUMN_WORDS.items():
        if words & known and "time" not in words:
            return name
    return "time" if words & (_TIME_WORDS | _MILLISECOND_WORDS) and "end" not in words else ""


def _unnamed_columns(rows: list[Row]) -> list[str]:
    """Times alone; times and labels; or Audacity's start, end and label."""
    width = max(index + 1 for row in rows for index, cell in enumerate(row.cells) if cell)
    if width > 1 and all(_is_region(row.cells) for row in rows) and (width > 2 or _are_points(rows)):
        return ["time", "", "?"][:width]
    if width > 2:
        raise InputError(f"it has {width} columns and no header; {_HEADER_HINT}")
    return ["time", "?"][:width]


def _is_region(cells: list[str]) -> bool:
    start, end = _parse_seconds(cells[0]) or 0.0, _parse_seconds(cells[1]) if cells[1:] else None
    return end is not None and end >= start and not cells[1].isdecimal()


def _are_points(rows: list[Row]) -> bool:
    return all(row.cells[0] == row.cells[1] for row in rows)


def _time(cells: Cells, row: Row) -> float:
    time = _parse_seconds(cells["time"])
    if time is None or time < 0:
        raise InputError(f"'{cells['time']}' is not a time, such as 83.5 or 1:23.5", place=f"line {row.line}")
    return time


def _through_repeats(interpretation: Interpretation, rows: list[tuple[Row, Cells]]) -> list[float]:
    """A bar that is played twice means the pass nearest to the row before, preferring to go forward."""
    beats: list[float] = []
    for row, cells in rows:
        try:
            passes = interpretation(cells)
        except InputError as error:
            raise InputError(error.cause, place=f"line {row.line}") from None
        here = beats[-1] if beats else 0.0
        beats.append(min(passes, key=lambda beat: max(beat - here, 2 * (here - beat))))
    return beats


def _in_takes(rows: list[tuple[float, float, Cells]]) -> list[Arrival]:
    """With no column for takes, going back begins a new one."""
    arrivals = [Arrival(rows[0][0], rows[0][1])]
    for (then, was, earlier), (time, beat, cells) in pairwise(rows):
        if "take" in cells:
            jumped = cells["take"] != earlier["take"]
        else:
            jumped = was - beat > STEP_BEATS or (beat < was and time - then > _RESTART_SECONDS)
        arrivals.append(Arrival(time, beat, arrivals[-1].take + jumped))
    return arrivals


def _read_table(path: Path) -> list[Row]:
    """Every row that holds something, with its cells trimmed."""
    # The decoder warns only of accented letters. A label that it misreads is refused by name later.
    text = decode(read_bytes(path, _LARGEST_BYTES), Warnings())
    if "\0" in text:
        raise InputError("this is not a text file; save it as CSV or as tab-separated text")
    lines = text.translate(_FULL_WIDTH).split("\n")
    delimiter = _delimiter([line for line in lines if re.search(r"\d", line)][:_SAMPLE_LINES])
    rows = []
    for number, line in enumerate(lines, 1):
        try:
            cells = next(csv.reader([line.rstrip()], delimiter=delimiter, skipinitialspace=True), [])
        except csv.Error as error:
            raise InputError(str(error), place=f"line {number}") from None
        if any(cell.strip() for cell in cells):
            rows.append(Row(number, [cell.strip() for cell in cells]))
    return rows


def _delimiter(lines: list[str]) -> str:
    """The first delimiter that most lines have. With none, there is one column."""
    uses = Counter(delimiter for line in lines for delimiter in _DELIMITERS if delimiter in line.strip())
    if all(re.fullmatch(r"\d+,\d{2,}", line.strip()) for line in lines) or any(
        re.fullmatch(r"\d+,\d+( +[\d,]+)+", line.strip()) for line in lines
    ):
        del uses[","]  # these are decimal commas
    return next((delimiter for delimiter in _DELIMITERS if 2 * uses[delimiter] > len(lines)), "\t")


def _parse_number(text: str) -> float | None:
    """From 2.5, 2,5 or 2 1/2; None if it is no number."""
    if len(text) > _LONGEST_NUMBER:
        return None
    if _NUMBER.fullmatch(text):
        return float(text.replace(",", "."))
    if fraction := _FRACTION.fullmatch(text):
        return int(fraction[1] or 0) + int(fraction[2]) / int(fraction[3])
    return None


def _parse_seconds(text: str) -> float | None:
    """From 83.5, 83.5 s, 1:23.5 or 0:01:23.5; None if it is no time."""
    parts = [_parse_number(part) for part in text.removesuffix("s").strip().split(":")]
    if None in parts or len(parts) > 3 or "/" in text:
        return None
    return sum((part or 0.0) * 60**power for power, part in enumerate(reversed(parts)))

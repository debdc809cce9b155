"""Reading beat times, as editors, spreadsheets, Audacity and Sonic Visualiser save them."""

import math
import re
from itertools import pairwise
from pathlib import Path
from statistics import median

from oscfollower.errors import InputError
from oscfollower.score.files import decode, read_bytes
from oscfollower.score.limits import MEGABYTE
from oscfollower.score.reading import Warnings

_LARGEST = 8 * MEGABYTE
_USUAL_GAPS = (0.05, 20.0)  # seconds; beats closer or further apart than this are in some other unit
_SHOWN = 30  # characters of a bad line

_FIELD = re.compile(r'"[^"]*"|[^\s;"]+')
_SECONDS = re.compile(r"[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?")
_DECIMAL_COMMA = re.compile(r"[-+]?[0-9]+,[0-9]+([eE][-+]?[0-9]+)?")
# A comment (but not a spreadsheet's #N/A or #REF!), the frequency range of an Audacity label, Excel's hint.
_SKIPPED_LINE = re.compile(r"#(?!N/A|[A-Z/0]+[!?])|\\|sep=")
# A line of data, as against a heading: it starts with a number, or has a decimal in a later column.
_DATA = re.compile(r'^["\s]*([-+.,]?\d|#|(nan|inf|infinity|n/a)\b)|[,;\t]"?\d+[.,]\d', re.IGNORECASE)
_FAULTY_DATA = re.compile(r"^[,;\t]|\d[.,]\d")  # under a heading: an empty cell, or words before the time
_TIME_COLUMN = re.compile(r"time|second|start|onset", re.IGNORECASE)

Row = tuple[int, list[str]]  # a line's number and its fields


def read_beats(path: Path) -> tuple[float, ...]:
    """The rising times in seconds: the first column, or the one that a heading names."""
    try:
        # The decoder warns only of accented letters, which no time has, so its warnings are dropped.
        rows = _rows(decode(read_bytes(path, _LARGEST), Warnings()))
        rows = _resolve_commas(rows)
        times = [_seconds(*row) for row in rows]
        _check(rows, times)
    except InputError as error:
        raise InputError(error.cause, file=path, place=error.place) from None
    return tuple(times)


def _rows(text: str) -> list[Row]:
    if "\0" in text:
        raise InputError("this is not a text file of beat times")
    rows: list[Row] = []
    heading = ""  # the last line above the data that names a time
    for number, line in enumerate(text.split("\n"), 1):
        fields = _FIELD.findall(line)
        if not line.strip(' \t\xa0,;"') or not fields or _SKIPPED_LINE.match(fields[0]):
            continue
        if rows or _DATA.search(line):
            rows.append((number, _from_time_column(line, heading) or fields))
        elif _TIME_COLUMN.search(line):
            heading = line
        elif heading and _FAULTY_DATA.search(line):
            rows.append((number, fields))
    return rows


def _from_time_column(line: str, heading: str) -> list[str] | None:
    """The row's time alone, if the heading puts it in a later column."""
    separator = next((sign for sign in "\t;" if sign in heading), ",")
    names = heading.split(separator)
    column = next((index for index, name in enumerate(names) if _TIME_COLUMN.search(name)), 0)
    if not column:
        return None
    cells = re.findall(f'("[^"]*"|[^{separator}]*){separator}', line + separator)
    # With more cells than names, a decimal comma may have been taken for a separator.
    return [cells[column].strip() if column < len(cells) <= len(names) else line]


def _resolve_commas(rows: list[Row]) -> list[Row]:
    """Decide, once for the whole file, whether commas separate columns or mark decimals."""
    firsts = [fields[0] for _, fields in rows]
    if all("," in first for first in firsts) and not all(map(_DECIMAL_COMMA.fullmatch, map(_bare, firsts))):
        if all(first.count(",") == 1 or "." in first or not first[-1].isdigit() for first in firsts):
            return [(number, [*fields[0].split(","), *fields[1:]]) for number, fields in rows]
    elif not any("." in first for first in firsts):
        return [(number, [_bare(field).replace(",", ".") for field in fields]) for number, fields in rows]
    return [(number, [_drop_label(fields[0]), *fields[1:]]) for number, fields in rows]


def _bare(field: str) -> str:
    return field.strip('"').strip()


def _drop_label(field: str) -> str:
    """Cut the field at a comma that follows a decimal point, since that comma cannot be a decimal mark."""
    time, _, _ = field.partition(",")
    return time if "." in time else field


def _seconds(number: int, fields: list[str]) -> float:
    text = _bare(fields[0])
    if not _SECONDS.fullmatch(text) or not 0 <= float(text) < math.inf:
        cause = f"'{text[:_SHOWN]}' is not a time in seconds from the start, such as 12.5"
        raise InputError(cause, place=f"line {number}")
    return float(text)


def _check(rows: list[Row], times: list[float]) -> None:
    if len(times) < 2:
        raise InputError(f"needs at least two beat times in seconds, one a line, and has {len(times)}")
    for (number, _), (before, time) in zip(rows[1:], pairwise(times), strict=True):
        if time <= before:
            cause = f"the beats must be in rising order, but {time:g} comes after {before:g}"
            raise InputError(cause, place=f"line {number}")
    gap = median(time - before for before, time in pairwise(times))
    if not _USUAL_GAPS[0] <= gap <= _USUAL_GAPS[1]:
        raise InputError(f"these beats are about {gap:g} apart, so they are not in seconds")
    if _is_numbered(rows, times):
        raise InputError("the first column counts the beats; put their times in seconds there instead")


def _is_numbered(rows: list[Row], times: list[float]) -> bool:
    """Whether the times seem to be in the second column, after a count."""
    seconds = [_bare(fields[1]) for _, fields in rows if len(fields) > 1]
    if len(seconds) < len(rows) or not all(map(_SECONDS.fullmatch, seconds)):
        return False
    counts = all(_bare(fields[0]).isdigit() for _, fields in rows) and times[-1] - times[0] == len(times) - 1
    return counts and all(float(a) < float(b) for a, b in pairwise(seconds)) and "." in "".join(seconds)

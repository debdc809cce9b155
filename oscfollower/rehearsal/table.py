"""Reading a small table as spreadsheets, audio editors and people save it."""

import csv
import re
from collections import Counter
from pathlib import Path
from typing import NamedTuple

from oscfollower.errors import InputError
from oscfollower.score.files import decode, read_bytes
from oscfollower.score.limits import MEGABYTE
from oscfollower.score.reading import Warnings

_LARGEST_BYTES = 20 * MEGABYTE
_SAMPLE_LINES = 200
_DELIMITERS = "\t;|, "  # in order of trust: a comma may be a decimal mark, and a space mere padding
_NUMBER = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d{1,2})?", re.IGNORECASE)
_FRACTION = re.compile(r"(?:(\d+)[ +]+)?(\d+)/([1-9]\d*)")
_FULL_WIDTH = {code + 0xFEE0: code for code in range(0x21, 0x7F)}  # as East Asian keyboards type ASCII
_LONGEST_NUMBER = 40  # characters


class Row(NamedTuple):
    line: int
    cells: list[str]


def read_table(path: Path) -> list[Row]:
    """Every row that holds something, with its cells trimmed."""
    # Its one warning is about accented letters; a label that is misread is refused by name later.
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
    """The first that most lines have. With none, there is one column."""
    uses = Counter(delimiter for line in lines for delimiter in _DELIMITERS if delimiter in line.strip())
    if all(re.fullmatch(r"\d+,\d{2,}", line.strip()) for line in lines) or any(
        re.fullmatch(r"\d+,\d+( +[\d,]+)+", line.strip()) for line in lines
    ):
        del uses[","]  # these are decimal commas
    return next((delimiter for delimiter in _DELIMITERS if 2 * uses[delimiter] > len(lines)), "\t")


def number(text: str) -> float | None:
    """From 2.5, 2,5 or 2 1/2; None if it is no number."""
    if len(text) > _LONGEST_NUMBER:
        return None
    if _NUMBER.fullmatch(text):
        return float(text.replace(",", "."))
    if fraction := _FRACTION.fullmatch(text):
        return int(fraction[1] or 0) + int(fraction[2]) / int(fraction[3])
    return None


def seconds(text: str) -> float | None:
    """From 83.5, 83.5 s, 1:23.5 or 0:01:23.5; None if it is no time."""
    parts = [number(part) for part in text.removesuffix("s").strip().split(":")]
    if None in parts or len(parts) > 3 or "/" in text:
        return None
    return sum((part or 0.0) * 60**power for power, part in enumerate(reversed(parts)))

"""Choosing which parts and staves are followed."""

import re
import unicodedata
from collections.abc import Sequence

from oscfollower.errors import InputError
from oscfollower.score.reading import Part

CUE_PART = re.compile(r"(?:(?:electronics?|max|pd) )?cues?(?: (?:staff|track))?", re.IGNORECASE)
WITH_STAFF = re.compile(r"(.+):\s*(\d{1,2})")
LISTED = 40  # parts named in a message


def find_cue_part(parts: Sequence[Part], wanted: str | None) -> int | None:
    if wanted is not None:
        return _find(parts, wanted)[0]
    return next((index for index, part in enumerate(parts) if CUE_PART.fullmatch(part.name)), None)


def choose_staves(
    parts: Sequence[Part], wanted: Sequence[str], staves: Sequence[int], cue_part: int | None
) -> set[tuple[int, int]]:
    """The (part, staff) pairs, from 0. A wanted part is a name or number, perhaps ending in ":STAFF"."""
    picks = [] if wanted else [(index, staves) for index in range(len(parts)) if index != cue_part]
    for name in wanted:
        named = any(_simple(part.name) == _simple(name) for part in parts)
        if not named and (split := WITH_STAFF.fullmatch(name)):
            picks += [(index, [int(split[2])]) for index in _find(parts, split[1])]
        else:
            picks += [(index, staves) for index in _find(parts, name)]
    for index, numbers in picks:
        for number in numbers:
            if not 1 <= number <= parts[index].staves:
                raise InputError(
                    f"the part '{parts[index].name}' has no staff {number}; it has {parts[index].staves}"
                )
    return {(index, n - 1) for index, numbers in picks for n in numbers or range(1, parts[index].staves + 1)}


def _find(parts: Sequence[Part], wanted: str) -> list[int]:
    """By number, by whole name, or by a piece of one name only."""
    name = _simple(wanted)
    if name.isdecimal() and len(name) < 6 and 1 <= int(name) <= len(parts):
        return [int(name) - 1]
    if exact := [index for index, part in enumerate(parts) if _simple(part.name) == name]:
        return exact
    partial = [index for index, part in enumerate(parts) if name in _simple(part.name)]
    if not partial or not name or name.isdecimal():
        raise InputError(f"there is no part '{wanted}'; the parts are: {_listing(parts, range(len(parts)))}")
    if len(partial) > 1:
        raise InputError(f"the part '{wanted}' could be any of: {_listing(parts, partial)}")
    return partial


def _listing(parts: Sequence[Part], indices: Sequence[int]) -> str:
    return ", ".join(f"{index + 1} {parts[index].name}" for index in indices[:LISTED]) or "none"


def _simple(name: str) -> str:
    """Without case, accents or the signs that are hard to type."""
    letters = unicodedata.normalize("NFKD", name.replace("♭", "b").replace("♯", "#").casefold())
    return " ".join("".join(letter for letter in letters if not unicodedata.combining(letter)).split())

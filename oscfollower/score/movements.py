"""Telling the movements of a score apart by their bar numbers."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from oscfollower.score.model import Bar


def movement_starts(numbers: Sequence[str]) -> list[int]:
    """The index of each movement's first bar. A new movement counts its bars from the top."""
    return [0] + [
        index
        for index, (before, number) in enumerate(pairwise(numbers), 1)
        if number in ("0", "1") and before.isdecimal() and int(before) > 1
    ]


def with_movements(bars: Sequence[Bar], printed: Sequence[int]) -> list[Bar]:
    """`printed` says which printed bar each is."""
    numbers = {index: bar.number for index, bar in zip(printed, bars, strict=True)}
    in_print = sorted(numbers)
    starts = [in_print[at] for at in movement_starts([numbers[index] for index in in_print])[1:]]
    if not starts:
        return list(bars)
    pairs = zip(printed, bars, strict=True)
    return [replace(bar, movement=1 + bisect_right(starts, index)) for index, bar in pairs]

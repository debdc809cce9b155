"""A text score has no bars, but converters leave labels and comments that say where they were."""

import re
from bisect import bisect_left

from oscfollower.score.model import SAME_BEAT, Bar
from oscfollower.score.textscore.tokens import BarComment

BAR_LABEL = re.compile(r"measure_?(X?\d{1,6}[a-z]?)", re.IGNORECASE)


def bar_label(label: str) -> str | None:
    found = BAR_LABEL.fullmatch(label)
    return found[1] if found else None


def bars_of(events: list[tuple[int, float, list[str]]], comments: list[BarComment], end: float) -> list[Bar]:
    """`events` gives each one's line, beat and labels. With no sign of a bar, the score is one long bar."""
    lines = [line for line, _, _ in events]
    commented = {events[i][1]: c for c in comments if (i := bisect_left(lines, c.line)) < len(events)}
    numbers = {beat: number for _, beat, labels in events for number in map(bar_label, labels) if number}
    numbers = numbers or {beat: comment.number for beat, comment in commented.items()}
    if 0.0 not in numbers:
        first = next(iter(numbers.values()), "2")
        numbers = {0.0: str(max(int(first) - 1, 0)) if first.isdecimal() else "0"} | numbers
    starts = list(numbers)
    lengths = [after - start for start, after in zip(starts, [*starts[1:], end], strict=True)]
    metres = [commented[start].metre if start in commented else None for start in starts]
    # A metre is believed only if some bar fills it, since a score's beat need not be a quarter note.
    believed = {
        m for m, length in zip(metres, lengths, strict=True) if m and abs(_full(m) - length) < SAME_BEAT
    }
    bars = []
    for start, length, metre in zip(starts, lengths, metres, strict=True):
        if metre and metre in believed:
            missing = max(_full(metre) - length, 0.0) if start == 0 else 0.0
            bars.append(Bar(numbers[start], start, length, 4 / metre[1], missing))
        else:
            bars.append(Bar(numbers[start], start, length))
    return bars


def _full(metre: tuple[int, int]) -> float:
    return 4 * metre[0] / metre[1]

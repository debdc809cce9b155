"""A text score has no bars, but converters leave labels and comments that say where they were."""

import re
from bisect import bisect_left

from oscfollower.score.model import SAME_BEAT, Bar
from oscfollower.score.textscore.tokens import BarComment

BAR_LABEL = re.compile(r"(?:measure|ms)_?(X?\d{1,6}[a-z]?)", re.IGNORECASE)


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
    units = {
        metre: length / metre[0]
        for metre, length in sorted(zip(metres, lengths, strict=True), key=lambda bar: bar[1])
        if metre and _fills(metre, length)
    }  # from the longest bar that fills it, since a pickup may seem to
    bars = []
    for start, length, metre in zip(starts, lengths, metres, strict=True):
        if metre and metre in units:
            missing = max(metre[0] * units[metre] - length, 0.0) if start == 0 else 0.0
            bars.append(
                Bar(numbers[start], start, length, units[metre], missing if missing > SAME_BEAT else 0.0)
            )
        else:
            bars.append(Bar(numbers[start], start, length))
    return bars


def _fills(metre: tuple[int, int], length: float) -> bool:
    """A converter counts quarter notes or, in a compound metre, dotted beats."""
    count, kind = metre
    full = [4 * count / kind] + ([count / 3] if count in (6, 9, 12) else [])
    return any(abs(length - beats) < SAME_BEAT for beats in full)

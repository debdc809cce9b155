"""Which cues have fired in this performance, so that a concert can fire none twice."""

from collections.abc import Iterable


class FiredCues:
    """Cues are known by their index in score order.

    Those below `floor` have fired, but for the `gaps`, which were passed over. A jump that passed them may
    have been the follower's mistake, so they can still fire.
    """

    def __init__(self, floor: int = 0, gaps: Iterable[range] = (), moved: Iterable[int] = ()) -> None:
        """`moved` are cues that have fired, and that an edit has since put elsewhere."""
        self.floor = floor
        self.gaps = [gap for gap in gaps if gap]
        self._moved = set(moved)

    def __contains__(self, index: int) -> bool:
        return index in self._moved or (index < self.floor and not any(index in gap for gap in self.gaps))

    def add(self, index: int) -> None:
        if index >= self.floor:
            gaps = [*self.gaps, range(self.floor, index)]
            self.floor = index + 1
        else:
            gaps = [part for gap in self.gaps for part in _without(gap, index)]
        self.gaps = [gap for gap in gaps if gap]

    def forget_from(self, index: int) -> None:
        """In rehearsal, going back arms the later cues again."""
        self.floor = min(self.floor, index)
        self.gaps = [range(gap.start, min(gap.stop, index)) for gap in self.gaps if gap.start < index]

    def next_unfired(self, index: int) -> int:
        """The first cue from this one on that has not fired; the number of cues, or more, if all have."""
        while index in self:
            later = (gap.start for gap in self.gaps if gap.start > index)
            index = index + 1 if index in self._moved else next(later, self.floor)
        return index

    def latest(self, count: int) -> list[int]:
        """Those among the furthest so many, and the moved ones."""
        furthest = range(max(self.floor - count, 0), self.floor)
        return sorted({index for index in furthest if index in self} | self._moved)


def _without(gap: range, index: int) -> tuple[range, ...]:
    return (range(gap.start, index), range(index + 1, gap.stop)) if index in gap else (gap,)

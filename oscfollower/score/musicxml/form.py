"""The order in which the bars are played: repeats, endings, D.C., D.S., coda and fine."""

from collections import Counter
from dataclasses import dataclass, field
from itertools import pairwise

from oscfollower.errors import InputError
from oscfollower.score import limits
from oscfollower.score.musicxml.written import Signs
from oscfollower.score.reading import Warnings


@dataclass
class Ending:
    first: int
    last: int
    passes: frozenset[int]


@dataclass
class Endings:
    """Alternatives that stand side by side."""

    choices: list[Ending] = field(default_factory=list)
    visits: int = 0


def playing_order(signs: list[Signs], numbers: list[str], warnings: Warnings) -> list[int]:
    """The index of each printed bar, as often and in the order that it is played."""
    for bar, following in pairwise(signs):
        following.forward |= bar.forward_next
    _read_coda_signs(signs)
    return _Walk(signs, numbers, warnings).run()


def _read_coda_signs(signs: list[Signs]) -> None:
    """A bare coda sign before the D.C. or D.S. is where to leave; one after it is where to land."""
    jump = next((index for index, bar in enumerate(signs) if bar.da_capo or bar.dal_segno is not None), None)
    if jump is None:
        return
    stated = any(bar.to_coda is not None for bar in signs)
    for index, bar in enumerate(signs):
        if bar.coda_sign is None:
            continue
        if index > jump:
            bar.coda = bar.coda or ""
        elif not stated:
            signs[index - 1 if bar.coda_sign == 0 and index else index].to_coda = ""
            stated = True


def _find_endings(signs: list[Signs]) -> list[Endings]:
    starts = [index for index, bar in enumerate(signs) if bar.ending is not None]
    groups: list[Endings] = []
    for first, following in zip(starts, [*starts[1:], len(signs)], strict=False):
        last = _last_bar_of_ending(signs, first, following)
        passes = signs[first].ending or frozenset()
        previous = groups[-1].choices if groups else []
        if not previous or previous[-1].last + 1 != first or (1 in passes and 1 in previous[0].passes):
            groups.append(Endings())
        choices = groups[-1].choices
        after = max(choices[-1].passes) if choices else 0
        choices.append(Ending(first, last, passes or frozenset([after + 1])))
    return groups


def _last_bar_of_ending(signs: list[Signs], first: int, following: int) -> int:
    """A bracket is often drawn shorter than its ending, or left open."""
    if following < len(signs) and 1 not in (signs[following].ending or [1]):
        between = signs[first + 1 : following]
        if signs[following - 1].times and not any(bar.forward for bar in between):
            return following - 1
    return next((i for i in range(first, following) if signs[i].ending_stops or signs[i].times), first)


class _Walk:
    def __init__(self, signs: list[Signs], numbers: list[str], warnings: Warnings) -> None:
        self._signs, self._numbers, self._warnings = signs, numbers, warnings
        groups = _find_endings(signs)
        self._groups = {group.choices[0].first: group for group in groups}
        self._within = {
            index: (group, ending)
            for group in groups
            for ending in group.choices
            for index in range(ending.first, ending.last + 1)
        }
        self._starts = self._pair_repeats()
        self._played: Counter[int] = Counter()
        self._taken: set[int] = set()  # the jumps and codas, each of which is taken once
        self._jump: int | None = None  # the bar of the D.C. or D.S. now being obeyed

    def run(self) -> list[int]:
        order: list[int] = []
        index = self._enter(0)
        while index < len(self._signs):
            if len(order) >= limits.BARS:
                raise InputError(f"with its repeats it is longer than the limit of {limits.BARS:,} bars")
            order.append(index)
            if self._jump is not None and index > self._jump:
                self._jump = None
            index = self._enter(self._after(index))
        return order

    def _pair_repeats(self) -> dict[int, int]:
        """Where each repeat sign goes back to: its start sign, or else the end of the last repeat."""
        starts: dict[int, int] = {}
        opened: list[int] = []
        shared: dict[int, int] = {}
        section = 0
        for index, bar in enumerate(self._signs):
            if bar.forward:
                opened.append(index)
            group = self._within[index][0] if index in self._within else None
            if bar.times and group and not (opened and opened[-1] >= group.choices[0].first):
                key = group.choices[0].first
                if key not in shared:
                    shared[key] = opened.pop() if opened else section
                starts[index] = shared[key]
                last = group.choices[-1]
                section = last.last + 1 if self._signs[last.last].times else last.first
            elif bar.times:
                starts[index] = opened.pop() if opened else section
                section = index + 1
        for index in opened:
            self._warn(index, "a repeat starts here and never ends; it is played once")
        return starts

    def _repeats(self, index: int) -> bool:
        """After a D.C. or D.S., repeats are left out unless the score asks for them."""
        return (
            self._jump is None or self._signs[self._jump].with_repeats or self._signs[index].repeat_after_jump
        )

    def _enter(self, index: int) -> int:
        """Picks among endings."""
        while group := self._groups.get(index):
            group.visits += 1
            closing = [ending.last for ending in group.choices if self._signs[ending.last].times]
            if closing and not self._repeats(closing[0]):
                group.visits = self._pass_after_jump(group)
            chosen = next((ending for ending in group.choices if group.visits in ending.passes), None)
            if chosen is None and not self._signs[group.choices[-1].last].times and len(group.choices) > 1:
                chosen = group.choices[-1]
            if chosen:
                return chosen.first
            group.visits = 0 if closing else group.visits
            index = group.choices[-1].last + 1
        return index

    def _pass_after_jump(self, group: Endings) -> int:
        last = group.choices[-1]
        for ending in reversed(group.choices):
            bars = self._signs[ending.first : ending.last + 1]
            if any(bar.fine or bar.to_coda is not None for bar in bars):
                return max(ending.passes)
        return max(max(ending.passes) for ending in group.choices) + bool(self._signs[last.last].times)

    def _after(self, index: int) -> int:
        bar = self._signs[index]
        if bar.times and self._repeats(index) and self._goes_back(index):
            return self._starts[index]
        if self._jump is not None and self._last_pass(index):
            if bar.fine:
                return self._next_movement()
            if bar.to_coda is not None and (coda := self._coda(index)) is not None:
                self._jump = None
                return coda
        if (bar.da_capo or bar.dal_segno is not None) and index not in self._taken:
            self._taken.add(index)
            if (target := self._jump_target(index)) is not None:
                self._jump = index
                self._leave_endings(index)
                return target
        if index in self._within and self._within[index][1].last == index:
            self._leave_endings(index)
            return self._within[index][0].choices[-1].last + 1
        return index + 1

    def _leave_endings(self, index: int) -> None:
        if index in self._within:
            group = self._within[index][0]
            if any(self._signs[ending.last].times for ending in group.choices):
                group.visits = 0

    def _goes_back(self, index: int) -> bool:
        if index in self._within and self._starts[index] < self._within[index][0].choices[0].first:
            group = self._within[index][0]
            most = max(max(ending.passes) for ending in group.choices)
            return group.visits < most or len(group.choices) == 1 or group.visits < self._signs[index].times
        self._played[index] += 1
        if self._played[index] < self._signs[index].times:
            return True
        del self._played[index]
        return False

    def _last_pass(self, index: int) -> bool:
        """With repeats after a jump, a fine or "to coda" inside a repeat waits for its last pass."""
        return index in self._within or not any(
            start <= index < end
            and self._repeats(end)
            and (self._within[end][0].visits if end in self._within else self._played[end])
            < self._signs[end].times - 1
            for end, start in self._starts.items()
        )

    def _next_movement(self) -> int:
        """After a fine, whatever is printed beyond the jump is another movement."""
        assert self._jump is not None
        index, self._jump = self._jump + 1, None
        return index

    def _coda(self, index: int) -> int | None:
        assert self._jump is not None
        codas = [i for i in range(index + 1, len(self._signs)) if self._signs[i].coda is not None]
        named = [i for i in codas if self._signs[i].coda == self._signs[index].to_coda and i > self._jump]
        later = [i for i in codas if i > self._jump]
        if not codas:
            self._warn(index, "there is no coda to go to")
        return next(iter(named + later + codas), None)

    def _jump_target(self, index: int) -> int | None:
        bar = self._signs[index]
        if bar.dal_segno is None:
            return 0
        segnos = [i for i in range(index, -1, -1) if self._signs[i].segno is not None]
        named = [i for i in segnos if self._signs[i].segno == bar.dal_segno]
        if not segnos:
            self._warn(index, "there is no segno to go back to; the D.S. is ignored")
        return next(iter(named + segnos), None)

    def _warn(self, index: int, cause: str) -> None:
        self._warnings.add(f"bar {self._numbers[index]}", cause)

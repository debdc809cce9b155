"""The score's form in `auto`'s steps: passages where anything may be played, and the ways of each branch."""

from bisect import bisect_right
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from oscfollower.followers.auto_midi.model import StepTable
from oscfollower.score.assemble import merge_passages
from oscfollower.score.model import Score

MISSED_STEPS = 2  # before a passage or a branch, which a player may leave out
PARTING_STEPS = 12  # after the two ways of a branch first differ, by when the choice has been heard
SAME_WAY_STEPS = 6  # by which the two ways may get out of step with each other


class StepPassage(NamedTuple):
    """Manual and free passages that touch are one."""

    first: int
    exit: int  # the first step after it


class Form:
    def __init__(self, score: Score, table: StepTable) -> None:
        events = np.ascontiguousarray(table.steps["event"])
        self._passages = [
            StepPassage(
                *np.searchsorted(events, [score.event_from(p.start), score.event_from(p.end)]).tolist()
            )
            for p in merge_passages((*score.manual, *score.free))
        ]
        self._exits = [passage.exit for passage in self._passages]
        branches = table.branches[table.branches["missed"] == 0]
        self._sources, self._targets = branches["source"], branches["target"]
        self._partings = self._sources + _alike_steps(table, self._sources + 1, self._targets) + PARTING_STEPS

    def passage_at(self, step: int, *, waiting: bool, lost: bool) -> StepPassage | None:
        """The passage in which the next note may fall, after this step or while waiting for it."""
        index = bisect_right(self._exits, step)
        if waiting and index and self._passages[index - 1] == (step, step):
            return self._passages[index - 1]  # it holds only rests
        lead_in = 0 if waiting else 1 + MISSED_STEPS * lost
        if index < len(self._passages) and step >= self._passages[index].first - lead_in:
            return self._passages[index]
        return None

    def other_ways(self, step: int, rested: int, steps: NDArray[np.int64]) -> NDArray[np.bool_]:
        """Which of `steps` a player who seems to be at `step` would have reached by a branch.

        `rested` is how many of the next steps are those of a hand that is not playing.
        """
        other = np.zeros(len(steps), np.bool_)
        if not len(self._sources):
            return other
        undecided = (self._sources - MISSED_STEPS <= step + rested) & (step <= self._partings)
        undecided &= (step < self._targets) | (self._targets <= self._sources)
        leeway = SAME_WAY_STEPS + 2 * rested
        for source, target in zip(self._sources[undecided], self._targets[undecided], strict=True):
            distance = np.abs(steps - (target + max(step - source, 0)))
            other |= (steps >= target) & (distance <= leeway) & (distance < np.abs(steps - step - 1))
        return other


def _alike_steps(table: StepTable, firsts: NDArray[np.int64], others: NDArray[np.int64]) -> NDArray[np.int64]:
    """For each pair of steps, how many from there on have the same keys."""
    alike = np.zeros(len(firsts), np.int64)
    if not len(firsts):
        return alike
    keys = table.notes["low"].tolist()
    chords = np.array([hash(tuple(keys[first:end])) for first, end in table.steps[["first", "end"]].tolist()])
    for index, (first, other) in enumerate(zip(firsts, others, strict=True)):
        count = len(chords) - max(first, other)
        alike[index] = np.argmin(
            np.append(chords[first : first + count] == chords[other : other + count], False)
        )
    return alike

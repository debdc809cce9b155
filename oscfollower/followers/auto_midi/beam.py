"""`auto`'s search: the likeliest hypotheses about the notes so far."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from oscfollower.core.compilation import kernel
from oscfollower.followers.auto_midi import laws, moves
from oscfollower.followers.auto_midi.chart import Chart
from oscfollower.followers.auto_midi.laws import Row, Rows
from oscfollower.followers.auto_midi.moves import BROOD, HYPOTHESIS, Stroke

NEGLIGIBLE = 4e-11  # of the whole belief; just below a restart at one place in a very long score
RIVALS = 4  # hypotheses kept for each front, so that one place cannot crowd out the others
SAME_ONSET = 0.05  # seconds: hypotheses that differ by less, and in nothing else that matters, merge
THOROUGH = 1000  # hypotheses that try every move; weaker ones live only while the keys are as written
STEPS_FOR_EACH = 4  # a long score keeps one more hypothesis for every so many steps, to search all of it
POOL_ROOM = 8  # children over hypotheses
VACANT = -1


class Beam:
    """`hypotheses` are sorted, heaviest first. Their weights and `astray` sum to 1."""

    def __init__(self, chart: Chart) -> None:
        self._chart = chart
        self._capacity = THOROUGH + len(chart.steps) // STEPS_FOR_EACH
        self._pool = np.zeros(self._capacity * POOL_ROOM, HYPOTHESIS)
        self._brood = np.zeros(BROOD, HYPOTHESIS)
        self._slots = np.full((len(chart.steps), RIVALS), VACANT, np.int32)
        self.clear()

    def clear(self) -> None:
        self.hypotheses = np.zeros(0, HYPOTHESIS)
        self.astray = 1.0  # the chance that what is being played is not in the score

    def hear(self, stroke: Stroke, seeds: Rows, astray: float) -> None:
        """`seeds` come in with this note, and `astray` is its likelihood if it is not in the score."""
        count = _extend(self._chart, stroke, self.hypotheses, seeds, self._brood, self._pool, self._slots)
        weights = self._pool["weight"][:count]
        total = weights.sum() + astray
        kept = np.flatnonzero(weights > total * NEGLIGIBLE)
        self.hypotheses = self._pool.take(kept[np.argsort(-weights[kept], kind="stable")[: self._capacity]])
        self.hypotheses["weight"] /= total
        self.hypotheses["past"] /= total
        self.astray = max(astray / total, NEGLIGIBLE**2)


@kernel
def _patience(one: Row, steps: Rows, time: float) -> float:
    """The chance that neither the rest of the front nor the next step has come by now."""
    front = steps[one.front]
    chance = 1.0
    waiting = moves.unheard(one, front)
    if waiting and time > one.latest:
        slow = laws.chord_gap(time - one.latest, laws.looseness(front))[1]
        chance = min(slow + laws.miss_chance(front, waiting), 1.0)
    if time > one.onset and one.front + 1 < len(steps):
        chance *= laws.interval(one, front, steps[one.front + 1], time)[1]
    return chance


@kernel
def _keep(child: Row, pool: Rows, count: int, slots: NDArray[np.int32]) -> int:
    """Merge the child with its like, or add it to the pool, or let it oust the weakest of its rivals."""
    weakest = slots[child.front, 0]
    for rival in range(RIVALS):
        index = slots[child.front, rival]
        if index == VACANT:
            if count == len(pool):
                return count
            slots[child.front, rival] = count
            pool[count] = child
            return count + 1
        other = pool[index]
        alike = other.pending == child.pending and other.step == child.step
        if alike and abs(other.onset - child.onset) < SAME_ONSET:
            total = other.weight + child.weight
            if child.weight > other.weight:
                pool[index] = child
            other.past *= total / other.weight
            other.weight = total
            return count
        if other.weight < pool[weakest].weight:
            weakest = index
    if child.weight > pool[weakest].weight:
        pool[weakest] = child
    return count


@kernel
def _extend(
    chart: Chart,
    stroke: Stroke,
    parents: Rows,
    seeds: Rows,
    brood: Rows,
    pool: Rows,
    slots: NDArray[np.int32],
) -> int:
    """Fill the pool with the parents' children and the seeds, and return how many there are."""
    steps, notes, time, key = chart.steps, chart.notes, stroke.time, stroke.key
    none: Any = np.int64(0)  # a plain 0 would compile each callee twice
    count, floor = none, 0.0
    for rank in range(len(parents) + len(seeds)):
        if rank < len(parents):
            one = parents[rank]
            born = moves.join_chord(one, steps[one.front], notes, time, key, brood, none)
            born = moves.move_on(one, steps, notes, time, key, floor, brood, born)
            if rank < THOROUGH:
                born = moves.add_note(one, chart, stroke, brood, born)
                born = moves.come_late(one, steps, notes, time, key, brood, born)
                born = moves.stumble(one, steps, notes, time, key, brood, born)
        else:
            brood[0] = seeds[rank - len(parents)]
            born = 1
        for index in range(born):
            child = brood[index]
            if child.past > floor and (child.fits or not THOROUGH <= rank < len(parents)):
                child.weight = child.past * _patience(child, steps, time)
                if child.weight > floor:
                    floor = max(floor, child.weight * NEGLIGIBLE)
                    count = _keep(child, pool, count, slots)
    for index in range(count):
        for rival in range(RIVALS):
            slots[pool[index].front, rival] = VACANT
    return count

"""`auto`'s beam search over MIDI notes, and the seven transitions by which a hypothesis explains a note.

Each transition writes changed copies of its parent into `children`, from index `count`, and returns the new
count. It multiplies each child's likelihood by the density of the note's key and time.
"""

from math import exp
from typing import Any

import numpy as np
from numpy.typing import NDArray

from oscfollower.core.compilation import kernel
from oscfollower.followers.auto_midi import model, parameters
from oscfollower.followers.auto_midi.model import (
    BOTH,
    HYPOTHESIS,
    LEFT,
    MOST_PENDING,
    TONE,
    NoteOn,
    Record,
    Records,
    StepTable,
)
from oscfollower.followers.midi_keys import OCTAVE

MOST_AHEAD = 10  # steps that one note may move on by
MOST_BACK = 3  # and go back by
MOST_BRANCHED = 64  # children that take a branch
MOST_RESTED = 64  # steps of a resting hand, at any of which it may come in again
MOST_CHILDREN = MOST_PENDING + 3 * MOST_AHEAD + MOST_BACK + MOST_BRANCHED + MOST_RESTED + 3  # of one parent
PEAK_DENSITY = 40.0  # no interval's density is higher, so a child can be ruled out before it is timed

NEGLIGIBLE = 4e-11  # of the whole posterior; just below a restart at one place in a very long score
SLOTS = 6  # hypotheses kept for each furthest step, so that one place cannot crowd out the others
SAME_ONSET = 0.05  # seconds: hypotheses merge if they differ by less, and agree on their steps and notes
FULLY_EXPANDED = 1000  # hypotheses that try every transition; weaker ones last only while the keys match
STEPS_PER_HYPOTHESIS = 4  # the beam has one more hypothesis for every so many steps, to search a long score
POOL_FACTOR = 8  # the size of the pool of children, over that of the beam
VACANT = -1


class Beam:
    """The likeliest hypotheses, heaviest first. Their weights and `background` sum to 1."""

    def __init__(self, table: StepTable) -> None:
        self._table = table
        self._capacity = FULLY_EXPANDED + len(table.steps) // STEPS_PER_HYPOTHESIS
        self._pool = np.zeros(self._capacity * POOL_FACTOR, HYPOTHESIS)
        self._children = np.zeros(MOST_CHILDREN, HYPOTHESIS)
        self._slots = np.full((len(table.steps), SLOTS), VACANT, np.int32)
        self.clear()

    def clear(self) -> None:
        self.hypotheses = np.zeros(0, HYPOTHESIS)
        self.background = 1.0  # the probability that what is being played is not in the score

    def update(self, note_on: NoteOn, seeds: Records, background: float) -> None:
        """`seeds` are hypotheses that start with this note. `background` is its weight outside the score."""
        size = _expand(self._table, note_on, self.hypotheses, seeds, self._children, self._pool, self._slots)
        weights = self._pool["weight"][:size]
        total = weights.sum() + background
        kept = np.flatnonzero(weights > total * NEGLIGIBLE)
        self.hypotheses = self._pool.take(kept[np.argsort(-weights[kept], kind="stable")[: self._capacity]])
        self.hypotheses["weight"] /= total
        self.hypotheses["likelihood"] /= total
        self.background = max(background / total, NEGLIGIBLE**2)

    def unexplained(self) -> float:
        """The weight of the background, and of the hypotheses that have just needed wrong notes."""
        erring = self.hypotheses["error_rate"] > parameters.JUMP_ERROR_RATE
        return self.background + float(self.hypotheses["weight"][erring].sum())

    def rescale(self, factors: NDArray[np.float64]) -> None:
        """Scale the hypotheses as of now. They keep their order."""
        total = float(self.hypotheses["weight"] @ factors) + self.background
        self.hypotheses["weight"] *= factors / total
        self.hypotheses["likelihood"] *= factors / total
        self.background /= total

    def discount(self, factors: NDArray[np.float64]) -> None:
        """Scale what each hypothesis passes on to its children. The present weights stay."""
        self.hypotheses["likelihood"] *= factors


@kernel
def _expand(
    table: StepTable,
    note_on: NoteOn,
    parents: Records,
    seeds: Records,
    children: Records,
    pool: Records,
    slots: NDArray[np.int32],
) -> int:
    """Fill the pool with the parents' children and the seeds, and return how many there are."""
    steps, notes, time, key = table.steps, table.notes, note_on.time, note_on.key
    zero: Any = np.int64(0)  # a literal 0 would compile each callee twice
    size, floor = zero, 0.0
    for rank in range(len(parents) + len(seeds)):
        if rank < len(parents):
            parent = parents[rank]
            count = _join_chord(parent, steps[parent.furthest], notes, time, key, children, zero)
            for hands in range(LEFT + 1):
                if hands == parent.hands or (hands != BOTH and rank < FULLY_EXPANDED):
                    count = _advance(parent, hands, steps, notes, time, key, floor, children, count)
            if rank < FULLY_EXPANDED:
                count = _join_hands(parent, steps, notes, time, key, children, count)
                count = _insert_note(parent, table, note_on, children, count)
                count = _match_late(parent, steps, notes, time, key, children, count)
                count = _step_back(parent, steps, notes, time, key, children, count)
                count = _take_branch(parent, table, time, key, children, count)
            for index in range(count):
                child = children[index]
                child.run = parent.run + (child.furthest != parent.furthest) if child.matched else 0
        else:
            children[0] = seeds[rank - len(parents)]
            count = 1
        for index in range(count):
            child = children[index]
            if child.likelihood > floor and (child.matched or not FULLY_EXPANDED <= rank < len(parents)):
                child.weight = child.likelihood * _survival(child, steps, time)
                if child.weight > floor:
                    floor = max(floor, child.weight * NEGLIGIBLE)
                    size = _add_to_pool(child, pool, size, slots)
    for index in range(size):
        for slot in range(SLOTS):
            slots[pool[index].furthest, slot] = VACANT
    return size


@kernel
def _survival(hypothesis: Record, steps: Records, time: float) -> float:
    """The probability that neither the rest of the furthest step nor the next step has come by now."""
    current = steps[hypothesis.furthest]
    probability = 1.0
    unplayed = _count_pending(hypothesis, current)
    if unplayed and time > hypothesis.latest:
        delayed = model.chord_gap(time - hypothesis.latest, model.loose_share_of(current))[1]
        probability = min(delayed + model.miss_probability(current, unplayed), 1.0)
    following = current.following[hypothesis.hands]
    if time > hypothesis.onset and following < len(steps):
        probability *= model.step_interval(hypothesis, current, steps[following], time, 0.0)[1]
    return probability


@kernel
def _add_to_pool(child: Record, pool: Records, size: int, slots: NDArray[np.int32]) -> int:
    """Merge the child with an equivalent, or give it a vacant slot of its step, or replace the weakest."""
    weakest = slots[child.furthest, 0]
    for slot in range(SLOTS):
        index = slots[child.furthest, slot]
        if index == VACANT:
            if size == len(pool):
                return size
            slots[child.furthest, slot] = size
            pool[size] = child
            return size + 1
        other = pool[index]
        alike = other.pending == child.pending and other.reported == child.reported
        alike = alike and other.hands == child.hands and other.home == child.home
        if alike and abs(other.onset - child.onset) < SAME_ONSET:
            total = other.weight + child.weight
            if child.weight > other.weight:
                pool[index] = child
            other.likelihood *= total / other.weight
            other.weight = total
            return size
        if other.weight < pool[weakest].weight:
            weakest = index
    if child.weight > pool[weakest].weight:
        pool[weakest] = child
    return size


@kernel
def _join_chord(
    parent: Record, current: Record, notes: Records, time: float, key: int, children: Records, count: int
) -> int:
    """The note is another of the furthest step, `current`."""
    bit, probability = _best_pending(parent, notes, current, parent.pending, key)
    if probability == 0:
        return count
    children[count] = parent
    child = children[count]
    density = model.chord_gap(time - parent.latest, model.loose_share_of(current))[0]
    child.likelihood *= probability / _count_pending(parent, current) * density
    child.pending &= ~(1 << bit)
    child.latest = time
    _record_match(child, notes[current.end - 1 - bit], current, key)
    return count + 1


@kernel
def _advance(
    parent: Record,
    hands: int,
    steps: Records,
    notes: Records,
    time: float,
    key: int,
    floor: float,
    children: Records,
    count: int,
) -> int:
    """The note begins a later step of these hands. Children lighter than `floor` are not made."""
    current = passed = steps[parent.furthest]
    likelihood = parent.likelihood * (1.0 if hands == parent.hands else parameters.HAND_RESTS)
    likelihood *= model.miss_probability(current, model.count_bits(parent.pending & current.due[hands]))
    pending, in_order = parent.pending, True
    for skipped in range(MOST_AHEAD):
        target = passed.following[hands]
        if target == len(steps):
            break
        step = steps[target]
        if skipped and passed.stroke:
            likelihood *= parameters.MISS_MORE_STROKES if skipped > 1 else parameters.MISS_STROKE
        elif skipped:
            likelihood *= model.skip_probability(parent, passed, step, hands)
            in_order = in_order and (passed.grace or parent.late_rate > parameters.PERSISTENT_RATE)
        if likelihood * PEAK_DENSITY <= floor:
            break
        due, shift = step.due[hands], min(step.end - passed.end, MOST_PENDING)
        pending = ((pending & ((1 << (MOST_PENDING - shift)) - 1)) << shift) | due
        passed = step
        bit, probability = _best_pending(parent, notes, step, due, key)
        if likelihood * probability * PEAK_DENSITY > floor:
            children[count] = parent
            child = children[count]
            density, _, child.log_tempo_ratio, child.variance = model.step_interval(
                parent, current, step, time, 0.0
            )
            child.likelihood = likelihood * probability / model.count_bits(due) * density
            child.furthest, child.hands = target, hands
            child.onset = child.latest = time
            child.pending = _drop_expired(pending, step, child.log_tempo_ratio, steps, notes) & ~(1 << bit)
            _record_match(child, notes[step.end - 1 - bit], step, key)
            child.matched &= in_order
            count += 1
    return count


@kernel
def _join_hands(
    parent: Record, steps: Records, notes: Records, time: float, key: int, children: Records, count: int
) -> int:
    """The note is the first of a hand that has rested: in this step, or up to the other hand's next."""
    if parent.hands == BOTH:
        return count
    current = steps[parent.furthest]
    end = min(current.following[parent.hands] + 1, parent.furthest + MOST_RESTED, len(steps))
    for target in range(parent.furthest, end):
        step = steps[target]
        rested = step.due[BOTH] & ~step.due[parent.hands]
        bit, probability = _best_pending(parent, notes, step, rested, key)
        if probability >= parameters.OTHER_START:
            children[count] = parent
            child = children[count]
            if target == parent.furthest:
                density = model.chord_gap(time - parent.latest, model.loose_share_of(step))[0]
                child.pending |= rested
            else:
                density, _, child.log_tempo_ratio, child.variance = model.step_interval(
                    parent, current, step, time, 0.0
                )
                density *= model.miss_probability(current, _count_pending(parent, current))
                child.furthest, child.onset, child.pending = target, time, step.due[BOTH]
            child.likelihood *= parameters.HAND_RETURNS * probability / _count_pending(child, step) * density
            child.pending &= ~(1 << bit)
            child.hands, child.latest = BOTH, time
            _record_match(child, notes[step.end - 1 - bit], step, key)
            count += 1
    return count


@kernel
def _take_branch(
    parent: Record, table: StepTable, time: float, key: int, children: Records, count: int
) -> int:
    """The note begins the step to which a written choice leads, or the one after it."""
    steps, notes = table.steps, table.notes
    current = steps[parent.furthest]
    hands = parent.hands
    for index in range(current.first_branch, steps[current.following[hands] - 1].end_branch):
        branch = table.branches[index]
        likelihood = parent.likelihood * parameters.BRANCH * parameters.MISS**branch.missed
        likelihood *= model.miss_probability(current, _count_pending(parent, current))
        target = branch.target if steps[branch.target].due[hands] else steps[branch.target].following[hands]
        for _skipped in range(2):
            if target == len(steps):
                break
            step = steps[target]
            due, size = step.due[hands], model.count_bits(step.due[hands])
            bit, probability = _best_pending(parent, notes, step, due, key)
            if probability > 0 and count < len(children):
                children[count] = parent
                child = children[count]
                density, _, child.log_tempo_ratio, child.variance = model.step_interval(
                    parent, current, step, time, branch.omitted
                )
                child.likelihood = likelihood * probability / size * density
                child.furthest = target
                child.onset = child.latest = time
                child.pending = due & ~(1 << bit)
                _record_match(child, notes[step.end - 1 - bit], step, key)
                count += 1
            likelihood *= model.miss_probability(step, size)
            target = step.following[hands]
    return count


@kernel
def _insert_note(parent: Record, table: StepTable, note_on: NoteOn, children: Records, count: int) -> int:
    """The note is none of the written ones: an extra note, or a stroke of an ornament."""
    steps = table.steps
    current = steps[parent.furthest]
    written = table.ornaments[current.ornament, note_on.key] > 0
    if written:
        ornament = _stroke_density(parent, current, table.ornaments[current.ornament], note_on)
    else:
        share = parameters.UNWRITTEN_STROKE + parameters.STROKE_BOOST * parent.stroke_rate**2
        ornament = share * note_on.stroke_density
    following = current.following[parent.hands]
    if ornament > parameters.EXTRA and following < len(steps):
        survival = model.step_interval(parent, current, steps[following], note_on.time, 0.0)[1]
        ornament *= min(parameters.OVERDUE_STROKE + survival / parameters.OVERDUE_SURVIVAL, 1.0)
    extra = _extra_density(parent, steps, table.notes, note_on.time, note_on.key) * note_on.faintness
    children[count] = parent
    child = children[count]
    child.likelihood *= extra + ornament
    child.matched = ornament > extra and (written or parent.stroke_rate > parameters.TRILL_RATE)
    if not written and ornament > extra * parameters.LIKELY_STROKE:
        child.stroke_rate = _raised(child.stroke_rate)
    if extra > ornament:
        child.error_rate = _raised(child.error_rate * parameters.ERROR_DECAY)
    if not current.grace:
        child.reported = parent.furthest
    return count + 1


@kernel
def _match_late(
    parent: Record, steps: Records, notes: Records, time: float, key: int, children: Records, count: int
) -> int:
    """The note belongs to an earlier step. It was counted as missed when passed, so that is divided out."""
    current = steps[parent.furthest]
    bit = current.end - current.first
    while parent.pending >> bit:
        note = notes[current.end - 1 - bit]
        if (parent.pending >> bit) & 1 and note.low <= key <= note.high:
            own = steps[note.step]
            delay = time - parent.onset + (current.seconds - own.seconds) * exp(parent.log_tempo_ratio)
            children[count] = parent
            child = children[count]
            child.likelihood *= parameters.LATE / parameters.MISS * model.lomax(delay, parameters.LATE_GAP)[0]
            child.pending &= ~(1 << bit)
            child.late_rate = _raised(child.late_rate)
            child.matched = True
            if not own.grace:
                child.reported = note.step
            count += 1
        bit += 1
    return count


@kernel
def _step_back(
    parent: Record, steps: Records, notes: Records, time: float, key: int, children: Records, count: int
) -> int:
    """The note begins the furthest step, or one of the few before it, over again."""
    for index in range(steps[max(parent.furthest - MOST_BACK, 0)].first, steps[parent.furthest].end):
        note = notes[index]
        step = steps[note.step]
        due, own = step.due[parent.hands], 1 << (step.end - 1 - index)
        if note.low <= key <= note.high and due & own and count < len(children):
            size = model.count_bits(due)
            gap = time - parent.latest
            density = model.log_logistic(gap, parameters.STEP_BACK_GAP, parameters.STEP_BACK_SPREAD)[0]
            children[count] = parent
            child = children[count]
            child.likelihood *= (
                parameters.STEP_BACK * model.key_probability(parent, note, key) / size * density
            )
            child.furthest = child.reported = note.step
            child.onset = child.latest = time
            child.pending = due & ~own
            child.matched = False
            count += 1
    return count


@kernel
def _count_pending(hypothesis: Record, current: Record) -> int:
    """How many notes of its furthest step, `current`, a hypothesis is waiting for."""
    return model.count_bits(hypothesis.pending & current.due[BOTH])


@kernel
def _best_pending(
    hypothesis: Record, notes: Records, step: Record, pending: int, key: int
) -> tuple[int, float]:
    """The bit of the step's pending note that best explains the key, and the probability summed over all."""
    best, highest, total = 0, 0.0, 0.0
    for bit in range(step.end - step.first):
        if (pending >> bit) & 1:
            probability = model.key_probability(hypothesis, notes[step.end - 1 - bit], key)
            total += probability
            if probability > highest:
                best, highest = bit, probability
    return best, total


@kernel
def _drop_expired(pending: int, step: Record, log_tempo_ratio: float, steps: Records, notes: Records) -> int:
    """The pending notes, without those too long before the step to come late."""
    horizon = step.seconds - parameters.LATE_HORIZON / exp(log_tempo_ratio)
    kept = step.end - step.first
    while pending >> kept and steps[notes[step.end - 1 - kept].step].seconds > horizon:
        kept += 1
    return pending & ((1 << kept) - 1)


@kernel
def _raised(rate: float) -> float:
    return rate + parameters.RATE_RISE * (1 - rate)


@kernel
def _record_match(child: Record, note: Record, step: Record, key: int) -> None:
    """Update the running rates and the step to report, given that the key was meant as this note."""
    right = note.unpitched or note.low <= key <= note.high or key == note.below or key == note.above
    octave = abs(key - note.low) == OCTAVE
    child.error_rate *= parameters.ERROR_DECAY
    child.octave_rate *= parameters.ERROR_DECAY
    child.stroke_rate *= parameters.ERROR_DECAY
    child.late_rate *= parameters.LATE_DECAY
    child.matched = right or (octave and child.octave_rate > parameters.PERSISTENT_RATE)
    if not right:
        child.error_rate = _raised(child.error_rate)
        if octave:
            child.octave_rate = _raised(child.octave_rate)
    if not step.grace:
        child.reported = note.step


@kernel
def _extra_density(hypothesis: Record, steps: Records, notes: Records, time: float, key: int) -> float:
    """The density of an extra note, which is highest beside the written keys and just after a note."""
    furthest, rate = hypothesis.furthest, parameters.EXTRA
    for index in range(steps[max(furthest - 1, 0)].first, steps[min(furthest + 1, len(steps) - 1)].end):
        distance = abs(key - notes[index].low)
        if distance <= TONE:
            played = distance == 0 and notes[index].step <= furthest
            rate = max(rate, parameters.EXTRA_REPEATED if played else parameters.EXTRA_NEAR)
    brushed = parameters.BRUSH_SECONDS * model.chord_gap(time - hypothesis.latest, parameters.LOOSE_SHARE)[0]
    return rate * (1 + brushed) * (1 + parameters.ERROR_BOOST * hypothesis.error_rate)


@kernel
def _stroke_density(
    hypothesis: Record, current: Record, shares: NDArray[np.float32], note_on: NoteOn
) -> float:
    """The density of a written ornament's stroke: after the last one, with it, or at the key's own rate."""
    last = hypothesis.onset - parameters.STROKE_GAP
    for key in range(len(shares)):
        if shares[key] > 0:
            last = max(last, note_on.last_onsets[key])
    gap = note_on.time - last
    can_repeat = note_on.time - note_on.last_onsets[note_on.key] > parameters.FASTEST_REPEAT
    together = 1 - 1 / current.voices if can_repeat else 0.0
    density = (1 - together) * model.log_logistic(gap, parameters.STROKE_GAP, parameters.STROKE_SPREAD)[0]
    density += together * model.chord_gap(gap, parameters.LOOSE_SHARE)[0]
    return parameters.STROKE * shares[note_on.key] * density + parameters.EVEN_STROKE * note_on.repeat_density

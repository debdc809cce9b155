"""`auto`'s search: every way to explain one more note, for each hypothesis about the notes so far."""

from math import exp, log, sqrt

import numpy as np
from numpy.typing import NDArray

from oscfollower.followers.midi.chart import WINDOW, Chart
from oscfollower.followers.midi.habits import Habits
from oscfollower.jit import kernel

HYPOTHESIS = np.dtype(
    [
        ("front", np.int32),  # the furthest step reached
        ("step", np.int32),  # the step of the latest note, which a late hand puts behind `front`
        ("pending", np.int64),  # bit b: the note b places before the last of `front` has not been heard
        ("onset", np.float64),  # when `front` began
        ("latest", np.float64),  # when its latest note came
        ("pace", np.float64),  # log of played time over written time
        ("variance", np.float64),  # of `pace`
        ("trouble", np.float64),
        ("octaves", np.float64),
        ("past", np.float64),  # likelihood of the notes heard
        ("weight", np.float64),  # `past`, times the chance that what is due has not come yet
    ],
    align=True,
)
RIVALS = 4  # hypotheses kept for each front
REACH = 10
BACK = 3
PAUSE_SECONDS = 2.0
PAUSE_SPREAD = 0.6
SHORTEST = 0.003
PACE_LIMIT = 2.3


@kernel
def _logistic(x: float, scale: float) -> tuple[float, float]:
    """Density and survival."""
    tail = exp(-abs(x) / scale)
    return tail / (scale * (1 + tail) ** 2), (tail if x > 0 else 1.0) / (1 + tail)


@kernel
def _log_logistic(seconds: float, median: float, scale: float) -> tuple[float, float]:
    seconds = max(seconds, 0.0) + SHORTEST
    density, survival = _logistic(log(seconds / median), scale)
    return density / seconds, survival


@kernel
def _chord_gap(seconds, rolled, habits):
    share = habits.rolled_share if rolled else habits.loose_share
    tight = (1 - share) * exp(-seconds / habits.chord_gap)
    loose = 1 / (1 + seconds / (2 * habits.loose_gap))
    return tight / habits.chord_gap + share * loose**3 / habits.loose_gap, tight + share * loose**2


@kernel
def _interval(steps, one, target, time, habits):
    """Density and survival of the time from a hypothesis's front to a later step, and the Kalman terms."""
    origin = steps[one.front]
    written = steps[target].at - origin.at
    expected = written * exp(one.pace)
    elapsed = time - one.onset
    slope = expected / (expected + habits.jitter)
    error = log((elapsed + habits.jitter) / (expected + habits.jitter))
    graced = origin.grace or steps[target].grace or origin.rolled or steps[target].rolled
    spread = habits.grace_spread if graced else habits.spread
    variance = one.variance + habits.drift * min(written, 2.0)
    total = 3.29 * spread**2 + slope**2 * variance
    scale = sqrt(total / 3.29)
    pause = habits.fermata_pause if origin.fermata else habits.pause
    narrow, narrow_left = _logistic(error, scale)
    wide, wide_left = _logistic(error, scale + habits.wide_spread)
    paused, paused_left = _log_logistic(elapsed - expected, PAUSE_SECONDS, PAUSE_SPREAD)
    narrow *= (1 - pause) * (1 - habits.wide_share) / (elapsed + habits.jitter)
    wide *= (1 - pause) * habits.wide_share / (elapsed + habits.jitter)
    density = narrow + wide + pause * paused
    survival = (1 - pause) * (
        narrow_left + habits.wide_share * (wide_left - narrow_left)
    ) + pause * paused_left
    trust = narrow / density
    gain = trust * slope * variance / total
    pace = min(max(one.pace + gain * error, -PACE_LIMIT), PACE_LIMIT)
    variance = min(variance * (1 - gain * slope) + (1 - trust) * habits.surprise, habits.start_variance)
    return density, survival, pace, variance


@kernel
def _strike(note, key, one, habits):
    if note.low <= key <= note.high:
        return 1.0 - habits.trouble_cost * one.trouble
    if note.unpitched:
        return habits.any_drum
    off = min(abs(key - note.low), abs(key - note.high))
    boost = 1 + habits.trouble_boost * one.trouble
    if off <= 2:
        return habits.near_slip * boost
    if off == 12:
        return habits.octave_slip * boost + habits.octave_again * one.octaves
    return habits.far_slip * boost if off < 12 or off == 24 else 0.0


@kernel
def _remember(child, note, key, habits):
    child.trouble *= habits.trouble_memory
    child.octaves *= habits.trouble_memory
    if note.unpitched or note.low <= key <= note.high:
        return
    child.trouble += habits.trouble_rise * (1 - child.trouble)
    if abs(key - note.low) == 12:
        child.octaves += habits.trouble_rise * (1 - child.octaves)


@kernel
def _missing(step, count, habits):
    if count == 0:
        return 1.0
    return (habits.miss_grace if step.grace else habits.miss) * habits.miss_more ** (count - 1)


@kernel
def _waiting(step, pending):
    count = 0
    for bit in range(step.end - step.first):
        count += (pending >> bit) & 1
    return count


@kernel
def _offer(child, steps, time, habits, pool, slots, tally):
    if child.past <= tally[1]:
        return
    front = steps[child.front]
    weight = child.past
    waiting = _waiting(front, child.pending)
    if waiting:
        weight *= min(
            _chord_gap(time - child.latest, front.rolled, habits)[1] + _missing(front, waiting, habits), 1.0
        )
    if time > child.onset and child.front + 1 < len(steps):
        weight *= _interval(steps, child, child.front + 1, time, habits)[1]
    if weight <= tally[1]:
        return
    child.weight = weight
    tally[1] = max(tally[1], weight * exp(-habits.beam))
    weakest = -1
    for rival in range(RIVALS):
        index = slots[child.front, rival]
        if index < 0:
            count = int(tally[0])
            if count < len(pool):
                slots[child.front, rival] = count
                pool[count] = child
                tally[0] += 1
            return
        other = pool[index]
        if (
            other.pending == child.pending
            and other.step == child.step
            and abs(other.onset - child.onset) < 0.05
        ):
            total = other.weight + weight
            if weight > other.weight:
                pool[index] = child
            other.past *= total / other.weight
            other.weight = total
            return
        if weakest < 0 or other.weight < pool[weakest].weight:
            weakest = index
    if weight > pool[weakest].weight:
        pool[weakest] = child


@kernel
def _best_note(notes, step, pending, key, one, habits):
    """Of a step's pending notes, the bit of the one that the key best stands for, and the sum of their chances."""
    best, most, total = 0, 0.0, 0.0
    for bit in range(step.end - step.first):
        if (pending >> bit) & 1:
            chance = _strike(notes[step.end - 1 - bit], key, one, habits)
            total += chance
            if chance > most:
                best, most = bit, chance
    return best, total


@kernel
def _extra_rate(chart, one, time, key, habits):
    steps = chart.steps
    front = steps[one.front]
    rate = habits.extra
    for index in range(steps[max(one.front - 1, 0)].first, steps[min(one.front + 1, len(steps) - 1)].end):
        off = abs(key - chart.notes[index].low)
        if off == 0 and index < front.end:
            rate = max(rate, habits.extra_again)
        elif off <= 2:
            rate = max(rate, habits.extra_near)
    return (
        rate
        * (1 + habits.trouble_boost * one.trouble)
        * (1 + habits.brush * _chord_gap(time - one.latest, False, habits)[0])
    )


@kernel
def _ornament_rate(chart, one, time, key, struck, regular, habits):
    front = chart.steps[one.front]
    shares = chart.ornaments[front.ornament]
    rate = habits.free_trill * regular
    if shares[key] > 0:
        stroke = -np.inf
        for other in range(len(shares)):
            if shares[other] > 0:
                stroke = max(stroke, struck[other])
        gap = time - max(stroke, one.onset - 0.1)
        together = 1 - 1 / front.voices if time - struck[key] > 0.05 else 0.0
        fresh = (1 - together) * _log_logistic(gap, habits.stroke_gap, habits.stroke_spread)[
            0
        ] + together * _chord_gap(gap, False, habits)[0]
        rate += habits.ornament * shares[key] * fresh + habits.steady * regular
    if rate > habits.extra and one.front + 1 < len(chart.steps):
        rate *= min(habits.overstay + 4 * _interval(chart.steps, one, one.front + 1, time, habits)[1], 1.0)
    return rate


@kernel
def extend(chart, habits, parents, seeds, time, key, struck, regular, pool, slots):
    steps, notes = chart.steps, chart.notes
    tally = np.zeros(2)
    scratch = np.empty(1, HYPOTHESIS)
    child = scratch[0]
    for one in parents:
        front = steps[one.front]
        waiting = _waiting(front, one.pending)
        # extra
        scratch[0] = one
        slip = _extra_rate(chart, one, time, key, habits)
        ornament = _ornament_rate(chart, one, time, key, struck, regular, habits)
        child.past *= slip + ornament
        if slip > ornament:
            child.trouble *= habits.trouble_memory
            child.trouble += habits.trouble_rise * (1 - child.trouble)
        child.step = one.step if front.quiet else one.front
        _offer(child, steps, time, habits, pool, slots, tally)
        # chord
        bit, chance = _best_note(notes, front, one.pending, key, one, habits)
        if chance > 0:
            scratch[0] = one
            child.past *= chance / waiting * _chord_gap(time - one.latest, front.rolled, habits)[0]
            child.pending &= ~(1 << bit)
            child.step = one.step if front.quiet else one.front
            child.latest = time
            _remember(child, notes[front.end - 1 - bit], key, habits)
            _offer(child, steps, time, habits, pool, slots, tally)
        # late
        bit = front.end - front.first
        while one.pending >> bit:
            note = notes[front.end - 1 - bit]
            if (one.pending >> bit) & 1 and note.low <= key <= note.high:
                own = steps[note.step]
                delay = time - one.onset + (front.at - own.at) * exp(one.pace)
                density = 1 / (1 + delay / (2 * habits.late_gap)) ** 3 / habits.late_gap
                scratch[0] = one
                child.past *= habits.late / habits.miss * density
                child.pending &= ~(1 << bit)
                child.step = one.step if own.quiet else note.step
                _offer(child, steps, time, habits, pool, slots, tally)
            bit += 1
        # onward
        left = one.past * _missing(front, waiting, habits)
        pending = one.pending
        for target in range(one.front + 1, min(one.front + 1 + REACH, len(steps))):
            step = steps[target]
            size = step.end - step.first
            whole = (1 << size) - 1
            pending = ((pending & ((1 << (WINDOW - size)) - 1)) << size) | whole
            bit, chance = _best_note(notes, step, whole, key, one, habits)
            if left * chance * 20 > tally[1]:
                density, _, pace, variance = _interval(steps, one, target, time, habits)
                scratch[0] = one
                child.past = left * chance / size * density
                child.front = target
                child.step = one.step if step.quiet else target
                child.onset = child.latest = time
                child.pace, child.variance = pace, variance
                _remember(child, notes[step.end - 1 - bit], key, habits)
                keep = size
                while (
                    pending >> keep
                    and (step.at - steps[notes[step.end - 1 - keep].step].at) * exp(pace)
                    < habits.late_horizon
                ):
                    keep += 1
                child.pending = pending & ((1 << keep) - 1) & ~(1 << bit)
                _offer(child, steps, time, habits, pool, slots, tally)
            left *= _missing(step, size, habits)
            if target + 1 < len(steps):
                after = steps[target + 1]
                left *= 1 + habits.swap * exp(
                    -(after.at - step.at) * exp(one.pace) / (habits.swap_gap * (3 if after.rolled else 1))
                ) * (not step.grace)
        # again
        for target in range(max(one.front - BACK, 0), one.front + 1):
            step = steps[target]
            size = step.end - step.first
            whole = (1 << size) - 1
            bit, chance = _best_note(notes, step, whole, key, one, habits)
            if chance >= 0.4:
                scratch[0] = one
                child.past *= (
                    habits.again
                    / size
                    * _log_logistic(time - one.latest, 0.5, 0.5)[0]
                    * (0.3 if waiting else 1.0)
                )
                child.front = target
                child.step = one.step if step.quiet else target
                child.onset = child.latest = time
                child.pending = whole & ~(1 << bit)
                _offer(child, steps, time, habits, pool, slots, tally)
    for seed in seeds:
        scratch[0] = seed
        _offer(child, steps, time, habits, pool, slots, tally)
    count = int(tally[0])
    for index in range(count):
        for rival in range(RIVALS):
            slots[pool[index].front, rival] = -1
    return count

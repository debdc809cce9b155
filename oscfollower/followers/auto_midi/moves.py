"""The ways in which one of `auto`'s hypotheses can explain one more note.

Each move writes changed copies of the hypothesis into `brood`, from index `born`, and returns the next free
index. It multiplies `past` by the density of the note's key and time.
"""

from math import exp
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from oscfollower.core.compilation import kernel
from oscfollower.followers.auto_midi import habits, laws
from oscfollower.followers.auto_midi.chart import WINDOW, Chart
from oscfollower.followers.auto_midi.laws import OCTAVE, TONE, Row, Rows

HYPOTHESIS = np.dtype(
    [
        ("front", np.int64),  # the furthest step reached
        ("step", np.int64),  # the step to name: the latest note's own, unless that is a grace note
        ("pending", np.int64),  # bit b: the note b places before the last of `front` has not been heard
        ("onset", np.float64),  # when `front` began
        ("latest", np.float64),  # when its latest note came
        ("pace", np.float64),  # the log of played time over written time
        ("variance", np.float64),  # of `pace`
        ("trouble", np.float64),  # the three memories that `habits` describes
        ("octaves", np.float64),
        ("lagging", np.float64),
        ("past", np.float64),  # the likelihood of the notes heard
        ("weight", np.float64),  # `past`, times the chance that what is due has not come yet
        ("fits", np.bool_),  # the latest note was as written
    ],
    align=True,
)
REACH = 10  # steps that one note may move on by
BACK = 3  # and that a stumble may go back by
BROOD = WINDOW + REACH + BACK + 3  # the most children of one hypothesis
PEAK_DENSITY = 40.0  # no interval's density is higher, so a child can be ruled out before it is timed


class Stroke(NamedTuple):
    """A key going down."""

    time: float
    key: int
    regularity: float  # the density of its time, if the key is being repeated evenly
    struck: NDArray[np.float64]  # when each key went down before


@kernel
def unheard(one: Row, front: Row) -> int:
    """How many notes of its front a hypothesis is waiting for."""
    count = 0
    for bit in range(front.end - front.first):
        count += (one.pending >> bit) & 1
    return count


@kernel
def _likeliest(one: Row, notes: Rows, step: Row, pending: int, key: int) -> tuple[int, float]:
    """The bit of the step's pending note that the key best stands for, and the sum of all their chances."""
    best, most, total = 0, 0.0, 0.0
    for bit in range(step.end - step.first):
        if (pending >> bit) & 1:
            chance = laws.key_chance(one, notes[step.end - 1 - bit], key)
            total += chance
            if chance > most:
                best, most = bit, chance
    return best, total


@kernel
def _raised(memory: float) -> float:
    return memory + habits.RISE * (1 - memory)


@kernel
def _match(child: Row, note: Row, step: Row, key: int) -> None:
    """Note down that the key stood for this note of this step."""
    right = note.unpitched or note.low <= key <= note.high
    octave = abs(key - note.low) == OCTAVE
    child.trouble *= habits.MEMORY
    child.octaves *= habits.MEMORY
    child.lagging *= habits.LAG_MEMORY
    child.fits = right or (octave and child.octaves > habits.HABIT)
    if not right:
        child.trouble = _raised(child.trouble)
        if octave:
            child.octaves = _raised(child.octaves)
    if not step.grace:
        child.step = note.step


@kernel
def _slip_rate(one: Row, steps: Rows, notes: Rows, time: float, key: int) -> float:
    rate = habits.EXTRA
    for index in range(steps[max(one.front - 1, 0)].first, steps[min(one.front + 1, len(steps) - 1)].end):
        off = abs(key - notes[index].low)
        if off <= TONE:
            played = off == 0 and notes[index].step <= one.front
            rate = max(rate, habits.EXTRA_AGAIN if played else habits.EXTRA_NEAR)
    brushed = habits.BRUSH * laws.chord_gap(time - one.latest, habits.LOOSE_SHARE)[0]
    return rate * (1 + brushed) * (1 + habits.TROUBLE_BOOST * one.trouble)


@kernel
def _stroke_rate(one: Row, front: Row, shares: NDArray[np.float32], stroke: Stroke) -> float:
    """Of a written ornament: the key comes at its own even rate, or after or with the ornament's last."""
    last = one.onset - habits.STROKE_GAP
    for key in range(len(shares)):
        if shares[key] > 0:
            last = max(last, stroke.struck[key])
    gap = stroke.time - last
    free = stroke.time - stroke.struck[stroke.key] > habits.FASTEST_REPEAT
    together = 1 - 1 / front.voices if free else 0.0
    density = (1 - together) * laws.log_logistic(gap, habits.STROKE_GAP, habits.STROKE_SPREAD)[0]
    density += together * laws.chord_gap(gap, habits.LOOSE_SHARE)[0]
    return habits.STROKE * shares[stroke.key] * density + habits.EVEN_STROKE * stroke.regularity


@kernel
def add_note(one: Row, chart: Chart, stroke: Stroke, brood: Rows, born: int) -> int:
    """It is none of the written notes: a slip, or a stroke of an ornament."""
    steps = chart.steps
    front = steps[one.front]
    written = chart.ornaments[front.ornament, stroke.key] > 0
    ornament = habits.UNWRITTEN_STROKE * stroke.regularity
    if written:
        ornament += _stroke_rate(one, front, chart.ornaments[front.ornament], stroke)
    if ornament > habits.EXTRA and one.front + 1 < len(steps):
        to_come = laws.interval(one, front, steps[one.front + 1], stroke.time)[1]
        ornament *= min(habits.OVERSTAY + to_come / habits.OVERDUE, 1.0)
    slip = _slip_rate(one, steps, chart.notes, stroke.time, stroke.key)
    brood[born] = one
    child = brood[born]
    child.past *= slip + ornament
    child.fits = written and ornament > slip
    if slip > ornament:
        child.trouble = _raised(child.trouble * habits.MEMORY)
    if not front.grace:
        child.step = one.front
    return born + 1


@kernel
def join_chord(one: Row, front: Row, notes: Rows, time: float, key: int, brood: Rows, born: int) -> int:
    """It is another note of the front."""
    bit, chance = _likeliest(one, notes, front, one.pending, key)
    if chance == 0:
        return born
    brood[born] = one
    child = brood[born]
    child.past *= chance / unheard(one, front) * laws.chord_gap(time - one.latest, laws.looseness(front))[0]
    child.pending &= ~(1 << bit)
    child.latest = time
    _match(child, notes[front.end - 1 - bit], front, key)
    return born + 1


@kernel
def come_late(one: Row, steps: Rows, notes: Rows, time: float, key: int, brood: Rows, born: int) -> int:
    """It is a note of an earlier step, which was charged as a miss when the front passed it."""
    front = steps[one.front]
    bit = front.end - front.first
    while one.pending >> bit:
        note = notes[front.end - 1 - bit]
        if (one.pending >> bit) & 1 and note.low <= key <= note.high:
            own = steps[note.step]
            delay = time - one.onset + (front.at - own.at) * exp(one.pace)
            brood[born] = one
            child = brood[born]
            child.past *= habits.LATE / habits.MISS * laws.heavy_tail(delay, habits.LATE_GAP)[0]
            child.pending &= ~(1 << bit)
            child.lagging = _raised(child.lagging)
            child.fits = True
            if not own.grace:
                child.step = note.step
            born += 1
        bit += 1
    return born


@kernel
def _still_awaited(pending: int, step: Row, pace: float, steps: Rows, notes: Rows) -> int:
    """The pending notes that are not too long before the step."""
    horizon = step.at - habits.LATE_HORIZON / exp(pace)
    kept = step.end - step.first
    while pending >> kept and steps[notes[step.end - 1 - kept].step].at > horizon:
        kept += 1
    return pending & ((1 << kept) - 1)


@kernel
def move_on(
    one: Row, steps: Rows, notes: Rows, time: float, key: int, floor: float, brood: Rows, born: int
) -> int:
    """It begins a later step. Children that cannot weigh more than `floor` are not made."""
    front = steps[one.front]
    past = one.past * laws.miss_chance(front, unheard(one, front))
    pending, in_order = one.pending, True
    for target in range(one.front + 1, min(one.front + 1 + REACH, len(steps))):
        step = steps[target]
        if target > one.front + 1:
            past *= laws.pass_chance(one, steps[target - 1], step)
            in_order = in_order and (steps[target - 1].grace or one.lagging > habits.HABIT)
        if past * PEAK_DENSITY <= floor:
            break
        size = step.end - step.first
        whole = (1 << size) - 1
        pending = ((pending & ((1 << (WINDOW - size)) - 1)) << size) | whole
        bit, chance = _likeliest(one, notes, step, whole, key)
        if past * chance * PEAK_DENSITY > floor:
            brood[born] = one
            child = brood[born]
            density, _, child.pace, child.variance = laws.interval(one, front, step, time)
            child.past = past * chance / size * density
            child.front = target
            child.onset = child.latest = time
            child.pending = _still_awaited(pending, step, child.pace, steps, notes) & ~(1 << bit)
            _match(child, notes[step.end - 1 - bit], step, key)
            child.fits &= in_order
            born += 1
    return born


@kernel
def stumble(one: Row, steps: Rows, notes: Rows, time: float, key: int, brood: Rows, born: int) -> int:
    """It begins the front, or one of the last few steps, over again."""
    for index in range(steps[max(one.front - BACK, 0)].first, steps[one.front].end):
        note = notes[index]
        if note.low <= key <= note.high and born < len(brood):
            step = steps[note.step]
            size = step.end - step.first
            density = laws.log_logistic(time - one.latest, habits.AGAIN_GAP, habits.AGAIN_SPREAD)[0]
            brood[born] = one
            child = brood[born]
            child.past *= habits.AGAIN * laws.key_chance(one, note, key) / size * density
            child.front = child.step = note.step
            child.onset = child.latest = time
            child.pending = ((1 << size) - 1) & ~(1 << (step.end - 1 - index))
            child.fits = False
            born += 1
    return born

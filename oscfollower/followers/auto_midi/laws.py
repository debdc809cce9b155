"""The probability laws of `auto`'s model of a performance. Their numbers are in `habits`."""

from math import exp, log, pi, sqrt
from typing import Any

from numpy.typing import NDArray

from oscfollower.core.compilation import kernel
from oscfollower.followers.auto_midi import habits

Row = Any  # one record of a structured array: a step, a note or a hypothesis
Rows = NDArray[Any]

OCTAVE = 12
TONE = 2
LOGISTIC_VARIANCE = pi**2 / 3  # over the square of the scale
RESOLUTION = 0.003  # seconds, added to an interval so that simultaneous notes have a logarithm


@kernel
def logistic(x: float, scale: float) -> tuple[float, float]:
    """The density at x, and the chance of more than x."""
    tail = exp(-abs(x) / scale)
    return tail / (scale * (1 + tail) ** 2), (tail if x > 0 else 1.0) / (1 + tail)


@kernel
def log_logistic(seconds: float, median: float, scale: float) -> tuple[float, float]:
    """The density of an interval, and the chance of a longer one."""
    seconds = max(seconds, 0.0) + RESOLUTION
    density, longer = logistic(log(seconds / median), scale)
    return density / seconds, longer


@kernel
def heavy_tail(seconds: float, scale: float) -> tuple[float, float]:
    """The same for a Lomax law of shape 2, whose density starts at 1 / scale."""
    root = 1 / (1 + seconds / (2 * scale))
    return root * root * root / scale, root * root


@kernel
def chord_gap(seconds: float, loose_share: float) -> tuple[float, float]:
    """The same for the gap between two notes of a chord."""
    tight = (1 - loose_share) * exp(-seconds / habits.TIGHT_GAP)
    loose, longer = heavy_tail(seconds, habits.LOOSE_GAP)
    return tight / habits.TIGHT_GAP + loose_share * loose, tight + loose_share * longer


@kernel
def looseness(step: Row) -> float:
    return habits.ROLLED_SHARE if step.rolled else habits.LOOSE_SHARE


@kernel
def interval(one: Row, origin: Row, target: Row, time: float) -> tuple[float, float, float, float]:
    """The same for the time from a hypothesis's front to a later step, and then its new pace and variance.

    The pace takes an extended Kalman step, weighted by the chance that the interval was an ordinary one.
    """
    written = target.at - origin.at
    expected, elapsed = written * exp(one.pace), time - one.onset
    error = log((elapsed + habits.JITTER) / (expected + habits.JITTER))
    slope = expected / (expected + habits.JITTER)  # of the prediction, against the pace
    ornamented = origin.grace | origin.rolled | target.grace | target.rolled
    spread = habits.ORNAMENT_SPREAD if ornamented else habits.SPREAD
    variance = one.variance + habits.DRIFT * min(written, habits.LONGEST_DRIFT)
    total = LOGISTIC_VARIANCE * spread * spread + slope * slope * variance
    scale = sqrt(total / LOGISTIC_VARIANCE)

    usual, usual_longer = logistic(error, scale)
    wide, wide_longer = logistic(error, scale + habits.WIDE_SPREAD)
    wait, wait_longer = log_logistic(elapsed - expected, habits.PAUSE_GAP, habits.PAUSE_SPREAD)
    pause = habits.FERMATA_PAUSE if origin.fermata else habits.PAUSE
    usual_share, wide_share = (1 - pause) * (1 - habits.WIDE_SHARE), (1 - pause) * habits.WIDE_SHARE
    usual *= usual_share / (elapsed + habits.JITTER)
    density = usual + wide_share * wide / (elapsed + habits.JITTER) + pause * wait
    longer = usual_share * usual_longer + wide_share * wide_longer + pause * wait_longer

    trust = usual / density
    gain = trust * slope * variance / total
    pace = min(max(one.pace + gain * error, -habits.PACE_LIMIT), habits.PACE_LIMIT)
    variance = variance * (1 - gain * slope) + (1 - trust) * habits.SURPRISE
    return density, longer, pace, min(variance, habits.START_VARIANCE)


@kernel
def key_chance(one: Row, note: Row, key: int) -> float:
    """That a written note is played on this key."""
    if note.low <= key <= note.high:
        return 1 - habits.TROUBLE_COST * one.trouble
    if note.unpitched:
        return habits.ANY_DRUM
    off = min(abs(key - note.low), abs(key - note.high))
    boost = 1 + habits.TROUBLE_BOOST * one.trouble
    if off <= TONE:
        return habits.NEAR_SLIP * boost
    if off == OCTAVE:
        return habits.OCTAVE_SLIP * boost + habits.OCTAVE_AGAIN * one.octaves
    return habits.FAR_SLIP * boost if off < OCTAVE or off == 2 * OCTAVE else 0.0


@kernel
def miss_chance(step: Row, count: int) -> float:
    """That this many of a step's notes are left out."""
    chance = 1.0
    for missed in range(count):
        chance *= habits.MISS_MORE if missed else habits.MISS_GRACE if step.grace else habits.MISS
    return chance


@kernel
def pass_chance(one: Row, step: Row, after: Row) -> float:
    """That the player gets to `after` with none of `step` played: it is left out, or will come late."""
    boost = 1.0
    if not step.grace:
        close = habits.ROLLED_SWAP_GAP if after.rolled else habits.SWAP_GAP
        boost += habits.SWAP_BOOST * exp((step.at - after.at) * exp(one.pace) / close)
        boost += habits.LAG_BOOST * one.lagging
    return boost * miss_chance(step, step.end - step.first)

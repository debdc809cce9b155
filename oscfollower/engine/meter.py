"""The level and pitch that an operator sees. No follower uses them."""

import math

import numpy as np

from oscfollower.followers.base import Samples
from oscfollower.jit import kernel

FLOOR_DB = -120.0  # shown for digital silence
_QUIETEST_POWER = 1e-8  # -80 dB; anything less has no pitch
_LOWEST_HZ = 27.0  # under the piano's lowest A
_LOWEST_RATE = 22_050  # faster input is averaged down towards this, to save work
_CLARITY = 0.8  # how periodic a sound must be to have a pitch; 1 is perfectly so
_BETTER = 0.9  # a longer period wins only if the shorter is under this share of it, or multiples would


def level_db(samples: Samples) -> float:
    """RMS, in decibels from full scale."""
    power = float(samples @ samples) / len(samples)
    return max(10 * math.log10(power), FLOOR_DB) if power else FLOOR_DB


def clear_frequency(samples: Samples, rate: int) -> float | None:
    """The fundamental in hertz, if it is clear. The samples must span two periods of the lowest."""
    stride = max(rate // _LOWEST_RATE, 1)
    averaged = np.empty(len(samples) // stride, np.float32)
    period = _period(samples, stride, averaged, int(rate / stride / _LOWEST_HZ))
    return rate / stride / period if period else None


@kernel
def _period(samples: Samples, stride: int, sound: Samples, lags: int) -> float:
    """The best peak of the normalised autocorrelation, or 0. `sound` is room to work in."""
    mean = 0.0
    for index in range(len(sound)):
        total = np.float32(0.0)
        for offset in range(stride):
            total += samples[index * stride + offset]
        sound[index] = total / stride
        mean += sound[index] / len(sound)
    for index in range(len(sound)):
        sound[index] -= mean
    size = min(len(sound) - lags, lags)  # one period of the lowest pitch
    energy = lagged_energy = _correlation(sound, 0, size)
    if energy < size * _QUIETEST_POWER:
        return 0.0
    before, at, dipped, period, best = 1.0, 1.0, False, 0.0, 0.0
    for lag in range(1, lags):
        lagged_energy += sound[lag + size - 1] ** 2 - sound[lag - 1] ** 2
        after = 2 * _correlation(sound, lag, size) / (energy + lagged_energy)
        dipped = dipped or before < 0
        if dipped and before < at >= after:
            offset = (after - before) / 2 / (2 * at - before - after)
            height = at + (after - before) * offset / 4
            if height * _BETTER > best:
                period, best = lag - 1 + offset, height
            if best >= _BETTER:
                break
        before, at = at, after
    return period if best >= _CLARITY else 0.0


@kernel
def _correlation(sound: Samples, lag: int, size: int) -> float:
    lagged, total = sound[lag:], np.float32(0.0)
    for index in range(size):
        total += sound[index] * lagged[index]
    return float(total)

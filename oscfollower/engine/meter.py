"""The level and pitch that an operator sees. No follower uses them."""

import math

import numpy as np

from oscfollower.followers.base import Samples

FLOOR_DB = -120.0  # shown for digital silence
_QUIETEST_PITCH_DB = -80.0
_LOWEST_HZ = 27.0  # under the piano's lowest A
_LOWEST_RATE = 22_050  # faster input is averaged down towards this, to save work
_CLARITY = 0.8  # how periodic a sound must be to have a pitch; 1 is perfectly so
_NEAR_BEST = 0.9  # the shortest period that is this close to the best wins, or its multiples would


def level_db(samples: Samples) -> float:
    """RMS, in decibels from full scale."""
    power = float(samples @ samples) / len(samples)
    return max(10 * math.log10(power), FLOOR_DB) if power else FLOOR_DB


def clear_frequency(samples: Samples, full_rate: int) -> float | None:
    """The fundamental in hertz, if it is clear, from the peaks of the normalised autocorrelation."""
    stride = max(full_rate // _LOWEST_RATE, 1)
    rate, count = full_rate / stride, len(samples) // stride
    centred = samples[: count * stride].reshape(count, stride) @ np.full(stride, 1 / stride)
    centred -= centred.mean()
    energy = np.cumsum(centred * centred)
    if energy[-1] < count * 10 ** (_QUIETEST_PITCH_DB / 10):
        return None
    lags = int(rate / _LOWEST_HZ)
    size = 1 << (count + lags).bit_length()
    spectrum = np.fft.rfft(centred, size)
    correlation = np.fft.irfft(spectrum.real**2 + spectrum.imag**2)[1:lags]
    overlap = energy[-2 : -lags - 1 : -1] + energy[-1] - energy[: lags - 1]
    likeness = 2 * correlation / overlap
    before, at, after = likeness[:-2], likeness[1:-1], likeness[2:]
    peaks = np.flatnonzero((at > before) & (at >= after) & (np.minimum.accumulate(before) < 0))
    if not len(peaks):
        return None
    slope = (after[peaks] - before[peaks]) / 2
    offsets = slope / (2 * at[peaks] - before[peaks] - after[peaks])
    heights = at[peaks] + slope * offsets / 2
    best = np.argmax(heights >= _NEAR_BEST * heights.max())
    return float(rate / (peaks[best] + 2 + offsets[best])) if heights[best] >= _CLARITY else None

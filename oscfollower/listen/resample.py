"""Cutting a stream of any rate into hops at a follower's rate.

The resampling libraries release their output in bursts, ten or more milliseconds late. This one is a
millisecond late at ordinary rates, and knows on which input sample each hop is complete, so the block length
changes nothing.
"""

import math
from collections.abc import Callable, Iterator
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from oscfollower.core.compilation import kernel, lean_kernel

_ZERO_CROSSINGS = 12  # each side of the sinc, at the slower rate
_CUTOFF = 0.9  # of the slower rate's Nyquist frequency
_KAISER_BETA = 7.0  # about 70 dB of stop band
_PHASES = 512  # fractional delays in the table; the nearest is used
_FILLED, _CONSUMED, _PRODUCED = range(3)  # samples: in the buffer, taken in, and given out


class Resampler:
    """`source_rate` may be fractional: misstating it transposes, which is how concert pitch is undone."""

    def __init__(self, source_rate: float, rate: int, hop: int) -> None:
        self._ratio = source_rate / rate
        self._filters = _filter_table(self._ratio)
        self._hop = np.zeros(hop, np.float32)
        taps = self._filters.shape[1]
        self._buffer = np.zeros(taps + math.ceil(hop * self._ratio) + 2, np.float32)
        self._counts = np.array([taps, 0, 0], np.int64)
        _feed(self._hop[:0], 0, self._counts, self._buffer, self._filters, self._ratio, self._hop)  # compiles

    @property
    def consumed(self) -> int:
        """Samples taken in so far."""
        return int(self._counts[_CONSUMED])

    @property
    def hop_start(self) -> float:
        """Where the last hop began, in samples taken in."""
        return (int(self._counts[_PRODUCED]) - len(self._hop)) * self._ratio

    def hops(self, samples: NDArray[np.float32]) -> Iterator[tuple[int, NDArray[np.float32]]]:
        """Each hop that this block completes, after how many of its samples. The array is reused."""
        used, more = 0, True
        while more:
            used, more = _feed(
                samples, used, self._counts, self._buffer, self._filters, self._ratio, self._hop
            )
            if used < 0:
                return
            yield used, self._hop


class Interpolator:
    """Makes the hop that a `Resampler` would, from any place in a sound that is already there."""

    def __init__(self, hop: int) -> None:
        self._hop = hop
        self.read(lambda _, count: np.zeros(count, np.float32), 0.0, 1.0)  # compiles

    def read(
        self, sound: Callable[[int, int], NDArray[np.float32] | None], start: float, ratio: float
    ) -> NDArray[np.float32] | None:
        """`sound(first, count)` gives its samples, or None. `ratio` is how many there are to one of ours."""
        filters = _filter_table(ratio)
        first = math.floor(start) - filters.shape[1] - 1
        samples = sound(first, math.floor(start + (self._hop - 1) * ratio) + 2 - first)
        if samples is None:
            return None
        hop = np.empty(self._hop, np.float32)
        _read(samples, filters, start - first, ratio, hop)
        return hop


@lru_cache(maxsize=8)
def _filter_table(ratio: float) -> NDArray[np.float32]:
    stretch = max(ratio, 1.0)
    half = 4 * math.ceil(_ZERO_CROSSINGS * stretch / 4)  # whole vectors of eight taps
    fractions = np.arange(_PHASES + 1)[:, None] / _PHASES
    distance = np.arange(1 - half, half + 1) - fractions
    window = np.i0(_KAISER_BETA * np.sqrt(np.clip(1 - (distance / half) ** 2, 0, 1)))
    filters = np.sinc(distance * _CUTOFF / stretch) * window
    return (filters / filters.sum(axis=1, keepdims=True)).astype(np.float32)


@kernel
def _feed(
    samples: NDArray[np.float32],
    used: int,
    counts: NDArray[np.int64],
    buffer: NDArray[np.float32],
    filters: NDArray[np.float32],
    ratio: float,
    hop: NDArray[np.float32],
) -> tuple[int, bool]:
    """Gives the samples used once a hop is complete, or -1; and whether the rest will complete another.

    If it will not, the rest is taken in too, which saves a call.
    """
    needed = _needed(counts, len(hop), ratio)
    if len(samples) - used < needed:
        _take(samples[used:], counts, buffer)
        return -1, False
    _take(samples[used : used + needed], counts, buffer)
    used += needed
    _interpolate(
        buffer, filters, counts[_PRODUCED] * ratio - (counts[_CONSUMED] - counts[_FILLED]), ratio, hop
    )
    taps = filters.shape[1]
    for index in range(taps):
        buffer[index] = buffer[counts[_FILLED] - taps + index]
    counts[_FILLED] = taps
    counts[_PRODUCED] += len(hop)
    more = len(samples) - used >= _needed(counts, len(hop), ratio)
    if not more:
        _take(samples[used:], counts, buffer)
    return used, more


@kernel
def _read(
    samples: NDArray[np.float32],
    filters: NDArray[np.float32],
    start: float,
    ratio: float,
    hop: NDArray[np.float32],
) -> None:
    _interpolate(samples, filters, start, ratio, hop)


@lean_kernel
def _needed(counts: NDArray[np.int64], hop: int, ratio: float) -> int:
    return int((counts[_PRODUCED] + hop - 1) * ratio) + 1 - counts[_CONSUMED]


@lean_kernel
def _take(samples: NDArray[np.float32], counts: NDArray[np.int64], buffer: NDArray[np.float32]) -> None:
    room = buffer[counts[_FILLED] :]
    for index in range(len(samples)):
        room[index] = samples[index]
    counts[_FILLED] += len(samples)
    counts[_CONSUMED] += len(samples)


@lean_kernel
def _interpolate(
    buffer: NDArray[np.float32],
    filters: NDArray[np.float32],
    first: float,
    ratio: float,
    out: NDArray[np.float32],
) -> None:
    taps = filters.shape[1]
    for index in range(len(out)):
        position = first + index * ratio
        # Rounding must not carry the last filter past the samples that have come.
        newest = int(position - 1e-6)
        phase, oldest = np.uint64((position - newest) * _PHASES + 0.5), np.uint64(newest + 1 - taps)
        total = np.float32(0.0)
        for tap in range(taps):
            total += buffer[oldest + np.uint64(tap)] * filters[phase, tap]
        out[index] = total

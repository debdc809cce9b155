"""Cutting a stream of any rate into hops at a follower's rate.

The resampling libraries release their output in bursts, ten or more milliseconds late. This one is a
millisecond late at ordinary rates, and knows on which input sample each hop is complete, so the block length
changes nothing.
"""

import math
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from oscfollower.jit import kernel

_ZERO_CROSSINGS = 12  # each side of the sinc, at the slower rate
_CUTOFF = 0.9  # of the slower rate's Nyquist frequency
_KAISER_BETA = 7.0  # about 70 dB of stop band
_PHASES = 512  # fractional delays in the table; the nearest is used


class Resampler:
    """`source_rate` may be fractional: misstating it transposes, which is how concert pitch is undone."""

    def __init__(self, source_rate: float, rate: int, hop: int) -> None:
        self._ratio = source_rate / rate
        self._filters = _filter_table(self._ratio)
        self._hop = np.zeros(hop, np.float32)
        taps = self._filters.shape[1]
        self._buffer = np.zeros(taps + math.ceil(hop * self._ratio) + 2, np.float32)
        self._filled = taps
        self._consumed = 0
        self._produced = 0
        _interpolate(self._buffer, self._filters, float(taps), 0.0, self._hop)

    def hops(self, samples: NDArray[np.float32]) -> Iterator[tuple[int, NDArray[np.float32]]]:
        """Each hop that this block completes, after how many of its samples. The array is reused."""
        used, size, taps = 0, len(self._hop), self._filters.shape[1]
        while True:
            needed = int((self._produced + size - 1) * self._ratio) + 1 - self._consumed
            taken = min(needed, len(samples) - used)
            self._buffer[self._filled : self._filled + taken] = samples[used : used + taken]
            self._filled += taken
            self._consumed += taken
            used += taken
            if taken < needed:
                return
            first = self._produced * self._ratio - (self._consumed - self._filled)
            _interpolate(self._buffer, self._filters, first, self._ratio, self._hop)
            self._produced += size
            self._buffer[:taps] = self._buffer[self._filled - taps : self._filled]
            self._filled = taps
            yield used, self._hop


def _filter_table(ratio: float) -> NDArray[np.float32]:
    stretch = max(ratio, 1.0)
    half = 4 * math.ceil(_ZERO_CROSSINGS * stretch / 4)  # whole vectors of eight taps
    fractions = np.arange(_PHASES + 1)[:, None] / _PHASES
    distance = np.arange(1 - half, half + 1) - fractions
    window = np.i0(_KAISER_BETA * np.sqrt(np.clip(1 - (distance / half) ** 2, 0, 1)))
    filters = np.sinc(distance * _CUTOFF / stretch) * window
    return (filters / filters.sum(axis=1, keepdims=True)).astype(np.float32)


@kernel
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
        weights = filters[int((position - newest) * _PHASES + 0.5)]
        window = buffer[newest + 1 - taps : newest + 1]
        total = np.float32(0.0)
        for tap in range(taps):
            total += window[tap] * weights[tap]
        out[index] = total

"""The features of the piano followers: a magnitude spectrum, compressed, with its peaks brought out."""

import numpy as np
from numpy.typing import NDArray

from oscfollower.core.compilation import kernel

RATE, FRAME = 8000, 512  # Jiang and Raphael 2019, section 4.1
BIN_HZ = RATE / FRAME
BINS = FRAME // 2 + 1
_REACH = 7  # bins each side, over which the local mean is taken


class Peaks:
    def __init__(self, compression: float, contrast: float) -> None:
        self.features = np.zeros(BINS)  # the squares add up to 1, or to 0 if there is no peak
        self._compression, self._contrast = compression, contrast
        self._taken_off = np.zeros(BINS)
        self._length = 0.0

    def hear(self, magnitudes: NDArray[np.float64]) -> NDArray[np.float64]:
        self._length = _bring_out(
            magnitudes, self._compression, self._contrast, self._taken_off, self.features
        )
        return self.features

    def magnitudes(self, bins: NDArray[np.int64], features: NDArray[np.float64]) -> NDArray[np.float64]:
        """The magnitudes that would have given these features at these bins, in the newest frame."""
        return np.maximum(features * self._length + self._taken_off[bins], 0) ** (1 / self._compression)


@kernel
def _bring_out(
    magnitudes: NDArray[np.float64],
    compression: float,
    contrast: float,
    taken_off: NDArray[np.float64],
    features: NDArray[np.float64],
) -> float:
    for index in range(BINS):
        features[index] = magnitudes[index] ** compression
    for index in range(BINS):
        low, high = max(index - _REACH, 0), min(index + _REACH + 1, BINS)
        total = 0.0
        for near in range(low, high):
            total += features[near]
        taken_off[index] = contrast * total / (high - low)
    squares = 1e-60
    for index in range(BINS):
        features[index] = max(features[index] - taken_off[index], 0.0)
        squares += features[index] ** 2
    length = np.sqrt(squares)
    for index in range(BINS):
        features[index] /= length
    return length

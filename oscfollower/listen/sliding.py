"""The magnitude spectrum of the newest samples."""

import numpy as np
from numpy.typing import NDArray

from oscfollower.core.compilation import kernel


def leaning_window(size: int, fall: float) -> NDArray[np.float64]:
    """A Hann window that falls over this share of its length. Under a half, it hears a new note sooner."""
    falling = max(round(size * fall), 1)
    rising = size - falling
    phase = np.concatenate([(np.arange(rising) + 0.5) / rising, 1 + (np.arange(falling) + 0.5) / falling])
    return np.sin(phase * np.pi / 2) ** 2


class SlidingSpectrum:
    """The squares of `magnitudes` add up to the mean square of the windowed signal."""

    def __init__(self, rate: int, window: NDArray[np.float64]) -> None:
        size = len(window)
        self.bin_hz = rate / size
        self.samples = np.zeros(size)
        self.magnitudes = np.zeros(size // 2 + 1)
        self._window = window * np.sqrt(2 / (size * np.sum(window**2)))
        self.sine_peak = float(self._window.sum()) / 2  # the magnitude of a full-scale sine

    def push(self, hop: NDArray[np.float32]) -> NDArray[np.float64]:
        _slide(self.samples, hop, self._window, self.magnitudes)
        return self.magnitudes


@kernel
def _slide(
    samples: NDArray[np.float64],
    hop: NDArray[np.float32],
    window: NDArray[np.float64],
    magnitudes: NDArray[np.float64],
) -> None:
    kept = len(samples) - len(hop)
    windowed = np.empty(len(samples))
    for index in range(len(samples)):
        samples[index] = samples[index + len(hop)] if index < kept else hop[index - kept]
        windowed[index] = samples[index] * window[index]
    spectrum = np.fft.rfft(windowed)
    for index in range(len(magnitudes)):
        magnitudes[index] = np.sqrt(spectrum[index].real ** 2 + spectrum[index].imag ** 2)

"""The power spectrum of a windowed frame.

Pocketfft's complex transform vectorises and its real one doesn't. So pairs of samples go in as complex
numbers, and the even and odd samples' spectra are told apart afterwards, in under half the time.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from rocket_fft import c2c

from oscfollower.core.compilation import lean_kernel
from oscfollower.followers.auto_audio.spectrum import Floats, window


class Fourier(NamedTuple):
    window: Floats
    frame: Floats  # padded with zeros
    pairs: NDArray[np.complex64]  # the same memory
    transform: NDArray[np.complex64]  # the first bin is repeated at the end
    parts: Floats  # the same memory
    turns: Floats  # [cosine or sine, bin]
    power: Floats
    axes: NDArray[np.int64]


def new_fourier(shape: tuple[int, int, int]) -> Fourier:
    size = shape[0]
    frame, transform = np.zeros(size, np.float32), np.zeros(size // 2 + 1, np.complex64)
    angles = 2 * np.pi * np.arange(len(transform)) / size
    return Fourier(
        window(shape),
        frame,
        frame.view(np.complex64),
        transform,
        transform.view(np.float32),
        np.array([np.cos(angles), np.sin(angles)], np.float32),
        np.zeros(len(transform), np.float32),
        np.zeros(1, np.int64),
    )


@lean_kernel
def find_power(fourier: Fourier, history: Floats) -> None:
    """Of the newest samples."""
    window, frame, pairs, transform, parts, turns, power, axes = fourier
    sound, half = history[len(history) - len(window) :], len(pairs)
    for index in range(len(window)):
        frame[index] = window[index] * sound[index]
    c2c(pairs, transform[:half], axes, True, 1.0, 1)
    transform[half] = transform[0]
    for index in range(half + 1):
        low, high = np.uint64(2 * index), np.uint64(2 * (half - index))
        a, b, c, d = parts[low], parts[low + np.uint64(1)], parts[high], parts[high + np.uint64(1)]
        cosine, sine = turns[0, index], turns[1, index]
        real = a + c + cosine * (b + d) - sine * (a - c)
        imaginary = b - d - cosine * (a - c) - sine * (b + d)
        power[index] = np.float32(0.25) * (real * real + imaginary * imaginary)

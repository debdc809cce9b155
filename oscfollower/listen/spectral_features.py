"""The front ends of the published audio followers: a sliding spectrum, and each paper's features."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from oscfollower.core.compilation import kernel

CONSTANT_Q_BINS = 85  # semitones from 55 to 7040 Hz
_CONSTANT_Q_LOWEST_HZ = 55.0
_QUALITY = 16  # periods in each bin's window, unless the frame is shorter

_LOWEST_HZ, _HIGHEST_HZ = 45.0, 8000.0  # of the peak structure; below is rumble
_BALANCE_HZ = 2500.0  # the noise of an attack lies above this, and most of a tone below
_NARROWEST_BINS = 1.2  # each side of a harmonic: the main part of a peak
_TINY = 1e-30

_LOCAL_MEAN_BINS = 7  # each side of a bin, over which the local mean is taken


def asymmetric_window(size: int, fall: float) -> NDArray[np.float64]:
    """A Hann window whose falling half takes this share of its length. A short fall shows onsets sooner."""
    falling = max(round(size * fall), 1)
    rising = size - falling
    phase = np.concatenate([(np.arange(rising) + 0.5) / rising, 1 + (np.arange(falling) + 0.5) / falling])
    return np.sin(phase * np.pi / 2) ** 2


class SlidingSpectrum:
    """The magnitude spectrum of the newest samples.

    The squares of `magnitudes` add up to the mean square of the windowed signal.
    """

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


class ConstantQ:
    """The normalised constant-Q transform of Nakamura, Nakamura and Sagayama 2016 (sections II-C and IV-A).

    To cut delay, every window ends at the newest sample rather than being centred in the frame.
    """

    def __init__(self, rate: int, frame_size: int) -> None:
        hertz = _CONSTANT_Q_LOWEST_HZ * 2 ** (np.arange(CONSTANT_Q_BINS) / 12)
        lengths = np.minimum(np.round(_QUALITY * rate / hertz), frame_size).astype(np.int64)
        waves = [
            np.hamming(length) / length * np.exp(2j * np.pi * frequency * np.arange(length) / rate)
            for frequency, length in zip(hertz, lengths, strict=True)
        ]
        self._starts = np.concatenate([[0], np.cumsum(lengths)])
        joined = np.concatenate(waves)
        self._cosines, self._sines = joined.real.copy(), joined.imag.copy()
        self._features = np.zeros(CONSTANT_Q_BINS)

    def transform(self, frame: NDArray[np.float64]) -> NDArray[np.float64]:
        """Magnitudes that add up to 1. The array is reused."""
        _constant_q(frame, self._cosines, self._sines, self._starts, self._features)
        return self._features


@kernel
def _constant_q(
    frame: NDArray[np.float64],
    cosines: NDArray[np.float64],
    sines: NDArray[np.float64],
    starts: NDArray[np.int64],
    features: NDArray[np.float64],
) -> None:
    total = 0.0
    for band in range(len(features)):
        cosine, sine = cosines[starts[band] : starts[band + 1]], sines[starts[band] : starts[band + 1]]
        newest = frame[len(frame) - len(cosine) :]
        real, imaginary = 0.0, 0.0
        for index in range(len(newest)):
            real += newest[index] * cosine[index]
            imaginary += newest[index] * sine[index]
        features[band] = np.sqrt(real**2 + imaginary**2) + 1e-30  # so that digital silence is flat
        total += features[band]
    for band in range(len(features)):
        features[band] /= total


class PeakStructure:
    """Spectral balance and peak structure match, two features of the IRCAM 2006 follower (section 3).

    Each chord is given as its fundamentals in hertz, and gets a band-pass filter on every harmonic.
    """

    def __init__(
        self, chords: Sequence[Sequence[float]], bin_hz: float, harmonics: int, band_semitones: float
    ) -> None:
        self._band = slice(int(_LOWEST_HZ / bin_hz) + 1, int(_HIGHEST_HZ / bin_hz))
        hertz = np.arange(self._band.start, self._band.stop) * bin_hz
        self._split = int(np.searchsorted(hertz, _BALANCE_HZ))
        combs = {}
        for fundamental in {each for chord in chords for each in chord}:
            centres = fundamental * np.arange(1, harmonics + 1)[:, None]
            half_width = np.maximum(centres * (2 ** (band_semitones / 24) - 1), _NARROWEST_BINS * bin_hz)
            combs[fundamental] = (np.abs(hertz - centres) <= half_width).any(axis=0)
        self._filters = np.zeros((len(chords), len(hertz)), np.bool_)
        for passed, chord in zip(self._filters, chords, strict=True):
            for fundamental in chord:
                passed |= combs[fundamental]
        self._shares = np.zeros(len(hertz))  # of the newest frame's energy, in each bin

    def process(self, magnitudes: NDArray[np.float64]) -> float:
        """Take a frame, and return its spectral balance: decibels of high over low energy."""
        return _energy_shares(magnitudes[self._band], self._split, self._shares)

    def clear(self) -> None:
        """Take a silent frame, which matches no chord."""
        self._shares.fill(0.0)

    def match(self, chords: NDArray[np.int64], out: NDArray[np.float64]) -> None:
        """The share of the frame's energy that each of these chords' filters pass."""
        _match(self._shares, self._filters, chords, out)


@kernel
def _energy_shares(magnitudes: NDArray[np.float64], split: int, shares: NDArray[np.float64]) -> float:
    low, high = _TINY, _TINY
    for index in range(len(shares)):
        if index < split:
            low += magnitudes[index] ** 2
        else:
            high += magnitudes[index] ** 2
    for index in range(len(shares)):
        shares[index] = magnitudes[index] ** 2 / (low + high)
    return 10 * np.log10(high / low)


@kernel
def _match(
    shares: NDArray[np.float64],
    filters: NDArray[np.bool_],
    chords: NDArray[np.int64],
    out: NDArray[np.float64],
) -> None:
    for entry in range(len(chords)):
        passed = filters[chords[entry]]
        total = 0.0
        for index in range(len(shares)):
            total += shares[index] * passed[index]
        out[entry] = total


class PeakSpectrum:
    """The piano followers' features: magnitudes to the power `compression`, less their local mean.

    `contrast` is the share of that mean to subtract.
    """

    def __init__(self, bins: int, compression: float, contrast: float) -> None:
        self.features = np.zeros(bins)  # the squares add up to 1, or to 0 if there is no peak
        self._compression, self._contrast = compression, contrast
        self._baseline = np.zeros(bins)
        self._norm = 0.0

    def process(self, magnitudes: NDArray[np.float64]) -> NDArray[np.float64]:
        self._norm = _emphasise_peaks(
            magnitudes, self._compression, self._contrast, self._baseline, self.features
        )
        return self.features

    def magnitudes(self, bins: NDArray[np.int64], features: NDArray[np.float64]) -> NDArray[np.float64]:
        """The magnitudes that would have given these features at these bins, in the newest frame."""
        return np.maximum(features * self._norm + self._baseline[bins], 0) ** (1 / self._compression)


@kernel
def _emphasise_peaks(
    magnitudes: NDArray[np.float64],
    compression: float,
    contrast: float,
    baseline: NDArray[np.float64],
    features: NDArray[np.float64],
) -> float:
    bins = len(features)
    for index in range(bins):
        features[index] = magnitudes[index] ** compression
    for index in range(bins):
        low, high = max(index - _LOCAL_MEAN_BINS, 0), min(index + _LOCAL_MEAN_BINS + 1, bins)
        total = 0.0
        for near in range(low, high):
            total += features[near]
        baseline[index] = contrast * total / (high - low)
    squares = 1e-60
    for index in range(bins):
        features[index] = max(features[index] - baseline[index], 0.0)
        squares += features[index] ** 2
    norm = np.sqrt(squares)
    for index in range(bins):
        features[index] /= norm
    return norm

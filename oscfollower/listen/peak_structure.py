"""Spectral balance and peak structure match, two of the features of the IRCAM 2006 follower."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from oscfollower.core.compilation import kernel

_LOWEST_HZ = 45.0  # below this is rumble
_HIGHEST_HZ = 8000.0
_BALANCE_HZ = 2500.0  # the noise of an attack lies above this, and most of a tone below
_NARROWEST_BINS = 1.2  # each side of a harmonic: the main part of a peak
_TINY = 1e-30


class PeakStructure:
    """Band-pass filters on the harmonics of each of a list of chords, given in hertz."""

    def __init__(
        self, chords: Sequence[Sequence[float]], bin_hz: float, harmonics: int, band_semitones: float
    ) -> None:
        self._band = slice(int(_LOWEST_HZ / bin_hz) + 1, int(_HIGHEST_HZ / bin_hz))
        hertz = np.arange(self._band.start, self._band.stop) * bin_hz
        self._split = int(np.searchsorted(hertz, _BALANCE_HZ))
        combs = {}
        for fundamental in {each for chord in chords for each in chord}:
            centres = fundamental * np.arange(1, harmonics + 1)[:, None]
            reach = np.maximum(centres * (2 ** (band_semitones / 24) - 1), _NARROWEST_BINS * bin_hz)
            combs[fundamental] = (np.abs(hertz - centres) <= reach).any(axis=0)
        self._filters = np.zeros((len(chords), len(hertz)), np.bool_)
        for passed, chord in zip(self._filters, chords, strict=True):
            for fundamental in chord:
                passed |= combs[fundamental]
        self.shares = np.zeros(len(hertz))  # of the newest frame's energy, in each bin

    def hear(self, magnitudes: NDArray[np.float64]) -> float:
        """Take a frame, and return its spectral balance: decibels of high over low energy."""
        return _share_out(magnitudes[self._band], self._split, self.shares)

    def match(self, chords: NDArray[np.int64], out: NDArray[np.float64]) -> None:
        """The share of the frame's energy that each of these chords' filters pass."""
        _match(self.shares, self._filters, chords, out)


@kernel
def _share_out(magnitudes: NDArray[np.float64], split: int, shares: NDArray[np.float64]) -> float:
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

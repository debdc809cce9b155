"""A frame as a whole, with no regard to pitch: what the scene network and the stroke network are given."""

import math

import numpy as np

from oscfollower.core.compilation import lean_kernel
from oscfollower.followers.auto_audio.spectrum import (
    BINS,
    BINS_PER_SEMITONE,
    EXPLAINED,
    FEED_RISE,
    LEVELS,
    LONG,
    RANGE_DB,
    RISE,
    SHORT,
    Floats,
)

_BAND_BINS, _WIDE_BAND_BINS = 9, 27
_BANDS, _WIDE_BANDS = BINS // _BAND_BINS, BINS // _WIDE_BAND_BINS

# The layout. The first FRAME_LEVELS are also given to each pitch.
_SALIENCE, _CLEAR_SALIENCE, _GLIDE, _GLIDE_SIZE, _EXPLAINED_SHARE = range(LEVELS, LEVELS + 5)
FRAME_LEVELS = LEVELS + 5
_MEANS, _RISES, _PEAKS = (FRAME_LEVELS + row * _BANDS for row in range(3))
_EXPLAINED, _FEED_RISES = (_PEAKS + _BANDS + row * _WIDE_BANDS for row in range(2))
SUMMARY = _FEED_RISES + _WIDE_BANDS

_2ND, _3RD, _4TH, _5TH = (round(12 * BINS_PER_SEMITONE * math.log2(number)) for number in (2, 3, 4, 5))
_FIRST_GLIDE_BIN, _END_GLIDE_BIN = 100, 250  # where partials are resolved


@lean_kernel
def summarise(decibels: Floats, peak_db: float, spectra: Floats, summary: Floats) -> None:
    """Fill all but the first LEVELS of `summary`, from 0 to 1. Call it after `describe`."""
    f = np.float32
    long, explained = spectra[LONG], spectra[EXPLAINED]
    floor, before = f(peak_db - RANGE_DB), decibels[SHORT, 3]  # two frames old, since they have been aged
    for band in range(_BANDS):
        total = earlier = peak = f(0)
        for index in range(band * _BAND_BINS, (band + 1) * _BAND_BINS):
            total += spectra[SHORT, index]
            earlier += max(before[index] - floor, f(0))
            peak = max(peak, long[index])
        summary[_MEANS + band], summary[_PEAKS + band] = total * f(1 / _BAND_BINS), peak
        summary[_RISES + band] = f(0.4) + (total - earlier * f(1 / RANGE_DB)) * f(2 / _BAND_BINS)
    all_power = all_explained = f(0)
    for band in range(_WIDE_BANDS):
        power, theirs, rise = f(1e-3), f(0), f(0)
        for index in range(band * _WIDE_BAND_BINS, (band + 1) * _WIDE_BAND_BINS):
            weight = long[index] * long[index] * long[index]
            power += weight * long[index]
            theirs += weight * explained[index]
            rise += spectra[FEED_RISE, index]
        summary[_EXPLAINED + band], summary[_FEED_RISES + band] = (
            theirs / power,
            rise * f(2 / _WIDE_BAND_BINS),
        )
        all_power += power
        all_explained += theirs
    summary[_EXPLAINED_SHARE] = all_explained / all_power
    summary[_SALIENCE], summary[_CLEAR_SALIENCE] = _saliences(long, explained)
    glide = _glide(long, spectra[RISE])
    summary[_GLIDE], summary[_GLIDE_SIZE] = 0.5 + 0.5 * glide, math.sqrt(abs(glide))
    for index in range(LEVELS, SUMMARY):
        summary[index] = min(max(summary[index], f(0)), f(1))


def without_feed(summaries: np.ndarray) -> np.ndarray:
    """[frame, input], as they would have been with no feed."""
    bare = summaries.copy()
    bare[:, _CLEAR_SALIENCE] = bare[:, _SALIENCE]
    bare[:, _EXPLAINED_SHARE] = bare[:, _EXPLAINED:] = 0
    return bare


@lean_kernel
def _harmonic_mean(spectrum: Floats, index: int) -> np.float32:
    f = np.float32
    upper = spectrum[index + _3RD] + spectrum[index + _4TH] + spectrum[index + _5TH]
    return f(0.3) * spectrum[index] + f(0.25) * spectrum[index + _2ND] + f(0.15) * upper


@lean_kernel
def _saliences(long: Floats, explained: Floats) -> tuple[float, float]:
    """The level of the strongest series of partials, with the loudspeakers' share and without it."""
    strongest = clearest = np.float32(0)
    for index in range(BINS - _5TH):
        salience = _harmonic_mean(long, index)
        strongest, clearest = (
            max(strongest, salience),
            max(clearest, salience - _harmonic_mean(explained, index)),
        )
    return float(strongest), float(clearest)


@lean_kernel
def _glide(long: Floats, rise: Floats) -> float:
    """How far the partials have moved up, in bins: the optical flow of the spectrum."""
    f = np.float32
    moved, steepness = f(0), f(0.01)
    for index in range(_FIRST_GLIDE_BIN, _END_GLIDE_BIN):
        slope = (long[index + 1] - long[index - 1] - f(0.5) * (rise[index + 1] - rise[index - 1])) * f(0.5)
        weight = long[index] * long[index]
        moved -= weight * slope * (rise[index] - f(0.5))
        steepness += weight * slope * slope
    return float(moved / steepness)

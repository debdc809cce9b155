"""What the pitch network sees of each frame: three log-frequency spectra and a few levels."""

import math

import numpy as np
from numpy.typing import NDArray

from oscfollower.core.compilation import lean_kernel

RATE = 16000
HOP = 160
FRAME_S = HOP / RATE

# (FFT size, samples rising, samples falling). A window that falls fast hears a new note early. The long one
# resolves the partials of a double bass; the short one times the attack.
LONG_WINDOW = (2048, 1296, 240)
SHORT_WINDOW = (512, 400, 112)
HISTORY = LONG_WINDOW[1] + LONG_WINDOW[2]

BINS_PER_SEMITONE = 3
LOWEST_BIN_PITCH = 20
BINS = 99 * BINS_PER_SEMITONE  # up to 7.7 kHz
LONG, SHORT, RISE = range(3)
RISE_FRAMES = 3
LEVELS = 7

RANGE_DB = 60.0  # of the spectrum that is kept, below the recent peak
PEAK_FALL_DB = 4.0 * FRAME_S  # the recent peak follows the dynamics
LOUDEST_FALL_DB = 0.25 * FRAME_S  # the loudest peak remembers the player through a rest
QUIETEST_PEAK_DB = -75.0  # below this, sound is not scaled up any further
_DB_AN_OCTAVE = np.float32(10 * math.log10(2))
_NO_POWER = np.float32(1e-14)

Floats = NDArray[np.float32]


def window(shape: tuple[int, int, int]) -> Floats:
    """Scaled so that a full-scale sine reads 0 dB."""
    _, rising, falling = shape
    curve = np.concatenate([np.hanning(2 * rising)[:rising], np.hanning(2 * falling)[falling:]])
    return (2 * curve / curve.sum()).astype(np.float32)


def bin_centres(cents: float) -> Floats:
    """In cycles a sample, for an instrument that is `cents` sharp; with one more at each end."""
    pitches = LOWEST_BIN_PITCH + np.arange(-1, BINS + 1) / BINS_PER_SEMITONE + cents / 100
    return (440 * 2 ** ((pitches - 69) / 12) / RATE).astype(np.float32)


@lean_kernel
def pool_decibels(power: Floats, centres: Floats, out: Floats) -> None:
    """Triangular pooling, which turns into interpolation where the FFT's bins are the wider."""
    f = np.float32
    size = f(2 * (len(power) - 1))
    for index in range(BINS):
        centre, reach = centres[index + 1] * size, (centres[index + 2] - centres[index + 1]) * size
        if reach <= 1:
            below = np.uint32(centre)
            low, high = power[below], power[below + np.uint32(1)]
            out[index] = _NO_POWER + low + (centre - f(below)) * (high - low)
            continue
        total, slope = _NO_POWER, f(1) / reach
        source = np.uint64(centre - reach + f(1))
        distance, end = f(source) - centre, min(centre + reach, size / f(2)) - centre
        while distance <= end:  # too short to be worth vectorising, as a `for` would be
            total += power[source] * (f(1) - abs(distance) * slope)
            source, distance = source + np.uint64(1), distance + f(1)
        out[index] = max(total, _NO_POWER)
    _to_decibels(out)


@lean_kernel
def _to_decibels(powers: Floats) -> None:
    """From the float's exponent and a cubic in its fraction: within 0.003 dB, and it vectorises."""
    f = np.float32
    for index in range(len(powers)):
        bits = f(powers[index]).view(np.int32)
        fraction = f(bits & 0x7FFFFF) * f(2.0**-23)
        octaves = f((bits >> 23) - 127) + fraction * (
            f(1.42459) + fraction * (f(-0.58921) + fraction * f(0.16538))
        )
        powers[index] = _DB_AN_OCTAVE * octaves


@lean_kernel
def highest(values: Floats) -> np.float32:
    top = values[0]
    for index in range(len(values)):
        top = max(top, values[index])
    return top


def new_memory() -> tuple[Floats, Floats]:
    """The last few long and short spectra in decibels, newest first; and the two running peaks."""
    return np.full((2, RISE_FRAMES + 1, BINS), -140, np.float32), np.full(2, QUIETEST_PEAK_DB, np.float32)


@lean_kernel
def describe(decibels: Floats, peaks: Floats, spectra: Floats, levels: Floats) -> None:
    """Scale the newest spectra to the recent peak, then age them. Everything comes out between 0 and 1."""
    long_peak, short_peak = highest(decibels[LONG, 0]), highest(decibels[SHORT, 0])
    peaks[0] = max(peaks[0] - PEAK_FALL_DB, long_peak, short_peak, QUIETEST_PEAK_DB)
    peaks[1] = max(peaks[1] - LOUDEST_FALL_DB, peaks[0])
    floor, scale, zero = np.float32(peaks[0] - RANGE_DB), np.float32(1 / RANGE_DB), np.float32(0)
    long_flux = short_flux = short_total = zero
    for index in range(BINS):
        long = max(decibels[LONG, 0, index] - floor, zero) * scale
        short = max(decibels[SHORT, 0, index] - floor, zero) * scale
        rise = long - max(decibels[LONG, RISE_FRAMES, index] - floor, zero) * scale
        spectra[LONG, index] = long
        spectra[SHORT, index] = short
        spectra[RISE, index] = min(max(np.float32(0.5) + rise, zero), np.float32(1))
        long_flux += max(rise, zero)
        short_flux += max(short - max(decibels[SHORT, RISE_FRAMES - 1, index] - floor, zero) * scale, zero)
        short_total += short
    levels[0] = 1 - peaks[0] / QUIETEST_PEAK_DB
    levels[1] = (peaks[1] - peaks[0]) * scale
    levels[2] = (long_peak - floor) * scale
    levels[3] = (short_peak - floor) * scale
    levels[4] = math.sqrt(long_flux / BINS)
    levels[5] = math.sqrt(short_flux / BINS)
    levels[6] = short_total / BINS
    for index in range(LEVELS):
        levels[index] = min(max(levels[index], zero), np.float32(1))
    for channel in range(2):
        for age in range(RISE_FRAMES, 0, -1):
            for index in range(BINS):
                decibels[channel, age, index] = decibels[channel, age - 1, index]

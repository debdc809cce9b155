"""From samples to frames of pitch evidence."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from oscfollower.core.compilation import lean_kernel
from oscfollower.followers.auto_audio import spectrum
from oscfollower.followers.auto_audio.columns import Columns
from oscfollower.followers.auto_audio.evidence import BEGUN, SOUNDING
from oscfollower.followers.auto_audio.fourier import Fourier, find_power, new_fourier
from oscfollower.followers.auto_audio.network import Network, load_network, run_network
from oscfollower.followers.auto_audio.spectrum import (
    BINS,
    HISTORY,
    HOP,
    LEVELS,
    LONG_WINDOW,
    SHORT_WINDOW,
    Floats,
)
from oscfollower.followers.auto_audio.taps import ONSET_FRAMES
from oscfollower.followers.auto_audio.tuning import follow_tuning, new_tuning

NOT_HEARD = -12.0  # log odds

_SURELY_SOUNDING = 1.0  # log odds
_STROKE_DB = 6.0  # a rise of the whole spectrum that is as likely an unpitched note as not


class Listener(NamedTuple):
    """Hears one bank of columns."""

    network: Network
    history: Floats
    long: Fourier
    short: Fourier
    centres: Floats
    decibels: Floats
    peaks: Floats
    spectra: Floats
    levels: Floats
    tuning: NDArray[np.void]
    brightness: Floats  # the mean decibels of the last few frames, newest first
    follows_tuning: bool
    unpitched: bool
    first: int
    semitones: int


def new_listener(columns: Columns, bank: int, cents: float) -> Listener:
    return Listener(
        load_network(columns.lowest, columns.semitones, columns.polyphonic),
        np.zeros(HISTORY, np.float32),
        new_fourier(LONG_WINDOW),
        new_fourier(SHORT_WINDOW),
        spectrum.bin_centres(50.0 * bank + cents),
        *spectrum.new_memory(),
        np.zeros((3, BINS), np.float32),
        np.zeros(LEVELS, np.float32),
        new_tuning(cents),
        np.full(ONSET_FRAMES + 1, np.inf, np.float32),
        columns.banks == 1,  # quarter tones would average to nothing
        columns.unpitched,
        bank * columns.semitones,
        columns.semitones,
    )


@lean_kernel
def listen(listener: Listener, samples: Floats, silence_db: float, odds: Floats) -> None:
    history = listener.history
    older = history[HOP:]
    for index in range(HISTORY - HOP):
        history[index] = older[index]
    newest = history[HISTORY - HOP :]
    for index in range(HOP):
        newest[index] = samples[index]
    for channel in range(2):
        fourier = listener.short if channel else listener.long
        find_power(fourier, history)
        spectrum.pool_decibels(fourier.power, listener.centres, listener.decibels[channel, 0])
    spectrum.describe(listener.decibels, listener.peaks, listener.spectra, listener.levels)
    first, end = listener.first, listener.first + listener.semitones
    run_network(
        listener.network, listener.spectra, listener.levels, odds[SOUNDING, first:end], odds[BEGUN, first:end]
    )
    if listener.follows_tuning and spectrum.highest(odds[SOUNDING, first:end]) > _SURELY_SOUNDING:
        follow_tuning(listener.tuning[0], listener.spectra[spectrum.LONG], listener.centres)
    if listener.unpitched:
        _hear_noises(listener, odds)
    power = np.float32(0)
    for sample in history[HISTORY - SHORT_WINDOW[0] :]:
        power += sample * sample
    if power < SHORT_WINDOW[0] * 10 ** (silence_db / 10):
        odds[:] = NOT_HEARD


@lean_kernel
def _hear_noises(listener: Listener, odds: Floats) -> None:
    """The network is taught to ignore drums and key clicks, so a score that has them is served here."""
    brightness = listener.brightness
    for age in range(ONSET_FRAMES, 0, -1):
        brightness[age] = brightness[age - 1]
    brightness[0] = 0
    for index in range(BINS):
        brightness[0] += listener.decibels[spectrum.SHORT, 0, index] / BINS
    odds[BEGUN, -3:] = brightness[0] - brightness[ONSET_FRAMES] - _STROKE_DB

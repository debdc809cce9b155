"""What is sounding, semitone by semitone, and how hard it was struck: the front end with no score."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from oscfollower.core.compilation import kernel

RATE = 11_025
HOP = 128
LOWEST = 24  # C1
PITCHES = 72  # six whole octaves

_LONG = 2048  # 186 ms: parts neighbouring partials of a low chord, and fits twice into a fast beat
_PITCH_HOPS = 2  # that window moves too slowly to be worth analysing at every hop
_SHORT = 512  # 46 ms: parts fast attacks

_TOP_BIN = math.ceil(440 * 2 ** ((LOWEST + PITCHES - 69) / 12) * _LONG / RATE)
_FLOOR_BINS = 12  # each side of a peak, over which the noise floor is taken
_PEAK_RATIO = 2.0  # a partial stands at least this far above the floor
_CLEAR_RATIO = 5.0  # a bin of noise stands this far above it once in a million
_TUNING_RATE = 0.002  # an analysis: follows an instrument's tuning over about ten seconds
_LOUDNESS_FALL = 0.999  # a hop: the level that attacks are measured against halves in eight seconds
_COMPRESSION = 100.0  # attacks count down to 40 dB below that level
# The bass, the chords and the brightness of an attack count alike, however many bins each has.
_BAND_TOPS = tuple(round(hz * _SHORT / RATE) for hz in (200, 800, 5000))


class Frame(NamedTuple):
    pitches: NDArray[np.float32]  # the amplitude at each semitone from LOWEST; full scale is 1
    attack: float  # how sharply the sound is rising, whatever the gain
    clarity: float  # the share of the sound that is in clear partials: 0 for noise and for silence


SILENT = Frame(np.zeros(PITCHES, np.float32), 0.0, 0.0)


class Semitones:
    pitch_delay = _LONG / 2 / RATE  # seconds by which a frame's pitches lag the input
    attack_delay = (_SHORT + HOP) / 2 / RATE

    def __init__(self) -> None:
        self._samples = np.zeros(_LONG, np.float32)
        self._long_window = _unit_window(_LONG)
        self._short_window = _unit_window(_SHORT)
        self._earlier = np.zeros((2, _SHORT // 2 + 1), np.float32)
        self._loudness = np.zeros(1)
        self._tuning = np.zeros(2)
        self._hops = 0
        self._pitches, self._clarity = self._hear_pitches()
        self._hear_attack()

    def step(self, hop: NDArray[np.float32], silence_db: float) -> Frame:
        self._samples[:-HOP] = self._samples[HOP:]
        self._samples[-HOP:] = hop
        self._hops += 1
        if float(self._samples @ self._samples) / _LONG <= 10 ** (silence_db / 10):
            self._earlier[:] = 0
            self._loudness *= _LOUDNESS_FALL
            self._pitches, self._clarity = SILENT.pitches, SILENT.clarity
            return SILENT
        if self._hops % _PITCH_HOPS == 0:
            self._pitches, self._clarity = self._hear_pitches()
        return Frame(self._pitches, self._hear_attack(), self._clarity)

    def _hear_pitches(self) -> tuple[NDArray[np.float32], float]:
        pitches = np.zeros(PITCHES, np.float32)
        return pitches, _find_partials(_magnitudes(self._samples, self._long_window), self._tuning, pitches)

    def _hear_attack(self) -> float:
        spectrum = _magnitudes(self._samples[-_SHORT:], self._short_window)
        return _find_attack(spectrum, self._earlier, self._loudness)


def _magnitudes(samples: NDArray[np.float32], window: NDArray[np.float32]) -> NDArray[np.float32]:
    return np.abs(np.fft.rfft(samples * window)).astype(np.float32, copy=False)


def _unit_window(size: int) -> NDArray[np.float32]:
    """A Hann window under which a sinusoid's peak is its amplitude."""
    window = np.hanning(size)
    return (2 * window / window.sum()).astype(np.float32)


@kernel
def _find_partials(
    spectrum: NDArray[np.float32], tuning: NDArray[np.float64], pitches: NDArray[np.float32]
) -> float:
    """Put each spectral peak at its semitone, follow the tuning, and return the clarity."""
    logs = np.log(spectrum[: _TOP_BIN + _FLOOR_BINS + 1] + np.float32(1e-9))
    offset = math.atan2(tuning[1], tuning[0]) / (2 * math.pi)
    tuning *= 1 - _TUNING_RATE
    total = np.sum(spectrum[4:_TOP_BIN] ** 2) + 1e-18
    clear = 0.0
    for index in range(5, _TOP_BIN):
        below, peak, above = logs[index - 1], logs[index], logs[index + 1]
        if peak <= below or peak < above:
            continue
        # A window that is even about the peak, so that a sloping floor such as rumble is not taken for one.
        reach = min(_FLOOR_BINS, index - 1)
        floor = math.exp(np.mean(logs[index - reach : index + reach + 1]))
        pitch = 69 + 12 * math.log2(
            (index + 0.5 * (below - above) / (below - 2 * peak + above)) * RATE / _LONG / 440
        )
        semitone = round(pitch - offset) - LOWEST
        if spectrum[index] < _PEAK_RATIO * floor or not 0 <= semitone < PITCHES:
            continue
        pitches[semitone] = max(pitches[semitone], spectrum[index] - floor)
        if spectrum[index] > _CLEAR_RATIO * floor:
            share = np.sum(spectrum[index - 1 : index + 2] ** 2) / total
            clear += float(share)
            tuning[0] += share * math.cos(2 * math.pi * pitch)
            tuning[1] += share * math.sin(2 * math.pi * pitch)
    return min(clear, 1.0)


@kernel
def _find_attack(
    spectrum: NDArray[np.float32], earlier: NDArray[np.float32], loudness: NDArray[np.float64]
) -> float:
    """The rise in log magnitude over the frame two hops ago, widened by a bin against vibrato and beating."""
    loudness[0] = max(loudness[0] * _LOUDNESS_FALL, spectrum[2:].max(), 1e-9)
    knee = loudness[0] / _COMPRESSION
    first, attack = 2, 0.0
    for top in _BAND_TOPS:
        for index in range(first, top):
            before = max(earlier[0, index - 1], earlier[0, index], earlier[0, index + 1])
            if spectrum[index] > before:
                attack += math.log((spectrum[index] + knee) / (before + knee)) / (top - first)
        first = top
    earlier[0] = earlier[1]
    earlier[1] = spectrum
    return attack

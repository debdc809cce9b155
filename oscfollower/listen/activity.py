"""Detecting whether someone is playing, against a background of silence, hum and noise."""

import math

import numpy as np
from numpy.typing import NDArray

from oscfollower.core.compilation import kernel
from oscfollower.listen.spectral_features import SlidingSpectrum

_LOWEST_HZ = 45.0  # below this is rumble
_HIGHEST_HZ = 4500.0  # above the top of the piano
_ENVELOPE_HZ = 130.0  # each side of a bin, over which the spectral envelope is averaged
_PEAK_RATIO = 25.0  # of power over the envelope; about one noise bin in a million exceeds it
_NOISE_RATIO = 4.0  # of power over the envelope; noise mostly stays under it
_BACKGROUND_RATIO = 6.0  # of power over the background, for a bin to count as signal
_LEAST_SHARE = 0.05  # of the frame's power that must be signal, in peaks or newly risen, to count as such
_BACKGROUND_SECONDS = 0.7  # time constant for learning the background
_GONE_RATIO = 30.0  # of power; a background tone that falls by this much has stopped
_GONE_SECONDS = 0.02  # time constant for forgetting it
_LOUDEST_BACKGROUND_DB = -35.0  # a sound that is there when the input opens is background if under this
_TONE_SECONDS = 0.3  # a noisy frame this soon after a tonal one is still playing
_RANGE_DB = 40.0  # a sound this far under the recent peak is reverberation
_PEAK_FALL_DB = 8.0  # per second: the decay of that peak
_FADE_DB = 10.0  # a note is fading when it is this far under a faster-decaying peak
_FADE_FALL_DB = 40.0  # per second: the decay of that peak
_CHANGE_SECONDS = 0.1  # a frame is compared with the one this long before
_CHANGE_RATIO = 2.0  # of power, in a bin that counts as having risen
_VIBRATO_WIDTH = 0.015  # of a bin's frequency; power that moves less than this has not risen
_DRONE_SECONDS = 1.0  # before the piece starts, a sound that is steady for this long is background
_TINY = 1e-30


class ActivityDetector:
    """Compares a spectrum with a learned background. Its owner pushes to the spectrum, then calls `update`.

    `sounding` is whether someone is playing. `steady_seconds` is the time since that changed, or since the
    spectrum last gained new energy.
    """

    def __init__(self, spectrum: SlidingSpectrum, hop_seconds: float, drums: bool) -> None:
        self.sounding = False
        self.steady_seconds = 0.0
        self.level_db = self.peak_db = self._recent_db = 10 * math.log10(_TINY)
        self._first = math.ceil(_LOWEST_HZ / spectrum.bin_hz)
        self._magnitudes = spectrum.magnitudes[: int(_HIGHEST_HZ / spectrum.bin_hz)]
        self._half_width = round(_ENVELOPE_HZ / spectrum.bin_hz)
        self._hop_seconds = hop_seconds
        self._gone_decay = math.exp(-hop_seconds / _GONE_SECONDS)
        self._drums = drums
        bins = len(self._magnitudes)
        self._background, self._envelope = np.zeros(bins), np.zeros(bins)
        self._past = np.zeros((max(round(_CHANGE_SECONDS / hop_seconds), 1), bins))
        self._frames = 0
        self._opening_frames = math.ceil(1 / (spectrum.bin_hz * hop_seconds))
        self._since_tone = math.inf
        self._measure()
        _learn_background(self._magnitudes, self._envelope, self._background, 0.0, self._gone_decay, False)

    @property
    def fading(self) -> bool:
        return self.level_db < self._recent_db - _FADE_DB

    def update(self, silence_db: float, waiting: bool) -> None:
        """Take the newest frame. `waiting` means that the piece has not begun."""
        power, above_background, in_peaks, risen = self._measure()
        self._frames += 1
        self.level_db = 10 * math.log10(power)
        self.peak_db = max(self.level_db, self.peak_db - _PEAK_FALL_DB * self._hop_seconds)
        self._recent_db = max(self.level_db, self._recent_db - _FADE_FALL_DB * self._hop_seconds)
        self._since_tone = 0.0 if in_peaks > _LEAST_SHARE else self._since_tone + self._hop_seconds
        opening = self._frames <= self._opening_frames and self.level_db < _LOUDEST_BACKGROUND_DB
        sounding = (
            not opening
            and self.level_db > max(silence_db, self.peak_db - _RANGE_DB)
            and above_background > _LEAST_SHARE
            and (self._drums or self._since_tone < _TONE_SECONDS)
        )
        changed = sounding != self.sounding or (sounding and risen > _LEAST_SHARE)
        self.steady_seconds = 0.0 if changed else self.steady_seconds + self._hop_seconds
        self.sounding = sounding
        drone = waiting and sounding and self.steady_seconds > _DRONE_SECONDS
        learn_tones = opening or drone
        unplayed = self._since_tone > _TONE_SECONDS or not sounding
        learning_rate = 1.0 if learn_tones else unplayed * self._hop_seconds / _BACKGROUND_SECONDS
        _learn_background(
            self._magnitudes, self._envelope, self._background, learning_rate, self._gone_decay, learn_tones
        )

    def _measure(self) -> tuple[float, float, float, float]:
        _spectral_envelope(self._magnitudes, self._half_width, self._envelope)
        earlier = self._past[self._frames % len(self._past)]
        return _shares(self._magnitudes, self._first, self._envelope, self._background, earlier)


@kernel
def _spectral_envelope(
    magnitudes: NDArray[np.float64], half_width: int, envelope: NDArray[np.float64]
) -> None:
    """The geometric mean of the power about each bin. The span is centred, so that a slope is no peak."""
    bins = len(magnitudes)
    sums = np.zeros(bins + 1)
    for index in range(bins):
        sums[index + 1] = sums[index] + math.log(magnitudes[index] ** 2 + _TINY)
    for index in range(bins):
        span = min(half_width, index)
        end = min(index + span + 1, bins)
        envelope[index] = math.exp((sums[end] - sums[index - span]) / (end - index + span))


@kernel
def _shares(
    magnitudes: NDArray[np.float64],
    first: int,
    envelope: NDArray[np.float64],
    background: NDArray[np.float64],
    earlier: NDArray[np.float64],
) -> tuple[float, float, float, float]:
    """The frame's power, and the shares of it that are over the background, in peaks, and newly risen."""
    total, above_background, in_peaks, risen = _TINY, 0.0, 0.0, 0.0
    for index in range(first, len(magnitudes)):
        power = magnitudes[index] ** 2
        total += power
        excess = power - _BACKGROUND_RATIO * background[index]
        if excess <= 0:
            continue
        above_background += excess
        if power > _PEAK_RATIO * envelope[index]:
            in_peaks += excess
        width = int(index * _VIBRATO_WIDTH + 0.5)
        before = 0.0
        for near in range(index - width, min(index + width + 1, len(earlier))):
            before = max(before, earlier[near])
        if power > _CHANGE_RATIO * before:
            risen += excess
    for index in range(len(magnitudes)):
        earlier[index] = magnitudes[index] ** 2
    return total, above_background / total, in_peaks / total, risen / total


@kernel
def _learn_background(
    magnitudes: NDArray[np.float64],
    envelope: NDArray[np.float64],
    background: NDArray[np.float64],
    learning_rate: float,
    gone_decay: float,
    learn_tones: bool,
) -> None:
    """Tones are learned only on request, or a note that swells from nothing would become background."""
    for index in range(len(background)):
        power = magnitudes[index] ** 2
        if background[index] > _GONE_RATIO * max(power, envelope[index]):
            background[index] *= gone_decay
        if learn_tones:
            power = max(power, envelope[index])
        else:
            power = min(power, max(background[index], _NOISE_RATIO * envelope[index]))
        background[index] += learning_rate * (power - background[index])

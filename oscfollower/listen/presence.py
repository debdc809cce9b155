"""Telling a player from the room: silence, hum and noise are not playing."""

import math

import numpy as np
from numpy.typing import NDArray

from oscfollower.core.compilation import kernel
from oscfollower.listen.sliding import SlidingSpectrum

_LOWEST_HZ = 45.0  # below this is rumble
_HIGHEST_HZ = 4500.0  # above the top of the piano
_ENVELOPE_HZ = 130.0  # each side of a bin, over which its surroundings are averaged
_PEAK_RATIO = 25.0  # of power, over its surroundings: about one bin of noise in a million gets there
_NOISE_RATIO = 4.0  # of power, over its surroundings: what noise reaches most of the time
_ROOM_RATIO = 6.0  # of power, over the room's
_LEAST_SHARE = 0.05  # of the frame's power, that must be new or in peaks to count
_ROOM_SECONDS = 0.7  # time constant for learning the room
_GONE_RATIO = 30.0  # of power; a tone of the room that is this much weaker than it was has stopped
_GONE_SECONDS = 0.02  # time constant for forgetting it
_LOUDEST_ROOM_DB = -35.0  # what is sounding when the input opens is the room, unless it is louder than this
_TONE_SECONDS = 0.3  # a noisy moment this soon after a tone is still playing
_RANGE_DB = 40.0  # a sound this far under the recent peak is its reverberation
_PEAK_FALL_DB = 8.0  # a second
_FADE_DB, _FADE_FALL_DB = 10.0, 40.0  # a note is dying if this far under a line that falls so fast from it
_CHANGE_SECONDS = 0.1  # a frame is compared with the one this long before
_CHANGE_RATIO = 2.0  # of power, in a bin that counts as having risen
_VIBRATO_WIDTH = 0.015  # of a bin's frequency
_DRONE_SECONDS = 1.0  # an unchanging sound that lasts this long before the piece starts is the room
_TINY = 1e-30


class Presence:
    """Reads a spectrum that its owner keeps up to date.

    `sounding` says whether someone is playing, and `steady_seconds` how long ago anything last changed.
    """

    def __init__(self, spectrum: SlidingSpectrum, hop_seconds: float, drums: bool) -> None:
        self.sounding = False
        self.steady_seconds = 0.0
        self.level_db = self.peak_db = self._recent_db = 10 * math.log10(_TINY)
        self._first = math.ceil(_LOWEST_HZ / spectrum.bin_hz)
        self._magnitudes = spectrum.magnitudes[: int(_HIGHEST_HZ / spectrum.bin_hz)]
        self._reach = round(_ENVELOPE_HZ / spectrum.bin_hz)
        self._hop_seconds = hop_seconds
        self._kept = math.exp(-hop_seconds / _GONE_SECONDS)
        self._drums = drums
        bins = len(self._magnitudes)
        self._room, self._envelope = np.zeros(bins), np.zeros(bins)
        self._past = np.zeros((max(round(_CHANGE_SECONDS / hop_seconds), 1), bins))
        self._frames = 0
        self._opening_frames = math.ceil(1 / (spectrum.bin_hz * hop_seconds))
        self._since_tone = math.inf
        self._measure()
        _learn_room(self._magnitudes, self._envelope, self._room, 0.0, self._kept, False)

    @property
    def fading(self) -> bool:
        return self.level_db < self._recent_db - _FADE_DB

    def hear(self, silence_db: float, waiting: bool) -> None:
        power, above_room, in_peaks, risen = self._measure()
        self._frames += 1
        self.level_db = 10 * math.log10(power)
        self.peak_db = max(self.level_db, self.peak_db - _PEAK_FALL_DB * self._hop_seconds)
        self._recent_db = max(self.level_db, self._recent_db - _FADE_FALL_DB * self._hop_seconds)
        self._since_tone = 0.0 if in_peaks > _LEAST_SHARE else self._since_tone + self._hop_seconds
        opening = self._frames <= self._opening_frames and self.level_db < _LOUDEST_ROOM_DB
        sounding = (
            not opening
            and self.level_db > max(silence_db, self.peak_db - _RANGE_DB)
            and above_room > _LEAST_SHARE
            and (self._drums or self._since_tone < _TONE_SECONDS)
        )
        changed = sounding != self.sounding or (sounding and risen > _LEAST_SHARE)
        self.steady_seconds = 0.0 if changed else self.steady_seconds + self._hop_seconds
        self.sounding = sounding
        drone = waiting and sounding and self.steady_seconds > _DRONE_SECONDS
        tones_too = opening or drone
        unplayed = self._since_tone > _TONE_SECONDS or not sounding
        speed = 1.0 if tones_too else unplayed * self._hop_seconds / _ROOM_SECONDS
        _learn_room(self._magnitudes, self._envelope, self._room, speed, self._kept, tones_too)

    def _measure(self) -> tuple[float, float, float, float]:
        _surroundings(self._magnitudes, self._reach, self._envelope)
        earlier = self._past[self._frames % len(self._past)]
        return _shares(self._magnitudes, self._first, self._envelope, self._room, earlier)


@kernel
def _surroundings(magnitudes: NDArray[np.float64], reach: int, envelope: NDArray[np.float64]) -> None:
    """The geometric mean of the power about each bin. The span is centred, so that a slope is no peak."""
    bins = len(magnitudes)
    sums = np.zeros(bins + 1)
    for index in range(bins):
        sums[index + 1] = sums[index] + math.log(magnitudes[index] ** 2 + _TINY)
    for index in range(bins):
        span = min(reach, index)
        end = min(index + span + 1, bins)
        envelope[index] = math.exp((sums[end] - sums[index - span]) / (end - index + span))


@kernel
def _shares(
    magnitudes: NDArray[np.float64],
    first: int,
    envelope: NDArray[np.float64],
    room: NDArray[np.float64],
    earlier: NDArray[np.float64],
) -> tuple[float, float, float, float]:
    """The frame's power, and the shares of it that are over the room, in peaks, and newly risen."""
    total, above_room, in_peaks, risen = _TINY, 0.0, 0.0, 0.0
    for index in range(first, len(magnitudes)):
        power = magnitudes[index] ** 2
        total += power
        excess = power - _ROOM_RATIO * room[index]
        if excess <= 0:
            continue
        above_room += excess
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
    return total, above_room / total, in_peaks / total, risen / total


@kernel
def _learn_room(
    magnitudes: NDArray[np.float64],
    envelope: NDArray[np.float64],
    room: NDArray[np.float64],
    speed: float,
    kept: float,
    tones_too: bool,
) -> None:
    """Tones are left out unless asked for, or a note that swells from nothing would become the room."""
    for index in range(len(room)):
        power = magnitudes[index] ** 2
        if room[index] > _GONE_RATIO * max(power, envelope[index]):
            room[index] *= kept
        if tones_too:
            power = max(power, envelope[index])
        else:
            power = min(power, max(room[index], _NOISE_RATIO * envelope[index]))
        room[index] += speed * (power - room[index])

"""Simulated acoustics: the reverberation, noise, hum and loudspeakers that a microphone picks up."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Signal = NDArray[np.float64]

_PREDELAY_SECONDS = 0.02
_ECHOES = ((0.37, 1.0, 0.7), (0.83, 1.5, 0.5))  # the electronics: seconds of delay, playback speed, gain
_DRONE_HZ = (73.4, 110.0, 185.0, 277.2)  # the electronics' drone
_HUM_HARMONICS = (1.0, 0.5, 0.6, 0.15, 0.25)
_PINK_ABOVE_HZ = 30.0


@dataclass(frozen=True)
class Acoustics:
    """Levels are decibels against the player's; None leaves that sound out."""

    hall: float = 0.0  # reverberation time in seconds
    hall_db: float = -6.0
    noise_db: float | None = None
    hum_db: float | None = None
    hum_hz: float = 50.0
    bleed_db: float | None = None  # loudspeakers playing a drone, and the player delayed and transposed


Stage = Acoustics  # its earlier name

DRY = Acoustics()
CONCERT_HALL = Acoustics(hall=1.8, noise_db=-35.0, hum_db=-40.0, bleed_db=-12.0)


def add_acoustics(
    player: Signal, level: float, rate: int, acoustics: Acoustics, random: np.random.Generator
) -> Signal:
    """`level` is the player's RMS while playing."""

    def at(decibels: float, signal: Signal) -> Signal:
        return signal * (level * 10 ** (decibels / 20) / max(float(signal.std()), 1e-12))

    seconds = np.arange(len(player)) / rate
    mix = player.copy()
    if acoustics.bleed_db is not None:
        mix += at(acoustics.bleed_db, _electronics(player, level, seconds))
    if acoustics.hall > 0:
        mix += _reverberation(mix, rate, acoustics.hall, random) * 10 ** (acoustics.hall_db / 20)
    if acoustics.noise_db is not None:
        mix += at(acoustics.noise_db, _pink_noise(len(player), rate, random))
    if acoustics.hum_db is not None:
        phase = 2 * np.pi * acoustics.hum_hz * seconds
        hum = np.sum([gain * np.sin(h * phase) for h, gain in enumerate(_HUM_HARMONICS, 1)], axis=0)
        mix += at(acoustics.hum_db, hum)
    return mix


def _electronics(player: Signal, level: float, seconds: Signal) -> Signal:
    sound = np.zeros_like(player)
    for delay, speed, gain in _ECHOES:
        # A read head that runs fast and jumps back transposes without running ahead of the player.
        sweep = (seconds * (speed - 1)) % 0.1
        fade = np.sin(np.pi * sweep / 0.1) if speed != 1 else 1.0
        sound += gain * fade * np.interp(seconds - delay + sweep, seconds, player, left=0.0)
    for number, hertz in enumerate(_DRONE_HZ):
        swell = 1 + np.sin(seconds * (0.3 + 0.17 * number))
        sound += 0.2 * level * swell * np.sin(2 * np.pi * hertz * seconds)
    return sound


def _reverberation(dry: Signal, rate: int, decay: float, random: np.random.Generator) -> Signal:
    seconds = np.arange(round((decay + _PREDELAY_SECONDS) * rate)) / rate
    response = random.normal(size=len(seconds)) * 10 ** (-3 * seconds / decay)
    response[seconds < _PREDELAY_SECONDS] = 0
    response /= max(float(np.linalg.norm(response)), 1e-300)
    size = _fft_size(len(dry) + len(response))
    return np.fft.irfft(np.fft.rfft(dry, size) * np.fft.rfft(response, size))[: len(dry)]


def _pink_noise(length: int, rate: int, random: np.random.Generator) -> Signal:
    size = _fft_size(length)
    hertz = np.maximum(np.fft.rfftfreq(size, 1 / rate), _PINK_ABOVE_HZ)
    return np.fft.irfft(np.fft.rfft(random.normal(size=size)) / np.sqrt(hertz))[:length]


def _fft_size(length: int) -> int:
    return 1 << length.bit_length()

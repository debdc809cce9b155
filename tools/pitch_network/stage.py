"""What lies between a player and the follower: a hall, a microphone, noise, hum and knocks."""

import numpy as np
from scipy import fft

from oscfollower.followers.auto_audio.spectrum import RATE
from tools.pitch_network.instruments import wander
from tools.pitch_network.sampler import SAMPLES

_PADDED = fft.next_fast_len(SAMPLES + 2 * RATE, real=True)
_HZ = np.maximum(fft.rfftfreq(_PADDED, 1 / RATE), 1).astype(np.float32)
_OCTAVES = np.log2(_HZ)


def loudness(sound: np.ndarray) -> float:
    """RMS of the louder stretches, so that rests don't count."""
    return float(np.percentile(sound.reshape(50, -1).std(axis=1), 85)) + 1e-9


def hall(rng: np.random.Generator, sound: np.ndarray) -> np.ndarray:
    time = np.arange(2 * RATE) / RATE
    reverberation = np.exp(rng.uniform(np.log(0.2), np.log(2.6)))
    noise = rng.standard_normal(len(time))
    dark = np.convolve(noise, np.hanning(9) / 2, "same")
    tail = (dark + 0.5 * noise * np.exp(-5 * time / reverberation)) * np.exp(-6.9 * time / reverberation)
    tail[: int(rng.uniform(0.002, 0.03) * RATE)] = 0
    response = tail / np.linalg.norm(tail) * 10 ** (rng.uniform(-24, 4) / 20)
    response[1:80] += rng.normal(0, rng.uniform(0, 0.1), 79) * np.linspace(1, 0, 79)  # the instrument's body
    response[0] = 1
    colour = np.exp(np.interp(_OCTAVES, np.linspace(4, 13, 10), rng.normal(0, 0.45, 10)))
    low_cut, high_cut = (
        np.exp(rng.uniform(np.log(20), np.log(250))),
        rng.choice([3600, 6000, 20000], p=[0.1, 0.1, 0.8]),
    )
    colour /= np.sqrt((1 + (low_cut / _HZ) ** 4) * (1 + (_HZ / high_cut).astype(float) ** 30))
    filter_ = fft.rfft(response.astype(np.float32), _PADDED) * colour.astype(np.float32)
    return fft.irfft(fft.rfft(sound, _PADDED) * filter_)[:SAMPLES]


def noise(rng: np.random.Generator) -> np.ndarray:
    white = rng.standard_normal(2 * len(_HZ), np.float32).view(np.complex64)
    sound = fft.irfft(white * np.maximum(_HZ, 30) ** np.float32(-rng.uniform(0, 1.1)))[:SAMPLES]
    return sound / sound.std() * np.exp(rng.choice([0, 0.4]) * wander(rng, SAMPLES, rng.uniform(0.5, 8)))


def hum(rng: np.random.Generator) -> np.ndarray:
    mains, slope = rng.choice([50, 60, 50, 60, 100, 120]), rng.uniform(0.3, 2.5)
    time = np.arange(RATE) / RATE
    second = np.zeros(RATE)
    for number in range(1, rng.choice([2, 4, 6, 12, 30]), rng.choice([1, 1, 2])):
        phase = rng.uniform(0, 7)
        second += np.sin(2 * np.pi * mains * number * time + phase) * number**-slope * rng.lognormal(0, 0.4)
    return np.resize(second / second.std(), SAMPLES)


def knocks(rng: np.random.Generator) -> np.ndarray:
    """Footsteps, key clicks, coughs and page turns: bursts of coloured noise."""
    sound = np.zeros(SAMPLES, np.float32)
    time = np.arange(RATE // 2) / RATE
    for start in rng.integers(0, SAMPLES - len(time), rng.integers(1, 9)):
        smoothing = np.hanning(int(np.exp(rng.uniform(np.log(3), np.log(250)))))
        burst = np.convolve(rng.standard_normal(len(time)), smoothing, "same")
        decay = np.exp(-time / np.exp(rng.uniform(np.log(0.004), np.log(0.12))))
        sound[start : start + len(time)] += burst / burst.std() * decay * rng.lognormal(0, 0.6)
    return sound


def staged(rng: np.random.Generator, sound: np.ndarray) -> np.ndarray:
    """The sound, or silence, as a microphone on a stage would give it."""

    def gain(low_db: float, high_db: float) -> float:
        return 10 ** (rng.uniform(low_db, high_db) / 20)

    empty = not sound.any()
    sound = sound / loudness(sound)
    if rng.random() < 0.35:
        sound = sound + knocks(rng) * gain(-20, 4)
    if rng.random() < 0.9:
        sound = hall(rng, sound.astype(np.float32))
        sound /= loudness(sound) if not empty else 1
    if rng.random() < 0.85:
        sound = sound + noise(rng) * (gain(-45, 0) if empty else gain(-65, -12))
    if rng.random() < (0.6 if empty else 0.15):
        sound = sound + hum(rng) * (gain(-30, 0) if empty else gain(-50, -15))
    sound = sound * gain(-52, -10)
    return np.clip(sound, -1, 1).astype(np.float32)

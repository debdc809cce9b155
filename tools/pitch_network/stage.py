"""What lies between a player and the follower: a hall, a microphone, noise, hum and knocks."""

import numpy as np
from scipy import fft
from scipy.signal import fftconvolve

from oscfollower.followers.auto_audio.spectrum import RATE
from tools.pitch_network.instruments import wander
from tools.pitch_network.sampler import SAMPLES

_PADDED = fft.next_fast_len(SAMPLES + 2 * RATE, real=True)
_HZ = np.maximum(fft.rfftfreq(_PADDED, 1 / RATE), 1).astype(np.float32)
_OCTAVES = np.log2(_HZ)


def loudness(sound: np.ndarray) -> float:
    """RMS of the louder stretches, so that rests don't count."""
    levels = sound.reshape(60, -1).std(axis=1)
    return float(np.percentile(levels[levels >= 0.05 * levels.max()], 70)) + 1e-9


def gain(rng: np.random.Generator, low_db: float, high_db: float) -> float:
    return 10 ** (rng.uniform(low_db, high_db) / 20)


def _colour(rng: np.random.Generator, spread: float) -> np.ndarray:
    return np.exp(np.interp(_OCTAVES, np.linspace(4, 13, 10), rng.normal(0, spread, 10))).astype(np.float32)


def _microphone(rng: np.random.Generator) -> np.ndarray:
    low_cut = np.exp(rng.uniform(np.log(20), np.log(250)))
    high_cut = rng.choice([3600, 6000, 20000], p=[0.1, 0.1, 0.8])
    cuts = (1 + (low_cut / _HZ) ** 4) * (1 + (_HZ / high_cut).astype(float) ** 30)
    return (_colour(rng, 0.45) / np.sqrt(cuts)).astype(np.float32)


def hall(
    rng: np.random.Generator, sound: np.ndarray, reverberation_s: float, wet: float, colour: np.ndarray
) -> np.ndarray:
    """One source at the microphone, as loud as it was. `wet` is the reverberation's gain."""
    time = np.arange(2 * RATE) / RATE
    noise = rng.standard_normal(len(time))
    dark = np.convolve(noise, np.hanning(9) / 2, "same")
    tail = (dark + 0.5 * noise * np.exp(-5 * time / reverberation_s)) * np.exp(-6.9 * time / reverberation_s)
    tail[: int(rng.uniform(0.002, 0.03) * RATE)] = 0
    response = tail / np.linalg.norm(tail) * wet
    response[1:80] += rng.normal(0, rng.uniform(0, 0.1), 79) * np.linspace(1, 0, 79)  # the instrument's body
    response[0] = 1
    filter_ = fft.rfft(response.astype(np.float32), _PADDED) * colour
    heard = fft.irfft(fft.rfft(sound.astype(np.float32), _PADDED) * filter_)[:SAMPLES]
    return heard * (loudness(sound) / loudness(heard))


def applause(rng: np.random.Generator) -> np.ndarray:
    claps = (rng.random(SAMPLES) < np.exp(rng.uniform(np.log(10), np.log(600))) / RATE) * rng.lognormal(
        0, 0.7, SAMPLES
    )
    clap = np.convolve(rng.standard_normal(300), np.hanning(rng.integers(3, 8)), "same") * np.exp(
        -np.arange(300) / 50
    )
    sound = fftconvolve(claps, clap)[:SAMPLES]
    return sound / sound.std()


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


def staged(
    rng: np.random.Generator, player: np.ndarray, others: np.ndarray, feed: np.ndarray, *, with_knocks: bool
) -> np.ndarray:
    """What the microphone hears of the player, of other people, and of loudspeakers that are further away."""
    empty, microphone = not player.any(), _microphone(rng)
    reverberation_s = np.exp(rng.uniform(np.log(0.5 if feed.any() else 0.2), np.log(2.6)))
    sound, wet = player / loudness(player), gain(rng, -24, 4)
    if with_knocks and rng.random() < 0.3:
        sound = sound + knocks(rng) * gain(rng, -20, 4)
    sound = hall(rng, sound, reverberation_s, wet * (rng.random() < 0.9), microphone)
    if others.any():
        sound = sound + hall(rng, others, reverberation_s, wet * gain(rng, 0, 10), microphone)
    if feed.any():
        drive = rng.choice([0.01, 0.1, 0.3]) / loudness(feed)
        latency = int(rng.choice([rng.uniform(0.008, 0.1), rng.uniform(0.1, 0.4)], p=[0.9, 0.1]) * RATE)
        played = np.pad(np.tanh(feed * drive) / drive, (latency, 0))[:SAMPLES]
        further = rng.choice([wet * gain(rng, 0, 6), gain(rng, -8, 10)], p=[0.3, 0.7])
        sound = sound + hall(rng, played, reverberation_s, further, microphone * _colour(rng, 0.25))
    if rng.random() < 0.85:
        sound = sound + noise(rng) * (gain(rng, -45, 0) if empty else gain(rng, -65, -12))
    if rng.random() < (0.6 if empty else 0.15):
        sound = sound + hum(rng) * (gain(rng, -30, 0) if empty else gain(rng, -50, -15))
    return np.clip(sound * gain(rng, -52, -10), -1, 1).astype(np.float32)

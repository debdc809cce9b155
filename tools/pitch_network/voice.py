"""Singing and talk, from one vocoder and one bank of speech, so that only their pitch and timing differ."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
from scipy import fft
from scipy.ndimage import gaussian_filter1d
from scipy.signal import find_peaks

from oscfollower.followers.auto_audio.spectrum import HOP, RATE
from tools.pitch_network.music import Played
from tools.pitch_network.sampler import FRAMES, SAMPLES, label_note

VOICE_HOP, FFT_SIZE = 80, 512
STEP_S = VOICE_HOP / RATE
STEPS = SAMPLES // VOICE_HOP
_HZ = fft.rfftfreq(FFT_SIZE, 1 / RATE)
_TIME = np.arange(STEPS) * STEP_S


@dataclass(frozen=True)
class Speaker:
    hz: np.ndarray  # [step]; 0 where unvoiced
    envelope: np.ndarray  # [step, bin]: log amplitude
    noise: np.ndarray  # [step, bin]: the share of the amplitude that is noise
    level: np.ndarray  # [step]: log amplitude where vowels are strong
    syllables: np.ndarray  # rows of steps: consonant, vowel, the vowel's peak, end


def read_speakers(path: Path) -> list[Speaker]:
    with np.load(path) as bank:
        voices = [[bank[f"{name}{n}"] for name in ("hz", "envelope", "noise")] for n in range(len(bank) // 3)]
    return [_speaker(*voice) for voice in voices]


def _speaker(hz: np.ndarray, envelope: np.ndarray, noise: np.ndarray) -> Speaker:
    """A syllable is a voiced peak of level. Its vowel starts at the steepest rise before that."""
    level = 0.5 * np.log(np.exp(2 * envelope[:, (_HZ > 300) & (_HZ < 3000)]).sum(axis=1))
    smooth = gaussian_filter1d(level, 2.5)
    peaks, _ = find_peaks(smooth, height=np.percentile(smooth, 45), prominence=0.3, distance=16)
    syllables = []
    for before, peak, after in zip(peaks, peaks[1:], peaks[2:], strict=False):
        dip, end = before + np.argmin(smooth[before:peak]), peak + np.argmin(smooth[peak:after])
        first = max(dip, peak - 24)
        vowel = first + np.argmax(np.diff(smooth[first : peak + 1])) + 1
        while vowel < peak and not hz[vowel]:
            vowel += 1
        if hz[peak - 2 : peak + 3].all() and noise[peak, 20] < 0.3:
            syllables.append((max(dip - 8, before + 4, vowel - 30), vowel, peak, min(end, peak + 30)))
    return Speaker(hz, envelope, noise, level, np.array(syllables))


def _wander(rng: np.random.Generator, hz: float) -> np.ndarray:
    curve = gaussian_filter1d(rng.standard_normal(STEPS), 0.2 / (hz * STEP_S))
    return curve / curve.std()


def talk(rng: np.random.Generator, speaker: Speaker, start_s: float, end_s: float) -> np.ndarray:
    """The speaker's own sentences, at another speed and pitch."""
    source = rng.integers(len(speaker.hz) - 2 * STEPS) + np.arange(STEPS) * rng.uniform(0.65, 1.2)
    voiced = np.flatnonzero(speaker.hz)
    pitch = np.interp(source, voiced, 69 + 12 * np.log2(speaker.hz[voiced] / 440))
    middle = np.median(pitch)
    pitch = middle + rng.uniform(-3, 5) + (pitch - middle) * rng.uniform(0.9, 1.7) + 0.5 * _wander(rng, 4)
    gain = gaussian_filter1d(((start_s < _TIME) & (end_s > _TIME)).astype(float), 4)
    return _vocode(rng, speaker, source, gaussian_filter1d(pitch, 1.5), gain)


def sing(rng: np.random.Generator, speaker: Speaker, notes: list[Played], labels: np.ndarray) -> np.ndarray:
    """A note begins with its vowel, so its consonant takes time from the note before."""
    source, gain, target = np.zeros(STEPS), np.zeros(STEPS), np.zeros(STEPS)
    bend, vibrato = np.zeros(STEPS), np.zeros(STEPS)
    detune, intonation = rng.uniform(-0.4, 0.4), rng.choice([0.08, 0.2, 0.35])
    scoop, fall, melisma = (
        rng.uniform(0, 1.8),
        rng.uniform(0, 1.5),
        rng.choice([0, 0.15, 0.6], p=[0.5, 0.35, 0.15]),
    )
    consonants, levelling = rng.uniform(0.7, 1.5), rng.uniform(0.4, 1)
    usual_level, syllable, held = np.median(speaker.level[speaker.syllables[:, 2]]), None, None
    for note in notes:
        first, end = int(note.start / STEP_S), min(int(note.end / STEP_S), STEPS)
        if end - first < 10:
            continue
        joined = held is not None and first - held.stop < 14
        pitch = note.pitch + detune + rng.normal(0, intonation)
        since = _TIME[: end - first]
        if (
            joined
            and syllable is not None
            and pitch != target[first - 1]
            and rng.random() < melisma
            and (abs(pitch - target[first - 1]) > 0.9)
        ):
            lead, begun = first - held.stop + min(len(held) // 2, 12), syllable[2]  # type: ignore[union-attr]
            source[first - lead : end] = begun
        else:
            syllable = speaker.syllables[rng.integers(len(speaker.syllables))]
            consonant, vowel, peak, _ = syllable
            room = first - (held.start + len(held) // 2 if held else 0)
            lead = min(int((vowel - consonant) * consonants * rng.uniform(0.7, 1.3)), room)
            source[first - lead : first] = np.linspace(consonant, vowel, lead, endpoint=False)
            source[first:end] = np.minimum(vowel + np.arange(end - first) * rng.uniform(0.5, 1), peak)
        assert syllable is not None
        coda = min(int((syllable[3] - syllable[2]) * rng.choice([0, 0.5, 1])), (end - first) // 3)
        source[end - coda : end] = np.linspace(syllable[2], syllable[2] + coda, coda)
        source[end:] = source[end - 1]
        level = note.level_db / 8.7 + levelling * (usual_level - speaker.level[syllable[2]])
        gain[first - lead : end] = np.exp(level)
        target[first - (int(rng.uniform(0, 0.5) * lead) if joined else lead) :] = pitch
        if held is None:
            target[:first] = pitch
        rise_s = min(rng.uniform(0.02, 0.11), since[-1] / 4)
        size = rng.normal(-scoop, 0.2 + 0.7 * scoop) * (0.6 if joined else 1.3)
        bend[first - lead : first], bend[first:end] = size, size * np.exp(-since / rise_s)
        bend[first:end] += rng.normal(-0.5, 0.7) * fall * np.exp((since - since[-1]) / min(0.04, rise_s))
        bend[end:] = bend[end - 1]
        vibrato[first:end] = np.minimum(since / rng.uniform(0.05, 0.6), 1)
        held = range(first, end)
        label_note(labels, round(pitch), first * VOICE_HOP, (end - first) * VOICE_HOP)
    depth = rng.choice([0, 0.2, 0.5, 1.2], p=[0.4, 0.25, 0.2, 0.15]) * (1 + 0.2 * _wander(rng, 1))
    wave = np.sin(2 * np.pi * np.cumsum(rng.uniform(4.5, 7) + 0.3 * _wander(rng, 1)) * STEP_S)
    pitch = gaussian_filter1d(target, rng.uniform(2, 9)) + gaussian_filter1d(
        bend + depth * vibrato * wave, 1.5
    )
    pitch += rng.uniform(0.03, 0.2) * _wander(rng, 1.5) + rng.uniform(0.02, 0.12) * _wander(rng, 9)
    gain = gaussian_filter1d(gain, rng.uniform(1.5, 4)) * np.exp(rng.uniform(0.1, 0.3) * _wander(rng, 1.5))
    return _vocode(rng, speaker, source, pitch, gain) + _breaths(rng, gain)


def _breaths(rng: np.random.Generator, gain: np.ndarray) -> np.ndarray:
    quiet = gaussian_filter1d((gain < 0.01).astype(float), 12) > 0.97
    shape = gaussian_filter1d(quiet * (_wander(rng, 1.5) > 0.3).astype(float), 8)
    noise = np.diff(np.convolve(rng.standard_normal(SAMPLES + 1), np.hanning(rng.integers(3, 9)), "same"))
    return (noise / noise.std() * np.repeat(shape, VOICE_HOP) * 10 ** rng.uniform(-2.6, -1)).astype(
        np.float32
    )


def _vocode(
    rng: np.random.Generator, speaker: Speaker, source: np.ndarray, pitch: np.ndarray, gain: np.ndarray
) -> np.ndarray:
    """Filter pulses and noise by the envelope at each step of `source`. The result is about unit loudness."""
    steps = np.clip(source, 0, len(speaker.hz) - 1).astype(int)
    formants = rng.uniform(0.88, 1.12) + 0.006 * max(np.median(pitch) - 55, 0)
    bins = np.minimum(np.arange(len(_HZ)) / formants + 0.5, len(_HZ) - 1).astype(int)
    tilt = -rng.uniform(-0.3, 1.1) * np.log(np.maximum(_HZ, 300) / 300)
    envelope = gaussian_filter1d(speaker.envelope[steps][:, bins], 1, axis=0) + tilt.astype(np.float32)
    envelope += np.outer(0.15 * _wander(rng, 2), np.log(np.maximum(_HZ, 300) / 600)).astype(np.float32)
    amplitude, voiced = np.exp(envelope), speaker.hz[steps] > 0
    amplitude[~voiced] *= np.minimum(_HZ / 500, 1) ** 2
    level = np.linalg.norm(amplitude, axis=1)
    loudest_consonant = np.percentile(level, 70) * rng.uniform(0.08, 0.6)
    gain = gain * gaussian_filter1d(np.where(voiced, 1, np.minimum(loudest_consonant / level, 1)), 1)
    amplitude *= gain[:, None].astype(np.float32)
    breathy = (10 ** rng.uniform(-2, -0.7) * (0.3 + _HZ / 2500)).astype(np.float32)
    noise = np.minimum(speaker.noise[steps][:, bins] ** np.float32(rng.uniform(1, 2)) + breathy, 1)

    hz = 440 * 2 ** ((np.interp(np.arange(SAMPLES) / VOICE_HOP, np.arange(STEPS), pitch) - 69) / 12)
    half_phase = (np.pi * (np.cumsum(hz / RATE) % 1) + 1e-4).astype(np.float32)
    partials = np.floor(0.49 * RATE / hz).astype(np.float32)
    pulses = (np.sin((2 * partials + 1) * half_phase) / np.sin(half_phase) - 1) / np.sqrt(2 * partials)
    spectra = (
        _spectra(pulses) * np.sqrt(1 - noise**2) + _spectra(rng.standard_normal(SAMPLES, np.float32)) * noise
    )
    frames = fft.irfft(spectra * amplitude)
    sound = np.zeros((STEPS + FFT_SIZE // VOICE_HOP + 1, VOICE_HOP), np.float32)
    for start in range(0, FFT_SIZE, VOICE_HOP):
        part = frames[:, start : start + VOICE_HOP]
        sound[start // VOICE_HOP :][:STEPS, : part.shape[1]] += part
    sound = sound.ravel()[FFT_SIZE // 2 :][:SAMPLES]
    return sound / (np.percentile(sound.reshape(FRAMES, HOP).std(axis=1), 85) + 0.1 * sound.std() + 1e-9)


def _spectra(sound: np.ndarray) -> np.ndarray:
    window = np.pad(np.hanning(2 * VOICE_HOP + 1)[:-1], FFT_SIZE // 2 - VOICE_HOP).astype(np.float32)
    frames = np.lib.stride_tricks.sliding_window_view(np.pad(sound, FFT_SIZE // 2), FFT_SIZE)
    return fft.rfft(frames[::VOICE_HOP][:STEPS] * window)

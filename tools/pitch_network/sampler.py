"""Playing notes from a bank with a player's vibrato, slides and swells, and labelling each frame."""

import numpy as np

from oscfollower.core.compilation import kernel
from oscfollower.followers.auto_audio.columns import LOWEST_PITCH, ONSET_FRAMES, PITCHES
from oscfollower.followers.auto_audio.spectrum import HOP, RATE
from tools.pitch_network.instruments import PITCH_STEP, Instrument
from tools.pitch_network.music import CLIP_S, Played

SAMPLES = int(CLIP_S * RATE)
FRAMES = SAMPLES // HOP
SOUNDING, ONSET, DECOY = 1, 2, 4  # bits of a label; a decoy is a pitch that the loudspeakers may be playing
CONTROL_HOP = 32  # samples between the points of a pitch or gain curve
INAUDIBLE = 0.04  # of its first loudness: a decaying note then no longer counts as sounding


def play(
    rng: np.random.Generator, instrument: Instrument, notes: list[Played], detune: float, labels: np.ndarray
) -> np.ndarray:
    sound = np.zeros(SAMPLES, np.float32)
    sustained = instrument.family == "sustained"
    vibrato = rng.choice([0, 0.1, 0.3, 0.9], p=[0.4, 0.25, 0.23, 0.12]) * sustained
    slide = rng.choice([0.004, 0.015, 0.05], p=[0.5, 0.35, 0.15])
    release = rng.uniform(0.008, 0.05) if sustained else rng.uniform(0.02, 0.1)
    intonation = rng.uniform(0.03, 0.16) if sustained else 0.03
    flutter = sustained and rng.random() < 0.06  # tonguing
    borrowed = rng.normal(0, 2)  # playing a neighbour's sample changes the timbre
    for note in notes:
        first = int(note.start * RATE)
        if not 0 <= first < SAMPLES - HOP:
            continue
        length = min(note.end - note.start, 2.5)
        time = np.arange(0, length + 6 * release, CONTROL_HOP / RATE)
        step = int(
            np.clip(
                round((note.pitch + borrowed - instrument.low) / PITCH_STEP), 0, len(instrument.notes) - 1
            )
        )
        source = instrument.notes[step, int(note.level_db + rng.normal(0, 4) > -2)]
        bend = np.full(len(time), detune + rng.normal(0, intonation))
        gain = 10 ** (note.level_db / 20) * np.exp(-np.maximum(time - length, 0) / release)
        glide = note.glide * np.clip((time / length - 0.1) / 0.85, 0, 1)
        if flutter and rng.random() < 0.5:
            gain *= 1 - rng.uniform(0.2, 0.45) * (1 + np.sin(2 * np.pi * rng.uniform(18, 32) * time))
        if sustained:
            bend += glide
            wave = np.sin(2 * np.pi * rng.uniform(4.5, 7) * time + rng.uniform(0, 7))
            bend += vibrato * rng.uniform(0.5, 1.2) * np.minimum(time / rng.uniform(0.02, 0.4), 1) * wave
            bend += rng.normal(-0.05, 2 * intonation) * np.exp(-time / 0.04)
            gain *= np.exp(np.interp(time, np.linspace(0, max(length, 0.5), 4), rng.normal(0, 0.3, 4)))
            if note.slurred_from is not None and abs(note.slurred_from - note.pitch) <= 5:
                bend += 0.6 * (note.slurred_from - note.pitch) * np.exp(-time / min(slide, length / 5))
            if rng.random() < 0.6 and (note.slurred_from is not None or rng.random() < 0.3):
                source = source[int(rng.uniform(0.08, 0.4) * RATE) :]  # no tongue or new bow
                gain *= 1 - np.exp(-time / rng.uniform(0.005, 0.03))
        speed = 2 ** ((note.pitch - instrument.low - step * PITCH_STEP + bend) / 12)
        used = _mix(source, speed, gain, sound[first:])
        heard = min(used, int(length * RATE), _audible_samples(source, speed[-1]))
        label_note(labels, note.pitch, first, heard, glide[:: HOP // CONTROL_HOP] if note.glide else None)
    return sound


def no_labels() -> np.ndarray:
    return np.zeros((FRAMES, PITCHES), np.uint8)


def _audible_samples(source: np.ndarray, speed: float) -> int:
    loudness = np.abs(source[: len(source) // 800 * 800]).reshape(-1, 800).max(axis=1)
    return int((np.flatnonzero(loudness > INAUDIBLE * loudness.max())[-1] + 1) * 800 / speed)


def label_note(
    labels: np.ndarray, pitch: int, first: int, length: int, glide: np.ndarray | None = None
) -> None:
    """`first` and `length` are in samples. A glide, in semitones for each frame, has no onsets of its own."""
    start, column = (first + HOP // 2) // HOP, pitch - LOWEST_PITCH
    frames = np.arange(start, min(start + max(length // HOP + 1, ONSET_FRAMES), FRAMES))
    moved = 0 if glide is None else np.round(np.resize(glide, len(frames))).astype(int)
    labels[frames, column + moved] |= SOUNDING
    labels[start : start + ONSET_FRAMES, column] |= ONSET


@kernel
def _mix(source: np.ndarray, speed: np.ndarray, gain: np.ndarray, out: np.ndarray) -> int:
    """Add the source at a varying speed, by cubic interpolation. Returns the samples written."""
    position = 1.0
    count = min((len(speed) - 1) * CONTROL_HOP, len(out))
    for index in range(count):
        whole = int(position)
        if whole + 2 >= len(source):
            return index
        part, point = position - whole, index // CONTROL_HOP
        a, b, c, d = source[whole - 1], source[whole], source[whole + 1], source[whole + 2]
        value = b + 0.5 * part * (c - a + part * (2 * a - 5 * b + 4 * c - d + part * (3 * (b - c) + d - a)))
        out[index] += value * (
            gain[point] + (gain[point + 1] - gain[point]) * (index % CONTROL_HOP) / CONTROL_HOP
        )
        position += speed[point]
    return count

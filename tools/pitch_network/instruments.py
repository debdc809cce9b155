"""Banks of single notes: from General MIDI soundfonts, and from additive synthesis with random timbres."""

import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import mido
import numpy as np
import soundfile
from scipy.signal import resample_poly

from oscfollower.followers.auto_audio.spectrum import RATE

NOTE_S = 3.0
GAP_S = 0.25
PITCH_STEP = 3
VELOCITIES = (45, 105)

# General MIDI program: (lowest pitch, highest pitch)
PIANOS = {0: (21, 108), 1: (21, 108), 2: (28, 100)}
STRUCK = {
    4: (30, 96), 6: (29, 89), 8: (60, 108), 9: (72, 108), 11: (53, 89), 12: (36, 96), 13: (65, 108),
    24: (40, 84), 25: (40, 84), 26: (40, 84), 27: (40, 86), 32: (28, 60), 45: (30, 88), 46: (26, 100),
}  # fmt: skip
SUSTAINED = {
    20: (36, 90), 21: (41, 89), 22: (60, 96), 40: (55, 103), 41: (48, 88), 42: (36, 81), 43: (26, 62),
    48: (36, 96), 52: (43, 81), 53: (43, 84), 56: (54, 86), 57: (34, 74), 58: (26, 60), 59: (54, 84),
    60: (38, 77), 64: (56, 88), 65: (49, 82), 66: (44, 76), 67: (36, 69), 68: (58, 91), 69: (52, 81),
    70: (34, 74), 71: (40, 94), 72: (74, 108), 73: (59, 98), 74: (60, 96), 77: (57, 88), 110: (55, 96),
}  # fmt: skip


@dataclass(frozen=True)
class Instrument:
    family: str  # "piano", "struck" or "sustained"
    low: int
    high: int
    notes: np.ndarray  # [pitch step, velocity, sample], each of unit loudness


def _instrument(family: str, low: int, high: int, notes: np.ndarray) -> Instrument:
    """Each note is cut to start where it is first audible, so that the labels are not early."""
    for note in notes.reshape(-1, notes.shape[-1]):
        start = np.abs(note[: RATE // 4])
        note[:] = np.roll(note, -max(int(np.argmax(start > 0.08 * start.max())) - RATE // 200, 0))
        note[-RATE // 4 :] = 0
        note /= note[: RATE // 2].std() + 1e-9
    return Instrument(family, low, high, notes.astype(np.float32))


def sampled(soundfont: Path) -> list[Instrument]:
    programs = [
        (family, program, low, high)
        for family, table in (("piano", PIANOS), ("struck", STRUCK), ("sustained", SUSTAINED))
        for program, (low, high) in table.items()
    ]
    track = mido.MidiTrack()
    ticks = 960  # a second, at the default tempo and resolution
    for _, program, low, high in programs:
        track.append(mido.Message("program_change", program=program))
        for pitch in range(low, high + 1, PITCH_STEP):
            for velocity in VELOCITIES:
                track.append(mido.Message("note_on", note=pitch, velocity=velocity))
                track.append(mido.Message("control_change", control=120, time=int(NOTE_S * ticks)))  # cut
                track.append(mido.Message("note_off", note=pitch, time=int(GAP_S * ticks)))
    instruments = []
    with fluidsynth(track, soundfont) as file:
        for family, _, low, high in programs:
            shape = ((high - low) // PITCH_STEP + 1, len(VELOCITIES), int((NOTE_S + GAP_S) * RATE))
            stereo = file.read(2 * int(np.prod(shape)), dtype="float32", fill_value=0)
            notes = resample_poly(stereo[:, 0] + stereo[:, 1], 1, 2).reshape(shape)
            if notes[:, :, : RATE // 2].std(axis=2).min() > 1e-5:  # some fonts leave keys silent
                instruments.append(_instrument(family, low, high, notes))
    return instruments


@contextmanager
def fluidsynth(track: mido.MidiTrack, soundfont: Path) -> Iterator[soundfile.SoundFile]:
    """The track's sound, dry and at twice RATE."""
    with tempfile.TemporaryDirectory() as folder:
        midi, sound = Path(folder, "notes.mid"), Path(folder, "notes.wav")
        mido.MidiFile(tracks=[track]).save(midi)
        options = f"-niq -R 0 -C 0 -g 1 -r {2 * RATE} -F".split()
        subprocess.run(["fluidsynth", *options, sound, soundfont, midi], check=True)
        with soundfile.SoundFile(sound) as file:
            yield file


def wander(rng: np.random.Generator, length: int, hz: float) -> np.ndarray:
    """A random curve of about unit size that turns `hz` times a second."""
    knots = rng.standard_normal(int(length / RATE * hz) + 2)
    return np.interp(np.arange(length) * (hz / RATE), np.arange(len(knots)), knots).astype(np.float32)


def synthetic(rng: np.random.Generator, family: str) -> Instrument:
    low = 21 if family == "piano" else int(rng.integers(26, 76))
    high = 108 if family == "piano" else min(low + 33, 108)
    time = np.arange(int((NOTE_S + GAP_S) * RATE), dtype=np.float32) / RATE
    slope, even, attack = rng.uniform(0.3, 2.2), rng.choice([1, 1, 1, 0.15]), rng.uniform(0.005, 0.05)
    formants = rng.normal(0, 0.8, 14)
    stiffness, ring, breath = rng.uniform(0.5, 2), rng.uniform(0.5, 2), 10 ** rng.uniform(-2.5, -0.8)
    flutter = [wander(rng, len(time), rng.uniform(2, 15)) for _ in range(16)]
    notes = np.zeros(((high - low) // PITCH_STEP + 1, len(VELOCITIES), len(time)), np.float32)
    for step, layers in enumerate(notes):
        pitch = low + step * PITCH_STEP
        hz = 440 * 2 ** ((pitch - 69) / 12)
        stretch = 0 if family == "sustained" else stiffness * 1e-4 * 2 ** (max(pitch - 45, 0) / 8.5)
        for number in range(1, 25):
            partial_hz = number * hz * np.sqrt((1 + stretch * number**2) / (1 + stretch))
            if partial_hz > 0.45 * RATE:
                break
            colour = np.interp(np.log2(partial_hz), np.linspace(5, 13, 14), formants) + rng.normal(0, 0.5)
            gain = (
                np.exp(colour) * number**-slope * (1 if number % 2 else even) / (1 + (110 / partial_hz) ** 2)
            )
            if family == "sustained":
                shape = 1 - np.exp(-time / np.float32(attack * rng.uniform(0.5, 1.5)))
            else:
                decay = np.float32((0.8 + partial_hz / 400) / ring * rng.uniform(0.6, 1.6))
                beating = np.cos(np.float32(rng.uniform(1, 10)) * time)
                shape = np.exp(-decay * time) + np.float32(0.15) * np.exp(-decay * time / 4) * beating
            wave = np.sin(np.float32(2 * np.pi * partial_hz) * time + np.float32(rng.uniform(0, 7)))
            wave *= shape * (1 + np.float32(0.12) * flutter[rng.integers(16)])
            layers[0] += wave * np.float32(gain / number**0.7)
            layers[1] += wave * np.float32(gain)
        noise = np.convolve(rng.standard_normal(len(time)), np.hanning(rng.integers(3, 30)), "same")
        burst = 3 * np.exp(-time / attack) + (0.4 if family == "sustained" else 0)
        layers += breath * layers[1, : RATE // 2].std() * burst * noise / noise.std()
    return _instrument(family, low, high, notes)

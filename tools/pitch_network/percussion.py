"""Drum kits, hand percussion, and the noises that scores ask for, each stroke labelled by its register."""

import re
from pathlib import Path
from xml.etree import ElementTree

import mido
import numpy as np
import soundfile
from scipy.signal import butter, resample_poly, sosfilt

from oscfollower.followers.auto_audio.columns import HIGH, LOW, MIDDLE, ONSET_FRAMES, STROKES, register_of
from oscfollower.followers.auto_audio.spectrum import HOP, RATE
from tools.pitch_network import music
from tools.pitch_network.instruments import fluidsynth, wander
from tools.pitch_network.sampler import FRAMES, SAMPLES

Kit = dict[int, list[list[np.ndarray]]]  # by register: instruments, each with a sample for each dynamic

_LONGEST_S = 4
_NAMES = (  # in Hydrogen's kits; the first that matches counts
    (LOW, r"kick|bass ?drum|thump|djembe. bass|dununba. head"),
    (HIGH, r"hat|hh|crash|ride|cymbal|splash|china|bell|shaker|maraca|tambourine|agogo"),
    (MIDDLE, r"snare(?! roll)|tom|stick|rim|clap|conga|bongo|slap|tone|clave|block|head"),
)


def _trimmed(sound: np.ndarray) -> np.ndarray:
    start = max(int(np.argmax(abs(sound) > 0.1 * abs(sound).max())) - RATE // 500, 0)
    sound = sound[start : start + _LONGEST_S * RATE]
    return (sound / (np.linalg.norm(sound[: RATE // 20]) / 28 + 1e-9)).astype(np.float32)


def hydrogen_kit(folder: Path) -> Kit:
    kit: Kit = {LOW: [], MIDDLE: [], HIGH: []}
    for instrument in ElementTree.parse(folder / "drumkit.xml").iterfind(".//{*}instrument"):
        name = instrument.findtext("{*}name", "").lower()
        register = next((register for register, pattern in _NAMES if re.search(pattern, name)), None)
        files = [folder / file.text for file in instrument.iterfind(".//{*}filename") if file.text]
        if register is not None and files and all(file.is_file() for file in files):
            sounds = (soundfile.read(file, always_2d=True) for file in files[:: 1 + len(files) // 5])
            kit[register].append(
                [_trimmed(resample_poly(one.mean(axis=1), RATE, rate)) for one, rate in sounds]
            )
    return kit


def soundfont_kits(soundfont: Path) -> list[Kit]:
    programs, keys, track = (
        (0, 8, 16, 32, 48),
        [*range(35, 58), 59, *range(60, 71), 75, 76, 77, 81],
        mido.MidiTrack(),
    )
    for program in programs:
        track.append(mido.Message("program_change", channel=9, program=program))
        for key in keys:
            track.append(mido.Message("note_on", channel=9, note=key, velocity=95))
            track.append(mido.Message("control_change", channel=9, control=120, time=2880))
    kits: list[Kit] = [{LOW: [], MIDDLE: [], HIGH: []} for _ in programs]
    with fluidsynth(track, soundfont) as file:
        for kit in kits:
            for key in keys:
                sound = resample_poly(file.read(6 * RATE, fill_value=0).mean(axis=1), 1, 2)[: -RATE // 20]
                if abs(sound).max() > 1e-4:
                    kit[register_of(key)].append([_trimmed(sound * np.linspace(1, 0, len(sound)) ** 0.5)])
    return kits


def _noises(rng: np.random.Generator) -> list[np.ndarray]:
    """A breath, a scrape or a key click, a few times over."""
    low = np.exp(rng.uniform(np.log(120), np.log(3000)))
    band = butter(2, [low, min(low * rng.uniform(1.5, 10), 7800)], "bandpass", fs=RATE, output="sos")
    is_click, sounds = rng.random() < 0.5, []
    for _ in range(3):
        time = np.arange(int(RATE * (0.15 if is_click else rng.uniform(0.2, 1.2)))) / RATE
        shape = np.exp(-time / rng.uniform(0.004, 0.03))
        if not is_click:
            shape = np.minimum(np.minimum(time / rng.uniform(0.01, 0.07), time[::-1] / 0.06), 1)
            shape *= np.exp(0.25 * wander(rng, len(time), 8))
        sound = sosfilt(band, rng.standard_normal(len(time))) * shape
        sounds.append((sound / np.linalg.norm(sound[: RATE // 10]) * 28).astype(np.float32))
    return sounds


def _times(rng: np.random.Generator) -> np.ndarray:
    if rng.random() < 0.3:
        return music.rhythm(rng, 0.08)[:-1]
    grid = rng.uniform(0, 1.5) + np.arange(200) * np.exp(rng.uniform(np.log(0.075), np.log(0.35)))
    return grid[(grid < music.CLIP_S) & (np.repeat(rng.random(25), 8) > 0.1)]


def strokes(rng: np.random.Generator, kits: list[Kit], density: float) -> tuple[np.ndarray, np.ndarray]:
    """Dry sound, and [frame, column of STROKES]: whether such a stroke has just begun."""
    sound, labels, times = np.zeros(SAMPLES, np.float32), np.zeros((FRAMES, STROKES), bool), _times(rng)
    kit, whole_kit = kits[rng.integers(len(kits))], rng.random() < 0.6 * density
    registers = (
        [LOW, MIDDLE, MIDDLE, HIGH, HIGH]
        if whole_kit
        else list(rng.choice([LOW, MIDDLE, MIDDLE, HIGH, -1, -1], rng.integers(1, 4)))
    )
    for register in registers:
        samples = _noises(rng)
        if register >= 0:
            while not kit[register] or rng.random() < 0.2:
                kit = kits[rng.integers(len(kits))]
            samples = kit[register][rng.integers(len(kit[register]))]
        speed, ring = 2 ** rng.normal(0, 0.17), rng.choice([0.15, 0.5, 10, 10])
        places = [np.arange(0, len(sample) - 1, speed) for sample in samples]
        samples = [
            np.interp(at, np.arange(len(sample)), sample) * np.exp(-at / RATE / ring)
            for at, sample in zip(places, samples, strict=True)
        ]
        chosen = np.resize(rng.random(8) < rng.uniform(0.1, 0.9) * density, len(times)) ^ (
            rng.random(len(times)) < 0.08
        )
        level, spread, free = rng.normal(-9 if register == HIGH else 0, 4.5), rng.uniform(1, 4), 0.0
        for time in times[chosen]:
            first = int(abs(time + rng.normal(0, 0.006)) * RATE)
            if first < free or first >= SAMPLES:
                continue
            ghost = rng.uniform(8, 20) * (register == MIDDLE and rng.random() < 0.15)
            sample = samples[rng.integers(len(samples))][: SAMPLES - first]
            sound[first : first + len(sample)] += sample * 10 ** (
                (level + rng.normal(0, spread) - ghost) / 20
            )
            free = first + len(sample) * (register < 0)
            labels[(first + HOP // 2) // HOP :][:ONSET_FRAMES, [register, -1]] = True
    if rng.random() < 0.4 and sound.any():
        sound = np.tanh(sound / sound.std() * rng.uniform(0.1, 0.6))
    return sound, labels

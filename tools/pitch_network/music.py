"""Random lines and keyboard textures. They need only music's common shapes: steps, repeats, chords, rests."""

from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

CLIP_S = 12.0


@dataclass
class Played:
    start: float
    end: float
    pitch: int
    level_db: float
    slurred_from: int | None = None
    glide: int = 0  # semitones, over its length


def scale(rng: np.random.Generator) -> np.ndarray:
    degrees = range(12) if rng.random() < 0.25 else (0, 2, 4, 5, 7, 9, 11)
    return np.flatnonzero(np.isin((np.arange(128) + rng.integers(12)) % 12, degrees))


def rhythm(rng: np.random.Generator, fastest: float = 0.065, slowest: float = 0.7) -> np.ndarray:
    unit = np.exp(rng.uniform(np.log(fastest), np.log(slowest)))
    lengths = rng.choice([1, 2, 3, 4], 200, p=rng.dirichlet([6, 2, 0.5, 0.7])) * unit
    times = rng.choice([0, rng.uniform(0, 2)], p=[0.1, 0.9]) + np.cumsum(
        [0, *lengths * rng.lognormal(0, 0.08, 200)]
    )
    return times[: np.searchsorted(times, CLIP_S) + 1]


def melody(rng: np.random.Generator, pitches: np.ndarray, count: int) -> list[int]:
    repeats, leaps = rng.choice([0.05, 0.15, 0.5], p=[0.4, 0.45, 0.15]), rng.uniform(0.05, 0.6)
    place, line = int(rng.integers(len(pitches))), []
    for _ in range(count):
        if rng.random() > repeats:
            size = rng.choice([2, 2, 3, 4, 5, 7, 7, 9, 12]) if rng.random() < leaps else 1
            step = int(size * rng.choice([-1, 1]))
            place = int(
                np.clip(place + (step if 0 <= place + step < len(pitches) else -step), 0, len(pitches) - 1)
            )
        line.append(int(pitches[place]))
    return line


def dynamics(rng: np.random.Generator, count: int) -> np.ndarray:
    """Slow swells, uneven notes, and now and then a sudden piano or forte."""
    sudden = (np.arange(count) >= rng.integers(count + 1)) * rng.normal(0, 12) * (rng.random() < 0.3)
    swells = np.interp(np.arange(count), np.linspace(0, count, 5), rng.normal(0, 3.5, 5))
    return swells + sudden + rng.normal(0, rng.uniform(1, 3), count)


def line(rng: np.random.Generator, pitches: np.ndarray, times: np.ndarray, stops: float = 0) -> list[Played]:
    """One wind, string or voice part. `stops` is the share of double stops."""
    slurs, short, rests = rng.random(), rng.random() < 0.2, rng.choice([0.02, 0.1])
    notes: list[Played] = []
    resume = 0.0
    tune, levels = melody(rng, pitches, len(times)), dynamics(rng, len(times))
    for start, end, pitch, level in zip(times, times[1:], tune, levels, strict=False):
        if start < resume:
            continue
        if notes and rng.random() < rests:
            resume = start + rng.exponential(1.0)
            continue
        note = Played(start, end, pitch, level)
        if notes and notes[-1].end == start:
            last = notes[-1]
            if last.pitch != pitch and rng.random() < slurs:
                note.slurred_from = last.pitch
            else:
                gap = rng.uniform(0.2, 0.6) * (start - last.start) if short else rng.uniform(0, 0.06)
                last.end -= min(gap, 0.5 * (start - last.start))
        while (
            rng.random() < stops
            and (lower := pitch - int(rng.choice([3, 4, 5, 7, 8, 9, 12, 15, 16]))) >= pitches[0]
        ):
            notes.append(Played(start - rng.uniform(0, 0.04), end - 0.02, lower, level + rng.normal(-3, 3)))
            pitch = lower
        notes.append(note)
    return notes


def with_techniques(rng: np.random.Generator, notes: list[Played], low: int, high: int) -> list[Played]:
    """Turn some long notes into trills, tremolos and glissandi."""
    played = []
    for note in notes:
        other = int(np.clip(note.pitch + rng.choice([1, 2, 2, -1, -2, 3, -3, 4, 5, 7, -7, 12]), low, high))
        choice = rng.random() if note.end - note.start > 0.5 and other != note.pitch else 1
        if choice < 0.35:
            times = np.arange(note.start, note.end, rng.uniform(0.055, 0.13))
            for index, (start, end) in enumerate(pairwise(times)):
                pitch, before = (other, note.pitch) if index % 2 else (note.pitch, other)
                played.append(
                    Played(start, end, pitch, note.level_db, before if index else note.slurred_from)
                )
        else:
            played.append(replace(note, glide=other - note.pitch) if choice < 0.55 else note)
    return played


def keyboard(rng: np.random.Generator, pitches: np.ndarray, layers: int) -> list[Played]:
    """Lines, chords and octaves on one pulse, with or without the pedal."""
    times, notes = rhythm(rng, 0.06, 0.5), []
    levels, spread = dynamics(rng, len(times)), rng.choice([0.005, 0.012, 0.025])
    for layer in range(layers):
        centre = np.interp(layer + rng.random(), [0, layers], [0.85, 0.15]) * len(pitches)
        centre += rng.normal(0, 0.08 * len(pitches))
        register = pitches[np.argsort(np.abs(np.arange(len(pitches)) - centre))[:14]]
        chosen = np.flatnonzero(rng.random(len(times)) < rng.choice([1, 1, 0.5, 0.25]))
        tune = melody(rng, np.sort(register), len(chosen))
        if rng.random() < 0.3:
            tune = tune[: rng.integers(2, 7)] * len(chosen)  # a trill, or an accompanying figure
        shape = [(0,), (0,), (0,), (0, 7), (0, 2), (0, 2, 4), (0, 2, 5), (0, 3, 5, 7)][
            rng.integers(8 if layers > 1 else 3)
        ]
        touch, balance = rng.uniform(0.4, 1.2), rng.normal(-5 if layer else 0, 3)
        for index, following, pitch in zip(chosen, chosen[1:], tune, strict=False):
            for degree in np.searchsorted(pitches, pitch) + np.array(shape):
                if degree < len(pitches):
                    start = times[index] + abs(rng.normal(0, spread))
                    end = start + max(touch * (times[following] - times[index]), 0.05)
                    notes.append(
                        Played(start, end, int(pitches[degree]), levels[index] + balance + rng.normal(0, 2.5))
                    )
    if rng.random() < 0.5:
        lifts = np.cumsum(rng.uniform(0.3, 2.5, 60))
        for note in notes:
            note.end = max(note.end, lifts[np.searchsorted(lifts, note.start)])
    return _one_string_a_key(notes)


def _one_string_a_key(notes: list[Played]) -> list[Played]:
    kept: list[Played] = []
    for note in sorted(notes, key=lambda note: (note.pitch, note.start)):
        if kept and kept[-1].pitch == note.pitch:
            if note.start - kept[-1].start < 0.07:
                continue
            kept[-1].end = min(kept[-1].end, note.start)
        kept.append(note)
    return kept

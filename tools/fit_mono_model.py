"""Fit `mono`'s general pitch models on notes that the project renders itself.

python tools/fit_mono_model.py
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from oscfollower.followers.published.framewise.sounds import LOWEST_PITCH
from oscfollower.followers.published.nakamura2016.pitch_models import GENERAL_MODEL, PITCHES
from oscfollower.listen.constant_q import FRAME, HOP, RATE, ConstantQ
from oscfollower.rehearsal.instruments import INSTRUMENTS, Sustained
from oscfollower.rehearsal.ornaments import PlayedNote
from oscfollower.rehearsal.perform import Performance
from oscfollower.rehearsal.stage import Stage
from oscfollower.rehearsal.synth import render

NOTE_SECONDS = 0.4
SETTLE_SECONDS = 0.06  # frames before this hold little of the note
TUNING_CENTS = 22.0  # standard deviation
NOISE_DB = (-45.0, -25.0)  # against the note
FORMANT_HZ, FORMANT_GAIN = (300.0, 3000.0), 5.0
LOWEST_HZ = (50.0, 450.0)
TAKES = 8  # of each pitch on each instrument
LINES = [model for model in INSTRUMENTS.values() if isinstance(model, Sustained)]


def frames_of(samples: NDArray[np.float32], transform: ConstantQ) -> Iterator[NDArray[np.float64]]:
    padded = np.concatenate([np.zeros(FRAME), samples])
    for end in range(round(SETTLE_SECONDS * RATE), len(samples), HOP):
        yield transform.of(padded[end : end + FRAME]).copy()


def varied(model: Sustained, random: np.random.Generator) -> Sustained:
    """Another instrument of the kind, with a resonance and a bass response of its own."""
    formant = (
        float(np.exp(random.uniform(*np.log(FORMANT_HZ)))),
        FORMANT_HZ[0],
        random.uniform(0, FORMANT_GAIN),
    )
    return replace(
        model,
        rolloff=model.rolloff * random.uniform(0.7, 1.3),
        formants=(*model.formants, formant),
        lowest_hz=random.uniform(*LOWEST_HZ),
    )


def notes_of(pitch: int, random: np.random.Generator) -> Iterator[NDArray[np.float32]]:
    for model in LINES * TAKES:
        note = PlayedNote(0.0, NOTE_SECONDS, pitch + random.normal(0, TUNING_CENTS / 100), 80)
        performance, stage = Performance((note,), (), NOTE_SECONDS), Stage(noise_db=random.uniform(*NOISE_DB))
        yield render(performance, RATE, varied(model, random), stage=stage, seed=random.integers(2**31))


def rooms(random: np.random.Generator) -> Iterator[NDArray[np.float32]]:
    for seed in random.integers(2**31, size=TAKES * len(LINES)):
        yield render(Performance((), (), NOTE_SECONDS), RATE, stage=Stage(noise_db=0.0), seed=seed)


def main() -> None:
    random, transform = np.random.default_rng(0), ConstantQ()
    means, deviations = [], []
    for sounds in [*(notes_of(LOWEST_PITCH + row, random) for row in range(PITCHES)), rooms(random)]:
        frames = np.array([frame for samples in sounds for frame in frames_of(samples, transform)])
        means.append(frames.mean(axis=0))
        deviations.append(frames.std(axis=0))
    np.save(GENERAL_MODEL, np.array([means, deviations], np.float16))
    print(f"wrote {GENERAL_MODEL}")


if __name__ == "__main__":
    main()

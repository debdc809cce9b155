"""Fit `mono`'s general pitch models on notes that the project renders itself.

    python -m tools.fit_mono_model [-o general.npy]

It needs no corpus. It prints how the fit differs from the shipped models, and writes it only where asked.
"""

import argparse
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from oscfollower.followers.published.framewise.sounds import LOWEST_PITCH
from oscfollower.followers.published.nakamura2016.emissions import GENERAL_MODEL, PITCHES
from oscfollower.followers.published.nakamura2016.model import FRAME, HOP, RATE
from oscfollower.listen.spectral_features import ConstantQ
from oscfollower.rehearsal.instruments import INSTRUMENTS, Sustained
from oscfollower.rehearsal.ornaments import PlayedNote
from oscfollower.rehearsal.perform import Performance
from oscfollower.rehearsal.stage import Acoustics
from oscfollower.rehearsal.synth import render

NOTE_SECONDS = 0.4
SETTLE_SECONDS = 0.06  # frames before this hold little of the note
TUNING_CENTS = 22.0  # standard deviation
NOISE_DB = (-45.0, -25.0)  # against the note
FORMANT_HZ, FORMANT_GAIN = (300.0, 3000.0), 5.0
LOWEST_HZ = (50.0, 450.0)
RENDERINGS = 8  # of each pitch on each instrument
SUSTAINED = [model for model in INSTRUMENTS.values() if isinstance(model, Sustained)]


def frames_of(samples: NDArray[np.float32], constant_q: ConstantQ) -> Iterator[NDArray[np.float64]]:
    padded = np.concatenate([np.zeros(FRAME), samples])
    for end in range(round(SETTLE_SECONDS * RATE), len(samples), HOP):
        yield constant_q.transform(padded[end : end + FRAME]).copy()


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
    for model in SUSTAINED * RENDERINGS:
        note = PlayedNote(0.0, NOTE_SECONDS, pitch + random.normal(0, TUNING_CENTS / 100), 80)
        performance = Performance((note,), (), NOTE_SECONDS)
        stage = Acoustics(noise_db=random.uniform(*NOISE_DB))
        yield render(performance, RATE, varied(model, random), stage=stage, seed=int(random.integers(2**31)))


def backgrounds(random: np.random.Generator) -> Iterator[NDArray[np.float32]]:
    for seed in random.integers(2**31, size=RENDERINGS * len(SUSTAINED)):
        yield render(Performance((), (), NOTE_SECONDS), RATE, stage=Acoustics(noise_db=0.0), seed=seed)


def fit() -> NDArray[np.float16]:
    """The means, then the standard deviations: a row for each pitch, and one for silence."""
    random, constant_q = np.random.default_rng(0), ConstantQ(RATE, FRAME)
    means, deviations = [], []
    for sounds in [*(notes_of(LOWEST_PITCH + row, random) for row in range(PITCHES)), backgrounds(random)]:
        frames = np.array([frame for samples in sounds for frame in frames_of(samples, constant_q)])
        means.append(frames.mean(axis=0))
        deviations.append(frames.std(axis=0))
    return np.array([means, deviations], np.float16)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("-o", "--output", type=Path, help="where to save the fitted models")
    output = parser.parse_args().output
    models = fit()
    for name, fitted, shipped in zip(("means", "deviations"), models, np.load(GENERAL_MODEL), strict=True):
        differences = np.abs(fitted.astype(np.float64) - shipped)
        count, largest = np.count_nonzero(differences), differences.max()
        print(f"{name}: {count} of {fitted.size} differ, by at most {largest:.2g}")
    if output:
        np.save(output, models)


if __name__ == "__main__":
    main()

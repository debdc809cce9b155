"""The emission probabilities (section II-C): a Gaussian for each pitch, mixed to allow for wrong notes."""

import math
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from oscfollower.core.compilation import kernel
from oscfollower.followers.base import Learned
from oscfollower.followers.profile import learned_array
from oscfollower.followers.published.framewise.sounds import HIGHEST_PITCH, LOWEST_PITCH, Pitches, Sound

PITCHES = HIGHEST_PITCH - LOWEST_PITCH + 1
SILENCE = PITCHES  # the row of k = -1
GENERAL_MODEL = Path(__file__).with_name("general.npy")  # made by tools/fit_mono_model.py


NEGLIGIBLE_NATS = 30.0  # a term this far below another changes their sum by one part in 10^13
_PITCH_ERRORS = {1: 0.175, 2: 0.270, 19: 0.055}  # equation 17: semitones either way, and their share of C
_DRUM = SILENCE + 1  # the row for unpitched notes: a flat spectrum, with a wide variance
_DRUM_VARIANCE = 3e-4


class PitchModels(NamedTuple):
    """μ_k and the diagonal of Σ_k before flooring: a row for each pitch from A0, then silence."""

    means: NDArray[np.float64]
    variances: NDArray[np.float64]


def pitch_models(learned: Learned) -> PitchModels:
    """A profile's models, or else the general ones."""
    means, deviations = np.load(GENERAL_MODEL).astype(np.float64)
    return PitchModels(
        learned_array(learned, "means", means), learned_array(learned, "variances", deviations**2)
    )


class Emissions:
    """Equation 4: a mixture of the pitch models for each distinct sound of a score."""

    def __init__(
        self, sounds: Sequence[Sound], models: PitchModels, log_wrong: float, variance_floor: float
    ) -> None:
        """`log_wrong` is the natural logarithm of C, the probability of a wrong pitch."""
        self._blends: dict[Pitches, int] = {}
        written = [self._written(sound) for sound in sounds]
        self._written_counts = [len(rows) for rows in written]
        mixtures = [_mixture(sound, rows, log_wrong) for sound, rows in zip(sounds, written, strict=True)]
        mixtures.append([(SILENCE, 0.0)])
        self._starts = np.cumsum([0] + [len(mixture) for mixture in mixtures])
        self._rows = np.array([row for mixture in mixtures for row, _ in mixture])
        self._log_weights = np.array([weight for mixture in mixtures for _, weight in mixture])
        self._means, variances = self._gaussians(models)
        variances = np.maximum(variances, variance_floor)
        self._precisions = 1 / variances
        self._log_scales = -0.5 * np.log(2 * np.pi * variances).sum(axis=1)
        self._log_densities = np.zeros(len(self._means))
        self._log_b = np.zeros(len(mixtures))

    def log_likelihoods(self, features: NDArray[np.float64]) -> NDArray[np.float64]:
        """The log of b(y) for each sound, then for silence. The array is reused."""
        _log_normals(features, self._means, self._precisions, self._log_scales, self._log_densities)
        _mix(self._log_densities, self._starts, self._rows, self._log_weights, self._log_b)
        return self._log_b

    def shortfall(self, sound: int) -> float:
        """In the newest frame, the log density of the likeliest pitch less that of this sound as written."""
        written = self._rows[self._starts[sound] :][: self._written_counts[sound]]
        return float(self._log_densities[:PITCHES].max() - self._log_densities[written].max())

    def _written(self, sound: Sound) -> list[int]:
        """A row for each way in which a note, a chord or an ornament may sound as written."""
        main = sound.struck or sound.held
        choices = {(pitch,) for pitch in main + sound.passing} | {main, tuple(sorted({*main, *sound.held}))}
        return [self._row(choice) for choice in sorted(choices) if choice] + [_DRUM] * sound.drum

    def _row(self, pitches: Pitches) -> int:
        if len(pitches) == 1 and pitches[0] % 1 == 0:
            return int(pitches[0]) - LOWEST_PITCH
        return self._blends.setdefault(pitches, _DRUM + 1 + len(self._blends))

    def _gaussians(self, models: PitchModels) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        """A chord averages its notes' Gaussians (section V-B), and a microtone those of its neighbours."""
        shares = np.zeros((len(self._blends), PITCHES + 1))
        for share, pitches in zip(shares, self._blends, strict=True):
            for pitch in pitches:
                below, fraction = divmod(pitch - LOWEST_PITCH, 1)
                share[int(below)] += (1 - fraction) / len(pitches)
                share[int(below) + 1] += fraction / len(pitches)
        flat = np.ones(models.means.shape[1])
        means = np.vstack([models.means, flat / len(flat), shares @ models.means])
        return means, np.vstack([models.variances, flat * _DRUM_VARIANCE, shares @ models.variances])


def _mixture(sound: Sound, written: list[int], log_wrong: float) -> list[tuple[int, float]]:
    """Equation 17: rows and their log weights. The written rows come first, and share 1 - C."""
    mixture = [(row, math.log1p(-math.exp(log_wrong)) - math.log(len(written))) for row in written]
    if main := sound.struck or sound.held:
        top = round(main[-1]) - LOWEST_PITCH
        mixture += [
            (row, log_wrong + math.log(share))
            for interval, share in _PITCH_ERRORS.items()
            for row in (top - interval, top + interval)
            if 0 <= row < PITCHES
        ]
    return mixture


@kernel
def log_add(first: float, second: float) -> float:
    high, low = max(first, second), min(first, second)
    if low > high - NEGLIGIBLE_NATS:
        return high + math.log(1 + math.exp(low - high))
    return high


@kernel
def _log_normals(
    features: NDArray[np.float64],
    means: NDArray[np.float64],
    precisions: NDArray[np.float64],
    log_scales: NDArray[np.float64],
    out: NDArray[np.float64],
) -> None:
    for row in range(len(out)):
        distance = 0.0
        for band in range(len(features)):
            distance += (features[band] - means[row, band]) ** 2 * precisions[row, band]
        out[row] = log_scales[row] - distance / 2


@kernel
def _mix(
    log_densities: NDArray[np.float64],
    starts: NDArray[np.int64],
    rows: NDArray[np.int64],
    log_weights: NDArray[np.float64],
    out: NDArray[np.float64],
) -> None:
    for sound in range(len(out)):
        total = -np.inf
        for entry in range(starts[sound], starts[sound + 1]):
            total = log_add(total, log_weights[entry] + log_densities[rows[entry]])
        out[sound] = total

"""The emission probabilities, equations 4 and 17, for each distinct sound of a score."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from oscfollower.core.compilation import kernel
from oscfollower.followers.published.framewise.sounds import LOWEST_PITCH, Pitches, Sound
from oscfollower.followers.published.nakamura2016.forward import LN10, log_add
from oscfollower.followers.published.nakamura2016.parameters import MonoParameters
from oscfollower.followers.published.nakamura2016.pitch_models import PITCHES, SILENCE, PitchModels

SLIPS = {1: 0.175, 2: 0.270, 19: 0.055}  # equation 17: semitones either way, and the share of C for each
_DRUM = SILENCE + 1  # the row for unpitched notes: as flat as silence, but far less sure of it
_DRUM_VARIANCE = 3e-4


class Emissions:
    """`log_b` has an entry for each sound, then one for silence."""

    def __init__(self, sounds: Sequence[Sound], models: PitchModels, parameters: MonoParameters) -> None:
        self._blends: dict[Pitches, int] = {}
        log_wrong = parameters.log10_wrong_pitch * LN10
        written = [self._written(sound) for sound in sounds]
        self._right = [len(rows) for rows in written]
        mixtures = [_mixture(sound, rows, log_wrong) for sound, rows in zip(sounds, written, strict=True)]
        mixtures.append([(SILENCE, 0.0)])
        self._starts = np.cumsum([0] + [len(mixture) for mixture in mixtures])
        self._rows = np.array([row for mixture in mixtures for row, _ in mixture])
        self._log_weights = np.array([weight for mixture in mixtures for _, weight in mixture])
        self._means, variances = self._gaussians(models)
        variances = np.maximum(variances, parameters.variance_floor)
        self._precisions = 1 / variances
        self._log_scales = -0.5 * np.log(2 * np.pi * variances).sum(axis=1)
        self._log_densities = np.zeros(len(self._means))
        self.log_b = np.zeros(len(mixtures))
        self.silent_frame = models.means[SILENCE].copy()

    def hear(self, features: NDArray[np.float64]) -> NDArray[np.float64]:
        _log_normals(features, self._means, self._precisions, self._log_scales, self._log_densities)
        _mix(self._log_densities, self._starts, self._rows, self._log_weights, self.log_b)
        return self.log_b

    def shortfall(self, sound: int) -> float:
        """By how much the likeliest single pitch beats this sound played right, in log density."""
        written = self._rows[self._starts[sound] :][: self._right[sound]]
        return float(self._log_densities[:PITCHES].max() - self._log_densities[written].max())

    def _written(self, sound: Sound) -> list[int]:
        """A row for each way in which a note, a chord or an ornament may rightly sound."""
        lead = sound.struck or sound.held
        choices = {(pitch,) for pitch in lead + sound.passing} | {lead, tuple(sorted({*lead, *sound.held}))}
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
    if lead := sound.struck or sound.held:
        top = round(lead[-1]) - LOWEST_PITCH
        mixture += [
            (row, log_wrong + math.log(share))
            for interval, share in SLIPS.items()
            for row in (top - interval, top + interval)
            if 0 <= row < PITCHES
        ]
    return mixture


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

"""A Gaussian over normalised constant-Q frames for each pitch, and one for silence (section II-C)."""

from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from oscfollower.followers.base import Learned
from oscfollower.followers.profile import learned_array
from oscfollower.followers.published.framewise.sounds import HIGHEST_PITCH, LOWEST_PITCH

PITCHES = HIGHEST_PITCH - LOWEST_PITCH + 1
SILENCE = PITCHES  # the row of k = -1
GENERAL_MODEL = Path(__file__).with_name("general.npy")  # made by tools/fit_mono_model.py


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

"""Sliding the spectrum's bins to where the player's partials lie. The decoder looks after whole semitones."""

import cmath
import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from oscfollower.core.compilation import lean_kernel
from oscfollower.followers.auto_audio.spectrum import BINS_PER_SEMITONE, Floats

_FIRST_BIN, _END_BIN = 135, 243  # 350 Hz to 2.8 kHz: bins are narrow, and a piano's partials still harmonic
_PEAKS_ONLY = 8  # a high power of a level in decibels is a cheap way to count only the peaks
_MEMORY = 0.998  # a frame
_PRIOR_FRAMES = 10.0  # what the expected tuning weighs
_RETUNE_CENTS = 4.0
_FURTHEST_CENTS = 75.0  # past a quarter tone, since going round would rename every note

# A semitone is a full turn, so that 49 cents sharp and 49 flat average to 50, not 0.
TUNING = np.dtype([("expected", np.complex128), ("heard", np.complex128), ("cents", np.float64)])


def new_tuning(cents: float) -> NDArray[np.void]:
    return np.array([(_PRIOR_FRAMES * cmath.exp(2j * math.pi * cents / 100), 0, cents)], TUNING)


@lean_kernel
def follow_tuning(tuning: Any, spectrum: Floats, centres: Floats) -> None:
    on = sharp = flat = 1e-9
    for index in range(_FIRST_BIN, _END_BIN, BINS_PER_SEMITONE):
        flat += spectrum[index - 1] ** _PEAKS_ONLY
        on += spectrum[index] ** _PEAKS_ONLY
        sharp += spectrum[index + 1] ** _PEAKS_ONLY
    turn = complex(on - (sharp + flat) / 2, (sharp - flat) * math.sqrt(3) / 2) / (on + sharp + flat)
    angle = 2 * math.pi * tuning.cents / 100
    tuning.heard = _MEMORY * tuning.heard + turn * complex(math.cos(angle), math.sin(angle))
    total = tuning.heard + tuning.expected
    cents = 100 * math.atan2(total.imag, total.real) / (2 * math.pi)
    cents += 100 * math.floor((tuning.cents - cents) / 100 + 0.5)
    if abs(cents - tuning.cents) > _RETUNE_CENTS and abs(cents) < _FURTHEST_CENTS:
        ratio = 2 ** ((cents - tuning.cents) / 1200)
        for index in range(len(centres)):
            centres[index] *= ratio
        tuning.cents = cents

"""The eight mappings from features to the probabilities of low-level states (section 3)."""

import math

import numpy as np
from numpy.typing import NDArray

from oscfollower.core.compilation import kernel

ATTACK, SUSTAIN, REST = range(3)  # the low-level states
ENERGY, BALANCE, MATCH = range(3)  # the features
RISING, FALLING, PEAKED = range(3)  # a Gaussian's CDF, 1 minus its CDF, and its PDF scaled to reach 1

# The state, the feature and the shape of each mapping, with the untrained mean and standard deviation.
# Energy is in decibels against the recent peak, and balance in decibels against its recent mean.
_TABLE = (
    (ATTACK, ENERGY, PEAKED, -10.0, 10.0),
    (ATTACK, BALANCE, RISING, 0.0, 6.0),
    (ATTACK, MATCH, RISING, 0.4, 0.25),
    (SUSTAIN, ENERGY, RISING, -18.0, 7.0),
    (SUSTAIN, BALANCE, FALLING, 12.0, 8.0),
    (SUSTAIN, MATCH, RISING, 0.6, 0.2),
    (REST, ENERGY, FALLING, -22.0, 6.0),
    (REST, BALANCE, PEAKED, 0.0, 30.0),
)
MAPPINGS = np.array([row[:3] for row in _TABLE], np.int64)
UNTRAINED = np.array([row[3:] for row in _TABLE], np.float64)

SILENT_DB = -80.0  # the energy of a frame in which nobody plays; on MIDI it is otherwise 0
STRIKE_DB = 40.0  # on MIDI, the balance of a frame in which a key goes down; it is otherwise 0
# The same mappings for MIDI. A key may be let go early or held late, so energy counts for little.
ON_KEYS = np.array(
    [(0, 10), (20, 4), (0.5, 0.1), (-180, 50), (20, 11), (0.5, 0.1), (100, 50), (0, 8)], np.float64
)


@kernel
def mapped(shape: int, value: float, mean: float, deviation: float, floor: float) -> float:
    z = (value - mean) / deviation
    if shape == PEAKED:
        return floor + (1 - floor) * math.exp(-z * z / 2)
    return floor + (1 - floor) * 0.5 * math.erfc((z if shape == FALLING else -z) / math.sqrt(2))


@kernel
def state_likelihoods(
    events: NDArray[np.int64],
    kinds: NDArray[np.int64],
    energy: float,
    balance: float,
    matches: NDArray[np.float64],
    gaussians: NDArray[np.float64],
    floor: float,
    out: NDArray[np.float64],
) -> None:
    """P(y | x) of equation 1, for a run of states. The features are independent, so they multiply.

    `matches` has the peak structure match of each event, from that of the first state.
    """
    shared = np.ones(3)
    for row in range(len(MAPPINGS)):
        if MAPPINGS[row, 1] != MATCH:
            value = energy if MAPPINGS[row, 1] == ENERGY else balance
            shared[MAPPINGS[row, 0]] *= mapped(
                MAPPINGS[row, 2], value, gaussians[row, 0], gaussians[row, 1], floor
            )
    likelihood = 0.0
    for state in range(len(out)):
        kind = kinds[state]
        if state == 0 or kind != kinds[state - 1]:
            likelihood = shared[kind]
            for row in range(len(MAPPINGS)):
                if MAPPINGS[row, 0] == kind and MAPPINGS[row, 1] == MATCH:
                    match = matches[events[state] - events[0]]
                    likelihood *= mapped(MAPPINGS[row, 2], match, gaussians[row, 0], gaussians[row, 1], floor)
        out[state] = likelihood

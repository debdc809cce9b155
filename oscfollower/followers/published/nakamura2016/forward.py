"""The forward algorithm in O(N), with the break state (section III-C) and without (III-B).

Everything is a natural logarithm, since the paper's chances go far below what a float can hold. The forward
variables are one array: top state i's sustain at 2i and its pause at 2i + 1, then the break state.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from oscfollower.core.compilation import kernel

LN10 = math.log(10)
_NEGLIGIBLE = 30.0  # a term this many nats below another changes their sum by one part in 10^13


class Transitions(NamedTuple):
    stay: NDArray[np.float64]  # a^(i)_{0,0}
    exit: NDArray[np.float64]  # e^(i)_0
    pause: float  # a^(i)_{0,1}
    pause_stay: float  # a^(i)_{1,1}
    pause_exit: float  # e^(i)_1
    insertion: float  # a_{i,i}
    advance: NDArray[np.float64]  # a_{i,i+1}
    deletion: float  # a_{i,i+2}
    stop: NDArray[np.float64]  # s_j
    resume: NDArray[np.float64]  # r_i
    breaks: bool  # whether repeats and skips go through the break state
    break_stay: float  # a^(N)_{0,0}
    break_exit: float  # e^(N)_0


@kernel
def log_add(first: float, second: float) -> float:
    high, low = max(first, second), min(first, second)
    if low > high - _NEGLIGIBLE:
        return high + math.log(1 + math.exp(low - high))
    return high


@kernel
def forward(
    alpha: NDArray[np.float64],
    a: Transitions,
    sounds: NDArray[np.int64],
    log_b: NDArray[np.float64],
    exits: NDArray[np.float64],
) -> tuple[int, float]:
    """One frame of equation 9, in place. Returns the likeliest state (equation 7) and its probability.

    `log_b` is indexed by `sounds`, and ends with silence. `exits` is room for a number for each top state.
    Each variable is left relative to the greatest.
    """
    stay, exit_, advance, stop, resume = a.stay, a.exit, a.advance, a.stop, a.resume
    silence = log_b[-1]
    stopping = -np.inf  # the one sum over all states, of equations 20 and 22
    for j in range(len(sounds)):
        exits[j] = log_add(alpha[2 * j] + exit_[j], alpha[2 * j + 1] + a.pause_exit)
        stopping = log_add(stopping, exits[j] + stop[j])
    if a.breaks:
        resuming = alpha[-1] + a.break_exit  # equations 15 and 21
        alpha[-1] = silence + log_add(stopping, alpha[-1] + a.break_stay)  # equations 14 and 22
    else:
        # Equation 19. The neighbours' a_{j,i} includes s_j r_i (equation 11), so equation 20 need not
        # take them out of the sum only to put them back.
        resuming = stopping
    for i in range(len(sounds)):
        sustain = log_add(alpha[2 * i] + stay[i], exits[i] + a.insertion)
        if i >= 1:
            sustain = log_add(sustain, exits[i - 1] + advance[i - 1])
        if i >= 2:
            sustain = log_add(sustain, exits[i - 2] + a.deletion)
        alpha[2 * i + 1] = silence + log_add(alpha[2 * i] + a.pause, alpha[2 * i + 1] + a.pause_stay)
        alpha[2 * i] = log_b[sounds[i]] + log_add(sustain, resuming + resume[i])
    return _rescale(alpha)


@kernel
def _rescale(alpha: NDArray[np.float64]) -> tuple[int, float]:
    best, highest = 0, -np.inf
    for state in range(len(alpha)):
        if alpha[state] > highest:
            best, highest = state, alpha[state]
    total = 0.0
    for state in range(len(alpha)):
        alpha[state] -= highest
        if alpha[state] > -_NEGLIGIBLE:
            total += math.exp(alpha[state])
    return best, 1 / total

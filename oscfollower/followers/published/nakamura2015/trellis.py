"""The compiled update of the autoregressive hidden semi-Markov model of Nakamura et al. 2015.

A cell is a pair (i, s): a top state, and how many of its notes have been played. A Markov state has one cell.
"""

from math import exp, pi

import numpy as np
from numpy.typing import NDArray

from oscfollower.core.compilation import kernel

Floats = NDArray[np.float64]

BACK = 3  # the band runs from this many states back to as many ahead
NEGLIGIBLE = 1e-200  # far below the least jump; dropping it keeps subnormal numbers out

STATE = np.dtype(
    [
        ("first", np.int64),  # its cells are [first:end]
        ("end", np.int64),
        ("markov", np.bool_),
        ("start", np.float64),  # tau_i, in seconds at the written tempo
        ("finish", np.float64),  # tau_i^end: no note of it starts later
        ("stolen", np.float64),  # dev_i
    ],
    align=True,
)


@kernel
def cauchy(x: float, centre: float, width: float) -> float:
    return width / (pi * (width * width + (x - centre) ** 2))


@kernel
def fill_exits(
    exits: Floats, firsts: NDArray[np.int64], ends: NDArray[np.int64], peaks: Floats, deviations: Floats
) -> None:
    """Equation 2, for note counts d_i(s) that are normal, and cut off after each state's last cell."""
    for state in range(len(firsts)):
        rest = 1.0  # the sum of d(s') over s' >= s, divided by d(s)
        exits[ends[state] - 1] = 1.0
        precision = 1 / deviations[state] ** 2
        for count in range(ends[state] - firsts[state] - 1, 0, -1):
            log_ratio = (peaks[state] - count - 0.5) * precision  # of d(s + 1) to d(s)
            rest = min(1 + rest * exp(min(log_ratio, 200.0)), 1 / NEGLIGIBLE)
            exits[firsts[state] + count - 1] = 1 / rest


@kernel
def _join(one: float, other: float, viterbi: bool) -> float:
    return max(one, other) if viterbi else one + other


@kernel
def update(
    cells: Floats,
    tops: Floats,
    states: NDArray[np.void],
    exits: Floats,
    pitch: Floats,
    ioi3: Floats,
    since: Floats,
    band: Floats,
    jump: float,
    inserted: float,
    pace: float,
    ioi1_weight: float,
    width: float,
    viterbi: bool,
) -> None:
    """Take in one note: equation 11, or with sums in place of maxima the forward algorithm.

    `cells` is updated in place, and `tops` receives each top state's share. `pitch` and `ioi3` are this
    note's P_pitch and P_IOI3 in each state, and `since[s - 1]` is the time since the s-th note before it.
    `inserted` is the density of its interval after an insertion, a repeat or a jump. The transitions are
    `band` plus `jump` everywhere, which takes O(DSN) rather than O(SN^2) (section 3.3).
    """
    count = len(states)
    entering = np.zeros(count)
    leaving = 0.0
    for i in range(count):
        state = states[i]
        weight = 0.0 if state.markov else ioi1_weight
        gone = 0.0
        for cell in range(state.first, state.end):
            gone = _join(gone, cells[cell] * exits[cell], viterbi)
        leaving = _join(leaving, gone, viterbi)
        outer = jump * inserted if viterbi else 0.0  # a maximum needs the whole of a_ij in the band
        for j in range(max(i - BACK, 0), i + 1):
            entering[j] = _join(entering[j], gone * (band[j - i + BACK] * inserted + outer), viterbi)
        for j in range(i + 1, min(i + BACK + 1, count)):
            onward = band[j - i + BACK]
            ioi2 = cauchy(
                since[0], pace * (states[j].start - state.finish) - state.stolen, width
            )  # equation 7
            if state.markov:
                entering[j] = _join(entering[j], gone * (onward * ioi2 + outer), viterbi)
                continue
            length = pace * (states[j].start - state.start)
            for cell in range(state.first, state.end):
                ioi1 = cauchy(since[cell - state.first], length, width)  # equation 8
                timing = weight * ioi1 + (1 - weight) * ioi2  # equation 3
                entering[j] = _join(
                    entering[j], cells[cell] * exits[cell] * (onward * timing + outer), viterbi
                )
    total = 0.0
    for i in range(count):
        state = states[i]
        first = state.first
        entered = _join(entering[i], leaving * jump * inserted, viterbi)  # the first term of equation 1
        if state.markov:
            entered = _join(entered, cells[first] * (1 - exits[first]) * ioi3[i], viterbi)
        top = entered * pitch[i]
        for cell in range(state.end - 1, first, -1):  # its second term
            cells[cell] = cells[cell - 1] * (1 - exits[cell - 1]) * ioi3[i] * pitch[i]
            top = _join(top, cells[cell], viterbi)
        cells[first] = entered * pitch[i]
        tops[i] = top
        total += top
    for cell in range(len(cells)):
        cells[cell] = cells[cell] / total if cells[cell] > NEGLIGIBLE * total else 0.0
    for i in range(count):
        tops[i] /= total

"""Sequence prediction (section V): a Smith-Waterman alignment of short-term with long-term memory."""

from collections import deque
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from oscfollower.core.compilation import kernel
from oscfollower.followers.published.stark2012.chroma import Chroma

Matrix = NDArray[np.float64]


@dataclass(frozen=True)
class StarkParameters:
    """The paper's values. All but the penalty count beats."""

    long_memory: int = 300  # N
    short_memory: int = 20  # M
    gap_penalty: float = 4 / 3  # W
    skip_recent: int = 10  # beta


class Match(NamedTuple):
    """The earlier inter-beat interval that the next one is predicted to repeat."""

    start: float  # seconds
    chroma: Chroma
    fit: float  # the alignment's score over that of an exact repeat; not in the paper


@dataclass
class _Interval:
    start: float
    chroma: Chroma


class PerformanceFollower:
    """Takes one chroma vector for each beat, and predicts the next."""

    def __init__(self, parameters: StarkParameters) -> None:
        self._parameters = parameters
        self._long: deque[_Interval] = deque(maxlen=parameters.long_memory)  # A, equation 2
        self._short: deque[_Interval] = deque(maxlen=parameters.short_memory)  # B, equation 3
        alignment_matrix(np.zeros((1, 1)), float(parameters.gap_penalty))  # compile now, not on a beat

    def add(self, start: float, chroma: Chroma, remember: bool) -> None:
        """Add an interval to the short-term memory and, if `remember`, to the long-term one."""
        self._short.append(_Interval(start, chroma))
        if remember:
            self._long.append(self._short[-1])

    def revise(self, chroma: Chroma) -> None:
        """Replace the last interval's chroma in both memories, once all of it has been played."""
        self._short[-1].chroma = chroma

    def predict(self) -> Match | None:
        """None until the long-term memory reaches back beyond the beats that are skipped."""
        searched = len(self._long) - self._parameters.skip_recent - 1  # 1 <= i < N - beta
        if searched < 1:
            return None
        long, short = (np.array([each.chroma for each in memory]) for memory in (self._long, self._short))
        similarity = long @ short.T  # equation 4
        ends = alignment_matrix(similarity, float(self._parameters.gap_penalty))[1 : searched + 1, -1]
        best = int(ends.argmax())  # equation 6; of equals, the earliest
        following = self._long[best + 1]  # equation 7
        return Match(following.start, following.chroma, ends[best] / (np.sum(short**2) + 1e-30))


@kernel
def alignment_matrix(similarity: Matrix, gap_penalty: float) -> Matrix:
    """H of equation 5, with its row and column of zeros."""
    rows, columns = similarity.shape
    matrix = np.zeros((rows + 1, columns + 1))
    for i in range(1, rows + 1):
        for j in range(1, columns + 1):
            matched = matrix[i - 1, j - 1] + similarity[i - 1, j - 1]
            matrix[i, j] = max(matched, matrix[i - 1, j] - gap_penalty, matrix[i, j - 1] - gap_penalty, 0.0)
    return matrix

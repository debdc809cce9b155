"""Performance following as published: Stark and Plumbley, IEEE TASLP, 2012."""

from collections import deque
from dataclasses import dataclass

import numpy as np

from oscfollower.bass.base import NO_CHORD, NOTHING, Beat, Prediction, Vector
from oscfollower.bass.chords import FROM_ROOT, NOTE_NAMES, fold
from oscfollower.core.compilation import kernel
from oscfollower.listen.chroma import chroma_frames

# The chord detector of Stark and Plumbley (ICMC 2009): each chord's intervals and bias.
_CHORDS = {
    "": ((0, 4, 7), 1.06),
    "m": ((0, 3, 7), 1.06),
    "dim": ((0, 3, 6), 1.06),
    "aug": ((0, 4, 8), 1.06),
    "sus2": ((0, 2, 7), 1.0),
    "sus4": ((0, 5, 7), 1.0),
    "maj7": ((0, 4, 7, 11), 1.0),
    "m7": ((0, 3, 7, 10), 1.06),
    "7": ((0, 4, 7, 10), 1.06),
}
_OUTSIDE = np.array([[step not in intervals for step in range(12)] for intervals, _ in _CHORDS.values()])
_DIVISORS = _OUTSIDE.sum(axis=1) * np.array([bias for _, bias in _CHORDS.values()])
_FIFTH_SHARE = 0.1  # of a note, taken from the class of its third partial

# The paper has no confidence. Ours runs from 0 to 1 as the alignment's share of a perfect one crosses these.
_CHANCE_FIT, _SURE_FIT = 0.6, 0.95


@dataclass(frozen=True)
class PaperParameters:
    long_memory: int = 300  # N
    short_memory: int = 20  # M
    gap_penalty: float = 4 / 3  # W
    skip_recent: int = 10  # beta


def beat_chroma(beat: Beat) -> Vector:
    """Equation 1, then squared and made to sum to 1."""
    if not beat.sounding:
        return np.zeros(12)
    summed = (
        fold(beat.pitches.sum(axis=0)) if beat.samples is None else chroma_frames(beat.samples).sum(axis=0)
    )
    return summed**2 / (np.sum(summed**2) + 1e-30)


def classify(chroma: Vector) -> tuple[int, str]:
    """The root and name of the chord that leaves the least energy outside its notes."""
    cleaned = np.maximum(chroma - _FIFTH_SHARE * np.roll(chroma, 7), 0)
    residue = np.sqrt(cleaned[FROM_ROOT] ** 2 @ _OUTSIDE.T) / _DIVISORS
    quality, root = divmod(int(residue.T.argmin()), 12)
    return root, NOTE_NAMES[root] + list(_CHORDS)[quality]


@kernel
def alignment_matrix(similarity: Vector, gap_penalty: float) -> Vector:
    """H of equation 5, with its row and column of zeros."""
    rows, columns = similarity.shape
    matrix = np.zeros((rows + 1, columns + 1))
    for i in range(1, rows + 1):
        for j in range(1, columns + 1):
            matched = matrix[i - 1, j - 1] + similarity[i - 1, j - 1]
            matrix[i, j] = max(matched, matrix[i - 1, j] - gap_penalty, matrix[i, j - 1] - gap_penalty, 0.0)
    return matrix


@dataclass
class _Interval:
    start: float
    chroma: Vector


class PaperPredictor:
    def __init__(self, parameters: PaperParameters) -> None:
        self._parameters = parameters
        self._long: deque[_Interval] = deque(maxlen=parameters.long_memory)  # A, equation 2
        self._short: deque[_Interval] = deque(maxlen=parameters.short_memory)  # B, equation 3
        alignment_matrix(np.zeros((1, 1)), float(parameters.gap_penalty))

    def hear(self, beat: Beat, remember: bool) -> None:
        self._short.append(_Interval(beat.start, beat_chroma(beat)))
        if remember:
            self._long.append(self._short[-1])

    def complete(self, beat: Beat) -> None:
        self._short[-1].chroma = beat_chroma(beat)

    def predict(self) -> Prediction:
        searched = len(self._long) - self._parameters.skip_recent - 1  # 1 <= i < N - beta
        if searched < 1:
            return NOTHING
        long, short = (np.array([each.chroma for each in memory]) for memory in (self._long, self._short))
        similarity = long @ short.T  # equation 4
        ends = alignment_matrix(similarity, float(self._parameters.gap_penalty))[1 : searched + 1, -1]
        best = int(ends.argmax())  # equation 6; of equals, the earliest
        following = self._long[best + 1]  # equation 7
        fit = ends[best] / (np.sum(short**2) + 1e-30)
        confidence = float(np.clip((fit - _CHANCE_FIT) / (_SURE_FIT - _CHANCE_FIT), 0, 1))
        root, chord = classify(following.chroma) if following.chroma.any() else (None, NO_CHORD)
        return Prediction(following.start, root, chord, tuple(following.chroma.tolist()), confidence)

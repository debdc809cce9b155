"""What a predictor is given at each beat, and what it answers."""

from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

Vector = NDArray[np.float64]


class Beat(NamedTuple):
    """What was heard from one beat to the next, or so far."""

    number: int
    start: float
    sounding: bool  # it holds notes, not silence or noise
    pitches: NDArray[np.float32]  # frames by semitones
    rise: NDArray[np.float32]  # by semitone: how much was newly struck
    samples: NDArray[np.float32] | None  # at the front end's rate; None for MIDI


class Prediction(NamedTuple):
    source: float | None  # start of the earlier beat that the coming one should repeat
    root: int | None
    chord: str
    chroma: tuple[float, ...]
    confidence: float


NO_CHORD = "N"
NOTHING = Prediction(None, None, NO_CHORD, (0.0,) * 12, 0.0)


class Predictor(Protocol):
    def hear(self, beat: Beat, remember: bool) -> None:
        """Take in the current beat, as far as it has gone."""

    def complete(self, beat: Beat) -> None:
        """Take in the whole of the beat that `hear` was last given."""

    def predict(self) -> Prediction:
        """What the beat after that one will hold."""

"""The default method: every earlier moment votes on the next root, by how well it lines up with now.

Three small log-linear models do the weighing. `weights` holds what was fitted for them.
"""

from collections import deque

import numpy as np

from oscfollower.bass import weights
from oscfollower.bass.base import NO_CHORD, NOTHING, Beat, Prediction, Vector
from oscfollower.bass.chords import chord_name, softmax
from oscfollower.bass.memory import REST, Memory

LONG_MEMORY = 1024  # beats: eight minutes at 120 a minute

_FARTHEST = 256  # beats: a repeat is no likelier for being further back than this
_METRE_LAGS = 48  # beats over which three and four to the bar are compared
_TRIPLE_MARGIN = 0.02  # of likeness, by which three must beat the commoner four
_CHANGES_KEPT = 32
_BAR_KEEP = 0.75  # of the chance of a change at this place in the bar, for each bar back
# Agreement runs from `_NEW` to `_FAMILIAR` between the fourth and the tenth beat of an exact repeat.
_NEW, _FAMILIAR = 0.45, 0.8
_STEPS_BELOW = (np.arange(12)[:, None] - np.arange(1, 12)) % 12  # by root: those 1 to 11 semitones below


class RepeatPredictor:
    def __init__(self, long_memory: int = LONG_MEMORY) -> None:
        self.memory = Memory(long_memory)
        self._changes = deque([0.0] * _CHANGES_KEPT, _CHANGES_KEPT)  # the newest first

    def hear(self, beat: Beat, remember: bool) -> None:
        self.memory.hear(beat, remember)
        self._changes.appendleft(float(self.memory.now["change"]))

    def complete(self, beat: Beat) -> None:
        self.memory.complete(beat)

    def predict(self) -> Prediction:
        beats = self.memory.beats
        if not len(beats):
            return NOTHING
        evidence = self.alignment_evidence()
        sources, votes = softmax(evidence @ weights.SOURCE), softmax(evidence @ weights.VOTE)
        familiarity = self._familiarity(sources)
        resting = float(sources @ beats["roots"][:, REST])
        if resting * familiarity > 0.5 or not beats["chroma"].any():
            start = float(beats["start"][sources.argmax()])
            return Prediction(start, None, NO_CHORD, NOTHING.chroma, resting * familiarity)
        roots = softmax(self.root_evidence(sources, votes) @ weights.ROOT)
        root = int(roots.argmax())
        chroma = (votes * beats["roots"][:, root]) @ beats["chroma"]
        return Prediction(
            float(beats["start"][sources.argmax()]),
            root,
            chord_name(root, chroma),
            tuple((chroma / (chroma.sum() + 1e-300)).tolist()),
            float(roots[root]) * familiarity,
        )

    def alignment_evidence(self) -> Vector:
        """A row for each remembered beat, on whether it is the one to come again. See `weights`."""
        alignments, lags, bar = self.memory.alignments, self._lags(), self._bar()
        half_bar = bar if bar % 2 else bar // 2
        return np.column_stack(
            [
                alignments["likeness"].reshape(len(lags), -1),
                alignments["leading"],
                alignments["record"],
                *(lags % length == 0 for length in (half_bar, bar, 2 * bar, 4 * bar, 8 * bar)),
                np.log(np.minimum(lags, _FARTHEST)),
                1 / lags,
                self.memory.beats["change"] * self._change_due(bar),
            ]
        )

    def root_evidence(self, sources: Vector, votes: Vector) -> Vector:
        """A row for each pitch class, on whether it is the next root. See `weights`."""
        beats, current = self.memory.beats, self.memory.now["roots"][:REST]
        roots = beats["roots"][:, :REST]
        after_current = np.concatenate([[0.0], roots[:-1] @ current])
        # The small constants keep a move that has never been heard possible.
        moves = (after_current * beats["change"]) @ roots + 0.02
        moving_votes = votes * beats["change"] * (after_current + 0.1)
        return np.column_stack(
            [
                np.log(votes @ roots + 0.01),
                sources @ roots,
                np.log(moves / moves.sum() + 0.01) * (1 - current),
                moving_votes @ roots / (moving_votes.sum() + 1e-6) * (1 - current),
                current,
                current * self._change_due(self._bar()),
                current * self._changes[0],
                current * self._changes[1],
                current[_STEPS_BELOW] * (1 - self._familiarity(sources)),
            ]
        )

    def _lags(self) -> Vector:
        return self.memory.now["number"] + 1 - self.memory.beats["number"]

    def _bar(self) -> int:
        """Three beats or four: whichever spaces the better alignments."""
        lags = self._lags()
        lasting = self.memory.alignments["likeness"][:, :2, -1].mean(axis=1)
        near = (lags <= _METRE_LAGS) & (lags > 4) & (lags % 12 != 0)
        threes, fours = lasting[near & (lags % 3 == 0)], lasting[near & (lags % 4 == 0)]
        return 3 if len(threes) and len(fours) and threes.mean() > fours.mean() + _TRIPLE_MARGIN else 4

    def _change_due(self, bar: int) -> float:
        """How often the root has changed at the coming beat's place in the bar."""
        earlier = np.array(self._changes)[bar - 1 :: bar]
        return float((1 - _BAR_KEEP) * _BAR_KEEP ** np.arange(len(earlier)) @ earlier)

    def _familiarity(self, sources: Vector) -> float:
        """0 while the playing is new, 1 once it has been retracing earlier playing for a couple of bars."""
        agreement = sources @ self.memory.alignments["agreement"]
        return float(np.clip((agreement - _NEW) / (_FAMILIAR - _NEW), 0, 1))

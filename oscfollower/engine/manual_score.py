"""A score with cues and no notes, which the operator steps from first to last."""

from dataclasses import replace

from oscfollower.core.arrays import Samples
from oscfollower.followers.base import WAITING, Conditions, Estimate
from oscfollower.score.model import DEFAULT_BPM, Event, Passage, Score

_NOTHING = Estimate(WAITING, 0.0, DEFAULT_BPM)


def all_manual(score: Score) -> Score:
    """The score as one manual passage, over the one event that the cue layer needs."""
    end = max(score.length, max((cue.beat + 1 for cue in score.cues), default=1.0))
    return replace(score, events=(Event(0.0, end, 0.0, ()),), manual=(Passage(0.0, end),))


class NullFollower:
    rate, hop = 8000, 800  # any will do: only the meters use the sound

    def locate(self, event: int) -> None:
        pass

    def adjust(self, conditions: Conditions) -> None:
        pass

    def step(self, samples: Samples) -> Estimate:
        return _NOTHING

    def note(self, time: float, pitch: int, velocity: int) -> Estimate:
        return _NOTHING

"""A tempo for the followers whose papers have none, from the times at which they reach each event."""

import math
from collections import deque
from statistics import median

from oscfollower.score.model import Score

_SHORTEST_SECONDS = 0.3  # written; a shorter interval is timed together with the next ones
_INTERVALS = 5  # the median of these passes over a fermata or a misplaced onset
_LONGEST_STEP = 4  # events; a longer move is a jump
_FURTHEST_RATIO = 4.0  # from the written tempo, either way; an interval beyond it is a stop or a slip


class OnsetTempo:
    def __init__(self, score: Score) -> None:
        self.ratio = 1.0  # the player's tempo over the written one
        self._score = score
        self._ratios = deque([1.0], maxlen=_INTERVALS)
        self._event, self._time = 0, math.nan

    def bpm(self, event: int) -> float:
        return self.ratio * self._score.bpm_at(self._score.events[event].beat)

    def interrupt(self) -> None:
        """The next onset does not follow on from the last."""
        self._time = math.nan

    def onset(self, event: int, time: float, previous: int) -> None:
        if 0 < event - previous <= _LONGEST_STEP and event > self._event and time > self._time:
            passed = self._score.events[self._event : event]
            written = sum(each.length * 60 / self._score.bpm_at(each.beat) for each in passed)
            if written < _SHORTEST_SECONDS:
                return
            ratio = written / (time - self._time)
            if 1 / _FURTHEST_RATIO < ratio < _FURTHEST_RATIO and not any(each.fermata for each in passed):
                self._ratios.append(ratio)
                self.ratio = median(self._ratios)
        self._event, self._time = event, time

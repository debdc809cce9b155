"""Where beats come from. Each clock says when the next one is, given when the last one was."""

import math
from bisect import bisect_right
from collections import deque
from collections.abc import Sequence
from typing import Protocol

from oscfollower.bass.settings import BPM_RANGE
from oscfollower.listen.beats import BeatTracker
from oscfollower.listen.semitones import Frame

_SAME_TEMPO = 0.15  # of an interval; one that differs by more starts a new tempo
_HOST_INTERVALS, _TAP_INTERVALS = 3, 8  # averaged: a hand is less steady than a host
_FOUND = 0.3  # the tracker's chance of being right, from which it gives beats


class BeatClock(Protocol):
    @property
    def period(self) -> float | None:
        """Seconds a beat, if that is known."""

    def next_beat(self, last: float, earliest: float) -> float | None:
        """The beat after the one at `last`, passing over any before `earliest`."""


def _on_grid(origin: float, period: float, last: float, earliest: float) -> float:
    return origin + period * math.ceil((max(earliest, last + period / 2) - origin) / period)


class ListedClock:
    """Beats from a file."""

    def __init__(self, times: Sequence[float], origin: float) -> None:
        self._times = [origin + time for time in times]
        self.period: float | None = None

    def next_beat(self, last: float, earliest: float) -> float | None:
        index = bisect_right(self._times, max(last, earliest))
        if index == len(self._times):
            return None
        if index:
            self.period = self._times[index] - self._times[index - 1]
        return self._times[index]


class SteadyClock:
    """A fixed tempo, which marks from a host or a tapping hand can move."""

    def __init__(
        self, origin: float | None, period: float | None, *, from_host: bool = False, locked: bool = False
    ) -> None:
        self.origin, self.period = origin, period
        self.from_host = from_host  # then the beat stops when the marks do
        self.locked = locked  # then marks move the beat, but not its tempo
        self._marked = -math.inf
        self._intervals: deque[float] = deque(maxlen=_HOST_INTERVALS if from_host else _TAP_INTERVALS)

    def mark(self, time: float) -> bool:
        """Put a beat here, unless it is a bounce of the last mark."""
        interval = time - self._marked
        if interval < 60 / BPM_RANGE[1]:
            return False
        self.origin = self._marked = time
        if interval > 60 / BPM_RANGE[0] or (self.period and abs(interval / self.period - 1) > _SAME_TEMPO):
            self._intervals.clear()
        if interval <= 60 / BPM_RANGE[0] and not self.locked:
            self._intervals.append(interval)
            self.period = sum(self._intervals) / len(self._intervals)
        return True

    def next_beat(self, last: float, earliest: float) -> float | None:
        if self.origin is None or self.period is None:
            return None
        beat = max(_on_grid(self.origin, self.period, last, earliest), self.origin)
        return None if self.from_host and beat > self.origin + 1.5 * self.period else beat


class TrackedClock:
    """Beats found in the playing."""

    def __init__(self, bpm_range: tuple[float, float], attack_delay: float) -> None:
        self._tracker = BeatTracker(*bpm_range)
        self._delay = attack_delay
        self._origin = 0.0
        self.period: float | None = None

    def hear(self, time: float, frame: Frame, hop_seconds: float, playing: bool) -> None:
        news = self._tracker.step(frame)
        if not playing:
            self.period = None
        elif news:
            period, age, chance = self._tracker.estimate()
            if self.period or chance > _FOUND:
                self.period, self._origin = period * hop_seconds, time - age * hop_seconds - self._delay

    def next_beat(self, last: float, earliest: float) -> float | None:
        return self.period and _on_grid(self._origin, self.period, last, earliest)

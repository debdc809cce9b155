"""When each beat is announced and when it falls, whichever clock gives it."""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

from oscfollower.bass.clocks import BeatClock, ListedClock, SteadyClock, TrackedClock
from oscfollower.bass.settings import BPM_RANGE, FreeSettings
from oscfollower.core.ranges import within
from oscfollower.errors import InputError

_SAME_BEAT = 0.4  # of a beat: a mark this soon after a foreseen beat is that beat, come late
_SLACK = 0.02  # seconds by which a beat may be late, rather than dropped
_LEAST_NOTICE = 0.03  # seconds; if the tracker moves a beat nearer than this, no patch could play it


class Due(NamedTuple):
    """The moment to predict a beat. `at` is None if the beat came unforeseen, too late to play."""

    time: float
    at: float | None
    last: float  # when the beat before it fell


class Fallen(NamedTuple):
    time: float


class Schedule:
    def __init__(self, settings: FreeSettings, tracked: TrackedClock, time: float) -> None:
        self._settings, self._tracked, self._origin = settings, tracked, time
        self.clock = self._first_clock()
        self._last = -math.inf
        self._coming: float | None = None  # announced, and yet to fall
        self._time = time  # nothing may be dated before this
        self._earliest = time - _SLACK

    @classmethod
    def restored(
        cls, settings: FreeSettings, tracked: TrackedClock, time: float, saved: dict[str, Any]
    ) -> "Schedule":
        """Carry on at this time, on the beat that a `snapshot` was keeping."""
        schedule = cls(settings, tracked, within(saved["origin"], (0, time), "the saved start"))
        if saved["steady"]:
            origin, period, from_host, locked = saved["steady"]
            within(origin, (0, time + 86_400), "the saved beat")
            within(60 / period if period else 0, (BPM_RANGE[0] / 2, BPM_RANGE[1] * 2), "the saved tempo")
            schedule.clock = SteadyClock(origin, period, from_host=bool(from_host), locked=bool(locked))
        schedule._time = time
        # A beat that was already announced must not be announced again.
        schedule._earliest = time + settings.ahead if time else -_SLACK
        return schedule

    def snapshot(self) -> dict[str, Any]:
        clock, steady = self.clock, None
        if isinstance(clock, SteadyClock) and clock.origin is not None and clock.period:
            steady = [clock.origin, clock.period, clock.from_host, clock.locked]
        return {"origin": self._origin, "steady": steady}

    @property
    def next_due(self) -> float:
        if self._coming is not None:
            return self._coming
        at = self.clock.next_beat(self._last, self._earliest)
        return math.inf if at is None else self._when_to_announce(at)

    def until(self, time: float) -> Iterator[Due | Fallen]:
        """All that happens up to this time, by the clock as it stands."""
        while True:
            if self._coming is not None:
                if self._coming > time:
                    break
                yield self._fall(self._coming)
            at = self.clock.next_beat(self._last, self._earliest)
            if at is None:
                break
            due = self._when_to_announce(at)
            if due > time:
                break
            self._coming, self._time = max(at, due), due
            yield Due(due, self._coming, self._last)
        self._time = max(self._time, time)
        if self.clock is self._tracked:
            self._earliest = time + min(self._settings.ahead - _SLACK, _LEAST_NOTICE)

    def mark(self, time: float, *, from_host: bool) -> Iterator[Due | Fallen]:
        """The host or a tapping hand says that a beat is now, and takes over the clock."""
        clock, period = self.clock, self.clock.period
        if not isinstance(clock, SteadyClock) or (clock.from_host != from_host and not clock.locked):
            clock = self.clock = SteadyClock(None, None if from_host else period, from_host=from_host)
        if not clock.mark(time):
            return
        self._earliest = time
        if self._coming is None and period and time - self._last < _SAME_BEAT * period:
            self._last = time
            return
        if self._coming is None:
            yield Due(time, None, self._last)
        yield self._fall(time)

    def lock(self, time: float, bpm: float | None) -> None:
        period = self.clock.period if bpm is None else 60 / within(bpm, BPM_RANGE, "the tempo")
        if period is None:
            raise InputError("there is no tempo to hold yet: give one in beats a minute")
        origin = self._coming or (self._last if time - self._last < period else time)
        self.clock = SteadyClock(origin, period, locked=True)
        self._earliest = time - _SLACK

    def unlock(self, time: float) -> None:
        """Back to the clock that was set up, or from a fixed tempo to the player."""
        self.clock = self._first_clock() if self._settings.bpm is None else self._tracked
        self._earliest = time

    def _first_clock(self) -> BeatClock:
        settings = self._settings
        if settings.beats is not None:
            return ListedClock(settings.beats, self._origin)
        if settings.bpm is not None:
            return SteadyClock(self._origin + settings.first_beat, 60 / settings.bpm)
        if settings.clock == "tracker":
            return self._tracked
        return SteadyClock(None, None, from_host=settings.clock == "host")

    def _when_to_announce(self, at: float) -> float:
        """At least half of the beat before must be heard first."""
        return max(at - min(self._settings.ahead, (at - self._last) / 2), self._time)

    def _fall(self, time: float) -> Fallen:
        self._coming, self._last, self._time = None, time, time
        return Fallen(time)

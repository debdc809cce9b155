"""Keeping the engine's time with the wall clock's: when the input stops, and when it piles up."""

import math

_JITTER = 0.25  # seconds that a host may be late with a block; Pd's worst on a busy machine is 0.1
_FREEZE = 2.0  # seconds for which a frozen host may yet send all that it owes

_CHECK = 0.5  # seconds between looks at a backlog
_SLOW_CHECKS = 2  # one slow look may be a single stall, after which catching up is quick
_CATCHING_UP = 1.5  # seconds of audio heard in a second
_TOLERATED = 0.25  # seconds that a packet may have waited
_CAUGHT_UP = 0.02


class Timekeeper:
    """Audio carries its own time. Whatever it does not cover is owed to the engine."""

    def __init__(self, now: float) -> None:
        self.passed = 0.0  # seconds paid since the last audio
        self._covered = now
        self.stalls_at = self._forgiven_until = -math.inf

    def audio_heard(self, now: float, seconds: float) -> None:
        self.passed, self._covered = 0.0, now
        self.stalls_at = now + _JITTER + seconds
        self._forgiven_until = now + _FREEZE + seconds

    def audio_left(self) -> None:
        """Time is the wall clock's from now on."""
        self.stalls_at = self._forgiven_until = -math.inf

    def excuse(self, since: float, now: float) -> None:
        """The daemon itself stood still: audio that was flowing then is still in the socket."""
        if since < self.stalls_at:
            self.audio_heard(now, 0.0)

    def wake_at(self, until_due: float) -> float:
        """When the engine's next timer runs out, unless audio comes first."""
        return max(self._covered + until_due, self.stalls_at)

    def owed(self, now: float, until_due: float) -> float:
        """Seconds to let pass now. They are held back while nothing needs them and the audio may yet come."""
        if now < self.stalls_at or (now < self._forgiven_until and now < self._covered + until_due):
            return 0.0
        return self.settle(now)

    def settle(self, now: float) -> float:
        """All the seconds that are owed, so that a delay which starts now counts from now."""
        seconds = max(now - self._covered, 0.0)
        self._covered += seconds
        if now < self.stalls_at:  # the next block covers them
            return 0.0
        self.passed += seconds
        return seconds


class Backlog:
    """Tells a burst, which is heard in full, from a daemon that cannot keep up."""

    def __init__(self) -> None:
        self.heard = 0.0  # seconds of audio since the last look
        self._looked = -math.inf
        self._slow_looks = 0

    def is_hopeless(self, now: float, waited: float) -> bool:
        """`waited` is the age of the oldest packet in the queue."""
        if self._slow_looks >= _SLOW_CHECKS and waited > _CAUGHT_UP:
            return True
        if waited < _TOLERATED:
            self.heard, self._looked, self._slow_looks = 0.0, now, 0
        elif now - self._looked >= _CHECK:
            slow = self.heard < _CATCHING_UP * (now - self._looked)
            self.heard, self._looked, self._slow_looks = 0.0, now, self._slow_looks + 1 if slow else 0
        return self._slow_looks >= _SLOW_CHECKS

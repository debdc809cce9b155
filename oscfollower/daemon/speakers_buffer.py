"""Lining the live feed of the loudspeakers up with the microphone.

The two streams share no clock and no count, so the order in which they arrive is all that joins them. The
feed is held back by the least that lets it come in time. One late or early burst changes nothing.
"""

import math
from collections import deque
from dataclasses import dataclass

import numpy as np

from oscfollower.core.arrays import Samples

_SAMPLE_BYTES = 4
_LONGEST = 4.0  # seconds of feed that may wait for their audio
_GONE = 1.0  # seconds of audio with no feed, after which the feed starts afresh
_LATE_TURNS, _AMONG_TURNS = 3, 32  # a feed that is late this often is held back
# So many seconds of backlog are dropped once they have lasted so long. A small one may be mere jitter.
_BACKLOGS = ((0.1, 0.02), (0.01, 0.25), (0.001, 2.0))
_FEWEST_TURNS = 4  # in which a backlog must show


@dataclass
class _Backlog:
    """Watches for a backlog of over `size` seconds that stays for `duration`."""

    size: float
    duration: float
    least: float = math.inf
    since: float = 0.0
    turns: int = 0

    def has_lasted(self, waiting: float, now: float) -> bool:
        if waiting <= self.size:
            self.turns = 0
            return False
        if not self.turns:
            self.least, self.since = waiting, now
        self.least = min(self.least, waiting)
        self.turns += 1
        return self.turns >= _FEWEST_TURNS and now - self.since >= self.duration


class SpeakersBuffer:
    """Takes the feed as it comes, and gives it out in the spans of the microphone's blocks.

    A *turn* is the first block of feed after some audio, which is when the least is waiting.
    """

    def __init__(self) -> None:
        self._time = 0.0  # seconds of audio
        self._part_taken = 0.0  # of a sample, where the rates differ
        self._start(0)

    def put(self, sounds: list[tuple[Samples, int]]) -> None:
        """A block, after any that fill a gap before it."""
        if not sounds:
            return
        *earlier, (samples, rate) = sounds
        if rate != self._rate:
            self._start(rate)
        else:
            for filling, _ in earlier:
                self._append(filling)
            if self._audio_came:
                self._turn()
        self._append(samples)

    def take(self, length: int, rate: int) -> tuple[Samples, int] | None:
        """The feed for so many samples of audio, with silence for what has not come; None with no feed."""
        if not self._rate:
            return None
        if self._owed > _GONE * self._rate:
            self._start(0)
            return None
        self._audio_came = True
        self._time += length / rate
        exact = length * self._rate / rate - self._part_taken
        count = math.ceil(exact)
        self._part_taken = count - exact
        size = count * _SAMPLE_BYTES
        taken = self._waiting[:size]
        del self._waiting[:size]
        self._owed += count - len(taken) // _SAMPLE_BYTES
        return np.frombuffer(taken.ljust(size, b"\0"), np.float32), self._rate

    def _start(self, rate: int) -> None:
        self._rate = rate  # 0 while there is no feed
        self._waiting = bytearray()
        self._owed = 0  # samples whose moment has passed, and which are skipped when they come
        self._part_taken = 0.0
        self._audio_came = False
        self._turns = 0
        self._late: deque[tuple[int, int]] = deque(maxlen=_LATE_TURNS)  # the turn, and what it owed
        self._backlogs = [_Backlog(*limits) for limits in _BACKLOGS]

    def _append(self, samples: Samples) -> None:
        passed = min(self._owed, len(samples))
        self._owed -= passed
        self._waiting += samples[passed:].data
        del self._waiting[: -round(_LONGEST * self._rate) * _SAMPLE_BYTES]

    def _turn(self) -> None:
        self._audio_came = False
        self._turns += 1
        if self._owed:
            self._late.append((self._turns, self._owed))
            if len(self._late) == _LATE_TURNS and self._turns - self._late[0][0] < _AMONG_TURNS:
                self._owed -= min(owed for _, owed in self._late)
                self._late.clear()
        waiting = len(self._waiting) / _SAMPLE_BYTES / self._rate
        lasting = [backlog.least for backlog in self._backlogs if backlog.has_lasted(waiting, self._time)]
        if lasting:
            del self._waiting[: round(max(lasting) * self._rate) * _SAMPLE_BYTES]
            self._backlogs = [_Backlog(*limits) for limits in _BACKLOGS]

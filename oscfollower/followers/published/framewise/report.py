"""From a model's likeliest event to an Estimate: waiting for the start, tempo, confidence and being lost."""

from typing import NamedTuple

from oscfollower.followers.base import WAITING, Estimate
from oscfollower.followers.published.framewise.tempo import OnsetTempo
from oscfollower.score.model import Score

NEAR_START = 3  # events, among which a player who fluffs the first notes is picked up
_LOST_ABOVE, _FOUND_BELOW = 0.6, 0.35  # recent share of the playing that does not fit


class Reading(NamedTuple):
    """What a model makes of a moment at which someone is playing."""

    event: int
    probability: float
    fits: bool  # the sound is that event's, rather than just the least unlike it


class Reporter:
    def __init__(self, score: Score, memory: float, opening: int) -> None:
        """`memory` is how many readings `lost` looks back over; `opening`, how many must fit to start."""
        self.tempo = OnsetTempo(score)
        self._last = len(score.events) - 1
        self._memory = memory
        self._opening = opening
        self.locate(0)

    @property
    def waiting(self) -> bool:
        return self.estimate.event == WAITING

    @property
    def has_lead(self) -> bool:
        """Whether something that fits has been heard since `forget`."""
        return self._events_heard > 0

    def locate(self, event: int) -> None:
        self.start = min(max(event, 0), self._last)
        self.estimate = Estimate(WAITING, 0.0, self.tempo.bpm(self.start))
        self.tempo.interrupt()
        self._misfit = 0.0
        self.forget()

    def forget(self) -> None:
        """What has been heard while waiting was not the piece."""
        self._candidate, self._events_heard, self._fitting = WAITING, 0, 0

    def hear(self, reading: Reading, time: float) -> None:
        before = self.estimate
        if self.waiting and not self._has_started(reading):
            return
        self._misfit += (float(not reading.fits) - self._misfit) / self._memory
        lost = self._misfit > (_FOUND_BELOW if before.lost else _LOST_ABOVE)
        if lost and not reading.fits:
            self.estimate = Estimate(before.event, 0.0, before.bpm, True)
            self.tempo.interrupt()
            return
        bpm = before.bpm
        if reading.event != before.event:
            self.tempo.onset(reading.event, time, before.event)
            bpm = self.tempo.bpm(reading.event)
        self.estimate = Estimate(reading.event, min(reading.probability, 1.0) * (1 - self._misfit), bpm, lost)

    def _has_started(self, reading: Reading) -> bool:
        """The expected note is enough. Anywhere else takes a run of notes, which hum or tuning up lack."""
        self._fitting = self._fitting + 1 if reading.fits else 0
        if self._fitting < self._opening:
            return False
        if reading.event != self._candidate:
            follows = self.has_lead and 0 < reading.event - self._candidate <= 2
            self._events_heard = self._events_heard + 1 if follows else 1
            self._candidate = reading.event
        ahead = reading.event - self.start
        return self._events_heard >= (1 if ahead == 0 else 2 if 0 < ahead <= NEAR_START else 4)

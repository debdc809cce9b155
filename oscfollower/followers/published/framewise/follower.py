"""The frame loop around a published audio model."""

from abc import ABC, abstractmethod
from collections.abc import Iterator

import numpy as np

from oscfollower.core.arrays import Samples
from oscfollower.followers.base import Conditions, Estimate
from oscfollower.followers.published.framewise.report import Reading, Reporter
from oscfollower.listen.presence import Presence
from oscfollower.listen.sliding import SlidingSpectrum
from oscfollower.score.model import Score

STEADY_SECONDS = 2.0  # a sound or a silence that has not changed for this long has nothing more to tell
_MEMORY_SECONDS = 1.5  # of playing, over which being lost is judged
_OPENING_SECONDS = 0.04  # of sound that fits, before the first event is reported
_FALSE_START_SECONDS = 0.3


class FrameFollower(ABC):
    """Keeps a model at its start until the piece begins, and keeps it from running on in a pause."""

    searches = False  # whether the model can find the player anywhere, given time
    patience = 0.3  # seconds after a change in the sound, beyond which no event can begin

    def __init__(
        self, score: Score, conditions: Conditions, spectrum: SlidingSpectrum, rate: int, hop: int
    ) -> None:
        self.rate, self.hop = rate, hop
        self._hop_seconds = hop / rate
        self._conditions = conditions
        self._spectrum = spectrum
        drums = any(note.unpitched for event in score.events for note in event.notes)
        self._presence = Presence(spectrum, self._hop_seconds, drums)
        opening = max(round(_OPENING_SECONDS / self._hop_seconds), 1)
        self._reporter = Reporter(score, _MEMORY_SECONDS / self._hop_seconds, opening)
        self._time = self._last_fit = 0.0
        self._at_start = True

    def locate(self, event: int) -> None:
        self._reporter.locate(event)
        self._start_again()

    def adjust(self, conditions: Conditions) -> None:
        self._conditions = conditions

    def step(self, samples: Samples) -> Estimate:
        self._time += self._hop_seconds
        reporter, presence = self._reporter, self._presence
        self._spectrum.push(samples)
        presence.hear(self._conditions.silence_db, reporter.waiting)
        if reporter.waiting:
            self._wait()
        elif presence.steady_seconds > self.patience:
            self._linger()
        elif reading := self._read(presence.sounding):
            reporter.hear(reading, self._time)
        return reporter.estimate

    def listen(self, recording: Samples) -> Iterator[bool]:
        """For a trainer: move the front end through a recording, saying of each hop whether it is playing."""
        for hop in recording[: len(recording) // self.hop * self.hop].reshape(-1, self.hop):
            self._spectrum.push(hop)
            self._presence.hear(self._conditions.silence_db, waiting=False)
            yield self._presence.sounding

    @abstractmethod
    def _restart(self, event: int) -> None:
        """Put the model at this event, with nothing heard."""

    @abstractmethod
    def _read(self, sounding: bool) -> Reading | None:
        """Move the model on by the newest frame. None if it hears no note."""

    def _linger(self) -> None:  # noqa: B027
        """Let the newest frame pass, knowing that nothing has begun in it."""

    def _warm_up(self) -> None:
        """Run every kernel once, so that none is compiled or loaded in the performance."""
        self._spectrum.push(np.zeros(self.hop, np.float32))
        self._restart(0)
        self._read(True)
        self._read(False)
        self._start_again()

    def _wait(self) -> None:
        """Until the piece has begun, the model hears only sound: silence would move it on for no reason."""
        presence, reporter = self._presence, self._reporter
        if not presence.sounding:
            if not self._at_start and (not reporter.has_lead or presence.steady_seconds > STEADY_SECONDS):
                self._start_again()
            return
        self._at_start = False
        if reading := self._read(True):
            reporter.hear(reading, self._time)
            if reading.fits:
                self._last_fit = self._time
            elif self._is_false_start():
                self._start_again()

    def _is_false_start(self) -> bool:
        grace = _FALSE_START_SECONDS if self._reporter.has_lead else 0.0
        return not self.searches and self._time - self._last_fit > grace

    def _start_again(self) -> None:
        self._reporter.forget()
        self._restart(self._reporter.start)
        self._at_start = True

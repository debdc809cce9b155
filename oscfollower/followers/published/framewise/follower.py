"""What surrounds a published audio model: the frame loop, waiting for the start, tempo and being lost."""

import math
from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Iterator
from statistics import median
from typing import NamedTuple

import numpy as np

from oscfollower.core.arrays import Samples
from oscfollower.followers.base import WAITING, Conditions, Estimate
from oscfollower.followers.published.framewise.chains import NEAR_START
from oscfollower.listen.activity import ActivityDetector
from oscfollower.listen.spectral_features import SlidingSpectrum
from oscfollower.score.model import Score

_SHORTEST_INTERVAL_SECONDS = 0.3  # written; a shorter interval is timed together with the next ones
_TEMPO_INTERVALS = 5  # the median of these is robust to a fermata or a misplaced onset
_LONGEST_STEP = 4  # events; a longer move is a jump
_FURTHEST_RATIO = 4.0  # from the written tempo, either way; an interval beyond it is a stop or a slip


_LOST_ABOVE, _FOUND_BELOW = 0.6, 0.35  # recent share of the playing that does not fit

STEADY_SECONDS = 2.0  # a sound or a silence that is unchanged for this long is no longer evidence
_MEMORY_SECONDS = 1.5  # of playing, over which being lost is judged
_OPENING_SECONDS = 0.04  # of sound that fits, before the first event is reported
_FALSE_START_SECONDS = 0.3  # of sound that does not fit, after which a waiting model is restarted


class OnsetTempo:
    """A tempo from the times at which events are reached. It is reported, and steers no model."""

    def __init__(self, score: Score) -> None:
        self._ratio = 1.0  # the player's tempo over the written one
        self._score = score
        self._ratios = deque([1.0], maxlen=_TEMPO_INTERVALS)
        self._event, self._time = 0, math.nan

    def bpm(self, event: int) -> float:
        return self._ratio * self._score.bpm_at(self._score.events[event].beat)

    def interrupt(self) -> None:
        """The next onset does not follow on from the last."""
        self._time = math.nan

    def onset(self, event: int, time: float, previous: int) -> None:
        if 0 < event - previous <= _LONGEST_STEP and event > self._event and time > self._time:
            passed = self._score.events[self._event : event]
            # Not ScoreClock: its rounding differs, which moves intervals that lie exactly on the threshold.
            written = sum(each.length * 60 / self._score.bpm_at(each.beat) for each in passed)
            if written < _SHORTEST_INTERVAL_SECONDS:
                return
            ratio = written / (time - self._time)
            if 1 / _FURTHEST_RATIO < ratio < _FURTHEST_RATIO and not any(each.fermata for each in passed):
                self._ratios.append(ratio)
                self._ratio = median(self._ratios)
        self._event, self._time = event, time


class ModelEstimate(NamedTuple):
    """A model's likeliest event, for one frame or key of playing."""

    event: int
    probability: float
    fits: bool  # the sound matches that event, rather than just being least unlike it


class Reporter:
    """Makes Estimates of a model's output: waits for the start, and adds tempo, confidence and `lost`."""

    def __init__(self, score: Score, memory: float, fits_to_start: int) -> None:
        """`memory` is how many updates `lost` looks back over. `fits_to_start` in a row must fit to start."""
        self._tempo = OnsetTempo(score)
        self._last = len(score.events) - 1
        self._memory = memory
        self._fits_to_start = fits_to_start
        self.locate(0)

    @property
    def waiting(self) -> bool:
        return self.estimate.event == WAITING

    @property
    def has_candidate(self) -> bool:
        """Whether something that fits has been heard since `clear_candidate`."""
        return self._events_heard > 0

    def locate(self, event: int) -> None:
        self.start = min(max(event, 0), self._last)
        self.estimate = Estimate(WAITING, 0.0, self._tempo.bpm(self.start))
        self._tempo.interrupt()
        self._misfit_share = 0.0
        self.clear_candidate()

    def clear_candidate(self) -> None:
        """Discard what has been heard while waiting: it was not the piece."""
        self._candidate, self._events_heard, self._fits_in_a_row = WAITING, 0, 0

    def update(self, decoded: ModelEstimate, time: float) -> None:
        before = self.estimate
        if self.waiting and not self._has_started(decoded):
            return
        self._misfit_share += (float(not decoded.fits) - self._misfit_share) / self._memory
        lost = self._misfit_share > (_FOUND_BELOW if before.lost else _LOST_ABOVE)
        if lost and not decoded.fits:
            self.estimate = Estimate(before.event, 0.0, before.bpm, True)
            self._tempo.interrupt()
            return
        bpm = before.bpm
        if decoded.event != before.event:
            self._tempo.onset(decoded.event, time, before.event)
            bpm = self._tempo.bpm(decoded.event)
        self.estimate = Estimate(
            decoded.event, min(decoded.probability, 1.0) * (1 - self._misfit_share), bpm, lost
        )

    def _has_started(self, decoded: ModelEstimate) -> bool:
        """The expected note is enough. Any other place needs a run of notes, to rule out hum or tuning."""
        self._fits_in_a_row = self._fits_in_a_row + 1 if decoded.fits else 0
        if self._fits_in_a_row < self._fits_to_start:
            return False
        if decoded.event != self._candidate:
            follows = self.has_candidate and 0 < decoded.event - self._candidate <= 2
            self._events_heard = self._events_heard + 1 if follows else 1
            self._candidate = decoded.event
        ahead = decoded.event - self.start
        return self._events_heard >= (1 if ahead == 0 else 2 if 0 < ahead <= NEAR_START else 4)


class FrameFollower(ABC):
    """The frame loop. It holds a model at its start until the piece begins, and holds its event in a pause.

    A subclass supplies the model, through `_restart`, `_decode` and `_hold_event`.
    """

    finds_restarts = False  # whether the model can find the player anywhere, given time
    onset_window_seconds = 0.3  # after a change in the sound; beyond it no event can begin

    def __init__(
        self, score: Score, conditions: Conditions, spectrum: SlidingSpectrum, rate: int, hop: int
    ) -> None:
        self.rate, self.hop = rate, hop
        self._hop_seconds = hop / rate
        self._conditions = conditions
        self._spectrum = spectrum
        drums = any(note.unpitched for event in score.events for note in event.notes)
        self._activity = ActivityDetector(spectrum, self._hop_seconds, drums)
        fits_to_start = max(round(_OPENING_SECONDS / self._hop_seconds), 1)
        self._reporter = Reporter(score, _MEMORY_SECONDS / self._hop_seconds, fits_to_start)
        self._time = self._last_fit = 0.0
        self._at_start = True

    def locate(self, event: int) -> None:
        self._reporter.locate(event)
        self._start_again()

    def adjust(self, conditions: Conditions) -> None:
        self._conditions = conditions

    def step(self, samples: Samples) -> Estimate:
        self._time += self._hop_seconds
        reporter, activity = self._reporter, self._activity
        self._spectrum.push(samples)
        activity.update(self._conditions.silence_db, reporter.waiting)
        if reporter.waiting:
            self._wait()
        elif activity.steady_seconds > self.onset_window_seconds:
            self._hold_event()
        elif decoded := self._decode(activity.sounding):
            reporter.update(decoded, self._time)
        return reporter.estimate

    def scan(self, recording: Samples) -> Iterator[bool]:
        """For training: run only the front end over a recording, yielding whether each frame is sounding."""
        for hop in recording[: len(recording) // self.hop * self.hop].reshape(-1, self.hop):
            self._spectrum.push(hop)
            self._activity.update(self._conditions.silence_db, waiting=False)
            yield self._activity.sounding

    @abstractmethod
    def _restart(self, event: int) -> None:
        """Put the model at this event, with nothing heard."""

    @abstractmethod
    def _decode(self, sounding: bool) -> ModelEstimate | None:
        """Advance the model by the newest frame. Returns None if it is not on a note."""

    def _hold_event(self) -> None:  # noqa: B027
        """Take a frame in which no event can begin. By default the model ignores it."""

    def _warm_up(self) -> None:
        """Run every kernel once, so that none is compiled or loaded in the performance."""
        self._spectrum.push(np.zeros(self.hop, np.float32))
        self._restart(0)
        self._decode(True)
        self._decode(False)
        self._start_again()

    def _wait(self) -> None:
        """Before the piece begins, decode only sounding frames. Silent ones would let the model drift on."""
        activity, reporter = self._activity, self._reporter
        if not activity.sounding:
            if not self._at_start and (
                not reporter.has_candidate or activity.steady_seconds > STEADY_SECONDS
            ):
                self._start_again()
            return
        self._at_start = False
        if decoded := self._decode(True):
            reporter.update(decoded, self._time)
            if decoded.fits:
                self._last_fit = self._time
            elif self._is_false_start():
                self._start_again()

    def _is_false_start(self) -> bool:
        grace = _FALSE_START_SECONDS if self._reporter.has_candidate else 0.0
        return not self.finds_restarts and self._time - self._last_fit > grace

    def _start_again(self) -> None:
        self._reporter.clear_candidate()
        self._restart(self._reporter.start)
        self._at_start = True

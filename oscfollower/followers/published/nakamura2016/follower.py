"""`mono` and `mono-nobreak`: the performance HMM in the frame loop."""

import numpy as np
from numpy.typing import NDArray

from oscfollower.followers.base import Conditions, Setup
from oscfollower.followers.published.framewise.follower import STEADY_SECONDS, FrameFollower, ModelEstimate
from oscfollower.followers.published.framewise.ranges import checked
from oscfollower.followers.published.nakamura2016.model import (
    FRAME,
    HOP,
    RATE,
    MonoParameters,
    PerformanceHmm,
)
from oscfollower.listen.spectral_features import ConstantQ, SlidingSpectrum, asymmetric_window
from oscfollower.score.model import Score

_HELD_FRAMES = 2  # for which an event must be the likeliest before it is confirmed


_NEW_SOUND_SECONDS = 0.3  # after a change in the sound, in which a new note may be reported
_WINDOW_FALL = 0.2  # of the activity detector's window


class MoveConfirmer:
    """Delays a move until further frames support it. This is not in the paper.

    Equation 7 takes each frame's likeliest state, which runs ahead on wrong notes and fading sound, and a cue
    cannot be taken back. Here a step to the next event needs a new sound. A longer move waits for the note
    after it.
    """

    def __init__(self, last_event: int) -> None:
        self._last_event = last_event
        self._event = -1  # the confirmed one
        self._candidate = self._previous = -1
        self._frames = 0

    def start_at(self, event: int) -> None:
        self._event = self._candidate = self._previous = event
        self._frames = _HELD_FRAMES

    def update(self, likeliest: int, new_sound: bool) -> int:
        """Take a frame's likeliest event, and return the confirmed one."""
        if likeliest != self._candidate:
            if self._frames >= _HELD_FRAMES:
                self._previous = self._candidate
            self._candidate, self._frames = likeliest, 0
        self._frames += 1
        if self._frames < _HELD_FRAMES or likeliest == self._event:
            return self._event
        if likeliest == self._event + 1:
            self._event += new_sound
        elif likeliest in (self._event - 1, self._previous + 1):
            self._event = likeliest
        elif new_sound and self._frames == _HELD_FRAMES and self._previous == self._event:
            self._event = min(
                self._event + 1, self._last_event
            )  # most often this is the next note, played wrong
        return self._event


class MonoFollower(FrameFollower):
    finds_restarts = True
    onset_window_seconds = STEADY_SECONDS  # the evidence for a jump builds up over whole notes
    breaks: bool

    def __init__(self, score: Score, setup: Setup) -> None:
        parameters = checked(MonoParameters(), setup.parameters)
        spectrum = SlidingSpectrum(RATE, asymmetric_window(FRAME, _WINDOW_FALL))
        super().__init__(score, setup.conditions, spectrum, RATE, HOP)
        self._hmm = PerformanceHmm(score, parameters, setup.learned, self.breaks)
        self._constant_q = ConstantQ(RATE, FRAME)
        self._confirms, self._confirmer = parameters.confirm, MoveConfirmer(len(score.events) - 1)
        self.adjust(setup.conditions)
        self._warm_up()

    def adjust(self, conditions: Conditions) -> None:
        super().adjust(conditions)
        self._hmm.set_concert(conditions.concert)

    def features(self) -> NDArray[np.float64]:
        """The newest frame's normalised constant-Q transform."""
        return self._constant_q.transform(self._spectrum.samples)

    def _restart(self, event: int) -> None:
        self._hmm.restart(event)

    def _decode(self, sounding: bool) -> ModelEstimate | None:
        if not sounding:
            # A departure from the paper: once normalised, hum or reverberation would look like a note.
            self._hmm.update(self._hmm.silent_frame)
            return None
        decoded = self._hmm.estimate(*self._hmm.update(self.features()))
        return self._confirmed(decoded) if decoded and self._confirms else decoded

    def _confirmed(self, decoded: ModelEstimate) -> ModelEstimate | None:
        if self._activity.fading:
            return None
        if self._reporter.waiting:
            self._confirmer.start_at(decoded.event)
            return decoded
        new_sound = self._activity.steady_seconds < _NEW_SOUND_SECONDS
        event = self._confirmer.update(decoded.event, new_sound)
        return (
            decoded if event == decoded.event else ModelEstimate(event, 1 - decoded.probability, decoded.fits)
        )


class BreakFollower(MonoFollower):
    """`mono`: a repeat or a skip goes through the silent break state (section III-C)."""

    breaks = True


class NoBreakFollower(MonoFollower):
    """`mono-nobreak`: any note leads directly to any other (section III-B)."""

    breaks = False

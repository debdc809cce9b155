"""`mono` and `mono-nobreak`."""

import numpy as np
from numpy.typing import NDArray

from oscfollower.followers.base import Conditions, Setup
from oscfollower.followers.published.framewise.follower import STEADY_SECONDS, FrameFollower
from oscfollower.followers.published.framewise.ranges import checked
from oscfollower.followers.published.framewise.report import Reading
from oscfollower.followers.published.framewise.sounds import sounds_of
from oscfollower.followers.published.nakamura2016.confirm import Confirmer
from oscfollower.followers.published.nakamura2016.emissions import Emissions
from oscfollower.followers.published.nakamura2016.forward import forward
from oscfollower.followers.published.nakamura2016.parameters import MonoParameters
from oscfollower.followers.published.nakamura2016.pitch_models import pitch_models
from oscfollower.followers.published.nakamura2016.topology import top_states, transitions
from oscfollower.listen.constant_q import FRAME, HOP, RATE, ConstantQ
from oscfollower.listen.sliding import SlidingSpectrum, leaning_window
from oscfollower.score.model import Score

_FIT_NATS = 8.0  # a frame fits its event unless some other pitch is likelier by this much
_NEW_SOUND_SECONDS = 0.3  # after a change in the sound, in which a new note may be reported
_PRESENCE_FALL = 0.2  # of the window that tells playing from silence


class MonoFollower(FrameFollower):
    searches = True
    patience = STEADY_SECONDS  # a jump is weighed over whole notes
    breaks: bool

    def __init__(self, score: Score, setup: Setup) -> None:
        parameters = checked(MonoParameters(), setup.parameters)
        spectrum = SlidingSpectrum(RATE, leaning_window(FRAME, _PRESENCE_FALL))
        super().__init__(score, setup.conditions, spectrum, RATE, HOP)
        sounds, sound_of_event = sounds_of(score)
        self.states = top_states(score, HOP / RATE, parameters)
        self.emissions = Emissions(sounds, pitch_models(setup.learned), parameters)
        self._modes = [
            transitions(self.states, parameters, concert, self.breaks) for concert in (False, True)
        ]
        self._sounds = np.where(self.states.is_rest, len(sounds), sound_of_event[self.states.event])
        self._constant_q = ConstantQ()
        self._confirms, self._confirmer = parameters.confirm, Confirmer()
        self.alpha = np.zeros(2 * len(self._sounds) + 1)
        self._exits = np.zeros(len(self._sounds))
        self.adjust(setup.conditions)
        self._warm_up()

    def adjust(self, conditions: Conditions) -> None:
        super().adjust(conditions)
        self.transitions = self._modes[conditions.concert]

    def features(self) -> NDArray[np.float64]:
        return self._constant_q.of(self._spectrum.samples)

    def update(self, features: NDArray[np.float64]) -> tuple[int, float]:
        """Move `alpha` on by a frame. Returns the likeliest state and its probability."""
        return forward(self.alpha, self.transitions, self._sounds, self.emissions.hear(features), self._exits)

    def reading(self, state: int, features: NDArray[np.float64]) -> Reading | None:
        """For a trainer: what it means to be in this state on this frame."""
        self.emissions.hear(features)
        return self._reading(state, 1.0)

    def _restart(self, event: int) -> None:
        """π_i = 1 here. A player who starts elsewhere has stopped here, and is in a break."""
        top = int(np.searchsorted(self.states.event, event))
        self.alpha[:] = -np.inf
        self.alpha[2 * top] = 0.0
        if self.breaks:
            self.alpha[-1] = self.transitions.stop[top]

    def _read(self, sounding: bool) -> Reading | None:
        state, probability = self.update(self.features() if sounding else self.emissions.silent_frame)
        reading = self._reading(state, probability) if sounding else None
        return self._confirmed(reading) if reading and self._confirms else reading

    def _reading(self, state: int, probability: float) -> Reading | None:
        top, paused = divmod(state, 2)
        if paused or top == len(self._sounds) or self.states.is_rest[top]:
            return None
        fits = self.emissions.shortfall(self._sounds[top]) < _FIT_NATS
        return Reading(int(self.states.event[top]), probability, fits)

    def _confirmed(self, reading: Reading) -> Reading | None:
        if self._presence.fading:
            return None
        if self._reporter.waiting:
            self._confirmer.start_at(reading.event)
            return reading
        new_sound = self._presence.steady_seconds < _NEW_SOUND_SECONDS
        event = self._confirmer.hear(reading.event, new_sound, int(self.states.event[-1]))
        return reading if event == reading.event else Reading(event, 1 - reading.probability, reading.fits)


class BreakFollower(MonoFollower):
    breaks = True


class NoBreakFollower(MonoFollower):
    breaks = False

"""`hsmm`, `hybrid` and `hmm`.

Nakamura, Cuvillier, Cont, Ono and Sagayama, "Autoregressive hidden semi-Markov model of symbolic music
performance for score following", ISMIR 2015.
"""

from bisect import bisect_left
from math import exp
from typing import ClassVar

import numpy as np

from oscfollower.followers.base import WAITING, Conditions, Estimate, Setup, with_parameters
from oscfollower.followers.midi_keys import KEYS
from oscfollower.followers.published.nakamura2015.model import PerformanceModel
from oscfollower.followers.published.nakamura2015.parameters import PaperParameters
from oscfollower.followers.published.nakamura2015.states import Kind, top_states
from oscfollower.followers.published.nakamura2015.tempo import SwitchingTempo
from oscfollower.score.model import Score

CHORD_SECONDS = 0.035  # onsets closer than this say nothing about the tempo
CONCERT_LOG_JUMP = -60.0  # added to `log_jump` in a concert: the evidence of four or more wrong notes
MISFIT_MEMORY = 0.8  # of the running share of notes that do not fit: about five notes
LOST_MISFIT = 0.55  # four such notes in a row


class PaperFollower:
    counted: ClassVar[frozenset[Kind]]  # the kinds of state that count their notes

    def __init__(self, score: Score, setup: Setup) -> None:
        self._parameters = with_parameters(PaperParameters(), setup.parameters)
        self._score = score
        self._states = top_states(score)
        self._events = [state.event for state in self._states]
        self.model = PerformanceModel(self._states, self.counted, self._parameters)
        self.model.begin(0, 0, 1.0)
        self.model.hear(0.0, 0, 1.0, 0.0)  # compiles
        self._tempo = SwitchingTempo(self._parameters)
        self._time = self._entered = 0.0
        self.adjust(setup.conditions)
        self.locate(0)

    def locate(self, event: int) -> None:
        self._state = bisect_left(self._events, event)
        self._tempo = SwitchingTempo(self._parameters, self._tempo.pace)
        self._misfit = 0.0
        self._estimate = Estimate(WAITING, 0.0, self._bpm())

    def adjust(self, conditions: Conditions) -> None:
        self._strictness = CONCERT_LOG_JUMP if conditions.concert else 0.0

    def note(self, time: float, pitch: int, velocity: int) -> Estimate:
        if velocity <= 0 or not 0 <= pitch < KEYS:
            return self._estimate
        if self._estimate.event == WAITING:
            elsewhere = (1 - self._parameters.start) * exp(self._strictness)
            self.model.begin(self._state, pitch, elsewhere)
            self._entered = time
        else:
            log_jump = self._parameters.log_jump + self._strictness
            self.model.hear(time - self._time, pitch, self._tempo.pace, log_jump)
        self._time = time
        self._move(int(np.argmax(self.model.tops)), pitch)
        self._estimate = Estimate(
            self._events[self._state], self._confidence(), self._bpm(), self._misfit > LOST_MISFIT
        )
        return self._estimate

    def _move(self, index: int, key: int) -> None:
        old, new = self._states[self._state], self._states[index]
        moved = index - self._state
        played = self._time - self._entered
        if moved == 1 and old.kind is new.kind is Kind.CHORD and played > CHORD_SECONDS:
            self._tempo.observe(played, new.start - old.start, self._score.events[old.event].length)
        fits = moved in (0, 1) and (new.any_key or key in new.keys or key in new.trill_keys)
        self._misfit = MISFIT_MEMORY * self._misfit + (1 - MISFIT_MEMORY) * (not fits)
        if moved:
            self._state, self._entered = index, self._time

    def _confidence(self) -> float:
        """The share of the event's states: its own, and that of its grace notes."""
        event = self._events[self._state]
        first, end = bisect_left(self._events, event), bisect_left(self._events, event + 1)
        return min(float(self.model.tops[first:end].sum()), 1.0)

    def _bpm(self) -> float:
        beat = self._score.events[self._events[self._state]].beat
        return self._score.bpm_at(beat) / self._tempo.pace


class HsmmFollower(PaperFollower):
    """Every state counts its notes and knows when it began (section 2.4)."""

    counted = frozenset(Kind)


class HybridFollower(PaperFollower):
    """Only ornaments do (section 3.4)."""

    counted = frozenset(Kind) - {Kind.CHORD}


class HmmFollower(PaperFollower):
    """None does (section 3.1)."""

    counted = frozenset()

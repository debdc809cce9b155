"""`hsmm`, `hybrid` and `hmm`, and the switching Kalman filter that gives them their tempo.

Nakamura, Cuvillier, Cont, Ono and Sagayama, "Autoregressive hidden semi-Markov model of symbolic music
performance for score following", ISMIR 2015. docs/engineering/nakamura2015.md lists the departures from it.
"""

from bisect import bisect_left
from math import exp, log
from typing import ClassVar, NamedTuple

import numpy as np

from oscfollower.core.ranges import Range
from oscfollower.followers.base import WAITING, Conditions, Estimate, Setup, with_parameters
from oscfollower.followers.midi_keys import KEYS
from oscfollower.followers.published.nakamura2015.model import Kind, PerformanceModel, top_states
from oscfollower.followers.published.nakamura2015.parameters import PaperParameters
from oscfollower.score.model import Score

TEMPO_RATIO = Range(0.125, 8.0, "the tempo ratio")  # a pause in a quick passage would throw it far out
CHORD_SECONDS = 0.035  # onsets closer than this say nothing about the tempo
CONCERT_LOG_JUMP = -60.0  # added to `log_jump` in a concert: the evidence of four or more wrong notes
MISMATCH_DECAY = 0.8  # of the running rate of notes that do not match, which so spans about five notes
LOST_MISMATCH = 0.55  # that rate after four such notes in a row


class Gaussian(NamedTuple):
    """One component of a mixture."""

    weight: float
    mean: float
    variance: float


class SwitchingTempo:
    """Tracks the tempo ratio v (section 2.4): an interval is v times its written length, plus noise.

    The noise is small or, now and then, large. One Gaussian is kept for each kind that the last interval may
    have had; the four pairs of old and new kinds are merged back to two by their moments.
    """

    def __init__(self, parameters: PaperParameters, tempo_ratio: float = 1.0) -> None:
        share = parameters.outlier_share
        self._noises = ((1 - share, parameters.onset_noise**2), (share, parameters.outlier_noise**2))
        self._drift = parameters.tempo_drift * tempo_ratio
        self.components = [Gaussian(1.0, tempo_ratio, (parameters.tempo_deviation * tempo_ratio) ** 2)]
        self.tempo_ratio = tempo_ratio

    def observe(self, played: float, written: float, beats: float) -> None:
        """Take in an interval: its seconds as played and as written, and its quarter notes."""
        drifted = [
            old._replace(variance=old.variance + (self._drift * beats) ** 2) for old in self.components
        ]
        table = [
            [
                (log(share * old.weight), *_kalman(old, played, written, noise))
                for old in drifted
                if share * old.weight > 0
            ]
            for share, noise in self._noises
        ]
        most = max(log_prior + log_likelihood for row in table for log_prior, log_likelihood, _, _ in row)
        rows = [
            [
                Gaussian(exp(log_prior + log_likelihood - most), mean, variance)
                for log_prior, log_likelihood, mean, variance in row
            ]
            for row in table
        ]
        merged = [_merge(row) for row in rows if any(component.weight for component in row)]
        whole = _merge(merged)
        self.components = [
            Gaussian(g.weight / whole.weight, TEMPO_RATIO.clamp(g.mean), g.variance) for g in merged
        ]
        self.tempo_ratio = TEMPO_RATIO.clamp(whole.mean)


def _kalman(component: Gaussian, played: float, written: float, noise: float) -> tuple[float, float, float]:
    """The log likelihood, less a constant, and the new mean and variance."""
    error = played - written * component.mean
    error_variance = written**2 * component.variance + noise
    gain = written * component.variance / error_variance
    return (
        -(error**2 / error_variance + log(error_variance)) / 2,
        component.mean + gain * error,
        component.variance * noise / error_variance,
    )


def _merge(components: list[Gaussian]) -> Gaussian:
    weight = sum(g.weight for g in components)
    mean = sum(g.weight / weight * g.mean for g in components)
    variance = sum(g.weight / weight * (g.variance + (g.mean - mean) ** 2) for g in components)
    return Gaussian(weight, mean, variance)


class PaperFollower:
    """A `MidiFollower` that reports the event of the heaviest top state after each note."""

    semi_markov: ClassVar[frozenset[Kind]]  # the kinds of state that count their notes

    def __init__(self, score: Score, setup: Setup) -> None:
        self._parameters = with_parameters(PaperParameters(), setup.parameters)
        self._score = score
        self._states = top_states(score)
        self._events = [state.event for state in self._states]
        self.model = PerformanceModel(self._states, self.semi_markov, self._parameters)
        self.model.begin(0, 0, 1.0)
        self.model.update(0.0, 0, 1.0, 0.0)  # compiles the kernels
        self._tempo = SwitchingTempo(self._parameters)
        self._time = self._entered = 0.0
        self.adjust(setup.conditions)
        self.locate(0)

    def locate(self, event: int) -> None:
        self._state = bisect_left(self._events, event)
        self._tempo = SwitchingTempo(self._parameters, self._tempo.tempo_ratio)
        self._mismatch_rate = 0.0
        self._estimate = Estimate(WAITING, 0.0, self._bpm())

    def adjust(self, conditions: Conditions) -> None:
        self._log_jump_offset = CONCERT_LOG_JUMP if conditions.concert else 0.0

    def note(self, time: float, pitch: int, velocity: int) -> Estimate:
        if velocity <= 0 or not 0 <= pitch < KEYS:
            return self._estimate
        if self._estimate.event == WAITING:
            elsewhere = (1 - self._parameters.start) * exp(self._log_jump_offset)
            self.model.begin(self._state, pitch, elsewhere)
            self._entered = time
        else:
            log_jump = self._parameters.log_jump + self._log_jump_offset
            self.model.update(time - self._time, pitch, self._tempo.tempo_ratio, log_jump)
        self._time = time
        self._move(int(np.argmax(self.model.state_weights)), pitch)
        self._estimate = Estimate(
            self._events[self._state], self._confidence(), self._bpm(), self._mismatch_rate > LOST_MISMATCH
        )
        return self._estimate

    def _move(self, index: int, key: int) -> None:
        old, new = self._states[self._state], self._states[index]
        moved = index - self._state
        played = self._time - self._entered
        # A departure from the paper: only a step between two plain chords updates the tempo.
        if moved == 1 and old.kind is new.kind is Kind.CHORD and played > CHORD_SECONDS:
            self._tempo.observe(played, new.start - old.start, self._score.events[old.event].length)
        matched = moved in (0, 1) and (new.any_key or key in new.keys or key in new.trill_keys)
        self._mismatch_rate = MISMATCH_DECAY * self._mismatch_rate + (1 - MISMATCH_DECAY) * (not matched)
        if moved:
            self._state, self._entered = index, self._time

    def _confidence(self) -> float:
        """The weight of the event's states: its own, and that of its grace notes."""
        event = self._events[self._state]
        first, end = bisect_left(self._events, event), bisect_left(self._events, event + 1)
        return min(float(self.model.state_weights[first:end].sum()), 1.0)

    def _bpm(self) -> float:
        beat = self._score.events[self._events[self._state]].beat
        return self._score.bpm_at(beat) / self._tempo.tempo_ratio


class HsmmFollower(PaperFollower):
    """The full model: every state is semi-Markov (section 2.4)."""

    semi_markov = frozenset(Kind)


class HybridFollower(PaperFollower):
    """Ornaments are semi-Markov, and plain chords Markov (section 3.4)."""

    semi_markov = frozenset(Kind) - {Kind.CHORD}


class HmmFollower(PaperFollower):
    """The baseline: every state is Markov (section 3.1)."""

    semi_markov = frozenset()

"""The default follower for MIDI. docs/engineering/auto-midi.md explains how its parts fit together."""

from dataclasses import dataclass
from math import exp

import numpy as np

from oscfollower.followers.auto_midi import parameters
from oscfollower.followers.auto_midi.model import NoteOn, log_logistic, step_table
from oscfollower.followers.auto_midi.position import PositionSelector
from oscfollower.followers.auto_midi.restarts import BackgroundModel, Entry, RestartPrior
from oscfollower.followers.auto_midi.search import NEGLIGIBLE, Beam
from oscfollower.followers.base import WAITING, Conditions, Estimate, Setup, with_parameters
from oscfollower.followers.midi_keys import KEYS, LONGEST_GAP
from oscfollower.score.model import Score

LEAST_SEED = NEGLIGIBLE * 1e-2  # of the density of a note's time: a seed below it would be pruned at once


@dataclass(frozen=True)
class AutoParameters:
    """A piece file can set none: the follower adapts to the score and to the playing."""


class AutoMidiFollower:
    """A `MidiFollower` that runs a beam search over which written note each played note is."""

    def __init__(self, score: Score, setup: Setup) -> None:
        with_parameters(AutoParameters(), setup.parameters)
        table = step_table(score)
        self._score = score
        self._events = np.ascontiguousarray(table.steps["event"])
        self._seconds = np.ascontiguousarray(table.steps["seconds"])
        self._beam = Beam(table)
        self._restarts = RestartPrior(score, table)
        self._position = PositionSelector(score, table)
        self._background = BackgroundModel(self._restarts.key_counts())
        self._concert = False
        self._log_tempo_ratio = 0.0
        self._followed_at = 0.0  # when a hypothesis was last followed
        self.locate(0)
        self._update(self._background.note_on(0.0, 0))  # compiles the kernels
        self.locate(0)
        self.adjust(setup.conditions)

    def locate(self, event: int) -> None:
        self._start_step = int(np.searchsorted(self._events, event))
        self._beam.clear()
        self._restarts.forget_played()
        self._position.locate(self._start_step)
        self._estimate = self._current_estimate()

    def adjust(self, conditions: Conditions) -> None:
        self._concert = conditions.concert

    def note(self, time: float, pitch: int, velocity: int) -> Estimate:
        if velocity <= 0:
            self._background.release(pitch)
        elif 0 <= pitch < KEYS:
            self._update(self._background.note_on(float(time), int(pitch)))
            self._background.press(float(time), int(pitch))
            self._estimate = self._current_estimate()
        return self._estimate

    def _update(self, note_on: NoteOn) -> None:
        outside = self._beam.background  # the probability that the last note was not from the score
        gap = min(note_on.time - self._background.last_onset, LONGEST_GAP)
        gap_density = self._background.gap_density(gap)
        key_probability = self._background.key_probability(note_on.key)
        break_probability = self._break_probability(gap)
        pause = break_probability * log_logistic(gap, parameters.PAUSE_GAP, parameters.PAUSE_SPREAD)[0]
        pause *= parameters.STOP_HOLDING if self._background.holding else 1.0
        break_density = ((1 - outside) * parameters.STOP + outside * parameters.RETURN_AFTER_BREAK) * pause

        entry = self._entry(note_on.time, break_density, gap_density)
        seeds = self._restarts.seeds(note_on.key, entry, LEAST_SEED * gap_density)
        seeds["onset"] = seeds["latest"] = note_on.time
        seeds["log_tempo_ratio"] = self._log_tempo_ratio
        seeds["variance"] = (
            parameters.START_VARIANCE if self._position.waiting else parameters.RESTART_VARIANCE
        )

        background = outside * (1 - parameters.RETURN) + (1 - outside) * parameters.LEAVE
        background *= gap_density * key_probability + parameters.REPEAT_SHARE * note_on.repeat_density
        background += parameters.LEAVE_AFTER_BREAK * break_density * key_probability
        self._beam.update(note_on, seeds, background)

        after_break = break_probability > 1 / 2
        chosen = self._position.update(
            self._beam, note_on.time, after_break=after_break, concert=self._concert
        )
        self._restarts.record_played(self._beam.hypotheses)
        if chosen is not None:
            self._log_tempo_ratio = float(self._beam.hypotheses["log_tempo_ratio"][chosen])
            self._followed_at = note_on.time

    def _break_probability(self, gap: float) -> float:
        """The probability that a gap is a break, and not a long note or rest of the score."""
        step = self._position.step
        written = self._seconds[min(step + 1, len(self._seconds) - 1)] - self._seconds[step]
        limit = parameters.BREAK_GAP + written * exp(self._log_tempo_ratio)
        return 1 - log_logistic(gap, limit, parameters.BREAK_SPREAD)[1]

    def _entry(self, time: float, break_density: float, gap_density: float) -> Entry:
        """The two densities are of this note's time, after a break and without one."""
        outside, step = self._beam.background, self._position.step
        jump_factor = parameters.CONCERT_JUMP if self._concert else 1.0
        rejoin = outside * parameters.RETURN * gap_density
        if self._position.waiting:
            start = parameters.START_BOOST * (break_density + rejoin)
            elsewhere = start * parameters.START_ELSEWHERE * jump_factor
            return Entry(start, elsewhere, 0.0, self._start_step, step, step)
        restart = break_density + (1 - outside) * parameters.JUMP * gap_density
        restart += parameters.RETURN_ELSEWHERE * rejoin
        written_since = (time - self._followed_at) / exp(self._log_tempo_ratio)
        predicted = int(np.searchsorted(self._seconds, self._seconds[step] + written_since))
        return Entry(0.0, restart * jump_factor, rejoin, self._start_step, step, max(predicted, step))

    def _current_estimate(self) -> Estimate:
        position = self._position
        event = int(self._events[position.step])
        bpm = self._score.bpm_at(self._score.events[event].beat) / exp(self._log_tempo_ratio)
        return Estimate(WAITING if position.waiting else event, position.confidence, bpm, position.lost)

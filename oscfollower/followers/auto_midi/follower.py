"""The default follower for MIDI. docs/engineering/auto-midi.md explains how its parts fit together."""

from dataclasses import dataclass
from math import exp

import numpy as np

from oscfollower.followers.auto_midi import parameters
from oscfollower.followers.auto_midi.form import StepPassage
from oscfollower.followers.auto_midi.model import NoteOn, Records, log_logistic, step_table
from oscfollower.followers.auto_midi.position import PositionSelector
from oscfollower.followers.auto_midi.restarts import NO_STEP, BackgroundModel, Entry, RestartPrior
from oscfollower.followers.auto_midi.search import NEGLIGIBLE, Beam
from oscfollower.followers.base import WAITING, Conditions, Estimate, Setup, with_parameters
from oscfollower.followers.midi_keys import KEYS, LONGEST_GAP
from oscfollower.score.model import Score

LEAST_SEED = NEGLIGIBLE * 1e-2  # of the density of a note's time: a seed below it would be pruned at once
LEAST_HOME_SEED = 1e-2  # of the prior of rejoining there: a seed below it is too far from the tempo's place


@dataclass(frozen=True)
class AutoParameters:
    """A piece file can set none: the follower adapts to the score and to the playing."""


class AutoMidiFollower:
    """A `MidiFollower` and `OffScoreFollower` that searches for the written note that each key is."""

    def __init__(self, score: Score, setup: Setup) -> None:
        with_parameters(AutoParameters(), setup.parameters)
        table = step_table(score)
        self._score = score
        self._events = np.ascontiguousarray(table.steps["event"])
        self._seconds = np.ascontiguousarray(table.steps["seconds"])
        self._fermatas = np.ascontiguousarray(table.steps["fermata"])
        self._following = np.minimum(table.steps["following"], len(table.steps) - 1)
        self._beam = Beam(table)
        self._restarts = RestartPrior(score, table)
        self._position = PositionSelector(score, table)
        self._background = BackgroundModel(self._restarts.key_counts())
        self._concert = False
        self._log_tempo_ratio = 0.0
        self._followed_at = 0.0  # when a hypothesis was last followed
        self.locate(0)
        self._update(self._background.note_on(0.0, 0, 1))  # compiles the kernels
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

    def prefer(self, event: int) -> None:
        self._position.prefer(int(np.searchsorted(self._events, event, side="right")) - 1)

    def note(self, time: float, pitch: int, velocity: int) -> Estimate:
        if velocity <= 0:
            self._background.release(pitch)
        elif 0 <= pitch < KEYS:
            self._update(self._background.note_on(float(time), int(pitch), velocity))
            self._background.press(float(time), int(pitch), velocity)
            self._estimate = self._current_estimate()
        return self._estimate

    def _update(self, note_on: NoteOn) -> None:
        outside = self._beam.background  # the probability that the last note was not from the score
        gap = min(note_on.time - self._background.last_onset, LONGEST_GAP)
        gap_density = self._background.gap_density(gap)
        key_probability = self._background.key_probability(note_on.key)
        break_probability = self._break_probability(gap, parameters.BREAK_GAP)
        pause = break_probability * log_logistic(gap, parameters.PAUSE_GAP, parameters.PAUSE_SPREAD)[0]
        exit_density = outside * parameters.EXIT * gap_density + parameters.EXIT_AFTER_BREAK * pause
        pause *= parameters.STOP_HOLDING if self._background.holding else 1.0
        break_density = ((1 - outside) * parameters.STOP + outside * parameters.RETURN_AFTER_BREAK) * pause

        entry = self._entry(note_on.time, pause, break_density, gap_density)
        if self._position.passage:
            entry = self._entry_in_passage(entry, exit_density)
        seeds = self._restarts.seeds(note_on.key, entry, LEAST_SEED * gap_density)
        if steps := self._position.home.overtaken(note_on.time):
            seeds = np.concatenate([seeds, self._seeds_at_home(note_on.key, *steps, gap_density)])
        seeds["onset"] = seeds["latest"] = note_on.time
        seeds["log_tempo_ratio"] = self._log_tempo_ratio
        seeds["variance"] = (
            parameters.START_VARIANCE if self._position.waiting else parameters.RESTART_VARIANCE
        )

        if self._position.passage:
            background = outside + self._leaving(self._position.passage)
        else:
            background = outside * (1 - parameters.RETURN) + (1 - outside) * parameters.LEAVE
        background *= gap_density * key_probability + parameters.REPEAT_SHARE * note_on.repeat_density
        background += parameters.LEAVE_AFTER_BREAK * break_density * key_probability
        self._beam.update(note_on, seeds, background)

        after_break = break_probability > 1 / 2
        stopped = after_break and self._break_probability(gap, parameters.STOP_GAP) > 1 / 2
        chosen = self._position.update(
            self._beam, note_on.time, after_break=after_break, stopped=stopped, concert=self._concert
        )
        self._restarts.record_played(self._beam.hypotheses)
        if chosen is not None:
            self._log_tempo_ratio = float(self._beam.hypotheses["log_tempo_ratio"][chosen])
            self._followed_at = note_on.time

    def _seeds_at_home(self, key: int, last_step: int, predicted_step: int, gap_density: float) -> Records:
        """No hypothesis keeps count through a passage that is quite unlike what is played."""
        rejoin = parameters.HOME_ODDS * gap_density
        entry = Entry(0.0, 0.0, rejoin, 0, last_step, predicted_step, NO_STEP, self._position.hands)
        seeds = self._restarts.seeds(key, entry, rejoin * LEAST_HOME_SEED)
        seeds["home"] = True
        return seeds

    def _leaving(self, passage: StepPassage) -> float:
        """The weight that leaves the score in a passage: less, the longer its notes have been kept to."""
        hypotheses = self._beam.hypotheses
        steps = hypotheses["furthest"]
        as_written = np.minimum(hypotheses["run"], steps - passage.first + 1) * ~self._fermatas[steps]
        leave = parameters.PASSAGE_LEAVE * parameters.PASSAGE_LEAVE_DECAY ** np.maximum(as_written, 0)
        inside = (steps >= passage.first - 1) & (steps < passage.exit)
        leave = np.where(inside, np.maximum(leave, parameters.LEAST_PASSAGE_LEAVE), parameters.LEAVE)
        return float(hypotheses["weight"] @ leave)

    def _break_probability(self, gap: float, excess: float) -> float:
        """The probability that a gap outlasts the score's long note or rest by `excess` seconds."""
        step = self._position.step
        written = self._seconds[self._following[step, self._position.hands]] - self._seconds[step]
        limit = excess + written * exp(self._log_tempo_ratio)
        return 1 - log_logistic(gap, limit, parameters.BREAK_SPREAD)[1]

    def _entry(self, time: float, pause: float, break_density: float, gap_density: float) -> Entry:
        """The densities are of this note's time: as a pause, after a break, and without one."""
        outside, position, step = self._beam.background, self._position, self._position.step
        committed = position.committed if self._concert else NO_STEP
        jump_factor = parameters.CONCERT_JUMP if self._concert else 1.0
        rejoin = outside * parameters.RETURN * gap_density
        if position.waiting:
            start = parameters.START_BOOST * (break_density + rejoin)
            elsewhere = start * parameters.START_ELSEWHERE * jump_factor
            return Entry(start, elsewhere, 0.0, self._start_step, step, step, committed, position.hands)
        restart = break_density + (1 - outside) * parameters.JUMP * gap_density
        restart = jump_factor * (restart + parameters.RETURN_ELSEWHERE * rejoin)
        if self._concert and position.lost:
            # A concert expects no jump from a place that fits, but searches freely while none does.
            without_break = parameters.RETURN * parameters.RETURN_ELSEWHERE * gap_density
            restart += self._beam.unexplained() * (parameters.RETURN_AFTER_BREAK * pause + without_break)
        written_since = (time - self._followed_at) / exp(self._log_tempo_ratio)
        predicted = int(np.searchsorted(self._seconds, self._seconds[step] + written_since))
        entry = Entry(
            0.0, restart, rejoin, self._start_step, step, max(predicted, step), committed, position.hands
        )
        if position.unconfirmed:
            # What drew it away may have been a warm-up, and the cues are still waiting for the player.
            return entry._replace(start=parameters.START_BOOST * break_density, start_step=position.committed)
        return entry

    def _entry_in_passage(self, entry: Entry, exit_density: float) -> Entry:
        passage = self._position.passage
        assert passage is not None
        returning = parameters.PASSAGE_RETURN / parameters.RETURN
        return entry._replace(
            start=entry.start * returning if self._position.improvised else entry.start,
            restart=entry.restart * parameters.PASSAGE_JUMP,
            rejoin=entry.rejoin * returning,
            predicted_step=max(min(entry.predicted_step, passage.exit - 1), entry.last_step),
            exit_step=passage.exit,
            exit=exit_density,
        )

    def _current_estimate(self) -> Estimate:
        position = self._position
        event = int(self._events[position.step])
        bpm = self._score.bpm_at(self._score.events[event].beat) / exp(self._log_tempo_ratio)
        lost = position.lost and not position.passage
        return Estimate(WAITING if position.waiting else event, position.confidence, bpm, lost)

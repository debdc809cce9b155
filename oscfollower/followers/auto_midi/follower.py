"""The default follower for MIDI. docs/midi.md explains how its parts fit together."""

from dataclasses import dataclass
from math import exp

import numpy as np

from oscfollower.followers.auto_midi import habits
from oscfollower.followers.auto_midi.astray import REPEAT_SHARE, Keyboard
from oscfollower.followers.auto_midi.beam import NEGLIGIBLE, Beam
from oscfollower.followers.auto_midi.chart import chart_of
from oscfollower.followers.auto_midi.laws import log_logistic
from oscfollower.followers.auto_midi.moves import Stroke
from oscfollower.followers.auto_midi.restarts import Entries, Restarts
from oscfollower.followers.auto_midi.verdict import Verdict
from oscfollower.followers.base import WAITING, Conditions, Estimate, Setup, with_parameters
from oscfollower.followers.midi_keys import KEYS
from oscfollower.score.model import Score

LONGEST_GAP = 3600.0  # seconds: every longer silence is alike
LEAST_SEED = NEGLIGIBLE * 1e-2  # of the density of a note's time: a seed below it would be pruned at once


@dataclass(frozen=True)
class AutoParameters:
    """There are none: it adapts to the score and to what it hears."""


class AutoMidiFollower:
    def __init__(self, score: Score, setup: Setup) -> None:
        with_parameters(AutoParameters(), setup.parameters)
        chart = chart_of(score)
        self._score = score
        self._events = np.ascontiguousarray(chart.steps["event"])
        self._at = np.ascontiguousarray(chart.steps["at"])
        self._beam = Beam(chart)
        self._restarts = Restarts(score, chart)
        self._verdict = Verdict(score, chart)
        self._keyboard = Keyboard(self._restarts.written)
        self._pace = 0.0
        self._placed_at = 0.0  # when a hypothesis was last followed
        self.locate(0)
        self._hear(self._keyboard.stroke(0.0, 0))  # compiles
        self.locate(0)
        self.adjust(setup.conditions)

    def locate(self, event: int) -> None:
        self._home = int(np.searchsorted(self._events, event))
        self._beam.clear()
        self._restarts.forget()
        self._verdict.locate(self._home)
        self._estimate = self._estimated()

    def adjust(self, conditions: Conditions) -> None:
        self._verdict.concert = conditions.concert

    def note(self, time: float, pitch: int, velocity: int) -> Estimate:
        if velocity <= 0:
            self._keyboard.release(pitch)
        elif 0 <= pitch < KEYS:
            self._hear(self._keyboard.stroke(float(time), int(pitch)))
            self._keyboard.press(float(time), int(pitch))
            self._estimate = self._estimated()
        return self._estimate

    def _hear(self, stroke: Stroke) -> None:
        keyboard, astray = self._keyboard, self._beam.astray
        gap = min(stroke.time - keyboard.time, LONGEST_GAP)
        rhythm, key_chance = keyboard.rhythm(gap), keyboard.key_chance(stroke.key)
        broken = self._break_chance(gap)
        pause = broken * log_logistic(gap, habits.PAUSE_GAP, habits.PAUSE_SPREAD)[0]
        pause *= habits.STOP_HOLDING if keyboard.holding else 1.0
        stopped = ((1 - astray) * habits.STOP + astray * habits.RETURN_AFTER_BREAK) * pause

        entries = self._entries(stroke.time, stopped, rhythm)
        seeds = self._restarts.seeds(stroke.key, entries, LEAST_SEED * rhythm)
        seeds["onset"] = seeds["latest"] = stroke.time
        seeds["pace"] = self._pace
        seeds["variance"] = habits.START_VARIANCE if self._verdict.waiting else habits.RESUME_VARIANCE

        straying = astray * (1 - habits.RETURN) + (1 - astray) * habits.STRAY
        straying *= rhythm * key_chance + REPEAT_SHARE * stroke.regularity
        self._beam.hear(stroke, seeds, straying + habits.STRAY_AFTER_BREAK * stopped * key_chance)
        chosen = self._verdict.choose(self._beam, stroke.time, after_break=broken > 1 / 2)
        self._restarts.note_played(self._beam.hypotheses)
        if chosen is not None:
            self._pace = float(self._beam.hypotheses["pace"][chosen])
            self._placed_at = stroke.time

    def _break_chance(self, gap: float) -> float:
        """That a silence is a break: one that the score accounts for is none."""
        step = self._verdict.step
        written = self._at[min(step + 1, len(self._at) - 1)] - self._at[step]
        limit = habits.BREAK_GAP + written * exp(self._pace)
        return 1 - log_logistic(gap, limit, habits.BREAK_SPREAD)[1]

    def _entries(self, time: float, stopped: float, rhythm: float) -> Entries:
        """`stopped` is the likelihood of this note's time after a break, and `rhythm` without one."""
        astray, place = self._beam.astray, self._verdict.step
        strictness = habits.CONCERT if self._verdict.concert else 1.0
        returning = astray * habits.RETURN * rhythm
        if self._verdict.waiting:
            starting = habits.EAGER * (stopped + returning)
            return Entries(starting, starting * habits.NOT_HOME * strictness, 0.0, self._home, place, place)
        restart = stopped + (1 - astray) * habits.LEAP * rhythm + habits.RETURN_ELSEWHERE * returning
        due = np.searchsorted(self._at, self._at[place] + (time - self._placed_at) / exp(self._pace))
        return Entries(0.0, restart * strictness, returning, self._home, place, max(int(due), place))

    def _estimated(self) -> Estimate:
        verdict = self._verdict
        event = int(self._events[verdict.step])
        bpm = self._score.bpm_at(self._score.events[event].beat) / exp(self._pace)
        return Estimate(WAITING if verdict.waiting else event, verdict.confidence, bpm, verdict.lost)

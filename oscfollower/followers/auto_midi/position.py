"""Choosing the one position to report from `auto`'s MIDI hypotheses: when to move on, jump, or be lost."""

from math import inf
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from oscfollower.followers.auto_midi import parameters
from oscfollower.followers.auto_midi.model import Records, StepTable
from oscfollower.followers.auto_midi.search import Beam
from oscfollower.score.model import Score

NEAR_BEATS, NEAR_STEPS = 4.0, 12  # a move beyond either is a jump, unless it is to the next event
SAME_PLACE_STEPS = 3  # hypotheses this close agree about the place


class JumpThreshold(NamedTuple):
    """The evidence that a far place needs before it is reported."""

    odds: float  # of all far places, against the near ones and the background together
    seconds: float  # for which those odds have held
    steps: int  # by which it has moved on meanwhile


AFTER_BREAK = JumpThreshold(parameters.AFTER_BREAK_ODDS, 0.0, 0)
NO_BREAK = JumpThreshold(parameters.NO_BREAK_ODDS, parameters.NO_BREAK_SECONDS, 0)
LONG_LOST = JumpThreshold(parameters.LONG_LOST_ODDS, parameters.LONG_LOST_SECONDS, parameters.LONG_LOST_STEPS)
CONCERT = JumpThreshold(parameters.CONCERT_ODDS, parameters.CONCERT_SECONDS, parameters.CONCERT_STEPS)


class PositionSelector:
    """Holds the reported `step` and its `confidence`. It is `waiting` until it first follows a hypothesis."""

    def __init__(self, score: Score, table: StepTable) -> None:
        self._events = np.ascontiguousarray(table.steps["event"])
        self._beats = np.array([event.beat for event in score.events])[self._events]
        self.locate(0)

    def locate(self, step: int) -> None:
        self.step = step
        self.waiting = True
        self.confidence = 0.0
        self._steps_to_settle = parameters.SETTLE_AFTER_BREAK  # until then, a jump needs less evidence
        self._ambiguous = False  # this place was chosen after a break, and an identical passage may be right
        self._candidate = step  # the likeliest far place
        self._candidate_since: float | None = None  # when it reached the odds for a jump
        self._candidate_moves = 0  # how often it has moved on since
        self._mismatch_rate = 0.0
        self._time = -inf
        self._lost_since = inf

    @property
    def lost(self) -> bool:
        return self._lost_since < inf

    def update(self, beam: Beam, time: float, *, after_break: bool, concert: bool) -> int | None:
        """Return the index of the hypothesis now followed, or None if none is and the position stays."""
        hypotheses, background = beam.hypotheses, beam.background
        steps, weights = hypotheses["reported"], hypotheses["weight"]
        events = self._events[steps]
        event_weights = _group_totals(events, weights)
        near = self._near(steps, events)
        near_weight = weights[near].sum()
        match = weights[near & hypotheses["matched"]].sum() / (near_weight + background)
        if after_break:
            self._steps_to_settle = max(self._steps_to_settle, parameters.SETTLE_AFTER_BREAK)
        self._update_lost(match, near_weight < parameters.LOST_ODDS * background, time)
        self._ambiguous |= self._steps_to_settle > 0 and self._mismatch_rate > parameters.LOW_MISMATCH

        threshold = CONCERT if concert else self._rehearsal_threshold(time)
        chosen = self._jump(hypotheses, event_weights * ~near, near_weight + background, threshold, time)
        following = near_weight > parameters.FOLLOW_SHARE * (
            1.0 if self.waiting else near_weight + background
        )
        matched = match > parameters.MATCH_PROBABILITY
        if chosen is None and following and (matched or not self.lost):
            chosen = int(np.argmax(event_weights * near))
            if self.waiting:
                self._steps_to_settle = 0
            if matched and self._mismatch_rate < parameters.LOW_MISMATCH:
                self._steps_to_settle -= bool(steps[chosen] > self.step)
                self._discount_far(beam, ~near, event_weights / near_weight)
        if chosen is not None:
            self.step, self.waiting = int(steps[chosen]), False
        posterior = min(float(weights[events == self._events[self.step]].sum()), 1.0)
        self.confidence = 0.0 if self.waiting else _calibrated(posterior)
        return chosen

    def _near(self, steps: NDArray[np.int64], events: NDArray[np.int64]) -> NDArray[np.bool_]:
        close = np.abs(self._beats[steps] - self._beats[self.step]) <= NEAR_BEATS
        close &= np.abs(steps - self.step) <= NEAR_STEPS
        return close | (np.abs(events - self._events[self.step]) <= 1)

    def _discount_far(self, beam: Beam, far: NDArray[np.bool_], odds: NDArray[np.float64]) -> None:
        """While the keys match here, cap each far place at even odds, and let the weak ones decay.

        Otherwise rubato, or a differently written rhythm, would be enough to jump to a similar passage.
        """
        factors = 1 / np.maximum(odds, 1.0)
        if self._steps_to_settle <= 0:
            self._ambiguous &= bool((odds[far] > parameters.WEAK_ODDS).any())
            factors[(odds < parameters.WEAK_ODDS) | (not self._ambiguous)] *= parameters.FAR_DECAY
        beam.discount(np.where(far, factors, 1.0))

    def _update_lost(self, match: float, lost_at_once: bool, time: float) -> None:
        weight = (time - self._time) / parameters.MISMATCH_SECONDS
        weight = min(max(weight, parameters.LEAST_NOTE_WEIGHT), parameters.MOST_NOTE_WEIGHT)
        self._time = time
        if not self.waiting:
            self._mismatch_rate += weight * (1 - match - self._mismatch_rate)
            limit = parameters.FOUND_MISMATCH if self.lost else parameters.LOST_MISMATCH
            lost = lost_at_once or self._mismatch_rate > limit
            self._lost_since = min(self._lost_since, time) if lost else inf

    def _rehearsal_threshold(self, time: float) -> JumpThreshold:
        if time - self._lost_since > parameters.LONG_LOST_AFTER:
            return LONG_LOST
        return AFTER_BREAK if self._steps_to_settle > 0 else NO_BREAK

    def _jump(
        self,
        hypotheses: Records,
        far_weights: NDArray[np.float64],
        against: float,
        threshold: JumpThreshold,
        time: float,
    ) -> int | None:
        """The far hypothesis to jump to, if one meets the threshold. `against` is the weight not far."""
        if against * threshold.odds >= 1 or not far_weights.any():
            self._candidate_since = None
            return None
        steps, weights = hypotheses["reported"], hypotheses["weight"]
        best = int(np.argmax(far_weights))
        step = int(steps[best])
        unambiguous = weights[np.abs(steps - step) <= SAME_PLACE_STEPS].sum() >= parameters.UNAMBIGUOUS_SHARE
        replaced = unambiguous and abs(step - self._candidate) > NEAR_STEPS
        if self._candidate_since is None or replaced or not hypotheses["matched"][best]:
            self._candidate_since, self._candidate_moves = time, 0
        elif 0 < step - self._candidate <= SAME_PLACE_STEPS:
            self._candidate_moves += 1
        self._candidate = step
        if hypotheses["error_rate"][best] > parameters.JUMP_ERROR_RATE:
            return None
        wait = threshold.seconds + (0.0 if unambiguous else parameters.AMBIGUOUS_SECONDS)
        if time - self._candidate_since < wait or self._candidate_moves < threshold.steps:
            return None
        self._candidate_since, self._mismatch_rate, self._lost_since = None, 0.0, inf
        self._steps_to_settle = parameters.SETTLE_AFTER_JUMP if threshold is AFTER_BREAK else 0
        self._ambiguous = True
        return best


def _calibrated(posterior: float) -> float:
    """The raw posterior is overconfident, so its odds are raised to a power below 1."""
    power = parameters.CONFIDENCE_EXPONENT
    return posterior**power / (posterior**power + (1 - posterior) ** power)


def _group_totals(groups: NDArray[np.int64], weights: NDArray[np.float64]) -> NDArray[np.float64]:
    """For each weight, the sum of its group."""
    if not len(groups):
        return weights
    offsets = groups - groups.min()
    return np.bincount(offsets, weights)[offsets]

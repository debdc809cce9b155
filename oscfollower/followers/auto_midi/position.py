"""Choosing the one position to report from `auto`'s MIDI hypotheses: when to move on, jump, or be lost."""

from math import inf
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from oscfollower.followers.auto_midi import parameters
from oscfollower.followers.auto_midi.form import Form
from oscfollower.followers.auto_midi.home import Home, restore
from oscfollower.followers.auto_midi.model import BOTH, Record, Records, StepTable
from oscfollower.followers.auto_midi.search import Beam
from oscfollower.followers.auto_midi.twins import Twins
from oscfollower.score.model import Score

NEAR_BEATS, NEAR_STEPS = 4.0, 12  # a move beyond either is a jump, unless it is to a hand's next event
SAME_PLACE_STEPS = 3  # hypotheses this close agree about the place
EXIT_STEPS = 24  # a player who is first recognised this far after a passage has still just left it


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
        self._following = np.minimum(table.steps["following"], len(table.steps) - 1)
        self._form = Form(score, table)
        self.home = Home(table.steps)
        self._twins = Twins(score, table)
        self.locate(0)

    def locate(self, step: int) -> None:
        self.step = step
        self.hands = BOTH
        self.waiting = True
        self.confidence = 0.0
        self._steps_to_settle = parameters.SETTLE_AFTER_BREAK  # until then, a jump needs less evidence
        self._ambiguous = False  # this place was chosen after a break, and an identical passage may be right
        self.home.give_up()
        self._away = False  # it has jumped since it was last at home
        self._candidate = step  # the likeliest far place
        self._candidate_since: float | None = None  # when it reached the odds for a jump
        self._candidate_moves = 0  # how often it has moved on since
        self._mismatch_rate = 0.0
        self._time = -inf
        self._lost_since = inf
        self.committed = step  # the next step for the cues
        self.unconfirmed = False  # it has jumped in a concert, and the cues have not followed yet
        self._committed_matches = 0  # steps since then that fit the committed place as well
        self._committed_candidate = step
        self._branch_notes = 0  # that fit a branch, and not the way that is being followed
        self.passage = self._form.passage_at(step, waiting=True, lost=False)
        self._steps_as_written = 0  # in a row, in that passage
        self.improvised = False  # something else has been played in it

    def prefer(self, step: int) -> None:
        self.committed = step + 1
        self.unconfirmed = abs(step - self.step) > NEAR_STEPS

    @property
    def lost(self) -> bool:
        return self._lost_since < inf

    def update(
        self, beam: Beam, time: float, *, after_break: bool, stopped: bool, concert: bool
    ) -> int | None:
        """Return the index of the hypothesis now followed, or None if none is and the position stays."""
        if stopped or self.passage:
            self.home.give_up()
        home = self.home.keep(beam, time)
        twin_leads = home is not None and self._defend(beam, home)
        hypotheses, background = beam.hypotheses, beam.background
        steps, weights = hypotheses["reported"], hypotheses["weight"]
        events = self._events[steps]
        event_weights = _group_totals(events, weights)
        exited = self._exited(steps)
        rested = max(int(self._following[self.step, self.hands]) - self.step - 1, 0)
        branched = self._form.other_ways(self.step, rested, steps) & ~exited & (not self.waiting)
        straight = self._near(hypotheses, self.step)
        if self.lost and home is not None and not self._away and _is_found(hypotheses[home]):
            straight |= hypotheses["home"]  # the position has waited, and home may have gone well ahead
            self._mismatch_rate = min(self._mismatch_rate, parameters.FOUND_MISMATCH)
        straight &= ~branched & ~exited
        near = straight | branched | exited
        near_weight = weights[near].sum()
        match = weights[near & hypotheses["matched"]].sum() / (near_weight + background)
        if after_break:
            self._steps_to_settle = max(self._steps_to_settle, parameters.SETTLE_AFTER_BREAK)
        self._update_lost(match, near_weight < parameters.LOST_ODDS * background, time)
        self._ambiguous |= self._steps_to_settle > 0 and self._mismatch_rate > parameters.LOW_MISMATCH

        threshold = CONCERT if concert else LONG_LOST if twin_leads else self._rehearsal_threshold(time)
        chosen = self._jump(hypotheses, event_weights * ~near, near_weight + background, threshold, time)
        if chosen is None and self.unconfirmed and concert and not self.passage:
            chosen = self._undo_jump(hypotheses, event_weights * ~near, near_weight + background)
        elif chosen is not None:
            self.unconfirmed, self._committed_matches = concert, 0
        if chosen is None and self._has_exited(beam, exited, near):
            chosen = int(np.argmax(event_weights * exited))
            self._mismatch_rate, self._lost_since, self._steps_to_settle = 0.0, inf, 0
        matched = match > parameters.MATCH_PROBABILITY
        undecided = self._weigh_branch(beam, branched, straight)
        if self._branch_notes >= parameters.BRANCH_NOTES:
            straight, undecided, self._branch_notes = branched, False, 0
        undecided |= self.unconfirmed and self._committed_matches > 0
        if self.passage and self.improvised:
            straight = straight & (hypotheses["run"] >= parameters.IMPROVISED_RUN)
        following = self._is_following(beam, near & ~exited, exited) and straight.any() and not undecided
        if chosen is None and following and (matched or not self.lost):
            chosen = int(np.argmax(event_weights * straight))
            if self.waiting:
                self._steps_to_settle = 0
            if not self.waiting and self._drops_hand(hypotheses[chosen]):
                self._steps_to_settle = max(self._steps_to_settle, parameters.SETTLE_AFTER_BREAK)
            elif matched and self._mismatch_rate < parameters.LOW_MISMATCH:
                self._steps_to_settle -= bool(steps[chosen] > self.step)
                self._discount_far(beam, ~near, event_weights / near_weight)
                here = np.abs(steps - steps[chosen]) <= SAME_PLACE_STEPS
                is_sure = self._steps_to_settle <= 0 and not self._ambiguous
                if is_sure if home is None else here[home]:
                    self.home.settle(beam, here, hypotheses[chosen])
                    self._away = False
        if chosen is not None:
            self.hands = int(hypotheses["hands"][chosen])
        self._move_to(None if chosen is None else int(steps[chosen]), background, concert)
        posterior = min(float(weights[events == self._events[self.step]].sum()), 1.0)
        self.confidence = 0.0 if self.waiting else _calibrated(posterior)
        return chosen

    def _drops_hand(self, chosen: Record) -> bool:
        """Whether a guessed place now fits only with a hand left out. That casts as much doubt as a break."""
        return bool(self.hands == BOTH != chosen["hands"] and not chosen["home"])

    def _defend(self, beam: Beam, home: int) -> bool:
        """Take the lead back for home, if the keys fit there again or the leader is its twin.

        Returns whether a twin leads from which it now parts.
        """
        hypotheses = beam.hypotheses
        steps, weights = hypotheses["reported"], hypotheses["weight"]
        if weights[home] > 1 / 2:
            return False
        here = int(steps[home])
        far = ~self._near(hypotheses, here)
        if weights[far].sum() <= weights[~far].sum() + beam.background:
            return False
        there = int(steps[np.argmax(weights * far)])
        if self.home.fits_again(hypotheses[home]):
            restore(beam, far)
            if self._away:
                self.step, self._mismatch_rate, self._lost_since = here, 0.0, inf
                self._steps_to_settle, self._ambiguous, self._away = 0, False, False
                self.unconfirmed = abs(here - self.committed) > NEAR_STEPS
        elif not self._away:
            if not self._twins.go_on_alike(here, there):
                return self._twins.came_alike(here, there)
            restore(beam, far)
        return False

    def _move_to(self, step: int | None, background: float, concert: bool) -> None:
        if step is not None:
            self._steps_as_written += step > self.step
            self.step, self.waiting = step, False
            self.unconfirmed &= concert
            self.committed = self.committed if self.unconfirmed else step + 1
        passage = self._form.passage_at(self.step, waiting=self.waiting, lost=self.lost)
        if passage != self.passage:
            self.passage, self._steps_as_written, self.improvised = passage, 0, False
        if background > 1 / 2 or self._mismatch_rate > parameters.FOUND_MISMATCH:
            self._steps_as_written, self.improvised = 0, True
        elif self._steps_as_written >= parameters.IMPROVISED_RUN:
            self.improvised = False

    def _is_following(self, beam: Beam, near: NDArray[np.bool_], exited: NDArray[np.bool_]) -> bool:
        weights = beam.hypotheses["weight"]
        weight = weights[near].sum()
        total = 1.0 if self.waiting else weight + weights[exited].sum() + beam.background
        return bool(
            weight > total * (parameters.PASSAGE_FOLLOW_SHARE if self.passage else parameters.FOLLOW_SHARE)
        )

    def _exited(self, steps: NDArray[np.int64]) -> NDArray[np.bool_]:
        """Which hypotheses have just left the passage."""
        if self.passage is None:
            return np.zeros(len(steps), np.bool_)
        return (steps >= self.passage.exit) & (steps < self.passage.exit + EXIT_STEPS)

    def _has_exited(self, beam: Beam, exited: NDArray[np.bool_], near: NDArray[np.bool_]) -> bool:
        """An improvisation may well hold a chord or two of the exit, so after one it takes a longer run."""
        if self.passage is None:
            return False
        hypotheses, weights = beam.hypotheses, beam.hypotheses["weight"]
        run, odds = 1, parameters.EXIT_ODDS
        if self.improvised:
            run = min(parameters.IMPROVISED_RUN, len(self._events) - self.passage.exit)
            odds = parameters.IMPROVISED_EXIT_ODDS
        weight = weights[exited & (hypotheses["run"] >= run)].sum()
        inside = weights[near & ~exited].sum()
        rivals = odds * beam.background, parameters.BRANCH_ODDS * inside, weights[~near].sum()
        return bool(weight > max(rivals))

    def _weigh_branch(self, beam: Beam, branched: NDArray[np.bool_], straight: NDArray[np.bool_]) -> bool:
        """Whether this note fits a branch, and not the way followed. One such note may just be wrong."""
        weights, matched = beam.hypotheses["weight"], beam.hypotheses["matched"]
        straight_weight = weights[straight].sum()
        if weights[branched].sum() <= straight_weight:
            self._branch_notes = 0
            return False
        odds = weights[branched & matched].sum() / (straight_weight + beam.background)
        fits_straight = weights[straight & matched].sum() > straight_weight / 2
        tells = bool(odds > (parameters.NO_BREAK_ODDS if fits_straight else parameters.BRANCH_ODDS))
        self._branch_notes += tells
        return tells

    def _undo_jump(self, hypotheses: Records, far_weights: NDArray[np.float64], against: float) -> int | None:
        """The hypothesis to go back to, if the music at the committed place fits about as well as here."""
        offsets = hypotheses["reported"] - self.committed
        weights = far_weights * ((offsets >= 0) & (offsets < EXIT_STEPS) & hypotheses["matched"])
        if weights.max(initial=0.0) <= parameters.COMMITTED_ODDS * against:
            self._committed_matches = 0
            return None
        best = int(np.argmax(weights))
        self._committed_matches += bool(hypotheses["reported"][best] != self._committed_candidate)
        self._committed_candidate = int(hypotheses["reported"][best])
        if self._committed_matches < parameters.COMMITTED_MATCHES:
            return None
        self._committed_matches, self.unconfirmed = 0, False
        self._mismatch_rate, self._lost_since = 0.0, inf
        return best

    def _near(self, hypotheses: Records, step: int) -> NDArray[np.bool_]:
        steps = hypotheses["reported"]
        close = np.abs(self._beats[steps] - self._beats[step]) <= NEAR_BEATS
        close &= np.abs(steps - step) <= NEAR_STEPS
        close |= (steps > step) & (steps <= self._following[step][hypotheses["hands"]])
        return close | (np.abs(self._events[steps] - self._events[step]) <= 1)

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
        if self.passage or time - self._lost_since > parameters.LONG_LOST_AFTER:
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
        fits = bool(hypotheses["matched"][best])
        if threshold is CONCERT and self.lost:
            # Or a player who makes a slip every few notes would never be found.
            fits |= hypotheses["error_rate"][best] < parameters.SLIP_ERROR_RATE
        if self._candidate_since is None or replaced or not fits:
            self._candidate_since, self._candidate_moves = time, 0
        elif 0 < step - self._candidate <= SAME_PLACE_STEPS:
            self._candidate_moves += 1
        self._candidate = step
        if hypotheses["error_rate"][best] > parameters.JUMP_ERROR_RATE:
            return None
        wait = threshold.seconds + (0.0 if unambiguous else parameters.AMBIGUOUS_SECONDS)
        held = time - self._candidate_since
        is_slow = held >= parameters.SLOW_SECONDS and self._candidate_moves >= parameters.SLOW_STEPS
        if not is_slow and (held < wait or self._candidate_moves < threshold.steps):
            return None
        self._candidate_since, self._mismatch_rate, self._lost_since = None, 0.0, inf
        self._steps_to_settle = parameters.SETTLE_AFTER_JUMP if threshold is AFTER_BREAK else 0
        self._ambiguous = self._away = True
        return best


def _is_found(home: Record) -> bool:
    """Cues wait while it is lost, so a few slips in a row must not outlast the notes that set them right."""
    return bool(home["run"] >= parameters.FOUND_RUN and home["weight"] > parameters.FOUND_SHARE)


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

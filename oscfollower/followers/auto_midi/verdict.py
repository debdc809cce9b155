"""From `auto`'s hypotheses to the one place that it names, which it leaves only with good reason."""

from math import inf
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from oscfollower.followers.auto_midi.beam import Beam
from oscfollower.followers.auto_midi.chart import Chart
from oscfollower.score.model import Score

NEAR_BEATS, NEAR_STEPS = 4.0, 12  # a move beyond either is a jump, unless it is to the next event
SAME_PLACE_STEPS = 3  # hypotheses this close agree about the place
FOLLOWING = 0.3  # it moves on while the near hypotheses have this share, against playing that is astray
CLEAR_LEAD = 0.5  # a challenger with less has twins
TWIN_SECONDS = 0.5  # for which it waits for the twins to part, before it takes the likeliest
SETTLE_BREAK, SETTLE_JUMP = 3, 8  # steps that must fit after each, before no further jump is expected
WEAK, FADE = (
    0.01,
    0.5,
)  # a rival this weak, or any if there was no break, fades by this much at each note that fits where we are
FITTING = 0.9  # the chance that a note is as written here, above which it counts as such

MISFIT_SECONDS = 1.0  # the memory of the share of notes that do not fit
LEAST_RATE, MOST_RATE = 0.08, 0.3  # a note's part in that: one chord, or two slow notes, never make it lost
LOST_MISFIT, FOUND_MISFIT = 0.6, 0.35
DOUBT = 0.18  # with less misfit, the keys are those written here, and timing alone must not move it
TROUBLED = 0.25  # a challenger with more has just needed a slip to explain the keys
HOPELESS = 0.02  # odds of the near hypotheses against astray, below which it is lost at once
ADRIFT_SECONDS = 2.5  # lost for longer, the player is playing something else, and chance matches will come

TEMPER = 0.85  # the power of the odds that makes confidence match the share of right answers


class Proof(NamedTuple):
    """What a far place must show before it is named."""

    odds: float  # of all far places, against the near ones and astray together
    seconds: float  # for which it has had them
    steps: int  # by which it has moved on meanwhile


AFTER_BREAK = Proof(10.0, 0.0, 0)
IN_FLOW = Proof(100.0, 0.25, 0)
ADRIFT = Proof(100.0, 0.75, 5)
IN_CONCERT = Proof(1000.0, 1.0, 6)


class Verdict:
    def __init__(self, score: Score, chart: Chart) -> None:
        self._events = np.ascontiguousarray(chart.steps["event"])
        self._beats = np.array([event.beat for event in score.events])[self._events]
        self.concert = False
        self.locate(0)

    def locate(self, step: int) -> None:
        self.step = step
        self.waiting = True
        self.confidence = 0.0
        self._unsettled = SETTLE_BREAK
        self._contested = False  # it chose this place after a break, and twins may be as right
        self._challenge: float | None = None  # when a far place began to prove itself
        self._challenger = step  # where that has got to
        self._gained = 0  # and how often it has moved on
        self._misfit = 0.0
        self._time = -inf
        self._lost_since = inf

    @property
    def lost(self) -> bool:
        return self._lost_since < inf

    def choose(self, beam: Beam, time: float, after_break: bool) -> int | None:
        """The hypothesis that it now follows, or None if it stays where it was for want of one."""
        steps, weights = beam.hypotheses["step"], beam.hypotheses["weight"]
        events = self._events[steps]
        shares = _summed_by(events, weights)
        near = self._near(steps, events)
        staying = weights[near].sum()
        fit = weights[near & beam.hypotheses["fits"]].sum() / (staying + beam.astray)
        if after_break:
            self._unsettled = max(self._unsettled, SETTLE_BREAK)
        self._update_lost(fit, staying < HOPELESS * beam.astray, time)
        self._contested |= self._unsettled > 0 and self._misfit > DOUBT

        chosen = self._jump(beam, shares * ~near, staying + beam.astray, time)
        following = staying > FOLLOWING * (1.0 if self.waiting else staying + beam.astray)
        if chosen is None and following and (fit > FITTING or not self.lost):
            chosen = int(np.argmax(shares * near))
            if self.waiting:
                self._unsettled = 0
            if fit > FITTING and self._misfit < DOUBT:
                self._unsettled -= bool(steps[chosen] > self.step)
                self._curb_rivals(beam, ~near, shares / staying)
        if chosen is not None:
            self.step, self.waiting = int(steps[chosen]), False
        share = min(float(weights[events == self._events[self.step]].sum()), 1.0)
        self.confidence = 0.0 if self.waiting else share**TEMPER / (share**TEMPER + (1 - share) ** TEMPER)
        return chosen

    def _near(self, steps: NDArray[np.int64], events: NDArray[np.int64]) -> NDArray[np.bool_]:
        close = np.abs(self._beats[steps] - self._beats[self.step]) <= NEAR_BEATS
        close &= np.abs(steps - self.step) <= NEAR_STEPS
        return close | (np.abs(events - self._events[self.step]) <= 1)

    def _curb_rivals(self, beam: Beam, far: NDArray[np.bool_], odds: NDArray[np.float64]) -> None:
        """While the keys fit here, no far place may build up a lead, and outsiders are slowly forgotten."""
        scale = 1 / np.maximum(odds, 1.0)
        if self._unsettled <= 0:
            self._contested &= bool((odds[far] > WEAK).any())
            scale[(odds < WEAK) | (not self._contested)] *= FADE
        beam.hypotheses["past"] *= np.where(far, scale, 1.0)

    def _update_lost(self, fit: float, hopeless: bool, time: float) -> None:
        rate = min(max((time - self._time) / MISFIT_SECONDS, LEAST_RATE), MOST_RATE)
        self._time = time
        if not self.waiting:
            self._misfit += rate * (1 - fit - self._misfit)
            lost = hopeless or self._misfit > (FOUND_MISFIT if self.lost else LOST_MISFIT)
            self._lost_since = min(self._lost_since, time) if lost else inf

    def _proof(self, time: float) -> Proof:
        if self.concert:
            return IN_CONCERT
        if time - self._lost_since > ADRIFT_SECONDS:
            return ADRIFT
        return AFTER_BREAK if self._unsettled > 0 else IN_FLOW

    def _jump(self, beam: Beam, far_shares: NDArray[np.float64], against: float, time: float) -> int | None:
        """The far hypothesis to jump to, if one has proved itself."""
        proof = self._proof(time)
        if against * proof.odds >= 1 or not far_shares.any():
            self._challenge = None
            return None
        steps, weights = beam.hypotheses["step"], beam.hypotheses["weight"]
        best = int(np.argmax(far_shares))
        step = int(steps[best])
        clear = weights[np.abs(steps - step) <= SAME_PLACE_STEPS].sum() >= CLEAR_LEAD
        faltered = not beam.hypotheses["fits"][best] or (clear and abs(step - self._challenger) > NEAR_STEPS)
        if self._challenge is None or faltered:
            self._challenge, self._gained = time, 0
        elif 0 < step - self._challenger <= SAME_PLACE_STEPS:
            self._gained += 1
        self._challenger = step
        if beam.hypotheses["trouble"][best] > TROUBLED:
            return None
        if (
            time - self._challenge < proof.seconds + (0.0 if clear else TWIN_SECONDS)
            or self._gained < proof.steps
        ):
            return None
        self._challenge, self._misfit, self._lost_since = None, 0.0, inf
        self._unsettled = SETTLE_JUMP if proof is AFTER_BREAK else 0
        self._contested = True
        return best


def _summed_by(groups: NDArray[np.int64], weights: NDArray[np.float64]) -> NDArray[np.float64]:
    """For each weight, the sum of its group."""
    if not len(groups):
        return weights
    offsets = groups - groups.min()
    return np.bincount(offsets, weights)[offsets]

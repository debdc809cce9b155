"""Home: the place that the player has reached by playing on, which it takes more than wrong notes to give up.

A misprint or a slip of memory often spells another passage of the piece, which then fits better for some
notes. The search cannot tell that from a jump. But a player who has jumped does not come back in time.
"""

from math import exp, inf

import numpy as np
from numpy.typing import NDArray

from oscfollower.followers.auto_midi import parameters
from oscfollower.followers.auto_midi.model import Record, Records
from oscfollower.followers.auto_midi.search import Beam


class Home:
    """The hypotheses that descend from one followed there carry the flag `home`."""

    def __init__(self, steps: Records) -> None:
        self._seconds = np.ascontiguousarray(steps["seconds"])
        self._heard_at = -inf  # when the keys last fitted it
        self._step, self._tempo_ratio = 0, 1.0  # its place and tempo then
        self._leads = True

    def settle(self, beam: Beam, here: NDArray[np.bool_], followed: Record) -> None:
        beam.hypotheses["home"] = here
        self._heard_at, self._step = followed["onset"], int(followed["furthest"])
        self._tempo_ratio = exp(followed["log_tempo_ratio"])

    def fits_again(self, hypothesis: Record) -> bool:
        """Whether it has a run of steps as written, about when the tempo would have led to them."""
        elapsed = hypothesis["onset"] - self._heard_at
        expected = (self._seconds[hypothesis["furthest"]] - self._seconds[self._step]) * self._tempo_ratio
        in_time = abs(elapsed - expected) < parameters.HOME_DRIFT * elapsed + parameters.HOME_SLACK
        return bool(in_time and hypothesis["run"] >= parameters.HOME_RUN)

    def overtaken(self, time: float) -> tuple[int, int] | None:
        """If other places lead: the step at which it last fitted, and the one to which the tempo has led."""
        if self._leads or time - self._heard_at > parameters.HOME_SECONDS:
            return None
        written = self._seconds[self._step] + (time - self._heard_at) / self._tempo_ratio
        return self._step, max(int(np.searchsorted(self._seconds, written)), self._step)

    def give_up(self) -> None:
        self._heard_at = -inf

    def keep(self, beam: Beam, time: float) -> int | None:
        """Keep it in the beam, and return its likeliest hypothesis; or None if there is no home."""
        if time - self._heard_at > parameters.HOME_SECONDS:
            return None
        home, weights = beam.hypotheses["home"], beam.hypotheses["weight"]
        self._leads = bool(weights @ home > 1 / 2)
        if not home.any():
            return None
        best = int(np.argmax(home))  # they are in order of weight
        if weights[best] < parameters.HOME_ODDS:
            least = parameters.HOME_ODDS * weights[~home].sum()
            beam.rescale(np.where(home, max(least / weights[best], 1.0), 1.0))
        return best


def restore(beam: Beam, rivals: NDArray[np.bool_]) -> None:
    """Put home back ahead of its rivals. Their evidence that the playing is in the score goes to it."""
    home, weights = beam.hypotheses["home"], beam.hypotheses["weight"]
    factor = weights[rivals & ~home].sum() / (parameters.RIVAL_ODDS * weights[home].sum())
    beam.rescale(np.where(home, max(factor, 1.0), 1.0))

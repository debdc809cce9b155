"""How likely the reported place is to be right, and whether the follower is lost.

The beam's own belief is not enough: it sums to one even when the player is in another piece.
"""

import math
from typing import Any

import numpy as np

from oscfollower.core.compilation import lean_kernel
from oscfollower.followers.auto_audio.evidence import Evidence, role_of
from oscfollower.followers.auto_audio.report import HOLD_MISFIT
from oscfollower.followers.auto_audio.spectrum import FRAME_S
from oscfollower.followers.auto_audio.steps import Steps
from oscfollower.followers.auto_audio.templates import HELD

# A note counts once it is clear and has lasted a few frames, and until it is no longer news.
_CLEAR_NOTE, _LASTING, _STALE = 0.7, 0.2, 0.2
_NEWS_A_FRAME = 0.04  # a note then replaces about a quarter of `unexplained`
_LOST_ABOVE, _FOUND_BELOW = 0.5, 0.35  # of `unexplained`
_ABSENT_FRAMES = 40  # lost, too, when the belief has been elsewhere for so long

# Logistic regression on the corpus's tuning cases; the `confidence` benchmark checks it.
_BIAS, _FOR_MASS, _FOR_NEARBY, _FOR_MISFIT, _FOR_UNEXPLAINED = 1.05, 0.27, 0.43, -5.7, -7.5
_SUREST = 1e-3

TRUST = np.dtype(
    [
        ("confidence", np.float64),
        ("lost", np.bool_),
        ("unexplained", np.float64),  # the share of recent notes that the score doesn't have at the place
        ("step", np.int64),
        ("age", np.int64),  # frames since that step was reported
    ],
    align=True,
)


@lean_kernel
def update_trust(trust: Any, report: Any, steps: Steps, evidence: Evidence, leader: Any) -> None:
    trust.age = trust.age + 1 if report.step == trust.step else 0
    trust.step = report.step
    here = steps.steps[report.step]
    # In a written rest, whatever sounds is the electronics or the other players.
    resting = (
        here.rest_s > 0
        and (here.seconds - here.rest_s) < trust.age * FRAME_S * report.bpm / here.bpm < 2 * here.seconds
    )
    if not (report.waiting or resting):
        _weigh_notes(trust, report.step, steps, evidence, leader)
    strange = trust.unexplained > (_FOUND_BELOW if trust.lost else _LOST_ABOVE)
    trust.lost = not report.waiting and (
        strange or report.misfit > HOLD_MISFIT or report.absent > _ABSENT_FRAMES
    )
    odds = _BIAS + _FOR_MASS * _log_odds(report.mass) + _FOR_NEARBY * _log_odds(report.nearby)
    odds += _FOR_MISFIT * report.misfit + _FOR_UNEXPLAINED * trust.unexplained
    trust.confidence = 1 / (1 + math.exp(-odds))


@lean_kernel
def _weigh_notes(trust: Any, step: int, steps: Steps, evidence: Evidence, leader: Any) -> None:
    """The next step counts as the place too, since a note may be heard before it is reported."""
    here, following = steps.steps[step], steps.steps[min(step + 1, len(steps.steps) - 1)]
    heard = expected = 0.0
    for column in range(len(evidence.tracks)):
        track = evidence.tracks[column]
        fresh = track.sounding - track.familiar
        if track.sounding > _CLEAR_NOTE and track.familiar > _LASTING and fresh > _STALE:
            heard = max(heard, fresh)
            written = column - leader.shift
            excused = leader.excused and leader.stray == column
            if excused or _expects(steps, here, written) or _expects(steps, following, written):
                expected = max(expected, fresh)
    if heard:
        trust.unexplained += _NEWS_A_FRAME * heard * (1 - expected / heard - trust.unexplained)


@lean_kernel
def _expects(steps: Steps, step: Any, column: int) -> bool:
    return role_of(steps, step.template, column) <= HELD


@lean_kernel
def _log_odds(chance: float) -> float:
    return math.log((chance + _SUREST) / (1 - chance + _SUREST))

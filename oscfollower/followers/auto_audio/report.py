"""Turning the beam's belief into one place and a tempo."""

import math
from typing import Any

import numpy as np

from oscfollower.core.compilation import lean_kernel
from oscfollower.followers.auto_audio.beam import Beam, heaviest
from oscfollower.followers.auto_audio.model import Model
from oscfollower.followers.auto_audio.steps import Steps

_BEHIND, _AHEAD = 3, 6  # steps that count as the same place
_RETREAT_MASS = 0.9
_JUMP_MISFIT = 0.4  # at most one of the last few notes was stray
_ABSENT_MASS = 0.1
_TIE_FRAMES, _TIE_MASS = 150, 0.3  # twin passages may never be told apart, so in the end take the likeliest
_LEAP_FRAMES = 2  # to wait, for each step passed over
_LONGEST_LEAP = 4  # steps passed over; a longer one waits no longer
HOLD_MISFIT = 0.65  # three stray notes in a row

REPORT = np.dtype(
    [
        ("step", np.int64),
        ("waiting", np.bool_),
        ("tempted", np.int64),  # frames for which a move of several steps has seemed right
        ("absent", np.int64),  # frames for which the belief has been elsewhere
        ("bpm", np.float64),
        ("mass", np.float64),  # of the belief, on the step
        ("nearby", np.float64),  # and around it
        ("misfit", np.float64),  # of the whole beam
        ("masses", np.float64, _BEHIND + 1 + _AHEAD),
    ],
    align=True,
)


@lean_kernel
def update_report(report: Any, beam: Beam, steps: Steps, model: Model) -> None:
    leader = beam.guesses[heaviest(beam)]
    move = _best_move(report, beam, leader, model)
    # The start of a slide or a broken chord can pass for a note further on, but not for long.
    report.tempted = report.tempted + 1 if abs(move) > 1 else 0
    patience = min(abs(move) - 1, _LONGEST_LEAP) * _LEAP_FRAMES
    report.step += move if report.tempted >= patience else 0
    report.nearby = _gather(report, beam, report.step)
    report.absent = report.absent + 1 if report.nearby < _ABSENT_MASS else 0
    report.mass = report.masses[_BEHIND]
    report.misfit = waiting = 0.0
    for index in range(beam.size[0]):
        guess = beam.guesses[index]
        report.misfit += guess.weight * guess.misfit
        waiting += guess.weight * (guess.waiting and guess.step == report.step)
    if report.mass > model.leave_mass:
        report.waiting = waiting > report.mass / 2
    if abs(leader.step - report.step) <= _AHEAD:
        report.bpm = steps.steps[report.step + report.waiting].bpm * math.exp(-leader.slowness)


@lean_kernel
def _best_move(report: Any, beam: Beam, leader: Any, model: Model) -> int:
    nearby = _gather(report, beam, report.step)
    if nearby > 0.5:
        return _move_nearby(report, model) if leader.misfit < HOLD_MISFIT else 0
    if nearby >= model.leave_mass or leader.misfit >= _JUMP_MISFIT:
        return 0
    needed = model.jump_mass if report.absent < _TIE_FRAMES else _TIE_MASS
    return leader.step - report.step if _gather(report, beam, leader.step) > needed else 0


@lean_kernel
def _gather(report: Any, beam: Beam, centre: int) -> float:
    """Fill `masses` with the belief on each step around the centre, and give their sum."""
    masses, total = report.masses, 0.0
    masses[:] = 0
    for index in range(beam.size[0]):
        guess = beam.guesses[index]
        place = guess.step - centre
        place -= place > 0 and not guess.heard  # never move on without evidence
        if -_BEHIND <= place <= _AHEAD:
            masses[place + _BEHIND] += guess.weight
            total += guess.weight
    report.nearby = total
    return total


@lean_kernel
def _move_nearby(report: Any, model: Model) -> int:
    """The furthest step that enough of the nearby belief has reached. Going back takes far more."""
    reached = 0.0
    for ahead in range(_AHEAD, -_BEHIND, -1):
        reached += report.masses[ahead + _BEHIND]
        needed = model.leap_mass if ahead > 1 else model.advance_mass if ahead == 1 else 1 - _RETREAT_MASS
        if reached >= needed * report.nearby:
            return ahead
    return -_BEHIND

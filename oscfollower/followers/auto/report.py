"""Turning the beam's belief into one place, a confidence and a tempo."""

import math
from typing import Any

import numpy as np

from oscfollower.followers.auto.beam import Beam, heaviest
from oscfollower.followers.auto.model import Model
from oscfollower.followers.auto.steps import Steps
from oscfollower.followers.base import WAITING
from oscfollower.jit import lean_kernel

_BEHIND, _AHEAD = 3, 6  # steps that count as the same place
_RETREAT_MASS = 0.9
_LOST_MISFIT = 0.6

REPORT = np.dtype(
    [
        ("step", np.int64),
        ("waiting", np.bool_),
        ("confidence", np.float64),
        ("bpm", np.float64),
        ("lost", np.bool_),
        ("masses", np.float64, _BEHIND + 1 + _AHEAD),
    ],
    align=True,
)


@lean_kernel
def _gather(beam: Beam, centre: int, masses: Any) -> float:
    masses[:] = 0
    total = 0.0
    for index in range(beam.count[0]):
        guess = beam.guesses[index]
        if -_BEHIND <= guess.step - centre <= _AHEAD:
            masses[guess.step - centre + _BEHIND] += guess.weight
            total += guess.weight
    return total


@lean_kernel
def update_report(report: Any, beam: Beam, steps: Steps, model: Model) -> int:
    """Gives the event."""
    masses, leader = report.masses, beam.guesses[heaviest(beam)]
    here = _gather(beam, report.step, masses)
    if here < model.leave_mass:
        if _gather(beam, leader.step, masses) > model.jump_mass:
            report.step, report.waiting = leader.step, leader.waiting
        here = _gather(beam, report.step, masses)
    place, reached = _BEHIND, 0.0
    if here > 0.5:
        for index in range(len(masses) - 1, -1, -1):
            reached += masses[index]
            ahead = index - _BEHIND
            needed = model.leap_mass if ahead > 1 else model.advance_mass if ahead == 1 else 1 - _RETREAT_MASS
            if reached >= needed * here:
                place = index
                break
    report.step += place - _BEHIND
    misfit = waiting = 0.0
    for index in range(beam.count[0]):
        guess = beam.guesses[index]
        misfit += guess.weight * guess.misfit
        waiting += guess.weight * (guess.waiting and guess.step == report.step)
    if masses[place] > 0:
        report.waiting = waiting > masses[place] / 2
    report.confidence = masses[place]
    report.lost = not report.waiting and (misfit > _LOST_MISFIT or here < model.leave_mass)
    report.bpm = steps.steps[max(report.step, 1)].bpm * math.exp(-leader.slowness)
    return WAITING if report.waiting else steps.steps[report.step].event

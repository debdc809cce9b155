"""The log odds as heard with allowances: for the player's intonation, for talk, and for clutter.

A singer's pitch is continuous and wanders. So each written pitch is credited with what sounds near it, under
a kernel whose centre drifts with the player and whose width is how much they miss by. For a clarinet in tune
the kernel shrinks to one semitone, and nothing changes.

Clutter is the rate of attacks that the score doesn't explain, such as the loudspeakers'. The more there is,
the more it takes to count as a note. So it does for a sound much softer than the last notes.
"""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from oscfollower.core.compilation import lean_kernel
from oscfollower.followers.auto_audio.columns import LEVEL, ONSET, ONSET_FRAMES, SOUNDING, TALKING, Columns
from oscfollower.followers.auto_audio.evidence import transposed
from oscfollower.followers.auto_audio.model import Model
from oscfollower.followers.auto_audio.spectrum import Floats, highest
from oscfollower.followers.auto_audio.steps import NO_NOTE, PASSING, Steps

_REACH = 4  # semitones
_FURTHEST_OFFSET = 2.0
_FIRST_FRAME, _LAST_FRAME = 10, 45  # of a note, in which its pitch is judged: after the scoop
_SURE = 0.9999
_CLEAR_LOG_ODDS, _LEVEL_RATE, _MOST_FAINTNESS = 2.0, 0.02, 4.0

_STATE = np.dtype(
    [
        ("offset", np.float64),  # semitones by which the player is sharp
        ("variance", np.float64),  # of their notes about that
        ("waver", np.float64),  # how much of a note lies on the next semitone; it needs no score
        ("talk", np.float64),  # the probability that someone is talking, held between their words
        ("clutter", np.float64),  # the probability on a frame of an attack that isn't written nearby
        ("level", np.float64),  # decibels, of the player's recent notes
    ]
)


class Intonation(NamedTuple):
    probabilities: Floats  # [row, column], as the networks give them
    log_odds: Floats  # [row, column], with the allowance
    kernel: Floats
    state: NDArray[np.void]
    semitones: int
    pitched: int


def new_intonation(columns: Columns, variance: float, clutter: float) -> Intonation:
    probabilities, log_odds = np.zeros((2, 2, columns.size), np.float32)
    state = np.array([(0.0, variance, 0.0, 0.0, clutter, 0.0)], _STATE)
    kernel = np.zeros(2 * _REACH + 1, np.float32)
    return Intonation(probabilities, log_odds, kernel, state, columns.semitones, columns.pitched)


@lean_kernel
def looseness(intonation: Intonation, model: Model) -> float:
    """The variance of the player's notes, in square semitones."""
    state = intonation.state[0]
    return state.variance + model.waver_variance * max(state.waver - model.usual_waver, 0.0)


@lean_kernel
def allow_for_intonation(intonation: Intonation, model: Model, log_odds: Floats) -> None:
    """Fill `intonation.log_odds`. The column for any note is left with those that no pitch accounts for."""
    f, state, kernel = np.float32, intonation.state[0], intonation.kernel
    semitones, pitched = intonation.semitones, intonation.pitched
    width = model.intonation_width * math.sqrt(looseness(intonation, model)) + 1e-3
    nearest = abs(state.offset - round(state.offset))
    for index in range(len(kernel)):
        kernel[index] = math.exp((nearest - abs(index - _REACH - state.offset)) / width)
    state.talk = max(1 / (1 + math.exp(model.talk_neutral - log_odds[TALKING])), state.talk * model.talk_hold)
    clutter = math.log(1 + state.clutter / model.usual_clutter)
    faintness = _faintness(state, model, log_odds[LEVEL], highest(log_odds[SOUNDING, :pitched]))
    for row in (SOUNDING, ONSET):
        heard, allowed = intonation.probabilities[row], intonation.log_odds[row]
        for column in range(len(heard)):
            heard[column] = f(1) / (f(1) + math.exp(-log_odds[row, column]))
            allowed[column] = 0 if column < pitched else heard[column]
        for column in range(pitched + 1):
            heard[column] *= f(1 - model.talk_mask * state.talk)
        for first in range(0, pitched, semitones):
            for step in range(-_REACH, _REACH + 1):
                if kernel[step + _REACH] > 1e-3:
                    sources, targets = heard[first + max(step, 0) :], allowed[first + max(-step, 0) :]
                    for column in range(semitones - abs(step)):
                        targets[column] += kernel[step + _REACH] * sources[column]
        if row == SOUNDING:
            allowed[pitched + 1 :] = 0  # strokes do not sound on
        unclaimed = max(heard[pitched] - heard[:pitched].sum(), f(0))
        allowed[pitched] = unclaimed
        if row == ONSET:
            # An attack with no pitch of its own is most probably a sounding note that is struck again.
            sounding, share = intonation.probabilities[SOUNDING], f(model.any_onset_share * heard[pitched])
            total = sounding[:pitched].sum()
            again = f(model.again_share) * unclaimed / max(total, f(1))
            for column in range(pitched):
                allowed[column] += share + again * sounding[column]
            allowed[pitched] *= 1 - model.again_share * min(total, 1.0)
        caution = f(clutter * (model.clutter_onset_weight if row == ONSET else model.clutter_sounding_weight))
        caution += f(faintness)
        for column in range(len(heard)):
            probability = min(allowed[column] + f(1e-6), f(_SURE))
            allowed[column] = math.log(probability / (f(1) - probability)) - caution * (column <= pitched)


@lean_kernel
def _faintness(state: Any, model: Model, level: float, log_odds: np.float32) -> float:
    """The log odds against a sound that is far softer than the player has been: it is probably an echo."""
    if log_odds > _CLEAR_LOG_ODDS:
        state.level = state.level + _LEVEL_RATE * (level - state.level) if state.level else level
    return min(model.faint_weight * max(state.level - level - model.faint_width, 0.0), _MOST_FAINTNESS)


@lean_kernel
def _power(probabilities: Floats) -> float:
    """Squared, so that the faint probability which every pitch has counts for nothing."""
    total = np.float32(0)
    for probability in probabilities:
        total += probability * probability
    return float(total)


@lean_kernel
def follow_clutter(intonation: Intonation, model: Model, steps: Steps, leader: Any) -> None:
    if leader.waiting:
        return
    state, onsets = intonation.state[0], intonation.probabilities[ONSET, : intonation.pitched]
    unwritten = _power(onsets)
    for step in range(leader.step, min(leader.step + 2, len(steps.steps))):
        template = steps.templates[steps.steps[step].template]
        for entry in steps.entries[template.first : template.end]:
            if entry.column < len(onsets) and (entry.role <= PASSING or leader.age < 2 * ONSET_FRAMES):
                column = transposed(steps, entry.column, leader.shift)
                unwritten -= _power(onsets[max(column - 1, 0) : column + 2])  # a near miss is the player's
    state.clutter += model.clutter_rate * (min(max(unwritten, 0.0), 1.0) - state.clutter)


@lean_kernel
def follow_intonation(intonation: Intonation, model: Model, steps: Steps, leader: Any) -> None:
    """Learn from what sounds near the note that is most probably being played."""
    state, sounding = intonation.state[0], intonation.probabilities[SOUNDING, : intonation.pitched]
    top = min(max(int(np.argmax(sounding)), 1), len(sounding) - 2)
    below, at, above = sounding[top - 1], sounding[top], sounding[top + 1]
    if below + at + above < 0.6:
        return
    state.waver += model.waver_rate * (max(below, above) / (below + at + above) - state.waver)
    template = steps.templates[steps.steps[leader.step].template]
    if leader.waiting or template.single == NO_NOTE or not _FIRST_FRAME <= leader.age <= _LAST_FRAME:
        return
    error = top + (above - below) / (below + at + above) - template.single - leader.shift - state.offset
    if abs(error) < _REACH - 1:
        variance = looseness(intonation, model)
        drift = model.offset_rate * variance / (variance + model.offset_variance) * min(max(error, -1.0), 1.0)
        state.offset = min(
            max(state.offset * (1 - model.offset_return) + drift, -_FURTHEST_OFFSET), _FURTHEST_OFFSET
        )
        state.variance += model.variance_rate * (min(error * error, model.largest_variance) - state.variance)

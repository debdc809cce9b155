"""Notes that begin within a step: slips, stutters, flutter tonguing, and trills that aren't written."""

import math
from typing import Any

from oscfollower.core.compilation import lean_kernel
from oscfollower.followers.auto_audio.beam import LIGHTEST, RESTARTED, Beam, add, draft, enter
from oscfollower.followers.auto_audio.evidence import role_of
from oscfollower.followers.auto_audio.model import Model
from oscfollower.followers.auto_audio.spectrum import FRAME_S
from oscfollower.followers.auto_audio.steps import Steps
from oscfollower.followers.auto_audio.taps import ONSET_FRAMES
from oscfollower.followers.auto_audio.templates import NO_NOTE, REPEATED

MISFIT_MEMORY = 0.7  # what a note keeps of the record of those before
_EXTRA_WHILE_WAITING = 0.003  # a frame: players tune, and try notes
_EXTRA_WHEN_LOST = 0.3  # stray notes come in runs
_EXTRA_TAKES_TIME = 0.5
_EXTRA_SPAN_S = (0.2, 0.6)  # a step's chance of an extra note is spread over its length, within these
_LIGHTEST_EXTRA = 100 * LIGHTEST  # each guess spawns its own, so they would crowd the beam
_AGAIN = 3e-4  # a frame: that a note begins again, as with a change of bow
_ORNAMENT_FRAMES = 20  # the longest note of a trill or a flutter
_WIDEST_TRILL = 4  # semitones

# The chance of each pitch for a stray note. In a line, neighbours and octaves are the usual slips.
ANY_PITCH, _NEIGHBOUR, _REMOTE = 0.03, 0.15, 0.008


@lean_kernel
def add_extras(beam: Beam, steps: Steps, model: Model, guess: Any, stray: int, polyphonic: bool) -> None:
    """Each way in which the note in the column `stray` may have begun with the guess still on its step."""
    template = steps.steps[guess.step].template
    own_note = not guess.waiting and role_of(steps, template, stray - guess.shift) <= REPEATED
    if own_note and guess.age < ONSET_FRAMES:
        return
    in_ornament = guess.stray != NO_NOTE and guess.stray_age < _ORNAMENT_FRAMES
    if in_ornament and (own_note or stray == guess.auxiliary):
        _add_again(beam, guess, stray, model.in_ornament, MISFIT_MEMORY * guess.misfit)
        return
    if not (own_note and _comes_next(steps, guess, stray)):
        _add_extra(beam, steps, model, guess, stray, polyphonic)
    if own_note:
        _add_again(beam, guess, stray, _AGAIN, guess.misfit)


@lean_kernel
def _comes_next(steps: Steps, guess: Any, column: int) -> bool:
    """If so, a note struck again is that step out of time, and not a stutter."""
    following = steps.steps[min(guess.step + 1, len(steps.steps) - 1)]
    return role_of(steps, following.template, column - guess.shift) <= REPEATED


@lean_kernel
def _add_extra(beam: Beam, steps: Steps, model: Model, guess: Any, stray: int, polyphonic: bool) -> None:
    """An extra note either fits within the step's time, or takes time of its own."""
    here = steps.steps[guess.step]
    if guess.waiting:
        weight = guess.weight * _EXTRA_WHILE_WAITING * ANY_PITCH
    else:
        seconds = min(max(here.seconds * math.exp(guess.slowness), _EXTRA_SPAN_S[0]), _EXTRA_SPAN_S[1])
        rate = (model.extra + _EXTRA_WHEN_LOST * guess.misfit**2) * FRAME_S / seconds
        weight = guess.weight * rate * chance_of_pitch(steps, here, stray - guess.shift, polyphonic)
    if weight < _LIGHTEST_EXTRA:
        return
    within = add(beam, guess, weight)
    within.stray, within.stray_age, within.excused = stray, 0, False
    within.misfit = MISFIT_MEMORY * guess.misfit + 1 - MISFIT_MEMORY
    if not guess.waiting:
        if 0 < abs(stray - guess.shift - steps.templates[here.template].pitch) <= _WIDEST_TRILL:
            within.auxiliary = stray
        new = draft(beam, guess.slowness, guess.doubt, guess.shift)
        new.stray, new.misfit = stray, within.misfit
        new.restarted = new.heard = True
        enter(beam, new, guess.step, RESTARTED, weight * _EXTRA_TAKES_TIME)
        within.weight *= 1 - _EXTRA_TAKES_TIME


@lean_kernel
def _add_again(beam: Beam, guess: Any, stray: int, chance: float, misfit: float) -> None:
    """A pitch that the step has had begins again, as in flutter tonguing or a trill that isn't written."""
    if guess.weight * chance > _LIGHTEST_EXTRA:
        again = add(beam, guess, guess.weight * chance)
        again.stray, again.stray_age, again.misfit, again.excused = stray, 0, misfit, True


@lean_kernel
def chance_of_pitch(steps: Steps, step: Any, played: int, polyphonic: bool) -> float:
    written = steps.templates[step.template].pitch
    distance = abs(played - written)
    if polyphonic or written == NO_NOTE:
        return ANY_PITCH
    return _NEIGHBOUR if distance <= 2 else ANY_PITCH if distance <= 7 or distance == 12 else _REMOTE

"""What a player may do in a frame: hold on, play the next note or a wrong one, add a note, or skip."""

import math
from typing import Any

from oscfollower.followers.auto.beam import (
    HIGHER,
    LIGHTEST,
    LOWER,
    OTHER_TEMPO,
    OVERBLOWN,
    RESTARTED,
    RETIMED,
    RIGHT,
    WRONG,
    Beam,
    add,
    draft,
    enter,
)
from oscfollower.followers.auto.evidence import role_of
from oscfollower.followers.auto.model import Model
from oscfollower.followers.auto.spectrum import FRAME_S
from oscfollower.followers.auto.steps import Steps
from oscfollower.followers.auto.taps import ONSET_FRAMES
from oscfollower.followers.auto.templates import NO_NOTE, REPEATED
from oscfollower.followers.auto.timing import implied_slowness, learn_tempo, survival
from oscfollower.jit import lean_kernel

START_A_FRAME = 0.003  # the chance of the first note, on each frame of waiting
_EXTRA_WHILE_WAITING = 0.003  # a frame: players tune, and try notes
_EXTRA_WHEN_LOST = 0.3  # stray notes come in runs
_EXTRA_TAKES_TIME = 0.5
_AGAIN = 3e-4  # a frame: that a note begins again, as with a change of bow
_ORNAMENT_FRAMES = 20  # the longest note of a trill or a flutter
_WIDEST_TRILL = 4  # semitones
_SKIP_TWO = 0.1  # against skipping one
_SKIP_GRACE = 0.3
_NEW_TEMPO_DOUBT = 0.2**2  # where the score changes tempo
_MISFIT_MEMORY = 0.7  # what a note keeps of the record of those before
_SUSPECT_SHIFT = 0.25  # the misfit at which the pitch standard is doubted
_TRANSPOSE = 1e-3  # the chance, then, that it is a semitone off
_TRANSPOSE_AGAIN = 0.3  # and if this note and the last were both off by the same semitone
_EXTRA_SPAN_S = (0.2, 0.6)  # a step's chance of an extra note is spread over its length, within these
_LIGHTEST_EXTRA = 100 * LIGHTEST  # each guess spawns its own, so they would crowd the beam

# The chance of each pitch for a stray note. In a line, neighbours and octaves are the usual slips.
ANY_PITCH, _NEIGHBOUR, _REMOTE = 0.03, 0.15, 0.008


@lean_kernel
def branch(beam: Beam, steps: Steps, model: Model, candidate: int, polyphonic: bool) -> None:
    """Age every guess by a frame, and add what may come of it. `candidate` may be a stray note."""
    count = beam.size[0]
    for index in range(count):
        beam.guesses[index].age += 1
        beam.guesses[index].stray_age += 1
    for index in range(count):
        guess = beam.guesses[index]
        stray = candidate if guess.stray == NO_NOTE or guess.stray_age >= ONSET_FRAMES else NO_NOTE
        leaving = 0.0
        if guess.waiting:
            leaving = guess.weight * START_A_FRAME
        elif guess.step + 1 < len(steps.steps):
            lasts = survival(model, steps.steps[guess.step], guess, guess.age + 0.5)
            leaving = guess.weight * max(1 - lasts / guess.survival, 0.0)
            guess.survival = lasts
            guess.weight -= leaving
        if leaving > beam.lightest[0]:
            _move_on(beam, steps, model, guess, leaving, stray, polyphonic)
            _change_tempo(beam, steps.steps[guess.step], model, guess, leaving)
        if stray == NO_NOTE:
            continue
        template = steps.steps[guess.step].template
        own_note = not guess.waiting and role_of(steps, template, stray - guess.shift) <= REPEATED
        if own_note and guess.age < ONSET_FRAMES:
            continue
        if (
            guess.stray != NO_NOTE
            and guess.stray_age < _ORNAMENT_FRAMES
            and (own_note or stray == guess.auxiliary)
        ):
            _add_again(beam, guess, stray, model.in_ornament, _MISFIT_MEMORY * guess.misfit)
            continue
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
def _move_on(
    beam: Beam, steps: Steps, model: Model, guess: Any, weight: float, stray: int, polyphonic: bool
) -> None:
    step = guess.step + 1
    following = steps.steps[step]
    slowness, doubt = guess.slowness, guess.doubt
    if not guess.waiting:
        slowness, doubt = learn_tempo(model, steps.steps[guess.step], guess)
    new = draft(beam, slowness, doubt + _NEW_TEMPO_DOUBT * following.new_tempo, guess.shift)
    new.misfit = _MISFIT_MEMORY * guess.misfit
    enter(beam, new, step, RIGHT, weight)
    for passed in range(1, 3):
        if step + passed < len(steps.steps):
            skip = model.skip if passed == 1 else model.skip * _SKIP_TWO
            grace = steps.steps[step + passed - 1].grace and following.grace
            enter(beam, new, step + passed, RIGHT, weight * (_SKIP_GRACE if grace else skip))
    if stray == NO_NOTE:
        return
    written = steps.templates[following.template].pitch
    error = 0 if written == NO_NOTE else stray - guess.shift - written
    if guess.misfit > _SUSPECT_SHIFT:
        for way, change in ((LOWER, -1), (HIGHER, 1)):
            new.shift = guess.shift + change
            chance = _TRANSPOSE_AGAIN if guess.error == error == change else _TRANSPOSE
            enter(beam, new, step, way, weight * chance * (abs(new.shift) <= 1))
        new.shift = guess.shift
    if role_of(steps, following.template, stray - guess.shift) > REPEATED:
        new.stray, new.error = stray, error
        new.excused = _is_overblown(error) and _is_overblown(guess.error)
        if new.excused:
            enter(beam, new, step, OVERBLOWN, weight * model.overblown)
        else:
            new.misfit += 1 - _MISFIT_MEMORY
            chance = _chance_of_pitch(steps, following, stray - guess.shift, polyphonic)
            enter(beam, new, step, WRONG, weight * model.wrong * chance)


@lean_kernel
def _is_overblown(error: int) -> bool:
    """As with harmonics, a missed octave sign, or a microphone that loses the fundamental."""
    return abs(error) == 12 or abs(error) == 19 or abs(error) == 24


@lean_kernel
def _change_tempo(beam: Beam, step: Any, model: Model, guess: Any, weight: float) -> None:
    """A step far out of time is usually a liberty, but may be the first of a new tempo. Both are kept."""
    if guess.waiting or guess.restarted or step.free:
        return
    slowness = implied_slowness(step, guess)
    if abs(slowness - guess.slowness) > OTHER_TEMPO:
        new = draft(beam, slowness, _NEW_TEMPO_DOUBT + (model.jitter_s / step.seconds) ** 2, guess.shift)
        new.misfit = _MISFIT_MEMORY * guess.misfit
        enter(beam, new, guess.step + 1, RETIMED, weight * model.subito)


@lean_kernel
def _add_extra(beam: Beam, steps: Steps, model: Model, guess: Any, stray: int, polyphonic: bool) -> None:
    """An extra note either fits within the step's time, or takes time of its own."""
    here = steps.steps[guess.step]
    if guess.waiting:
        weight = guess.weight * _EXTRA_WHILE_WAITING * ANY_PITCH
    else:
        seconds = min(max(here.seconds * math.exp(guess.slowness), _EXTRA_SPAN_S[0]), _EXTRA_SPAN_S[1])
        rate = (model.extra + _EXTRA_WHEN_LOST * guess.misfit**2) * FRAME_S / seconds
        weight = guess.weight * rate * _chance_of_pitch(steps, here, stray - guess.shift, polyphonic)
    if weight < _LIGHTEST_EXTRA:
        return
    within = add(beam, guess, weight)
    within.stray, within.stray_age, within.excused = stray, 0, False
    within.misfit = _MISFIT_MEMORY * guess.misfit + 1 - _MISFIT_MEMORY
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
def _chance_of_pitch(steps: Steps, step: Any, played: int, polyphonic: bool) -> float:
    written = steps.templates[step.template].pitch
    distance = abs(played - written)
    if polyphonic or written == NO_NOTE:
        return ANY_PITCH
    return _NEIGHBOUR if distance <= 2 else ANY_PITCH if distance <= 7 or distance == 12 else _REMOTE

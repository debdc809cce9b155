"""What a player may do in a frame: hold on, go on to the next note or a wrong one, skip, or change tempo."""

from typing import Any

from oscfollower.core.compilation import lean_kernel
from oscfollower.followers.auto_audio.beam import (
    HIGHER,
    LOWER,
    OTHER_TEMPO,
    OVERBLOWN,
    RETIMED,
    RIGHT,
    WRONG,
    Beam,
    draft,
    enter,
)
from oscfollower.followers.auto_audio.evidence import role_of
from oscfollower.followers.auto_audio.extras import MISFIT_MEMORY, add_extras, chance_of_pitch
from oscfollower.followers.auto_audio.model import Model
from oscfollower.followers.auto_audio.steps import Steps
from oscfollower.followers.auto_audio.taps import ONSET_FRAMES
from oscfollower.followers.auto_audio.templates import NO_NOTE, REPEATED
from oscfollower.followers.auto_audio.timing import implied_slowness, learn_tempo, survival

START_A_FRAME = 0.003  # the chance of the first note, on each frame of waiting
_SKIP_TWO = 0.1  # against skipping one
_SKIP_GRACE = 0.3
_NEW_TEMPO_DOUBT = 0.2**2  # where the tempo changes
_SUSPECT_SHIFT = 0.25  # the misfit at which the pitch standard is doubted
_TRANSPOSE = 1e-3  # the chance, then, that it is a semitone off
_TRANSPOSE_AGAIN = 0.3  # and if this note and the last were both off by the same semitone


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
        if stray != NO_NOTE:
            add_extras(beam, steps, model, guess, stray, polyphonic)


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
    new.misfit = MISFIT_MEMORY * guess.misfit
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
            new.misfit += 1 - MISFIT_MEMORY
            chance = chance_of_pitch(steps, following, stray - guess.shift, polyphonic)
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
        new.misfit = MISFIT_MEMORY * guess.misfit
        enter(beam, new, guess.step + 1, RETIMED, weight * model.subito)

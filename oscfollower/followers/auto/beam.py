"""The beam: a few dozen guesses at where the player is, since when, and at what tempo."""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from oscfollower.followers.auto.evidence import ATTACK, NO_NOTE, SUSTAIN, Evidence, age_class, match, role_of
from oscfollower.followers.auto.model import Model
from oscfollower.followers.auto.spectrum import FRAME_S
from oscfollower.followers.auto.steps import HELD, NEW, Steps
from oscfollower.followers.auto.taps import ONSET_FRAMES
from oscfollower.followers.auto.timing import learn_tempo, survival
from oscfollower.jit import kernel

WIDTH = 150
LIGHTEST = 1e-9  # of the whole belief
_BRANCHES = 10  # more than the guesses that one can give rise to in a frame
_ALIKE_AGES = 0.06  # guesses at one step merge if their ages differ by less than this share
START_A_FRAME = 0.003  # the chance of the first note, on each frame of waiting
_EXTRA_WHILE_WAITING = 0.003  # a frame: players tune and try notes
_ALIGNMENTS = 3.0  # a right note's attack fits on about so many frames; a stray one is tried on one
_SKIP_GRACE = 0.3
_NEW_TEMPO_DOUBT = 0.2**2
_MISFIT_MEMORY = 0.7  # what a note keeps of the record of those before
_TRANSPOSE = 1e-5  # a note: that the pitch standard was misjudged by a semitone

GUESS = np.dtype(
    [
        ("weight", np.float64),
        ("survival", np.float64),  # the chance of having lasted to this age
        ("slowness", np.float64),  # log of played over written time
        ("doubt", np.float64),  # its variance
        ("misfit", np.float64),  # the share of recent notes that were stray
        ("step", np.int32),
        ("age", np.int32),  # frames
        ("stray", np.int32),  # the column of a wrong or extra note that is sounding, or NO_NOTE
        ("stray_age", np.int32),
        ("shift", np.int8),  # semitones from written to played, as at baroque pitch
        ("waiting", np.bool_),  # for the step after `step`
        ("unsure", np.bool_),  # an extra note has upset the timing
    ],
    align=True,
)


class Beam(NamedTuple):
    guesses: NDArray[np.void]  # oldest first
    count: NDArray[np.int64]
    slots: NDArray[np.int32]  # for each step, where a guess that may be merged with was last put


def new_beam(steps: Steps) -> Beam:
    guesses = np.zeros(2 * WIDTH * _BRANCHES, GUESS)
    return Beam(guesses, np.zeros(1, np.int64), np.zeros((len(steps.steps), 4), np.int32))


def wait_at(beam: Beam, step: int, slowness: float, doubt: float, shifts: dict[int, float]) -> None:
    for index, (shift, weight) in enumerate(shifts.items()):
        beam.guesses[index] = (weight, 1.0, slowness, doubt, 0.0, step - 1, 0, NO_NOTE, 0, shift, True, False)
    beam.count[0] = len(shifts)


@kernel
def chance_of_pitch(played: int, written: int, polyphonic: bool) -> float:
    """Of a stray note. Neighbours and octaves are the usual slips."""
    distance = abs(played - written)
    if polyphonic or written < 0:
        return 0.03
    return 0.15 if distance <= 2 else 0.03 if distance <= 7 or distance == 12 else 0.008


@kernel
def _enter(
    beam: Beam, kind: int, source: Any, step: int, weight: float, slowness: float, doubt: float, stray: int
) -> None:
    """Start a step, or restart its clock. Guesses that do so together merge by their moments."""
    if weight < LIGHTEST or step >= len(beam.slots):
        return
    misfit = _MISFIT_MEMORY * source.misfit + (1 - _MISFIT_MEMORY) * (stray != NO_NOTE)
    slot = beam.slots[step, kind]
    guess = beam.guesses[slot]
    fresh = slot < beam.count[0] and guess.age == 0 and not guess.waiting and guess.unsure == (kind == 2)
    if fresh and guess.step == step and guess.stray == stray and guess.shift == source.shift:
        share = weight / (guess.weight + weight)
        apart = slowness - guess.slowness
        guess.weight += weight
        guess.slowness += share * apart
        guess.doubt += share * (doubt - guess.doubt + (1 - share) * apart * apart)
        guess.misfit += share * (misfit - guess.misfit)
        return
    beam.slots[step, kind] = beam.count[0]
    add_guess(beam, step, 0, weight, slowness, doubt, source.shift)
    guess = beam.guesses[beam.count[0] - 1]
    guess.stray, guess.misfit, guess.unsure = stray, misfit, kind == 2


@kernel
def add_guess(
    beam: Beam, step: int, age: int, weight: float, slowness: float, doubt: float, shift: int
) -> None:
    guess = beam.guesses[beam.count[0]]
    beam.count[0] += 1
    guess.weight, guess.survival, guess.slowness, guess.doubt, guess.misfit = (
        weight,
        1.0,
        slowness,
        doubt,
        0.0,
    )
    guess.step, guess.age, guess.stray, guess.stray_age = step, age, NO_NOTE, 0
    guess.shift, guess.waiting, guess.unsure = shift, False, False


@kernel
def branch(beam: Beam, steps: Steps, model: Model, detected: int, polyphonic: bool) -> None:
    """Age every guess by a frame, and add what may come of it: the next note, a wrong or an extra one, a skip."""
    count, last = beam.count[0], len(steps.steps) - 1
    for index in range(count):
        beam.guesses[index].age += 1
        beam.guesses[index].stray_age += 1
    for index in range(count):
        guess = beam.guesses[index]
        here = steps.steps[guess.step]
        if guess.waiting:
            leaving = guess.weight * START_A_FRAME
        else:
            lasts = survival(model, here, guess.slowness, guess.doubt, guess.unsure, guess.age + 0.5)
            leaving = guess.weight * max(1 - lasts / guess.survival, 0.0) if guess.step < last else 0.0
            guess.survival = lasts
            guess.weight -= leaving
        stray = detected != NO_NOTE and (guess.stray == NO_NOTE or guess.stray_age > ONSET_FRAMES // 2)
        if leaving > LIGHTEST:
            slowness, doubt = guess.slowness, guess.doubt
            if not guess.waiting:
                slowness, doubt = learn_tempo(model, here, slowness, doubt, guess.unsure, float(guess.age))
            following = steps.steps[guess.step + 1]
            doubt += _NEW_TEMPO_DOUBT * following.new_tempo
            _enter(beam, 0, guess, guess.step + 1, leaving, slowness, doubt, NO_NOTE)
            skip = _SKIP_GRACE if following.grace else model.skip
            _enter(beam, 0, guess, guess.step + 2, leaving * skip, slowness, doubt, NO_NOTE)
            if stray and role_of(steps, following.template, detected - guess.shift) != NEW:
                written = steps.templates[following.template].pitch
                chance = (
                    model.wrong * _ALIGNMENTS * chance_of_pitch(detected - guess.shift, written, polyphonic)
                )
                _enter(
                    beam,
                    1,
                    guess,
                    guess.step + 1,
                    leaving * chance * (0.1 if guess.waiting else 1.0),
                    slowness,
                    doubt,
                    detected,
                )
        if stray:
            _add_extra(beam, steps, model, index, detected, polyphonic)


@kernel
def _add_extra(beam: Beam, steps: Steps, model: Model, index: int, detected: int, polyphonic: bool) -> None:
    """An extra note either fits within the step's time, or takes time of its own."""
    guess = beam.guesses[index]
    here = steps.steps[guess.step]
    if guess.waiting:
        weight = _EXTRA_WHILE_WAITING * 0.03
    elif guess.age < ONSET_FRAMES and role_of(steps, here.template, detected - guess.shift) == NEW:
        return
    else:
        chance = model.extra + model.extra_after_extra * guess.misfit**2
        frames = min(max(here.seconds * math.exp(guess.slowness), 0.2), 0.6) / FRAME_S
        written = steps.templates[here.template].pitch
        weight = chance / frames * chance_of_pitch(detected - guess.shift, written, polyphonic)
    weight *= guess.weight * _ALIGNMENTS
    if weight < LIGHTEST:
        return
    if not guess.waiting:
        weight /= 2
        _enter(beam, 2, guess, guess.step, weight, guess.slowness, guess.doubt, detected)
    beam.guesses[beam.count[0]] = guess
    copy = beam.guesses[beam.count[0]]
    beam.count[0] += 1
    copy.weight, copy.stray, copy.stray_age = weight, detected, 0
    copy.misfit = _MISFIT_MEMORY * guess.misfit + 1 - _MISFIT_MEMORY


@kernel
def observe(beam: Beam, steps: Steps, model: Model, evidence: Evidence) -> float:
    """Weigh every guess by this frame. Gives the log of the frame's likelihood."""
    table, total = evidence.table, 0.0
    floor = -model.sustain_floor * evidence.now[0].weight / model.sustain_weight
    for index in range(beam.count[0]):
        guess = beam.guesses[index]
        template = 0 if guess.waiting else steps.steps[guess.step].template
        age = age_class(guess.age + ONSET_FRAMES * guess.unsure)
        attack, sustain = match(steps, template, guess.shift, table, age)
        attack, sustain = max(attack, -model.attack_floor), max(sustain, floor)
        if guess.waiting:
            sustain = floor
        if guess.stray != NO_NOTE:
            attack = max(attack, 0.0) + table[guess.stray, age_class(guess.stray_age), NEW]
            role = role_of(steps, template, guess.stray - guess.shift)
            if role > HELD:
                own = table[guess.stray, SUSTAIN, NEW]
                sustain = max(
                    sustain, sustain + own - (table[guess.stray, SUSTAIN, role] if role < 5 else 0.0)
                )
        guess.weight *= math.exp(attack + sustain)
        total += guess.weight
    for index in range(beam.count[0]):
        beam.guesses[index].weight /= total
    return math.log(total)


@kernel
def prune(beam: Beam) -> None:
    """Merge guesses that differ only a little in age, then keep the heaviest."""
    guesses, lightest = beam.guesses, LIGHTEST
    while True:
        kept = 0
        for index in range(beam.count[0]):
            guess = guesses[index]
            if guess.weight < lightest and not (guess.waiting and guess.weight > LIGHTEST**2):
                continue
            slot = beam.slots[guess.step, 3]
            if slot < kept and _alike(guesses[slot], guess):
                weight = guesses[slot].weight + guess.weight
                if guess.weight > guesses[slot].weight:
                    guesses[slot] = guess
                guesses[slot].weight = weight
            else:
                beam.slots[guess.step, 3] = kept
                guesses[kept] = guess
                kept += 1
        beam.count[0] = kept
        if kept <= WIDTH or lightest > 1e-3:
            beam.count[0] = min(kept, WIDTH)
            return
        lightest *= 4


@kernel
def _alike(one: Any, other: Any) -> bool:
    return (
        one.step == other.step
        and one.stray == other.stray
        and one.shift == other.shift
        and one.waiting == other.waiting
        and one.unsure == other.unsure
        and (one.waiting or abs(one.age - other.age) <= _ALIKE_AGES * one.age)
        and (
            one.stray == NO_NOTE
            or min(one.stray_age, other.stray_age) >= ONSET_FRAMES
            or one.stray_age == other.stray_age
        )
    )


@kernel
def heaviest(beam: Beam) -> int:
    best = 0
    for index in range(beam.count[0]):
        if beam.guesses[index].weight > beam.guesses[best].weight:
            best = index
    return best

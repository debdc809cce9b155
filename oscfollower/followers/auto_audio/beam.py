"""The beam: a few dozen guesses at where the player is, since when, and at what tempo."""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from oscfollower.core.compilation import lean_kernel
from oscfollower.followers.auto_audio.evidence import SUSTAIN, Evidence, age_class, match, role_of
from oscfollower.followers.auto_audio.model import Model
from oscfollower.followers.auto_audio.steps import Steps
from oscfollower.followers.auto_audio.taps import ONSET_FRAMES
from oscfollower.followers.auto_audio.templates import HELD, NEW, NO_NOTE, ROLES

WIDTH = 60
LIGHTEST = 1e-9  # of the whole belief
_TIGHTENING = 3.0  # the step by which the least weight is raised, until the beam is narrow enough
_ROOM = 16 * WIDTH  # more than a frame's branching can add

# Guesses merge if their ages differ by less than so many frames plus this share.
_ALIKE_FRAMES, _ALIKE_SHARE = 3, 0.06
OTHER_TEMPO = 0.35  # a difference in slowness that is more than rubato

_CLEARLY = 0.6  # the network's chance
_SOUNDS_ON_FRAMES = 12  # longer than a note takes to die away

# The ways into a step. Guesses that take the same one in the same frame merge.
RIGHT, WRONG, OVERBLOWN, RESTARTED, RETIMED, LOWER, HIGHER, _KEPT = range(8)

GUESS = np.dtype(
    [
        ("weight", np.float64),
        ("survival", np.float64),  # the chance of having lasted to this age
        ("slowness", np.float64),  # log of played over written time
        ("doubt", np.float64),  # its variance
        ("misfit", np.float64),  # the share of recent notes that were stray
        ("step", np.int64),
        ("age", np.int64),  # frames
        ("stray", np.int64),  # the column of a wrong or extra note that is sounding, or NO_NOTE
        ("stray_age", np.int64),
        ("auxiliary", np.int64),  # the column of the step's last extra note, which a trill would come back to
        ("error", np.int64),  # semitones from the step's top note to the wrong note that began it, or 0
        ("excused", np.bool_),  # the stray note is no sign of being lost
        ("shift", np.int64),  # semitones from written to played, as at baroque pitch
        ("waiting", np.bool_),  # for the step after `step`
        ("heard", np.bool_),  # something has sounded for this step: it is not here by the clock alone
        ("restarted", np.bool_),  # `age` counts from an extra note that took time of its own
    ],
    align=True,
)


class Beam(NamedTuple):
    guesses: NDArray[np.void]  # oldest first; the last is for `draft`
    size: NDArray[np.int64]
    lightest: NDArray[np.float64]  # below this weight, a new guess has no chance of being kept
    slots: NDArray[np.int32]  # [step, way]: where a guess that may be merged with was last put


def new_beam(steps: Steps) -> Beam:
    slots = np.zeros((len(steps.steps), _KEPT + 1), np.int32)
    return Beam(np.zeros(_ROOM, GUESS), np.zeros(1, np.int64), np.full(1, LIGHTEST), slots)


def wait_at(beam: Beam, step: int, doubt: float, shifts: dict[int, float]) -> None:
    for index, (shift, weight) in enumerate(shifts.items()):
        guess = beam.guesses[index]
        beam.guesses[index] = 0
        guess["weight"], guess["step"], guess["shift"], guess["doubt"] = weight, step - 1, shift, doubt
        guess["stray"] = guess["auxiliary"] = NO_NOTE
        guess["survival"] = guess["waiting"] = guess["heard"] = 1
    beam.size[0], beam.lightest[0] = len(shifts), LIGHTEST


@lean_kernel
def draft(beam: Beam, slowness: float, doubt: float, shift: int) -> Any:
    """A guess at the very start of a step, to be filled in and then entered or added."""
    guess = beam.guesses[-1]
    guess.slowness, guess.doubt, guess.shift = slowness, doubt, shift
    guess.survival, guess.misfit, guess.error = 1.0, 0.0, 0
    guess.age, guess.stray, guess.stray_age, guess.auxiliary = 0, NO_NOTE, 0, NO_NOTE
    guess.waiting = guess.excused = guess.heard = guess.restarted = False
    return guess


@lean_kernel
def add(beam: Beam, guess: Any, weight: float) -> Any:
    beam.guesses[beam.size[0]] = guess
    added = beam.guesses[beam.size[0]]
    added.weight = weight
    beam.size[0] += 1
    return added


@lean_kernel
def enter(beam: Beam, guess: Any, step: int, way: int, weight: float) -> None:
    """Guesses that start a step together merge by their moments."""
    if weight < beam.lightest[0] or step >= len(beam.slots):
        return
    guess.step = step
    slot = beam.slots[step, way]
    other = beam.guesses[slot]
    if slot < beam.size[0] and other.age == 0 and _same_kind(guess, other):
        share = weight / (other.weight + weight)
        apart = guess.slowness - other.slowness
        other.weight += weight
        other.slowness += share * apart
        other.doubt += share * (guess.doubt - other.doubt + (1 - share) * apart * apart)
        other.misfit += share * (guess.misfit - other.misfit)
    else:
        beam.slots[step, way] = beam.size[0]
        add(beam, guess, weight)


@lean_kernel
def observe(beam: Beam, steps: Steps, model: Model, evidence: Evidence) -> float:
    """Weigh every guess by this frame. Gives the log of the frame's likelihood."""
    table, floor = evidence.table, evidence.now[0].floor
    for index in range(beam.size[0]):
        guess = beam.guesses[index]
        template = 0 if guess.waiting else steps.steps[guess.step].template
        age = age_class(guess.age + ONSET_FRAMES * guess.restarted)
        attack, sustain = match(steps, template, guess.shift, table, age)
        attack, sustain = max(attack, -model.attack_floor), floor if guess.waiting else max(sustain, floor)
        if guess.stray != NO_NOTE:
            attack = max(attack, 0.0) + table[guess.stray, age_class(guess.stray_age), NEW]
            role = role_of(steps, template, guess.stray - guess.shift)
            if role > HELD:
                counted = table[guess.stray, SUSTAIN, role] if role < ROLES else 0.0
                sustain += max(table[guess.stray, SUSTAIN, NEW] - counted, 0.0)
        guess.weight *= math.exp(attack + sustain)
        guess.heard = guess.heard or _is_heard(guess, steps, evidence, attack)
    return normalise(beam)


@lean_kernel
def _is_heard(guess: Any, steps: Steps, evidence: Evidence, attack: float) -> bool:
    """A repeated note needs more. The network takes a note's end for the sign of another attack, and a hall
    can hide a true one; but a player who has stopped leaves silence."""
    template = steps.templates[steps.steps[guess.step].template]
    if template.pitch == NO_NOTE:
        return attack > 0
    track = evidence.tracks[min(max(template.pitch + guess.shift, 0), len(evidence.tracks) - 1)]
    sounds_on = guess.age >= _SOUNDS_ON_FRAMES and track.sounding > _CLEARLY
    return sounds_on or (attack > 0 and (not template.repeated or track.begun > _CLEARLY))


@lean_kernel
def normalise(beam: Beam) -> float:
    """Gives the log of the total weight that there was."""
    total = 0.0
    for index in range(beam.size[0]):
        total += beam.guesses[index].weight
    for index in range(beam.size[0]):
        beam.guesses[index].weight /= total
    return math.log(total)


@lean_kernel
def prune(beam: Beam) -> None:
    """Merge guesses that differ only a little in age, then keep the heaviest."""
    lightest = beam.lightest[0] * _TIGHTENING
    _merge_and_drop(beam, lightest)
    while beam.size[0] > WIDTH:
        lightest *= _TIGHTENING
        _merge_and_drop(beam, lightest)
    beam.lightest[0] = max(lightest / _TIGHTENING**3, LIGHTEST)


@lean_kernel
def _merge_and_drop(beam: Beam, lightest: float) -> None:
    guesses, kept, leader = beam.guesses, 0, heaviest(beam)
    for index in range(beam.size[0]):
        guess = guesses[index]
        if guess.weight < lightest and index != leader:
            continue
        slot = beam.slots[guess.step, _KEPT]
        if slot < kept and _same_kind(guesses[slot], guess) and _alike_in_time(guesses[slot], guess):
            weight = guesses[slot].weight + guess.weight
            if guess.weight > guesses[slot].weight:
                guesses[slot] = guess
            guesses[slot].weight = weight
        else:
            beam.slots[guess.step, _KEPT] = kept
            guesses[kept] = guess
            kept += 1
    beam.size[0] = kept


@lean_kernel
def _same_kind(one: Any, other: Any) -> bool:
    return (
        one.step == other.step
        and one.stray == other.stray
        and one.shift == other.shift
        and one.waiting == other.waiting
        and one.restarted == other.restarted
    )


@lean_kernel
def _alike_in_time(one: Any, other: Any) -> bool:
    """During an attack, every frame of difference changes what is expected next."""
    if abs(one.slowness - other.slowness) > OTHER_TEMPO:
        return False
    if (
        one.stray != NO_NOTE
        and min(one.stray_age, other.stray_age) < ONSET_FRAMES
        and one.stray_age != other.stray_age
    ):
        return False
    if one.waiting or one.age == other.age:
        return True
    younger = min(one.age, other.age)
    return younger > ONSET_FRAMES and abs(one.age - other.age) <= _ALIKE_FRAMES + _ALIKE_SHARE * younger


@lean_kernel
def heaviest(beam: Beam) -> int:
    best = 0
    for index in range(beam.size[0]):
        if beam.guesses[index].weight > beam.guesses[best].weight:
            best = index
    return best

"""The search of the whole score, which finds the player after a jump.

It is the O(N) update of Nakamura et al. (2016), run once a note rather than once a frame. It scores the same
evidence as the beam, on the same scale, so its best paths can enter the beam with their true weight.
"""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from oscfollower.core.compilation import lean_kernel
from oscfollower.followers.auto_audio.beam import LIGHTEST, Beam, add, draft, heaviest, normalise
from oscfollower.followers.auto_audio.evidence import ATTACK, SUSTAIN, Evidence, age_class, match
from oscfollower.followers.auto_audio.extras import ANY_PITCH
from oscfollower.followers.auto_audio.model import Model
from oscfollower.followers.auto_audio.moves import START_A_FRAME
from oscfollower.followers.auto_audio.spectrum import FRAME_S, Floats
from oscfollower.followers.auto_audio.steps import Steps
from oscfollower.followers.auto_audio.taps import ONSET_FRAMES
from oscfollower.followers.auto_audio.templates import NEW, NO_NOTE, ROLES

_HANDED_OVER = 10  # paths, at each note
_HANDOVER_DOUBT = 0.2**2
_HEAD, _TAIL = range(2)  # the frames of the latest attack, and those between it and the one before
_IMPOSSIBLE, _CERTAIN = -1e9, 30.0  # log weights
_ALIGNMENTS = 3.0  # the beam fits an attack on about so many frames; the search tries one

# A path's timing is cruder than a guess's.
_SPREAD = 0.3
_TEMPO_GAIN = 0.3
_EXTRA_FRAMES = 30.0  # over which the chance of an extra note is spread
_FALSE_DETECTION = -2.0  # log chance

_RESUME_A_FRAME = 0.01  # a jump's first note may fall anywhere in about a second
_BREATH_S, _STOP_S = 0.2, 0.8  # an unwritten silence turns from the one into the other
_CONCERT_JUMPS, _CONCERT_SLIPS = 1e-4, 0.03  # scale their chances
_NEAR_STEPS = 30.0  # restarts thin out beyond this distance
_ANYWHERE = 0.5  # against near
_FORWARD = 0.4  # against going back
_SLIP_STEPS, _SLIP_BACK = 4.0, 0.15
_MEAN_RESUME = 2.0  # favoured places add about this much to a sum over distances

_FITTING = 0.1  # of misfit
_NOTES_TO_SHIFT = 8  # followed at another pitch, before the search moves to it too
_SHIFTS = (0, 1, -1)
_DOUBT_MISFIT, _DOUBT_NOTES = 0.5, 12  # from this misfit, and for so many notes, every shift is searched

PATH = np.dtype(
    [
        ("weight", np.float32),  # log, against the whole beam
        ("slowness", np.float32),
        ("age", np.int32),  # frames that it had spent on its step when the latest attack began
    ]
)
SEARCHING = np.dtype(
    [
        ("since", np.int64),  # frames since the latest attack began
        ("gap", np.int64),  # frames from the attack before it
        ("note", np.int64),  # its column
        ("origin", np.int64),  # the beam's step at the time
        ("beam_gain", np.float64),  # log likelihood that the beam has gained since the last update
        ("jump", np.float64),  # log chance of a jump at this attack, on the same scale
        ("slip", np.float64),
        ("floor", np.float64),  # the least that the tail can score
        ("shift", np.int64),  # the transposition that the player is believed to use
        ("shifted_notes", np.int64),
        ("doubt", np.int64),  # notes for which the others are still to be searched
    ]
)


class Search(NamedTuple):
    paths: NDArray[np.void]  # [shift, step]: the best one to each
    best: NDArray[np.int64]  # steps, best first
    scores: Floats  # [template, head or tail]
    sums: Floats  # [head or tail, column, age, role]
    distances: Floats  # [signed distance, jump or slip]: log chances
    now: NDArray[np.void]


def new_search(steps: Steps, evidence: Evidence) -> Search:
    count = len(steps.steps)
    distance = np.arange(-count, count + 1)
    far = 1 / (1 + abs(distance) / _NEAR_STEPS) ** 2 + _ANYWHERE * _NEAR_STEPS / count
    far *= np.where(distance > 0, _FORWARD, 1.0)
    near = np.log(np.where(distance > 0, 1.0, _SLIP_BACK) / _SLIP_STEPS) - abs(distance) / _SLIP_STEPS
    return Search(
        np.zeros((len(_SHIFTS), count), PATH),
        np.zeros(_HANDED_OVER, np.int64),
        np.zeros((len(steps.templates), 2), np.float32),
        np.zeros((2, *evidence.table.shape), np.float32),
        np.column_stack([np.log(_MEAN_RESUME * far / far.sum()), near]).astype(np.float32),
        np.zeros(1, SEARCHING),
    )


def forget(search: Search) -> None:
    search.paths["weight"] = _IMPOSSIBLE
    search.now["since"] = ONSET_FRAMES


@lean_kernel
def begin_frame(
    search: Search, beam: Beam, steps: Steps, model: Model, evidence: Evidence, concert: bool
) -> None:
    """Before the beam has seen the frame: at an attack, note how likely it is to start a jump."""
    now, heard = search.now[0], evidence.now[0]
    now.since += 1
    if heard.detected != NO_NOTE and now.since >= ONSET_FRAMES:
        now.gap, now.since, now.note = now.since, 0, heard.detected
        now.origin = beam.guesses[heaviest(beam)].step
        chance = 0.0
        for index in range(beam.size[0]):
            guess = beam.guesses[index]
            chance += guess.weight * _chance_of_jump(
                model, steps.steps[guess.step], guess, now.gap, heard.silence
            )
        heard.silence = 0
        now.jump = now.beam_gain + math.log(chance * (_CONCERT_JUMPS if concert else 1.0) * _ALIGNMENTS)
        slip = model.slip * (_CONCERT_SLIPS if concert else 1.0)
        now.slip = now.beam_gain + math.log(slip * _RESUME_A_FRAME * _ALIGNMENTS)
    part, age = (_HEAD if now.since < ONSET_FRAMES else _TAIL), age_class(now.since)
    sums, table = search.sums[part], evidence.table
    for column in range(len(table)):
        for role in range(ROLES):
            sums[column, ATTACK, role] += table[column, age, role]
            sums[column, SUSTAIN, role] += table[column, SUSTAIN, role]
    if part == _TAIL:
        now.floor += heard.floor


@lean_kernel
def _chance_of_jump(model: Model, step: Any, guess: Any, gap: int, silence: int) -> float:
    """On this frame. It grows with a silence that isn't written, or a note that rings far too long."""
    if guess.waiting:
        return model.start_elsewhere * START_A_FRAME
    pace = math.exp(guess.slowness)
    overdue = min(guess.age, gap) * FRAME_S / 2 - step.seconds * pace
    stop = max(silence * FRAME_S - step.rest_s * pace, overdue)
    stopped = min(max((stop - _BREATH_S) / (_STOP_S - _BREATH_S), 0.0), 1.0)
    return _RESUME_A_FRAME * model.jump ** (1 - stopped) * model.jump_after_stop**stopped


@lean_kernel
def end_frame(search: Search, beam: Beam, steps: Steps, model: Model, gain: float) -> None:
    """After the beam has seen the frame: once an attack is complete, move every path on."""
    now = search.now[0]
    now.beam_gain += gain
    if now.since != ONSET_FRAMES - 1:
        return
    leader = beam.guesses[heaviest(beam)]
    if leader.misfit < _FITTING and not leader.waiting:
        now.shifted_notes = now.shifted_notes + 1 if leader.shift != now.shift else 0
        if now.shifted_notes >= _NOTES_TO_SHIFT:
            now.shift, now.doubt = leader.shift, max(now.doubt, 1)  # so that the old paths are dropped
    doubted = now.doubt > 0
    now.doubt = _DOUBT_NOTES if leader.misfit > _DOUBT_MISFIT else max(now.doubt - 1, 0)
    for shift in _SHIFTS:
        paths = search.paths[shift]
        if shift == now.shift or now.doubt:
            _score_templates(search, steps, model, shift)
            entry = 0.0 if shift == now.shift else math.log(model.other_pitch)
            _advance(search, paths, steps, model, entry, leader.slowness)
            _give_to_beam(search, beam, shift, leader.misfit)
            _take_from_beam(paths, beam, shift)
        elif doubted:
            for path in paths:
                path.weight = _IMPOSSIBLE
    search.sums[:] = 0
    now.floor = 0.0
    now.beam_gain = normalise(beam)


@lean_kernel
def _score_templates(search: Search, steps: Steps, model: Model, shift: int) -> None:
    for part, floor in ((_HEAD, -model.attack_floor * ONSET_FRAMES), (_TAIL, search.now[0].floor)):
        for template in range(len(steps.templates)):
            attack, sustain = match(steps, template, shift, search.sums[part], ATTACK)
            search.scores[template, part] = max(attack + sustain, floor)


@lean_kernel
def _advance(search: Search, paths: Any, steps: Steps, model: Model, entry: float, slowness: float) -> None:
    """`entry` is the log chance of these paths' shift."""
    now, count = search.now[0], len(paths)
    note = search.sums[_HEAD, now.note]
    stray = note[ATTACK, NEW] + note[SUSTAIN, NEW]  # what the attack scores as a note that isn't written
    log_gap = math.log(now.gap * FRAME_S)
    on_time = math.log(_ALIGNMENTS * FRAME_S / (_SPREAD * math.sqrt(2 * math.pi)))
    out_of_time, skip = math.log(model.loose_share * _SPREAD), math.log(2 * model.skip)
    wrong = stray + math.log(model.wrong * ANY_PITCH)
    extra = max(stray + math.log(model.extra * ANY_PITCH * _ALIGNMENTS / _EXTRA_FRAMES), _FALSE_DETECTION)
    # What leaves the two steps before is carried along, since their paths have been overwritten.
    one_back = two_back = _IMPOSSIBLE
    one_slowness = two_slowness = slowness
    for index in range(1, count):
        step, path = steps.steps[index], paths[index]
        head = search.scores[step.template, _HEAD]
        held = path.weight + search.scores[step.template, _TAIL]
        lasted = math.log((path.age + now.gap) * FRAME_S) if path.age else log_gap
        error = lasted - step.log_seconds - path.slowness
        leaving = held + on_time - lasted + max(-0.5 * (error / _SPREAD) ** 2, out_of_time)
        leaving_slowness = path.slowness + _TEMPO_GAIN * min(max(error, -_SPREAD), _SPREAD)

        distance = search.distances[count + index - now.origin]
        best = entry + head + max(now.jump + distance[0] + step.resume, now.slip + distance[1])
        best_slowness = slowness
        if one_back + max(head, wrong) > best:
            best, best_slowness = one_back + max(head, wrong), one_slowness
        if two_back + skip + head > best:
            best, best_slowness = two_back + skip + head, two_slowness
        if held + extra > best:
            path.weight, path.age = held + extra - now.beam_gain, path.age + now.gap
        else:
            path.weight, path.slowness, path.age = best - now.beam_gain, best_slowness, 0
        two_back, two_slowness, one_back, one_slowness = one_back, one_slowness, leaving, leaving_slowness


@lean_kernel
def _give_to_beam(search: Search, beam: Beam, shift: int, misfit: float) -> None:
    """Whatever weight the beam lacks of the best paths that have just entered a step.

    They inherit the beam's misfit: among strange notes, a few that fit somewhere are no proof.
    """
    paths, best = search.paths[shift], search.best
    best[:] = 0  # no path ever reaches step 0
    for step in range(1, len(paths)):
        if paths[step].weight > paths[best[-1]].weight and paths[step].age == 0:
            place = len(best) - 1
            while place and paths[step].weight > paths[best[place - 1]].weight:
                best[place] = best[place - 1]
                place -= 1
            best[place] = step
    for step in best:
        weight = math.exp(min(paths[step].weight, _CERTAIN))
        for index in range(beam.size[0]):
            if beam.guesses[index].step == step and beam.guesses[index].shift == shift:
                weight -= beam.guesses[index].weight
        if weight > LIGHTEST:
            guess = draft(beam, np.float64(paths[step].slowness), _HANDOVER_DOUBT, shift)
            guess.step, guess.age, guess.misfit = step, ONSET_FRAMES - 1, misfit
            guess.heard = True
            add(beam, guess, weight)


@lean_kernel
def _take_from_beam(paths: Any, beam: Beam, shift: int) -> None:
    """Otherwise a twin passage would compete under two models, and the true place under only one."""
    for index in range(beam.size[0]):
        guess = beam.guesses[index]
        path = paths[guess.step]
        if guess.waiting or guess.shift != shift or guess.weight < LIGHTEST:
            continue
        if math.log(guess.weight) > path.weight:
            path.weight, path.slowness = math.log(guess.weight), guess.slowness
            path.age = 0 if guess.age < 2 * ONSET_FRAMES else guess.age - ONSET_FRAMES + 1

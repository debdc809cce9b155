"""The search of the whole score, which finds the player after a jump.

It is the O(N) update of Nakamura et al. (2016), run once a note rather than once a frame. It scores the same
evidence as the beam, on the same scale, so its best paths can enter the beam with their true weight.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from oscfollower.followers.auto.beam import LIGHTEST, Beam, add_guess, chance_of_pitch, heaviest
from oscfollower.followers.auto.evidence import ATTACK, NO_NOTE, SETTLING, SUSTAIN, Evidence, age_class, match
from oscfollower.followers.auto.model import Model
from oscfollower.followers.auto.spectrum import FRAME_S, Floats
from oscfollower.followers.auto.steps import NEW, ROLES, Steps
from oscfollower.followers.auto.taps import ONSET_FRAMES
from oscfollower.jit import kernel

HANDED_OVER = 10  # paths, at each note
_HEAD, _TAIL = range(2)  # the frames of the latest attack, and those between it and the one before
_IMPOSSIBLE = -1e9
_SPREAD = 0.3  # of a log duration, where the tempo is only roughly known
_ALIGNMENTS = 3.0
_RESUME_FRAMES = 100.0  # a jump's first note may fall on any of about so many frames
_NEAR_STEPS = 30.0  # restarts thin out beyond this distance
_FORWARD = 0.4  # against going back
_SLIP_STEPS = 4.0
_BREATH_S, _STOP_S = 0.3, 1.0  # an unwritten silence turns from the one into the other
_HANDOVER_DOUBT = 0.2**2

SEARCHING = np.dtype(
    [
        ("since", np.int64),  # frames since the latest attack began
        ("gap", np.int64),  # frames from the attack before it
        ("note", np.int64),  # its column
        ("beam_gain", np.float64),  # log likelihood that the beam has gained since the last update
        ("jump", np.float64),  # log chance of a jump at this attack, on the same scale
        ("slip", np.float64),
        ("origin", np.int64),
        ("floor", np.float64),
        ("jump_scale", np.float64),
    ]
)


class Search(NamedTuple):
    paths: Floats  # log weight of the best path to each step, against the whole beam
    tempi: Floats  # each path's slowness
    scores: Floats  # [template, head or tail]
    sums: Floats  # [head or tail, column, age, role]
    distances: Floats  # [jump or slip, signed distance]: log chances
    now: NDArray[np.void]


def new_search(steps: Steps, evidence: Evidence) -> Search:
    count = len(steps.steps)
    distance = np.arange(-count, count + 1)
    far = np.where(distance > 0, _FORWARD, 1.0) * (
        1 / (1 + abs(distance) / _NEAR_STEPS) ** 2 + 0.5 * _NEAR_STEPS / count
    )
    near = -abs(distance) / _SLIP_STEPS - np.where(distance > 0, 0, 2) - math.log(_SLIP_STEPS)
    distances = np.array([np.log(2 * far / far.sum()), near], np.float32)
    search = Search(
        np.empty(count, np.float32),
        np.zeros(count, np.float32),
        np.zeros((len(steps.templates), 2), np.float32),
        np.zeros((2, *evidence.table.shape), np.float32),
        distances,
        np.zeros(1, SEARCHING),
    )
    forget(search)
    return search


def forget(search: Search) -> None:
    search.paths[:] = _IMPOSSIBLE
    search.now["since"] = 1000


@kernel
def begin_frame(
    search: Search, beam: Beam, steps: Steps, model: Model, evidence: Evidence, scale: float
) -> None:
    """Before the beam has seen the frame: at an attack, note how likely it is to start a jump."""
    now, heard = search.now[0], evidence.now[0]
    now.since += 1
    if heard.detected != NO_NOTE and now.since >= ONSET_FRAMES:
        now.gap, now.since, now.note = now.since, 0, heard.detected
        now.origin = beam.guesses[heaviest(beam)].step
        silence, chance = heard.silence_before * FRAME_S, 0.0
        heard.silence_before = 0
        for index in range(beam.count[0]):
            guess = beam.guesses[index]
            here, pace = steps.steps[guess.step], math.exp(guess.slowness)
            overdue = min(guess.age, now.gap) * FRAME_S - 2 * here.seconds * pace
            stop = max(silence - here.rest_s * pace, overdue / 2)
            if guess.step == len(steps.steps) - 1:
                stop = max(stop, silence)
            stopped = min(max((stop - _BREATH_S) / (_STOP_S - _BREATH_S), 0.0), 1.0) ** 0.5
            own = model.jump ** (1 - stopped) * model.jump_after_stop**stopped
            chance += guess.weight * (model.start_elsewhere * 0.3 if guess.waiting else own)
        now.jump = now.beam_gain + math.log(scale * chance * _ALIGNMENTS / _RESUME_FRAMES)
        now.slip = now.beam_gain + math.log(model.slip * _ALIGNMENTS / _RESUME_FRAMES)
    part, age = (_HEAD if now.since < ONSET_FRAMES else _TAIL), age_class(now.since)
    sums, table = search.sums[part], evidence.table
    for column in range(len(table)):
        for role in range(ROLES):
            sums[column, ATTACK, role] += table[column, age, role]
            sums[column, SUSTAIN, role] += table[column, SUSTAIN, role]
    if part == _TAIL:
        now.floor -= model.sustain_floor * heard.weight / model.sustain_weight


@kernel
def end_frame(search: Search, beam: Beam, steps: Steps, model: Model, gain: float, polyphonic: bool) -> None:
    """After the beam has seen the frame: once an attack is complete, move every path on."""
    now = search.now[0]
    now.beam_gain += gain
    if now.since != ONSET_FRAMES - 1:
        return
    leader = beam.guesses[heaviest(beam)]
    shift = leader.shift if leader.misfit < 0.1 and not leader.waiting else 0
    head, tail = search.sums[_HEAD], search.sums[_TAIL]
    for template in range(len(steps.templates)):
        attack, sustain = match(steps, template, shift, head, ATTACK)
        search.scores[template, _HEAD] = max(attack + sustain, -model.attack_floor * ONSET_FRAMES)
        attack, sustain = match(steps, template, shift, tail, ATTACK)
        search.scores[template, _TAIL] = max(attack + sustain, now.floor)
    _advance(
        search, steps, model, head[now.note, ATTACK, NEW] + head[now.note, SUSTAIN, NEW], leader.slowness
    )
    search.sums[:] = 0
    now.beam_gain = now.floor = 0.0
    _hand_over(search, beam, shift)


@kernel
def _advance(search: Search, steps: Steps, model: Model, stray: float, slowness: float) -> None:
    now, paths, tempi, count = search.now[0], search.paths, search.tempi, len(search.paths)
    gap = math.log(now.gap * FRAME_S)
    on_time = math.log(_ALIGNMENTS / (now.gap * _SPREAD * math.sqrt(2 * math.pi)))
    out_of_time, skip = math.log(model.loose_share / 3), math.log(2 * model.skip)
    wrong = stray + math.log(model.wrong * 0.05)
    extra = max(stray + math.log(model.extra * 0.05 * _ALIGNMENTS / 30), -2.0)
    # Each path leaves from its own step, so the two before are carried along rather than overwritten.
    one_back = two_back = _IMPOSSIBLE
    one_tempo = two_tempo = slowness
    for step in range(1, count):
        here = steps.steps[step]
        head = search.scores[here.template, _HEAD]
        staying = paths[step] + search.scores[here.template, _TAIL]
        error = gap - here.log_seconds - tempi[step]
        fit = -0.5 * (error / _SPREAD) ** 2
        leaving = staying + on_time + max(fit, out_of_time)
        next_tempo = tempi[step] + 0.3 * min(max(error, -_SPREAD), _SPREAD)
        best, tempo = staying + extra, tempi[step]
        if one_back + max(head, wrong) > best:
            best, tempo = one_back + max(head, wrong), one_tempo
        if two_back + skip + head > best:
            best, tempo = two_back + skip + head, two_tempo
        distance = count + step - now.origin
        jump = max(
            now.jump + search.distances[0, distance] + here.resume, now.slip + search.distances[1, distance]
        )
        if jump + head > best:
            best, tempo = jump + head, slowness
        paths[step], tempi[step] = best - now.beam_gain, tempo
        two_back, two_tempo, one_back, one_tempo = one_back, one_tempo, leaving, next_tempo


@kernel
def _hand_over(search: Search, beam: Beam, shift: int) -> None:
    paths = search.paths
    best = np.zeros(HANDED_OVER, np.int64)  # steps, best first; step 0 is never reached
    for step in range(1, len(paths)):
        if paths[step] > paths[best[-1]]:
            place = HANDED_OVER - 1
            while place and paths[step] > paths[best[place - 1]]:
                best[place] = best[place - 1]
                place -= 1
            best[place] = step
    for step in best:
        weight = math.exp(min(paths[step], 30.0))
        for index in range(beam.count[0]):
            if beam.guesses[index].step == step and not beam.guesses[index].waiting:
                weight -= beam.guesses[index].weight
        if weight > LIGHTEST:
            add_guess(beam, step, ONSET_FRAMES - 1, weight, search.tempi[step], _HANDOVER_DOUBT, shift)
    total = 0.0
    for index in range(beam.count[0]):
        total += beam.guesses[index].weight
    for index in range(beam.count[0]):
        beam.guesses[index].weight /= total
    search.now[0].beam_gain = math.log(total)

"""The beam: a few dozen weighted hypotheses of where the player is, since when, and at what tempo.

On each frame, `branch` applies the transitions, `observe` the likelihood, and `prune` keeps the best.

Each hypothesis has a Gaussian over the log of played over written time, after Jiang and Raphael (2020). A
duration is log-logistic about the prediction: mostly tight, sometimes loose, and rarely a pause.
"""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from oscfollower.core.compilation import lean_kernel
from oscfollower.followers.auto_audio.columns import ONSET_FRAMES
from oscfollower.followers.auto_audio.evidence import (
    SUSTAIN,
    Evidence,
    age_class,
    either,
    match,
    role_of,
    transposed,
)
from oscfollower.followers.auto_audio.model import Model
from oscfollower.followers.auto_audio.spectrum import FRAME_S
from oscfollower.followers.auto_audio.steps import HELD, NEW, NO_NOTE, REPEATED, ROLES, Steps

WIDTH = 60
MIN_WEIGHT = 1e-9  # as a share of the posterior
_TIGHTENING = 3.0  # the factor by which the threshold is raised, until the beam is narrow enough
_CAPACITY = 24 * WIDTH  # more than a frame's transitions can add
_FULL_FOR_BRANCHES = 8 * WIDTH  # a step may have any number of written choices

# Hypotheses merge if their ages differ by less than so many frames plus this share.
_ALIKE_FRAMES, _ALIKE_SHARE = 3, 0.06
_OTHER_TEMPO = 0.35  # a difference in log_tempo_ratio that is more than rubato

_CLEAR_PROBABILITY = 0.6  # from the network

# The transitions into a step. Hypotheses that take the same one in the same frame merge.
RIGHT, WRONG, OVERBLOWN, RESTARTED, RETIMED, LOWER, HIGHER, _KEPT = range(8)

HYPOTHESIS = np.dtype(
    [
        ("weight", np.float64),
        ("survival", np.float64),  # the probability of having lasted to this age
        ("log_tempo_ratio", np.float64),  # the mean of log(played / written duration)
        ("variance", np.float64),  # of log_tempo_ratio
        ("stray_share", np.float64),  # of recent notes, as a running mean
        ("step", np.int64),
        ("age", np.int64),  # frames
        ("stray", np.int64),  # the column of a wrong or extra note that is sounding, or NO_NOTE
        ("stray_age", np.int64),
        ("auxiliary", np.int64),  # the column of the step's last extra note, which a trill would come back to
        ("error", np.int64),  # semitones from the step's top note to the wrong note that began it, or 0
        ("stray_expected", np.bool_),  # the stray note continues a trill or a run of octave errors
        ("shift", np.int64),  # semitones from written to played, as at baroque pitch
        ("waiting", np.bool_),  # for the step after `step`
        ("off_score", np.bool_),  # while waiting, something else is being played or said
        ("interrupted", np.bool_),  # it waits because the player left the score, and not since `wait_at`
        ("heard", np.bool_),  # sound supports this step, and not just elapsed time
        ("after_stop", np.bool_),  # it began after an unwritten stop in a concert
        ("restarted", np.bool_),  # `age` counts from an extra note that took time of its own
    ],
    align=True,
)


class Beam(NamedTuple):
    hypotheses: NDArray[np.void]  # oldest first; the last is for `draft`
    size: NDArray[np.int64]
    threshold: NDArray[np.float64]  # a new hypothesis with less weight would be pruned at once
    slots: NDArray[np.int32]  # [step, transition]: the index of the latest hypothesis to merge with


def new_beam(steps: Steps) -> Beam:
    slots = np.zeros((len(steps.steps), _KEPT + 1), np.int32)
    return Beam(np.zeros(_CAPACITY, HYPOTHESIS), np.zeros(1, np.int64), np.full(1, MIN_WEIGHT), slots)


def wait_at(beam: Beam, step: int, variance: float, shifts: dict[int, float]) -> None:
    """Replace the beam with hypotheses that wait for this step: one for each transposition and its weight."""
    for index, (shift, weight) in enumerate(shifts.items()):
        hypothesis = beam.hypotheses[index]
        beam.hypotheses[index] = 0
        hypothesis["weight"], hypothesis["variance"] = weight, variance
        hypothesis["step"], hypothesis["shift"] = step - 1, shift
        hypothesis["stray"] = hypothesis["auxiliary"] = NO_NOTE
        hypothesis["survival"] = hypothesis["waiting"] = hypothesis["heard"] = 1
    beam.size[0], beam.threshold[0] = len(shifts), MIN_WEIGHT


@lean_kernel
def draft(beam: Beam, log_tempo_ratio: float, variance: float, shift: int) -> Any:
    """The scratch hypothesis, reset to the start of a step. Fill it in, then `enter` or `add` it."""
    hypothesis = beam.hypotheses[-1]
    hypothesis.log_tempo_ratio, hypothesis.variance, hypothesis.shift = log_tempo_ratio, variance, shift
    hypothesis.survival, hypothesis.stray_share, hypothesis.error = 1.0, 0.0, 0
    hypothesis.age, hypothesis.stray, hypothesis.stray_age, hypothesis.auxiliary = 0, NO_NOTE, 0, NO_NOTE
    hypothesis.waiting = hypothesis.stray_expected = hypothesis.heard = hypothesis.restarted = False
    hypothesis.off_score = hypothesis.interrupted = hypothesis.after_stop = False
    return hypothesis


@lean_kernel
def add(beam: Beam, hypothesis: Any, weight: float) -> Any:
    beam.hypotheses[beam.size[0]] = hypothesis
    added = beam.hypotheses[beam.size[0]]
    added.weight = weight
    beam.size[0] += 1
    return added


@lean_kernel
def enter(beam: Beam, hypothesis: Any, step: int, transition: int, weight: float) -> None:
    """Add a hypothesis at the start of a step. Those that start it together merge by moment matching."""
    if weight < beam.threshold[0] or step >= len(beam.slots):
        return
    hypothesis.step = step
    slot = beam.slots[step, transition]
    other = beam.hypotheses[slot]
    if slot < beam.size[0] and other.age == 0 and _same_kind(hypothesis, other):
        share = weight / (other.weight + weight)
        apart = hypothesis.log_tempo_ratio - other.log_tempo_ratio
        other.weight += weight
        other.log_tempo_ratio += share * apart
        other.variance += share * (hypothesis.variance - other.variance + (1 - share) * apart * apart)
        other.stray_share += share * (hypothesis.stray_share - other.stray_share)
    else:
        beam.slots[step, transition] = beam.size[0]
        add(beam, hypothesis, weight)


@lean_kernel
def observe(beam: Beam, steps: Steps, model: Model, evidence: Evidence) -> float:
    """Multiply each weight by this frame's likelihood, and normalise. Returns the frame's log likelihood."""
    table, floor = evidence.table, evidence.summary[0].floor
    for index in range(beam.size[0]):
        hypothesis = beam.hypotheses[index]
        template = 0 if hypothesis.waiting else steps.steps[hypothesis.step].template
        age = age_class(hypothesis.age + ONSET_FRAMES * hypothesis.restarted)
        attack, sustain = match(steps, template, hypothesis.shift, table, age)
        attack = max(attack, -model.attack_floor)
        sustain = floor if hypothesis.waiting else max(sustain, floor)
        if hypothesis.stray != NO_NOTE:
            stray_attack = table[hypothesis.stray, age_class(hypothesis.stray_age), NEW]
            attack = max(attack, 0.0)
            attack = attack + stray_attack if steps.polyphonic else either(stray_attack, attack)
            role = role_of(steps, template, hypothesis.stray, hypothesis.shift)
            if role > HELD:
                counted = table[hypothesis.stray, SUSTAIN, role] if role < ROLES else 0.0
                stray_sustain = table[hypothesis.stray, SUSTAIN, NEW]
                added = sustain + max(stray_sustain - counted, 0.0)
                sustain = added if steps.polyphonic else max(sustain, min(added, stray_sustain))
        if hypothesis.off_score:
            summary = evidence.summary[0]
            sustain += summary.off_score if hypothesis.interrupted else summary.off_score_in_scale
        hypothesis.weight *= math.exp(attack + sustain)
        hypothesis.heard = hypothesis.heard or _is_heard(hypothesis, steps, model, evidence, attack)
    return normalise(beam)


@lean_kernel
def _is_heard(hypothesis: Any, steps: Steps, model: Model, evidence: Evidence, attack: float) -> bool:
    """Whether this frame's sound supports the hypothesis's step.

    A repeated note needs a clear onset, or a pitch that goes on sounding. The end of a note can give a weak
    false onset, and a hall can hide a true one; but a player who has stopped leaves silence.
    """
    template = steps.templates[steps.steps[hypothesis.step].template]
    if template.pitch == NO_NOTE:
        return attack > 0
    track = evidence.tracks[transposed(steps, template.pitch, hypothesis.shift)]
    if hypothesis.after_stop and template.single != NO_NOTE:
        return (
            hypothesis.age * FRAME_S >= _confirm_s(steps, model, hypothesis)
            and track.sounding > _CLEAR_PROBABILITY
        )
    sounds_on = hypothesis.age * FRAME_S >= model.sounds_on_s and track.sounding > _CLEAR_PROBABILITY
    return sounds_on or (attack > 0 and (not template.repeated or track.onset > _CLEAR_PROBABILITY))


@lean_kernel
def _confirm_s(steps: Steps, model: Model, hypothesis: Any) -> float:
    step = steps.steps[hypothesis.step]
    return min(model.confirm_s, 0.5 * (step.seconds - step.rest_s) * math.exp(hypothesis.log_tempo_ratio))


@lean_kernel
def normalise(beam: Beam) -> float:
    """Make the weights sum to one. Returns the log of their sum before."""
    total = 0.0
    for index in range(beam.size[0]):
        total += beam.hypotheses[index].weight
    for index in range(beam.size[0]):
        beam.hypotheses[index].weight /= total
    return math.log(total)


@lean_kernel
def prune(beam: Beam) -> None:
    """Merge hypotheses that differ only a little in age, then keep at most WIDTH of the most probable."""
    threshold = beam.threshold[0] * _TIGHTENING
    _merge_and_drop(beam, threshold)
    while beam.size[0] > WIDTH:
        threshold *= _TIGHTENING
        _merge_and_drop(beam, threshold)
    beam.threshold[0] = max(threshold / _TIGHTENING**3, MIN_WEIGHT)


@lean_kernel
def _merge_and_drop(beam: Beam, threshold: float) -> None:
    hypotheses, kept, leader = beam.hypotheses, 0, most_probable(beam)
    for index in range(beam.size[0]):
        hypothesis = hypotheses[index]
        if hypothesis.weight < threshold and index != leader:
            continue
        slot = beam.slots[hypothesis.step, _KEPT]
        if (
            slot < kept
            and _same_kind(hypotheses[slot], hypothesis)
            and _alike_in_time(hypotheses[slot], hypothesis)
        ):
            weight = hypotheses[slot].weight + hypothesis.weight
            if hypothesis.weight > hypotheses[slot].weight:
                hypotheses[slot] = hypothesis
            hypotheses[slot].weight = weight
        else:
            beam.slots[hypothesis.step, _KEPT] = kept
            hypotheses[kept] = hypothesis
            kept += 1
    beam.size[0] = kept


@lean_kernel
def _same_kind(one: Any, other: Any) -> bool:
    return (
        one.step == other.step
        and one.stray == other.stray
        and one.shift == other.shift
        and one.waiting == other.waiting
        and one.off_score == other.off_score
        and one.interrupted == other.interrupted
        and one.restarted == other.restarted
    )


@lean_kernel
def _alike_in_time(one: Any, other: Any) -> bool:
    """During an attack, every frame of difference changes what is expected next."""
    if abs(one.log_tempo_ratio - other.log_tempo_ratio) > _OTHER_TEMPO:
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
def most_probable(beam: Beam) -> int:
    best = 0
    for index in range(beam.size[0]):
        if beam.hypotheses[index].weight > beam.hypotheses[best].weight:
            best = index
    return best


# --- Durations and tempo ---

_LOGISTIC = math.pi / math.sqrt(3)  # a logistic distribution's slope, for a standard deviation of one
_FREE_LOOSE_SHARE = 0.6  # for a step whose length is unpredictable
_FREE_PAUSE_SHARE = 0.05
_PAUSE_S = 3.0  # half of all pauses are longer
_MAX_LOG_TEMPO_RATIO = math.log(6)  # the tempo stays within this factor of the written one, either way
_LARGEST_EXPONENT = 50.0


@lean_kernel
def _duration_mixture(model: Model, step: Any, hypothesis: Any) -> tuple[float, float, float]:
    """The share of loose durations, and the variances of the tight and the loose."""
    shared = hypothesis.variance + (model.jitter_s / step.seconds) ** 2
    loose = _FREE_LOOSE_SHARE if step.free or hypothesis.restarted else model.loose_share
    return loose, shared + model.spread**2, shared + model.loose_spread**2


@lean_kernel
def _tail(error: float, variance: float) -> float:
    return 1 / (1 + math.exp(min(_LOGISTIC * error / math.sqrt(variance), _LARGEST_EXPONENT)))


@lean_kernel
def survival(model: Model, step: Any, hypothesis: Any, frames: float) -> float:
    """The probability that the step lasts longer than this."""
    loose, tight_variance, loose_variance = _duration_mixture(model, step, hypothesis)
    seconds = frames * FRAME_S
    error = math.log(seconds) - step.log_seconds - hypothesis.log_tempo_ratio
    played = (1 - loose) * _tail(error, tight_variance) + loose * _tail(
        error - model.loose_stretch, loose_variance
    )
    played += model.cut_share * (max(1 - math.exp(error), 0.0) - played)
    pause = _FREE_PAUSE_SHARE if step.free else model.pause_share
    return (1 - pause) * played + pause / (1 + max(seconds - step.seconds, 0.0) / _PAUSE_S)


@lean_kernel
def implied_log_tempo_ratio(step: Any, hypothesis: Any) -> float:
    """The log_tempo_ratio at which the step would have been on time."""
    return min(
        max(math.log(hypothesis.age * FRAME_S) - step.log_seconds, -_MAX_LOG_TEMPO_RATIO),
        _MAX_LOG_TEMPO_RATIO,
    )


@lean_kernel
def update_tempo(model: Model, step: Any, hypothesis: Any) -> tuple[float, float]:
    """The mean and variance of log_tempo_ratio, if the step ends now.

    It is a Kalman update under each component of the mixture, merged by moment matching, so that one odd
    duration does little harm.
    """
    loose, tight_variance, loose_variance = _duration_mixture(model, step, hypothesis)
    error = math.log(hypothesis.age * FRAME_S) - step.log_seconds - hypothesis.log_tempo_ratio
    as_tight = (1 - loose) * math.exp(-0.5 * error**2 / tight_variance) / math.sqrt(tight_variance)
    as_loose = loose * math.exp(-0.5 * error**2 / loose_variance) / math.sqrt(loose_variance)
    total = as_tight + as_loose + model.pause_share
    tight, loose = as_tight / total, as_loose / total
    gain = hypothesis.variance * (tight / tight_variance + loose / loose_variance)
    apart = hypothesis.variance * error * (1 / tight_variance - 1 / loose_variance)
    drift = model.tempo_drift**2 * step.seconds + (0.0 if step.free else (1 - tight) * model.tempo_shock**2)
    variance = hypothesis.variance * (1 - gain) + tight * (1 - tight) * apart**2 + drift
    return min(
        max(hypothesis.log_tempo_ratio + gain * error, -_MAX_LOG_TEMPO_RATIO), _MAX_LOG_TEMPO_RATIO
    ), min(variance, model.first_tempo_spread**2)


# --- Transitions: stay, go on to the next note or a wrong one, skip, or change tempo ---

_SKIP_TWO = 0.1  # relative to skipping one
_SKIP_GRACE = 0.3
_NEW_TEMPO_VARIANCE = 0.2**2  # added where the tempo changes
_OUT_OF_COMPASS = 24  # the error of a note that is too far off for its pitch to be heard
_TRANSPOSE_STRAY_SHARE = 0.25  # the stray_share above which transpositions are tried
_TRANSPOSE = 1e-3  # the probability, then, that the player is a semitone off
_TRANSPOSE_AGAIN = 0.3  # and if this note and the last were both off by the same semitone


@lean_kernel
def branch(beam: Beam, steps: Steps, model: Model, evidence: Evidence) -> None:
    """Age each hypothesis by a frame and add its successors."""
    count, candidate = beam.size[0], evidence.summary[0].candidate
    for index in range(count):
        beam.hypotheses[index].age += 1
        beam.hypotheses[index].stray_age += 1
    for index in range(count):
        hypothesis = beam.hypotheses[index]
        stray = candidate if hypothesis.stray == NO_NOTE or hypothesis.stray_age >= ONSET_FRAMES else NO_NOTE
        leaving = 0.0
        is_last = hypothesis.step + 1 == len(steps.steps)
        if hypothesis.waiting and not is_last:
            leaving = hypothesis.weight * _entry_probability(model, steps.steps[hypothesis.step], hypothesis)
        elif not is_last:
            lasts = survival(model, steps.steps[hypothesis.step], hypothesis, hypothesis.age + 0.5)
            leaving = hypothesis.weight * max(1 - lasts / hypothesis.survival, 0.0)
            hypothesis.survival = lasts
            hypothesis.weight -= leaving
        if leaving > beam.threshold[0]:
            _move_on(beam, steps, model, hypothesis, leaving, stray, evidence.summary[0])
            _change_tempo(beam, steps, model, hypothesis, leaving, evidence.summary[0])
        if stray != NO_NOTE and not hypothesis.waiting:
            _add_extras(beam, steps, model, hypothesis, stray)
        _leave_score(beam, steps, model, hypothesis, evidence)


@lean_kernel
def _move_on(
    beam: Beam, steps: Steps, model: Model, hypothesis: Any, weight: float, stray: int, summary: Any
) -> None:
    """Share `weight` among the next step, written choices, skips, transpositions and a wrong note."""
    step = hypothesis.step + 1
    following = steps.steps[step]
    log_tempo_ratio, variance = hypothesis.log_tempo_ratio, hypothesis.variance
    if not hypothesis.waiting:
        log_tempo_ratio, variance = update_tempo(model, steps.steps[hypothesis.step], hypothesis)
    new = draft(beam, log_tempo_ratio, variance + _NEW_TEMPO_VARIANCE * following.new_tempo, hypothesis.shift)
    new.stray_share = _STRAY_DECAY * hypothesis.stray_share
    new.after_stop = _follows_stop(steps, hypothesis, summary)
    enter(beam, new, step, RIGHT, weight)
    for index in range(steps.steps[hypothesis.step].first_branch, steps.steps[hypothesis.step].end_branch):
        if beam.size[0] < _FULL_FOR_BRANCHES:
            enter(beam, new, steps.branches[index], RIGHT, weight * model.branch)
    for passed in range(1, 3):
        if step + passed < len(steps.steps):
            skip = model.skip if passed == 1 else model.skip * _SKIP_TWO
            grace = steps.steps[step + passed - 1].grace and following.grace
            enter(beam, new, step + passed, RIGHT, weight * (_SKIP_GRACE if grace else skip))
    if stray == NO_NOTE:
        return
    written = steps.templates[following.template].pitch
    error = 0 if written == NO_NOTE else stray - hypothesis.shift - written
    if hypothesis.stray_share > _TRANSPOSE_STRAY_SHARE:
        for transition, change in ((LOWER, -1), (HIGHER, 1)):
            new.shift = hypothesis.shift + change
            probability = _TRANSPOSE_AGAIN if hypothesis.error == error == change else _TRANSPOSE
            enter(beam, new, step, transition, weight * probability * (abs(new.shift) <= 1))
        new.shift = hypothesis.shift
    if role_of(steps, following.template, stray, hypothesis.shift) > REPEATED:
        new.stray, new.error = stray, error
        error = new.error = _OUT_OF_COMPASS if stray == steps.pitched else error
        new.stray_expected = _is_overblown(error) and _is_overblown(hypothesis.error)
        if new.stray_expected:
            enter(beam, new, step, OVERBLOWN, weight * model.overblown)
        else:
            new.stray_share += 1 - _STRAY_DECAY
            probability = _stray_pitch_probability(steps, following, stray - hypothesis.shift)
            wrong = (
                model.wrong
                + model.wrong_when_loose * summary.looseness
                + model.wrong_run * hypothesis.stray_share
            )
            enter(beam, new, step, WRONG, weight * wrong * probability)


@lean_kernel
def _follows_stop(steps: Steps, hypothesis: Any, summary: Any) -> bool:
    return summary.concert and summary.quiet > _MOSTLY_QUIET and _has_stopped(steps, hypothesis)


@lean_kernel
def _is_overblown(error: int) -> bool:
    """As with harmonics, a missed octave sign, or a microphone that loses the fundamental."""
    return abs(error) == 12 or abs(error) == 19 or abs(error) == 24


@lean_kernel
def _change_tempo(
    beam: Beam, steps: Steps, model: Model, hypothesis: Any, weight: float, summary: Any
) -> None:
    """A step far out of time is usually rubato, but may be the first of a new tempo. Both are kept."""
    step = steps.steps[hypothesis.step]
    if hypothesis.waiting or hypothesis.restarted or step.free:
        return
    log_tempo_ratio = implied_log_tempo_ratio(step, hypothesis)
    if abs(log_tempo_ratio - hypothesis.log_tempo_ratio) > _OTHER_TEMPO:
        new = draft(
            beam,
            log_tempo_ratio,
            _NEW_TEMPO_VARIANCE + (model.jitter_s / step.seconds) ** 2,
            hypothesis.shift,
        )
        new.stray_share = _STRAY_DECAY * hypothesis.stray_share
        new.after_stop = _follows_stop(steps, hypothesis, summary)
        enter(beam, new, hypothesis.step + 1, RETIMED, weight * model.tempo_change)


# --- Off the score: a waiting hypothesis is quiet, or explains any sound until the awaited step is heard ---

_OFF_SCORE_STRAY_SHARE = 0.55  # high enough for the search to try other transpositions
_LATE_S, _STOPPED_S = 0.2, 1.0  # as a step outlasts its time by this much, lateness turns into a stop
_LONG_STOP_S, _MOSTLY_QUIET = 1.5, 0.5
_FIRST_STEPS = 12  # within which a start may have been false
_FERMATA_FACTOR = 0.05  # on a stop, where the step may last any time


@lean_kernel
def _overdue_s(step: Any, hypothesis: Any) -> float:
    return hypothesis.age * FRAME_S - step.seconds * math.exp(hypothesis.log_tempo_ratio)


@lean_kernel
def _has_stopped(steps: Steps, hypothesis: Any) -> bool:
    """Whether the player has broken off where the score has no fermata and no passage."""
    step = steps.steps[hypothesis.step]
    if step.in_passage or step.free:
        return False
    return hypothesis.interrupted if hypothesis.waiting else _overdue_s(step, hypothesis) > _LONG_STOP_S


@lean_kernel
def _entry_probability(model: Model, step: Any, hypothesis: Any) -> float:
    """That a waiting player plays the awaited step on this frame."""
    quiet = model.resume if hypothesis.interrupted else model.start
    at_once = model.lead_in if hypothesis.step else model.start_at_once
    probability = (
        (model.resume_at_once if hypothesis.interrupted else at_once) if hypothesis.off_score else quiet
    )
    improvised = step.in_passage and hypothesis.interrupted
    return probability * (model.resume_after_passage if improvised else 1.0)


@lean_kernel
def _leave_score(beam: Beam, steps: Steps, model: Model, hypothesis: Any, evidence: Evidence) -> None:
    """Add the transitions into the waiting hypotheses, and between them."""
    summary, here = evidence.summary[0], steps.steps[hypothesis.step]
    attack, last = summary.candidate != NO_NOTE, here.resumes_at - 1
    if hypothesis.step <= _FIRST_STEPS and summary.silent_frames and _has_stopped(steps, hypothesis):
        _wait(beam, hypothesis, 0, False, False, model.false_start)
    if hypothesis.off_score:
        if summary.silent_frames * FRAME_S > model.quiet_s:
            _wait(beam, hypothesis, last, False, hypothesis.interrupted, model.fall_quiet)
            hypothesis.weight *= 1 - model.fall_quiet
        return
    if hypothesis.waiting:
        if attack:
            _wait(beam, hypothesis, last, True, hypothesis.interrupted or here.in_passage, model.sound_again)
        elif last != hypothesis.step:
            _wait(beam, hypothesis, last, False, False, model.rest_in_passage * _FERMATA_FACTOR)
        return
    if not (attack or here.in_passage):
        return
    stopped = min(max((_overdue_s(here, hypothesis) - _LATE_S) / (_STOPPED_S - _LATE_S), 0.0), 1.0)
    if attack:
        playing = model.leave_in_passage if here.in_passage else model.leave
        _wait(beam, hypothesis, last, True, True, playing ** (1 - stopped) * model.leave_after_stop**stopped)
    elif last != hypothesis.step:
        probability = model.rest_in_passage * stopped * (_FERMATA_FACTOR if here.free else 1.0)
        _wait(beam, hypothesis, last, False, False, probability)


@lean_kernel
def _wait(beam: Beam, source: Any, step: int, off_score: bool, interrupted: bool, probability: float) -> None:
    """Give this share of a hypothesis's weight to the one that waits after `step`."""
    weight = source.weight * probability
    if weight < MIN_WEIGHT:
        return
    variance = source.variance + (0.0 if source.waiting else _NEW_TEMPO_VARIANCE)
    new = draft(beam, source.log_tempo_ratio, variance, source.shift)
    new.step, new.off_score, new.interrupted = step, off_score, interrupted
    new.waiting = new.heard = True
    new.stray_share = _OFF_SCORE_STRAY_SHARE * off_score
    for index in range(beam.size[0]):
        if _same_kind(new, beam.hypotheses[index]):
            beam.hypotheses[index].weight += weight
            return
    add(beam, new, weight)


# --- Extra notes within a step: slips, stutters, flutter tonguing and unwritten trills ---

_STRAY_DECAY = 0.7  # the factor by which each note decays stray_share
_EXTRA_TAKES_TIME = 0.5
_EXTRA_SPAN_S = (0.2, 0.6)  # a step's probability of an extra note is spread over its length, within these
_MIN_EXTRA_WEIGHT = 100 * MIN_WEIGHT  # higher, since every hypothesis adds its own and would fill the beam
_ORNAMENT_FRAMES = 20  # the longest note of a trill or a flutter
_WIDEST_TRILL = 4  # semitones

# The probability of each pitch for a stray note. In a line, neighbours and octaves are the usual slips.
ANY_PITCH, _NEIGHBOUR, _REMOTE = 0.03, 0.15, 0.008


@lean_kernel
def _add_extras(beam: Beam, steps: Steps, model: Model, hypothesis: Any, stray: int) -> None:
    """Add successors in which the note in column `stray` begins within the step: a slip, stutter or trill."""
    template = steps.steps[hypothesis.step].template
    own_note = role_of(steps, template, stray, hypothesis.shift) <= REPEATED
    if own_note and hypothesis.age < ONSET_FRAMES:
        return
    in_ornament = hypothesis.stray != NO_NOTE and hypothesis.stray_age < _ORNAMENT_FRAMES
    if in_ornament and (own_note or stray == hypothesis.auxiliary):
        _add_again(beam, hypothesis, stray, model.in_ornament, _STRAY_DECAY * hypothesis.stray_share)
        return
    if not (own_note and _comes_next(steps, hypothesis, stray)):
        _add_extra(beam, steps, model, hypothesis, stray)
    if own_note:
        _add_again(beam, hypothesis, stray, model.again, hypothesis.stray_share)


@lean_kernel
def _comes_next(steps: Steps, hypothesis: Any, column: int) -> bool:
    """Whether the next step starts this pitch. If so, it is that step out of time, and not a stutter."""
    following = steps.steps[min(hypothesis.step + 1, len(steps.steps) - 1)]
    return role_of(steps, following.template, column, hypothesis.shift) <= REPEATED


@lean_kernel
def _add_extra(beam: Beam, steps: Steps, model: Model, hypothesis: Any, stray: int) -> None:
    """An extra note either fits within the step's time, or takes time of its own."""
    here = steps.steps[hypothesis.step]
    seconds = min(
        max(here.seconds * math.exp(hypothesis.log_tempo_ratio), _EXTRA_SPAN_S[0]), _EXTRA_SPAN_S[1]
    )
    rate = (model.extra + model.extra_run * hypothesis.stray_share**2) * FRAME_S / seconds
    pitch_probability = _stray_pitch_probability(steps, here, stray - hypothesis.shift)
    weight = hypothesis.weight * rate * pitch_probability
    if weight < _MIN_EXTRA_WEIGHT:
        return
    within = add(beam, hypothesis, weight)
    within.stray, within.stray_age, within.stray_expected = stray, 0, False
    within.stray_share = _STRAY_DECAY * hypothesis.stray_share + 1 - _STRAY_DECAY
    if 0 < abs(stray - hypothesis.shift - steps.templates[here.template].pitch) <= _WIDEST_TRILL:
        within.auxiliary = stray
    new = draft(beam, hypothesis.log_tempo_ratio, hypothesis.variance, hypothesis.shift)
    new.stray, new.stray_share = stray, within.stray_share
    new.restarted = new.heard = True
    enter(beam, new, hypothesis.step, RESTARTED, weight * _EXTRA_TAKES_TIME)
    within.weight *= 1 - _EXTRA_TAKES_TIME


@lean_kernel
def _add_again(beam: Beam, hypothesis: Any, stray: int, probability: float, stray_share: float) -> None:
    """A pitch that the step has had begins again, as in flutter tonguing or a trill that isn't written."""
    if hypothesis.weight * probability > _MIN_EXTRA_WEIGHT:
        again = add(beam, hypothesis, hypothesis.weight * probability)
        again.stray, again.stray_age, again.stray_share, again.stray_expected = stray, 0, stray_share, True


@lean_kernel
def _stray_pitch_probability(steps: Steps, step: Any, played: int) -> float:
    written = steps.templates[step.template].pitch
    distance = abs(played - written)
    if steps.polyphonic or written == NO_NOTE or max(played, written) >= steps.pitched:
        return ANY_PITCH
    return _NEIGHBOUR if distance <= 2 else ANY_PITCH if distance <= 7 or distance == 12 else _REMOTE

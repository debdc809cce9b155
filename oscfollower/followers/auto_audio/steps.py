"""The score as the decoder walks it: a step for each event, and for most grace notes."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from oscfollower.followers.auto_audio.columns import Columns
from oscfollower.followers.auto_audio.habits import Habits
from oscfollower.followers.auto_audio.templates import Templates, roles_of, stepped_graces
from oscfollower.followers.base import WAITING
from oscfollower.score.model import Score

_GRACE_S = 0.09
_SHORTEST_S = 0.03

# How much likelier a restart is here than at any other note.
_RESUME_AT_BAR, _RESUME_AFTER_REST, _RESUME_AT_MARK = 3.0, 3.0, 10.0
_REST_S = 0.25


class _Step(NamedTuple):
    event: int  # what is reported here: a grace note still belongs to the event before
    template: int
    seconds: float  # until the next step, at the tempo `bpm`
    rest_s: float  # the part of `seconds` that is silent
    bpm: float
    resume: float  # the relative chance of a restart here; in the array, its log
    grace: bool
    free: bool  # its length says little: a fermata, a grace note, or a note that makes room for one
    new_tempo: bool
    log_seconds: float = 0.0


_NARROW = {int: np.int32, float: np.float32, bool: np.bool_}
STEP = np.dtype([(name, _NARROW[kind]) for name, kind in _Step.__annotations__.items()], align=True)


class Steps(NamedTuple):
    """Step 0 is the silence before the piece."""

    steps: NDArray[np.void]
    templates: NDArray[np.void]
    entries: NDArray[np.void]


def build_steps(score: Score, columns: Columns, habits: Habits, chord_damping: float) -> Steps:
    templates = Templates()
    silence = _Step(WAITING, 0, 1.0, 1.0, score.bpm_at(0), 1.0, grace=False, free=True, new_tempo=False)
    steps = np.array([silence, *_walk(score, columns, habits, templates)], STEP)
    steps["log_seconds"] = np.log(steps["seconds"])
    steps["resume"] = np.log(steps["resume"] / steps["resume"].mean())
    return Steps(steps, *templates.arrays(chord_damping))


def first_step(steps: Steps, event: int) -> int:
    """Its first grace note, if it has any."""
    reached = steps.steps["event"] + steps.steps["grace"] >= max(event, 0)
    return int(np.argmax(reached)) if reached.any() else len(reached) - 1


def _walk(score: Score, columns: Columns, habits: Habits, templates: Templates) -> Iterator[_Step]:
    bars, marks = {bar.beat for bar in score.bars}, {mark.beat for mark in score.marks}
    bpm_before, rest_before = score.bpm_at(0), math.inf
    usual_stretch = float(np.median(list(habits.stretch.values()) or [1.0]))
    for index, event in enumerate(score.events):
        bpm = score.bpm_at(event.beat)
        beat_s = 60 / bpm * habits.stretch.get(index, usual_stretch)
        new_tempo, bpm_before = bpm != bpm_before, bpm
        bpm /= usual_stretch
        written_s, rest_s = event.length * beat_s, (event.length - event.sounding) * beat_s
        coming = sum(len(stepped_graces(after, columns)) for after in score.events[index + 1 : index + 2])
        resume = _RESUME_AT_BAR if event.beat in bars else 1.0
        resume *= _RESUME_AFTER_REST if rest_before > _REST_S else 1.0
        resume *= _RESUME_AT_MARK if index == 0 or event.beat in marks else 1.0

        *graces, main = roles_of(score, index, columns, habits.also_heard.get(index, ()))
        for roles in graces:
            template = templates.add(roles, _GRACE_S, 0.0, event.pedal)
            yield _Step(
                index - 1, template, _GRACE_S, 0.0, bpm, resume, grace=True, free=True, new_tempo=False
            )
        seconds = max(written_s - coming * _GRACE_S, written_s / 2, _SHORTEST_S)
        rest_s = min(rest_s, seconds)
        template = templates.add(main, seconds, rest_s, event.pedal)
        free = event.fermata or coming > 0 or bool(event.graces)
        yield _Step(index, template, seconds, rest_s, bpm, resume, False, free, new_tempo)
        rest_before = rest_s

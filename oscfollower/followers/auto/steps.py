"""The score as the decoder walks it: a step for each event and for each grace note."""

import math
from collections import deque
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from oscfollower.followers.auto.columns import Columns
from oscfollower.followers.base import WAITING
from oscfollower.score.model import Event, Note, Score

# What a pitch is to a step.
NEW, FLUTTER, HELD, RECENT, RINGING = range(5)
ROLES = 5

GRACE_S = 0.09
SHORTEST_S = 0.03
RECENT_S = 0.12  # an attack so lately may still be showing
RINGS_S = 0.35  # how long a hall and a legato touch keep a note after its written end
PEDAL_RINGS_S = 1.5
MOST_RINGING = 8  # steps looked back over

# How much likelier a restart is here than at any note.
RESUME_AT_BAR, RESUME_AFTER_REST, RESUME_AT_MARK = 3.0, 3.0, 10.0
REST_S = 0.25

STEP = np.dtype(
    [
        ("event", np.int32),  # what is reported here: a grace note still belongs to the event before
        ("template", np.int32),
        ("seconds", np.float32),  # until the next step, at the written tempo
        ("log_seconds", np.float32),
        ("rest_s", np.float32),  # the part of `seconds` that is silent
        ("bpm", np.float32),
        ("resume", np.float32),  # log of the relative chance of a restart here
        ("grace", np.bool_),
        (
            "free",
            np.bool_,
        ),  # its length says little: a fermata, a grace note or the note that makes room for one
        ("new_tempo", np.bool_),
    ],
    align=True,
)
TEMPLATE = np.dtype([("first", np.int32), ("end", np.int32), ("scale", np.float32), ("pitch", np.int32)])
ENTRY = np.dtype([("column", np.int16), ("role", np.int16)])

Roles = dict[int, int]  # by column


class Steps(NamedTuple):
    """Step 0 is the silence before the piece. Steps that should sound alike share a template."""

    steps: NDArray[np.void]
    templates: NDArray[np.void]
    entries: NDArray[np.void]


def build_steps(score: Score, columns: Columns, chord_damping: float) -> Steps:
    known: dict[tuple[tuple[int, int], ...], int] = {(): 0}
    rows = [(WAITING, 0, 1.0, 0.0, 1.0, score.bpm_at(0), -np.inf, False, True, False)]
    bars, marks = {bar.beat for bar in score.bars}, {mark.beat for mark in score.marks}
    past: deque[tuple[float, float, Roles]] = deque(maxlen=MOST_RINGING)  # start, end of sound, roles
    now, bpm_before, rest_before = 0.0, score.bpm_at(0), math.inf
    for index, event in enumerate(score.events):
        bpm = score.bpm_at(event.beat)
        coming = len(score.events[index + 1].graces) if index + 1 < len(score.events) else 0
        written, rest = event.length * 60 / bpm, (event.length - event.sounding) * 60 / bpm
        resume = RESUME_AT_BAR if event.beat in bars else 1.0
        resume *= RESUME_AFTER_REST if rest_before > REST_S else 1.0
        resume *= RESUME_AT_MARK if index == 0 or event.beat in marks else 1.0
        parts = list(_roles(event, columns))
        for order, roles in enumerate(parts, 1):
            grace = order < len(parts)
            seconds = GRACE_S if grace else max(written - coming * GRACE_S, written / 2, SHORTEST_S)
            template = known.setdefault(_with_past(roles, past, now, event.pedal), len(known))
            free = grace or event.fermata or coming > 0 or bool(event.graces)
            silent = 0.0 if grace else min(rest, seconds)
            changed = not grace and bpm != bpm_before
            rows.append(
                (
                    index - grace,
                    template,
                    seconds,
                    math.log(seconds),
                    silent,
                    bpm,
                    math.log(resume),
                    grace,
                    free,
                    changed,
                )
            )
            past.append((now, now + seconds - silent, roles))
            now += seconds
        bpm_before, rest_before = bpm, rest
    steps = np.array(rows, STEP)
    steps["resume"] -= np.log(np.exp(steps["resume"]).mean())
    return Steps(steps, *_pack(list(known), chord_damping))


def _roles(event: Event, columns: Columns) -> Iterator[Roles]:
    """For each of the event's grace notes, and then for the event itself."""
    held = {columns.of_note(note): HELD for note in event.held}
    held |= {column: FLUTTER for note in event.held for column in _flutter(note, columns)}
    for grace in event.graces:
        yield held | {columns.of(pitch): NEW for pitch in grace}
    if event.notes or not event.graces:
        new = {columns.of_note(note): NEW for note in event.notes}
        yield held | new | {column: FLUTTER for note in event.notes for column in _flutter(note, columns)}


def _flutter(note: Note, columns: Columns) -> list[int]:
    """The columns that may be struck at any time during the note."""
    if note.alternates:
        return [columns.of_note(note), *(() if note.unpitched else map(columns.of, note.alternates))]
    if note.glide_to is not None:
        direction = 1 if note.glide_to > note.pitch else -1
        return [columns.of(pitch) for pitch in np.arange(note.pitch + direction, note.glide_to, direction)]
    return []


def _with_past(
    roles: Roles, past: deque[tuple[float, float, Roles]], now: float, pedal: bool
) -> tuple[tuple[int, int], ...]:
    all_roles: Roles = {}
    for start, end, earlier in past:
        if now - end < (PEDAL_RINGS_S if pedal else RINGS_S):
            for column, role in earlier.items():
                struck = role == FLUTTER or (role == NEW and now - start < RECENT_S)
                all_roles[column] = RECENT if struck and now - end < RECENT_S else RINGING
    return tuple(sorted((all_roles | roles).items()))


def _pack(
    templates: list[tuple[tuple[int, int], ...]], chord_damping: float
) -> tuple[NDArray[np.void], NDArray[np.void]]:
    rows, first = [], 0
    for entries in templates:
        new = [column for column, role in entries if role == NEW]
        rows.append((first, first + len(entries), max(len(new), 1) ** -chord_damping, new[-1] if new else -1))
        first += len(entries)
    return np.array(rows, TEMPLATE), np.array([entry for entries in templates for entry in entries], ENTRY)

"""The score as the decoder walks it: a step for each event, and for most grace notes.

A step has a length and a template, which says what it should sound like: a few pitches, each in a role.
"""

import math
from bisect import bisect_left
from collections import deque
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from oscfollower.followers.auto_audio.columns import Columns, is_unpitched
from oscfollower.followers.auto_audio.player import PlayerProfile
from oscfollower.followers.base import WAITING
from oscfollower.score.model import Event, Note, Score

# The roles of a pitch in a template:
#   NEW       starts here
#   REPEATED  starts here but was sounding already, so its attack may be faint
#   FLUTTER   may be struck at any time, as in a trill
#   PASSING   a glissando goes through it
#   HELD      goes on from before
#   RECENT    may show in the attack: it has only just been struck, or a slide passes it
#   RINGING   has ended, but may still be heard
# The order matters: code tests `role <= REPEATED` for "starts here" and `role <= HELD` for "is played here".
NEW, REPEATED, FLUTTER, PASSING, HELD, RECENT, RINGING = range(7)
ROLES = 7
NO_NOTE = -1  # in place of a column

_LONGEST_ORNAMENT = 4  # grace notes; more are a run
_ORNAMENT_REACH_S = 0.3  # before its beat
_ORNAMENT_REACH_EVENTS = 2
_RECENT_S = 0.12  # an attack this recent may still show in the network's output
_RINGS_S = 0.35  # how long a hall and a legato touch keep a note after its written end
_PEDAL_RINGS_S = 1.5
_LONGEST_SLIDE = 12  # semitones
_MOST_RINGING = 8  # steps looked back over

TEMPLATE = np.dtype(
    [
        ("first", np.int32),  # its entries
        ("end", np.int32),
        ("scale", np.float32),
        ("pitch", np.int16),  # the column of its top new note, or NO_NOTE
        ("single", np.int16),  # the same, if that is a pitch and nothing else is played
        ("repeated", np.bool_),  # every new note was sounding already
    ],
    align=True,
)
ENTRY = np.dtype([("column", np.int16), ("role", np.int16)])

Roles = dict[int, int]  # by column


class Templates:
    """Numbers the steps' templates, in score order. Equal ones share a number; 0 is silence."""

    def __init__(self, columns: Columns) -> None:
        self._columns, self._pitched = columns, columns.pitched
        self._known: dict[tuple[tuple[int, int], ...], int] = {(): 0}
        self._past: deque[tuple[float, float, Roles]] = deque(maxlen=_MOST_RINGING)  # start, end of sound
        self._now = 0.0

    def add(self, roles: Roles, seconds: float, rest_s: float, pedal: bool) -> int:
        now, sound = self._now, {}
        for start, end, earlier in self._past:
            if now - end < (_PEDAL_RINGS_S if pedal else _RINGS_S):
                for column, role in earlier.items():
                    struck = end if role in (FLUTTER, PASSING) else start if role == NEW else -np.inf
                    sound[column] = RECENT if now - struck < _RECENT_S else RINGING
        for column, role in roles.items():
            again = (
                role == NEW and column <= self._pitched and column in sound and column in self._past[-1][2]
            )
            sound[column] = REPEATED if again else role
        played = {column: role for column, role in roles.items() if role <= HELD}
        self._past.append((now, now + seconds - rest_s, played))
        self._now += seconds
        return self._known.setdefault(tuple(sorted(sound.items())), len(self._known))

    def _distinct(self, columns: list[int]) -> int:
        """One note is heard in both of two columns a quarter tone apart, so they count as one."""
        above = self._columns.semitones
        quarter_tones = [column - above for column in columns if above <= column < self._pitched]
        return len(columns) - min(
            sum(below in columns or below + 1 in columns for below in quarter_tones), len(columns) - 1
        )

    def arrays(self, chord_damping: float) -> tuple[NDArray[np.void], NDArray[np.void]]:
        rows, first = [], 0
        for entries in self._known:
            new = [column for column, role in entries if role <= REPEATED] or [NO_NOTE]
            repeated = all(role != NEW for _, role in entries)
            is_single = new[0] < self._pitched and sum(role <= HELD for _, role in entries) == 1
            trilled = min(sum(role == FLUTTER for _, role in entries), 2) * self._columns.polyphonic
            distinct = self._distinct(new)
            scale = max(distinct, trilled) ** -chord_damping * distinct / len(new)
            single = new[0] if is_single else NO_NOTE
            rows.append((first, first + len(entries), scale, new[-1], single, repeated))
            first += len(entries)
        return np.array(rows, TEMPLATE), np.array([entry for one in self._known for entry in one], ENTRY)


def stepped_graces(event: Event, columns: Columns) -> tuple[tuple[float, ...], ...]:
    """Among other voices, a short ornament falls before, on or across their notes, so it can't have steps."""
    is_short = len(event.graces) <= _LONGEST_ORNAMENT
    return () if is_unpitched(event) or (columns.polyphonic and is_short) else event.graces


def roles_of(score: Score, index: int, columns: Columns, also_heard: Iterable[float]) -> Iterator[Roles]:
    """The pitches' roles for each of the event's grace steps, and then for the event itself."""
    event = score.events[index]
    around = {columns.of(note.pitch): HELD for note in event.held if not note.unpitched}
    around |= _fluttering(event.held, columns)
    around |= {columns.of(pitch): FLUTTER for pitch in _loose_graces(score, index, columns)}
    graces = stepped_graces(event, columns)
    for grace in graces:
        yield around | {columns.of(pitch): NEW for pitch in grace}
    if event.notes or not graces:
        new = {column: NEW for note in event.notes for column in columns.of_note(note)}
        learned = {columns.of(pitch): NEW for pitch in also_heard}
        yield _slide(score, index, columns) | around | learned | new | _fluttering(event.notes, columns)


def _slide(score: Score, index: int, columns: Columns) -> Roles:
    """A voice or a string may slide into a note, through the pitches on the way."""
    ends = [event.pitches for event in score.events[max(index - 1, 0) : index + 1]]
    if columns.polyphonic or columns.has_strokes or [len(pitches) for pitches in ends] != [1, 1]:
        return {}
    return _between(ends[0][0], ends[1][0], columns)


def _between(one: float, other: float, columns: Columns) -> Roles:
    low, high = sorted((round(one), round(other)))
    passed = range(low + 1, high) if high - low <= _LONGEST_SLIDE else ()
    return {columns.of(pitch): RECENT for pitch in passed}


def _loose_graces(score: Score, index: int, columns: Columns) -> Iterator[float]:
    """The pitches of ornaments with no steps that may be played during this event."""
    here = score.events[index]
    for event in score.events[index : index + 1 + _ORNAMENT_REACH_EVENTS]:
        if event.graces and not (stepped_graces(event, columns) or is_unpitched(event)):
            reach = _ORNAMENT_REACH_S * score.bpm_at(here.beat) / 60
            if event.beat <= here.beat + here.length + reach:
                yield from (pitch for grace in event.graces for pitch in grace)


def _fluttering(notes: Iterable[Note], columns: Columns) -> Roles:
    roles: Roles = {}
    for note in notes:
        if note.alternates:
            roles |= dict.fromkeys(columns.of_note(note), FLUTTER)
        if note.unpitched:
            continue
        roles |= {columns.of(pitch): FLUTTER for pitch in note.alternates}
        if note.glide_to is not None:
            direction = 1 if note.glide_to > note.pitch else -1
            passed = np.arange(note.pitch + direction, note.glide_to, direction)
            roles = {columns.of(pitch): PASSING for pitch in passed} | roles
        elif not columns.polyphonic:
            for pitch in note.alternates:
                roles = _between(note.pitch, pitch, columns) | roles
    return roles


# --- Steps ---

_GRACE_S = 0.09
_SHORTEST_S = 0.03

# How much likelier a restart is here than at any other note.
_RESTART_AT_BAR, _RESTART_AFTER_REST, _RESTART_AT_MARK = 3.0, 3.0, 10.0
_REST_S = 0.25


class _Step(NamedTuple):
    event: int  # what is reported here: a grace note still belongs to the event before
    template: int
    seconds: float  # until the next step, at the tempo `bpm`
    rest_s: float  # the part of `seconds` that is silent
    bpm: float
    restart_prior: float  # the relative probability of a restart here; in the array, its log
    grace: bool
    free: bool  # its length is unpredictable: a fermata, a grace note, or a note shortened by one
    new_tempo: bool
    log_seconds: float = 0.0
    resumes_at: int = 0  # the step with which a player who leaves the score here is expected back
    in_passage: bool = False  # a manual or free passage may be under way, in which anything may be played
    first_branch: int = 0  # its written choices are Steps.branches[first_branch:end_branch]
    end_branch: int = 0


_NARROW = {int: np.int32, float: np.float32, bool: np.bool_}
STEP = np.dtype([(name, _NARROW[kind]) for name, kind in _Step.__annotations__.items()], align=True)


class Steps(NamedTuple):
    """Step 0 is the silence before the piece."""

    steps: NDArray[np.void]
    templates: NDArray[np.void]
    entries: NDArray[np.void]
    branches: NDArray[np.int32]  # steps that may come in place of the next
    pitched: int  # columns; the rest cannot be transposed
    polyphonic: bool


def build_steps(score: Score, columns: Columns, player: PlayerProfile, chord_damping: float) -> Steps:
    templates = Templates(columns)
    silence = _Step(WAITING, 0, 1.0, 1.0, score.bpm_at(0), 1.0, grace=False, free=True, new_tempo=False)
    steps = np.array([silence, *_walk(score, columns, player, templates)], STEP)
    steps["log_seconds"] = np.log(steps["seconds"])
    steps["restart_prior"] = np.log(steps["restart_prior"] / steps["restart_prior"].mean())
    _mark_passages(steps, score)
    return Steps(
        steps,
        *templates.arrays(chord_damping),
        _mark_branches(steps, score),
        columns.pitched,
        columns.polyphonic,
    )


def _mark_passages(steps: NDArray[np.void], score: Score) -> None:
    steps["resumes_at"] = np.arange(1, len(steps) + 1)
    for passage in sorted((*score.manual, *score.free), key=lambda passage: -passage.start):
        events = score.events_in(passage)
        first, end = _first_step(steps, events.start), _first_step(steps, events.stop)
        # From the note before it, since the passage may begin with anything.
        steps["resumes_at"][first - 1 : end] = end
        steps["in_passage"][first - 1 : end] = True


def _mark_branches(steps: NDArray[np.void], score: Score) -> NDArray[np.int32]:
    boxes = [(passage.end, passage.start) for passage in score.free]  # may be repeated at will
    choices = {
        (_first_step(steps, score.event_from(beat)) - 1, _first_step(steps, score.event_from(to)))
        for beat, to in (*((branch.beat, branch.to) for branch in score.branches), *boxes)
    }
    pairs = sorted((source, target) for source, target in choices if source + 1 != target < len(steps))
    sources, targets = np.array(pairs, np.int32).reshape(-1, 2).T
    steps["first_branch"] = np.searchsorted(sources, np.arange(len(steps)))
    steps["end_branch"] = np.searchsorted(sources, np.arange(len(steps)), side="right")
    return targets.copy()


def _first_step(steps: NDArray[np.void], event: int) -> int:
    """`len(steps)` for an event beyond the last."""
    return bisect_left(steps, max(event, 0), key=lambda step: step["event"] + step["grace"])


def first_step(steps: Steps, event: int) -> int:
    """The step at which an event begins: its first grace note, if it has any."""
    return min(_first_step(steps.steps, event), len(steps.steps) - 1)


def _walk(score: Score, columns: Columns, player: PlayerProfile, templates: Templates) -> Iterator[_Step]:
    bars, marks = {bar.beat for bar in score.bars}, {mark.beat for mark in score.marks}
    bpm_before, rest_before = score.bpm_at(0), math.inf
    usual_stretch = float(np.median(list(player.stretch.values()) or [1.0]))
    for index, event in enumerate(score.events):
        bpm = score.bpm_at(event.beat)
        beat_s = 60 / bpm * player.stretch.get(index, usual_stretch)
        new_tempo, bpm_before = bpm != bpm_before, bpm
        bpm /= usual_stretch
        written_s, rest_s = event.length * beat_s, (event.length - event.sounding) * beat_s
        coming = sum(len(stepped_graces(after, columns)) for after in score.events[index + 1 : index + 2])
        restart_prior = _RESTART_AT_BAR if event.beat in bars else 1.0
        restart_prior *= _RESTART_AFTER_REST if rest_before > _REST_S else 1.0
        restart_prior *= _RESTART_AT_MARK if index == 0 or event.beat in marks else 1.0

        *graces, main = roles_of(score, index, columns, player.also_heard.get(index, ()))
        for roles in graces:
            template = templates.add(roles, _GRACE_S, 0.0, event.pedal)
            yield _Step(
                index - 1, template, _GRACE_S, 0.0, bpm, restart_prior, grace=True, free=True, new_tempo=False
            )
        seconds = max(written_s - coming * _GRACE_S, written_s / 2, _SHORTEST_S)
        rest_s = seconds if is_unpitched(event) else min(rest_s, seconds)  # nothing is heard between strokes
        template = templates.add(main, seconds, rest_s, event.pedal)
        free = event.fermata or index in player.pauses or coming > 0 or bool(event.graces)
        yield _Step(index, template, seconds, rest_s, bpm, restart_prior, False, free, new_tempo)
        rest_before = rest_s

"""From the network's log odds to log likelihoods, against a frame in which the score expects nothing."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from oscfollower.followers.auto.columns import Columns
from oscfollower.followers.auto.model import Model
from oscfollower.followers.auto.spectrum import Floats
from oscfollower.followers.auto.steps import FLUTTER, HELD, NEW, RECENT, RINGING, ROLES, Steps
from oscfollower.followers.auto.taps import ONSET_FRAMES
from oscfollower.jit import kernel

SOUNDING, BEGUN = range(2)

# A step's age decides which attacks it expects. The last row of a table is for what sounds, at any age.
ATTACK, SETTLING, STEADY, SUSTAIN = range(4)
SETTLED_FRAMES = 16  # a spread chord is complete by then

_ODDS_LIMIT, _LEVELS_A_UNIT = 12, 8  # log odds are looked up in a table
_ADAPTATION = 1 / 15  # a frame: how fast a held note stops being news
_BEGUN_AT, _SOUNDING_AT = 0.3, 0.6  # chances at which a note is detected
_SAME_NOTE_FRAMES = 12
_NOTHING_SOUNDS = 0.3

NO_NOTE = -1

HEARING = np.dtype(
    [
        ("frame", np.int64),
        ("weight", np.float64),  # of this frame's sustain evidence
        ("detected", np.int64),  # the column of a note that has just been detected, or NO_NOTE
        ("silent_frames", np.int64),
        ("silence_before", np.int64),  # frames, before the latest sound
    ]
)
TRACK = np.dtype([("sounding", "f4"), ("begun", "f4"), ("familiar", "f4"), ("since_detected", "i4")])


class Evidence(NamedTuple):
    gains: Floats  # [log odds level, age, role]
    chances: Floats  # [log odds level]
    table: Floats  # [column, age, role], for this frame
    tracks: NDArray[np.void]
    now: NDArray[np.void]
    pitched: int


def new_evidence(model: Model, columns: Columns) -> Evidence:
    odds = np.arange(-_ODDS_LIMIT * _LEVELS_A_UNIT, _ODDS_LIMIT * _LEVELS_A_UNIT + 1) / _LEVELS_A_UNIT
    heard = np.full((4, ROLES), model.false_begun)
    heard[ATTACK, [NEW, RECENT]] = model.new_begun, model.late_begun
    heard[SETTLING, NEW] = model.late_begun
    heard[:SUSTAIN, FLUTTER] = model.flutter_begun
    heard[ATTACK, FLUTTER] = 0.5
    heard[SUSTAIN, [NEW, FLUTTER, HELD]] = model.new_sounding, 0.4, model.held_sounding
    heard[SUSTAIN, [RECENT, RINGING]] = model.ringing_sounding
    gains = np.empty((len(odds), 4, ROLES), np.float32)
    gains[:, :SUSTAIN] = model.attack_weight * _gain(
        odds - model.begun_neutral, heard[:SUSTAIN], model.false_begun
    )
    gains[:, SUSTAIN:] = _gain(odds - model.sounding_neutral, heard[SUSTAIN:], model.false_sounding)
    tracks = np.zeros(columns.size, TRACK)
    tracks["since_detected"] = _SAME_NOTE_FRAMES
    table = np.zeros((columns.size, 4, ROLES), np.float32)
    chances = (1 / (1 + np.exp(-odds))).astype(np.float32)
    return Evidence(gains, chances, table, tracks, np.zeros(1, HEARING), columns.pitched)


def _gain(log_odds: np.ndarray, heard: np.ndarray, falsely: float) -> np.ndarray:
    """Bounded both ways, since the player and the network both err."""
    ratio = np.exp(log_odds)[:, None, None]
    return np.log((heard * ratio + 1 - heard) / (falsely * ratio + 1 - falsely))


@kernel
def _level(log_odds: np.float32) -> int:
    return int((min(max(log_odds, -_ODDS_LIMIT), _ODDS_LIMIT) + _ODDS_LIMIT) * _LEVELS_A_UNIT + 0.5)


@kernel
def weigh_frame(evidence: Evidence, model: Model, odds: Floats) -> None:
    """Fill the table, and detect notes for the parts of the decoder that work note by note."""
    now, table, gains = evidence.now[0], evidence.table, evidence.gains
    news = loudest = strongest = 0.0
    now.frame += 1
    now.detected = NO_NOTE
    for column in range(len(table)):
        track = evidence.tracks[column]
        sounding = evidence.chances[_level(odds[SOUNDING, column])]
        begun = evidence.chances[_level(odds[BEGUN, column])]
        track.since_detected = min(track.since_detected + 1, _SAME_NOTE_FRAMES)
        struck = begun > _BEGUN_AT >= track.begun and track.since_detected > ONSET_FRAMES
        swelled = sounding > _SOUNDING_AT >= track.sounding and track.familiar < _NOTHING_SOUNDS
        if struck or (swelled and track.since_detected == _SAME_NOTE_FRAMES):
            track.since_detected = 0
            if begun + sounding > strongest:
                strongest, now.detected = begun + sounding, column
        news = max(news, begun, sounding - track.familiar)
        loudest = max(loudest, sounding)
        track.familiar += _ADAPTATION * (sounding - track.familiar)
        track.sounding, track.begun = sounding, begun
    now.weight = model.sustain_weight * (model.steady_share + (1 - model.steady_share) * math.sqrt(news))
    if loudest < _NOTHING_SOUNDS:
        now.silent_frames += 1
        now.silence_before = now.silent_frames
    else:
        now.silent_frames = 0
    for column in range(len(table)):
        sounding_level, begun_level = _level(odds[SOUNDING, column]), _level(odds[BEGUN, column])
        for role in range(ROLES):
            for age in range(SUSTAIN):
                table[column, age, role] = gains[begun_level, age, role]
            table[column, SUSTAIN, role] = now.weight * gains[sounding_level, SUSTAIN, role]


@kernel
def age_class(frames: int) -> int:
    return ATTACK if frames < ONSET_FRAMES else SETTLING if frames < SETTLED_FRAMES else STEADY


@kernel
def match(steps: Steps, template: int, shift: int, table: Floats, age: int) -> tuple[float, float]:
    """A template's attack and sustain scores, transposed by `shift` columns."""
    shape = steps.templates[template]
    attack = sustain = 0.0
    for index in range(shape.first, shape.end):
        entry = steps.entries[index]
        column = min(max(entry.column + shift, 0), len(table) - 1)
        attack += table[column, age, entry.role]
        sustain += table[column, SUSTAIN, entry.role]
    return attack * shape.scale, sustain * shape.scale


@kernel
def role_of(steps: Steps, template: int, column: int) -> int:
    """ROLES if the template doesn't have the column."""
    shape = steps.templates[template]
    for index in range(shape.first, shape.end):
        if steps.entries[index].column == column:
            return steps.entries[index].role
    return ROLES

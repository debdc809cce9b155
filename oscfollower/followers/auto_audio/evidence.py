"""From the network's log odds to log likelihoods, against a frame in which the score expects nothing."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from oscfollower.core.compilation import lean_kernel
from oscfollower.followers.auto_audio.columns import Columns
from oscfollower.followers.auto_audio.model import Model
from oscfollower.followers.auto_audio.spectrum import Floats
from oscfollower.followers.auto_audio.steps import Steps
from oscfollower.followers.auto_audio.taps import ONSET_FRAMES
from oscfollower.followers.auto_audio.templates import (
    FLUTTER,
    HELD,
    NEW,
    NO_NOTE,
    RECENT,
    REPEATED,
    RINGING,
    ROLES,
)

SOUNDING, BEGUN = range(2)

# A step's age decides which attacks it expects. The last row of a table is for what sounds, at any age.
ATTACK, SETTLING, STEADY, SUSTAIN = range(4)
SETTLED_FRAMES = 16  # a spread chord is complete by then

_ODDS_LIMIT, _LEVELS_A_UNIT = 12, 8  # log odds are looked up in a table

# What sounds counts only while it is news. Otherwise a long note or a hum would outweigh any prior,
# and the pedal would mislead.
_ADAPTATION = 0.07  # a frame: how fast a held pitch becomes familiar
_NEWS_POWER = 0.7
_SHARED_NEWS = 0.2  # of the newest pitch's, that every pitch has
_NO_NEWS = 0.1  # a steady sound wavers by this much

_BEGUN_AT, _SOUNDING_AT = 0.5, 0.6  # chances at which a note is detected, by its attack or by swelling
_SAME_NOTE_FRAMES = 12  # a swell this soon after an attack is the same note
_NOTHING_SOUNDS = 0.3
_FLUTTER_FIRST, _FLUTTER_SOUNDING = (
    0.5,
    0.4,
)  # a trill starts on either note, and each sounds part of the time

HEARING = np.dtype(
    [
        ("floor", np.float64),  # the least that a step's sustain can score on this frame
        ("detected", np.int64),  # the column of a note that has just been detected, or NO_NOTE
        ("candidate", np.int64),  # the column that is likeliest to have just begun, or NO_NOTE
        ("silent_frames", np.int64),
        ("silence", np.int64),  # frames, before the latest sound
    ]
)
TRACK = np.dtype(
    [("sounding", "f4"), ("begun", "f4"), ("familiar", "f4"), ("news", "f4"), ("since_detected", "i4")]
)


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
    heard[ATTACK, REPEATED] = model.repeated_begun
    heard[SETTLING, [NEW, REPEATED]] = model.late_begun
    heard[:SUSTAIN, FLUTTER] = model.flutter_begun
    heard[ATTACK, FLUTTER] = _FLUTTER_FIRST
    heard[SUSTAIN, [NEW, REPEATED, FLUTTER, HELD]] = (
        model.new_sounding,
        model.new_sounding,
        _FLUTTER_SOUNDING,
        model.held_sounding,
    )
    heard[SUSTAIN, [RECENT, RINGING]] = model.ringing_sounding
    gains = np.empty((len(odds), 4, ROLES), np.float32)
    gains[:, :SUSTAIN] = model.attack_weight * _gain(
        odds - model.begun_neutral, heard[:SUSTAIN], model.false_begun
    )
    gains[:, SUSTAIN:] = _gain(odds - model.sounding_neutral, heard[SUSTAIN:], model.false_sounding)
    again = _gain(odds - model.repeated_neutral, heard[:1], model.false_begun)
    gains[:, ATTACK, REPEATED] = model.attack_weight * again[:, 0, REPEATED]
    for role in (FLUTTER, RECENT, RINGING):  # allowed, but not missed
        gains[:, :, role] = np.maximum(gains[:, :, role], 0)
    tracks = np.zeros(columns.size, TRACK)
    tracks["since_detected"] = _SAME_NOTE_FRAMES
    table = np.zeros((columns.size, 4, ROLES), np.float32)
    chances = (1 / (1 + np.exp(-odds))).astype(np.float32)
    return Evidence(gains, chances, table, tracks, np.zeros(1, HEARING), columns.pitched)


def _gain(log_odds: np.ndarray, heard: np.ndarray, falsely: float) -> np.ndarray:
    """Bounded both ways, since the player and the network both err."""
    ratio = np.exp(log_odds)[:, None, None]
    return np.log((heard * ratio + 1 - heard) / (falsely * ratio + 1 - falsely))


@lean_kernel
def _level(log_odds: float) -> int:
    return int((min(max(log_odds, -_ODDS_LIMIT), _ODDS_LIMIT) + _ODDS_LIMIT) * _LEVELS_A_UNIT + 0.5)


@lean_kernel
def _sustain_weight(model: Model, news: float) -> float:
    return model.sustain_weight * max(news - _NO_NEWS, 0.0) ** _NEWS_POWER


@lean_kernel
def weigh_frame(evidence: Evidence, model: Model, odds: Floats) -> None:
    """Fill the table, and detect notes for the parts of the decoder that work note by note."""
    now, table, gains = evidence.now[0], evidence.table, evidence.gains
    news = loudest = strongest = 0.0
    now.detected = now.candidate = NO_NOTE
    likeliest = model.candidate_at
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
        if begun > likeliest or (swelled and likeliest == model.candidate_at):
            likeliest, now.candidate = max(begun, likeliest), column
        track.news = max(begun, sounding - track.familiar)
        news = max(news, track.news)
        loudest = max(loudest, sounding)
        track.familiar += _ADAPTATION * (sounding - track.familiar)
        track.sounding, track.begun = sounding, begun
    absent_weight = _sustain_weight(model, news)
    now.floor = -model.sustain_floor * absent_weight / model.sustain_weight
    if loudest < _NOTHING_SOUNDS:
        now.silent_frames += 1
        now.silence = now.silent_frames
    else:
        now.silent_frames = 0
    for column in range(len(table)):
        sounding_level, begun_level = _level(odds[SOUNDING, column]), _level(odds[BEGUN, column])
        # A pitch that was already ringing says little for a new step; one that is absent says much against.
        own_weight = _sustain_weight(model, evidence.tracks[column].news + _SHARED_NEWS * news)
        weight = own_weight if odds[SOUNDING, column] > model.sounding_neutral else absent_weight
        for role in range(ROLES):
            for age in range(SUSTAIN):
                table[column, age, role] = gains[begun_level, age, role]
            table[column, SUSTAIN, role] = weight * gains[sounding_level, SUSTAIN, role]
        # A knock may pass for an attack, but a note goes on to sound.
        absence = model.young_weight * min(gains[sounding_level, SUSTAIN, NEW], 0.0)
        for role in (NEW, REPEATED):
            table[column, ATTACK, role] += absence
            table[column, SETTLING, role] += absence


@lean_kernel
def age_class(frames: int) -> int:
    return ATTACK if frames < ONSET_FRAMES else SETTLING if frames < SETTLED_FRAMES else STEADY


@lean_kernel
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


@lean_kernel
def role_of(steps: Steps, template: int, column: int) -> int:
    """ROLES if the template doesn't have the column."""
    shape = steps.templates[template]
    for index in range(shape.first, shape.end):
        if steps.entries[index].column == column:
            return steps.entries[index].role
    return ROLES

"""The settings for playing with no score, and their checks."""

import math
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal, get_args

from oscfollower.core import ranges
from oscfollower.core.ranges import within
from oscfollower.errors import InputError
from oscfollower.score.piece import CONCERT_PITCH_HZ, SILENCE_DB

Method = Literal["auto", "paper"]
BeatSource = Literal["tracker", "host", "taps"]

BPM_RANGE = (20.0, 400.0)  # of any source of beats
_TRACKER_BPM_RANGE = (40.0, 240.0)
_OCTAVE = 12


@dataclass(frozen=True)
class FreeSettings:
    """`beats` or `bpm`, if given, takes the place of `clock`. None leaves the method's own value."""

    method: Method = "auto"
    clock: BeatSource = "tracker"
    beats: tuple[float, ...] | None = None  # seconds, rising
    bpm: float | None = None
    first_beat: float = 0.0  # seconds, at a fixed tempo
    bpm_range: tuple[float, float] = (66.0, 176.0)  # the tracker's; other tempi are halved or doubled
    ahead: float = 0.1  # seconds by which a note is announced before its beat
    bass_range: tuple[int, int] = (36, 47)  # MIDI notes
    guess: bool = True  # play notes of low confidence too
    long_memory: int | None = None  # the paper's N
    short_memory: int | None = None  # M
    gap_penalty: float | None = None  # W
    skip_recent: int | None = None  # beta
    tuning_hz: float = CONCERT_PITCH_HZ
    gain_db: float = 0.0
    silence_db: float = SILENCE_DB


def check_settings(settings: FreeSettings) -> None:
    """Raise InputError for a setting that cannot work. `make_predictor` checks the method's own."""
    _check_beat_source(settings)
    low, high = settings.bass_range
    within(low, (0, 128 - _OCTAVE), "the lowest bass note")
    within(high, (low + _OCTAVE - 1, 127), "the highest bass note, to leave room for all twelve,")
    within(settings.ahead, (0, 1), "the notice in seconds")
    ranges.TUNING.check(settings.tuning_hz)
    ranges.GAIN.check(settings.gain_db)
    ranges.SILENCE.check(settings.silence_db)


def _check_beat_source(settings: FreeSettings) -> None:
    if settings.clock not in get_args(BeatSource):
        raise InputError(f"the clock must be tracker, host or taps, not '{settings.clock}'")
    if (settings.beats is not None) + (settings.bpm is not None) + (settings.clock != "tracker") > 1:
        raise InputError("the beat can come from only one of --beats, --bpm and --clock")
    if settings.bpm is not None:
        within(settings.bpm, BPM_RANGE, "the tempo in beats a minute")
    elif settings.first_beat:
        raise InputError("--first-beat needs --bpm")
    within(settings.first_beat, (0, 86_400), "the first beat's time in seconds")
    if settings.beats is not None and not all(
        a < b for a, b in pairwise((-math.inf, *settings.beats, math.inf))
    ):
        raise InputError("the times of the beats must rise")
    slowest, fastest = settings.bpm_range
    within(slowest, _TRACKER_BPM_RANGE, "the tracker's slowest tempo")
    within(fastest, (slowest, _TRACKER_BPM_RANGE[1]), "the tracker's fastest tempo")

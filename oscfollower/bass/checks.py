"""Refusing settings that cannot work."""

import math
from itertools import pairwise
from typing import get_args

from oscfollower.bass.settings import BPM_RANGE, BeatSource, FreeSettings
from oscfollower.core import ranges
from oscfollower.core.ranges import within
from oscfollower.errors import InputError

_TRACKER_BPM_RANGE = (40.0, 240.0)
_OCTAVE = 12


def check_settings(settings: FreeSettings) -> None:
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

"""The last few seconds of input: whether anyone is playing, and what each beat held."""

import math
from collections import deque
from typing import NamedTuple

import numpy as np

from oscfollower.bass.base import Beat
from oscfollower.bass.settings import BPM_RANGE
from oscfollower.core.arrays import Samples
from oscfollower.listen.semitones import HOP, RATE, SILENT, Frame

_KEPT = math.ceil(2.5 * 60 / BPM_RANGE[0] * RATE / HOP)  # hops: two of the slowest beats, and a margin
_RISE_HOPS = 8  # half the analysis window, over which a new note comes in
_EARLY = 0.05  # seconds before a beat that its notes may be struck
_SETTLED = 0.02  # seconds after a beat by which its notes have taken over
_PUSH = 0.1  # seconds before a beat that may already hold the next chord

_CLEAR = 0.33  # clarity: music is mostly above 0.8, and noise, even in a narrow band, below 0.3
_CLARITY_RATE = 0.15  # a hop
_FADED = 10 ** (-40 / 20)  # of the loudest lately: below this it is the hall's echo, or hum
_LOUDEST_FALL = 0.5 ** (HOP / RATE / 5)  # halves in five seconds
_STRUCK = 0.3  # of the loudest partial: a rise this great is a new note
_LONGEST_NOTE = 6.0  # seconds; a sound that has not changed for longer is hum or feedback
_LONGEST_REST = 4.0  # seconds; after that the player has stopped
_FAINT = 10 ** (-40 / 20)  # of full scale: such a sound is learned as hum, and so is one there from the start
_OPENING_HOPS = 3 * _RISE_HOPS  # in which the analysis window fills, and anything seems to rise
_HUM_MARGIN = 2.0
_SOUNDING_HOPS = 5  # in a beat; fewer are the tail of the beat before


class _Heard(NamedTuple):
    time: float
    pitches: Samples
    samples: Samples | None
    sounding: bool


class Hearing:
    def __init__(self, pitch_delay: float) -> None:
        self._delay = pitch_delay
        self._recent = deque([_Heard(-math.inf, SILENT.pitches, None, False)] * (_RISE_HOPS + 1), _KEPT)
        self._clarity = self._loudest = 0.0
        self._hops = 0
        self._hum = SILENT.pitches
        self._struck_at = self._sounded_at = -math.inf

    def add(self, time: float, frame: Frame, samples: Samples | None) -> None:
        self._recent.append(_Heard(time, frame.pitches, samples, self._is_sounding(time, frame)))

    def playing(self, time: float) -> bool:
        return time - self._sounded_at < _LONGEST_REST

    def beat(self, number: int, start: float, end: float = math.inf) -> Beat:
        """What lies between two times, of what has been heard."""
        recent = list(self._recent)
        times = np.array([heard.time for heard in recent])
        edges = np.array([start - _EARLY, start + _SETTLED, end - _PUSH]) + self._delay
        struck, settled, last = np.searchsorted(times, edges)
        # However short the beat, it has one frame.
        last = max(last, _RISE_HOPS + 1)
        struck, settled = np.clip([struck, settled], _RISE_HOPS, last - 1)
        pitches = np.array([heard.pitches for heard in recent[struck - _RISE_HOPS : last]])
        compressed = np.sqrt(pitches)
        rise = np.maximum(compressed[_RISE_HOPS:] - compressed[:-_RISE_HOPS], 0).mean(axis=0)
        sounding = sum(heard.sounding for heard in recent[settled:last]) >= min(
            _SOUNDING_HOPS, last - settled
        )
        first, stop = np.searchsorted(times, [start, end])
        hops = [heard.samples for heard in recent[first:stop] if heard.samples is not None]
        samples = np.concatenate(hops) if hops else None
        return Beat(number, start, bool(sounding), pitches[settled - last :], rise, samples)

    def _is_sounding(self, time: float, frame: Frame) -> bool:
        self._clarity += _CLARITY_RATE * (frame.clarity - self._clarity)
        self._loudest *= _LOUDEST_FALL
        self._hops += 1
        if frame.clarity < _CLEAR:
            return False
        level = float(frame.pitches.max())
        self._loudest = max(self._loudest, level)
        was_there = level < _FAINT and self._hops < _OPENING_HOPS
        if not was_there and (frame.pitches - self._recent[-_RISE_HOPS].pitches).max() > _STRUCK * level:
            self._struck_at = time
        if time - self._struck_at > _LONGEST_NOTE:
            self._hum = frame.pitches if level < _FAINT else self._hum
            return False
        above_hum = (frame.pitches - _HUM_MARGIN * self._hum).max() > _STRUCK * level
        if self._clarity < _CLEAR or level <= _FADED * self._loudest or not above_hum:
            return False
        self._sounded_at = time
        return True

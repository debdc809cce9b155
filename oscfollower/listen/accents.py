"""Picking attacks from frames, and weighing each by how much the harmony changed with it."""

from collections import deque

import numpy as np

from oscfollower.listen.semitones import SILENT, Frame

STRENGTH_LAG = 2  # hops after an attack's peak at which it is known to be one
ACCENT_LAG = 26  # hops after it at which the new harmony has been heard

_BEFORE = 36  # hops of harmony that lead up to an attack
_AFTER = 14  # hops of harmony after it, once the analysis window has passed it
_FLOOR_RATE = 0.02  # a hop: the steady part of the attack signal is its mean over half a second
_TOP_FALL = 0.998  # a hop: the strongest attack lately halves in four seconds
_FAINTEST = 0.05  # of that strongest attack
_WEAKEST_TOP = 0.3  # weaker than any note's attack, so that the flicker of a held chord is never one
_CHANGE_FALL = 0.98  # an attack: the greatest change lately
_SMALLEST_TOP_CHANGE = 0.02


class Accents:
    def __init__(self) -> None:
        self._pitches = deque([SILENT.pitches] * (_BEFORE + ACCENT_LAG), _BEFORE + ACCENT_LAG)
        self._attacks = deque([0.0] * (2 * STRENGTH_LAG + 1), 2 * STRENGTH_LAG + 1)
        self._strengths = deque([0.0] * (ACCENT_LAG - STRENGTH_LAG + 1), ACCENT_LAG - STRENGTH_LAG + 1)
        self._floor = self._top = self._top_change = 0.0

    def step(self, frame: Frame) -> tuple[float, float]:
        """The strength of an attack STRENGTH_LAG hops ago, and the accent of one ACCENT_LAG ago: 0 to 1."""
        self._pitches.append(frame.pitches)
        self._attacks.append(frame.attack)
        self._floor += _FLOOR_RATE * (frame.attack - self._floor)
        self._strengths.append(self._strength())
        return self._strengths[-1], self._strengths[0] and self._accent(self._strengths[0])

    def _strength(self) -> float:
        self._top *= _TOP_FALL
        peak = self._attacks[STRENGTH_LAG]
        if peak <= self._floor or self._attacks.index(max(self._attacks)) != STRENGTH_LAG:
            return 0.0
        self._top = max(self._top, peak - self._floor, _WEAKEST_TOP)
        strength = (peak - self._floor) / self._top
        return strength if strength > _FAINTEST else 0.0

    def _accent(self, strength: float) -> float:
        pitches = np.array(self._pitches)
        before, after = (
            np.sqrt(part.mean(axis=0)).reshape(-1, 12).sum(axis=0)
            for part in (pitches[: _BEFORE - 1], pitches[-_AFTER:])
        )
        if not after.any():
            return 0.0
        likeness = float(before @ after / (np.linalg.norm(before) * np.linalg.norm(after) + 1e-12))
        change = strength * min(1 - likeness, 0.5) ** 2
        self._top_change = max(self._top_change * _CHANGE_FALL, change, _SMALLEST_TOP_CHANGE)
        return change / self._top_change

"""Frames like those of `semitones`, from MIDI keys."""

import numpy as np

from oscfollower.listen.semitones import HOP, LOWEST, PITCHES, RATE, Frame

_HELD_FALL = 0.5 ** (HOP / RATE / 1.0)  # a held note halves in a second, so that new ones stand out
_HELD_FLOOR = 0.1  # of its first amplitude: it may be an organ's
_RELEASED_FALL = 0.5 ** (HOP / RATE / 0.025)  # slowly enough that the shortest note is in several frames
_GONE = 0.01
_OCTAVE = 12


class Keys:
    pitch_delay = 0.04  # played legato, the old chord's keys come up after the new one's go down
    attack_delay = HOP / 2 / RATE

    def __init__(self) -> None:
        self._amplitudes = np.zeros(PITCHES, np.float32)
        self._floors = np.zeros(PITCHES, np.float32)  # zero where the key is up
        self._struck = 0.0

    def note(self, pitch: int, velocity: int) -> None:
        index = pitch - LOWEST
        if not 0 <= index < PITCHES:
            index = index % _OCTAVE + (0 if index < 0 else PITCHES - _OCTAVE)
        amplitude = velocity / 127
        self._floors[index] = _HELD_FLOOR * amplitude
        if velocity:
            self._amplitudes[index] = amplitude
            self._struck += amplitude

    def step(self) -> Frame:
        """The keys as they stand, a hop after the last frame."""
        pitches = self._amplitudes
        frame = Frame(pitches, self._struck**0.5, float(pitches.any()))
        falling = pitches * np.where(self._floors > 0, _HELD_FALL, _RELEASED_FALL * (pitches > _GONE))
        self._amplitudes = np.maximum(falling, self._floors, dtype=np.float32)
        self._struck = 0.0
        return frame

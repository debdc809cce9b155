"""Whether to follow the audio or the notes, when both may come. docs/daemon.md states the rules."""

import math

import numpy as np

from oscfollower.followers.base import Samples

_PROOF_OF_KEYBOARD = 4  # positions from notes; a sleeve on the keys gives fewer
_AUDIO_GONE = 2.0  # seconds
_NOTES_GONE = 1.0
_STREAM = 8  # blocks in a row that make a stream, where fewer are strays
_SOUNDING = 10 ** (-50 / 20)  # a peak above this is more than an open input's hiss


class Choice:
    def __init__(self) -> None:
        self._last_block = self._last_note = -math.inf
        self._blocks_in_a_row = 0
        self._audio_positions = self._note_positions = 0
        self._located = False

    def reopen(self) -> None:
        """A new performance may be on either."""
        self._audio_positions = self._note_positions = 0

    def located(self) -> None:
        """The operator has named a place, from which the player may go on with either."""
        self._located = True

    def block_came(self, now: float) -> None:
        self._blocks_in_a_row = self._blocks_in_a_row + 1 if now - self._last_block < _AUDIO_GONE else 1
        self._last_block = now

    def note_followed(self, now: float) -> None:
        self._last_note, self._located = now, False
        self._audio_positions = self._blocks_in_a_row = 0

    def position_came(self, *, from_notes: bool) -> None:
        self._note_positions += from_notes
        self._audio_positions += not from_notes
        if self._audio_positions > _PROOF_OF_KEYBOARD:
            self._note_positions = 0

    def notes_take_over(self, now: float) -> bool:
        return self._keyboard_proven or not self._audio_positions or now - self._last_block > _AUDIO_GONE

    def audio_takes_over(self, samples: Samples, now: float, *, ended: bool = False) -> bool:
        if self._keyboard_proven and not (self._located or ended):
            return False
        quiet_keys = now - self._last_note > _NOTES_GONE
        return quiet_keys and self._blocks_in_a_row >= _STREAM and bool(np.abs(samples).max() > _SOUNDING)

    @property
    def _keyboard_proven(self) -> bool:
        return self._note_positions >= _PROOF_OF_KEYBOARD

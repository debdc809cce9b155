"""Whether to follow the audio or the notes, when both may come. docs/daemon.md states the rules."""

import math

import numpy as np

from oscfollower.io.wire import Block

_PROOF = 4  # positions or notes that show a player; a cough or a sleeve on the keys gives fewer
_AUDIO_GONE = 2.0  # seconds
_NOTES_GONE = 1.0
_STREAM = 8  # blocks in a row that make a stream, where fewer are strays
_SOUNDING = 10 ** (-50 / 20)  # a peak above this is more than an open input's hiss


class Choice:
    def __init__(self) -> None:
        self._last_block = self._last_note = -math.inf
        self._blocks_ignored = self._notes_ignored = 0  # since the other kind last showed a player
        self._blocks_in_a_row = self._notes_in_a_row = 0
        self._seconds_ignored = 0.0
        self._audio_positions = self._note_positions = 0
        self._located = False

    def reopen(self) -> None:
        """A new performance may be on either."""
        self._audio_positions = self._note_positions = 0

    def located(self) -> None:
        """The operator has named a place, from which the player may go on with either."""
        self._located = True

    def block_followed(self, now: float) -> None:
        self._block_came(now)

    def note_followed(self, now: float) -> None:
        self._notes_in_a_row = self._notes_in_a_row + 1 if now - self._last_note <= _NOTES_GONE else 1
        self._last_note, self._located = now, False
        self._audio_positions = self._blocks_ignored = 0
        self._seconds_ignored = 0.0

    def position_came(self, *, from_notes: bool) -> None:
        self._notes_ignored = 0
        self._note_positions += from_notes
        self._audio_positions += not from_notes
        if self._audio_positions >= _PROOF:
            self._note_positions = 0

    def note_takes_over(self, now: float) -> bool:
        self._notes_ignored += 1
        if self._note_positions >= _PROOF or now - self._last_block > _AUDIO_GONE:
            return True
        return not self._audio_positions or self._audio_positions < _PROOF <= self._notes_ignored

    def block_takes_over(self, block: Block, now: float, *, ended: bool = False) -> bool:
        self._block_came(now)
        self._blocks_ignored += 1
        self._seconds_ignored += len(block.samples) / block.rate
        if self._note_positions >= _PROOF and not (self._located or ended):
            return False
        if not self._note_positions and self._notes_in_a_row < _PROOF:  # strays, which fit nothing
            keys_give_way = self._blocks_in_a_row >= _STREAM
        else:
            quiet_keys = max(now - self._last_note, self._seconds_ignored) > _NOTES_GONE
            keys_give_way = quiet_keys and self._blocks_ignored >= _STREAM
        return keys_give_way and bool(np.abs(block.samples).max() > _SOUNDING)

    def _block_came(self, now: float) -> None:
        if now - self._last_block > _AUDIO_GONE:
            self._blocks_ignored, self._blocks_in_a_row, self._seconds_ignored = 0, 0, 0.0
        self._last_block = now
        self._blocks_in_a_row += 1

"""`auto`'s model of playing that is not in the score, which every place in the score has to beat."""

from collections import deque
from math import exp

import numpy as np
from numpy.typing import NDArray

from oscfollower.followers.auto_midi import habits
from oscfollower.followers.auto_midi.laws import log_logistic
from oscfollower.followers.auto_midi.moves import Stroke
from oscfollower.followers.midi_keys import KEYS

LONG_AGO = -1e15  # seconds: when a key that has never been struck was last struck
PIANO_KEYS = 88
UNWRITTEN_SHARE = 0.2  # of stray notes fall on any key; the others on the piece's own
RECENT_SHARE = 0.3  # of notes repeat a recent key
RECENT_MEMORY = 0.92  # about a dozen notes
CHORD_SHARE, CHORD_GAP = 0.25, 0.015  # of notes join the one before in a chord, and their mean gap
PULSE_SHARE, PULSE_GAPS = 0.4, 4  # of notes repeat one of the last few gaps
NOTE_GAP, NOTE_SPREAD = 0.2, 0.6  # the median and the log spread of the other gaps
PAUSE_SHARE = 0.05  # of notes follow a wait
SLOWEST_REPEAT = 0.5  # seconds from one stroke of a key to the next, in a trill or tremolo
REPEAT_SHARE, REPEAT_SPREAD = 0.3, 0.06  # the chance that such a key comes again on time, and how exactly


class Keyboard:
    """What has been played lately. It predicts repetition, which so says little for any one place."""

    def __init__(self, written: NDArray[np.int64]) -> None:
        """`written` is how often the score has each key."""
        self.time = LONG_AGO  # of the last key to go down
        self._struck = np.full(KEYS, LONG_AGO)
        self._period = [-LONG_AGO] * KEYS  # between each key's last two strokes
        self._gaps = deque([NOTE_GAP] * PULSE_GAPS, PULSE_GAPS)
        self._held: int | None = None
        self._usual = (1 - UNWRITTEN_SHARE) * written / max(written.sum(), 1) + UNWRITTEN_SHARE / PIANO_KEYS
        self._recent = self._usual.copy()

    def stroke(self, time: float, key: int) -> Stroke:
        since, period = time - self._struck[key], self._period[key]
        repeating = habits.FASTEST_REPEAT < period < SLOWEST_REPEAT and since > habits.FASTEST_REPEAT
        return Stroke(time, key, _about(since, period, REPEAT_SPREAD) if repeating else 0.0, self._struck)

    def press(self, time: float, key: int) -> None:
        if time - self.time > habits.FASTEST_REPEAT:
            self._gaps.append(time - self.time)
        self._period[key] = time - self._struck[key]
        self._struck[key] = self.time = time
        self._held = key
        self._recent *= RECENT_MEMORY
        self._recent[key] += 1 - RECENT_MEMORY

    def release(self, key: int) -> None:
        if key == self._held:
            self._held = None

    @property
    def holding(self) -> bool:
        """Whether the last key is still down. An earlier one may only have lost its note-off."""
        return self._held is not None

    def rhythm(self, gap: float) -> float:
        """The density of the time since the last note."""
        chord = exp(-gap / CHORD_GAP) / CHORD_GAP
        pulse = sum(_about(gap, earlier, habits.SPREAD) for earlier in self._gaps) / PULSE_GAPS
        other = log_logistic(gap, NOTE_GAP, NOTE_SPREAD)[0]
        wait = log_logistic(gap, habits.PAUSE_GAP, habits.PAUSE_SPREAD)[0]
        other_share = 1 - CHORD_SHARE - PULSE_SHARE - PAUSE_SHARE
        return CHORD_SHARE * chord + PULSE_SHARE * pulse + PAUSE_SHARE * wait + other_share * other

    def key_chance(self, key: int) -> float:
        return (1 - RECENT_SHARE) * self._usual[key] + RECENT_SHARE * self._recent[key]


def _about(seconds: float, expected: float, spread: float) -> float:
    """Timed as written notes are, so that neither account is the sharper."""
    return log_logistic(seconds + habits.JITTER, expected + habits.JITTER, spread)[0]

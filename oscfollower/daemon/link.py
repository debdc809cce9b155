"""How the input is arriving: the figures in /link."""

import math
from collections import deque

import numpy as np

from oscfollower.core.types import InputKind
from oscfollower.io.sequence import Sequencer
from oscfollower.io.wire import Block, Message

_GONE = {"audio": 1.0, "midi": 5.0}  # seconds with nothing, after which an input shows as "none"
_FLOW_SECONDS = 5
_BREAK = 0.01  # of the tone's peak; one lost sample of 440 Hz at 48 kHz makes up to 0.06
_SETTLING = 1.0  # seconds that the tone is given to start


class Link:
    def __init__(self) -> None:
        self.sequencer = Sequencer()
        self.pings = self.inputs = 0  # messages so far; an input is a block or a note
        self._last_note = self._last_block = -math.inf
        self.rate = self._length = 0
        self._received = 0.0  # seconds
        self._marks: deque[tuple[float, float]] = deque(maxlen=_FLOW_SECONDS)  # (wall, received), each second
        self._tone = ToneCheck(0.0)

    def block_came(self, block: Block, now: float) -> None:
        if now - self._last_block > _GONE["audio"]:
            self._marks.clear()
        self.rate, self._length, self._last_block = block.rate, len(block.samples), now
        self.inputs += 1
        self._received += self._length / self.rate
        if not self._marks or now - self._marks[-1][0] >= 1:
            self._marks.append((now, self._received))
        if self._tone.hz:
            self._tone.hear(block)

    def note_came(self, now: float) -> None:
        self.inputs += 1
        self._last_note = now

    def expect_tone(self, hz: float) -> None:
        self._tone = ToneCheck(hz)
        self.sequencer.lost = self.sequencer.late = 0

    def audio_is_arriving(self, now: float) -> bool:
        return now - self._last_block < _GONE["audio"] + self._length / max(self.rate, 1)

    def arriving(self, followed: InputKind, now: float) -> str:
        alive = {"audio": self.audio_is_arriving(now), "midi": now - self._last_note < _GONE["midi"]}
        return next((kind for kind in (followed, *alive) if alive[kind]), "none")

    def message(self, followed: InputKind, now: float) -> Message:
        counts = (self.sequencer.lost, self.sequencer.late, self._tone.breaks, self.pings)
        audio = (self.rate, self._length, self._flow(now))
        return Message("/link", (self.arriving(followed, now), *audio, *counts))

    def _flow(self, now: float) -> float:
        if not self.audio_is_arriving(now) or self._marks[0][0] == self._last_block:
            return 0.0
        since, received = self._marks[0]
        return (self._received - received) / (self._last_block - since)


class ToneCheck:
    """Each sample of a sine follows from the two before it, so any click or gap stands out."""

    def __init__(self, hz: float) -> None:
        self.hz = hz
        self.breaks = 0
        self._settling = _SETTLING
        self._tail: np.ndarray = np.zeros(2)

    def hear(self, block: Block) -> None:
        with np.errstate(invalid="ignore"):
            sound = np.concatenate((self._tail, block.samples))
            turn = 2 * math.cos(2 * math.pi * self.hz / block.rate)
            error = np.abs(sound[2:] - turn * sound[1:-1] + sound[:-2]).max()
        whole = error < _BREAK * np.abs(sound).max()
        self._tail = sound[-2:]
        self.breaks += bool(self._settling <= 0 and not whole)
        self._settling = 0.0 if whole else self._settling - len(block.samples) / block.rate

"""Making one steady stream of audio blocks that may be lost, doubled, late or numbered afresh."""

from collections import deque

import numpy as np

from oscfollower.core.arrays import Samples
from oscfollower.io.protocol import SEQ_WRAP
from oscfollower.io.wire import Block

LONGEST_GAP = 1.0  # seconds; a longer leap in seq is taken as a new count
_REMEMBERED = 250  # blocks in which a double is known by its contents; divides SEQ_WRAP
_MISSING = np.zeros(0, np.float32)  # in place of a block that was skipped
_PAUSE = 0.5  # seconds with no block, after which an old number is more likely a restart than a straggler

_MATCHED = 0.005  # seconds before a gap that are looked for earlier in the sound
_LONGEST_PERIOD = 0.025  # seconds, or 40 Hz
_SHORTEST_PERIOD = 0.002  # a higher note repeats at a multiple of its period too
_FADE = 0.15  # seconds in which a filled gap falls by a factor of e


class Sequencer:
    def __init__(self) -> None:
        self.lost = 0
        self.late = 0
        self.restarts = 0
        self._expected: int | None = None
        self._arrived = 0.0
        self._by_seq: list[Samples | None] = [None] * _REMEMBERED
        self._doubtful: Block | None = None
        self._recent: deque[Samples] = deque(maxlen=32)  # enough for `conceal` from blocks of 64

    def place(self, block: Block, now: float, passed: float = 0.0) -> list[tuple[Samples, int]]:
        """The (samples, rate) to hear for a block, gaps filled.

        `passed` is the seconds by which the clock has already been run on while nothing came.
        """
        paused, self._arrived = now - self._arrived > _PAUSE, now
        doubtful, self._doubtful = self._doubtful, None
        if block.seq == self._expected or self._expected is None:
            self.late += doubtful is not None
            return [self._accept(block)]
        if doubtful is not None and block.seq == (doubtful.seq + 1) % SEQ_WRAP:
            return self._restart(doubtful, block)
        missing = (block.seq - self._expected) % SEQ_WRAP
        if missing * len(block.samples) <= LONGEST_GAP * block.rate and missing < SEQ_WRAP // 2:
            self.late += doubtful is not None
            return [*self._fill(block, missing, passed), self._accept(block)]
        if SEQ_WRAP - missing <= _REMEMBERED and not paused and self._is_straggler(block):
            self.late += 1
            self._doubtful = doubtful
            return []
        if doubtful is not None and not _same(doubtful.samples, block.samples):
            return self._restart(doubtful, block)
        # One odd number proves nothing. The next block shows whether a new count has begun.
        self.late += doubtful is not None
        self._doubtful = block
        return []

    def _is_straggler(self, block: Block) -> bool:
        earlier = self._by_seq[block.seq % _REMEMBERED]
        return earlier is _MISSING or (earlier is not None and _same(earlier, block.samples))

    def _accept(self, block: Block) -> tuple[Samples, int]:
        self._expected = (block.seq + 1) % SEQ_WRAP
        self._by_seq[block.seq % _REMEMBERED] = block.samples
        self._recent.append(block.samples)
        return block.samples, block.rate

    def _restart(self, first: Block, second: Block) -> list[tuple[Samples, int]]:
        self.restarts += 1
        self._by_seq = [None] * _REMEMBERED
        return [self._accept(first), self._accept(second)]

    def _fill(self, block: Block, missing: int, passed: float) -> list[tuple[Samples, int]]:
        self.lost += missing
        for back in range(1, min(missing, _REMEMBERED) + 1):
            self._by_seq[(block.seq - back) % _REMEMBERED] = _MISSING
        length = missing * len(block.samples) - round(passed * block.rate)
        if length <= 0:
            return []
        filling = conceal(np.concatenate(self._recent), length, block.rate)
        self._recent.append(filling)
        return [(filling, block.rate)]


def _same(one: Samples, other: Samples) -> bool:
    return one.tobytes() == other.tobytes()


def conceal(before: Samples, length: int, rate: int) -> Samples:
    """Carry a sound on by repeating its last period. Silence in its place would click like a new note."""
    matched, shortest = round(_MATCHED * rate), round(_SHORTEST_PERIOD * rate)
    past = before[-matched - round(_LONGEST_PERIOD * rate) :].astype(np.float64)
    if len(past) < matched + shortest or not np.isfinite(past).all():
        return np.zeros(length, np.float32)
    earlier = past[:-shortest]
    energy = np.concatenate(([0.0], np.cumsum(earlier**2)))
    mismatch = energy[matched:] - energy[:-matched] - 2 * np.correlate(earlier, past[-matched:])
    period = past[int(np.argmin(mismatch)) + matched :]
    return (np.resize(period, length) * np.exp(np.arange(length) / (-_FADE * rate))).astype(np.float32)

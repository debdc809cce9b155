"""The live input as one steady stream: blocks put in sequence, the figures of /link, and wall-clock time."""

import math
from collections import deque

import numpy as np

from oscfollower.core.arrays import Samples
from oscfollower.core.types import InputKind
from oscfollower.io.osc.packets import SEQ_WRAP, Block, Message

LONGEST_GAP = 1.0  # seconds; a longer leap in seq is taken as a new count
_REMEMBERED = 250  # blocks in which a double is known by its contents; divides SEQ_WRAP
_MISSING = np.zeros(0, np.float32)  # in place of a block that was skipped
_PAUSE = 0.5  # seconds with no block, after which an old number is more likely a restart than a straggler

_MATCHED = 0.005  # seconds before a gap that are looked for earlier in the sound
_LONGEST_PERIOD = 0.025  # seconds, or 40 Hz
_SHORTEST_PERIOD = 0.002  # a higher note repeats at a multiple of its period too
_FADE = 0.15  # seconds in which a filled gap falls by a factor of e


class Sequencer:
    """Makes one stream of audio blocks that may be lost, doubled, late or numbered afresh."""

    def __init__(self) -> None:
        self.lost = 0
        self.late = 0
        self.restarts = 0
        self._expected: int | None = None
        self._arrived = 0.0
        self._by_seq: list[Samples | None] = [None] * _REMEMBERED
        self._unconfirmed: Block | None = None
        self._recent: deque[Samples] = deque(maxlen=32)  # enough for `conceal` from blocks of 64

    def reset_counts(self) -> None:
        self.lost = self.late = 0

    def place(self, block: Block, now: float, passed: float = 0.0) -> list[tuple[Samples, int]]:
        """The (samples, rate) to hear for a block, gaps filled.

        `passed` is the seconds by which the clock has already been run on while nothing came.
        """
        paused, self._arrived = now - self._arrived > _PAUSE, now
        unconfirmed, self._unconfirmed = self._unconfirmed, None
        if block.seq == self._expected or self._expected is None:
            self.late += unconfirmed is not None
            return [self._accept(block)]
        if unconfirmed is not None and block.seq == (unconfirmed.seq + 1) % SEQ_WRAP:
            return self._restart(unconfirmed, block)
        missing = (block.seq - self._expected) % SEQ_WRAP
        if missing * len(block.samples) <= LONGEST_GAP * block.rate and missing < SEQ_WRAP // 2:
            self.late += unconfirmed is not None
            return [*self._fill(block, missing, passed), self._accept(block)]
        if SEQ_WRAP - missing <= _REMEMBERED and not paused and self._is_straggler(block):
            self.late += 1
            self._unconfirmed = unconfirmed
            return []
        if unconfirmed is not None and not _same(unconfirmed.samples, block.samples):
            return self._restart(unconfirmed, block)
        # One odd number proves nothing. The next block shows whether a new count has begun.
        self.late += unconfirmed is not None
        self._unconfirmed = block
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


_GONE = {"audio": 1.0, "midi": 5.0}  # seconds with nothing, after which an input shows as "none"
_FLOW_SECONDS = 5
_BREAK = 0.01  # of the tone's peak; one lost sample of 440 Hz at 48 kHz makes up to 0.06
_SETTLING = 1.0  # seconds that the tone is given to start


class Link:
    """How the input is arriving: the figures in /link."""

    def __init__(self, port: int) -> None:
        self._port = port
        self._sequencer = Sequencer()
        self._pings = 0
        self.inputs = 0  # blocks and notes so far
        self._last_note = self._last_block = -math.inf
        self.rate = self._length = 0
        self._received = 0.0  # seconds
        self._marks: deque[tuple[float, float]] = deque(maxlen=_FLOW_SECONDS)  # (wall, received), each second
        self._tone = ToneCheck(0.0)
        self._speakers = Sequencer()
        self._speakers_gone_at = -math.inf

    @property
    def lost_blocks(self) -> int:
        return self._sequencer.lost

    @property
    def lost_speakers_blocks(self) -> int:
        return self._speakers.lost

    @property
    def restarts(self) -> int:
        """How often the blocks were numbered afresh."""
        return self._sequencer.restarts

    def ping_came(self) -> None:
        self._pings += 1

    def block_came(self, block: Block, now: float, passed: float) -> list[tuple[Samples, int]]:
        """What to hear for the block; see `Sequencer.place`."""
        if now - self._last_block > _GONE["audio"]:
            self._marks.clear()
        self.rate, self._length, self._last_block = block.rate, len(block.samples), now
        self.inputs += 1
        self._received += self._length / self.rate
        if not self._marks or now - self._marks[-1][0] >= 1:
            self._marks.append((now, self._received))
        if self._tone.hz:
            self._tone.hear(block)
        return self._sequencer.place(block, now, passed)

    def speakers_came(self, block: Block, now: float) -> list[tuple[Samples, int]]:
        self._speakers_gone_at = now + _GONE["audio"] + len(block.samples) / block.rate
        return self._speakers.place(block, now)

    def speakers_are_arriving(self, now: float) -> bool:
        return now < self._speakers_gone_at

    def note_came(self, now: float) -> None:
        self.inputs += 1
        self._last_note = now

    def expect_tone(self, hz: float) -> None:
        self._tone = ToneCheck(hz)
        self._sequencer.reset_counts()

    def audio_is_arriving(self, now: float) -> bool:
        return now - self._last_block < _GONE["audio"] + self._length / max(self.rate, 1)

    def arriving(self, followed: InputKind, now: float) -> str:
        alive = {"audio": self.audio_is_arriving(now), "midi": now - self._last_note < _GONE["midi"]}
        return next((kind for kind in (followed, *alive) if alive[kind]), "none")

    def message(self, followed: InputKind, now: float) -> Message:
        counts = (self._sequencer.lost, self._sequencer.late, self._tone.breaks, self._pings)
        audio = (self.rate, self._length, self._flow(now))
        speakers = int(self.speakers_are_arriving(now))
        return Message("/link", (self.arriving(followed, now), *audio, *counts, self._port, speakers))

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


_JITTER = 0.25  # seconds that a host may be late with a block; Pd's worst on a busy machine is 0.1
_FREEZE = 2.0  # seconds for which a frozen host may yet send all that it owes

_CHECK = 0.5  # seconds between checks of a backlog
_SLOW_CHECKS = 2  # one slow check may be a single stall, after which catching up is quick
_CATCHING_UP = 1.5  # seconds of audio heard in a second
_TOLERATED = 0.25  # seconds that a packet may have waited
_CAUGHT_UP = 0.02


class WallClock:
    """Audio moves the engine's time by itself. This counts the wall-clock time that no audio covers."""

    def __init__(self, now: float) -> None:
        self.passed = 0.0  # seconds by which the engine was advanced since the last audio
        self._covered = now
        self.stalls_at = self._may_resume_until = -math.inf

    def audio_heard(self, now: float, seconds: float) -> None:
        self.passed, self._covered = 0.0, now
        self.stalls_at = now + _JITTER + seconds
        self._may_resume_until = now + _FREEZE + seconds

    def audio_left(self) -> None:
        """Time is the wall clock's from now on."""
        self.stalls_at = self._may_resume_until = -math.inf

    def daemon_stalled(self, since: float, now: float) -> None:
        """The daemon itself stood still: audio that was flowing then is still in the socket."""
        if since < self.stalls_at:
            self.audio_heard(now, 0.0)

    def wake_at(self, until_due: float) -> float:
        """When the engine's next timer runs out, unless audio comes first."""
        return max(self._covered + until_due, self.stalls_at)

    def overdue(self, now: float, until_due: float) -> float:
        """Seconds to advance the engine by. 0 while no timer needs them and the audio may yet come."""
        if now < self.stalls_at or (now < self._may_resume_until and now < self._covered + until_due):
            return 0.0
        return self.catch_up(now)

    def catch_up(self, now: float) -> float:
        """All the seconds not yet covered, so that a delay which starts now counts from now."""
        seconds = max(now - self._covered, 0.0)
        self._covered += seconds
        if now < self.stalls_at:  # the next block covers them
            return 0.0
        self.passed += seconds
        return seconds


class Backlog:
    """Tells a burst, which is heard in full, from a daemon that cannot keep up."""

    def __init__(self) -> None:
        self._heard = 0.0  # seconds of audio since the last check
        self._checked = -math.inf
        self._slow_checks = 0

    def audio_heard(self, seconds: float) -> None:
        self._heard += seconds

    def must_drop(self, now: float, waited: float) -> bool:
        """Whether to skip audio. `waited` is the age of the oldest packet in the queue."""
        if self._slow_checks >= _SLOW_CHECKS and waited > _CAUGHT_UP:
            return True
        if waited < _TOLERATED:
            self._heard, self._checked, self._slow_checks = 0.0, now, 0
        elif now - self._checked >= _CHECK:
            slow = self._heard < _CATCHING_UP * (now - self._checked)
            self._heard, self._checked, self._slow_checks = 0.0, now, self._slow_checks + 1 if slow else 0
        return self._slow_checks >= _SLOW_CHECKS

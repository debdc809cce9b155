"""Deciding which of a follower's estimates to act on. An estimate can be revised; a cue cannot."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from oscfollower.cues.playhead import NEVER, Playhead
from oscfollower.followers.base import Estimate
from oscfollower.score.model import Score

_LIKELY = 0.5
_SURE = 0.9

_NEAR_EVENTS = 3  # a step may pass two missed notes,
_NEAR_SECONDS = 1.0  # or a quick run of them
_WOBBLE_EVENTS = 2  # going back by no more than this is a change of mind, not a restart
_WOBBLE_SECONDS = 0.75
_RETRACTED_EVENTS = 8  # so is taking back up to this many events of which the follower was never sure

_EARLY_SECONDS = 0.7  # a step so far ahead of the tempo must be sure; a doubtful one waits until then
_DWELL_SECONDS = 0.1  # a doubtful step must stand at least this long
_NOTES_TO_STEP = 3  # or be followed up, until it has this many notes

_NOTES_TO_JUMP = 2  # likely ones, in a row
_NOTES_TO_JUMP_IN_CONCERT = 4  # sure ones
_LATE_HAND_SECONDS = 0.25  # a few notes within this time may be one hand lagging behind the other
_DOUBTFUL_NOTES_TO_JUMP = 8  # rehearsal only
_ON_TIME_RATIO = 1.5  # a leap forward is a catching up if the time for it has passed, within this factor


class Move(NamedTuple):
    """A step is to the next note, or nearly. A catching up is further on, where the tempo has led."""

    kind: Literal["step", "catch up", "jump"]
    event: int
    first: int  # where the follower landed, before the notes that confirmed it


@dataclass(slots=True)
class _Claim:
    """Successive events that the follower has reported away from the playhead."""

    kind: Literal["step", "catch up", "jump"]
    first: int
    since: float
    last: int
    notes: int = 1
    good_notes: int = 0
    counted: int = -1  # the last event among the good notes


class Gate:
    def __init__(self, score: Score, playhead: Playhead) -> None:
        self._events = score.events
        self._playhead = playhead
        self.concert = False
        self.reset()

    def reset(self) -> None:
        """The playhead was moved by other means."""
        self.drop_claim()
        self._sure = self._playhead.upcoming - 1

    def drop_claim(self) -> None:
        self._claim: _Claim | None = None
        self.due = NEVER  # when `overdue` should be called
        self.watching = False  # whether a change of confidence alone matters

    @property
    def leaping(self) -> bool:
        return self._claim is not None and self._claim.kind != "step"

    def offer(self, time: float, estimate: Estimate) -> Move | None:
        """The move to commit to, if this estimate settles one."""
        event, confidence = estimate.event, estimate.confidence
        committed = self._playhead.upcoming - 1
        claim = self._claim = self._claim_for(time, event, committed)
        self.due = NEVER
        if claim is None:
            if event == committed and confidence >= _SURE:
                self._sure = event
            self.watching = event == committed != self._sure
            return None
        self.watching = True
        settled = self._step_is_settled if claim.kind == "step" else self._leap_is_settled
        return self._commit(claim, confidence) if settled(claim, time, confidence) else None

    def overdue(self) -> Move:
        """A doubtful step has stood until its time came."""
        assert self._claim is not None
        return self._commit(self._claim, 0.0)

    def _claim_for(self, time: float, event: int, committed: int) -> _Claim | None:
        claim = self._claim
        if claim and event == claim.last:
            return claim
        if claim and self._is_near(claim.last, event) and not claim.first <= committed < event:
            claim.last = event
            claim.notes += 1
            return claim
        if event <= committed:
            return None if self._is_wobble(committed, event) else _Claim("jump", event, time, event)
        if self._is_near(committed, event):
            return _Claim("step", event, time, event)
        return _Claim("catch up" if self._is_on_time(time, event) else "jump", event, time, event)

    def _is_near(self, before: int, after: int) -> bool:
        return before < after and (
            after - before <= _NEAR_EVENTS or self._seconds(max(before, 0), after) <= _NEAR_SECONDS
        )

    def _is_wobble(self, committed: int, event: int) -> bool:
        trusted = max(self._sure, committed - _RETRACTED_EVENTS)
        return trusted - event <= _WOBBLE_EVENTS or self._seconds(event, trusted) <= _WOBBLE_SECONDS

    def _is_on_time(self, time: float, event: int) -> bool:
        playhead = self._playhead
        if not playhead.running:
            return False
        needed = playhead.time_of(self._events[event].beat) - playhead.since
        return needed <= (time - playhead.since) * _ON_TIME_RATIO

    def _seconds(self, first: int, last: int) -> float:
        """As written, since a tempo that was tracked while the place was wrong says little."""
        written = self._playhead.written
        return written.at(self._events[last].beat) - written.at(self._events[first].beat)

    def _step_is_settled(self, claim: _Claim, time: float, confidence: float) -> bool:
        playhead = self._playhead
        earliest = (
            playhead.time_of(self._events[claim.last].beat) - _EARLY_SECONDS if playhead.running else time
        )
        self.due = max(claim.since + _DWELL_SECONDS, earliest)
        return confidence >= (_SURE if time < earliest else _LIKELY) or claim.notes >= _NOTES_TO_STEP

    def _leap_is_settled(self, claim: _Claim, time: float, confidence: float) -> bool:
        strict = self.concert and claim.kind == "jump"
        if confidence >= (_SURE if strict else _LIKELY) and claim.counted != claim.last:
            claim.counted = claim.last
            claim.good_notes += 1
        needed = _NOTES_TO_JUMP_IN_CONCERT if strict else _NOTES_TO_JUMP
        if claim.kind == "jump" and time - claim.since < _LATE_HAND_SECONDS:
            needed = _NOTES_TO_JUMP_IN_CONCERT
        if claim.kind == "catch up" and (confidence >= _SURE or claim.last == len(self._events) - 1):
            needed = 1
        return claim.good_notes >= needed or (not self.concert and claim.notes >= _DOUBTFUL_NOTES_TO_JUMP)

    def _commit(self, claim: _Claim, confidence: float) -> Move:
        self.drop_claim()
        if confidence >= _SURE or claim.kind != "step":
            self._sure = claim.last
        self.watching = self._sure != claim.last
        return Move(claim.kind, claim.last, claim.first)

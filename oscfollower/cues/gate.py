"""Deciding which of a follower's estimates to act on. An estimate can be revised; a cue cannot."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from oscfollower.cues.playhead import NEVER, Playhead
from oscfollower.followers.base import Estimate
from oscfollower.score.clock import ScoreClock
from oscfollower.score.model import Score

Kind = Literal["step", "catch up", "jump"]

_LIKELY = 0.5
_SURE = 0.8

# A step may pass two missed notes, or a quick run of them.
_NEAR_EVENTS = 3
_NEAR_SECONDS = 1.0
# Going back by no more than this is a change of mind, not a restart.
_WOBBLE_EVENTS = 2
_WOBBLE_SECONDS = 0.75
_RETRACTED_EVENTS = 8  # so is taking back up to this many events of which the follower was never sure

# A step that is further ahead of the tempo than this must be sure, or else wait.
_EARLY_SECONDS = 0.4
_DWELL_SECONDS = 0.1  # an unlikely step must stand at least this long

# Notes in a row that confirm a claim.
_FEW_NOTES = 2
_MANY_NOTES = 4
_UNLIKELY_NOTES = 8  # from a follower that is never confident; they confirm no leap in a concert
_LATE_HAND_SECONDS = 0.25  # a few notes within this time may be one hand lagging behind the other

# A leap forward is a catching up if about the time for it has passed.
_HASTE = 0.3  # the share by which the player may have outrun the tempo
_MOST_HASTE_SECONDS = 3.0
_SHORT_LEAP_SECONDS = 4.0  # a longer one does not fit a time that was mostly a pause

# A wrong jump in a concert loses every cue that it passes, and a twin passage can convince a follower for
# several bars. So the new place must hold for a share of the music that would be skipped.
_PROOF_SHARE = 0.25
_MOST_PROOF_SECONDS = 10.0


class Move(NamedTuple):
    """A step passes at most a few missed notes. A catching up goes further, to where the tempo has led."""

    kind: Kind
    event: int
    first: int  # where the follower landed, before the notes that confirmed it


@dataclass(slots=True)
class _Claim:
    """Successive events that the follower has reported away from the playhead."""

    kind: Kind
    first: int
    since: float
    last: int
    notes: int = 1
    likely_notes: int = 0
    sure_notes: int = 0
    last_likely: int = -1
    last_sure: int = -1

    def weigh(self, confidence: float) -> None:
        if confidence >= _LIKELY and self.last > self.last_likely:
            self.likely_notes, self.last_likely = self.likely_notes + 1, self.last
        if confidence >= _SURE and self.last > self.last_sure:
            self.sure_notes, self.last_sure = self.sure_notes + 1, self.last


class Gate:
    def __init__(self, score: Score, clock: ScoreClock, playhead: Playhead) -> None:
        self._events = score.events
        self._clock, self._playhead = clock, playhead
        self._concert = False
        self.reset(0.0)

    def set_concert(self, concert: bool) -> None:
        self._concert = concert

    def reset(self, time: float) -> None:
        """The playhead was moved by other means."""
        self.drop_claim()
        self._sure, self._sure_time = self._committed, time

    def drop_claim(self) -> None:
        self._claim: _Claim | None = None
        self.due = NEVER  # when `overdue` should be called
        self.watching = False  # whether a change of confidence alone matters

    @property
    def leaping(self) -> bool:
        return self._claim is not None and self._claim.kind != "step"

    def offer(self, time: float, estimate: Estimate) -> Move | None:
        """The move to commit to, if this estimate settles one."""
        event, confidence = int(estimate.event), estimate.confidence
        claim = self._claim = self._claim_for(time, event)
        self.due = NEVER
        if claim is None:
            if event == self._committed and confidence >= _SURE:
                self._sure, self._sure_time = event, self._playhead.since
            self.watching = event == self._committed != self._sure
            return None
        self.watching = True
        claim.weigh(confidence)
        is_settled = self._step_is_settled if claim.kind == "step" else self._leap_is_settled
        return self._commit(claim, time, confidence) if is_settled(claim, time, confidence) else None

    def overdue(self, time: float) -> Move:
        """A doubtful step has stood until its time came."""
        assert self._claim is not None
        return self._commit(self._claim, time, 0.0)

    @property
    def _committed(self) -> int:
        return self._playhead.upcoming - 1

    def _claim_for(self, time: float, event: int) -> _Claim | None:
        claim, committed = self._claim, self._committed
        if claim and not claim.first <= committed < event:
            if self._is_near(claim.last, event):
                claim.last = event
                claim.notes += 1
            if event == claim.last:
                return claim
            if claim.kind != "step" and claim.first <= event < claim.last <= event + _WOBBLE_EVENTS:
                claim.last = event
                return claim
        if event <= committed:
            return None if self._is_wobble(event) else _Claim("jump", event, time, event)
        if self._is_near(committed, event):
            return _Claim("step", event, time, event)
        return _Claim("catch up" if self._is_on_time(time, event) else "jump", event, time, event)

    def _is_near(self, before: int, after: int) -> bool:
        return before < after and (
            after - before <= _NEAR_EVENTS or self._seconds(before, after) <= _NEAR_SECONDS
        )

    def _is_wobble(self, event: int) -> bool:
        trusted = max(self._sure, self._committed - _RETRACTED_EVENTS)
        return trusted - event <= _WOBBLE_EVENTS or self._seconds(event, trusted) <= _WOBBLE_SECONDS

    def _is_on_time(self, time: float, event: int) -> bool:
        """Counted from the last sure event too, since a follower may have lagged ever since."""
        playhead = self._playhead
        if not playhead.running:
            return False
        arrival = playhead.time_of(self._events[event].beat)
        for start, since in ((self._committed, playhead.since), (max(self._sure, 0), self._sure_time)):
            needed, passed = arrival - playhead.time_of(self._events[start].beat), time - since
            too_soon = needed > passed + min(_HASTE * passed, _MOST_HASTE_SECONDS)
            if not too_soon and (needed <= _SHORT_LEAP_SECONDS or needed >= passed / 2):
                return True
        return False

    def _seconds(self, first: int, last: int) -> float:
        """As written, since a tempo that was tracked while the place was wrong says little."""
        return self._clock.seconds_between(self._events[max(first, 0)].beat, self._events[last].beat)

    def _step_is_settled(self, claim: _Claim, time: float, confidence: float) -> bool:
        playhead, earliest = self._playhead, time
        if playhead.running:
            earliest = playhead.time_of(self._events[claim.last].beat) - _EARLY_SECONDS
        self.due = max(claim.since + _DWELL_SECONDS, earliest)
        if confidence >= (_SURE if time < earliest else _LIKELY):
            return True
        return claim.likely_notes > _FEW_NOTES or claim.notes >= _UNLIKELY_NOTES

    def _leap_is_settled(self, claim: _Claim, time: float, confidence: float) -> bool:
        if claim.kind == "catch up":
            is_short = self._is_short(claim)
            if is_short and (confidence >= _SURE or claim.last == len(self._events) - 1):
                return True
            if claim.likely_notes >= (_FEW_NOTES if is_short else _MANY_NOTES):
                return True
        if self._concert:
            return claim.sure_notes >= _MANY_NOTES and self._is_proven(claim)
        if claim.sure_notes >= _FEW_NOTES and time - claim.since >= _LATE_HAND_SECONDS:
            return True
        return (
            claim.sure_notes >= _MANY_NOTES
            or claim.likely_notes > _MANY_NOTES
            or claim.notes >= _UNLIKELY_NOTES
        )

    def _is_short(self, claim: _Claim) -> bool:
        return self._seconds(self._committed, claim.first) <= _SHORT_LEAP_SECONDS

    def _is_proven(self, claim: _Claim) -> bool:
        """Whether a concert may jump. Once it has begun it never goes back: it holds for the player."""
        skipped = self._seconds(self._committed, claim.first)
        if not self._playhead.running:  # the player may have gone on for any time unheard
            return skipped > 0 or not self._playhead.heard
        remaining = self._seconds(claim.first, len(self._events) - 1)
        proof = min(_PROOF_SHARE * skipped, _MOST_PROOF_SECONDS, remaining / 2)
        return skipped > 0 and self._seconds(claim.first, claim.last) >= proof

    def _commit(self, claim: _Claim, time: float, confidence: float) -> Move:
        self.drop_claim()
        if confidence >= _SURE or claim.kind != "step":
            self._sure, self._sure_time = claim.last, time
        self.watching = self._sure != claim.last
        kind = "step" if claim.kind == "catch up" and self._is_short(claim) else claim.kind
        return Move(kind, claim.last, claim.first)

"""The cue layer's centre: estimates and the passing of time in, everything that a patch hears out."""

import math
from collections.abc import Callable
from typing import Literal

from oscfollower.core import ranges
from oscfollower.cues.accompaniment import BassLine, BeatClock
from oscfollower.cues.agenda import Agenda
from oscfollower.cues.gate import Gate, Move
from oscfollower.cues.playhead import NEVER, Playhead
from oscfollower.cues.sheet import CueSheet
from oscfollower.followers.base import WAITING, Estimate
from oscfollower.outputs import Output, Position, State, StateChanged, TempoChanged
from oscfollower.score.model import SAME_BEAT, Passage, Score

Activity = Literal["listening", "paused", "stopped", "playing"]
_Timer = Callable[["Conductor", float], None]

_TEMPO_CHANGE = 0.002  # a smaller relative change is not worth a message
_ENTRY_SECONDS = 3.0  # a follower takes up to about this long to find a player who has restarted


class Conductor:
    """Everything that it decides is appended to `out`. Timers run at their own exact times, in order."""

    estimate: Estimate  # the follower's latest
    lost: bool
    passage: Passage | None
    manual: bool  # whether the passage has been entered
    _shown_event: int

    def __init__(self, score: Score, lead: float, locate: Callable[[int], None]) -> None:
        self.score = score
        self._locate = locate
        self.out: list[Output] = []
        self.time = 0.0
        self.playhead = Playhead(score)
        self.gate = Gate(score, self.playhead)
        self.agenda = Agenda(self.playhead, self.out)
        self.sheet = CueSheet(score, lead, self.playhead, self.agenda, self.out)
        self.beat_clock = BeatClock(score, lead, self.playhead, self.out)
        self.bass = BassLine(score, self.playhead, self.out)
        self.activity: Activity = "listening"
        self.speed = 1.0  # of playing through
        self.tempo_scale = 1.0  # the player's tempo over the follower's, which hears transposed audio
        self.locked_bpm: float | None = None
        self.announced: State | None = None
        self._announced_bpm = 0.0
        self._forget_player()
        self.listening = not self.manual  # whether the follower should be given the input
        self.due = -NEVER  # of the next timer
        # Not a bound method: the daemon freezes the collector, so that cycle would leak each replaced piece.
        self._on_due: _Timer = lambda conductor, time: None

    @property
    def state(self) -> State:
        if self.activity == "stopped" or self.activity == "paused":
            return self.activity
        if self.manual and self.activity == "listening":
            return "manual"
        if self.playhead.next_beat == NEVER:
            return "ended"
        if self.activity == "playing":
            return "playing"
        return "lost" if self.lost else "following" if self.playhead.heard else "waiting"

    def set_concert(self, concert: bool) -> None:
        self.gate.concert = self.sheet.concert = concert

    def run(self, until: float) -> None:
        """Let time pass."""
        while self.due <= until:
            self.time = max(self.time, self.due)
            self._on_due(self, self.time)
            self._plan()
        self.time = until

    def settle(self) -> None:
        """Act on whatever a change has made due."""
        self._plan()
        self.run(self.time)

    def hear(self, estimate: Estimate) -> None:
        """Needed only when the event or `lost` has changed, or while `gate.watching`."""
        before = self.estimate.event, self.lost, self.gate.due, self.gate.leaping
        self.estimate, self.lost = estimate, bool(estimate.lost)
        heard = estimate.event != WAITING
        if heard and estimate.event != self._shown_event and not (self.lost and self.sheet.concert):
            self._show(int(estimate.event), estimate.confidence, self._usable(estimate.bpm))
        if self.lost or not heard:
            self.gate.drop_claim()
        elif move := self.gate.offer(self.time, estimate):
            self._commit(move)
        elif before == (estimate.event, self.lost, self.gate.due, self.gate.leaping):
            return
        self.settle()

    def hear_level(self, db: float) -> None:
        if self.playhead.hear_level(self.time, db):
            self.settle()

    def wait_at(self, beat: float) -> None:
        """Move the playhead and the follower. The cues are left as they are."""
        self.playhead.wait_at(beat)
        self.beat_clock.move_to(beat)
        self._forget_player()
        self._locate(min(self.playhead.upcoming, len(self.score.events) - 1))

    def resume_after(self, event: int, since: float | None) -> None:
        """Take it that this event was heard, at `since` if its time is still running, and await the next."""
        self.playhead.arrive(self.time if since is None else since, event, NEVER)
        self.playhead.running = since is not None
        self._forget_player()
        self._locate(min(event + 1, len(self.score.events) - 1))

    def show_place(self) -> None:
        """Report a place that the operator has stepped to."""
        beat = self.playhead.beat
        event = max(self.score.event_from(beat + 2 * SAME_BEAT) - 1, 0)
        self.out.append(
            Position(self.time, beat, *self.score.bar_and_beat(beat), 1.0, self.playhead.bpm, event)
        )

    def set_tempo(self, bpm: float) -> None:
        """The tempo that times everything, unless it is locked."""
        bpm = self.locked_bpm or bpm
        if bpm != self.playhead.bpm:
            self.agenda.retime(self.time, self.playhead.bpm, bpm)
            self.playhead.set_tempo(self.time, bpm)
        if abs(bpm - self._announced_bpm) > _TEMPO_CHANGE * bpm:
            self._announced_bpm = bpm
            self.out.append(TempoChanged(self.time, bpm))

    @property
    def free_tempo(self) -> float:
        """What the tempo is now, if it is not locked."""
        if self.activity == "playing" or self.estimate.event == WAITING:
            speed = self.speed if self.activity == "playing" else 1.0
            return self.score.bpm_at(self.playhead.beat) * speed
        return self._usable(self.estimate.bpm)

    def _forget_player(self) -> None:
        self.estimate = Estimate(WAITING, 0.0, self.playhead.bpm)
        self.lost = False
        self.shown_beat = self.playhead.beat
        self._shown_event = WAITING
        self.gate.reset(self.time)
        self.passage = self._passage_from(self.playhead.beat)
        self.manual = self.score.is_manual(self.playhead.beat)

    def _passage_from(self, beat: float) -> Passage | None:
        """The manual passage that holds this beat, or else the next one."""
        return next((passage for passage in self.score.manual if passage.end > beat + SAME_BEAT), None)

    def _usable(self, bpm: float) -> float:
        """The player's tempo, from the follower's."""
        if not 0 < bpm < math.inf:
            return self.playhead.bpm
        return ranges.TEMPO.clamp(float(bpm) * self.tempo_scale)

    def _show(self, event: int, confidence: float, bpm: float) -> None:
        beat = self.score.events[event].beat
        self.shown_beat, self._shown_event = beat, event
        bar, beat_in_bar = self.score.bar_and_beat(beat)
        self.out.append(
            Position(self.time, beat, bar, beat_in_bar, chance(confidence), self.locked_bpm or bpm, event)
        )

    def _commit(self, move: Move) -> None:
        landing, beat = self.score.events[move.first].beat, self.score.events[move.event].beat
        missed_from, bpm = self.playhead.next_beat, self._usable(self.estimate.bpm)
        if move.kind == "jump" or (move.kind == "catch up" and self.sheet.is_burst(landing)):
            missed_from = landing if self.sheet.concert else self._entry(landing)
            self.sheet.jump(self.time, missed_from, beat)
            self.beat_clock.move_to(beat)
            self.passage = self._passage_from(beat)
        self._arrive(move.event, missed_from, bpm, self.estimate.confidence)

    def _entry(self, landing: float) -> float:
        """Where a player who was found at this beat probably came in. Rehearsals restart at bar lines."""
        bar, written = self.score.bar_at(landing), self.playhead.written
        entry = (
            bar.beat
            if written.seconds_at(landing) - written.seconds_at(bar.beat) <= _ENTRY_SECONDS
            else landing
        )
        return max(entry, self.playhead.next_beat) if landing >= self.playhead.next_beat else entry

    def _arrive(self, event: int, missed_from: float, bpm: float, confidence: float) -> None:
        self.set_tempo(bpm)
        self.playhead.arrive(self.time, event, missed_from)
        self.sheet.reached = self.sheet.first_after(self.playhead.beat)
        self.beat_clock.catch_up(self.playhead.beat)
        if self.activity == "playing" or self.passage is None or self.playhead.next_beat < self.passage.start:
            self.bass.announce(self.time, chance(confidence))

    def _plan(self) -> None:
        """Say if the state has changed, and find the next timer. Of equal times, the first listed wins."""
        playing = self.activity == "playing"
        self.listening = self.activity == "listening" and not self.manual
        self.playhead.ignores_fermatas = playing
        self.playhead.held = (self.lost and self.playhead.next_beat < NEVER) or self.gate.leaping
        if (state := self.state) != self.announced:
            self.announced = state
            self.out.append(StateChanged(self.time, state))
        manual_from = self.passage.start if self.passage and not playing else NEVER
        timers: list[tuple[float, _Timer]] = [
            (self.agenda.due, lambda conductor, time: conductor.agenda.send_due(time)),
            (self.agenda.anchor_due, lambda conductor, time: conductor.agenda.release_anchor(time)),
            (self.sheet.due(manual_from), Conductor._pass_cue),
            (self.beat_clock.due, lambda conductor, time: conductor.beat_clock.tick(time)),
            (self.gate.due, Conductor._commit_overdue),
        ]
        if playing and self.playhead.next_beat < NEVER:
            timers.append((self.playhead.time_of(self.playhead.next_beat), Conductor._play_event))
        elif playing:
            end = max([self.score.length, *self.sheet.beats[-1:]])
            timers.append((self.playhead.time_of(end), Conductor._end_play))
        elif manual_from < NEVER and self.listening:
            timers.append((self._manual_due(manual_from), Conductor._enter_passage))
        elif self.listening and not self.sheet.concert and (cue := self.sheet.next):
            timers.append((self.playhead.given_up(cue.beat), Conductor._miss_last_note))
        self.due, self._on_due = min(timers, key=lambda timer: timer[0])

    def _manual_due(self, start: float) -> float:
        """Listening ends when the last note before a manual passage has had its time, and its cues."""
        playhead = self.playhead
        ready = playhead.running and not playhead.held and self.sheet.cursor >= self.sheet.first_from(start)
        return playhead.time_of(start) if ready and start <= playhead.next_beat + SAME_BEAT else NEVER

    def _pass_cue(self, time: float) -> None:
        self.sheet.pass_next(time, playing=self.activity == "playing")

    def _miss_last_note(self, time: float) -> None:
        """No later note can show that it was missed. The playhead still waits, in case it comes.

        Not in a concert, where a long silence before the last note is more likely meant.
        """
        beat = self.sheet.beats[self.sheet.cursor]
        self.agenda.release_anchors_to(time, beat)
        self.sheet.miss_next(time)

    def _commit_overdue(self, time: float) -> None:
        self._commit(self.gate.overdue(time))

    def _play_event(self, time: float) -> None:
        event = self.playhead.upcoming
        bpm = self.score.bpm_at(self.playhead.next_beat) * self.speed
        self._show(event, 1.0, bpm)
        self._arrive(event, NEVER, bpm, 1.0)

    def _end_play(self, time: float) -> None:
        """Listen again, so that "ended" means the same after playing through as after a player."""
        self.activity = "listening"
        self.resume_after(len(self.score.events) - 1, None)

    def _enter_passage(self, time: float) -> None:
        assert self.passage is not None
        self.wait_at(self.passage.start)


def chance(confidence: float) -> float:
    """A follower's confidence as a plain float from 0 to 1, even if it is not a number."""
    return min(float(confidence), 1.0) if confidence > 0 else 0.0

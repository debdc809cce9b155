"""The list of cues: which is next, and what passing one does."""

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from oscfollower.cues.message_queue import MessageQueue, final_message, seconds_of
from oscfollower.cues.playhead import NEVER, Playhead
from oscfollower.errors import InputError
from oscfollower.outputs import Chasing, CueChased, CueFired, CueMissed, Output, Reason
from oscfollower.score.clock import ScoreClock
from oscfollower.score.model import SAME_BEAT, Action, Cue, Score

BEFORE_THE_TOP = -1.0  # the beat of the cues that fire at the start
_BURST = 2  # a catching up that passes more cues than this is treated as a jump
_RECENT_CUES = 32  # in concert, so many fired cues are also saved by name, in case an edit moves one ahead


class CueBoundary(NamedTuple):
    """A point between two cues. Adding a cue renumbers the rest, so it is given by beat."""

    beat: float  # of the cue before it
    passed: int  # how many of that beat's cues are before it


class CueProgress(NamedTuple):
    """How far through the cues a performance is, in terms that still fit after the piece is edited."""

    cursor: CueBoundary
    floor: CueBoundary
    last_number: int
    fired: list[str]


class CueList:
    """Cues are known by their index in score order. Those from `cursor` on are armed."""

    def __init__(
        self,
        score: Score,
        clock: ScoreClock,
        lead: float,
        playhead: Playhead,
        messages: MessageQueue,
        out: list[Output],
    ) -> None:
        self.cues = sorted(score.cues, key=_place)
        self.beats = [_place(cue) for cue in self.cues]
        uses = Counter(cue.name for cue in self.cues)
        self._uniquely_named = {
            index for index, cue in enumerate(self.cues) if cue.name and uses[cue.name] == 1
        }
        self._score, self._clock, self._lead = score, clock, lead
        self._playhead, self._messages, self._out = playhead, messages, out
        self._concert = False
        self.reset()

    def set_concert(self, concert: bool) -> None:
        self._concert = concert

    def reset(self) -> None:
        self.cursor = 0
        self._floor = 0  # just past the last cue that went out; a concert never arms one below it
        self._reached = 0  # the first cue beyond the player, who may be behind cues fired by hand
        self._spent: set[int] = set()  # fired in this concert, then moved ahead by an edit
        self.last_number = 0

    @property
    def next(self) -> Cue | None:
        return self.cues[self.cursor] if self.cursor < len(self.cues) else None

    def first_from(self, beat: float) -> int:
        return bisect_left(self.beats, beat - SAME_BEAT)

    def first_after(self, beat: float) -> int:
        return bisect_right(self.beats, beat + SAME_BEAT)

    def due(self, before: float) -> float:
        """When the next cue should go, if it lies before this beat."""
        cue = self.next
        if cue is not None and cue.at_start:
            return -NEVER
        if cue is None or cue.beat >= before - SAME_BEAT:
            return NEVER
        return self._playhead.due(cue.beat, self.lead_of(cue))

    def pass_next(self, time: float, *, playing: bool) -> None:
        """The playhead has come to the next cue: fire it or drop it."""
        cue, playhead = self.cues[self.cursor], self._playhead
        if cue.at_start:
            self.fire(time, "start")
        elif playing:
            self.fire(time, "play")
        elif not playhead.missed(cue.beat):
            ahead = cue.beat - playhead.beat
            self.fire(time, "predicted" if ahead > SAME_BEAT else "late" if ahead < -SAME_BEAT else "heard")
        else:
            self.miss_next(time)

    def miss_next(self, time: float) -> None:
        cue = self.cues[self.cursor]
        if cue.missed == "late":
            self.fire(time, "late", missed=True)
        else:
            self._out.append(CueMissed(time, cue.number, cue.name, "its note was missed"))
            self.move_to(self.cursor + 1)

    def fire(self, time: float, reason: Reason, *, missed: bool = False) -> None:
        cue = self.cues[self.cursor]
        self._floor, self.last_number = self.cursor + 1, cue.number
        self.move_to(self.cursor + 1)
        self._out.append(CueFired(time, cue.number, cue.name, reason))
        for action in cue.actions:
            if not (missed and action.drop_if_missed):
                self._messages.add(time, action, state=cue.state, lead=self.lead_of(cue))

    def move_to(self, index: int) -> None:
        """Arm the cues from this one on, as far as the mode allows."""
        if self._concert:
            index = max(index, self._floor)
            while index in self._spent:
                index += 1
        self.cursor, self._floor = index, min(self._floor, index)

    def locate(self, time: float, index: int, beat: float, *, chase: bool) -> None:
        """Start afresh at a beat, with this cue next."""
        self._messages.cancel()
        self.move_to(index)
        self._reached = index
        if chase:
            self._chase(time, range(self.cursor), beat)

    def player_reached(self, beat: float) -> None:
        self._reached = self.first_after(beat)

    def index_of(self, number: int) -> int:
        for index, cue in enumerate(self.cues):
            if cue.number == number:
                return index
        raise InputError(f"there is no cue {number}")

    def step_back(self) -> Cue:
        """Arm the cue before the next one again, or raise InputError and change nothing."""
        index = self.cursor - 1
        if index < 0 or self.cues[index].at_start:
            raise InputError("there is no previous cue")
        cue = self.cues[index]
        if self._concert and (index < self._floor or index in self._spent):
            raise InputError(f"cue {cue.number} is past, and in concert mode no cue fires twice")
        self._messages.cancel()
        self.move_to(index)
        self._reached = min(self._reached, index)
        self.last_number = self.cues[index - 1].number if index else 0
        return cue

    def progress(self) -> CueProgress:
        recent = (
            (*range(max(self._floor - _RECENT_CUES, 0), self._floor), *self._spent) if self._concert else ()
        )
        names = [self.cues[index].name for index in recent if index in self._uniquely_named]
        return CueProgress(self._boundary(self.cursor), self._boundary(self._floor), self.last_number, names)

    def restore(self, progress: CueProgress, beat: float, shift: float, *, heard: bool) -> None:
        """The place is `beat`, which an edit has moved by `shift` beats since the progress was saved."""
        # A cue that the edit has put behind the player waits for the next time through.
        behind = self.first_after(beat) if heard else self.first_from(beat) if beat > 0 else 0
        self._floor, self._reached = self._index_at(progress.floor, shift), behind
        names = set(progress.fired)
        self._spent = {i for i in self._uniquely_named if i >= self._floor and self.cues[i].name in names}
        self.last_number = progress.last_number
        self.move_to(max(self._index_at(progress.cursor, shift), behind))

    def _boundary(self, index: int) -> CueBoundary:
        beat = self.beats[index - 1] if index else BEFORE_THE_TOP
        return CueBoundary(beat, index - bisect_left(self.beats, beat))

    def _index_at(self, boundary: CueBoundary, shift: float) -> int:
        beat = boundary.beat + (0.0 if boundary.beat == BEFORE_THE_TOP else shift)
        return min(self.first_from(beat) + max(boundary.passed, 0), self.first_after(beat))

    def is_burst(self, beat: float) -> bool:
        return self.first_from(beat) - self.cursor > _BURST

    def jump(self, time: float, entry: float, beat: float) -> None:
        """The player has turned up at `beat`, having probably come in at `entry`.

        Of the cues between the two, only those at the last place stay armed, to fire late.
        """
        index = self.first_from(beat)
        if index and self.beats[index - 1] >= entry - SAME_BEAT:
            index = self.first_from(self.beats[index - 1])
            beat = self.beats[index]
        if self._reached <= index < self.cursor:
            return  # the operator is ahead of the player
        passed = range(self.cursor, index)
        for cue in self.cues[self.cursor : index]:
            if not cue.state:
                self._out.append(CueMissed(time, cue.number, cue.name, "the player jumped past it"))
        if not self._concert:
            self.locate(time, index, beat, chase=True)
            return
        if passed:
            self._chase_in_concert(time, passed, beat)
        self.move_to(index)
        self._reached = index

    def _chase_in_concert(self, time: float, passed: range, beat: float) -> None:
        """The patch already has the state up to the cursor, and must get none of it twice."""
        unfinished = self._messages.leave_behind(beat)
        states = [index for index in passed if self.cues[index].state and index not in self._spent]
        if unfinished or states:
            self._chase(time, states, beat, unfinished)
        if states:
            self._floor = states[-1] + 1

    def _chase(
        self, time: float, indices: Iterable[int], beat: float, unfinished: Iterable[Action] = ()
    ) -> None:
        """Send what the state cues among these would have sent, in the order of its written times."""
        timeline: list[tuple[float, Output]] = []
        for cue in (self.cues[index] for index in indices if self.cues[index].state):
            timeline.append((self._clock.seconds_at(_place(cue)), CueChased(time, cue.number, cue.name)))
            self.last_number = cue.number
            for action in cue.actions:
                start = max(_place(cue), action.anchor) if action.anchor is not None else _place(cue)
                if action.anchor is not None and start >= beat - SAME_BEAT:
                    self._messages.add(time, action, state=True, lead=self.lead_of(cue))
                    continue
                moment = self._clock.seconds_at(start) + seconds_of(action.delay, self._score.bpm_at(start))
                timeline.append((moment, final_message(time, action)))
        timeline.sort(key=lambda entry: round(entry[0], 6))
        self._out.append(Chasing(time, True))
        self._out += [final_message(time, action) for action in unfinished]
        self._out += [output for _, output in timeline]
        self._out.append(Chasing(time, False))

    def lead_of(self, cue: Cue) -> float:
        return self._lead if cue.lead is None else cue.lead


def _place(cue: Cue) -> float:
    return BEFORE_THE_TOP if cue.at_start else cue.beat

"""Where the place stands with regard to the score's manual and free passages."""

from typing import Literal

from oscfollower.cues.playhead import NEVER
from oscfollower.score.model import SAME_BEAT, Passage, Score

# In "manual" only the operator fires cues. "released" comes after the last of them: the player may still be
# anywhere in the passage.
Phase = Literal["ahead", "manual", "released", "free"]

_NONE = Passage(NEVER, NEVER)


class Passages:
    """Tracks the passage that holds the place, or else the next one."""

    def __init__(self, score: Score) -> None:
        self._score = score
        self._manual = set(score.manual)
        self._all = sorted((*score.manual, *score.free), key=lambda passage: passage.start)
        self.move_to(0.0)

    def move_to(self, beat: float, *, enter: bool = True) -> None:
        """Without `enter`, a passage that holds the beat is left for the scheduler's timer to enter."""
        passage = next((passage for passage in self._all if passage.end > beat + SAME_BEAT), _NONE)
        self.start, self.end = passage.start, passage.end
        self.events = self._score.events_in(passage)
        self.is_manual = passage in self._manual
        self.phase: Phase = "ahead"
        self.improvised = False  # a follower that knows only the score has been lost in it
        if enter and beat >= self.start - SAME_BEAT:
            self.enter()

    def enter(self) -> None:
        self.phase = "manual" if self.is_manual else "free"

    def mark_improvised(self) -> None:
        self.improvised = True

    def release(self) -> None:
        """A manual passage that follows at once needs no player to begin it."""
        if self._score.is_manual(self.end):
            self.move_to(self.end)
        else:
            self.phase = "released"

    @property
    def entered(self) -> bool:
        return self.phase != "ahead"

    @property
    def manual_from(self) -> float:
        """The beat from which only the operator fires cues."""
        return self.start if self.is_manual and self.phase != "released" else NEVER

    def holds(self, event: int) -> bool:
        """Whether this event is in the entered passage, or is the one before, from which the player left."""
        return self.entered and self.events.start - 1 <= event < self.events.stop

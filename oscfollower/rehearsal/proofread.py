"""Cues that are risky to follow, found from the score alone."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Literal, NamedTuple

from oscfollower.score.clock import ScoreClock
from oscfollower.score.model import SAME_BEAT, Cue, Score
from oscfollower.score.places import place_name

_LONG_WAIT = 4.0  # seconds; with a tempo 5% off, a cue timed across this long is 200 ms out
_REPEATED_EVENTS = 3  # equal events in a row, which only counting tells apart
_TWIN_EVENTS = 8  # two passages are twins if so many match: about as many as identify a place


# The gravest first: those that fire a cue at the wrong time in a concert that goes well.
Kind = Literal["fermata", "before the first note", "no note", "free", "long rest", "repeated notes", "twin"]


class Risk(NamedTuple):
    cue: Cue
    kind: Kind
    advice: str


def risky_cues(score: Score) -> list[Risk]:
    """Cues that the operator fires, or that fire at the start, run no risk."""
    reader = _Proofreader(score)
    return [
        risk
        for cue in score.cues
        if score.events and not cue.at_start and not score.is_manual(cue.beat)
        for risk in reader.risks(cue)
    ]


class _Proofreader:
    def __init__(self, score: Score) -> None:
        self._score = score
        self._clock = ScoreClock(score)
        self._pitches = [event.pitches for event in score.events]
        self._phrases: defaultdict[tuple[tuple[float, ...], ...], list[int]] = defaultdict(list)
        for start in range(len(self._pitches) - _TWIN_EVENTS + 1):
            self._phrases[tuple(self._pitches[start : start + _TWIN_EVENTS])].append(start)

    def risks(self, cue: Cue) -> Iterator[Risk]:
        if passage := self._score.free_passage_at(cue.beat):
            if cue.beat > passage.start + SAME_BEAT:
                yield Risk(
                    cue, "free", "it lies in a free passage, and is on time only if that is played as written"
                )
            return
        index = self._score.event_from(cue.beat + 2 * SAME_BEAT) - 1  # the last event at or before it
        if index < 0:
            yield Risk(
                cue,
                "before the first note",
                "it lies before the first note, and fires only with it; try 'at: start'",
            )
            return
        event = self._score.events[index]
        if cue.beat > event.beat + SAME_BEAT:
            yield from self._between_notes(cue, index)
        elif index:
            yield from self._after_rest(cue, index)
        if self._is_repeated(index):
            yield Risk(cue, "repeated notes", "it lies inside repeated notes; a change of pitch is surer")
        elif index and (twin := self._twin(index)) is not None:
            there = place_name(self._score, self._score.events[twin].beat)
            where = "on another pass" if there == place_name(self._score, event.beat) else f"at {there}"
            advice = f"its passage has a twin {where}; to restart at either in rehearsal, use /goto"
            yield Risk(cue, "twin", advice)

    def _between_notes(self, cue: Cue, index: int) -> Iterator[Risk]:
        event = self._score.events[index]
        wait = self._clock.seconds_between(event.beat, cue.beat)
        if wait >= _LONG_WAIT or event.fermata:
            after = "under a fermata" if event.fermata else f"{wait:.0f} s after the last attack"
            kind: Kind = "fermata" if event.fermata else "no note"
            yield Risk(cue, kind, f"it lies {after}, with no note to time it by; move it to a note")

    def _after_rest(self, cue: Cue, index: int) -> Iterator[Risk]:
        before = self._score.events[index - 1]
        rest = self._clock.seconds_between(before.beat + before.sounding, cue.beat)
        if rest >= _LONG_WAIT:
            advice = f"it follows a long rest ({rest:.0f} s), in which a stray sound could fire it"
            yield Risk(cue, "long rest", advice)

    def _is_repeated(self, index: int) -> bool:
        """Whether the event is inside a run of equal ones. The first is safe, since its pitch is new."""
        starts = range(max(index - _REPEATED_EVENTS + 1, 0), index)
        return any(
            self._pitches[start : start + _REPEATED_EVENTS] == [self._pitches[index]] * _REPEATED_EVENTS
            for start in starts
        )

    def _twin(self, index: int) -> int | None:
        """The same event in another passage that leads up to it by the same notes."""
        start = max(index - _TWIN_EVENTS + 1, 0)
        others = self._phrases.get(tuple(self._pitches[start : start + _TWIN_EVENTS]), [])
        return next((other + index - start for other in others if abs(other - start) >= _TWIN_EVENTS), None)

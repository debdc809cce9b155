"""Events, one after another, and the Reading that they make."""

from bisect import bisect_right
from dataclasses import dataclass, field, replace
from fractions import Fraction

from oscfollower.errors import InputError
from oscfollower.score import limits
from oscfollower.score.cues import WrittenCue
from oscfollower.score.messages import vet
from oscfollower.score.model import SAME_BEAT, Action, Mark, Passage, Span, Tempo
from oscfollower.score.reading import Part, Reading, Warnings
from oscfollower.score.textscore.bars import bar_label, bars_of
from oscfollower.score.textscore.notes import Sound, Voice
from oscfollower.score.textscore.tokens import BarComment, Token

ASSUMED_BPM = 60.0
MANUAL_STEP = 1e-4  # beats; an EVENT of no length must still come before what follows it
FINEST_DIVISION = 10**12  # of a beat; keeps exact sums from growing without end


@dataclass(slots=True)
class TextEvent:
    line: int
    beat: float
    labels: list[str] = field(default_factory=list)
    manual: bool = False
    actions: list[tuple[Action, bool]] = field(default_factory=list)  # each with whether it is @tight
    listens: bool | None = None  # whether its actions turn listening on or off


class Timeline:
    def __init__(self, warnings: Warnings) -> None:
        self.reading = Reading(parts=[Part("Part 1")], warnings=warnings)
        self.transposition = 0.0
        self.events = [TextEvent(1, 0.0)]  # the first holds what comes before any event
        self._now = Fraction(0)
        self._earliest = 0.0
        self._voice = Voice(self.reading)

    def warn(self, token: Token, cause: str) -> None:
        self.reading.warnings.add(token.place, cause)

    def set_tempo(self, bpm: float, token: Token) -> None:
        if limits.SLOWEST_BPM <= bpm <= limits.FASTEST_BPM:
            self.reading.tempi.append(Tempo(float(self._now), bpm))
        else:
            self.warn(token, f"a tempo of {bpm:g} is ignored")

    def add_event(
        self, token: Token, duration: Fraction, sound: Sound, labels: list[str], manual: bool = False
    ) -> None:
        beat = max(float(self._now), self._earliest)
        self._now = (self._now + duration).limit_denominator(FINEST_DIVISION)
        if self._now > limits.BEATS:
            raise token.fault(f"the score is longer than the limit of {limits.BEATS:,} beats")
        self._earliest = beat + MANUAL_STEP if manual else beat
        self.events.append(TextEvent(token.line, beat, labels, manual))
        self._voice.play(sound, beat, max(float(self._now) - beat, 0.0) if duration else 0.0, token.place)

    def add_action(self, token: Token, action: Action, tight: bool = False) -> None:
        try:
            if vetted := vet(action, token.place, self.reading.warnings):
                self.events[-1].actions.append((vetted, tight))
        except InputError as error:
            self.warn(token, f"a message is skipped: {error.cause}")

    def finish(self, comments: list[BarComment]) -> Reading:
        reading, events = self.reading, self.events[1:]
        if not events:
            raise InputError(
                "this is not a score: it is not MusicXML, MIDI or a piece file, and it has no NOTE or EVENT"
            )
        end = max(float(self._now), self._earliest)
        if not reading.tempi or (reading.notes and reading.tempi[0].beat > reading.notes[0].beat):
            reading.warnings.add(None, f"no BPM is given at the start, so {ASSUMED_BPM:g} is assumed")
            reading.tempi.insert(0, Tempo(0.0, ASSUMED_BPM))
        reading.bars = bars_of([(event.line, event.beat, event.labels) for event in events], comments, end)
        self._add_marks()
        self._add_cues()
        self._add_manual_passages(end)
        return reading

    def _add_marks(self) -> None:
        seen: dict[str, int] = {}
        for event in self.events:
            for label in event.labels:
                if label in seen:
                    self.reading.warnings.add(
                        f"line {event.line}", f"the label {label} is also on line {seen[label]}"
                    )
                seen.setdefault(label, event.line)
                self.reading.marks.append(Mark(event.beat, label))

    def _add_cues(self) -> None:
        """An event with messages is a cue. So is each one that the operator must step past."""
        onsets = sorted(
            {note.beat for note in self.reading.notes} | {e.beat for e in self.events if e.manual}
        )
        for index, event in enumerate(self.events):
            if event.actions or event.manual or (index and event.listens):
                name = min(event.labels, key=lambda label: bar_label(label) is not None, default="")
                actions = tuple(
                    (_tightened(action, event.beat, onsets) if tight and index else action, ())
                    for action, tight in event.actions
                )
                cue = WrittenCue(f"line {event.line}", (event.beat,), name, None, actions, at_start=not index)
                self.reading.cues.append(cue)

    def _add_manual_passages(self, end: float) -> None:
        listening = True
        for event, until in zip(self.events, [*(event.beat for event in self.events[1:]), end], strict=True):
            if (event.manual or not listening) and until > event.beat:
                self.reading.manual.append(Passage(event.beat, until))
            listening = listening if event.listens is None else event.listens


def _tightened(action: Action, beat: float, onsets: list[float]) -> Action:
    """@tight hangs a message on the last event before it is due."""
    due = beat + action.delay.beats
    latest = bisect_right(onsets, due + SAME_BEAT) - 1
    if latest < 0 or onsets[latest] <= beat + SAME_BEAT:
        return action
    remainder = round(max(due - onsets[latest], 0.0), 9)
    return replace(action, anchor=onsets[latest], delay=Span(action.delay.seconds, remainder))

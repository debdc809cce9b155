"""What a patch needs to play along: a beat clock and the coming bass note."""

import math
from bisect import bisect_right

from oscfollower.core.ranges import MIDI_VALUES
from oscfollower.cues.playhead import NEVER, Playhead
from oscfollower.outputs import Bass, Output, Pulse
from oscfollower.score.model import SAME_BEAT, Bar, Event, Score

_OCTAVE = 12


class BeatClock:
    """Ticks as the playhead passes each beat of the time signature, so it waits when the player does."""

    def __init__(self, score: Score, lead: float, playhead: Playhead, out: list[Output]) -> None:
        self._bars = score.bars or (Bar("1", 0.0, score.length),)
        self._starts = [bar.beat for bar in self._bars]
        self._lead, self._playhead, self._out = lead, playhead, out
        self.move_to(0.0)

    def move_to(self, beat: float) -> None:
        """Tick next on the first beat at or after this place."""
        self.beat = NEVER
        for index in range(max(bisect_right(self._starts, beat + SAME_BEAT) - 1, 0), len(self._bars)):
            bar = self._bars[index]
            count = math.ceil((max(beat - bar.beat, 0.0) + bar.missing - SAME_BEAT) / bar.unit)
            offset = count * bar.unit - bar.missing
            if offset < bar.length - SAME_BEAT:
                self.beat, self._bar, self._count = bar.beat + offset, bar, count + 1
                return

    def catch_up(self, beat: float) -> None:
        """Of the ticks that the player has passed, keep only the last."""
        if self.beat < beat - SAME_BEAT:
            self.move_to(max(self.beat, beat - self._bar.unit + 3 * SAME_BEAT))

    @property
    def due(self) -> float:
        return self._playhead.due(self.beat, self._lead) if self.beat < NEVER else NEVER

    def tick(self, time: float) -> None:
        self._out.append(Pulse(time, self._bar.number, self._count))
        self.move_to(self.beat + 3 * SAME_BEAT)


class BassLine:
    """Announces each new lowest note of the score from the event before it."""

    def __init__(self, score: Score, playhead: Playhead, out: list[Output]) -> None:
        self._events = score.events
        self._playhead, self._out = playhead, out
        self._after_fermata: int | None = None  # this event's time is unknown, so it is announced when heard
        self._muted = False
        self._range = MIDI_VALUES

    def configure(self, *, muted: bool, pitch_range: tuple[int, int]) -> None:
        self._muted, self._range = muted, pitch_range

    def announce(self, time: float, confidence: float) -> None:
        """The playhead has just arrived at an event."""
        playhead = self._playhead
        if self._after_fermata == playhead.upcoming - 1:
            self._send(time, self._events[playhead.upcoming - 1], time, confidence)
        self._after_fermata = playhead.upcoming if playhead.in_fermata else None
        if playhead.upcoming < len(self._events) and not playhead.in_fermata:
            self._send(
                time, self._events[playhead.upcoming], playhead.time_of(playhead.next_beat), confidence
            )

    def _send(self, time: float, event: Event, at: float, confidence: float) -> None:
        pitch = next((note.pitch for note in event.notes if not note.unpitched), None)
        if (
            self._muted
            or pitch is None
            or any(note.pitch < pitch and not note.unpitched for note in event.held)
        ):
            return
        low, high = self._range
        pitch += _OCTAVE * max(math.ceil((low - pitch) / _OCTAVE), 0)
        pitch -= _OCTAVE * max(math.ceil((pitch - high) / _OCTAVE), 0)
        self._out.append(Bass(time, pitch, at, confidence))

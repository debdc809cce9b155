"""A synthetic player: a score performed with rubato, errors and restarts, and the true time of each event."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from oscfollower.rehearsal.ornaments import GRACE_SECONDS, PlayedNote, realise
from oscfollower.score.model import SAME_BEAT, Event, Score

_PHRASE_BEATS = 6.0  # the correlation length of the rubato
_TAIL_SECONDS = 1.0  # of silence after the last note
_LEGATO = 0.96  # of the written length
_STACCATO = 0.4
_VELOCITY, _VELOCITY_SPREAD = 80, 7
_SLIPS = (-2, -1, -1, 1, 1, 2)  # semitones by which a finger misses
_SHORTEST_SECONDS = 0.02
_KEY_LIFT_SECONDS = 0.002  # a key comes up this long before it is struck again


@dataclass(frozen=True)
class Take:
    """The player plays from beat `start` up to, but not including, beat `end`."""

    start: float = 0.0
    end: float = math.inf
    wait: float = 1.0  # seconds of silence before it


@dataclass(frozen=True)
class Style:
    """How to play. The default is an accurate player with a little freedom."""

    tempo: float = 1.0  # times the written tempo
    accelerando: float = 1.0  # the tempo at the score's end, over that at its start
    rubato: float = 0.04  # standard deviation of the log tempo's slow wandering
    jitter: float = 0.008  # standard deviation of the time between two onsets, in seconds
    wrong: float = 0.0  # the probability that an event has a wrong note
    missed: float = 0.0  # that it is left out
    extra: float = 0.0  # that a note is added after it
    wrong_at: tuple[float, ...] = ()  # beats on which these surely happen, the first time through
    missed_at: tuple[float, ...] = ()
    extra_at: tuple[float, ...] = ()
    pauses: tuple[tuple[float, float], ...] = ()  # (beat, seconds of silence before it)
    fermata: float = 1.5  # seconds that a fermata adds
    takes: tuple[Take, ...] = (Take(),)


FREE = Style()
STRICT = Style(rubato=0.0, jitter=0.0)


class Onset(NamedTuple):
    time: float
    beat: float
    event: int
    take: int
    played: bool  # False if it was left out; `time` is then when it was due


@dataclass(frozen=True)
class Performance:
    notes: tuple[PlayedNote, ...]  # in order of time
    onsets: tuple[Onset, ...]  # one for each event of each take
    duration: float

    def truth(self) -> list[tuple[float, float, int]]:
        """(seconds, beat, take) for each event that was played."""
        return [(onset.time, onset.beat, onset.take) for onset in self.onsets if onset.played]

    def time_of(self, beat: float, take: int = 0) -> float:
        """When the take reached the beat, which may lie between two of its events."""
        onsets = [onset for onset in self.onsets if onset.take == take]
        return float(np.interp(beat, [o.beat for o in onsets], [o.time for o in onsets]))

    def midi(self) -> list[tuple[float, int, int]]:
        """(seconds, pitch, velocity) in order of time, as a keyboard sends them. Velocity 0 ends a note."""
        messages = []
        struck_next: dict[int, float] = {}
        for note in reversed(self.notes):
            for key in reversed(note.on_keys()):
                pitch = round(key.pitch)
                end = min(key.time + key.duration, struck_next.get(pitch, math.inf) - _KEY_LIFT_SECONDS)
                if end > key.time and 0 <= pitch <= 127:
                    messages += [(key.time, pitch, key.velocity), (end, pitch, 0)]
                    struck_next[pitch] = key.time
        return sorted(messages)


def perform(score: Score, style: Style = FREE, seed: int = 0) -> Performance:
    """The same arguments give the same performance."""
    player = _Player(score, style, np.random.default_rng(seed))
    for number, take in enumerate(style.takes):
        player.play(number, take)
    notes = tuple(sorted(player.notes))
    end = max((note.time + note.duration for note in notes), default=0.0)
    return Performance(notes, tuple(player.onsets), max(end, player.now) + _TAIL_SECONDS)


class _Player:
    def __init__(self, score: Score, style: Style, random: np.random.Generator) -> None:
        self.score, self.style, self.random = score, style, random
        self.notes: list[PlayedNote] = []
        self.onsets: list[Onset] = []
        self.now = 0.0
        self._seen: set[int] = set()

    def play(self, number: int, take: Take) -> None:
        indices = range(self.score.event_from(take.start), self.score.event_from(take.end))
        events = [self.score.events[index] for index in indices]
        self.now += take.wait
        if not events:
            return
        self.now += GRACE_SECONDS * len(events[0].graces)
        starts, ends = np.array(list(self._times(events))).T
        beats = np.array([event.beat for event in events] + [events[-1].beat + events[-1].length])

        def release(beat: float) -> float:
            """When the take comes to a beat, before any pause that precedes it."""
            at = int(np.clip(np.searchsorted(beats, beat - SAME_BEAT) - 1, 0, len(events) - 1))
            share = (beat - beats[at]) / max(beats[at + 1] - beats[at], SAME_BEAT)
            return float(starts[at] + min(share, 1.0) * (ends[at] - starts[at]))

        for at, (index, event) in enumerate(zip(indices, events, strict=True)):
            start, first_time = float(starts[at]), index not in self._seen
            self._seen.add(index)
            played = not self._happens(self.style.missed, self.style.missed_at, event, first_time)
            self.onsets.append(Onset(start, event.beat, index, number, played))
            if played:
                lengths = [release(note.beat + note.duration) - start for note in event.notes]
                gap = start - float(starts[at - 1]) if at else math.inf
                notes = realise(event, self._plain_notes(event, start, lengths), start, gap, self.random)
                self.notes += self._with_errors(notes, event, (start, float(ends[at])), first_time)
        self.now = float(ends[-1])

    def _times(self, events: list[Event]) -> Iterator[tuple[float, float]]:
        """When each event starts, and when its written length is over."""
        style, now = self.style, self.now
        log_speed = self.random.normal() * style.rubato
        for event in events:
            now += sum(seconds for beat, seconds in style.pauses if self._is_first_from(beat, event))
            progress = event.beat / max(self.score.events[-1].beat, 1.0)
            speed = style.tempo * style.accelerando**progress * math.exp(log_speed)
            seconds = self._written_seconds(event) / speed + style.fermata * event.fermata
            seconds = max(seconds + self.random.normal() * style.jitter, seconds / 2)
            yield now, now + seconds
            now += seconds
            correlation = math.exp(-event.length / _PHRASE_BEATS)
            log_speed = (
                correlation * log_speed + math.sqrt(1 - correlation**2) * style.rubato * self.random.normal()
            )

    def _written_seconds(self, event: Event) -> float:
        """ScoreClock.seconds_between rounds differently, which would move some rendered notes by a sample."""
        end = event.beat + event.length
        changes = [tempo.beat for tempo in self.score.tempi if event.beat < tempo.beat < end]
        spans = zip([event.beat, *changes], [*changes, end], strict=True)
        return sum((stop - start) * 60 / self.score.bpm_at(start) for start, stop in spans)

    def _is_first_from(self, beat: float, event: Event) -> bool:
        index = self.score.event_from(beat)
        return index < len(self.score.events) and self.score.events[index] is event

    def _happens(self, probability: float, beats: tuple[float, ...], event: Event, first_time: bool) -> bool:
        at_random = self.random.random() < probability
        return at_random or (first_time and any(self._is_first_from(beat, event) for beat in beats))

    def _plain_notes(self, event: Event, start: float, lengths: list[float]) -> list[PlayedNote]:
        """The event's notes without their ornaments. Only the first is exactly on time."""
        lags = np.abs(self.random.normal(size=len(lengths))) * self.style.jitter
        notes = []
        for note, length, lag in zip(event.notes, lengths, lags - min(lags, default=0.0), strict=True):
            held = max(length * (_STACCATO if note.staccato else _LEGATO) - lag, _SHORTEST_SECONDS)
            velocity = round(np.clip(self.random.normal(_VELOCITY, _VELOCITY_SPREAD), 1, 127))
            time = start + float(lag)
            notes.append(PlayedNote(time, float(held), note.pitch, velocity, note.glide_to, note.unpitched))
        return notes

    def _with_errors(
        self, notes: list[PlayedNote], event: Event, span: tuple[float, float], first_time: bool
    ) -> list[PlayedNote]:
        style, (start, end) = self.style, span
        if not event.notes:
            return notes
        target = event.notes[self.random.integers(len(event.notes))].pitch
        slip = target + int(self.random.choice(_SLIPS))
        if self._happens(style.wrong, style.wrong_at, event, first_time):
            return [replace(note, pitch=slip) if note.pitch == target else note for note in notes]
        if self._happens(style.extra, style.extra_at, event, first_time):
            time = start + (end - start) * self.random.uniform(0.4, 0.7)
            cut = [note.ending_by(time) if note.pitch == target else note for note in notes]
            return [*cut, PlayedNote(time, (end - time) * _LEGATO, slip, _VELOCITY)]
        return notes

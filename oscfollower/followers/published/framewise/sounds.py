"""What each event of a score sounds like, and for how long."""

from collections.abc import Iterable
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from oscfollower.score.clock import ScoreClock
from oscfollower.score.model import Event, Note, Score

Pitches = tuple[float, ...]

LOWEST_PITCH, HIGHEST_PITCH = 21, 108  # A0 and C8: pitches beyond are folded in by octaves
_LONGEST_SECONDS = 600.0  # keeps an absurd length or tempo from making a state that is never left


class Sound(NamedTuple):
    """The pitches of an event. Events that sound alike share one, and so share their likelihood."""

    struck: Pitches
    held: Pitches
    passing: Pitches  # may be heard in their place: trills, glissandi, the next event's grace notes
    drum: bool


def sounds_of(score: Score) -> tuple[list[Sound], NDArray[np.int64]]:
    """The distinct sounds, and the index among them of each event's."""
    numbers: dict[Sound, int] = {}
    indices = [
        numbers.setdefault(_sound(event, following, first=index == 0), len(numbers))
        for index, (event, following) in enumerate(pairwise((*score.events, None)))
        if event
    ]
    return list(numbers), np.array(indices, np.int64)


def event_seconds(score: Score) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """How long each event sounds at the tempo with which it starts, and how long it then rests."""
    clock = ScoreClock(score)
    beat_seconds = np.array([clock.beat_seconds(event) for event in score.events])
    sounding = np.array([event.sounding for event in score.events]) * beat_seconds
    whole = np.array([event.length for event in score.events]) * beat_seconds
    return np.clip(sounding, 0, _LONGEST_SECONDS), np.clip(whole - sounding, 0, _LONGEST_SECONDS)


def hertz(pitch: float) -> float:
    return float(440 * 2 ** ((pitch - 69) / 12))


def _sound(event: Event, following: Event | None, first: bool) -> Sound:
    struck = [note.pitch for note in event.notes if not note.unpitched]
    held = [note.pitch for note in event.held if not note.unpitched]
    passing = [pitch for note in event.notes + event.held for pitch in _ornament(note)]
    graces = [pitch for chord in event.graces for pitch in chord]
    if not event.notes:
        struck = graces
    elif first:
        passing += graces
    if following and following.notes:
        passing += [pitch for chord in following.graces for pitch in chord]
    drum = any(note.unpitched for note in event.notes) or not (struck or held)
    return Sound(_audible(struck), _audible(held), _audible(passing), drum)


def _ornament(note: Note) -> Iterable[float]:
    if note.unpitched:
        return ()
    if note.glide_to is None:
        return note.alternates
    steps = min(int(abs(note.glide_to - note.pitch)), HIGHEST_PITCH - LOWEST_PITCH)
    direction = 1 if note.glide_to > note.pitch else -1
    return (*note.alternates, *(note.pitch + direction * step for step in range(1, steps)))


def _audible(pitches: list[float]) -> Pitches:
    return tuple(sorted({fold(pitch) for pitch in pitches})) if pitches else ()


def fold(pitch: float) -> float:
    """The pitch, moved by octaves into the piano's range."""
    if pitch < LOWEST_PITCH:
        return LOWEST_PITCH + (pitch - LOWEST_PITCH) % 12
    if pitch > HIGHEST_PITCH:
        return HIGHEST_PITCH - (HIGHEST_PITCH - pitch) % 12
    return pitch

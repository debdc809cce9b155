"""The top states of Nakamura et al. 2015 (section 2.2), and the pitches that each produces (section 2.3)."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum

import numpy as np
from numpy.typing import NDArray

from oscfollower.followers.midi_keys import KEYS, OCTAVE, keys_for, ornament_keys
from oscfollower.followers.published.nakamura2015.parameters import PaperParameters
from oscfollower.score.model import DEFAULT_BPM, Event, Score

Keys = frozenset[int]


class Kind(Enum):
    CHORD = "chord"
    ARPEGGIO = "arpeggio"
    TRILL = "trill, tremolo or glissando"
    APPOGGIATURA = "short appoggiaturas"
    AFTER_NOTES = "after notes"


@dataclass(frozen=True, slots=True)
class TopState:
    kind: Kind
    event: int
    start: float  # tau_i, in seconds at the written tempo
    keys: Keys  # struck once each
    count: int  # of those notes
    spread: int = 0  # how many of them follow the one before as an arpeggio's or a grace note's does
    stolen: int = 0  # grace notes and arpeggio steps that take time from the interval to the next state
    trill_keys: Keys = frozenset()
    trill_seconds: float = 0.0  # as written
    trill_voices: int = 0  # keys struck at each stroke
    any_key: bool = False  # it has a note without pitch


def top_states(score: Score) -> list[TopState]:
    """A state for each event, after one for its grace notes if it has any."""
    starts = _onsets(score)
    return [state for index in range(len(score.events)) for state in _states_of(score, index, starts)]


def _onsets(score: Score) -> list[float]:
    """`ScoreClock.onsets`, but for the last bit. That bit decides between identical passages, which tie."""
    last = score.events[-1]
    beats = np.array([event.beat for event in score.events] + [last.beat + last.length])
    changes = np.array([0.0] + [tempo.beat for tempo in score.tempi[1:]])
    periods = 60 / np.array([tempo.bpm for tempo in score.tempi] or [DEFAULT_BPM])
    starts = np.concatenate(([0.0], np.cumsum(np.diff(changes) * periods[:-1])))
    section = np.maximum(np.searchsorted(changes, beats, side="right") - 1, 0)
    return (starts[section] + (beats - changes[section]) * periods[section]).tolist()


def _states_of(score: Score, index: int, starts: list[float]) -> Iterator[TopState]:
    event = score.events[index]
    after_trill = index > 0 and bool(_trill_keys(score.events[index - 1]))
    if event.graces:
        pitches = [pitch for chord in event.graces for pitch in chord]
        kind = Kind.AFTER_NOTES if after_trill else Kind.APPOGGIATURA
        yield TopState(kind, index, starts[index], _keys(pitches), len(pitches), len(event.graces) - 1)
        if not event.notes:
            return
    count = max(len(event.pitches), 1)
    trill_keys = _trill_keys(event)
    rolled = min(sum(note.arpeggio for note in event.notes), count)
    spread = max(rolled - 1, 0)
    voices = sum(bool(note.alternates) or note.glide_to is not None for note in event.notes + event.held)
    sounding = event.sounding / event.length if event.length else 0.0
    yield TopState(
        Kind.TRILL if trill_keys else Kind.ARPEGGIO if spread else Kind.CHORD,
        index,
        starts[index],
        _keys(list(event.pitches)),
        count,
        spread,
        stolen=spread + (0 if after_trill else len(event.graces)),
        trill_keys=trill_keys,
        trill_seconds=(starts[index + 1] - starts[index]) * sounding if trill_keys else 0.0,
        trill_voices=voices,
        any_key=any(note.unpitched for note in event.notes),
    )


def _keys(pitches: list[float]) -> Keys:
    return frozenset(key for pitch in pitches for key in keys_for(pitch))


def _trill_keys(event: Event) -> Keys:
    """Held notes count too, so a trill in one hand runs on through the other hand's events."""
    return frozenset(key for note in event.notes + event.held for key in ornament_keys(note))


def pitch_laws(
    states: list[TopState], parameters: PaperParameters
) -> tuple[NDArray[np.float32], NDArray[np.intp]]:
    """P_pitch as a table by key and law, and the law of each state. Equal chords share one."""
    numbers: dict[Keys, int] = {}
    every_key = frozenset(range(KEYS))
    sets = (every_key if state.any_key else state.keys | state.trill_keys for state in states)
    laws = np.array([numbers.setdefault(keys, len(numbers)) for keys in sets])
    written = np.zeros((KEYS, len(numbers)), bool)
    for keys, number in numbers.items():
        written[list(keys), number] = True
    table = np.full(written.shape, parameters.pitch_far, np.float32)
    taken = np.zeros_like(written)
    for distances, chance in (
        ([0], parameters.pitch_correct),
        ([1], parameters.pitch_semitone),
        ([2], parameters.pitch_tone),
        ([OCTAVE], parameters.pitch_octave),
        (list(range(3, OCTAVE)), parameters.pitch_near),
    ):
        members = _at_distances(written, distances) & ~taken
        np.copyto(table, chance / np.maximum(members.sum(axis=0), 1), where=members)
        taken |= members
    table /= table.sum(axis=0)
    return table, laws


def _at_distances(written: NDArray[np.bool_], distances: list[int]) -> NDArray[np.bool_]:
    found = np.zeros_like(written)
    for distance in distances:
        found[distance:] |= written[: KEYS - distance]
        found[: KEYS - distance] |= written[distance:]
    return found

"""Slicing notes into events."""

from collections import defaultdict
from collections.abc import Iterable

from oscfollower.score.model import SAME_BEAT, Event, Note


def events_from(notes: Iterable[Note]) -> tuple[Event, ...]:
    """One event for each beat on which a note starts."""
    starting: defaultdict[float, list[Note]] = defaultdict(list)
    for note in notes:
        starting[round(note.beat, 9)].append(note)
    beats = sorted(starting)
    events = []
    ringing: tuple[Note, ...] = ()
    for index, beat in enumerate(beats):
        main = tuple(sorted((n for n in starting[beat] if not n.grace), key=lambda n: n.pitch))
        graces = _graces(starting[beat]) if len(main) < len(starting[beat]) else ()
        held = tuple(n for n in ringing if n.beat + n.duration > beat + SAME_BEAT)
        ringing = held + main
        rings = max([0.0, *(n.beat + n.duration - beat for n in ringing)])
        length = beats[index + 1] - beat if index + 1 < len(beats) else rings
        fermata = any(n.fermata for n in main)
        events.append(Event(beat, length, min(rings, length), main, held, graces, fermata))
    return tuple(events)


def _graces(notes: list[Note]) -> tuple[tuple[float, ...], ...]:
    chords: defaultdict[int, list[float]] = defaultdict(list)
    for note in notes:
        if note.grace:
            chords[note.grace].append(note.pitch)
    return tuple(tuple(sorted(chords[order])) for order in sorted(chords))

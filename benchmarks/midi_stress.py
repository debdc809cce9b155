"""Measure `auto` on the corpus's `midi` performances, altered as other players and editions would alter them.

    python -m benchmarks.midi_stress CORPUS [STRESS...]

Every third case is held out of tuning, and has rows of its own. docs/engineering/auto-midi.md lists the
stresses.
"""

import argparse
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from benchmarks.cues import Errors, cued_notes, set_figures
from benchmarks.midi_followers import JUMP_BEATS, SAME_BEAT, SAME_TIME, Take, follow, read_takes
from oscfollower import Piece, ScoreEngine
from oscfollower.outputs import CueFired
from oscfollower.rehearsal.measures import Arrival
from oscfollower.score.model import Cue, Event, Note, Score

SECTION_SECONDS = 12.0  # for which a hand rests, or between two misprinted passages
MISPRINT_SECONDS = 2.0
SLIP_SHARE = 0.04  # of the notes, for each kind of slip
ORNAMENT_SHARE = 0.15  # of the notes that have room for one
ROOM_SECONDS = 0.25
STEPS = (-2, -1, 1, 2)
TAIL_SECONDS = 10.0


class Key(NamedTuple):
    """A played note. `beat` is None if the truth has no row for it."""

    time: float
    length: float
    key: int
    beat: float | None = None
    staff: int = 0


Keys = list[Key]
Stress = Callable[[Score, Keys, Generator], tuple[Score, Keys]]


def _event_at(score: Score, beat: float) -> Event:
    return score.events[min(score.event_from(beat - SAME_BEAT), len(score.events) - 1)]


def keys_of(take: Take) -> Keys:
    """The truth names no keys, so each row takes the one struck at its time that is nearest to its chord."""
    keys: Keys = []
    down: dict[int, int] = {}
    for time, key, velocity in take.messages:
        if (index := down.pop(key, None)) is not None:
            keys[index] = keys[index]._replace(length=time - keys[index].time)
        if velocity:
            down[key] = len(keys)
            keys.append(Key(time, ROOM_SECONDS, key))
    times = [key.time for key in keys]
    for time, beat in take.truth:
        struck = range(bisect_left(times, time - SAME_TIME), bisect_right(times, time + SAME_TIME))
        pitches = _event_at(take.score, beat).pitches or (0,)
        if free := [index for index in struck if keys[index].beat is None]:
            _, index = min((abs(keys[index].key - pitch), index) for index in free for pitch in pitches)
            keys[index] = keys[index]._replace(beat=beat)
    beat = 0.0
    for index, played in enumerate(keys):
        beat = beat if played.beat is None else played.beat
        event = _event_at(take.score, beat)
        notes = event.notes + event.held or (Note(beat, 0, played.key),)
        keys[index] = played._replace(staff=_nearest(notes, played.key).staff)
    return keys


def _nearest(notes: Sequence[Note], key: int) -> Note:
    return min(notes, key=lambda note: abs(note.pitch - key))


def as_played(score: Score, keys: Keys, _: Generator) -> tuple[Score, Keys]:
    return score, keys


def right_hand(score: Score, keys: Keys, _: Generator) -> tuple[Score, Keys]:
    return score, [key for key in keys if key.staff == 0]


def left_hand(score: Score, keys: Keys, _: Generator) -> tuple[Score, Keys]:
    return score, [key for key in keys if key.staff != 0]


def hands_in_turn(score: Score, keys: Keys, _: Generator) -> tuple[Score, Keys]:
    """Both, the right, both, the left."""
    resting = (None, 1, None, 0)
    return score, [key for key in keys if key.staff != resting[int(key.time / SECTION_SECONDS) % 4]]


def slips(score: Score, keys: Keys, random: Generator) -> tuple[Score, Keys]:
    """Notes that are wrong, left out, or followed by a stray one."""
    played = []
    for key in keys:
        kind, wrong = int(random.random() / SLIP_SHARE), key.key + int(random.choice(STEPS))
        if kind == 0:
            played.append(key._replace(key=wrong))
        elif kind == 1:
            played += [key, Key(key.time + random.uniform(0.01, 0.3), 0.05, wrong)]
        elif kind > 2:
            played.append(key)
    return score, played


def _with_room(keys: Keys) -> list[tuple[Key, float]]:
    """Each key, and the seconds to the next of its hand if it is the top of its chord."""
    hands = {staff: [key for key in keys if key.staff == staff] for staff in {key.staff for key in keys}}
    rooms = {}
    for hand in hands.values():
        times = [key.time for key in hand]
        for key in hand:
            first, end = bisect_left(times, key.time - 0.06), bisect_right(times, key.time + 0.06)
            is_top = key.key == max(other.key for other in hand[first:end])
            rooms[key] = times[end] - key.time if is_top and end < len(hand) else 0.0
    return [(key, rooms[key]) for key in keys]


def _trill(key: Key, other: int, seconds: float, random: Generator) -> Keys:
    """At any speed, and from either note. Only its first stroke has a truth."""
    gap, pair = random.uniform(0.06, 0.12), random.permutation([key.key, other])
    times = key.time + np.cumsum([0, *gap * random.lognormal(0, 0.15, max(int(seconds / gap) - 1, 1))])
    strokes = [Key(float(time), gap, int(pair[order % 2])) for order, time in enumerate(times)]
    return [strokes[0]._replace(beat=key.beat), *strokes[1:]]


def added_ornaments(score: Score, keys: Keys, random: Generator) -> tuple[Score, Keys]:
    """Trills, mordents, turns and grace notes in the right hand, where the score has none."""
    played = []
    for key, room in _with_room(keys):
        above, below = (int(step) for step in random.integers(1, 3, 2) * (1, -1))
        if key.staff or room < ROOM_SECONDS or random.random() > ORNAMENT_SHARE:
            played.append(key)
        elif (kind := random.integers(6)) < 2:
            played += _trill(key, key.key + above, min(room, 2.0) * 0.85, random)
        elif kind == 2:
            played += [Key(key.time - 0.08, 0.07, key.key + above), key]
        else:
            figure = ((0, below, 0), (above, 0, below, 0), (above, 0))[kind - 3]
            gap = min(room / (len(figure) + 1), 0.08)
            played += [
                Key(key.time + order * gap, gap, key.key + step, None if order else key.beat)
                for order, step in enumerate(figure)
            ]
    return score, played


def other_ornaments(score: Score, keys: Keys, random: Generator) -> tuple[Score, Keys]:
    """Written trills are struck anew or played plain, and grace notes are left out or put on the beat."""
    firsts: dict[float, float] = {}
    for key in keys:
        if key.beat is not None:
            firsts.setdefault(key.beat, key.time)
    beats, times = np.array(sorted(firsts.items())).T
    for event in score.events:
        start = float(np.interp(event.beat, beats, times))
        for note in (note for note in event.notes if note.alternates):
            end, main = float(np.interp(note.beat + note.duration, beats, times)), round(note.pitch)
            struck = {main, *map(round, note.alternates)}
            keys = [key for key in keys if key.key not in struck or not start - 0.1 < key.time < end - 0.05]
            first = Key(start, end - start, main, event.beat, note.staff)
            length = (end - start) * random.uniform(0.4, 0.95)
            plain = random.random() < 1 / 3
            keys += [first] if plain else _trill(first, round(note.alternates[0]), length, random)
        if 0 < len(event.graces) <= 4 and event.notes:
            small, lead = {pitch for chord in event.graces for pitch in chord}, 0.15 * len(event.graces)
            graces = [key for key in keys if key.key in small and start - lead < key.time < start - 0.02]
            keys = [key for key in keys if key not in graces]
            if graces and random.random() < 1 / 2:
                delay, staff = start - min(graces).time, graces[0].staff
                keys = [
                    key._replace(time=key.time + delay)
                    if (key.beat, key.staff) == (event.beat, staff)
                    else key
                    for key in keys
                ] + [key._replace(time=key.time + delay, beat=None) for key in graces]
    return score, keys


def unmarked_ornaments(score: Score, keys: Keys, _: Generator) -> tuple[Score, Keys]:
    """The player's own ornaments, against an edition that prints none."""

    def plain(notes: tuple[Note, ...]) -> tuple[Note, ...]:
        return tuple(replace(note, alternates=(), figure=(), arpeggio=False) for note in notes)

    events = tuple(
        replace(event, notes=plain(event.notes), held=plain(event.held), graces=()) if event.notes else event
        for event in score.events
    )
    return replace(score, events=events), keys


def rolled_chords(score: Score, keys: Keys, random: Generator) -> tuple[Score, Keys]:
    """A third of the chords that have the time are spread upwards."""
    chords: defaultdict[float, Keys] = defaultdict(list)
    for key in keys:
        if key.beat is not None:
            chords[key.beat].append(key)
    played = [key for key in keys if key.beat is None]
    in_order = sorted(chords.values())
    for chord, after in zip(in_order, [*in_order[1:], in_order[-1]], strict=True):
        start, room = chord[0].time, after[0].time - chord[0].time
        if len(chord) > 2 and room > ROOM_SECONDS and random.random() < 1 / 3:
            gap = min(random.uniform(0.04, 0.12), room / len(chord))
            upwards = sorted(chord, key=lambda key: key.key)
            played += [key._replace(time=start + order * gap) for order, key in enumerate(upwards)]
        else:
            played += chord
    return score, played


def misprints(score: Score, keys: Keys, random: Generator) -> tuple[Score, Keys]:
    """After a breath, half of the upper staff's notes differ from the score's. Any twin then fits better."""
    changed = {
        score.event_from(key.beat - SAME_BEAT)
        for key in keys
        if key.beat is not None and key.time > SECTION_SECONDS > MISPRINT_SECONDS > key.time % SECTION_SECONDS
    }
    events = list(score.events)
    for index in sorted(changed - {len(events)}):
        step = int(random.choice(STEPS)) * (random.random() < 1 / 2)
        notes = (replace(note, pitch=note.pitch + step * (note.staff == 0)) for note in events[index].notes)
        events[index] = replace(events[index], notes=tuple(notes))
    played, delay, section = [], 0.0, 0
    for key, before in zip(keys, [keys[0], *keys], strict=False):
        if key.time // SECTION_SECONDS > section and key.time - before.time > 0.08:
            section, delay = section + 1, delay + random.uniform(0.0, 0.6)
        played.append(key._replace(time=key.time + delay))
    return replace(score, events=tuple(events)), played


STRESSES: dict[str, Stress] = {
    stress.__name__: stress
    for stress in (
        *(as_played, right_hand, left_hand, hands_in_turn, slips, misprints),
        *(added_ornaments, other_ornaments, unmarked_ornaments, rolled_chords),
    )
}


def take_of(score: Score, keys: Keys) -> Take:
    messages = [(key.time, key.key, 64) for key in keys] + [(k.time + k.length, k.key, 0) for k in keys]
    return Take(score, sorted(messages), sorted((key.time, key.beat) for key in keys if key.beat is not None))


def rehearse(take: Take) -> tuple[float, int]:
    """The share of notes given the right event, and the number of jumps to where the player is not."""
    answers, _ = follow("auto", take)
    times = [time for time, _ in answers]
    reported = np.array([take.score.events[max(estimate.event, 0)].beat for _, estimate in answers])
    shown = reported[[bisect_right(times, time + SAME_TIME) - 1 for time, _ in take.truth]]
    errors = np.abs(shown - [beat for _, beat in take.truth])
    jumps = (np.abs(np.diff(shown)) > JUMP_BEATS) & (errors[1:] > JUMP_BEATS)
    return float(np.mean(errors < SAME_BEAT)), int(jumps.sum())


def perform_concert(take: Take) -> Errors:
    notes = cued_notes(take.score, [Arrival(time, beat, 0) for time, beat in take.truth])
    cues = tuple(Cue(number, "", note.beat) for number, note in enumerate(notes, 1))
    engine, outputs = ScoreEngine(Piece(replace(take.score, cues=cues), mode="concert"), "midi"), []
    for time, key, velocity in take.messages:
        outputs += engine.advance(max(time - engine.time, 0.0)) + engine.note(key, velocity)
    errors: Errors = [[] for _ in notes]
    for output in outputs + engine.advance(TAIL_SECONDS):
        if isinstance(output, CueFired):
            errors[output.number - 1].append(output.time - notes[output.number - 1].time)
    return errors


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("stresses", nargs="*", metavar="STRESS", help="any of: " + ", ".join(STRESSES))
    arguments = parser.parse_args()
    if unknown := [name for name in arguments.stresses if name not in STRESSES]:
        parser.error(f"there is no stress '{unknown[0]}'")
    played = [(take.score, keys_of(take)) for take in read_takes(arguments.corpus, "midi")]
    columns = ("300ms", "early", "never", "clean")
    print("stress", "cases", "notes", "wrong_jumps", *columns, sep="\t")
    for name in arguments.stresses or STRESSES:
        parts: defaultdict[str, list[Take]] = defaultdict(list)
        for row, (score, keys) in enumerate(played, 1):
            take = take_of(*STRESSES[name](score, keys, np.random.default_rng(row)))
            parts["tuned" if row % 3 else "held out"].append(take)
        for part, takes in parts.items():
            notes, jumps = zip(*map(rehearse, takes), strict=True)
            cues = set_figures([perform_concert(take) for take in takes])
            figures = (f"{cues[column]:.3f}" for column in columns)
            print(name, part, f"{np.mean(notes):.3f}", sum(jumps), *figures, sep="\t", flush=True)


if __name__ == "__main__":
    main()

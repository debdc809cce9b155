"""From a reading to a Score: the chosen parts, sliced into events."""

from bisect import bisect_right
from collections.abc import Iterable
from dataclasses import replace

from oscfollower.errors import InputError
from oscfollower.score import limits
from oscfollower.score.chords import gather_chords
from oscfollower.score.events import events_from
from oscfollower.score.model import SAME_BEAT, Event, Note, Passage, Score, Tempo
from oscfollower.score.reading import Part, Reading

PEDAL_LAG = 0.1  # beats; a pianist's foot comes down just after the hands


def assemble(reading: Reading, staves: set[tuple[int, int]]) -> Score:
    """Everything but the cues, which can be placed only once there is a score."""
    followed = sorted({part for part, _ in staves})
    score = Score(
        (),
        tuple(reading.bars),
        tuple(sorted(dict.fromkeys(reading.marks), key=lambda mark: mark.beat)),
        _tempi(reading),
        manual=merged(reading.manual),
        parts=tuple(reading.parts[index].name for index in followed),
        title=reading.title,
    )
    if score.length > limits.BEATS:
        raise InputError(f"longer than the limit of {limits.BEATS:,} beats")
    notes = _audible([note for note in reading.notes if (note.part, note.staff) in staves], reading, score)
    if reading.tick:
        notes = gather_chords(notes, reading.parts, reading.tick, score.bpm_at)
    if len(followed) < len(reading.parts):
        renumbered = {old: new for new, old in enumerate(followed)}
        notes = [replace(note, part=renumbered[note.part]) for note in notes]
    _check_density(notes)
    events = _with_signs(events_from(notes), notes, [reading.parts[index] for index in followed])
    return replace(score, events=events)


def merged(passages: Iterable[Passage]) -> tuple[Passage, ...]:
    """In order, with those that touch or overlap made one."""
    joined: list[Passage] = []
    for passage in sorted(passages, key=lambda passage: passage.start):
        if joined and passage.start <= joined[-1].end + SAME_BEAT:
            joined[-1] = Passage(joined[-1].start, max(joined[-1].end, passage.end))
        else:
            joined.append(passage)
    return tuple(joined)


def _tempi(reading: Reading) -> tuple[Tempo, ...]:
    """Only the changes. Of two on one beat, the later holds."""
    by_beat = {}
    for tempo in reading.tempi:
        if limits.SLOWEST_BPM <= tempo.bpm <= limits.FASTEST_BPM:
            by_beat[round(tempo.beat, 9)] = tempo.bpm
        else:
            reading.warnings.add(f"beat {tempo.beat:g}", f"a tempo of {tempo.bpm:g} is ignored")
    tempi: list[Tempo] = []
    for beat, bpm in sorted(by_beat.items()):
        if not tempi or tempi[-1].bpm != bpm:
            tempi.append(Tempo(beat, bpm))
    return tuple(tempi)


def _audible(notes: list[Note], reading: Reading, score: Score) -> list[Note]:
    def in_range(pitch: float) -> bool:
        return 0 <= pitch <= limits.HIGHEST_PITCH

    kept = []
    for note in notes:
        if not in_range(note.pitch):
            place = f"bar {score.bar_at(note.beat).number}"
            reading.warnings.add(place, "a note outside MIDI's range is left out")
        elif note.alternates or note.glide_to is not None:
            glide_to = note.glide_to if note.glide_to is not None and in_range(note.glide_to) else None
            kept.append(replace(note, alternates=tuple(filter(in_range, note.alternates)), glide_to=glide_to))
        else:
            kept.append(note)
    return kept


def _check_density(notes: list[Note]) -> None:
    """Each event lists the notes still held, so many long notes would cost their number squared."""
    if len(notes) > limits.NOTES:
        raise InputError(f"more than the limit of {limits.NOTES:,} notes")
    beats = sorted({note.beat for note in notes})
    sounding = sum(bisect_right(beats, n.beat + n.duration) - bisect_right(beats, n.beat) for n in notes)
    if sounding > limits.SOUNDING:
        raise InputError(
            f"too many notes are held at once: over the limit of {limits.SOUNDING:,} in all events"
        )


def _with_signs(events: tuple[Event, ...], notes: list[Note], parts: list[Part]) -> tuple[Event, ...]:
    """Adds the pedal, and the fermatas that are not on a note's first event: on rests and where notes end."""
    beats = [event.beat for event in events]
    pauses = [beat + SAME_BEAT for part in parts for beat in part.pauses]
    pauses += [note.beat + note.duration - SAME_BEAT for note in notes if note.fermata and note.duration]
    paused = {bisect_right(beats, beat) - 1 for beat in pauses}
    pedalled = merged(passage for part in parts for passage in part.pedalled)
    downs = [passage.start for passage in pedalled]
    signed = []
    for index, event in enumerate(events):
        moment = event.beat + min(PEDAL_LAG, event.length / 2) + SAME_BEAT
        latest = bisect_right(downs, moment) - 1
        pedal = latest >= 0 and moment < pedalled[latest].end
        changed = pedal or index in paused
        signed.append(
            replace(event, pedal=pedal, fermata=event.fermata or index in paused) if changed else event
        )
    return tuple(signed)

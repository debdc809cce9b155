"""Writing out ornaments, tremolos, arpeggios and glissandi as the notes that are played."""

from dataclasses import dataclass, field, replace

import numpy as np

from oscfollower.score.model import Event, Note

GRACE_SECONDS = 0.07
_TRILL_SECONDS = 0.08  # about twelve notes a second
_TRILL_UNEVENNESS = 0.12  # standard deviation of the log of that
_ARPEGGIO_SECONDS = 0.045  # between the notes of a rolled chord
_ORNAMENT_VELOCITY = 68
GLIDE_FROM = 0.3  # a glissando holds its first pitch for this share of the note


@dataclass(frozen=True, order=True, slots=True)
class PlayedNote:
    time: float
    duration: float
    pitch: float
    velocity: int
    glide_to: float | None = field(default=None, compare=False)
    unpitched: bool = False

    def ending_by(self, time: float) -> "PlayedNote":
        """The note, cut short if it is sounding then."""
        return replace(self, duration=min(self.duration, time - self.time)) if self.time < time else self

    def on_keys(self) -> list["PlayedNote"]:
        """The note on an instrument that cannot slide: a glissando is a run that stops short of its goal."""
        steps = 0 if self.glide_to is None else round(self.glide_to - self.pitch)
        if abs(steps) < 2:
            return [replace(self, glide_to=None)]
        held = self.duration * GLIDE_FROM
        each = (self.duration - held) / (abs(steps) - 1)
        direction = 1 if steps > 0 else -1
        run = [
            PlayedNote(self.time + held + each * (n - 1), each, self.pitch + direction * n, self.velocity)
            for n in range(1, abs(steps))
        ]
        return [replace(self, duration=held, glide_to=None), *run]


def realise(
    event: Event, strokes: list[PlayedNote], start: float, room: float, random: np.random.Generator
) -> list[PlayedNote]:
    """`strokes` are the event's notes played plainly. Graces take at most half of the `room` before it."""
    each = min(GRACE_SECONDS, room / 2 / max(len(event.graces), 1))
    played = [
        PlayedNote(start - each * (len(event.graces) - order), each, pitch, _ORNAMENT_VELOCITY)
        for order, chord in enumerate(event.graces)
        for pitch in chord
    ]
    rolled = 0
    for note, stroke in zip(event.notes, strokes, strict=True):
        if note.arpeggio:
            lag = min(rolled * _ARPEGGIO_SECONDS, stroke.duration / 2)
            stroke = replace(stroke, time=start + lag, duration=stroke.duration - lag)
            rolled += 1
        if note.figure:
            played += _figured(note.figure, stroke)
        else:
            played += _alternating(note, stroke, random) if note.alternates else [stroke]
    return played


def _figured(figure: tuple[float, ...], stroke: PlayedNote) -> list[PlayedNote]:
    """A mordent or turn on the beat, and then its main note."""
    each = min(GRACE_SECONDS, stroke.duration / (len(figure) + 1))
    quick = [
        PlayedNote(stroke.time + each * order, each, stroke.pitch + step, stroke.velocity)
        for order, step in enumerate(figure)
    ]
    taken = each * len(figure)
    return [*quick, replace(stroke, time=stroke.time + taken, duration=stroke.duration - taken)]


def _alternating(note: Note, stroke: PlayedNote, random: np.random.Generator) -> list[PlayedNote]:
    cycle = (note.pitch, *note.alternates)
    count = max(round(stroke.duration / _TRILL_SECONDS), len(cycle))
    lengths = np.exp(random.normal(0, _TRILL_UNEVENNESS, count))
    lengths *= stroke.duration / lengths.sum()
    times = stroke.time + np.concatenate([[0.0], np.cumsum(lengths[:-1])])
    return [
        PlayedNote(
            float(time),
            float(length),
            cycle[n % len(cycle)],
            _ORNAMENT_VELOCITY if n else stroke.velocity,
            unpitched=stroke.unpitched,
        )
        for n, (time, length) in enumerate(zip(times, lengths, strict=True))
    ]

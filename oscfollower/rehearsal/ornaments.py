"""Writing out ornaments, tremolos, arpeggios and glissandi as the notes that are played."""

import math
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
    event: Event, plain_notes: list[PlayedNote], start: float, gap: float, random: np.random.Generator
) -> list[PlayedNote]:
    """Add the ornaments to an event's notes. Graces take at most half of the `gap` in seconds before it."""
    each = min(GRACE_SECONDS, gap / 2 / max(len(event.graces), 1))
    played = [
        PlayedNote(start - each * (len(event.graces) - order), each, pitch, _ORNAMENT_VELOCITY)
        for order, chord in enumerate(event.graces)
        for pitch in chord
    ]
    rolled = 0
    for note, plain in zip(event.notes, plain_notes, strict=True):
        if note.arpeggio:
            lag = min(rolled * _ARPEGGIO_SECONDS, plain.duration / 2)
            plain = replace(plain, time=start + lag, duration=plain.duration - lag)
            rolled += 1
        if note.figure:
            played += _figured(note.figure, plain)
        else:
            played += _alternating(note, plain, random) if note.alternates else [plain]
    return played


def _figured(figure: tuple[float, ...], plain: PlayedNote) -> list[PlayedNote]:
    """A mordent or turn on the beat, and then its main note."""
    each = min(GRACE_SECONDS, plain.duration / (len(figure) + 1))
    quick = [
        PlayedNote(plain.time + each * order, each, plain.pitch + step, plain.velocity)
        for order, step in enumerate(figure)
    ]
    taken = each * len(figure)
    return [*quick, replace(plain, time=plain.time + taken, duration=plain.duration - taken)]


def _alternating(note: Note, plain: PlayedNote, random: np.random.Generator) -> list[PlayedNote]:
    cycle = (note.pitch, *note.alternates)
    count = max(round(plain.duration / _TRILL_SECONDS), len(cycle))
    lengths = np.exp(random.normal(0, _TRILL_UNEVENNESS, count))
    lengths *= plain.duration / lengths.sum()
    times = plain.time + np.concatenate([[0.0], np.cumsum(lengths[:-1])])
    glide = 0.0 if note.glide_to is None else note.glide_to - note.pitch
    slid = glide * np.interp((times - plain.time) / plain.duration, [GLIDE_FROM, 1], [0, 1])
    return [
        PlayedNote(
            float(time),
            float(length),
            cycle[n % len(cycle)] + math.trunc(slid[n]),
            _ORNAMENT_VELOCITY if n else plain.velocity,
            unpitched=plain.unpitched,
        )
        for n, (time, length) in enumerate(zip(times, lengths, strict=True))
    ]

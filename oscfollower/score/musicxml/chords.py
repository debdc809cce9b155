"""Written chords that sound as something else: tremolos, and a string player's harmonics."""

from collections import defaultdict

from oscfollower.score import limits
from oscfollower.score.musicxml.written import Measure, WrittenNote

# From the semitones between the stopped and the touched note, to those between it and what sounds.
HARMONICS = {12.0: 12, 7.0: 19, 5.0: 24, 4.0: 28, 3.0: 31}

Chord = list[WrittenNote]


def sound_chords(measure: Measure) -> None:
    if not any(note.tremolo or note.touched for note in measure.notes):
        return
    voices: defaultdict[str, defaultdict[float, Chord]] = defaultdict(lambda: defaultdict(list))
    for note in measure.notes:
        if not note.grace:
            voices[note.voice][note.offset].append(note)
    measure.notes = [note for note in measure.notes if note.grace]
    for voice in voices.values():
        chords = _with_tremolos([_harmonic(voice[offset]) for offset in sorted(voice)])
        measure.notes += [note for chord in chords for note in chord]


def _harmonic(chord: Chord) -> Chord:
    """A stopped note under a diamond is one high note, which may be printed above them too."""
    stopped, *above = sorted(chord, key=lambda note: note.pitch)
    if stopped.touched or stopped.unpitched or not above or not above[0].touched:
        return chord
    rise = HARMONICS.get(above[0].pitch - stopped.pitch)
    if rise is None or any(note.pitch != stopped.pitch + rise for note in above[1:]):
        return chord
    stopped.pitch += rise
    stopped.alternates = tuple(pitch + rise for pitch in stopped.alternates)
    stopped.tremolo = _tremolo(chord)
    return [stopped]


def _with_tremolos(chords: list[Chord]) -> list[Chord]:
    """Two chords that alternate are one attack, as long as both."""
    merged = []
    waiting = chords[::-1]
    while waiting:
        merged.append(chord := waiting.pop())
        if _tremolo(chord) == "start" and waiting and _tremolo(waiting[-1]):
            second = waiting.pop()
            partners = tuple(sorted({note.pitch for note in second[: limits.EVENT_PITCHES]}))
            for note in chord:
                note.duration, note.alternates = second[0].offset + second[0].duration - note.offset, partners
        elif _tremolo(chord):
            for note in chord:
                note.alternates = note.alternates or (note.pitch,)
    return merged


def _tremolo(chord: Chord) -> str:
    """Its strokes may be written on only one of the notes."""
    return next((note.tremolo for note in chord if note.tremolo), "")

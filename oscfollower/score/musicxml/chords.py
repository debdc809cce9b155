"""Written chords that sound as something else: tremolos and harmonics."""

from collections import defaultdict

from oscfollower.score import limits
from oscfollower.score.musicxml.harmonics import Harmonics
from oscfollower.score.musicxml.written import Chord, Measure, tremolo_of


def sound_chords(measure: Measure, harmonics: Harmonics) -> None:
    if not any(note.tremolo or note.touched for note in measure.notes):
        return
    voices: defaultdict[str, defaultdict[float, Chord]] = defaultdict(lambda: defaultdict(list))
    for note in measure.notes:
        if not note.grace:
            voices[note.voice][note.offset].append(note)
    measure.notes = [note for note in measure.notes if note.grace]
    for voice in voices.values():
        chords = _with_tremolos([harmonics.sound(voice[offset], measure.number) for offset in sorted(voice)])
        measure.notes += [note for chord in chords for note in chord]


def _with_tremolos(chords: list[Chord]) -> list[Chord]:
    """Two chords that alternate are one attack, as long as both."""
    merged = []
    waiting = chords[::-1]
    while waiting:
        merged.append(chord := waiting.pop())
        if tremolo_of(chord) == "start" and waiting and tremolo_of(waiting[-1]):
            second = waiting.pop()
            partners = tuple(sorted({note.pitch for note in second[: limits.EVENT_PITCHES]}))
            for note in chord:
                note.duration, note.alternates = second[0].offset + second[0].duration - note.offset, partners
                note.figure = ()
        elif tremolo_of(chord):
            for note in chord:
                note.alternates = note.alternates or (note.pitch,)
    return merged

"""From successive chords with ties, back to notes."""

from dataclasses import dataclass, field, replace

from oscfollower.errors import InputError
from oscfollower.score import limits
from oscfollower.score.model import Note
from oscfollower.score.reading import Reading
from oscfollower.score.textscore.values import Chord, Pitch


@dataclass(slots=True)
class Sound:
    """What an event plays: nothing, one chord, or several that alternate or follow one another."""

    chords: list[Chord] = field(default_factory=list)
    alternating: bool = False
    gliding: bool = False
    fermata: bool = False
    staccato: bool = False
    unpitched: bool = False


class Voice:
    def __init__(self, reading: Reading) -> None:
        self._reading = reading
        self._notes = reading.notes
        self._held: dict[float, int] = {}  # for each pitch that a tie may continue, its note's index
        self._graced: set[float] = set()

    def play(self, sound: Sound, beat: float, duration: float, place: str) -> None:
        chords = [chord for chord in sound.chords if chord]
        if sum(map(len, chords)) > limits.EVENT_PITCHES:
            raise InputError(
                f"an event has more than the limit of {limits.EVENT_PITCHES} pitches", place=place
            )
        if len(self._notes) > limits.NOTES:
            raise InputError(f"more than the limit of {limits.NOTES:,} notes", place=place)
        if sound.fermata and not chords:
            self._reading.parts[0].pauses.append(beat)
        if duration:
            self._play_chords(sound, chords, beat, duration, place)
            self._graced = set()
        else:
            self._play_graces(chords[0] if chords else [], beat)

    def _play_graces(self, chord: Chord, beat: float) -> None:
        order = self._notes[-1].grace + 1 if self._notes and self._notes[-1].beat == beat else 1
        keys = [pitch.key for pitch in chord if not pitch.tied]
        self._notes += [Note(beat, 0.0, key, grace=order) for key in keys]
        self._graced.update(keys)

    def _play_chords(
        self, sound: Sound, chords: list[Chord], beat: float, duration: float, place: str
    ) -> None:
        held, self._held = self._held, {}
        first = list(dict.fromkeys(chords[0])) if chords else []
        for position, pitch in enumerate(first):
            if pitch.tied and pitch.key not in self._graced:
                if (index := held.get(pitch.key)) is None:
                    self._reading.warnings.add(place, "a pitch is tied from nothing, so it is not attacked")
                    continue
                note = self._notes[index]
                self._notes[index] = replace(
                    note, duration=beat + duration - note.beat, fermata=note.fermata or sound.fermata
                )
            else:
                index = len(self._notes)
                self._notes.append(
                    Note(
                        beat,
                        duration,
                        pitch.key,
                        fermata=sound.fermata,
                        staccato=sound.staccato,
                        unpitched=sound.unpitched,
                    )
                )
            self._held[pitch.key] = index
            if sound.alternating or sound.gliding:
                self._ornament(index, sound, chords, pitch, position / max(len(first) - 1, 1))

    def _ornament(self, index: int, sound: Sound, chords: list[Chord], pitch: Pitch, height: float) -> None:
        """`height` is the pitch's place in its chord, from 0 to 1. A pitch tied throughout just sounds on."""
        if pitch.tied and all(pitch in chord for chord in chords) and any(not p.tied for p in chords[0]):
            return
        note = self._notes[index]
        if sound.gliding and len(chords) > 1:
            target = chords[-1][round(height * (len(chords[-1]) - 1))].key
            note = replace(note, glide_to=None if target == note.pitch else target)
            reachable = {other.key for other in chords[-1]}
        else:
            reachable = {other.key for chord in chords[1:] for other in chord}
        if sound.alternating:
            partners = () if sound.gliding else tuple(sorted(reachable))
            note = replace(note, alternates=note.alternates or partners or (note.pitch,))
        self._notes[index] = note
        self._held = dict.fromkeys(reachable, index) | self._held

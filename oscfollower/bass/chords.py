"""The root and chord of a beat, for the default method."""

import numpy as np
from numpy.typing import NDArray

from oscfollower.bass.base import Vector
from oscfollower.listen.semitones import LOWEST, PITCHES

NOTE_NAMES = ("C", "C#", "D", "Eb", "E", "F", "F#", "G", "Ab", "A", "Bb", "B")
FROM_ROOT = (np.arange(12)[:, None] + np.arange(12)) % 12  # chroma[FROM_ROOT][root] starts on that root

# Each chord's intervals, and its log odds against a triad. A minor seventh is mostly a triad with a sixth.
_CHORDS = {
    "": ((0, 4, 7), 0.0),
    "m": ((0, 3, 7), 0.0),
    "7": ((0, 4, 7, 10), -0.5),
    "maj7": ((0, 4, 7, 11), -2.2),
    "m7": ((0, 3, 7, 10), -2.5),
    "dim": ((0, 3, 6), -4.0),
    "sus4": ((0, 5, 7), -3.4),
}
_MEMBER_WEIGHTS = (1.0, 1.1, 1.2, 1.3)  # a seventh counts only if it is strong: partials give weak ones
_SHARPNESS = 19.0  # log odds for a whole unit of cosine between chroma and chord
_BASS_ODDS = 1.7  # for the root that is the lowest note
_COMPRESSION = 0.4  # the power of amplitude: a chord's soft notes name it as much as its loud ones
_BRIEF_SHARE = 0.4  # of the chroma, from each note's loudest moment, so that an arpeggio's last note counts
_PRESENT = 0.2  # of the loudest partial: a note this strong is surely there

_MIDI_NUMBERS = LOWEST + np.arange(PITCHES)
_HARMONY_REGISTER = np.clip((90 - _MIDI_NUMBERS) / 24, 0.05, 1)  # melody and partials lie above F#4
_BASS_REGISTER = np.clip((72 - _MIDI_NUMBERS) / 24, 0.25, 1)  # a lowest note above C3 is less of a bass


def unit(vector: NDArray[np.floating]) -> Vector:
    return vector.astype(np.float64) / (np.linalg.norm(vector) + 1e-12)


def softmax(scores: Vector) -> Vector:
    odds = np.exp(scores - scores.max())
    return odds / odds.sum()


def fold(semitones: NDArray[np.floating]) -> Vector:
    """The octaves summed into twelve pitch classes from C."""
    return semitones.reshape(-1, 12).sum(axis=0, dtype=np.float64)


def _template(intervals: tuple[int, ...]) -> Vector:
    template = np.zeros(12)
    template[list(intervals)] = _MEMBER_WEIGHTS[: len(intervals)]
    return unit(template)


_TEMPLATES = np.array([_template(intervals) for intervals, _ in _CHORDS.values()])
_ODDS = np.array([odds for _, odds in _CHORDS.values()])


def chroma_of(pitches: NDArray[np.float32]) -> Vector:
    """A beat's pitch classes, at unit length."""
    compressed = pitches**_COMPRESSION * _HARMONY_REGISTER
    lasting, brief = unit(fold(compressed.mean(axis=0))), unit(fold(compressed.max(axis=0)))
    return unit((1 - _BRIEF_SHARE) * lasting + _BRIEF_SHARE * brief)


def root_chances(pitches: NDArray[np.float32], chroma: Vector) -> Vector:
    """The chance of each pitch class being the root."""
    mean = pitches.mean(axis=0)
    present = np.minimum(mean / (_PRESENT * mean.max() + 1e-12), 1) ** 2
    lowest = present * np.concatenate([[1], np.cumprod(1 - present)[:-1]])
    scores = _chord_scores(chroma) + _BASS_ODDS * fold(lowest * _BASS_REGISTER)[:, None]
    return softmax(scores).sum(axis=1)


def chord_name(root: int, chroma: Vector) -> str:
    return NOTE_NAMES[root] + list(_CHORDS)[int(_chord_scores(unit(chroma))[root].argmax())]


def _chord_scores(chroma: Vector) -> Vector:
    return _SHARPNESS * chroma[FROM_ROOT] @ _TEMPLATES.T + _ODDS

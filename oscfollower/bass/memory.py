"""The default method's memory of the song, and how well each moment in it lines up with now."""

import numpy as np

from oscfollower.bass.base import Beat, Vector
from oscfollower.bass.chords import chroma_of, root_chances, unit
from oscfollower.listen.semitones import LOWEST, PITCHES

REST = 12  # after the twelve roots
LIKENESSES = ("pitches", "rise", "tune", "root")
KEEPS = np.array([0.0, 0.75, 0.93])  # of a likeness, each beat: memories of one, four and fourteen beats

_NEAR_BEST = 10.0  # a likeness a tenth below the best counts 1/e towards `leading`
_RUN_KEEP = 0.85  # of `leading` and `agreement`: about two bars
_RECORD_KEEP = 0.995
_CHORD_LASTS = 0.8  # how far the next beat's root is trusted to settle this one's
_TUNE_REGISTER = np.clip((LOWEST + np.arange(PITCHES) - 60) / 10, 0, 1)  # from middle C up

_HEARD = np.dtype(
    [
        ("number", np.int64),
        ("start", np.float64),
        ("pitches", np.float64, PITCHES + 1),
        ("rise", np.float64, PITCHES + 1),
        ("tune", np.float64, PITCHES + 1),
        ("roots", np.float64, REST + 1),
        ("chroma", np.float64, 12),
        ("change", np.float64),  # the chance that the root differs from the one before
    ]
)
# Row i is the alignment that expects beat i of the memory to come next.
_ALIGNMENT = np.dtype(
    [
        ("likeness", np.float64, (len(LIKENESSES), len(KEEPS))),  # above the mean of all alignments
        ("leading", np.float64),  # how steadily it has been the best, or nearly
        ("record", np.float64),  # the best that it has been: a song returns to the same distances
        ("agreement", np.float64),  # the share of recent roots that it had right
    ]
)


class Memory:
    def __init__(self, capacity: int) -> None:
        self._capacity = capacity
        self._beats = np.zeros(capacity + 1, _HEARD)
        self._alignments = np.zeros(capacity + 1, _ALIGNMENT)
        self._size = 0
        self.now = np.zeros((), _HEARD)

    @property
    def beats(self) -> np.ndarray:
        return self._beats[: self._size]

    @property
    def alignments(self) -> np.ndarray:
        return self._alignments[: self._size]

    def hear(self, beat: Beat, remember: bool) -> None:
        if beat.number > self.now["number"] + 1:
            self._drop_final_rests()
        self.now = _describe(beat, self.now["roots"])
        if self._size:
            self._align()
        if remember:
            self._append()

    def complete(self, beat: Beat) -> None:
        """Only the harmony is revised: likeness compares beats as they were at the same point."""
        if self._size and self._beats[self._size - 1]["number"] == beat.number:
            last = self._beats[self._size - 1]
            last["roots"], last["chroma"] = _harmony(beat)

    def _drop_final_rests(self) -> None:
        """They were the player stopping, not part of the song."""
        while self._size and self._beats[self._size - 1]["roots"][REST]:
            self._size -= 1

    def _align(self) -> None:
        beats, now, alignments = self.beats, self.now, self.alignments
        same_root = np.sqrt(beats["roots"]) @ np.sqrt(now["roots"])
        likeness = np.column_stack([*(beats[name] @ now[name] for name in LIKENESSES[:-1]), same_root])
        sound = likeness[:, :2].mean(axis=1)
        centred = (likeness - likeness.mean(axis=0))[:, :, None]
        alignments["likeness"] += (1 - KEEPS) * (centred - alignments["likeness"])
        near_best = np.exp(_NEAR_BEST * (sound - sound.max()))
        alignments["leading"] += (1 - _RUN_KEEP) * (near_best - alignments["leading"])
        alignments["agreement"] += (1 - _RUN_KEEP) * (same_root - alignments["agreement"])
        lasting = alignments["likeness"][:, LIKENESSES.index("rise"), -1]
        alignments["record"] = np.maximum(_RECORD_KEEP * alignments["record"], lasting)
        self._alignments[1 : self._size + 1] = alignments.copy()
        self._alignments[0] = 0

    def _append(self) -> None:
        if self._size and self.now["roots"][REST] == 0:
            last = self._beats[self._size - 1]
            settled = last["roots"] * (_CHORD_LASTS * np.sqrt(self.now["roots"]) + 1 - _CHORD_LASTS)
            last["roots"] = settled / settled.sum()
        self._beats[self._size] = self.now
        if self._size < self._capacity:
            self._size += 1
        else:
            self._beats[:-1] = self._beats[1:]
            self._alignments[:-1] = self._alignments[1:]


def _describe(beat: Beat, roots_before: Vector) -> np.ndarray:
    heard = np.zeros((), _HEARD)
    heard["number"], heard["start"] = beat.number, beat.start
    heard["roots"], heard["chroma"] = _harmony(beat)
    heard["change"] = 1 - heard["roots"] @ roots_before
    if beat.sounding:
        heard["pitches"][:PITCHES] = unit(np.sqrt(beat.pitches.mean(axis=0)))
        heard["rise"][:PITCHES] = unit(beat.rise)
        heard["tune"][:PITCHES] = unit((beat.rise * _TUNE_REGISTER) ** 2)
    else:
        # One more dimension, in which rests are like each other and unlike any sound.
        heard["pitches"][PITCHES] = heard["rise"][PITCHES] = heard["tune"][PITCHES] = 1
    return heard


def _harmony(beat: Beat) -> tuple[Vector, Vector]:
    if not beat.sounding:
        return np.append(np.zeros(REST), 1.0), np.zeros(12)
    chroma = chroma_of(beat.pitches)
    return np.append(root_chances(beat.pitches, chroma), 0.0), chroma

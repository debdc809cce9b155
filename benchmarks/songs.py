"""A corpus's `songs` folder, as the score-free predictors hear it on its given beats."""

import csv
import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from oscfollower.bass.base import NOTHING, Beat, Prediction, Predictor
from oscfollower.bass.bassist import Bassist
from oscfollower.bass.hearing import Hearing
from oscfollower.bass.settings import FreeSettings
from oscfollower.io.files import read_audio
from oscfollower.listen.resample import Resampler
from oscfollower.listen.semitones import HOP, RATE, Semitones

TUNING_SONGS = 8  # the first so many are used to fit and choose; the rest are held out


@dataclass
class Song:
    """The truth for each beat, and what was heard in it."""

    name: str
    times: list[float]
    roots: list[int]  # -1 for none
    same_as: list[set[int]]  # the earlier beats that each one repeats
    heard: list[Beat] = field(default_factory=list)  # up to the next beat's announcement
    whole: dict[int, Beat] = field(default_factory=dict)  # by number

    def index(self, start: float) -> int:
        return self.times.index(start)

    def play(self, predictor: Predictor) -> Iterator[int]:
        """Feed the predictor, stopping after each beat to give the index of the one to predict."""
        for beat in self.heard:
            predictor.hear(beat, remember=True)
            yield self.index(beat.start) + 1
            if beat.number in self.whole:
                predictor.complete(self.whole[beat.number])


class _Recorder:
    def __init__(self, song: Song) -> None:
        self._song = song

    def hear(self, beat: Beat, remember: bool) -> None:
        self._song.heard.append(beat)

    def complete(self, beat: Beat) -> None:
        self._song.whole[beat.number] = beat

    def predict(self) -> Prediction:
        return NOTHING


def read_songs(corpus: Path, count: int | None = None) -> Iterator[Song]:
    folder = corpus / "songs"
    for case in _table(folder / "cases.tsv")[:count]:
        truth = _table(folder / case["truth"])
        song = Song(
            case["case"],
            [float(beat["time"]) for beat in truth],
            [int(beat["root"]) for beat in truth],
            [{int(index) for index in beat["same_as"].split(",") if index} for beat in truth],
        )
        _listen(song, folder / case["performance"])
        yield song


def _table(path: Path) -> list[dict[str, str]]:
    return list(csv.DictReader(path.read_text().splitlines(), delimiter="\t"))


def _listen(song: Song, path: Path) -> None:
    samples, rate = read_audio(path)
    defaults, ear = FreeSettings(), Semitones()
    hearing = Hearing(ear.pitch_delay)
    bassist = Bassist(lambda: _Recorder(song), hearing)
    coming = list(zip([-math.inf, *song.times], song.times, strict=False))
    for used, hop in Resampler(rate, RATE, HOP).hops(samples):
        while coming and coming[0][1] - defaults.ahead <= used / rate:
            bassist.predict(used / rate, coming.pop(0)[0])
        hearing.add(used / rate, ear.step(hop, defaults.silence_db), hop.copy())

"""How to play along with no score."""

from dataclasses import dataclass
from typing import Literal

from oscfollower.score.piece import CONCERT_PITCH_HZ, SILENCE_DB

Method = Literal["auto", "paper"]
BeatSource = Literal["tracker", "host", "taps"]

BPM_RANGE = (20.0, 400.0)


@dataclass(frozen=True)
class FreeSettings:
    """`beats` or `bpm`, if given, takes the place of `clock`. None leaves the method's own value."""

    method: Method = "auto"
    clock: BeatSource = "tracker"
    beats: tuple[float, ...] | None = None  # seconds, rising
    bpm: float | None = None
    first_beat: float = 0.0  # seconds, at a fixed tempo
    bpm_range: tuple[float, float] = (66.0, 176.0)  # the tracker's; other tempi are halved or doubled
    ahead: float = 0.1  # seconds by which a note is announced before its beat
    bass_range: tuple[int, int] = (36, 47)
    guess: bool = True
    long_memory: int | None = None  # the paper's N
    short_memory: int | None = None  # M
    gap_penalty: float | None = None  # W
    skip_recent: int | None = None  # beta
    tuning_hz: float = CONCERT_PITCH_HZ
    gain_db: float = 0.0
    silence_db: float = SILENCE_DB

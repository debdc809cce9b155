"""A score together with how it is to be followed."""

from dataclasses import dataclass, field
from pathlib import Path

from oscfollower.core.types import Mode, Parameters
from oscfollower.score.model import Score

CONCERT_PITCH_HZ = 440.0
SILENCE_DB = -70.0


@dataclass(frozen=True)
class PartSummary:
    """A part of the score's file, followed or not."""

    name: str
    staves: int
    followed: tuple[int, ...]  # its staves that are, from 0
    notes: int
    compass: tuple[float, float] | None  # the lowest and highest pitch
    holds_cues: bool = False


@dataclass(frozen=True)
class Piece:
    """What loading any kind of SCORE gives. Flags override its fields with `dataclasses.replace`."""

    score: Score
    path: Path | None = None
    follower: str = "auto"
    parameters: Parameters = field(default_factory=dict)  # the follower's own
    profile: Path | None = None
    mode: Mode = "rehearsal"
    tuning_hz: float = CONCERT_PITCH_HZ
    gain_db: float = 0.0
    silence_db: float = SILENCE_DB  # RMS, full scale
    lead: float = 0.0  # seconds by which cues come early, to offset the patch's latency
    warnings: tuple[str, ...] = ()  # what the reader skipped or assumed
    score_path: Path | None = (
        None  # the file that holds the notes: `path`, or the one that a piece file names
    )
    parts: tuple[PartSummary, ...] = ()

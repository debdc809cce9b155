"""A piece with a warm engine for each kind of input that it may be played on."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Protocol

from oscfollower.bass.settings import FreeSettings
from oscfollower.core.types import InputKind
from oscfollower.engine.base import Engine
from oscfollower.errors import InputError
from oscfollower.score.piece import CONCERT_PITCH_HZ, Piece


class TimedEngine(Engine, Protocol):
    @property
    def next_due(self) -> float:
        """The engine's time at which it will next have something to say unprompted, or infinity."""


@dataclass(frozen=True)
class Rig:
    engines: Mapping[InputKind, TimedEngine]
    follower: str
    refusals: Mapping[InputKind, str] = field(default_factory=dict)  # why a kind has no engine
    path: Path | None = None
    title: str = ""
    cue_names: Mapping[int, str] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()
    sources: tuple[Path, ...] = ()  # the other files that the piece names


def score_rig(piece: Piece, path: Path, kinds: Sequence[InputKind], own_profile: bool) -> Rig:
    """`own_profile` is false if the command line, rather than the piece, has named the profile."""
    from oscfollower.engine.score import ScoreEngine

    engines, refusals = _engines(lambda kind: ScoreEngine(piece, kind), kinds)
    names = {cue.number: cue.name for cue in piece.score.cues}
    sources = tuple(filter(None, (piece.score_path, piece.profile if own_profile else None)))
    title = piece.score.title or path.stem
    return Rig(engines, piece.follower, refusals, path, title, names, piece.warnings, sources)


def free_rig(settings: FreeSettings, kinds: Sequence[InputKind]) -> Rig:
    from oscfollower.engine.free import FreeEngine

    return Rig({kind: FreeEngine(settings, kind) for kind in kinds}, "free")


def idle_rig(kinds: Sequence[InputKind], tuning_hz: float | None, gain_db: float | None) -> Rig:
    from oscfollower.daemon.idle import IdleEngine

    return Rig({kind: IdleEngine(tuning_hz or CONCERT_PITCH_HZ, gain_db or 0.0) for kind in kinds}, "none")


def _engines(
    make: Callable[[InputKind], TimedEngine], kinds: Sequence[InputKind]
) -> tuple[dict[InputKind, TimedEngine], dict[InputKind, str]]:
    """A follower, its parameters or its profile may suit only one kind. Suiting none is an error."""
    engines, errors = {}, {}
    for kind in kinds:
        try:
            engines[kind] = make(kind)
        except InputError as error:
            errors[kind] = error
    if not engines:
        raise next((e for e in errors.values() if "cannot follow" not in e.cause), errors[kinds[0]])
    return engines, {kind: str(error) for kind, error in errors.items()}

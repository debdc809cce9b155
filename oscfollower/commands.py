"""What an operator can tell an engine."""

from dataclasses import dataclass

from oscfollower.core.types import Mode


@dataclass(frozen=True)
class Goto:
    """Wait for the player at a bar, rehearsal mark, label or cue name."""

    place: int | str
    beat_in_bar: float | None = None
    chase: bool = False


@dataclass(frozen=True)
class GotoCue:
    """Wait for the player at a cue, by its number."""

    number: int
    chase: bool = False


@dataclass(frozen=True)
class Start:
    """Go to the top, arm every cue and listen: a new performance."""


@dataclass(frozen=True)
class Stop:
    """Stop listening and playing through, and cancel what is pending. The place is kept."""


@dataclass(frozen=True)
class Listen:
    """Pause listening, or carry on from the same place. Pending messages still go out."""

    on: bool


@dataclass(frozen=True)
class Next:
    """Fire the next cue now."""


@dataclass(frozen=True)
class Previous:
    """Step back by one cue."""


@dataclass(frozen=True)
class Play:
    """Play through the cues from here with no player, at a multiple of the written tempo."""

    speed: float = 1.0


@dataclass(frozen=True)
class Panic:
    """Stop, and tell the patch to fall silent."""


@dataclass(frozen=True)
class LockTempo:
    """Hold the tempo, at `bpm` or else where it is now; or let it follow the player again."""

    on: bool
    bpm: float | None = None


@dataclass(frozen=True)
class SetMode:
    mode: Mode


@dataclass(frozen=True)
class SetTuning:
    hz: float


@dataclass(frozen=True)
class SetGain:
    db: float


@dataclass(frozen=True)
class SetSilence:
    db: float


@dataclass(frozen=True)
class HostBeat:
    """With no score: the host's clock says that a beat is now."""


@dataclass(frozen=True)
class Tap:
    """With no score: someone taps the tempo, and the beat carries on after the last tap."""


@dataclass(frozen=True)
class SetBassRange:
    low: int
    high: int


@dataclass(frozen=True)
class MuteBass:
    on: bool


@dataclass(frozen=True)
class GuessBass:
    """With no score: while nothing has repeated, guess a note rather than keep silent."""

    on: bool


@dataclass(frozen=True)
class ClearMemory:
    """With no score: forget the song so far."""


@dataclass(frozen=True)
class HoldMemory:
    """With no score: keep predicting from what is remembered, and remember nothing new."""

    on: bool


Command = (
    Goto
    | GotoCue
    | Start
    | Stop
    | Listen
    | Next
    | Previous
    | Play
    | Panic
    | LockTempo
    | SetMode
    | SetTuning
    | SetGain
    | SetSilence
    | HostBeat
    | Tap
    | SetBassRange
    | MuteBass
    | GuessBass
    | ClearMemory
    | HoldMemory
)

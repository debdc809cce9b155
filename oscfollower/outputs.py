"""What an engine says. Every `time` is the seconds of input consumed when it was decided."""

from dataclasses import dataclass
from typing import Literal

from oscfollower.core.types import Argument

State = Literal["waiting", "following", "lost", "paused", "stopped", "manual", "playing", "ended", "idle"]
Reason = Literal["heard", "predicted", "late", "operator", "play", "start"]


@dataclass(frozen=True, slots=True)
class Position:
    time: float
    beat: float
    bar: str
    beat_in_bar: float
    confidence: float
    bpm: float
    event: int


@dataclass(frozen=True, slots=True)
class TempoChanged:
    time: float
    bpm: float


@dataclass(frozen=True, slots=True)
class CueFired:
    time: float
    number: int
    name: str
    reason: Reason


@dataclass(frozen=True, slots=True)
class CueMissed:
    """A cue was passed and did not fire."""

    time: float
    number: int
    name: str
    why: str


@dataclass(frozen=True, slots=True)
class Chasing:
    """Brackets the state cues that are sent again after a jump."""

    time: float
    on: bool


@dataclass(frozen=True, slots=True)
class CueChased:
    time: float
    number: int
    name: str


@dataclass(frozen=True, slots=True)
class CueMessage:
    """One of a cue's own messages, or one step of a ramp. `address` is an Action's."""

    time: float
    address: str
    arguments: tuple[Argument, ...]


@dataclass(frozen=True, slots=True)
class Pulse:
    """A tick of the beat clock. With no score, the bar is "0" and the beats count up from 1."""

    time: float
    bar: str
    beat_in_bar: int


@dataclass(frozen=True, slots=True)
class Bass:
    time: float
    pitch: float
    at: float  # when its beat comes
    confidence: float


@dataclass(frozen=True, slots=True)
class Harmony:
    """With no score: what the coming beat is predicted to hold."""

    time: float
    at: float
    source: float | None  # start of the earlier beat that it is expected to repeat
    root: int | None  # pitch class; 0 is C
    chord: str  # such as "Am"; "N" for none
    chroma: tuple[float, ...]
    confidence: float


@dataclass(frozen=True, slots=True)
class Meter:
    time: float
    level_db: float
    pitch: float  # 0 when there is no clear one


@dataclass(frozen=True, slots=True)
class Partials:
    """The `piano` follower's (hertz, amplitude) pairs, on request."""

    time: float
    partials: tuple[tuple[float, float], ...]


@dataclass(frozen=True, slots=True)
class StateChanged:
    time: float
    state: State


@dataclass(frozen=True, slots=True)
class Panicked:
    time: float


@dataclass(frozen=True, slots=True)
class Notice:
    """A warning for the operator, such as clipping."""

    time: float
    text: str


Output = (
    Position
    | TempoChanged
    | CueFired
    | CueMissed
    | Chasing
    | CueChased
    | CueMessage
    | Pulse
    | Bass
    | Harmony
    | Meter
    | Partials
    | StateChanged
    | Panicked
    | Notice
)


@dataclass(frozen=True, slots=True)
class Status:
    """Where things stand. A cue number of 0 means none."""

    state: State
    mode: str = "rehearsal"
    bar: str = "0"
    beat_in_bar: float = 0.0
    bpm: float = 0.0
    confidence: float = 0.0
    last_cue: int = 0
    next_cue: int = 0

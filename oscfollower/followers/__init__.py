"""Making a follower from its name. Modules load on demand, to keep the start quick."""

from importlib import import_module
from typing import TYPE_CHECKING, Any, get_args

from oscfollower.core.follower_table import FOLLOWERS, TRAINABLE
from oscfollower.core.types import InputKind
from oscfollower.errors import InputError

if TYPE_CHECKING:
    from oscfollower.followers.base import AudioFollower, MidiFollower, Setup
    from oscfollower.followers.profile import Trainer
    from oscfollower.score.model import Score


class InputKindError(InputError):
    """A follower was asked to follow a kind of input that it cannot."""


def check_follower(name: str, kind: InputKind) -> None:
    """Raise InputError unless there is such a follower, and InputKindError unless it hears this kind."""
    if name not in FOLLOWERS:
        raise InputError(f"there is no score follower '{name}'; choose from {', '.join(FOLLOWERS)}")
    if kind not in get_args(InputKind):
        raise InputError(f"the kind of input is 'audio' or 'midi', not {kind!r}")
    if kind not in FOLLOWERS[name].classes:
        able = ", ".join(other for other, entry in FOLLOWERS.items() if kind in entry.classes)
        heard = "MIDI" if kind == "midi" else kind
        raise InputKindError(f"the follower '{name}' cannot follow {heard}; these can: {able}")


def audio_follower(name: str, score: "Score", setup: "Setup") -> "AudioFollower":
    check_follower(name, "audio")
    return _load_class(FOLLOWERS[name].classes["audio"])(score, setup)


def midi_follower(name: str, score: "Score", setup: "Setup") -> "MidiFollower":
    check_follower(name, "midi")
    return _load_class(FOLLOWERS[name].classes["midi"])(score, setup)


def trainer(name: str, score: "Score", setup: "Setup") -> "Trainer":
    path = FOLLOWERS[name].trainer if name in FOLLOWERS else None
    if path is None:
        what = "has nothing to train" if name in FOLLOWERS else "is not a score follower"
        raise InputError(f"'{name}' {what}; these can be trained: {', '.join(TRAINABLE)}")
    return _load_class(path)(score, setup)


def _load_class(path: str) -> Any:
    module, _, name = path.partition(":")
    return vars(import_module(f"{__name__}.{module}"))[name]

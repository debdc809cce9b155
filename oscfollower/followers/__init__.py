"""The table from a follower's name to its class. Modules load on demand, to keep the start quick."""

from importlib import import_module
from typing import TYPE_CHECKING, Any, Literal

from oscfollower.errors import InputError

if TYPE_CHECKING:
    from oscfollower.followers.base import AudioFollower, MidiFollower, Setup
    from oscfollower.score.model import Score

InputKind = Literal["audio", "midi"]

FOLLOWERS: dict[str, dict[InputKind, str]] = {
    "auto": {"audio": "auto.follower:AutoFollower", "midi": "midi.auto:AutoMidiFollower"},
    "mono": {"audio": "mono.follower:BreakFollower"},
    "mono-nobreak": {"audio": "mono.follower:NoBreakFollower"},
    "asr": {"audio": "asr.follower:AsrAudioFollower", "midi": "asr.follower:AsrMidiFollower"},
    "piano": {"audio": "piano.follower:EvolvingFollower"},
    "piano-fixed": {"audio": "piano.follower:FixedFollower"},
    "hsmm": {"midi": "midi.published:HsmmFollower"},
    "hybrid": {"midi": "midi.published:HybridFollower"},
    "hmm": {"midi": "midi.published:HmmFollower"},
}


def follower_class(name: str, kind: InputKind) -> Any:
    if name not in FOLLOWERS:
        raise InputError(f"there is no score follower '{name}'; choose from {', '.join(FOLLOWERS)}")
    if kind not in FOLLOWERS[name]:
        able = ", ".join(other for other, kinds in FOLLOWERS.items() if kind in kinds)
        heard = "MIDI" if kind == "midi" else kind
        raise InputError(f"the follower '{name}' cannot follow {heard}; these can: {able}")
    module, _, class_name = FOLLOWERS[name][kind].partition(":")
    return getattr(import_module(f"{__name__}.{module}"), class_name)


def audio_follower(name: str, score: "Score", setup: "Setup") -> "AudioFollower":
    return follower_class(name, "audio")(score, setup)


def midi_follower(name: str, score: "Score", setup: "Setup") -> "MidiFollower":
    return follower_class(name, "midi")(score, setup)

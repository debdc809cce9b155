"""Every score follower, by its `--follower` name.

The piece file, its schema, the command line, `train`, profiles and the manual's list all read this table.
Classes are named as "module:Class" under `oscfollower.followers`, so that reading it imports none of them.
"""

from collections.abc import Mapping
from dataclasses import dataclass

from oscfollower.core.types import InputKind


@dataclass(frozen=True)
class FollowerEntry:
    classes: Mapping[InputKind, str]
    good_for: str  # as the manual says it
    finds_restarts: bool = True
    trainer: str | None = None
    profile_of: str | None = None  # another follower that hears alike, and so shares its profiles


FOLLOWERS = {
    "auto": FollowerEntry(
        {"audio": "auto_audio.follower:AutoFollower", "midi": "auto_midi.follower:AutoMidiFollower"},
        "Everything",
        trainer="auto_audio.training:AutoTrainer",
    ),
    "mono": FollowerEntry(
        {"audio": "published.nakamura2016.follower:BreakFollower"},
        "One line of music, practised with stops",
        trainer="published.nakamura2016.training:MonoTrainer",
    ),
    "mono-nobreak": FollowerEntry(
        {"audio": "published.nakamura2016.follower:NoBreakFollower"},
        "One line of music, when the player jumps without stopping",
        trainer="published.nakamura2016.training:MonoTrainer",
        profile_of="mono",
    ),
    "asr": FollowerEntry(
        {
            "audio": "published.ircam2006.follower:AsrAudioFollower",
            "midi": "published.ircam2006.follower:AsrMidiFollower",
        },
        "One line played straight through, near the written tempo",
        finds_restarts=False,
        trainer="published.ircam2006.training:AsrTrainer",
    ),
    "piano": FollowerEntry(
        {"audio": "published.jiang2019.follower:EvolvingFollower"},
        "Piano, when the patch wants the level of each partial",
        finds_restarts=False,
    ),
    "piano-fixed": FollowerEntry(
        {"audio": "published.jiang2019.follower:FixedFollower"},
        "The baseline that `piano` is compared with",
        finds_restarts=False,
    ),
    "hsmm": FollowerEntry(
        {"midi": "published.nakamura2015.follower:HsmmFollower"}, "A keyboard, with ornaments"
    ),
    "hybrid": FollowerEntry(
        {"midi": "published.nakamura2015.follower:HybridFollower"}, "The same, with less work for each note"
    ),
    "hmm": FollowerEntry(
        {"midi": "published.nakamura2015.follower:HmmFollower"}, "The baseline that `hsmm` is compared with"
    ),
}
TRAINABLE = tuple(name for name, entry in FOLLOWERS.items() if entry.trainer)

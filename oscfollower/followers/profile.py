"""Profiles: what `oscfollower train` has learned, and what it asks of a follower's trainer.

A profile is a JSON object. docs/engineering/rehearsal.md describes its keys.
"""

import json
import zlib
from collections.abc import Sequence
from pathlib import Path
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

from oscfollower.core.arrays import Samples
from oscfollower.core.follower_table import FOLLOWERS
from oscfollower.errors import InputError
from oscfollower.followers.base import Learned

FORMAT = "oscfollower profile"
VERSION = 1
_DAMAGED = "this profile is damaged; make it again with `oscfollower train`"


class Trainer(Protocol):
    """Made with `(score, setup)`, as its follower is.

    A recording is what that follower would hear: finite samples at its rate, with gain and tuning applied, in
    whole hops. It may hold stops and restarts, part of the piece, or nothing of it.
    """

    def learn(self, recordings: Sequence[Samples]) -> Learned:
        """What to give the follower as `Setup.learned`. Raises InputError if there is too little to go on."""

    def align(self, recording: Samples, learned: Learned) -> NDArray[np.int64]:
        """The event at each hop, judged with hindsight; WAITING where the piece is not being played.

        `learned` is empty for the untrained follower.
        """


def write_profile(path: Path, follower_name: str, learned: Learned) -> None:
    """Write it whole or not at all, so that a failure leaves an earlier profile as it was."""
    arrays = {name: np.asarray(values, np.float64) for name, values in learned.items()}
    document = {
        "format": FORMAT,
        "version": VERSION,
        "follower": follower_name,
        "checksum": _checksum(arrays),
        "learned": {name: {"shape": a.shape, "values": a.ravel().tolist()} for name, a in arrays.items()},
    }
    text = json.dumps(document, allow_nan=False) + "\n"
    draft = path.with_name(path.name + ".part")
    try:
        try:
            draft.write_text(text, encoding="utf-8")
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"cannot write the profile: {error.strerror}", file=path) from error


def read_learned(path: Path | str, follower_name: str) -> Learned:
    document = _read_document(Path(path))
    version, owner = document.get("version"), document.get("follower")
    if type(version) is not int or version < 1 or not isinstance(owner, str):
        raise InputError(_DAMAGED, file=path)
    if version > VERSION:
        raise InputError(
            f"this profile has format {version}, and this oscfollower reads up to {VERSION}; "
            "update oscfollower, or train again",
            file=path,
        )
    if _profile_owner(owner) != _profile_owner(follower_name):
        raise InputError(
            f"this profile was trained for the follower '{owner}', not '{follower_name}'; "
            f"add --follower {owner}, or use another profile",
            file=path,
        )
    try:
        arrays = {
            name: np.array(entry["values"], np.float64).reshape(entry["shape"])
            for name, entry in document["learned"].items()
        }
    except (AttributeError, KeyError, OverflowError, TypeError, ValueError) as error:
        raise InputError(_DAMAGED, file=path) from error
    if document.get("checksum") != _checksum(arrays) or not all(
        np.isfinite(a).all() for a in arrays.values()
    ):
        raise InputError(_DAMAGED, file=path)
    return arrays


def learned_array(learned: Learned, name: str, default: NDArray[np.float64]) -> NDArray[np.float64]:
    """The array of this name, which must be shaped like the default; the default if there is no profile."""
    if not learned:
        return default
    if name not in learned or learned[name].shape != default.shape:
        raise InputError(_DAMAGED, place="profile")
    return np.array(learned[name], np.float64)


def is_profile(path: Path) -> bool:
    try:
        with path.open("rb") as file:
            return FORMAT.encode() in file.read(256)
    except OSError:
        return False


def _profile_owner(name: str) -> str:
    return (FOLLOWERS[name].profile_of if name in FOLLOWERS else None) or name


def _read_document(path: Path) -> dict[str, Any]:
    try:
        document = json.loads(path.read_bytes())
    except OSError as error:
        raise InputError(f"cannot read the profile: {error.strerror}", file=path) from error
    except (ValueError, RecursionError) as error:
        if is_profile(path):
            raise InputError(_DAMAGED, file=path) from error
        document = None
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise InputError("this is not a profile; `oscfollower train` makes one", file=path)
    return document


def _checksum(arrays: Learned) -> int:
    return zlib.crc32(b"".join(arrays[name].astype("<f8").tobytes() for name in sorted(arrays)))

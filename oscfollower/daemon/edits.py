"""Noticing that a piece's files differ from what was loaded."""

import hashlib
import threading
import time
from collections.abc import Iterable, Mapping
from pathlib import Path

from oscfollower.errors import InputError
from oscfollower.score import limits
from oscfollower.score.files import read_bytes

Digests = Mapping[Path, str]  # of each file's content

_LOOK_EVERY = 0.25  # seconds; an edit counts once two looks in a row agree, so that a save can finish
_UNREADABLE, _UNKNOWN = "unreadable", "unknown"


def digests_as_loaded(paths: Iterable[Path], began: float) -> Digests:
    """`began` is the `time.time()` of the load. Of a file saved since, either version may have been read."""
    digests = {path.absolute(): _digest(path) for path in paths}
    for path in digests:
        if (stamp := _stamp(path)) and began < stamp[0] <= time.time():
            digests[path] = _UNKNOWN
    return digests


def _digest(path: Path) -> str:
    try:
        return hashlib.sha256(read_bytes(path, limits.XML_BYTES)).hexdigest()
    except InputError:
        return _UNREADABLE


def _stamp(path: Path) -> tuple[float, ...] | None:
    try:
        facts = path.stat()
    except OSError:
        return None
    return facts.st_mtime, facts.st_ctime, facts.st_size, facts.st_ino


class EditWatcher:
    """Only its own thread touches the disk. It polls, which also works on network and synced folders."""

    def __init__(self) -> None:
        self._loaded: Digests = {}
        self._found: tuple[Digests, Digests] = {}, {}  # what was loaded, and what is on the disk
        self._closing = threading.Event()
        threading.Thread(target=self._run, name="edits", daemon=True).start()

    def edit_of(self, loaded: Digests) -> Digests | None:
        """The files as they now are, if they are known to differ. From now on, these files are watched."""
        self._loaded = loaded
        compared_with, on_disk = self._found
        return on_disk if compared_with is loaded and on_disk != loaded else None

    def close(self) -> None:
        self._closing.set()

    def _run(self) -> None:
        seen = read = None
        while not self._closing.wait(_LOOK_EVERY):
            loaded = self._loaded
            before, seen = seen, [_stamp(path) for path in loaded]
            if seen == before and (seen != read or loaded is not self._found[0]):
                on_disk = {path: _digest(path) for path in loaded}
                if seen == [_stamp(path) for path in loaded]:
                    read, self._found = seen, (loaded, on_disk)

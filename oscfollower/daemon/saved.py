"""The state that `--resume` reads.

Two files are overwritten in turn and in place: a crash can spoil only one, and a disk that fills later has
already given them their room.
"""

import json
import os
import threading
from dataclasses import dataclass
from pathlib import Path
from time import monotonic
from typing import Any

from oscfollower.core.types import InputKind
from oscfollower.errors import InputError
from oscfollower.io.network import Endpoint

VERSION = 1
_PAGE = 4096
_PATIENCE = 0.005  # seconds for which a cue waits to be saved, if the disk or the machine is slow
_PATIENCE_AT_EXIT = 1.0
_MOST_BEHIND = 2  # states not yet written; with more, the disk is taken to be stuck


@dataclass(frozen=True)
class Saved:
    started_with: str  # the score on the command line, or the follower if there was none
    loaded: str | None  # the piece that /load has brought in since
    kind: InputKind
    snapshot: dict[str, Any]


def state_files(folder: Path, listening: Endpoint) -> tuple[Path, Path]:
    """Named after the socket, which no two running daemons can share."""
    stem = f"{listening.host.replace(':', '_')}-{listening.port}"
    return folder / f"{stem}.a.json", folder / f"{stem}.b.json"


def read_state(files: tuple[Path, Path]) -> Saved | None:
    """The newer of the files that are whole; None if nothing was ever saved."""
    whole, damaged = [], None
    for path in files:
        try:
            if not (text := path.read_bytes()):
                continue
            content = json.loads(text)
            if content["version"] > VERSION:
                raise InputError("this was saved by a newer oscfollower; start without --resume", file=path)
            whole.append((int(content["serial"]), Saved(**content["state"])))
        except (FileNotFoundError, NotADirectoryError):
            continue
        except (OSError, ValueError, KeyError, TypeError):
            damaged = path
    if damaged and not whole:
        raise InputError(
            "the saved place cannot be read; start without --resume, and use /goto", file=damaged
        )
    return max(whole, key=lambda entry: entry[0])[1] if whole else None


class _Bell:
    """One thread rings and another waits, at a fraction of the cost of an Event."""

    def __init__(self) -> None:
        self._silent = threading.Lock()
        self._silent.acquire()

    def ring(self) -> None:
        if self._silent.locked():
            self._silent.release()

    def wait(self, seconds: float = -1) -> None:
        self._silent.acquire(timeout=seconds)


class StateWriter:
    """Only its own thread touches the disk. A mapped file would not do: a slow disk can block a store."""

    def __init__(self, files: tuple[Path, Path]) -> None:
        self.fault: str | None = None
        self.folder = files[0].parent
        self._files = files
        self._descriptors: list[int] = []
        self._sizes = [0, 0]
        self._serial = 0
        self._newest: tuple[int, Saved] | None = None
        self._asked = self._done = 0
        self._closing = False
        self._work, self._written = _Bell(), _Bell()
        self._thread = threading.Thread(target=self._run, name="state", daemon=True)
        self._thread.start()

    def save(self, state: Saved) -> None:
        self._asked += 1
        self._newest = self._asked, state
        self._work.ring()

    def wait(self) -> None:
        """Give the writer a moment to finish, unless the disk has been seen to be slow."""
        deadline = monotonic() + _PATIENCE
        while 0 < self._asked - self._done <= _MOST_BEHIND and (left := deadline - monotonic()) > 0:
            self._written.wait(left)

    def close(self) -> None:
        self._closing = True
        self._work.ring()
        self._thread.join(_PATIENCE_AT_EXIT)

    def _run(self) -> None:
        while not self._closing or self._done < self._asked:
            self._work.wait()
            if self._newest is None or self._newest[0] == self._done:
                continue
            asked, state = self._newest
            try:
                self._write(state)
                self.fault = None
            except OSError as error:
                self.fault = (error.strerror or "it cannot be written").lower()
            self._done = asked
            self._written.ring()
        for descriptor in self._descriptors:
            os.close(descriptor)

    def _write(self, state: Saved) -> None:
        """The first time, both files, so that nothing is left of an earlier run."""
        for _ in range(max(len(self._files) - self._serial, 1)):
            turn = self._serial % len(self._files)
            if turn == len(self._descriptors):
                self._open(turn)
            text = json.dumps({"version": VERSION, "serial": self._serial, "state": vars(state)}).encode()
            self._sizes[turn] = max(self._sizes[turn], (len(text) // _PAGE + 1) * _PAGE)
            os.lseek(self._descriptors[turn], 0, os.SEEK_SET)
            os.write(self._descriptors[turn], text.ljust(self._sizes[turn]))
            self._serial += 1

    def _open(self, turn: int) -> None:
        self.folder.mkdir(parents=True, exist_ok=True)
        descriptor = os.open(self._files[turn], os.O_WRONLY | os.O_CREAT, 0o600)
        self._descriptors.append(descriptor)
        self._sizes[turn] = os.fstat(descriptor).st_size

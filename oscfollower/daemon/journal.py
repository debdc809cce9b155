"""Rows of what happened, when and why: for the cue log, and for standard output when it is piped."""

from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from oscfollower.core.text import plain
from oscfollower.errors import InputError
from oscfollower.io.spool import Spool
from oscfollower.outputs import (
    CueChased,
    CueFired,
    CueMissed,
    Notice,
    Output,
    Panicked,
    Position,
    StateChanged,
    Status,
)

LOG_VERSION = 1
_ROOM = 4 << 20  # bytes that may wait for the disk
_PATIENCE = 2.0


class Happening(NamedTuple):
    time: float
    event: str
    cue: int | None = None
    name: str = ""
    why: str = ""


COLUMNS = ("clock", "time", "event", "bar", "beat_in_bar", "tempo", "confidence", "cue", "name", "why")
HEADER = "\t".join(COLUMNS) + "\n"


def happening_of(output: Output) -> Happening | None:
    match output:
        case Position():
            return Happening(output.time, "position")
        case CueFired():
            return Happening(output.time, "cue", output.number, output.name, output.reason)
        case CueMissed():
            return Happening(output.time, "missed", output.number, output.name, output.why)
        case CueChased():
            return Happening(output.time, "chased", output.number, output.name)
        case StateChanged():
            return Happening(output.time, "state", name=output.state)
        case Panicked():
            return Happening(output.time, "panic")
        case Notice():
            return Happening(output.time, "warning", why=output.text)
    return None


def row(happening: Happening, place: Position | Status) -> str:
    time, event, cue, name, why = happening
    clock = datetime.now().isoformat(timespec="milliseconds")
    where = f"{plain(place.bar)}\t{place.beat_in_bar:g}\t{place.bpm:.1f}\t{place.confidence:.2f}"
    return (
        f"{clock}\t{time:.3f}\t{event}\t{where}\t{'' if cue is None else cue}\t{plain(name)}\t{plain(why)}\n"
    )


class CueLog:
    """Appends, so that one file can hold a whole evening, restarts included."""

    def __init__(self, path: Path) -> None:
        self.path = path
        try:
            is_new = not path.is_file() or not path.stat().st_size
            if not is_new and not _is_log(path):
                raise InputError("this file is not a cue log, so it is left alone; choose another", file=path)
            self._file = path.open("ab", buffering=0)
        except OSError as error:
            raise InputError(f"cannot write the log: {str(error.strerror).lower()}", file=path) from None
        self.spool = Spool(self._file.fileno(), room=_ROOM)
        if is_new:
            self.spool.put(HEADER.encode())

    def add(self, line: str) -> None:
        self.spool.put(line.encode())

    def close(self) -> None:
        if self.spool.close(_PATIENCE):
            self._file.close()


def _is_log(path: Path) -> bool:
    start = "\t".join(COLUMNS[:3]).encode()
    with path.open("rb") as file:
        return file.read(len(start)) == start

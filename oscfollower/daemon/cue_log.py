"""Rows of what happened, when and why: for the cue log, and for standard output when it is piped."""

from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from oscfollower.core.text import cell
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

LOG_VERSION = 2
_QUEUE_BYTES = 4 << 20  # bytes that may wait for the disk
_TIMEOUT = 2.0


class LogEntry(NamedTuple):
    time: float
    event: str
    cue: int | None = None
    name: str = ""
    why: str = ""


COLUMNS = ("clock", "time", "event", "bar", "beat_in_bar", "tempo", "confidence", "cue", "name", "why")
HEADER = "\t".join(COLUMNS) + "\n"


def log_entry_for(output: Output) -> LogEntry | None:
    match output:
        case Position():
            return LogEntry(output.time, "position")
        case CueFired():
            return LogEntry(output.time, "cue", output.number, output.name, output.reason)
        case CueMissed():
            return LogEntry(output.time, "missed", output.number, output.name, output.why)
        case CueChased():
            return LogEntry(output.time, "chased", output.number, output.name)
        case StateChanged():
            return LogEntry(output.time, "state", name=output.state)
        case Panicked():
            return LogEntry(output.time, "panic")
        case Notice():
            return LogEntry(output.time, "warning", why=output.text)
    return None


def row(entry: LogEntry, place: Position | Status) -> str:
    time, event, cue, name, why = entry
    clock = datetime.now().isoformat(timespec="milliseconds")
    where = f"{cell(place.bar)}\t{place.beat_in_bar:g}\t{place.bpm:.1f}\t{place.confidence:.2f}"
    return f"{clock}\t{time:.3f}\t{event}\t{where}\t{'' if cue is None else cue}\t{cell(name)}\t{cell(why)}\n"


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
        self._spool = Spool(self._file.fileno(), capacity=_QUEUE_BYTES)
        if is_new:
            self._spool.put(HEADER.encode())

    def add(self, line: str) -> None:
        self._spool.put(line.encode())

    @property
    def fault(self) -> str | None:
        return self._spool.fault

    def flush(self) -> None:
        self._spool.flush()

    def close(self) -> None:
        if self._spool.close(_TIMEOUT):
            self._file.close()


def _is_log(path: Path) -> bool:
    start = "\t".join(COLUMNS[:3]).encode()
    with path.open("rb") as file:
        return file.read(len(start)) == start

"""The file that `serve --record` writes: everything that the engine was given, in order.

docs/daemon.md gives the format. It is only ever appended to, so that a crash costs no more than its end.
"""

import json
import math
import struct
from collections.abc import Callable, Iterator
from dataclasses import asdict, dataclass
from itertools import count
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple, get_args

import numpy as np

from oscfollower.core.arrays import Samples
from oscfollower.core.types import InputKind
from oscfollower.errors import InputError
from oscfollower.io.osc.incoming import CommandMessage, MidiKey, request_for
from oscfollower.io.osc.packets import MalformedError, Message
from oscfollower.io.spool import Spool

VERSION = 2  # which added the loudspeakers' feed
_MAGIC = b"oscfollower recording\n"
_ENTRY = struct.Struct("<cI")  # a letter, and the length of what follows
_RATE, _SECONDS = struct.Struct("<I"), struct.Struct("<d")
_LARGEST_ENTRY = 1 << 26
_QUEUE_BYTES = 64 << 20  # bytes that may wait for the disk: over five minutes at 48 kHz
_TIMEOUT = 10.0  # seconds to wait for the disk at the end


class Sound(NamedTuple):
    samples: Samples
    rate: int


class Speakers(NamedTuple):
    samples: Samples
    rate: int


class Wait(NamedTuple):
    seconds: float


@dataclass(frozen=True)
class Handover:
    """An engine takes over: at the start, on a change of input, and at a change of piece."""

    kind: InputKind
    snapshot: dict[str, Any] | None = None  # None if it starts afresh
    new_engines: bool = False
    # The whole path of a piece that /load brought in, or a programme's piece from the programme's folder.
    loaded: str | None = None


Step = Sound | Speakers | MidiKey | Wait | CommandMessage | Handover


class Recorder:
    def __init__(self, path: Path, flags: dict[str, Any]) -> None:
        self._file, self.path = _new_file(path)
        self._spool = Spool(self._file.fileno(), capacity=_QUEUE_BYTES, gapless=True)
        self._spool.put(_MAGIC + _json({"version": VERSION, "flags": flags}) + b"\n")

    @property
    def fault(self) -> str | None:
        return self._spool.fault

    def add(self, step: Step) -> None:
        match step:
            case Sound() | Speakers():
                letter = b"a" if isinstance(step, Sound) else b"s"
                body = _RATE.pack(step.rate) + step.samples.astype("<f4", copy=False).tobytes()
            case Wait():
                letter, body = b"w", _SECONDS.pack(step.seconds)
            case MidiKey():
                letter, body = b"n", bytes((step.pitch, step.velocity))
            case CommandMessage():
                letter, body = b"c", _json([step.message.address, *step.message.arguments])
            case Handover():
                letter, body = b"e", _json(asdict(step))
        self._spool.put(_ENTRY.pack(letter, len(body)) + body)

    def flush(self) -> None:
        self._spool.flush()

    def close(self) -> None:
        if self._spool.close(_TIMEOUT):
            self._file.close()


def _json(value: Any) -> bytes:
    return json.dumps(value, default=str).encode()


def _new_file(wanted: Path) -> tuple[BinaryIO, Path]:
    """An earlier take is never overwritten: the new one gets a number."""
    numbers = count(2)
    path = wanted
    try:
        if wanted.exists() and not wanted.is_file():
            return wanted.open("ab", buffering=0), wanted
        while True:
            try:
                return path.open("xb", buffering=0), path
            except FileExistsError:
                path = wanted.with_stem(f"{wanted.stem}-{next(numbers)}")
    except OSError as error:
        raise InputError(f"cannot record there: {str(error.strerror).lower()}", file=wanted) from None


def is_recording(path: Path | str) -> bool:
    try:
        with Path(path).open("rb") as file:
            return file.read(len(_MAGIC)) == _MAGIC
    except OSError:
        return False


def recorded_flags(path: Path | str) -> dict[str, Any]:
    """The flags that `serve` was given, by the names of `PieceFlags`' fields."""
    with Path(path).open("rb") as file:
        return _read_head(file, path)


def _read_head(file: BinaryIO, path: Path | str) -> dict[str, Any]:
    if file.read(len(_MAGIC)) != _MAGIC:
        raise InputError("this is not a recording made by `oscfollower serve --record`", file=path)
    try:
        head = json.loads(file.readline(_LARGEST_ENTRY))
        if head["version"] > VERSION:
            raise InputError("this was recorded by a newer oscfollower; upgrade to replay it", file=path)
        return dict(head["flags"])
    except (ValueError, KeyError, TypeError):
        raise InputError("the start of the recording is damaged", file=path) from None


def steps(path: Path | str, progress: Callable[[float], None] | None = None) -> Iterator[Step]:
    """An entry cut short by a crash ends the recording. One that is damaged raises InputError."""
    with Path(path).open("rb") as file:
        _read_head(file, path)
        size = Path(path).stat().st_size
        while len(head := file.read(_ENTRY.size)) == _ENTRY.size:
            letter, length = _ENTRY.unpack(head)
            if not any(head):  # what a power cut leaves in the last blocks of a file
                return
            try:
                if length > _LARGEST_ENTRY:
                    raise ValueError(length)
                if len(body := file.read(length)) < length:
                    return
                step = _step(letter, body)
            except (ValueError, TypeError, struct.error, MalformedError):
                raise InputError("the recording is damaged", file=path, place=f"byte {file.tell()}") from None
            yield step
            if progress:
                progress(file.tell() / size)


def _step(letter: bytes, body: bytes) -> Step:
    step: object = None
    if letter in (b"a", b"s"):
        kind = Sound if letter == b"a" else Speakers
        step = kind(np.frombuffer(body, "<f4", offset=_RATE.size), *_RATE.unpack_from(body))
    elif letter == b"w" and 0 <= (seconds := _SECONDS.unpack(body)[0]) < math.inf:
        step = Wait(seconds)
    elif letter == b"n":
        step = request_for(Message("/note", tuple(body)))
    elif letter == b"c":
        address, *arguments = json.loads(body)
        step = request_for(Message(address, tuple(arguments)))
    elif letter == b"e" and (handover := Handover(**json.loads(body))).kind in get_args(InputKind):
        step = handover
    if not isinstance(step, Step):
        raise ValueError(letter)
    return step

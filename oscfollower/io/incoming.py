"""What an incoming message asks for, once it has been checked against the table of addresses."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Any, get_args

from oscfollower import commands
from oscfollower.commands import Command
from oscfollower.core.types import Argument, Mode
from oscfollower.io.protocol import HIGHEST_RATE, INCOMING, Address, Parameter
from oscfollower.io.wire import Block, MalformedError, Message, decode

_HIGHEST_MIDI = 127
_LONGEST_WORD = 1024  # characters: room for any path
_LONGEST_QUOTE = 40  # characters of a bad value that an error repeats
_COUNTED = ("/ping", "/beat")  # the number sent with these is a count, which may be 0
_COMPLAINTS = ("/error", "/warning")  # never answered, or two daemons could complain to each other for ever


@dataclass(frozen=True)
class Key:
    pitch: int
    velocity: int


@dataclass(frozen=True)
class Ping:
    pass


@dataclass(frozen=True)
class ExpectTone:
    hz: float


@dataclass(frozen=True)
class Load:
    path: str | None = None  # None reads the present piece again


@dataclass(frozen=True)
class Order:
    """A command for the engine. Logs and recordings keep its message, whose spelling never changes."""

    command: Command
    message: Message


Request = Block | Key | Ping | ExpectTone | Load | Order


def _key(pitch: int, velocity: int) -> Key:
    if not (0 <= pitch <= _HIGHEST_MIDI and 0 <= velocity <= _HIGHEST_MIDI):
        raise MalformedError(f"/note: pitch and velocity must be 0 to {_HIGHEST_MIDI}")
    return Key(pitch, velocity)


def _mode(name: Any) -> commands.SetMode:
    if name not in get_args(Mode):
        raise MalformedError(f"/mode: choose {' or '.join(get_args(Mode))}, not {_quoted(name)}")
    return commands.SetMode(name)


def _tone(hz: float) -> ExpectTone:
    if not 0 <= hz <= HIGHEST_RATE / 2:
        raise MalformedError("/testtone: give the tone's frequency in hertz, or 0")
    return ExpectTone(hz)


REQUESTS: dict[str, Callable[..., Request | Command]] = {
    "/note": _key,
    "/start": commands.Start,
    "/stop": commands.Stop,
    "/listen": commands.Listen,
    "/goto": commands.Goto,
    "/chase": lambda *place: commands.Goto(*place, chase=True),  # type: ignore[misc]
    "/gotocue": commands.GotoCue,
    "/chasecue": lambda number: commands.GotoCue(number, chase=True),
    "/next": commands.Next,
    "/previous": commands.Previous,
    "/play": commands.Play,
    "/panic": commands.Panic,
    "/locktempo": commands.LockTempo,
    "/mode": _mode,
    "/tuning": commands.SetTuning,
    "/gain": commands.SetGain,
    "/silence": commands.SetSilence,
    "/load": Load,
    "/reload": Load,
    "/beat": commands.HostBeat,
    "/tap": commands.Tap,
    "/bassrange": commands.SetBassRange,
    "/mutebass": commands.MuteBass,
    "/guessbass": commands.GuessBass,
    "/holdmemory": commands.HoldMemory,
    "/clearmemory": commands.ClearMemory,
    "/ping": Ping,
    "/testtone": _tone,
}


def requests_in(packet: bytes) -> list[Request]:
    """All that a packet asks for; or MalformedError, so that none of a faulty bundle is obeyed."""
    requests: list[Request] = []
    for message in decode(packet):
        request = message if isinstance(message, Block) else request_for(message)
        if request is not None:
            requests.append(request)
    return requests


def request_for(message: Message) -> Request | None:
    """None if the message is to be ignored."""
    path, arguments = message
    if path in _COMPLAINTS:
        return None
    if path not in REQUESTS:
        close = get_close_matches(path[:_LONGEST_QUOTE].lower(), REQUESTS, n=1, cutoff=0.75)
        raise MalformedError(f"unknown address {_quoted(path)}" + (f"; try {close[0]}" if close else ""))
    address = INCOMING[path]
    if not address.parameters and len(arguments) == 1 and _is_number(arguments[0]):
        if arguments[0] == 0 and path not in _COUNTED:  # a button coming up
            return None
        arguments = ()
    required = sum(not parameter.optional for parameter in address.parameters)
    if not required <= len(arguments) <= len(address.parameters):
        raise MalformedError(f"{path}: wrong number of arguments; send {address.usage}")
    pairs = zip(address.parameters, arguments, strict=False)
    request = REQUESTS[path](*(_value(address, parameter, given) for parameter, given in pairs))
    return Order(request, Message(path, arguments)) if isinstance(request, Command) else request


def _value(address: Address, parameter: Parameter, given: Argument) -> Argument:
    kind = parameter.kind
    if isinstance(given, str):
        if kind in ("string", "bar") and 0 < len(given) <= _LONGEST_WORD:
            return given
    elif math.isfinite(given) and kind != "string":
        if kind == "float":
            return float(given)
        if kind == "switch":
            return given != 0
        # Pitch trackers and scaled controllers send fractional notes; a fractional bar or cue is a mistake.
        if given % 1 == 0 or address.path in ("/note", "/bassrange"):
            return round(given)
    wanted = {"string": "a word", "bar": "a bar number or a name", "int": "a whole number"}
    cause = f"{parameter.name} must be {wanted.get(kind, 'a number')}, not {_quoted(given)}"
    raise MalformedError(f"{address.path}: {cause}")


def _is_number(value: Argument) -> bool:
    return not isinstance(value, str) and math.isfinite(value)


def _quoted(value: Argument) -> str:
    return f"'{value[:_LONGEST_QUOTE]}'" if isinstance(value, str) else f"{value:g}"

"""The OSC message for each thing that an engine says."""

from collections.abc import Mapping
from itertools import chain
from typing import assert_never

from oscfollower import outputs
from oscfollower.io.wire import Message
from oscfollower.outputs import Output, Status

_MS = 1000.0
_NO_ROOT = -1
_MOST_BAR_DIGITS = 7  # Pd's numbers are exact up to 16,777,216


def bar_argument(bar: str) -> int | str:
    """An int where that loses nothing, so that a patch can compare and count bars."""
    digits = bar.removeprefix("-")
    is_number = digits.isascii() and digits.isdigit() and len(digits) <= _MOST_BAR_DIGITS
    return int(bar) if is_number and str(int(bar)) == bar else bar


def message_for(output: Output, now: float) -> Message:
    """`now` is the engine's time as the message leaves: "how long until" counts from there."""
    match output:
        case outputs.Meter():
            return Message("/meter", (float(output.level_db), float(output.pitch)))
        case outputs.Position():
            place = (float(output.beat), bar_argument(output.bar), float(output.beat_in_bar))
            return Message("/position", (*place, float(output.confidence)))
        case outputs.TempoChanged():
            return Message("/tempo", (float(output.bpm),))
        case outputs.Pulse():
            return Message("/pulse", (bar_argument(output.bar), output.beat_in_bar))
        case outputs.CueFired():
            return Message("/cue", (output.number, output.name))
        case outputs.CueMessage() if output.address.startswith("/"):
            return Message(output.address, output.arguments)
        case outputs.CueMessage():
            return Message("/send", (output.address, *output.arguments))
        case outputs.CueMissed():
            return Message("/missed", (output.number, output.name, output.why))
        case outputs.Chasing():
            return Message("/chasing", (int(output.on),))
        case outputs.CueChased():
            return Message("/chased", (output.number, output.name))
        case outputs.Panicked():
            return Message("/panicked")
        case outputs.Bass():
            return Message("/bass", (float(output.pitch), _ms(now, output.at), float(output.confidence)))
        case outputs.Harmony():
            return _harmony(output, now)
        case outputs.Partials():
            return Message("/partials", tuple(map(float, chain.from_iterable(output.partials))))
        case outputs.StateChanged():
            return Message("/state", (output.state,))
        case outputs.Notice():
            return Message("/warning", (output.text,))
        case _:
            assert_never(output)


def _harmony(harmony: outputs.Harmony, now: float) -> Message:
    root = _NO_ROOT if harmony.root is None else harmony.root
    back = 0.0 if harmony.source is None else _ms(harmony.source, harmony.at)
    head = (_ms(now, harmony.at), harmony.chord, root, float(harmony.confidence), back)
    return Message("/harmony", (*head, *map(float, harmony.chroma)))


def _ms(start: float, end: float) -> float:
    return max(end - start, 0.0) * _MS


def status_message(status: Status, cue_names: Mapping[int, str]) -> Message:
    place = (bar_argument(status.bar), float(status.beat_in_bar), float(status.bpm), float(status.confidence))
    cues = (status.last_cue, status.next_cue)
    names = (cue_names.get(number, "") for number in cues)
    return Message("/status", (status.state, status.mode, *place, *cues, *names))

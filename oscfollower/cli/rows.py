"""The two tables that `follow` prints."""

from collections.abc import Iterable, Iterator

from oscfollower.core.text import cell
from oscfollower.errors import InputError
from oscfollower.outputs import Chasing, CueChased, CueFired, CueMessage, CueMissed, Output, Position


def position_rows(outputs: Iterable[Output]) -> Iterator[str]:
    """`cues` lists those that have fired since the row before, up to and including this row's time."""
    yield "time\tbeat\tbar\tbeat_in_bar\tconfidence\ttempo\tcues"
    position: Position | None = None
    numbers: list[int] = []
    try:
        for output in outputs:
            if position and (output.time > position.time or isinstance(output, Position)):
                yield _position_row(position, numbers)
                position, numbers = None, []
            if isinstance(output, Position):
                position = output
            elif isinstance(output, CueFired):
                numbers.append(output.number)
    except InputError:  # the file is damaged further on
        if position:
            yield _position_row(position, numbers)
        raise
    if position:
        yield _position_row(position, numbers)


def cue_rows(outputs: Iterable[Output]) -> Iterator[str]:
    yield "time\twhat\tcue\tname\tdetail"
    for output in outputs:
        match output:
            case CueFired(time, number, name, reason):
                yield _row(time, "cue", number, name, reason)
            case CueMissed(time, number, name, why):
                yield _row(time, "missed", number, name, why)
            case CueChased(time, number, name):
                yield _row(time, "chased", number, name, "")
            case Chasing(time, on):
                yield _row(time, "chasing", "", "", int(on))
            case CueMessage(time, address, arguments):
                words = (f"{word:g}" if isinstance(word, float) else str(word) for word in arguments)
                yield _row(time, "message", "", "", " ".join((address, *words)))


def _position_row(position: Position, numbers: list[int]) -> str:
    return _row(
        position.time,
        decimal(position.beat),
        position.bar,
        decimal(position.beat_in_bar),
        f"{position.confidence:.3f}",
        f"{position.bpm:.1f}",
        " ".join(map(str, numbers)),
    )


def _row(time: float, *values: object) -> str:
    return "\t".join((f"{time:.6f}", *(cell(str(value)) for value in values)))


def decimal(number: float) -> str:
    return f"{number:.6f}".rstrip("0").rstrip(".")

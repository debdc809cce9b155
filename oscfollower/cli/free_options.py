"""The flags for playing along with no score, shared by `predict` and `serve`."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import wraps
from pathlib import Path
from typing import Any

import click

from oscfollower.bass.settings import FreeSettings
from oscfollower.cli.values import NUMBER


@dataclass(frozen=True)
class FreeFlags:
    """The flags that were given, by their names in FreeSettings. `beats` is still a path."""

    given: dict[str, Any]

    def settings(self, **more: float | None) -> FreeSettings:
        """`more` takes `tuning_hz`, `gain_db` and `silence_db`, which a command declares itself."""
        values: dict[str, Any] = self.given | {
            name: value for name, value in more.items() if value is not None
        }
        if "beats" in values:
            from oscfollower.bass.beat_file import read_beats

            values["beats"] = read_beats(Path(values["beats"]))
        return FreeSettings(**values)


_OPTIONS: dict[str, dict[str, Any]] = {
    "--method": {
        "type": click.Choice(["auto", "paper"]),
        "help": "auto (the default), or paper: Stark and Plumbley's method unchanged.",
    },
    "--beats": {"type": Path, "metavar": "FILE", "help": "Beat times in seconds, one a line."},
    "--bpm": {"type": NUMBER, "metavar": "N", "help": "A fixed tempo, with a click to play to."},
    "--first-beat": {"type": NUMBER, "metavar": "SECONDS", "help": "Where --bpm starts. Default: 0."},
    "--bpm-range": {
        "type": (NUMBER, NUMBER),
        "metavar": "LOW HIGH",
        "help": "The tempi that the beat tracker may choose. Default: 66 176.",
    },
    "--ahead": {
        "type": NUMBER,
        "metavar": "SECONDS",
        "help": "How long before its beat a note is announced. Default: 0.1.",
    },
    "--bass-range": {"type": (int, int), "metavar": "LOW HIGH", "help": "MIDI notes. Default: 36 47."},
    "--guess/--no-guess": {"help": "While nothing has repeated, guess a note (the default) or keep silent."},
    "--long-memory": {
        "type": int,
        "metavar": "BEATS",
        "help": "How much is remembered. Default: 1024, or 300 for --method paper.",
    },
    "--short-memory": {"type": int, "metavar": "BEATS", "help": "The paper's M. Default: 20."},
    "--gap-penalty": {"type": NUMBER, "metavar": "W", "help": "The paper's W. Default: 4/3."},
    "--skip-recent": {"type": int, "metavar": "BEATS", "help": "The paper's beta. Default: 10."},
}
_LIVE_OPTIONS: dict[str, dict[str, Any]] = {
    "--clock": {
        "type": click.Choice(["tracker", "host", "taps"]),
        "help": "With no score, find the beat in the playing (the default), or wait for /beat or /tap.",
    }
}
CommandFunction = Callable[..., None]


def free_options(*, live: bool) -> Callable[[CommandFunction], CommandFunction]:
    """Add the flags to a command, whose function receives them together as `free: FreeFlags`."""
    options = _LIVE_OPTIONS | _OPTIONS if live else _OPTIONS
    names = [flag.split("/")[0].removeprefix("--").replace("-", "_") for flag in options]

    def decorate(function: CommandFunction) -> CommandFunction:
        @wraps(function)
        def with_flags(**values: Any) -> None:
            given = {name: value for name in names if (value := values.pop(name)) is not None}
            function(free=FreeFlags(given), **values)

        for flag, details in reversed(options.items()):
            with_flags = click.option(flag, default=None, **details)(with_flags)
        return with_flags

    return decorate

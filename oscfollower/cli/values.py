"""What flags take: numbers as people type them, and files to write."""

import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import click

from oscfollower.errors import InputError


class _Number(click.ParamType):
    """As in a piece file: 2.5, 2,5 or 5/2."""

    name = "number"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> float:
        from oscfollower.score.numbers import parse_number

        try:
            return parse_number(str(value))
        except InputError as error:
            raise InputError(error.cause, place=param.opts[0] if param else None) from None


NUMBER = _Number()


def check_destination(path: Path, flag: str, inputs: Iterable[Path | None]) -> None:
    """Before the work, so that a slip costs neither the wait nor an input."""
    if not path.parent.is_dir():
        raise InputError("there is no such folder", file=path.parent, place=flag)
    if path.is_dir():
        raise InputError("this is a folder; give a file's name", file=path, place=flag)
    if path.exists() and any(other and other.exists() and path.samefile(other) for other in inputs):
        raise InputError("this would replace an input; give another name", file=path, place=flag)
    if not os.access(path if path.exists() else path.parent, os.W_OK):
        raise InputError("cannot be written: permission denied", file=path, place=flag)

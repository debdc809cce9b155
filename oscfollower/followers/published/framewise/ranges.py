"""Dataclass fields that carry their range, for the parameters of a follower."""

from dataclasses import asdict, field, fields
from typing import TypeVar

from oscfollower.core.ranges import within
from oscfollower.core.types import Parameters
from oscfollower.followers.base import Defaults, with_parameters

Number = TypeVar("Number", int, float)


def ranged(default: Number, low: float, high: float) -> Number:
    """A field of a dataclass of parameters. Both ends are allowed."""
    return field(default=default, metadata={"range": (low, high)})


def checked(defaults: Defaults, parameters: Parameters) -> Defaults:
    """`with_parameters`, refusing a value that is out of its range."""
    chosen = with_parameters(defaults, parameters)
    values = asdict(chosen)
    for entry in fields(chosen):
        if "range" in entry.metadata:
            value = _Unrounded(str(values[entry.name]))
            within(value, entry.metadata["range"], f"'{entry.name}'", place="parameters")
    return chosen


class _Unrounded(float):
    """A number that an error quotes in full. Rounded, a refused 0.9999999 would read as 1."""

    def __init__(self, text: str) -> None:
        self._text = text

    def __format__(self, specification: str) -> str:
        return self._text

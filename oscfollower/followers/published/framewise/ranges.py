"""Parameters that know their range."""

from dataclasses import field, fields
from typing import Any, TypeVar, cast

from oscfollower.core.types import Parameters
from oscfollower.errors import InputError
from oscfollower.followers.base import Defaults, with_parameters

Number = TypeVar("Number", int, float)


def ranged(default: Number, low: float, high: float) -> Number:
    """A field of a dataclass of parameters. Both ends are allowed."""
    return cast(Any, field(default=default, metadata={"range": (low, high)}))


def checked(defaults: Defaults, parameters: Parameters) -> Defaults:
    """`with_parameters`, refusing a value that is out of its range."""
    chosen = with_parameters(defaults, parameters)
    for entry in fields(chosen):
        if "range" in entry.metadata:
            low, high = entry.metadata["range"]
            value = getattr(chosen, entry.name)
            if not low <= value <= high:
                cause = f"'{entry.name}' must be from {low:g} to {high:g}, not {value}"
                raise InputError(cause, place="parameters")
    return chosen

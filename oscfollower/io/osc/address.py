"""What a row of the tables in `incoming` and `outgoing` says about an OSC address."""

import re
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

Kind = Literal["int", "float", "string", "switch", "bar", "any"]


@dataclass(frozen=True)
class Parameter:
    name: str
    kind: Kind
    optional: bool = False
    repeats: bool = False

    def __str__(self) -> str:
        if self.repeats:
            return f"{self.name}..."
        return f"[{self.name}]" if self.optional else self.name


@dataclass(frozen=True)
class Address:
    signature: str  # such as "/goto place:bar [beat:float]"; three dots mark an argument that repeats
    meaning: str  # as the manual says it

    @cached_property
    def path(self) -> str:
        return self.signature.split()[0]

    @cached_property
    def parameters(self) -> tuple[Parameter, ...]:
        found = re.findall(r"(\[?)(\w+):(\w+)(\.{3})?", self.signature)
        return tuple(Parameter(name, kind, bool(bracket), bool(dots)) for bracket, name, kind, dots in found)

    @property
    def usage(self) -> str:
        return " ".join([self.path, *map(str, self.parameters)])

"""Type aliases that cross packages. This module imports nothing heavy."""

from collections.abc import Mapping
from typing import Literal

InputKind = Literal["audio", "midi"]
Mode = Literal["rehearsal", "concert"]
Argument = int | float | str  # of an OSC message
Parameters = Mapping[str, float | int | bool | str]  # a follower's own, from the piece file

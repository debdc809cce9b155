"""Finding a device by the name that a person gives, or by the name that it had before it was replugged."""

import re
import sys
from collections.abc import Sequence

from oscfollower.errors import InputError

# What systems add to a name and change at will: ALSA's "(hw:1,0)" and "24:0", Windows' "2- " and last number.
_UNSTABLE = re.compile(r"\b\d+- |\s\d+$" if sys.platform == "win32" else r"\(hw:\d+,\d+\)|\s\d+:\d+$")


def _stable(name: str) -> str:
    return _UNSTABLE.sub("", name).strip().casefold()


def find_name(wanted: str, names: Sequence[str], what: str, *, again: bool = False) -> str:
    """With `again`, `wanted` was a full name, and a device whose name merely holds it will not do."""
    names = list(dict.fromkeys(names))
    exact = [name for name in names if name.casefold() == wanted.casefold()]
    holding = [] if again else [name for name in names if wanted.casefold() in name.casefold()]
    found = exact or holding or [name for name in names if _stable(name) == _stable(wanted)]
    if len(found) == 1:
        return found[0]
    if found:
        raise InputError(f"'{wanted}' fits more than one {what}: {listed(found)}")
    raise InputError(
        f"there is no {what} called '{wanted}'; "
        + (f"there is {listed(names)}" if names else "there is none at all")
    )


def listed(names: Sequence[str]) -> str:
    return ", ".join(f"'{name}'" for name in names)

"""Finding the files that a piece names, though it may have been written on another system."""

import os
import re
import unicodedata
from pathlib import Path

from oscfollower.score.piecefile.tree import Node
from oscfollower.score.reading import Warnings

NETWORK = re.compile(r"//|[a-zA-Z][\w+.-]+://")
DRIVE = re.compile(r"[a-zA-Z]:/")
DEEPEST = 16  # folders of a foreign path that are looked for beside the piece


def find_file(node: Node, what: str, folder: Path, warnings: Warnings) -> Path:
    """The path as written, unless only another spelling of it exists."""
    written = node.text(what).replace("\\", "/")
    if NETWORK.match(written) or not written.isprintable():
        raise node.fault(f"{what} must be a file on this computer, not '{written[:80]}'")
    path = folder / os.path.expanduser(written)  # noqa: PTH111 (Path's raises on an unknown user)
    if os.path.exists(path):  # noqa: PTH110 (Path's raises on a name that is too long)
        return path
    names = [name for name in written.split("/") if name not in ("", ".")]
    foreign = DRIVE.match(written) or written.startswith("/")
    for start in range(max(len(names) - DEEPEST, 0), len(names)) if foreign else [0]:
        if found := _in_any_case(folder, names[start:]):
            if foreign:
                warnings.add(node.place, f"there is no {written} here, so {found} is used")
            return found
    return path


def _in_any_case(folder: Path, names: list[str]) -> Path | None:
    """Windows and macOS ignore case, and macOS stores accents apart from their letters."""
    for name in names:
        try:
            matches = [entry for entry in folder.iterdir() if _folded(entry.name) == _folded(name)]
        except OSError:
            return None
        if name != ".." and len(matches) != 1:
            return None
        folder = folder / name if name == ".." else matches[0]
    return folder


def _folded(name: str) -> str:
    return unicodedata.normalize("NFC", name).casefold()

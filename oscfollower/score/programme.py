"""The programme file: an evening's pieces in order, and the settings that they share."""

import os
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from oscfollower.errors import InputError
from oscfollower.score import limits
from oscfollower.score.files import decode, read_bytes
from oscfollower.score.readers.formats import EVENT_LINE, PIECE_KEY, format_of
from oscfollower.score.readers.piece_file.keys import PIECE
from oscfollower.score.readers.piece_file.settings import find_file
from oscfollower.score.readers.piece_file.tree import Node, parse_yaml
from oscfollower.score.reading import Warnings

VERSION = 1
MOST_PIECES = 100  # all are kept in memory
_SETTINGS = ("mode", "gain", "silence", "tuning")
_KEYS = ("pieces", "version", "title", *_SETTINGS)
# "piece" and "programme" are no keys, but a file that has one should get a programme's errors.
_PROGRAMME_KEY = re.compile(
    r"""(?:^|[{,])[ \t]{0,40}["']?(?:pieces?|program(?:me)?)["']?[ \t]{0,40}:(?![:=])""",
    re.IGNORECASE | re.MULTILINE,
)


@dataclass(frozen=True)
class Entry:
    name: str  # its path from the programme's folder, by which saved places and recordings know it
    path: Path
    place: str  # in the programme file


@dataclass(frozen=True)
class Programme:
    path: Path
    title: str
    entries: tuple[Entry, ...]
    settings: dict[str, Any]  # by the names of the Piece's fields
    warnings: tuple[str, ...]

    def error_in(self, entry: Entry, error: InputError) -> InputError:
        """A piece's error, with the line that lists the piece."""
        return InputError(str(error), file=self.path, place=entry.place)


def is_programme(path: Path) -> bool:
    """By its content. A file that cannot be read is left for the score's reader to refuse."""
    try:
        data = read_bytes(path, limits.PIECE_BYTES)
        text = decode(data, Warnings()) if format_of(data, path) in ("piece", "text") else ""
    except InputError:
        return False
    return bool(_PROGRAMME_KEY.search(text)) and not (PIECE_KEY.search(text) or EVENT_LINE.search(text))


def read_programme(path: Path) -> Programme:
    """The pieces themselves are not opened."""
    warnings = Warnings()
    try:
        root = parse_yaml(decode(read_bytes(path, limits.PIECE_BYTES), warnings))
        # The version is checked first, since a later one may have keys that are unknown here.
        if version := root.entries("a programme", None).get("version"):
            _check_version(version)
        nodes = {key: node for key, node in root.entries("a programme", _KEYS).items() if not node.empty}
        listed = nodes["pieces"].items() if "pieces" in nodes else []
        if not listed:
            raise root.error("the programme lists no pieces; put a line '- FILE' for each under 'pieces:'")
        if len(listed) > MOST_PIECES:
            raise listed[MOST_PIECES].error(f"over the limit of {MOST_PIECES} pieces")
        entries = tuple(_entry(node, path.parent, warnings) for node in listed)
        settings = PIECE.fields({key: nodes[key] for key in _SETTINGS if key in nodes})
        title = nodes["title"].text("title")[: limits.NAME_LENGTH] if "title" in nodes else path.stem
    except InputError as error:
        raise InputError(error.cause, file=path, place=error.place) from None
    return Programme(path, title, entries, settings, tuple(f"{path.name}: {w}" for w in warnings.all()))


def _check_version(node: Node) -> None:
    written = node.text("version")
    if not re.fullmatch(r"[1-9][0-9]{0,8}", written):
        raise node.error(f"version must be a whole number, such as {VERSION}")
    if int(written) > VERSION:
        raise node.error(f"this programme is of version {written}, and needs a newer oscfollower")


def _entry(node: Node, folder: Path, warnings: Warnings) -> Entry:
    if not isinstance(node.value, str):
        raise node.error("give only a file here, as in '- lantern.yaml'; a piece's settings go in its own")
    path = find_file(node, "a piece", folder, warnings).absolute()
    try:
        name = Path(os.path.relpath(path, folder)).as_posix()
    except ValueError:  # on another of Windows' drives
        name = path.as_posix()
    return Entry(name, path, node.place)

"""The top level of a piece file."""

import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from oscfollower.core.types import Parameters
from oscfollower.score import limits
from oscfollower.score.messages import argument
from oscfollower.score.numbers import fraction, parse_span, split_unit
from oscfollower.score.piecefile.paths import find_file
from oscfollower.score.piecefile.tree import NO, YES, Node, parse_yaml
from oscfollower.score.reading import Warnings, tidy_name

VERSION = 1
KEYS = (
    *(
        "score",
        "version",
        "title",
        "part",
        "parts",
        "staves",
        "cue_part",
        "follower",
        "parameters",
        "profile",
    ),
    *("mode", "tuning", "gain", "silence", "lead", "manual", "defaults", "cues", "score_cues"),
)
FOLLOWER_NAMES = ("auto", "mono", "mono-nobreak", "asr", "piano", "piano-fixed", "hsmm", "hybrid", "hmm")
LEVELS = {  # key: the Piece's field, its range and its unit
    "tuning": ("tuning_hz", 300.0, 600.0, "Hz"),
    "gain": ("gain_db", -80.0, 80.0, "dB"),
    "silence": ("silence_db", -160.0, 0.0, "dB"),
}
LONGEST_LEAD = 10.0  # seconds
# As in "Cue #3" or "/colour #ff8800", outside quotes.
HASH_IN_VALUE = re.compile(r"""[^#"'“„\u2018]*[^#"'“„\u2018\s][ \t]+(#(?:\d\w{0,20}|[0-9a-fA-F]{6}\b))""")


@dataclass
class PieceFile:
    """With every default, it stands for a score that is given on its own."""

    score: Path
    nodes: dict[str, Node] = field(default_factory=dict)
    title: str = ""
    parts: list[str] = field(default_factory=list)
    staves: list[int] = field(default_factory=list)
    cue_part: str | None = None
    score_cues: bool = True
    settings: dict[str, Any] = field(default_factory=dict)  # fields of the Piece


def read_piece_file(text: str, folder: Path, warnings: Warnings) -> PieceFile:
    root = parse_yaml(text)
    _warn_of_hashes(text, warnings)
    _check_version(root.fields("a piece file", None).get("version"))
    nodes = root.fields("a piece file", KEYS)
    if "score" not in nodes:
        raise root.fault("the piece file names no score; add 'score: FILE'")
    if "part" in nodes and "parts" in nodes:
        raise nodes["parts"].fault("'part' and 'parts' are the same key; keep one")
    piece = PieceFile(find_file(nodes["score"], "score", folder, warnings), nodes)
    for key, node in nodes.items():
        if node.empty:
            continue
        if key == "title":
            piece.title = tidy_name(node.text(key))
        elif key in ("part", "parts"):
            piece.parts = [item.text(key) for item in node.items()]
        elif key == "staves":
            piece.staves = [_staff(item) for item in node.items()]
        elif key == "cue_part":
            piece.cue_part = node.text(key)
        elif key == "score_cues":
            piece.score_cues = node.switch(key)
        elif key == "profile":
            piece.settings[key] = find_file(node, key, folder, warnings)
        else:
            piece.settings |= _setting(key, node)
    return piece


def read_lead(node: Node) -> float:
    """Seconds, unless it says ms."""
    if not split_unit(node.text("lead"))[1]:
        return node.number("lead", 0, LONGEST_LEAD, "s")
    with node.blamed():
        span = parse_span(node.text("lead"))
    if span.beats or span.seconds > LONGEST_LEAD:
        raise node.fault(f"lead must be from 0 to {LONGEST_LEAD:g} s, in s or ms")
    return span.seconds


def _warn_of_hashes(text: str, warnings: Warnings) -> None:
    for number, line in enumerate(text.split("\n"), 1):
        if lost := HASH_IN_VALUE.match(line):
            cause = f"'{lost[1]}' is read as a comment; if it is part of the value, put the value in quotes"
            warnings.add(f"line {number}", cause)


def _check_version(node: Node | None) -> None:
    if node and (version := node.number("version", 1, 1e9)) != VERSION:
        raise node.fault(
            f"this is piece-file version {version:g}, and this oscfollower reads {VERSION}; update it"
        )


def _staff(node: Node) -> int:
    return int(node.choice("a staff", [str(number + 1) for number in range(limits.STAVES)]))


def _setting(key: str, node: Node) -> dict[str, Any]:
    if key in LEVELS:
        name, low, high, unit = LEVELS[key]
        return {name: node.number(key, low, high, unit)}
    if key == "follower":
        return {key: node.choice(key, FOLLOWER_NAMES)}
    if key == "mode":
        return {key: node.choice(key, ("rehearsal", "concert"))}
    if key == "lead":
        return {key: read_lead(node)}
    return {key: _parameters(node)} if key == "parameters" else {}


def _parameters(node: Node) -> Parameters:
    parameters: dict[str, float | int | bool | str] = {}
    for name, entry in node.fields("parameters", None).items():
        with entry.blamed():
            parameters[name] = _parameter(name, entry)
    return parameters


def _parameter(name: str, node: Node) -> float | int | bool | str:
    word = node.text(name)
    if node.quoted:
        return word
    if word.casefold() in YES + NO:
        return node.switch(name)
    return argument(word) if (value := fraction(word)) is None else value

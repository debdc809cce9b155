"""Pitches and durations as both text formats write them."""

import re
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from oscfollower.score import limits
from oscfollower.score.textscore.tokens import Stream, Token

NAME = re.compile(r"([a-gA-G])([#xb♯♭]{0,3})(-1|\d)([#xb]{0,2})([-+]\d{1,3}(?:\.\d{1,6})?)?", re.ASCII)
NUMBER = re.compile(r"-?(?:\d{1,12}(?:\.\d{0,24})?|\.\d{1,24})", re.ASCII)
RATIO = re.compile(rf"({NUMBER.pattern})/({NUMBER.pattern})", re.ASCII)
LETTERS = dict(zip("CDEFGAB", (0, 2, 4, 5, 7, 9, 11), strict=True))
SIGNS = {"#": 1, "♯": 1, "x": 2, "b": -1, "♭": -1}
CENTS = 100
LOWEST_MIDICENTS = 1200  # 16 Hz; a number between the MIDI keys and this is a slip, not a pitch


class Pitch(NamedTuple):
    key: float
    tied: bool


Chord = list[Pitch]


@lru_cache(maxsize=1024)
def exact(text: str) -> Fraction | None:
    """A decimal or a ratio; None if it is neither."""
    if NUMBER.fullmatch(text):
        return Fraction(text)
    if (ratio := RATIO.fullmatch(text)) and Fraction(ratio[2]):
        return Fraction(ratio[1]) / Fraction(ratio[2])
    return None


def key_of(text: str) -> float | None:
    """From a name such as A#4+50, a MIDI number, or midicents."""
    if name := NAME.fullmatch(text):
        alter = sum(SIGNS[sign] for sign in name[2] + name[4])
        return 12 * (int(name[3]) + 1) + LETTERS[name[1].upper()] + alter + float(name[5] or 0) / CENTS
    if not NUMBER.fullmatch(text) or text.startswith("-"):
        return None
    value = float(text)
    if value <= limits.HIGHEST_PITCH:
        return value
    return value / CENTS if LOWEST_MIDICENTS <= value <= limits.HIGHEST_PITCH * CENTS else None


def read_pitch(token: Token, transposition: float) -> Chord:
    """Empty for silence."""
    key = key_of(token.text.removeprefix("-")) if token.kind == "word" else None
    if key is None:
        raise token.fault(f"expected a pitch, such as C#4, 61 or 6100, but found {shown(token)}")
    return [Pitch(round(key + transposition, 6), token.text.startswith("-"))] if key else []


def read_chord(stream: Stream, transposition: float) -> Chord:
    """The pitches in brackets."""
    if not stream.accept("("):
        raise stream.peek().fault(f"expected pitches in brackets, but found {shown(stream.peek())}")
    chord = []
    while not stream.accept(")"):
        if not stream.accept(",", "\n"):
            chord += read_pitch(stream.take(), transposition)
    return chord


def read_duration(stream: Stream) -> Fraction:
    token = stream.take()
    duration = exact(token.text) if token.kind == "word" else None
    if duration is None:
        raise token.fault(f"expected a duration in beats, such as 2, 0.75 or 1/3, but found {shown(token)}")
    if duration < 0:
        raise token.fault(f"the duration {token.text} is negative, so every later position would be wrong")
    return duration


def shown(token: Token) -> str:
    return "the end of the line" if token.kind in ("newline", "end") else f"'{token.text[:30]}'"

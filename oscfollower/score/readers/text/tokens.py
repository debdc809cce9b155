"""What both text formats share: words, strings and brackets, and the pitches and durations they spell."""

import re
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from oscfollower.core import ranges
from oscfollower.core.types import Argument
from oscfollower.errors import InputError
from oscfollower.score import limits
from oscfollower.score.messages import argument

TOKEN = re.compile(
    r"""(?P<newline>\n) | (?P<joined>\\[ \t]*\n) | [^\S\n]+
      | (?P<comment>(?:;|//)[^\n]*) | (?P<block>/\*.*?\*/)
      | (?P<string>"(?:[^"\\\n]|\\.)*+"|[“„][^"“”„\n]*+[”“"]) | (?P<unclosed>/\*|["“„])
      | (?P<sign>[(){}\[\],]|->|:=)
      | (?P<word>(?:[^\s(){}\[\],;"/\\:-]|/(?![/*])|\\(?![ \t]*\n)|:(?!=)|-(?!>))++)""",
    re.VERBOSE | re.DOTALL,
)
BAR_COMMENT = re.compile(r"[-;/ ]*+measure (?:number )?(X?\d{1,6}\w?)(?: *$| -+ beat)", re.IGNORECASE)
METRE_COMMENT = re.compile(r"time signature ([1-9]\d{0,2})/([1-9]\d{0,2})")
CLOSERS = {"(": ")", "[": "]", "{": "}"}

NAME = re.compile(r"([a-gA-G])([#xb♯♭]{0,3})(-1|\d)([#xb]{0,2})([-+]\d{1,3}(?:\.\d{1,6})?)?", re.ASCII)
NUMBER = re.compile(r"-?(?:\d{1,12}(?:\.\d{0,24})?|\.\d{1,24})", re.ASCII)
RATIO = re.compile(rf"({NUMBER.pattern})/({NUMBER.pattern})", re.ASCII)
LETTERS = dict(zip("CDEFGAB", (0, 2, 4, 5, 7, 9, 11), strict=True))
SIGNS = {"#": 1, "♯": 1, "x": 2, "b": -1, "♭": -1}
CENTS = 100


class Token(NamedTuple):
    kind: str  # word, string, sign, newline or end
    text: str
    line: int

    @property
    def place(self) -> str:
        return f"line {self.line}"

    @property
    def keyword(self) -> str:
        """The text in lower case, to match keywords. Empty for a string, which is never one."""
        return "" if self.kind == "string" else self.text.lower()

    def error(self, cause: str) -> InputError:
        return InputError(cause, place=self.place)


class BarComment(NamedTuple):
    """Converters keep a bar's number and metre only in a comment."""

    line: int
    number: str
    metre: tuple[int, int] | None


def tokenise(text: str) -> tuple[list[Token], list[BarComment]]:
    tokens, comments = [], []
    line = 1
    for match in TOKEN.finditer(text):
        kind, found = match.lastgroup, match[0]
        if kind in ("word", "sign", "newline"):
            tokens.append(Token(kind, found, line))
        elif kind == "string":
            tokens.append(Token(kind, re.sub(r'\\(["\\])', r"\1", found[1:-1]), line))
        elif kind == "unclosed":
            what = "comment" if found == "/*" else "quote"
            raise InputError(f"this {what} is never closed", place=f"line {line}")
        elif kind == "comment" and (bar := BAR_COMMENT.match(found)):
            metre = METRE_COMMENT.search(found)
            comments.append(BarComment(line, bar[1], (int(metre[1]), int(metre[2])) if metre else None))
        line += found.count("\n")
        if len(tokens) > limits.TEXT_WORDS:
            raise InputError(f"more than the limit of {limits.TEXT_WORDS:,} words")
    return tokens, comments


class Stream:
    def __init__(self, tokens: list[Token], line: int = 1) -> None:
        self._tokens = tokens
        self._index = 0
        self._end = Token("end", "", tokens[-1].line if tokens else line)

    def __bool__(self) -> bool:
        return self._index < len(self._tokens)

    def peek(self) -> Token:
        return self._tokens[self._index] if self._index < len(self._tokens) else self._end

    def take(self) -> Token:
        token = self.peek()
        self._index += 1
        return token

    def accept(self, *keywords: str) -> Token | None:
        return self.take() if self.peek().keyword in keywords else None

    def skip_newlines(self) -> "Stream":
        while self.peek().kind == "newline":
            self._index += 1
        return self

    def balanced(self) -> list[Token]:
        """The next token and, if it opens a bracket, everything through the one that closes it."""
        start = self._index
        opened: list[Token] = []
        while True:
            token = self.take()
            if token.kind == "sign" and token.text in CLOSERS:
                opened.append(token)
                if len(opened) > limits.NESTING:
                    raise token.error(f"brackets are nested deeper than the limit of {limits.NESTING}")
            elif opened and token.keyword == CLOSERS[opened[-1].text]:
                opened.pop()
            elif opened and (token.kind == "end" or token.keyword in (")", "]", "}")):
                raise opened[-1].error(f"this '{opened[-1].text}' is never closed")
            if not opened:
                return self._tokens[start : self._index]

    def rest_of_line(self, *stops: str) -> list[Token]:
        """Open brackets carry a line on; the brace that closes its group ends it."""
        tokens = []
        while self and (token := self.peek()).keyword not in ("\n", "}", *stops):
            tokens += self.balanced() if token.kind == "sign" else [self.take()]
        return tokens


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
    if value <= ranges.MIDI_PITCH.high:
        return value
    return value / CENTS if value <= ranges.MIDI_PITCH.high * CENTS else None


def read_pitch(token: Token, transposition: float) -> Chord:
    """Empty for silence."""
    key = key_of(token.text.removeprefix("-")) if token.kind == "word" else None
    if key is None:
        raise token.error(f"expected a pitch, such as C#4, 61 or 6100, but found {describe(token)}")
    return [Pitch(round(key + transposition, 6), token.text.startswith("-"))] if key else []


def read_chord(stream: Stream, transposition: float) -> Chord:
    """The pitches in brackets."""
    if not stream.accept("("):
        raise stream.peek().error(f"expected pitches in brackets, but found {describe(stream.peek())}")
    chord = []
    while not stream.accept(")"):
        if not stream.accept(",", "\n"):
            chord += read_pitch(stream.take(), transposition)
    return chord


def read_duration(stream: Stream) -> Fraction:
    token = stream.take()
    duration = exact(token.text) if token.kind == "word" else None
    if duration is None:
        raise token.error(
            f"expected a duration in beats, such as 2, 0.75 or 1/3, but found {describe(token)}"
        )
    if duration < 0:
        raise token.error(f"the duration {token.text} is negative, so every later position would be wrong")
    return duration


def describe(token: Token) -> str:
    return "the end of the line" if token.kind in ("newline", "end") else f"'{token.text[:30]}'"


def value_of(token: Token) -> Argument:
    if token.kind == "string":
        return token.text
    ratio = exact(token.text) if RATIO.fullmatch(token.text) else None
    return argument(token.text) if ratio is None else float(ratio)

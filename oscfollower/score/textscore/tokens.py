"""Words, strings and brackets, each with its line."""

import re
from typing import NamedTuple

from oscfollower.errors import InputError
from oscfollower.score import limits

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


class Token(NamedTuple):
    kind: str  # word, string, sign, newline or end
    text: str
    line: int

    @property
    def place(self) -> str:
        return f"line {self.line}"

    @property
    def keyword(self) -> str:
        """What it would mean to the language: a string means nothing."""
        return "" if self.kind == "string" else self.text.lower()

    def fault(self, cause: str) -> InputError:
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
                    raise token.fault(f"brackets are nested deeper than the limit of {limits.NESTING}")
            elif opened and token.keyword == CLOSERS[opened[-1].text]:
                opened.pop()
            elif opened and (token.kind == "end" or token.keyword in (")", "]", "}")):
                raise opened[-1].fault(f"this '{opened[-1].text}' is never closed")
            if not opened:
                return self._tokens[start : self._index]

    def rest_of_line(self, *stops: str) -> list[Token]:
        """Open brackets carry a line on; the brace that closes its group ends it."""
        tokens = []
        while self and (token := self.peek()).keyword not in ("\n", "}", *stops):
            tokens += self.balanced() if token.kind == "sign" else [self.take()]
        return tokens

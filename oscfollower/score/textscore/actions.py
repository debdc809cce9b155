"""Antescofo's actions: messages, delays and groups. The rest of its language is skipped, line by line."""

import re
from dataclasses import dataclass, replace

from oscfollower.core.types import Argument
from oscfollower.errors import InputError
from oscfollower.score import limits
from oscfollower.score.messages import argument
from oscfollower.score.model import NO_TIME, Action, Span
from oscfollower.score.numbers import checked_span
from oscfollower.score.textscore.timeline import Timeline
from oscfollower.score.textscore.tokens import Stream, Token
from oscfollower.score.textscore.values import NAME, RATIO, exact

EVENTS = ("note", "chord", "trill", "multi", "event")
GROUPS = ("group", "gfwd")
BLOCKS = ("loop", "lfwd", "curve", "cfwd", "whenever", "forall", "parfor", "if", "else", "switch")
END_CLAUSES = ("during", "until", "while")
DECLARES_RECEIVER = ("oscsend", "openoutfile")
LINES = {"let", "abort", "kill", "oscrecv", "oscon", "oscoff", "closefile", "tempo", "variance", "return"}
LINES |= {"_", "bpm", *DECLARES_RECEIVER, *END_CLAUSES}
CONTINUATIONS = ("==>", "+=>")
ASSIGNMENTS = (":=", "+=", "-=", "*=", "/=")
MESSAGE_ATTRIBUTES = ("@local", "@global", "@tight", "@loose", "@name", "@label")
SECONDS = {"s": 1.0, "ms": 0.001}
DELAY = re.compile(r"(.*?)(m?s)?")


@dataclass(slots=True)
class Sequence:
    """Actions that follow one another, and what they inherit from their group."""

    elapsed: Span | None = NO_TIME  # None after a computed delay
    local: bool = False
    tight: bool = False
    bpm: float | None = None
    depth: int = 0

    def wait(self, delay: Span) -> None:
        if self.bpm:
            delay = Span(delay.seconds + delay.beats * 60 / self.bpm)
        if self.elapsed:
            seconds, beats = self.elapsed.seconds + delay.seconds, self.elapsed.beats + delay.beats
            self.elapsed = checked_span(Span(round(seconds, 12), round(beats, 12)))


class ActionReader:
    def __init__(self, stream: Stream, timeline: Timeline) -> None:
        self._stream, self._timeline = stream, timeline
        self._sequence = Sequence()
        self._outside: set[str] = set()  # receivers that stand for a host or a file

    def restart(self) -> None:
        """Delays count from the new event."""
        self._sequence = Sequence()

    def read(self) -> None:
        self._action(self._sequence)

    def _action(self, sequence: Sequence) -> None:
        if self._delay(sequence):
            return
        token = self._stream.peek()
        word = token.keyword
        if word in EVENTS:
            raise token.fault("an event cannot be inside a group; is a '}' missing above?")
        if word in GROUPS or word == "{":
            self._group(sequence)
        elif word in BLOCKS or word == "@eval_when_load" or (word.startswith("@") and word.endswith("_def")):
            self._skip_block()
        elif word in LINES or word.startswith("@") or "::" in word:
            self._skip_line(sequence)
        elif token.kind == "sign" or word.startswith(("$", "§")) or word[:3] in CONTINUATIONS:
            self._skip_computed(sequence)
        else:
            self._messages(self._stream.rest_of_line(), sequence)

    def _delay(self, sequence: Sequence) -> bool:
        token = self._stream.peek()
        parts = DELAY.fullmatch(token.keyword)
        if not parts or (amount := exact(parts[1])) is None:
            return False
        self._stream.take()
        unit = self._stream.accept(*SECONDS) if not parts[2] else None
        scale = SECONDS.get(unit.keyword if unit else parts[2])
        try:
            sequence.wait(checked_span(Span(float(amount) * scale) if scale else Span(beats=float(amount))))
        except InputError as error:
            self._lose_time(token, sequence, error.cause)
        if self._stream.peek().keyword in EVENTS:
            raise token.fault("an event cannot have a delay")
        return True

    def _lose_time(self, token: Token, sequence: Sequence, cause: str) -> None:
        self._timeline.warn(token, f"{cause}; what follows it in this sequence is skipped")
        sequence.elapsed = None

    def _group(self, outer: Sequence) -> None:
        keyword = self._stream.accept(*GROUPS) or self._stream.peek()
        if outer.depth >= limits.NESTING:
            raise keyword.fault(f"groups are nested deeper than the limit of {limits.NESTING}")
        if keyword.keyword == "gfwd":
            self._delay(outer)
        inner = replace(outer, depth=outer.depth + 1)
        head = self._stream.rest_of_line("{")
        while self._stream.skip_newlines().peek().keyword.startswith("@"):
            head += self._stream.rest_of_line("{")
        if not self._stream.accept("{"):
            raise keyword.fault("this group has no '{'")
        if head and head[0].keyword.startswith(("$", "(")):
            self._lose_time(keyword, outer, "this group's delay is computed")
            inner.elapsed = None
        self._group_attributes(Stream(head), inner)
        while not self._stream.skip_newlines().accept("}"):
            if not self._stream:
                raise keyword.fault("this group's '{' is never closed")
            self._action(inner)

    def _group_attributes(self, head: Stream, group: Sequence) -> None:
        while head:
            token = head.take()
            word, _, value = token.keyword.partition("=")
            if word in ("@local", "@global"):
                group.local = word == "@local"
            elif word in ("@tight", "@loose"):
                group.tight = word == "@tight"
            elif word == "@tempo":
                head.accept(":=", "=")
                bpm = exact(value or head.take().text) or 0
                if bpm < limits.SLOWEST_BPM or head.peek().keyword[:1] not in ("", "@", ","):
                    self._lose_time(token, group, "this group's tempo is not a plain number")
                else:
                    group.bpm = float(bpm)
            elif word.startswith("@") and word not in MESSAGE_ATTRIBUTES:
                self._timeline.warn(token, f"the group's attribute {word} is ignored")

    def _skip_block(self) -> None:
        keyword = self._stream.peek()
        tokens = self._stream.rest_of_line()
        while not _has_body(tokens) and self._stream.skip_newlines().peek().keyword[:1] in ("{", "@", "("):
            tokens = self._stream.rest_of_line()
        if self._stream.skip_newlines().peek().keyword in END_CLAUSES:
            self._stream.rest_of_line()
        holds_events = any(token.keyword in EVENTS for token in tokens)
        lost = "; it holds events, so later positions may be wrong" if holds_events else ""
        self._timeline.warn(keyword, f"{keyword.text} is not supported, and is skipped{lost}")

    def _skip_line(self, sequence: Sequence) -> None:
        keyword = self._stream.take()
        call = self._stream.balanced() if self._stream.peek().keyword == "(" else []
        words = self._stream.rest_of_line()
        word = keyword.keyword
        if word == "antescofo::suivi" and [token.text for token in words] in (["0"], ["1"]):
            self._timeline.events[-1].listens = words[0].text == "1"
            if sequence.elapsed != NO_TIME:
                self._timeline.warn(
                    keyword, "the delay of antescofo::suivi is ignored: it acts from the next event"
                )
        elif word.startswith("@insert"):
            self._timeline.warn(keyword, "the inserted file is not read, so events may be missing")
        elif word.startswith("@") and call and words:
            self._lose_time(keyword, sequence, "this delay is computed")
        else:
            if word in DECLARES_RECEIVER and words:
                self._outside.add(words[0].text)
            self._timeline.warn(keyword, f"{keyword.text[:40]} is not supported, and is skipped")

    def _skip_computed(self, sequence: Sequence) -> None:
        tokens = self._stream.rest_of_line()
        depth = 0
        for token in tokens:
            depth += (token.keyword in ("(", "[", "{")) - (token.keyword in (")", "]", "}"))
            if depth == 0 and token.keyword in ASSIGNMENTS and tokens[0].keyword.startswith("$"):
                self._timeline.warn(tokens[0], "variables are not supported; the assignment is skipped")
                return
            if depth == 0 and token.kind != "sign" and token is not tokens[0]:
                break
        self._lose_time(tokens[0], sequence, "this delay is computed")

    def _messages(self, tokens: list[Token], sequence: Sequence) -> None:
        receiver = tokens[0]
        split = next(
            (i for i, token in enumerate(tokens) if token.keyword in MESSAGE_ATTRIBUTES), len(tokens)
        )
        values, attributes = tokens[1:split], {token.keyword for token in tokens[split:]}
        if cause := self._obstacle(receiver, values, sequence):
            self._timeline.warn(receiver, f"the message to {receiver.text[:40]} is skipped: {cause}")
            return
        if receiver.text.isupper() and len(values) > 1 and NAME.fullmatch(values[0].text):
            self._timeline.warn(receiver, f"{receiver.text} is read as a message; is it a misspelt event?")
        local = "@local" in attributes or (sequence.local and "@global" not in attributes)
        tight = "@tight" in attributes or (sequence.tight and "@loose" not in attributes)
        try:
            for arguments in _arguments(values):
                action = Action(receiver.text, arguments, sequence.elapsed or NO_TIME, drop_if_missed=local)
                self._timeline.add_action(receiver, action, tight)
        except InputError as error:
            self._timeline.warn(receiver, f"a message is skipped: {error.cause}")

    def _obstacle(self, receiver: Token, values: list[Token], sequence: Sequence) -> str | None:
        if sequence.elapsed is None:
            return "its time is unknown"
        if receiver.text in self._outside:
            return "a score may not send to a host or a file"
        if any(
            "$" in t.keyword or t.keyword.startswith(("@", "::")) or (t.kind == "sign" and t.text != ",")
            for t in values
        ):
            return "it is computed"
        return None


def _has_body(tokens: list[Token]) -> bool:
    """Braces after an attribute, as in a curve's `@action := {...}`, are not the block's own."""
    stream, previous = Stream(tokens), ""
    while stream:
        if stream.peek().keyword == "{" and previous not in (":=", "@action"):
            return True
        previous = stream.balanced()[0].keyword
    return False


def _arguments(values: list[Token]) -> list[tuple[Argument, ...]]:
    """A comma begins another message."""
    messages: list[list[Argument]] = [[]]
    for token in values:
        if token.keyword == ",":
            messages.append([])
        else:
            messages[-1].append(value_of(token))
    return [tuple(message) for message in messages if message] or [()]


def value_of(token: Token) -> Argument:
    if token.kind == "string":
        return token.text
    ratio = exact(token.text) if RATIO.fullmatch(token.text) else None
    return argument(token.text) if ratio is None else float(ratio)

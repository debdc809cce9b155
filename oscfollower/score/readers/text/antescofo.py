"""Antescofo's events, settings, messages, delays and groups.

The rest of its language is skipped line by line, with a warning.
"""

import re
from dataclasses import dataclass, replace

from oscfollower.core import ranges
from oscfollower.core.types import Argument
from oscfollower.errors import InputError
from oscfollower.score import limits
from oscfollower.score.model import NO_TIME, Action, Span
from oscfollower.score.numbers import checked_span
from oscfollower.score.readers.text.timeline import Jump, Sound, Timeline
from oscfollower.score.readers.text.tokens import (
    CENTS,
    NAME,
    RATIO,
    Stream,
    Token,
    describe,
    exact,
    read_chord,
    read_duration,
    read_pitch,
    value_of,
)
from oscfollower.score.reading import tidy_name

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
BARE_ATTRIBUTES = ("fermata", "staccato", "pizz", "nosync", "hook", "jump")  # may be written without the @
TREMOLO_SIGNS = ("'", "\u2019")


def read_antescofo(stream: Stream, timeline: Timeline) -> None:
    actions = ActionReader(stream, timeline)
    while stream.skip_newlines():
        token = stream.peek()
        if token.keyword in EVENTS:
            _event(stream.take(), Stream(stream.rest_of_line(), token.line), timeline)
            actions.restart()
        elif token.keyword in ("bpm", "@transpose"):
            _setting(stream.take(), stream.rest_of_line(), timeline)
        elif token.keyword == "}":
            raise token.error("this '}' closes nothing")
        else:
            actions.read()


def _setting(keyword: Token, words: list[Token], timeline: Timeline) -> None:
    value = exact(words[0].text) if words else None
    extra = [word for word in words[1:] if word.keyword != "@modulate"]
    if (value is None or extra) and keyword.keyword == "@transpose":
        raise keyword.error(
            "@transpose needs a plain number of midicents, or every later pitch would be wrong"
        )
    if value is None or extra:
        timeline.warn(keyword, "this BPM is not a plain number, such as 72 or 72.5, and is ignored")
    elif keyword.keyword == "bpm":
        timeline.set_tempo(float(value), keyword)
        if words[1:]:
            timeline.warn(keyword, "@modulate is ignored: the BPM is read as an ordinary one")
    else:
        timeline.set_transposition(float(value) / CENTS)
        timeline.warn(keyword, f"@transpose is read as midicents: {timeline.transposition:g} semitones")


def _event(keyword: Token, line: Stream, timeline: Timeline) -> None:
    kind = keyword.keyword
    sound = Sound(alternating=kind == "trill", gliding=kind == "multi")
    if kind == "note":
        sound.chords = [read_pitch(line.take(), timeline.transposition)]
    elif kind == "chord":
        sound.chords = [read_chord(line, timeline.transposition)]
    elif kind != "event":
        _items(line, sound, timeline.transposition)
    duration = read_duration(line)
    if line.peek().keyword in ("s", "ms"):
        raise keyword.error("an event's duration must be in beats")
    jump = Jump()
    labels = _labels(line, sound, jump, timeline)
    timeline.add_event(keyword, duration, sound, labels, manual=kind == "event")
    if jump.targets:
        timeline.add_jump(jump)


def _items(line: Stream, sound: Sound, transposition: float) -> None:
    """The pitches and chords of a TRILL or MULTI. An arrow may also stand between two brackets."""
    if not line.accept("("):
        raise line.peek().error(f"expected pitches in brackets, but found {describe(line.peek())}")
    while not line.accept(")"):
        if line.accept(*TREMOLO_SIGNS):
            sound.alternating = True
        elif line.peek().keyword == "(":
            sound.chords.append(read_chord(line, transposition))
        elif not line.accept("->", ",", "\n"):
            token = line.take()
            sound.alternating |= token.text.endswith(TREMOLO_SIGNS)
            sound.chords.append(
                read_pitch(token._replace(text=token.text.rstrip("".join(TREMOLO_SIGNS))), transposition)
            )
    sound.alternating |= bool(line.accept(*TREMOLO_SIGNS))
    if sound.gliding and line.accept("->"):
        sound.chords = [[pitch for chord in sound.chords for pitch in chord], read_chord(line, transposition)]
        sound.alternating |= bool(line.accept(*TREMOLO_SIGNS))


def _labels(line: Stream, sound: Sound, jump: Jump, timeline: Timeline) -> list[str]:
    labels: list[str] = []
    while line:
        token = line.take()
        attribute = token.keyword.removeprefix("@")
        if token.keyword in EVENTS:
            raise token.error(
                f"{describe(token)} follows the duration; write one event a line, and no keyword as a label"
            )
        if token.text.startswith("/"):
            raise token.error(f"{describe(token)} follows the duration; write 1/3 with no spaces")
        if token.keyword == "," and line.peek().text[:1].isdecimal() and not labels:
            raise token.error("a comma follows the duration; write a decimal with a point, as in 0.5")
        if token.kind == "word" and RATIO.fullmatch(token.text) and not labels:
            raise token.error(f"{describe(token)} follows the duration; write it as one number, such as 3/2")
        if attribute == "fermata":
            sound.fermata = True
        elif attribute in ("staccato", "pizz"):
            sound.staccato = True
        elif attribute == "jump":
            if not _jump_targets(line, jump):
                timeline.warn(token, f"{token.text} is ignored: it needs labels, as in @jump a, b")
                _skip_value(line, listed=True)
        elif token.keyword.startswith("@") or attribute in BARE_ATTRIBUTES:
            timeline.warn(token, f"the attribute {token.text} is ignored")
            _skip_value(line, listed=False)
        elif token.kind == "sign" and token.text != ",":
            raise token.error(f"{describe(token)} follows the duration; only labels and attributes may")
        elif token.kind != "sign" and tidy_name(token.text):
            labels.append(tidy_name(token.text))
            if jump.targets:
                jump.trailing.append(labels[-1])
    return labels


def _jump_targets(line: Stream, jump: Jump) -> bool:
    """Reads labels with commas between them. False if what stands there is computed, or is nothing."""
    line.accept(":=")
    while line and line.peek().kind != "sign" and not line.peek().keyword.startswith(("@", "$")):
        jump.targets.append(tidy_name(line.take().text))
        if not line.accept(",") or not line:
            return True
    return False


def _skip_value(line: Stream, listed: bool) -> None:
    if (
        line.accept(":=")
        or (listed and line and not line.peek().keyword.startswith("@"))
        or line.peek().keyword in ("(", "[", "{")
    ):
        line.balanced()
    while listed and line.accept(","):
        line.balanced()


@dataclass(slots=True)
class ActionSequence:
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
        self._sequence = ActionSequence()
        self._external_receivers: set[str] = set()  # receivers that stand for a host or a file

    def restart(self) -> None:
        """Delays count from the new event."""
        self._sequence = ActionSequence()

    def read(self) -> None:
        self._action(self._sequence)

    def _action(self, sequence: ActionSequence) -> None:
        if self._delay(sequence):
            return
        token = self._stream.peek()
        word = token.keyword
        if word in EVENTS:
            raise token.error("an event cannot be inside a group; is a '}' missing above?")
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

    def _delay(self, sequence: ActionSequence) -> bool:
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
            self._mark_time_unknown(token, sequence, error.cause)
        if self._stream.peek().keyword in EVENTS:
            raise token.error("an event cannot have a delay")
        return True

    def _mark_time_unknown(self, token: Token, sequence: ActionSequence, cause: str) -> None:
        self._timeline.warn(token, f"{cause}; what follows it in this sequence is skipped")
        sequence.elapsed = None

    def _group(self, outer: ActionSequence) -> None:
        keyword = self._stream.accept(*GROUPS) or self._stream.peek()
        if outer.depth >= limits.NESTING:
            raise keyword.error(f"groups are nested deeper than the limit of {limits.NESTING}")
        if keyword.keyword == "gfwd":
            self._delay(outer)
        inner = replace(outer, depth=outer.depth + 1)
        head = self._stream.rest_of_line("{")
        while self._stream.skip_newlines().peek().keyword.startswith("@"):
            head += self._stream.rest_of_line("{")
        if not self._stream.accept("{"):
            raise keyword.error("this group has no '{'")
        if head and head[0].keyword.startswith(("$", "(")):
            self._mark_time_unknown(keyword, outer, "this group's delay is computed")
            inner.elapsed = None
        self._group_attributes(Stream(head), inner)
        while not self._stream.skip_newlines().accept("}"):
            if not self._stream:
                raise keyword.error("this group's '{' is never closed")
            self._action(inner)

    def _group_attributes(self, head: Stream, group: ActionSequence) -> None:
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
                if bpm < ranges.TEMPO.low or head.peek().keyword[:1] not in ("", "@", ","):
                    self._mark_time_unknown(token, group, "this group's tempo is not a plain number")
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

    def _skip_line(self, sequence: ActionSequence) -> None:
        keyword = self._stream.take()
        call = self._stream.balanced() if self._stream.peek().keyword == "(" else []
        words = self._stream.rest_of_line()
        word = keyword.keyword
        if word == "antescofo::suivi" and [token.text for token in words] in (["0"], ["1"]):
            self._timeline.set_listening(words[0].text == "1")
            if sequence.elapsed != NO_TIME:
                self._timeline.warn(
                    keyword, "the delay of antescofo::suivi is ignored: it acts from the next event"
                )
        elif word.startswith("@insert"):
            self._timeline.warn(keyword, "the inserted file is not read, so events may be missing")
        elif word.startswith("@") and call and words:
            self._mark_time_unknown(keyword, sequence, "this delay is computed")
        else:
            if word in DECLARES_RECEIVER and words:
                self._external_receivers.add(words[0].text)
            self._timeline.warn(keyword, f"{keyword.text[:40]} is not supported, and is skipped")

    def _skip_computed(self, sequence: ActionSequence) -> None:
        tokens = self._stream.rest_of_line()
        depth = 0
        for token in tokens:
            depth += (token.keyword in ("(", "[", "{")) - (token.keyword in (")", "]", "}"))
            if depth == 0 and token.keyword in ASSIGNMENTS and tokens[0].keyword.startswith("$"):
                self._timeline.warn(tokens[0], "variables are not supported; the assignment is skipped")
                return
            if depth == 0 and token.kind != "sign" and token is not tokens[0]:
                break
        self._mark_time_unknown(tokens[0], sequence, "this delay is computed")

    def _messages(self, tokens: list[Token], sequence: ActionSequence) -> None:
        receiver = tokens[0]
        split = next(
            (i for i, token in enumerate(tokens) if token.keyword in MESSAGE_ATTRIBUTES), len(tokens)
        )
        values, attributes = tokens[1:split], {token.keyword for token in tokens[split:]}
        if cause := self._reason_to_skip(receiver, values, sequence):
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

    def _reason_to_skip(self, receiver: Token, values: list[Token], sequence: ActionSequence) -> str | None:
        if sequence.elapsed is None:
            return "its time is unknown"
        if receiver.text in self._external_receivers:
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

"""YAML as a tree of text with line numbers.

YAML's own guesses at types are never made, so `no`, `1:30` and `012` stay as they were typed, and no tag can
build an object.
"""

from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from difflib import get_close_matches

import yaml

from oscfollower.errors import InputError
from oscfollower.score import limits
from oscfollower.score.numbers import parse_number, split_unit
from oscfollower.score.piecefile.repair import repaired, without_tabs

TAB_WIDTHS = (2, 4, 8)
CHARACTERS_A_VALUE = 8  # a long text counts as several values
TOO_DEEP = f"nested deeper than the limit of {limits.NESTING}"
MERGE = "<<"
NOTHING = ("", "~", "null")
YES, NO = ("true", "yes", "on"), ("false", "no", "off")
LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
# What people write for a key that is called something else.
SYNONYMS = {"measure": "bar", "messages": "send", "actions": "send", "osc": "send", "id": "number"}
SYNONYMS |= {"file": "score", "rehearsal": "mark", "address": "message", "after": "delay", "staff": "staves"}


@dataclass(slots=True)
class Node:
    value: "str | list[Node] | dict[str, Node]"
    line: int
    quoted: bool = field(default=False, compare=False)
    size: int = field(default=1, compare=False)  # values in it, with aliases written out
    span: tuple[int, int] = field(default=(0, 0), compare=False)  # where a plain value starts and ends

    @property
    def place(self) -> str:
        return f"line {self.line}"

    @property
    def empty(self) -> bool:
        return not self.quoted and self.value in NOTHING

    def fault(self, cause: str) -> InputError:
        return InputError(cause, place=self.place)

    @contextmanager
    def blamed(self) -> Iterator[None]:
        """Gives this line to an error that has no place of its own."""
        try:
            yield
        except InputError as error:
            raise InputError(error.cause, file=error.file, place=error.place or self.place) from None

    def text(self, what: str) -> str:
        if not isinstance(self.value, str):
            raise self.fault(
                f"{what} must be a single value; put it in quotes if it holds a colon or brackets"
            )
        if not self.value.strip():
            raise self.fault(f"{what} has no value; put it in quotes if it begins with #")
        return self.value.strip()

    def number(self, what: str, low: float, high: float, unit: str = "") -> float:
        amount, written_unit = split_unit(self.text(what))
        with self.blamed():
            value = parse_number(
                amount if written_unit == unit.lower() else self.text(what), small=high < 1000
            )
        if not low <= value <= high:
            raise self.fault(f"{what} must be from {low:g} to {high:g} {unit}".strip() + f", not {value:g}")
        return value

    def choice(self, what: str, choices: Collection[str]) -> str:
        word = self.text(what).casefold()
        if word not in choices:
            raise self.fault(f"{what} cannot be '{word[:40]}'; {_hint(word, choices)}")
        return word

    def switch(self, what: str) -> bool:
        return self.choice(what, YES + NO) in YES

    def items(self) -> "list[Node]":
        """A lone value stands for a list of one."""
        return self.value if isinstance(self.value, list) else [] if self.empty else [self]

    def fields(self, what: str, known: Collection[str] | None) -> "dict[str, Node]":
        if self.empty:
            return {}
        if not isinstance(self.value, dict):
            example = f", such as '{next(iter(known))}: ...'" if known else ""
            raise self.fault(f"{what} must be made of keys and values{example}")
        for key, node in self.value.items():
            if known is not None and key not in known:
                raise node.fault(f"'{key[:40]}' is not a key of {what}; {_hint(key, known)}")
        return self.value


def _hint(word: str, known: Collection[str]) -> str:
    close = [SYNONYMS[word]] if SYNONYMS.get(word) in known else get_close_matches(word[:40], known, n=1)
    return f"did you mean '{close[0]}'?" if close else f"choose from: {', '.join(known)}"


def parse_yaml(text: str) -> Node:
    """Tabs are tried at each usual width, and must mean the same at every one that makes sense."""
    text = repaired(text)
    trees, errors = [], []
    for version in dict.fromkeys(without_tabs(text, width) for width in TAB_WIDTHS):
        try:
            trees.append(_parse(version))
        except InputError as error:
            errors.append(error)
    if not trees:
        raise errors[0]
    if any(tree != trees[0] for tree in trees[1:]):
        line = text.count("\n", 0, text.index("\t")) + 1
        raise InputError(
            "tabs and spaces are mixed, so the indents are unclear; use spaces", place=f"line {line}"
        )
    return trees[0]


def _parse(text: str) -> Node:
    try:
        return _Builder(text).document()
    except yaml.MarkedYAMLError as error:
        if "depth" in (error.problem or ""):  # the scanner looks ahead of the builder
            raise InputError(TOO_DEEP) from None
        unclosed = (
            error.context_mark
            if "quoted" in (error.context or "") or "flow" in (error.context or "")
            else None
        )
        mark = unclosed or error.problem_mark
        advice = (
            "close the quote or bracket"
            if unclosed
            else "check the indents, and quote a value that holds ': '"
        )
        cause = f"this is not valid YAML ({error.problem}); {advice}"
        raise InputError(cause, place=f"line {mark.line + 1}" if mark else None) from None
    except (yaml.YAMLError, ValueError):
        raise InputError("this is not a piece file: it holds characters that are not text") from None


class _Builder:
    def __init__(self, text: str) -> None:
        self._events = yaml.parse(text, Loader=LOADER)
        self._anchors: dict[str, Node] = {}

    def document(self) -> Node:
        starts = (event for event in self._events if isinstance(event, yaml.DocumentStartEvent))
        documents = (node for _ in starts if not (node := self._node(next(self._events), 0)).empty)
        first, second = next(documents, None), next(documents, None)
        if first is None:
            raise InputError("the piece file is empty; it needs at least 'score: FILE'")
        if second is not None:
            raise second.fault("a second document starts here; take out the line of three dashes")
        return first

    def _node(self, event: yaml.Event, depth: int) -> Node:
        node = Node("", event.start_mark.line + 1 if event.start_mark else 0)
        assert isinstance(event, yaml.NodeEvent)
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self._anchors:
                raise node.fault(
                    f"*{event.anchor} refers to nothing; put a value that begins with * in quotes"
                )
            return self._anchors[event.anchor]
        if depth > limits.NESTING:
            raise node.fault(TOO_DEEP)
        if getattr(event, "tag", None) not in (None, "tag:yaml.org,2002:str"):
            raise node.fault("YAML tags are not allowed; put a value that begins with ! in quotes")
        if isinstance(event, yaml.ScalarEvent):
            node.value, node.quoted = event.value, bool(event.style)
            node.size += len(event.value) // CHARACTERS_A_VALUE
            if not event.style and event.start_mark and event.end_mark:
                node.span = event.start_mark.index, event.end_mark.index
                if event.end_mark.line >= node.line:
                    raise node.fault(
                        "this value runs on to the next line; check that line's indent and its dash"
                    )
        elif isinstance(event, yaml.SequenceStartEvent):
            node.value = list(self._children(node, depth))
        else:
            children = self._children(node, depth)
            node.value = _mapping(_with_decimal_commas(zip(children, children, strict=True)))
        if event.anchor:
            self._anchors[event.anchor] = node
        return node

    def _children(self, parent: Node, depth: int) -> Iterator[Node]:
        while not isinstance(event := next(self._events), yaml.CollectionEndEvent):
            child = self._node(event, depth + 1)
            parent.size += child.size
            if parent.size > limits.YAML_VALUES:
                raise child.fault(
                    f"with its aliases written out, over the limit of {limits.YAML_VALUES:,} values"
                )
            yield child


def _with_decimal_commas(pairs: Iterable[tuple[Node, Node]]) -> list[tuple[Node, Node]]:
    """YAML reads {beat: 2,5} as a beat of 2, and a key 5 with no value."""
    joined: list[tuple[Node, Node]] = []
    for key, value in pairs:
        if joined and value.empty and _continues(joined[-1][1], key):
            name, start = joined.pop()
            joined.append((name, Node(f"{start.value},{key.value}", start.line, span=key.span)))
        else:
            joined.append((key, value))
    return joined


def _continues(before: Node, after: Node) -> bool:
    if not (isinstance(before.value, str) and isinstance(after.value, str)):
        return False
    return (
        after.span[0] == before.span[1] + 1 and before.value[-1:].isdecimal() and after.value[:1].isdecimal()
    )


def _mapping(pairs: list[tuple[Node, Node]]) -> dict[str, Node]:
    entries: dict[str, Node] = {}
    inherited: dict[str, Node] = {}
    for key, value in pairs:
        name = key.text("a key").casefold().replace("-", "_").replace(" ", "_")
        if name == MERGE:
            for source in value.items():
                inherited = source.fields("what is merged", None) | inherited
        elif name in entries:
            raise key.fault(f"'{name}' is given twice, here and on line {entries[name].line}")
        elif name[0].isdecimal() and value.empty:
            raise key.fault("inside { }, a comma separates values; write a decimal with a point, as in 2.5")
        else:
            entries[name] = Node(value.value, key.line, value.quoted, value.size)
    return inherited | entries

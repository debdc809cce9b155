"""YAML as a tree of text with line numbers.

Damage from word processors and Windows is repaired first. YAML's implicit typing is never applied, so `no`,
`1:30` and `012` stay as they were typed, and no tag can build an object.
"""

import re
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from difflib import get_close_matches

import yaml

from oscfollower.errors import InputError
from oscfollower.score import limits
from oscfollower.score.numbers import parse_number, split_unit

TAB_WIDTHS = (2, 4, 8)
CHARACTERS_A_VALUE = 8  # a long text counts as several values
TOO_DEEP = f"nested deeper than the limit of {limits.NESTING}"
MERGE = "<<"
NOTHING = ("", "~", "null")
YES, NO = ("true", "yes", "on"), ("false", "no", "off")
LOADER = yaml.CBaseLoader if yaml.__with_libyaml__ else yaml.BaseLoader
# What people write for a key that is called something else.
SYNONYMS = {"measure": "bar", "messages": "send", "actions": "send", "osc": "send", "id": "number"}
SYNONYMS |= {"file": "score", "rehearsal": "mark", "address": "message", "after": "delay", "staff": "staves"}

ODD_SPACES = re.compile("[\u00a0\u2000-\u200a\u202f\u3000]")
INVISIBLE = re.compile("[\u200b\u200e\u200f\u2060\u00ad]")
FENCE = re.compile(r"^```\w*$", re.MULTILINE)  # copied along with an example
BULLET = re.compile("^([ \t]*)[\u2013\u2014\u2212\u2022](?=[ \t])", re.MULTILINE)
CRAMPED_DASH = re.compile(r"^([ \t]*)-(?=/)", re.MULTILINE)
CRAMPED_KEY = re.compile(
    r"^([ \t]*(?:-[ \t]+)?(?:score|part|bar|beat|mark|label|name|number|send|message)):(?=[^\s:])",
    re.MULTILINE | re.IGNORECASE,
)
CURLY_DOUBLE, CURLY_SINGLE = "“”„", "\u2018\u2019\u201a"
# A quoted value or key. Straight quotes are matched too, so that what they hold is left alone.
QUOTED_VALUE = re.compile(
    rf"""(?P<before>^[ \t]*(?:-[ \t]+)?|:[ \t]+|[\[{{,][ \t]*)
    (?: "(?:[^"\\\n]|\\.){{0,2000}}" | '(?:[^'\n]|''){{0,2000}}'
      | [{CURLY_DOUBLE}](?P<double>[^\n]{{0,300}}?)[{CURLY_DOUBLE}"]
      | [{CURLY_SINGLE}](?P<single>[^\n]{{0,300}}?)[{CURLY_SINGLE}'] )
    (?=[ \t]{{0,200}}(?:$|[\#,:\]}}]))""",
    re.MULTILINE | re.VERBOSE,
)
QUOTED_PATH = re.compile(r"""(\b(?:score|profile)["']?[ \t]*:[ \t]*)"([^"\n]{1,2000})\"""", re.IGNORECASE)
SEPARATOR = re.compile(
    r"\\\\|\\(?!u[0-9a-fA-F]{4}|x[89A-F][0-9A-F])"
)  # but not the escape of an accented letter
INDENT = re.compile(r"[ \t]*(?:-[ \t]+)?")


@dataclass(slots=True)
class Node:
    """A YAML value and its line. In the methods that read it, `what` names the value in an error."""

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

    def error(self, cause: str) -> InputError:
        return InputError(cause, place=self.place)

    @contextmanager
    def locating_errors(self) -> Iterator[None]:
        """Adds this node's line to any InputError raised inside that has no place yet."""
        try:
            yield
        except InputError as error:
            raise InputError(error.cause, file=error.file, place=error.place or self.place) from None

    def text(self, what: str) -> str:
        if not isinstance(self.value, str):
            raise self.error(
                f"{what} must be a single value; put it in quotes if it holds a colon or brackets"
            )
        if not self.value.strip():
            raise self.error(f"{what} has no value; put it in quotes if it begins with #")
        return self.value.strip()

    def number(self, what: str, low: float, high: float, unit: str = "") -> float:
        amount, written_unit = split_unit(self.text(what))
        with self.locating_errors():
            value = parse_number(
                amount if written_unit == unit.lower() else self.text(what), small=high < 1000
            )
        if not low <= value <= high:
            raise self.error(f"{what} must be from {low:g} to {high:g} {unit}".strip() + f", not {value:g}")
        return value

    def choice(self, what: str, choices: Collection[str]) -> str:
        word = self.text(what).casefold()
        if word not in choices:
            raise self.error(f"{what} cannot be '{word[:40]}'; {_hint(word, choices)}")
        return word

    def switch(self, what: str) -> bool:
        return self.choice(what, YES + NO) in YES

    def items(self) -> "list[Node]":
        """A lone value stands for a list of one."""
        return self.value if isinstance(self.value, list) else [] if self.empty else [self]

    def entries(self, what: str, known: Collection[str] | None) -> "dict[str, Node]":
        if self.empty:
            return {}
        if not isinstance(self.value, dict):
            example = f", such as '{next(iter(known))}: ...'" if known else ""
            raise self.error(f"{what} must be made of keys and values{example}")
        for key, node in self.value.items():
            if known is not None and key not in known:
                raise node.error(f"'{key[:40]}' is not a key of {what}; {_hint(key, known)}")
        return self.value


def _hint(word: str, known: Collection[str]) -> str:
    close = [SYNONYMS[word]] if SYNONYMS.get(word) in known else get_close_matches(word[:40], known, n=1)
    return f"did you mean '{close[0]}'?" if close else f"choose from: {', '.join(known)}"


def parse_yaml(text: str) -> Node:
    """Tabs are expanded at each usual width. Every width that parses must give the same tree."""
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
        if "depth" in (error.problem or ""):  # libyaml's own limit, which it may reach before ours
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
            raise second.error("a second document starts here; take out the line of three dashes")
        return first

    def _node(self, event: yaml.Event, depth: int) -> Node:
        node = Node("", event.start_mark.line + 1 if event.start_mark else 0)
        assert isinstance(event, yaml.NodeEvent)
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self._anchors:
                raise node.error(
                    f"*{event.anchor} refers to nothing; put a value that begins with * in quotes"
                )
            return self._anchors[event.anchor]
        if depth > limits.NESTING:
            raise node.error(TOO_DEEP)
        assert isinstance(event, yaml.ScalarEvent | yaml.CollectionStartEvent)
        if event.tag not in (None, "tag:yaml.org,2002:str"):
            raise node.error("YAML tags are not allowed; put a value that begins with ! in quotes")
        if isinstance(event, yaml.ScalarEvent):
            node.value, node.quoted = event.value, bool(event.style)
            node.size += len(event.value) // CHARACTERS_A_VALUE
            if not event.style and event.start_mark and event.end_mark:
                node.span = event.start_mark.index, event.end_mark.index
                if event.end_mark.line >= node.line:
                    raise node.error(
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
                raise child.error(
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
                inherited = source.entries("what is merged", None) | inherited
        elif name in entries:
            raise key.error(f"'{name}' is given twice, here and on line {entries[name].line}")
        elif name[0].isdecimal() and value.empty:
            raise key.error("inside { }, a comma separates values; write a decimal with a point, as in 2.5")
        else:
            entries[name] = Node(value.value, key.line, value.quoted, value.size)
    return inherited | entries


def repaired(text: str) -> str:
    """Undoes what word processors and Windows do to YAML. Every line keeps its number."""
    text = INVISIBLE.sub("", ODD_SPACES.sub(" ", text))
    text = BULLET.sub(r"\1-", FENCE.sub("", text))
    text = CRAMPED_KEY.sub(r"\1: ", CRAMPED_DASH.sub(r"\1- ", text))
    text = QUOTED_PATH.sub(lambda path: f'{path[1]}"{SEPARATOR.sub("/", path[2])}"', text)
    return (
        QUOTED_VALUE.sub(_straightened, text) if re.search(f"[{CURLY_DOUBLE}{CURLY_SINGLE}]", text) else text
    )


def _straightened(match: re.Match[str]) -> str:
    inside = match["double"] if match["double"] is not None else match["single"]
    return match[0] if inside is None else match["before"] + "'" + inside.replace("'", "''") + "'"


def without_tabs(text: str, width: int) -> str:
    lines = []
    for line in text.split("\n"):
        indent = INDENT.match(line)
        end = indent.end() if indent else 0
        lines.append(line[:end].expandtabs(width) + line[end:].replace("\t", " "))
    return "\n".join(lines)

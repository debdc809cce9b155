"""The cues and manual passages of a piece file, placed in its score."""

import re
from bisect import bisect_right
from dataclasses import replace
from typing import cast

from oscfollower.score import limits
from oscfollower.score.cues import (
    Manner,
    Missed,
    Passes,
    WrittenCue,
    check_cue_number,
    choose_passes,
    parse_passes,
)
from oscfollower.score.messages import parse_message, vet
from oscfollower.score.model import Action, Passage, Ramp, Score, Span
from oscfollower.score.numbers import LARGEST, parse_number, parse_span
from oscfollower.score.piecefile.settings import read_lead
from oscfollower.score.piecefile.tree import Node
from oscfollower.score.places import Places
from oscfollower.score.reading import Warnings, tidy_name

PLACE_KEYS = ("bar", "beat", "mark", "label", "pass")
DEFAULT_KEYS = ("missed", "state", "lead", "pass")
CUE_KEYS = (*PLACE_KEYS, "at", "number", "name", "missed", "state", "lead", "send")
MESSAGE_KEYS = ("message", "delay", "anchor", "ramp", "missed")
RAMP_KEYS = ("from", "to", "over")
PASSAGE_KEYS = ("from", "to")
PADDED_BAR = re.compile(r"0*(\d+)(?:[.,]0+)?")  # 03 or 3.0, as a spreadsheet or a script writes it

Fields = dict[str, Node]


def read_defaults(node: Node | None) -> Manner:
    fields = node.fields("defaults", DEFAULT_KEYS) if node else {}
    manner = _manner(fields)
    if isinstance(manner.passes, tuple) and manner.passes != (1,):
        raise fields["pass"].fault("the default pass is 1, last or all, since not every bar is repeated")
    return manner


def _manner(fields: Fields) -> Manner:
    return Manner(
        _missed(fields),
        fields["state"].switch("state") if "state" in fields else None,
        read_lead(fields["lead"]) if "lead" in fields else None,
        _passes(fields),
    )


def _missed(fields: Fields) -> Missed | None:
    return cast(Missed, fields["missed"].choice("missed", ("late", "drop"))) if "missed" in fields else None


def _passes(fields: Fields) -> Passes | None:
    if "pass" not in fields:
        return None
    with fields["pass"].blamed():
        return parse_passes(item.text("pass") for item in fields["pass"].items())


def _span(node: Node, what: str) -> Span:
    with node.blamed():
        return parse_span(node.text(what))


def _ramp(node: Node) -> Ramp:
    fields = node.fields("a ramp", RAMP_KEYS)
    if len(fields) < len(RAMP_KEYS):
        raise node.fault("a ramp needs 'from', 'to' and 'over', as in {from: 0, to: 1, over: 2 s}")
    start, end = (fields[key].number(key, -LARGEST, LARGEST) for key in ("from", "to"))
    return Ramp(start, end, _span(fields["over"], "over"))


class CueReader:
    def __init__(self, score: Score, warnings: Warnings) -> None:
        self._places = Places(score)
        self._end = score.length
        self._warnings = warnings
        self._found = 0

    def cue(self, node: Node) -> WrittenCue:
        fields = node.fields("a cue", CUE_KEYS)
        name = fields["name"].text("name") if "name" in fields and fields["name"].value != "" else ""
        number = None
        if "number" in fields:
            with fields["number"].blamed():
                number = check_cue_number(parse_number(fields["number"].text("number")))
        if "at" in fields:
            fields["at"].choice("at", ("start",))
            if any(key in fields for key in PLACE_KEYS):
                raise node.fault("a cue with 'at: start' has no other place")
        beats = (0.0,) if "at" in fields else self._beats(node, fields)
        sends = fields["send"].items() if "send" in fields else []
        actions = tuple(action for send in sends for action in self._actions(send))
        return WrittenCue(
            node.place, beats, tidy_name(name), number, actions, _manner(fields), "at" in fields
        )

    def passages(self, node: Node) -> list[Passage]:
        """One for each time that its start is played. With no `to`, it runs to the end."""
        fields = node.fields("a manual passage", PASSAGE_KEYS)
        if "from" not in fields:
            raise node.fault("a manual passage needs 'from', as in {from: {bar: 5}, to: {bar: 9}}")
        ends = self._place(fields["to"]) if "to" in fields else (self._end,)
        starts = [start for start in self._place(fields["from"]) if start < ends[-1]]
        if not starts:
            raise node.fault("this manual passage does not end after it starts")
        return [Passage(start, ends[bisect_right(ends, start)]) for start in starts]

    def _place(self, node: Node) -> tuple[float, ...]:
        """A bare value is a bar, or else a mark or label."""
        if isinstance(node.value, str):
            is_bar = self._places.has_bar(node.text("a place")) or node.value.isdecimal()
            return self._beats(node, {"bar" if is_bar else "mark": node})
        fields = node.fields("a place", PLACE_KEYS)
        with node.blamed():
            return choose_passes(self._beats(node, fields), _passes(fields) or "all")

    def _beats(self, node: Node, fields: Fields) -> tuple[float, ...]:
        keys = [key for key in ("bar", "mark", "label") if key in fields]
        if len(keys) != 1:
            raise node.fault("give the place by exactly one of 'bar', 'mark' and 'label'")
        name = tidy_name(fields[keys[0]].text(keys[0]))
        if keys == ["bar"] and not self._places.has_bar(name) and (whole := PADDED_BAR.fullmatch(name)):
            name = whole[1]
        find = self._places.bar if keys == ["bar"] else self._places.name
        with fields[keys[0]].blamed():
            beats = find(name)
        self._found += len(beats)
        if self._found > limits.PLACES:
            raise node.fault(f"with the repeats, over the limit of {limits.PLACES:,} places")
        if "beat" in fields:
            with fields["beat"].blamed():
                beats = find(name, _beat(fields["beat"]))
        return tuple(beats)

    def _actions(self, node: Node) -> list[tuple[Action, tuple[float, ...]]]:
        """A block of text holds a message on each line."""
        if isinstance(node.value, dict) and any(key.startswith("/") for key in node.value):
            raise node.fault("write a message with no colon after its address, as in: /reverb/mix 0.6")
        fields = node.fields("a message", MESSAGE_KEYS) if isinstance(node.value, dict) else {"message": node}
        if "message" not in fields:
            raise node.fault("say what is sent, as in 'message: /reverb/mix 0.6'")
        delay = _span(fields["delay"], "delay") if "delay" in fields else Span()
        ramp = _ramp(fields["ramp"]) if "ramp" in fields else None
        anchors = self._place(fields["anchor"]) if "anchor" in fields else ()
        actions = []
        with fields["message"].blamed():
            for line in filter(str.strip, fields["message"].text("a message").split("\n")):
                action = replace(
                    parse_message(line), delay=delay, ramp=ramp, drop_if_missed=_missed(fields) == "drop"
                )
                actions.append(vet(action, node.place, self._warnings))
        return [(action, anchors) for action in actions if action]


def _beat(node: Node) -> float:
    written = node.text("beat")
    beat = parse_number(written, small=True)
    if 0 < beat < 1 and "/" in written:
        raise node.fault(
            f"beats count from 1, so {written} is unclear; write '1 {written}' for that far into the bar"
        )
    if not 1 <= beat <= limits.BEATS:
        raise node.fault(f"there is no beat {written}; beats count from 1")
    return beat

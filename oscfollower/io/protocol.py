"""Every OSC address that the daemon hears or speaks. docs/osc.md is held to these two tables by a test."""

import re
from dataclasses import dataclass
from typing import Literal

Kind = Literal["int", "float", "string", "switch", "bar", "any"]

SEQ_WRAP = 1_000_000  # the largest round number that survives being saved in a Pd patch
LOWEST_RATE, HIGHEST_RATE = 8_000, 192_000
AUDIO_HEAD = b"/audio\0\0"  # how every /audio message begins


@dataclass(frozen=True)
class Parameter:
    name: str
    kind: Kind
    optional: bool = False
    repeats: bool = False

    def __str__(self) -> str:
        if self.repeats:
            return f"{self.name}..."
        return f"[{self.name}]" if self.optional else self.name


@dataclass(frozen=True)
class Address:
    path: str
    parameters: tuple[Parameter, ...]

    @property
    def usage(self) -> str:
        return " ".join([self.path, *map(str, self.parameters)])


def _table(*signatures: str) -> dict[str, Address]:
    """From lines such as "/goto place:bar [beat:float]"; three dots mark an argument that repeats."""
    table = {}
    for signature in signatures:
        path = signature.split()[0]
        found = re.findall(r"(\[?)(\w+):(\w+)(\.{3})?", signature)
        parameters = (Parameter(name, kind, bool(bracket), bool(dots)) for bracket, name, kind, dots in found)
        table[path] = Address(path, tuple(parameters))
    return table


INCOMING = _table(
    "/audio seq:int rate:int sample:float...",
    "/note pitch:int velocity:int",
    "/start",
    "/stop",
    "/listen on:switch",
    "/goto place:bar [beat:float]",
    "/chase place:bar [beat:float]",
    "/gotocue number:int",
    "/chasecue number:int",
    "/next",
    "/previous",
    "/play [speed:float]",
    "/panic",
    "/locktempo on:switch [bpm:float]",
    "/mode name:string",
    "/tuning hz:float",
    "/gain db:float",
    "/silence db:float",
    "/load path:string",
    "/reload",
    "/beat",
    "/tap",
    "/bassrange low:int high:int",
    "/mutebass on:switch",
    "/guessbass on:switch",
    "/holdmemory on:switch",
    "/clearmemory",
    "/ping",
    "/testtone hz:float",
)

OUTGOING = _table(
    "/position beat:float bar:bar beat_in_bar:float confidence:float",
    "/tempo bpm:float",
    "/pulse bar:bar beat_in_bar:int",
    "/cue number:int name:string",
    "/send receiver:string argument:any...",
    "/missed number:int name:string why:string",
    "/chasing on:switch",
    "/chased number:int name:string",
    "/panicked",
    "/bass pitch:float ms_until:float confidence:float",
    "/harmony ms_until:float chord:string root:int confidence:float ms_back:float chroma:float...",
    "/meter level_db:float pitch:float",
    "/partials value:float...",
    "/state state:string",
    "/status state:string mode:string bar:bar beat_in_bar:float bpm:float confidence:float"
    " last_cue:int next_cue:int last_name:string next_name:string",
    "/piece title:string follower:string cues:int",
    "/link input:string rate:int block:int flow:float lost:int late:int breaks:int pings:int",
    "/warning text:string",
    "/error text:string",
)

"""The operator's panel: a graph-on-parent in Pd, a bpatcher in Max."""

from dataclasses import replace
from typing import NamedTuple

from tools.patchgen.max_file import rgba
from tools.patchgen.model import BOX_HEIGHT, CHARACTER, MARGIN, PADDING, ROW, Box, Host, Patch, Port, Rect
from tools.patchgen.palette import ALARM, AMBER, BLUE, GREEN, GREY, INK, PAPER, RED, TRACK, WHITE
from tools.patchgen.parts import as_text, nth

WIDTH, HEIGHT, HEADER = 500, 270, 30
QUIETEST_DB = 70  # below full scale: the left end of the level bar
NOTICE_MS = 20_000  # a warning is then wiped, lest it be taken for news
TOP = HEIGHT + 2 * MARGIN


class Display(NamedTuple):
    name: str
    place: Rect
    sources: dict[str, int]  # which argument of which messages it shows, counting from 1
    font: int = 12
    formula: str = ""


class Button(NamedTuple):
    label: str
    x: int
    y: int
    command: str
    colour: str = WHITE


LABELS = (
    ("bar", 10, 38), ("beat", 100, 38), ("tempo", 190, 38), ("level", 280, 38), ("confidence", 280, 66),
    ("last cue", 10, 106), ("next cue", 10, 134), ("input", 380, 106), ("bar", 278, 204),
)  # fmt: skip
READOUTS = (
    Display("bar", Rect(12, 58, 82, 34), {"/status": 3, "/position": 2}, font=24),
    Display("beat", Rect(102, 58, 82, 34), {"/status": 4, "/position": 3}, 24, "int($f1*10+0.5)/10."),
    Display("tempo", Rect(192, 58, 82, 34), {"/status": 5, "/tempo": 1}, 24, "int($f1+0.5)"),
    Display("state", Rect(312, 5, 89, 20), {"/status": 1, "/state": 1}),
    Display("mode", Rect(404, 5, 89, 20), {"/status": 2}),
    Display("last-cue", Rect(82, 106, 47, 20), {"/status": 7, "/cue": 1}),
    Display("last-name", Rect(130, 106, 236, 20), {"/status": 9, "/cue": 2}),
    Display("next-cue", Rect(82, 134, 47, 20), {"/status": 8}),
    Display("next-name", Rect(130, 134, 236, 20), {"/status": 10}),
    Display("input", Rect(432, 106, 61, 20), {"/link": 1}),
    Display("notice", Rect(12, 240, 481, 20), {"/warning": 1, "/error": 1}),
)
BARS = (
    Display("level", Rect(364, 42, 122, 14), {"/meter": 1}, formula=f"1+$f1/{QUIETEST_DB}."),
    Display("confidence", Rect(364, 70, 122, 14), {"/status": 6, "/position": 4}),
)
BUTTONS = (
    Button("start", 12, 172, "/start"),
    Button("stop", 108, 172, "/stop"),
    Button("pause", 192, 172, "/listen 0"),
    Button("listen", 282, 172, "/listen 1"),
    Button("play", 408, 172, "/play"),
    Button("previous", 12, 204, "/previous"),
    Button("next", 108, 204, "/next"),
    Button("panic", 192, 204, "/panic", ALARM),
)


def panel(host: Host) -> Patch:
    p = Patch(host, face=Rect(MARGIN, MARGIN, WIDTH, HEIGHT))
    _fixed(p, Box("card", "", Rect(0, HEADER, WIDTH, HEIGHT - HEADER), colour=PAPER))
    _fixed(p, Box("card", "", Rect(0, 0, WIDTH, HEADER), colour=INK))
    _fixed(p, Box("plate", "oscfollower", Rect(4, 4, 150, 22), font=14, colour=INK))
    for text, x, y in LABELS:
        _fixed(p, Box("comment", text, Rect(x, y, len(text) * CHARACTER + PADDING, 20)))
    remote = p.under(p.box(560, 20, f"r {_name(p, 'commands')}"), 560, 56, "oscfollower.remote #1")
    p.under(remote, 560, 260, f"s {_name(p, 'heard')}")
    _connection(p, remote[1])
    _displays(p)
    _buttons(p, TOP + 900)
    return p


def _name(p: Patch, name: str) -> str:
    """Private to one panel. The word oscfollower in it keeps a score's messages out."""
    return p.pick(f"oscfollower-#0-{name}", f"#0-oscfollower-{name}")


def _fixed(p: Patch, box: Box) -> Box:
    """Put on the face a box whose rectangle is measured from the face's corner."""
    on_page = box.rect._replace(x=box.rect.x + MARGIN, y=box.rect.y + MARGIN)
    return p.add(replace(box, rect=on_page, face=box.rect))


def _wired(p: Patch, box: Box, name: str, x: int, y: int) -> Box:
    """Put a control or display on the face, and give the box at x, y to wire it by."""
    if p.host == "max":
        return p.add(replace(box, rect=Rect(x, y, min(box.rect.width, 130), box.rect.height), face=box.rect))
    _fixed(p, replace(box, name=_name(p, name)))
    return p.box(x, y, f"{'r' if box.kind in ('button', 'number') else 's'} {_name(p, name)}")


def _displays(p: Patch) -> None:
    for index, display in enumerate(READOUTS + BARS):
        x, y = MARGIN + index % 5 * 240, TOP + index // 5 * 280
        kind = p.under(p.box(x, y, f"r {_name(p, 'heard')}"), x, y + 32, f"route {' '.join(display.sources)}")
        picked = [
            p.under(kind[outlet], x + outlet * 80, y + 64, *nth(p, argument))
            for outlet, argument in enumerate(display.sources.values())
        ]
        value = p.box(x, y + 136, f"expr {display.formula}") if display.formula else None
        show = (_bar if display in BARS else _readout)(p, display, x, y + 168)
        for item in picked:
            p.wire(item, value or show)
        if value:
            p.wire(value, show)
        if display.name == "notice":
            restart, *_, wipe = p.column(x + 145, y + 96, "t b", f"delay {NOTICE_MS}", "-(")
            for item in picked:
                p.wire(item, restart)
            p.wire(wipe, show)


def _readout(p: Patch, display: Display, x: int, y: int) -> Box:
    if p.host == "pd":  # its boxes are transparent, and narrower than we allow for
        inside = display.place._replace(width=display.place.width - 10, height=display.font + 7)
        _fixed(p, Box("card", "", inside))
    text = as_text(p, x, y)
    p.wire(text, _wired(p, Box("readout", "-", display.place, display.font), display.name, x, y + 32))
    return text


def _bar(p: Patch, display: Display, x: int, y: int) -> Box:
    width, height = display.place.width, display.place.height
    empty = display.place
    if p.host == "pd":
        _fixed(p, Box("card", "", display.place, colour=TRACK))
        empty = display.place._replace(width=1)
    share = p.column(x, y, *p.pick(("clip 0 1", f"* {width}", f"vis_size $1 {height}("), ("clip 0. 1.",)))
    p.wire(share[-1], _wired(p, Box("bar", "", empty, colour=BLUE), display.name, x, y + len(share) * ROW))
    return share[0]


def _connection(p: Patch, connected: Port) -> None:
    lamp = _wired(p, Box("plate", "no daemon", Rect(200, 4, 100, 21), colour=GREY), "lamp", 960, 180)
    look = p.subpatch(960, 130, "lamp", _lamp(p.host))
    p.wire(connected, look, lamp)
    p.wire(p.column(1010, 56, f"r {_name(p, 'heard')}", "route /status")[-1], look[1])
    blank = f"/state offline, /meter -{QUIETEST_DB} 0("
    p.under(connected, 710, 130, "sel 0", blank, f"s {_name(p, 'heard')}")


def _lamp(host: Host) -> Patch:
    """Green while the player is followed, red when lost, amber otherwise, and grey with no daemon."""
    p = Patch(host)
    connected = p.under(p.inlet(20, 20, "connected"), 20, 56, "sel 0 1")
    state = p.under(p.inlet(620, 20, "status"), 620, 56, "route following lost")
    outlet = p.outlet(20, 300, "to the lamp")
    for index, words in enumerate(("no daemon", "connected")):
        label = p.pick("label " + words.replace(" ", "\\ "), f"set {words}")
        p.wire(p.under(connected[index], 20 + index * 130, 160, f"{label}("), outlet)
    looks = ((connected[0], GREY), (state[0], GREEN), (state[1], RED), (state[2], AMBER))
    for index, (source, colour) in enumerate(looks):
        text = p.pick(f"color {colour} {WHITE}", f"bgcolor {' '.join(map(str, rgba(colour)))}")
        p.wire(p.under(source, 280 + index * 230, 160, f"{text}("), outlet)
    return p


def _buttons(p: Patch, y: int) -> None:
    for index, button in enumerate(BUTTONS):
        x, top = MARGIN + index % 5 * 240, y + index // 5 * 120
        p.under(_button(p, button, x, top), x, top + 32, f"{button.command}(", f"s {_name(p, 'commands')}")
    x, top = MARGIN + 3 * 240, y + 120
    bar = _wired(p, Box("number", "", Rect(312, 204, 40, BOX_HEIGHT)), "to-bar", x + 120, top)
    for index, button in enumerate((Button("go", 354, 204, "/goto"), Button("chase", 408, 204, "/chase"))):
        left = x + index * 240
        stored, *_ = p.column(left, top + 72, "int", f"{button.command} $1(", f"s {_name(p, 'commands')}")
        p.wire(_button(p, button, left, top + 32), stored)
        p.wire(bar, stored[1])


def _button(p: Patch, button: Button, x: int, y: int) -> Box:
    place = Rect(button.x, button.y, BOX_HEIGHT, BOX_HEIGHT)
    if p.host == "max":  # its buttons have no label of their own
        label = Rect(button.x + BOX_HEIGHT, button.y + 1, len(button.label) * CHARACTER + 10, 20)
        _fixed(p, Box("comment", button.label, label))
    return _wired(p, Box("button", button.label, place, colour=button.colour), button.label, x, y)


def place_panel(p: Patch, x: int, y: int) -> Box:
    return p.add(Box("panel", "oscfollower.panel", Rect(x, y, WIDTH, HEIGHT)))

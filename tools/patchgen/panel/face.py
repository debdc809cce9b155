"""What is seen of the panel, and how to change it."""

from dataclasses import replace
from typing import NamedTuple

from tools.patchgen.max_file import rgba
from tools.patchgen.model import CHARACTER, MARGIN, PADDING, ROW, Box, Patch, Rect
from tools.patchgen.palette import ALARM, BLUE, GREY, INK, PAPER, TRACK, WHITE
from tools.patchgen.panel.wiring import Source, name, send, word

WIDTH, HEIGHT = 500, 270  # users' patches are laid out around this size
HEADER, BUTTON = 26, 20
NO_DAEMON = "NO DAEMON: run oscfollower serve"
_LETTER_WIDTH = 0.605  # of the size of Pd's font
_INSET = 8  # pixels of a display's width that hold no text
_LAST_MAX_ARGUMENT = 9  # a message box knows $1 to $9


class Display(NamedTuple):
    place: Rect
    blank: str = "-"  # what it says with no daemon
    font: int = 12
    colour: str = WHITE
    ink: str = INK

    @property
    def columns(self) -> int:
        return int((self.place.width - _INSET) / (self.font * _LETTER_WIDTH))


class Button(NamedTuple):
    label: str
    x: int
    y: int
    command: str = ""  # if it sends no more than that
    colour: str = WHITE


DISPLAYS = {
    "title": Display(Rect(8, 2, 290, 22), "oscfollower", 14, INK, WHITE),
    "number": Display(Rect(298, 3, 46, 20), "", colour=INK, ink=TRACK),
    "then": Display(Rect(344, 3, 42, 20), "", colour=INK, ink=TRACK),
    "next-title": Display(Rect(386, 3, 112, 20), "", colour=INK, ink=TRACK),
    "lamp": Display(Rect(8, 30, 392, 26), NO_DAEMON, 16, GREY, WHITE),
    "mode": Display(Rect(404, 30, 88, 26), font=14),
    "bar": Display(Rect(8, 76, 82, 27), font=20),
    "beat": Display(Rect(94, 76, 72, 27), font=20),
    "tempo": Display(Rect(170, 76, 58, 27), font=20),
    "input": Display(Rect(404, 60, 88, 20), "no daemon"),
    "state": Display(Rect(404, 83, 88, 20), "offline"),
    "last-cue": Display(Rect(76, 107, 44, 20)),
    "last-name": Display(Rect(123, 107, 277, 20), ""),
    "next-cue": Display(Rect(76, 129, 44, 20)),
    "next-name": Display(Rect(123, 129, 277, 20), ""),
    "to-kind": Display(Rect(268, 176, 36, 20), "", colour=TRACK),
    "to-place": Display(Rect(304, 176, 76, 20), "", colour=TRACK),
    "edited": Display(Rect(320, 199, 54, 20), "", colour=PAPER),
    "notice": Display(Rect(8, 222, 484, 45), ""),
}
METERS = {"level": Rect(318, 63, 82, 14), "confidence": Rect(318, 86, 82, 14)}
ENTRIES = {
    "to-bar": Box("number", "", Rect(40, 176, 40, 20)),
    "to-mark": Box("entry", "", Rect(124, 176, 61, 20)),
    "to-cue": Box("number", "", Rect(222, 176, 40, 20)),
}
BUTTONS = {
    "previous": Button("previous", 404, 107, "/previous"),
    "next": Button("next", 404, 129, "/next"),
    "start": Button("start", 8, 153, "/start"),
    "stop": Button("stop", 86, 153, "/stop"),
    "pause": Button("pause", 158, 153, "/listen 0"),
    "listen": Button("listen", 236, 153, "/listen 1"),
    "play": Button("play", 320, 153, "/play"),
    "panic": Button("panic", 404, 153, "/panic", ALARM),
    "go": Button("go", 384, 176),
    "chase": Button("chase", 432, 176),
    "previous-piece": Button("previous piece", 8, 199, "/previouspiece"),
    "next-piece": Button("next piece", 142, 199, "/nextpiece"),
    "reload": Button("reload", 246, 199, "/reload"),
    "change-mode": Button("change mode", 384, 199),
}
_LABELS = (
    ("bar", 6, 57), ("beat", 92, 57), ("tempo", 168, 57), ("level", 234, 60), ("confidence", 234, 83),
    ("last cue", 6, 107), ("next cue", 6, 129), ("bar", 6, 176), ("mark", 84, 176), ("cue", 189, 176),
)  # fmt: skip


def draw(p: Patch) -> None:
    """A display or meter receives by its name, and a control sends by its name."""
    _fixed(p, Box("card", "", Rect(0, HEADER, WIDTH, HEIGHT - HEADER), colour=PAPER))
    _fixed(p, Box("card", "", Rect(0, 0, WIDTH, HEADER), colour=INK))
    for text, x, y in _LABELS:
        _fixed(p, Box("comment", text, Rect(x, y, len(text) * CHARACTER + PADDING, 19)))
    parts = {
        key: Box("display", shown.blank, shown.place, shown.font, shown.colour, shown.ink)
        for key, shown in DISPLAYS.items()
    }
    for key, place in METERS.items():
        if p.host == "pd":
            _fixed(p, Box("card", "", place, colour=TRACK))
        parts[key] = Box("bar", "", p.pick(place._replace(width=1), place), colour=BLUE)
    if p.host == "pd":  # its number and symbol boxes are transparent
        for entry in ENTRIES.values():
            _fixed(p, Box("card", "", entry.rect._replace(width=entry.rect.width - 10, height=19)))
    parts |= ENTRIES | {key: _button(p, button) for key, button in BUTTONS.items()}
    for index, (key, part) in enumerate(parts.items()):
        if p.host == "pd":
            _fixed(p, replace(part, name=name(p, key)))
        else:
            _wire_in_max(p, key, part, MARGIN + index % 5 * 250, HEIGHT + 2 * MARGIN + index // 5 * 4 * ROW)


def _fixed(p: Patch, box: Box) -> None:
    """Put on the face a box whose rectangle is measured from the face's corner."""
    on_page = box.rect._replace(x=box.rect.x + MARGIN, y=box.rect.y + MARGIN)
    p.add(replace(box, rect=on_page, face=box.rect))


def _button(p: Patch, button: Button) -> Box:
    if p.host == "max":  # its buttons have no label of their own
        label = Rect(button.x + BUTTON, button.y, len(button.label) * 6 + 12, BUTTON)
        _fixed(p, Box("comment", button.label, label))
    return Box("button", button.label, Rect(button.x, button.y, BUTTON, BUTTON), colour=button.colour)


def _wire_in_max(p: Patch, key: str, part: Box, x: int, y: int) -> None:
    on_page = Rect(x, y + ROW, min(part.rect.width, 130), part.rect.height)
    box = p.add(replace(part, rect=on_page, face=part.rect))
    if part.kind in ("display", "bar"):
        p.wire(p.box(x, y, f"r {name(p, key)}"), box)
        return
    p.under(box, x, y + 2 * ROW, f"s {name(p, key)}")
    if part.kind == "entry":  # each key that is typed reports the text, so that Enter is not needed
        p.wire(p.under(box[3], x + 140, y + ROW, "t b"), box)


def show(p: Patch, source: Source, key: str) -> None:
    """Put the source's number or word in a display."""
    if p.host == "pd":
        send(p, p.chain(source, f"list prepend {name(p, key)} {DISPLAYS[key].columns}"), "label")
    else:
        send(p, p.chain(source, "prepend set"), key)


def show_name(p: Patch, message: Source, argument: int, key: str) -> None:
    """Put in a display an argument that may be any text, of any length."""
    if p.host == "pd":
        show(p, word(p, message, argument), key)
        return
    # Alone, a name such as set or mode would be taken for a command, so it stays in its message.
    item = argument + 1
    while item > _LAST_MAX_ARGUMENT:
        message, item = p.chain(message, "zl.nth 2")[1], item - 1
    send(p, p.chain(message, f"setwithtruncation ${item} {DISPLAYS[key].place.width - 2 * _INSET} ...("), key)


def wording(p: Patch, text: str) -> str:
    """The message that puts a fixed text in a display."""
    assert not set(text) & set('$#;,"'), text
    return p.pick("label " + (text.replace(" ", "\\ ") or "empty"), "set " + (text or '" "'))


def colouring(p: Patch, colour: str, ink: str = INK) -> str:
    """The message that sets a display's colours."""
    back, front = (" ".join(map(str, rgba(each))) for each in (colour, ink))
    return p.pick(f"color {colour} {ink} {ink}", f"bgcolor {back}, textcolor {front}")


def tell(p: Patch, key: str, *cases: tuple[Source, str]) -> None:
    """Whenever a source speaks, send its message to the display."""
    p.join([p.chain(source, f"{message}(") for source, message in cases], f"s {name(p, key)}")


def fill(p: Patch, share: Source, key: str) -> None:
    """Set a meter, from 0 to 1."""
    _, _, width, height = METERS[key]
    in_pd = ("clip 0 1", f"* {width}", f"vis_size $1 {height}(")
    send(p, p.chain(share, *p.pick(in_pd, ("clip 0. 1.",))), key)

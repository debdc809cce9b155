"""A patch in Pd's file format, in the words that Pd 0.51 reads."""

import re

from tools.patchgen.model import CHARACTER, PADDING, Box, Patch
from tools.patchgen.palette import INK, WHITE

WRAPS_AT = 60  # characters, unless a box states its width
SHOW_FACE_ONLY = 2  # graph on parent, with the name and arguments hidden


def pd_text(patch: Patch) -> str:
    return "".join(f"{record};\n" for record in _canvas(patch, "12"))


def _canvas(patch: Patch, heading: str) -> list[str]:
    width, height = patch.window()
    records = [f"#N canvas 60 60 {width} {height} {heading}"]
    records += [f"#X {box.text}" for box in patch.boxes if box.text.startswith("declare ")]
    for box in patch.boxes:
        if box.inner:
            records += _canvas(box.inner, f"{box.text.removeprefix('pd ')} 0")
        records.append(_record(box))
        if box.inner and _columns(box) > len(box.text):
            records.append(f"#X f {_columns(box)}")
    for source, sink in patch.cords:
        start, end = patch.boxes.index(source.box), patch.boxes.index(sink.box)
        records.append(f"#X connect {start} {source.number} {end} {sink.number}")
    if face := patch.face:
        records.append(f"#X coords 0 -1 1 1 {face.width} {face.height} {SHOW_FACE_ONLY} {face.x} {face.y}")
    return records


def _record(box: Box) -> str:
    x, y, _, _ = box.rect
    name = _arguments(box.name) or "-"
    columns = _columns(box)
    match box.kind:
        case "object" if columns > WRAPS_AT:
            return f"#X obj {x} {y} {_arguments(box.text)}, f {columns}"
        case "object" | "inlet" | "outlet" | "panel":
            return f"#X obj {x} {y} {_arguments(box.text)}"
        case "message":
            return f"#X msg {x} {y} {_escaped(box.text)}"
        case "comment":
            return f"#X text {x} {y} {_escaped(box.text)}, f {columns}"
        case "subpatch":
            return f"#X restore {x} {y} {box.text}"
        case "number":
            return f"#X floatatom {x} {y} {columns} 0 0 0 - - {name}"
        case "readout":
            return f"#X symbolatom {x} {y} {columns} 0 0 0 - {name} - {box.font}"
        case "entry":
            return f"#X symbolatom {x} {y} {columns} 0 0 0 - {name}-set {name} {box.font}"
        case _:
            return f"#X obj {x} {y} {_control(box)}"


def _columns(box: Box) -> int:
    return (box.rect.width - PADDING) // CHARACTER


def _control(box: Box) -> str:
    _, _, width, height = box.rect
    name = _arguments(box.name) or "empty"
    label = box.text.replace(" ", "\\ ") or "empty"
    after = f"{label} {height + 4} {height // 2} 0 {box.font} {box.colour} {INK} {INK}"
    if box.kind == "button":
        return f"bng {height} 250 50 0 {name} empty {after}"
    if box.kind == "toggle":
        return f"tgl {height} 0 {name} empty {after} 0 1"
    inset, ink = (4, box.ink) if box.kind == "display" else (8, WHITE)
    within = f"{label} {inset} {height // 2} 0 {box.font} {box.colour} {ink}"
    return f"cnv 1 {width} {height} empty {name} {within} 0"


def _escaped(text: str) -> str:
    return re.sub(r"\s*([,;])", r" \\\1", text.replace("$", "\\$")).lstrip()


def _arguments(text: str) -> str:
    return _escaped(re.sub(r"#(\d)", r"$\1", text))

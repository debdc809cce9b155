"""Text in Pd. A symbol box shows backslashes, so the panel writes on the labels of canvases, byte by byte."""

from tools.patchgen.layout import arranged
from tools.patchgen.model import Box, Patch
from tools.patchgen.panel.wiring import Source, receive

# A label expands $1. Older versions of Pd expand #1 too, and hand braces and backslashes to Tcl as they are.
STAND_INS = {
    "$": "$\N{ZERO WIDTH SPACE}",
    "#": "\N{MUSIC SHARP SIGN}",
    "{": "\N{MEDIUM LEFT CURLY BRACKET ORNAMENT}",
    "}": "\N{MEDIUM RIGHT CURLY BRACKET ORNAMENT}",
    "\\": "/",
}
_SPACE, _NEWLINE, _COLON, _SEMICOLON, _SLASH, _BACKSLASH = b" \n:;/\\"
# The columns that a byte of UTF-8 adds: none within a character, and two for Chinese, Japanese and Korean.
_COLUMNS = "expr ($f1<128)+($f1>=192)+($f1>=227)"
_RAGGED = 10  # columns at the end of a line in which a space ends it


def labels() -> Patch:
    p = Patch("pd")
    split = receive(p, "label", "list split 2")
    kind = p.chain(split[1], "route float")
    text = p.join([p.chain(kind, "makefilename %g"), kind[1]], "symbol")
    where = p.chain(split, "t b l")
    name_and_room = p.chain(where[1], "unpack s f")
    stored = p.chain(where, "symbol")
    p.wire(text, stored[1])
    order = p.chain(stored, "t b s b")
    kept, cut = _first(p, order[1], p.chain(order[2], "0("), name_and_room[1])
    sender = p.chain(_label(p, [kept, cut], order), "send")
    p.wire(name_and_room, sender[1])
    return arranged(p, "Takes a display's name, its columns and a word or number. A long text loses its end.")


def room(columns: int, lines: int) -> int:
    """The characters that `wrapped` is sure to fit."""
    return lines * (columns - _RAGGED)


def without_folders(longest: int) -> Patch:
    """Reads backwards. A colon sets state 1, then a slash state 2, which drops bytes; a semicolon sets 0."""
    p = Patch("pd")
    order = p.chain(p.port("inlet", "text"), "t b s s b")
    byte = p.chain(_bytes(p, order[1], backwards=True), "t f f")
    is_slash = f"($f1=={_SLASH}||$f1=={_BACKSLASH})"
    within = f"($f1!={_COLON}&&$f1!={_SEMICOLON})*($f2+($f2==1&&{is_slash}))"
    step = p.chain(byte[1], f"expr $f3*(($f1=={_COLON})+{within})")
    state = p.chain(step, "t f f")
    p.wire(state[1], step[1])
    p.wire(p.chain(order[3], "0("), step[1])
    p.wire(p.chain(order[2], "list fromsymbol", "list length", f"> {longest}"), step[2])
    kept = p.chain(byte, "spigot")
    p.wire(p.chain(state, "< 2"), kept[1])
    mark = p.chain(state, "change", "sel 2", _spelt(" .../"[::-1]))
    finish = p.chain(order, "t b b")
    store = p.chain(p.join([kept, mark], "prepend $1("), "list store")
    p.wire(finish[1], store)
    p.wire(finish, store[1])
    p.wire(p.chain(store, "list tosymbol"), p.port("outlet", "text"))
    return arranged(p, f"In a text of over {longest} bytes, each path before a colon loses its folders.")


def wrapped(columns: int, lines: int) -> Patch:
    p = Patch("pd")
    order = p.chain(p.port("inlet", "text"), "t b s b")
    zero = p.chain(order[2], "0(")
    kept, cut = _first(p, order[1], zero, p.chain(order[2], f"{room(columns, lines)}("))
    again = p.join([kept, cut], "t f f")
    restart = p.chain(zero, "t f")
    column = _column(p, again[1], restart)
    ends = p.chain(again, "t f f")
    full = p.chain(ends[1], f"expr ($f2>{columns})||($f1=={_SPACE}&&$f2>{columns - _RAGGED})")
    p.wire(column, full[1])
    broken = p.chain(full, "sel 1", "t b b")
    p.wire(p.chain(broken[1], "1("), restart)
    # A space that ends a line is not carried over.
    carried = p.chain(full, f"expr $f1==0||$f2!={_SPACE}")
    p.wire(again[1], carried[1])
    rest = p.chain(ends, "spigot")
    p.wire(carried, rest[1])
    p.wire(_label(p, [rest, p.chain(broken, f"{_NEWLINE}(")], order), p.port("outlet", "label"))
    return arranged(p, f"The start of the text, on as many as {lines} lines.")


def _bytes(p: Patch, text: Source, *, backwards: bool = False) -> Box:
    """One by one, with a space for each control character."""
    order = p.chain(text, "list fromsymbol", "t l l")
    length = p.chain(order, "list length", "t f f")
    index = p.chain(length, "until", "f")
    p.wire(p.chain(length[1], "- 1" if backwards else "0("), index[1])
    p.wire(p.chain(index, "- 1" if backwards else "+ 1"), index[1])
    store = p.chain(index, "get $1 1(", "list store")
    p.wire(order[1], store[1])
    return p.chain(store, f"max {_SPACE}")


def _first(p: Patch, text: Source, zero: Source, columns: Source) -> tuple[Box, Box]:
    """The bytes that fit in so many columns, and those of an ellipsis if there are more."""
    byte = p.chain(_bytes(p, text), "t f f")
    over = p.chain(_column(p, byte[1], zero), "> 0")
    p.wire(columns, over[1])
    kept = p.chain(byte, "spigot")
    p.wire(p.chain(over, "== 0"), kept[1])
    return kept, p.chain(over, "change", "sel 1", _spelt("\N{HORIZONTAL ELLIPSIS}"))


def _column(p: Patch, byte: Source, start: Source) -> Box:
    """Counts the columns that the bytes take, on from the start."""
    total = p.chain(byte, _COLUMNS, "+ 0")
    kept = p.chain(total, "t f f")
    p.wire(kept[1], total[1])
    p.wire(start, total[1])
    return kept


def _spelt(text: str) -> str:
    return ", ".join(map(str, text.encode())) + "("


def _label(p: Patch, sources: list[Box], done: Source) -> Box:
    """Gathers bytes, and gives the message that sets a label to them."""
    special = p.join(sources, f"sel {' '.join(str(ord(character)) for character in STAND_INS)}")
    safe = [p.chain(special[index], _spelt(text)) for index, text in enumerate(STAND_INS.values())]
    finish = p.chain(done, "t b b")
    store = p.chain(p.join([*safe, special[len(STAND_INS)]], "append $1("), "list store")
    p.wire(finish[1], store)
    p.wire(finish, store[1])
    # The space keeps a text that reads "empty" from meaning no label.
    return p.chain(store, f"list append {_SPACE}", "list tosymbol", "label $1(")

"""The subpatches that touch the network in Pd."""

from tools.patchgen.descriptions import REPLY_PORT
from tools.patchgen.model import Patch
from tools.patchgen.parts import LOOPBACK, REPLIES, port

BLOCK = 256  # 5 ms, in one Ethernet frame


def to_daemon() -> Patch:
    p = Patch("pd")
    order = p.under(p.inlet(20, 20, "a command, with or without its slash"), 20, 56, "list", "t l l")
    address = p.under(order[1], 160, 128, "list split 1", "set $1(")
    rest = p.under(order, 20, 128, "list split 1")
    packet = p.under(rest[1], 20, 208, "oscformat")
    p.wire(address, packet, p.subpatch(20, 244, "socket", _socket()))
    return p


def stream(address: str, purpose: str) -> Patch:
    p = Patch("pd")
    block = "oscfollower-#0-block"
    p.under(p.inlet(20, 20, purpose, signal=True), 20, 56, f"tabsend~ {block}")
    p.column(300, 20, f"block~ {BLOCK}")
    p.column(300, 56, f"array define {block} {BLOCK}")
    _, order = p.column(20, 110, "bang~", "t b b b")
    count = p.under(order[1], 300, 190, "f")
    p.wire(p.under(count, 350, 190, "+ 1", "mod 1e+06"), count[1])
    heading = p.under(count, 300, 270, "pack f f")
    p.beside(heading, "block number and sample rate")
    p.wire(p.under(order[2], 450, 190, "samplerate~"), heading[1])
    message = p.under(p.under(order, 20, 190, f"array get {block}"), 20, 310, "list prepend")
    p.wire(heading, message[1])
    packet = p.under(message, 20, 346, f"oscformat -f ii {address.removeprefix('/')}")
    p.wire(packet, p.subpatch(20, 382, "socket", _socket()))
    return p


def _socket() -> Patch:
    p = Patch("pd")
    order = p.under(p.inlet(20, 20, "packet"), 20, 56, "t l b")
    connected, closed = p.column(200, 100, "f", "sel 0")
    p.beside(closed, "connect at first use, and again after a failed send", 28)
    number = p.subpatch(200, 180, "port", port("pd", 1))
    p.wire(order[1], connected)
    p.wire(closed, number)
    socket = p.under(p.under(order, 20, 100, "list prepend send", "list trim"), 20, 260, "netsend -u -b")
    p.wire(p.under(number, 200, 216, f"connect {LOOPBACK} $1("), socket)
    p.wire(socket, connected[1])
    return p


def from_daemon() -> Patch:
    p = Patch("pd")
    load = p.box(20, 20, "loadbang")
    reply_port = p.subpatch(20, 56, "reply-port", port("pd", 2, REPLY_PORT))
    socket = p.under(reply_port, 20, 92, f"listen $1 {LOOPBACK}(", "netreceive -u -b")
    p.beside(socket, "from this computer only")
    parse = p.subpatch(20, 164, "parse", _parse())
    order = p.under(parse, 20, 200, "t l l")
    labelled = p.under(order[1], 220, 272, "list prepend")
    p.under(labelled, 220, 308, f"s {REPLIES}")
    p.wire(load, reply_port)
    p.wire(socket, parse)
    p.wire(p.box(320, 200, "loadbang"), p.subpatch(320, 236, "port", port("pd", 1)), labelled[1])
    p.wire(p.under(order, 20, 236, "list trim", "route /send"), p.subpatch(20, 308, "deliver", _deliver()))
    return p


def _parse() -> Patch:
    p = Patch("pd")
    order = p.under(p.inlet(20, 20, "packet"), 20, 56, "t l l")
    address = p.under(order[1], 180, 100, "list tosymbol", "t b s s")
    p.comment(300, 100, "A packet starts with its address. Keeping it whole tells /cue/light from /cue.", 30)
    empty = p.under(address, 180, 220, "oscformat")
    p.wire(p.under(address[1], 230, 180, "set $1("), empty)
    words = p.under(empty, 180, 256, "oscparse", "list length")
    p.beside(words, "how many words oscparse makes of it", 20)
    split = p.under(p.under(order, 20, 100, "oscparse"), 20, 336, "list split")
    whole = p.under(split[1], 20, 380, "list prepend")
    p.wire(words, split[1])
    p.wire(address[2], whole[1])
    p.wire(whole, p.outlet(20, 416, "the address and its arguments"))
    return p


def _deliver() -> Patch:
    p = Patch("pd")
    order = p.under(p.inlet(20, 20, "a receiver's name and its message"), 20, 56, "list", "t l l b")
    rest = p.under(order, 20, 180, "list split 1")
    allowed = p.under(rest[1], 20, 440, "spigot")
    send = p.under(allowed, 20, 476, "list trim", "send")
    p.wire(p.under(order[2], 130, 180, "0("), allowed[1])
    name = p.under(order[1], 200, 136, "list split 1", "route symbol", "symbol")
    checked = p.subpatch(200, 300, "refuse-reserved-names", _refuse_reserved())
    passed = p.under(checked, 200, 336, "t b s")
    p.wire(name, checked)
    p.wire(p.under(passed, 200, 380, "1("), allowed[1])
    p.wire(passed[1], send[1])
    return p


def _refuse_reserved() -> Patch:
    p = Patch("pd")
    p.comment(
        20, 20, "A score may not speak to Pd itself, to its windows, or to the insides of these objects."
    )
    order = p.under(p.inlet(20, 56, "name"), 20, 92, "t b s s s s b")
    name = p.under(order, 20, 330, "symbol")
    allowed = p.under(name, 20, 366, "spigot")
    p.wire(order[4], name[1])
    p.wire(p.under(order[5], 600, 150, "1("), allowed[1])
    refused = p.box(200, 250, "t b b")
    for outlet, x, starts in ((1, 100, "# ."), (2, 250, "pd pd-"), (3, 400, "oscfollower")):
        length = len(starts.split()[-1])
        match = p.under(order[outlet], x, 150, f"makefilename %.{length}s", f"sel {starts}")
        for index in range(len(starts.split())):
            p.wire(match[index], refused)
    p.wire(p.under(refused, 200, 300, "0("), allowed[1])
    p.under(refused[1], 260, 300, "a score tried to send to a reserved name(", "print oscfollower")
    p.wire(allowed, p.outlet(20, 402, "the name, if it is allowed"))
    return p

"""Small pieces of patching that several objects use, alike in both hosts."""

from tools.patchgen.descriptions import DAEMON_PORT
from tools.patchgen.model import BOX_HEIGHT, CHARACTER, PADDING, ROW, Box, Host, Patch, Port, Rect

LOOPBACK = "127.0.0.1"
REPLIES = "oscfollower-replies"  # carries every daemon's messages, each after its port number
SILENT_MS = 2500  # five missed heartbeats


def anything(patch: Patch, outlets: int) -> str:
    """A trigger that hands on any message unchanged."""
    return "t" + patch.pick(" a", " l") * outlets


def port(host: Host, argument: int, default: int = DAEMON_PORT) -> Patch:
    p = Patch(host)
    missing = p.under(p.inlet(20, 20, "bang"), 20, 56, f"int #{argument}", "sel 0")
    p.beside(missing, "an argument that is left out is 0")
    outlet = p.outlet(70, 190, "port")
    p.wire(p.under(missing, 20, 136, f"{default}("), outlet)
    p.wire(missing[1], outlet)
    return p


def replies(host: Host, argument: int) -> Patch:
    p = Patch(host)
    heard = p.box(20, 20, f"r {REPLIES}")
    ours = p.under(heard, 20, 128, f"route {DAEMON_PORT}")
    p.beside(ours, "only those of our own daemon")
    number = p.subpatch(110, 92, "port", port(host, argument))
    p.wire(p.box(110, 56, "loadbang"), number, ours[1])
    p.wire(ours, p.outlet(20, 164, "messages"))
    return p


def recent(host: Host) -> Patch:
    """1 on a bang, and 0 when none has come for a while."""
    p = Patch(host)
    sign = p.under(p.inlet(20, 20, "a sign of life"), 20, 56, "t b b")
    timeout = p.under(sign[1], 100, 100, f"delay {SILENT_MS}")
    off = p.under(timeout, 100, 144, "0(")
    p.wire(p.box(200, 100, "loadbang"), off)
    p.wire(p.inlet(320, 20, "gone"), off)
    changed = p.under(p.under(sign, 20, 144, "1("), 20, 188, "change -1")
    p.wire(off, changed, p.outlet(20, 224, "alive"))
    return p


def as_text(patch: Patch, x: int, y: int) -> Box:
    """Readies a word or number for a readout. Message boxes and labels would interpret it; these do not."""
    if patch.host == "max":
        return patch.box(x, y, "prepend set")
    p = Patch("pd")
    kind = p.under(p.inlet(20, 20, "a number or a word"), 20, 56, "list", "route float")
    outlet = p.outlet(20, 180, "symbol")
    p.wire(p.under(kind, 20, 136, "makefilename %g"), outlet)
    p.wire(p.under(kind[1], 160, 136, "symbol"), outlet)
    return patch.subpatch(x, y, "text", p)


def readout(patch: Patch, source: Box | Port, x: int, y: int, columns: int) -> Box:
    shown = patch.add(Box("readout", "-", Rect(x, y + ROW, columns * CHARACTER + PADDING, BOX_HEIGHT)))
    patch.wire(source, as_text(patch, x, y), shown)
    return shown


def audio_switch(patch: Patch, x: int, y: int) -> Box:
    switch = patch.toggle(x, y)
    patch.beside(switch, "audio on")
    patch.under(switch, x, y + 32, *patch.pick(("dsp $1(", "s pd"), ("dac~",)))
    return switch

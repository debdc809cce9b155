"""The figures, the meters and the piece's name."""

from tools.patchgen.layout import arranged
from tools.patchgen.model import Host, Patch
from tools.patchgen.palette import PAPER, YELLOW
from tools.patchgen.panel.face import DISPLAYS, colouring, fill, show, show_name, tell, wording
from tools.patchgen.panel.wiring import formula, heard, number, receive, word
from tools.patchgen.parts import anything

QUIETEST_DB = 70  # below full scale: the left end of the level meter
METER_HOLD_MS = 600

# Which argument of which messages a display shows, counting from 1.
_WORDS = {
    "bar": {"/status": 3, "/position": 2},
    "state": {"/status": 1, "/state": 1},
    "mode": {"/status": 2},
}
_ROUNDED = {
    "beat": ({"/status": 4, "/position": 3}, "int($f1*10+0.5)/10."),
    "tempo": ({"/status": 5, "/tempo": 1}, "int($f1+0.5)"),
}
_CUES = {"last-cue": {"/status": 7, "/cue": 1}, "next-cue": {"/status": 8}}
_NAMES = {
    "last-name": {"/status": 9, "/cue": 2},
    "next-name": {"/status": 10},
    "title": {"/piece": 1},
    "next-title": {"/piece": 7},
}


def readouts(host: Host) -> Patch:
    p = Patch(host)
    said = {
        address: heard(p, address)
        for address in ("/status", "/state", "/position", "/tempo", "/cue", "/piece")
    }
    for key, sources in _WORDS.items():
        show(p, p.join([word(p, said[address], n) for address, n in sources.items()], anything(p, 1)), key)
    for key, (sources, rounding) in _ROUNDED.items():
        show(
            p,
            p.join([number(p, said[address], n) for address, n in sources.items()], f"expr {rounding}"),
            key,
        )
    for key, sources in _CUES.items():
        none = p.join([number(p, said[address], n) for address, n in sources.items()], "sel 0")
        tell(p, key, (none, wording(p, "-")))
        show(p, none[1], key)
    for key, sources in _NAMES.items():
        for address, n in sources.items():
            show_name(p, said[address], n, key)
    kind = p.chain(word(p, heard(p, "/link"), 1), "sel audio midi")
    tell(p, "input", *((kind[n], wording(p, text)) for n, text in enumerate(("audio", "MIDI", "no input"))))
    return arranged(p, "Each display shows an argument of the daemon's messages.")


def wipe(host: Host) -> Patch:
    p = Patch(host)
    gone = receive(p, "connected", "sel 0")
    for key in (*_WORDS, *_ROUNDED, *_CUES, *_NAMES, "input"):
        tell(p, key, (gone, wording(p, DISPLAYS[key].blank)))
    return arranged(p, "Nothing that the daemon said stays in sight once it has gone.")


def meters(host: Host) -> Patch:
    p = Patch(host)
    level = number(p, heard(p, "/meter"), 1)
    fill(p, p.chain(level, f"expr 1+$f1/{QUIETEST_DB}."), "level")
    stale = p.chain(level, "t b", f"delay {METER_HOLD_MS}")
    fill(p, p.join([stale, receive(p, "no-input", "change", "sel 1")], "0("), "level")
    reported = [number(p, heard(p, "/status"), 6), number(p, heard(p, "/position"), 4)]
    fill(p, formula(p, "$f1*(1-$f2)", p.join(reported, "t f"), receive(p, "fault")), "confidence")
    return arranged(
        p, "The level falls when no reading comes, and the confidence while the lamp shows a fault."
    )


def piece(host: Host) -> Patch:
    p = Patch(host)
    message, gone = heard(p, "/piece"), receive(p, "connected", "sel 0", "0(")
    edited = p.join([number(p, message, 4), gone], "sel 0")
    unchanged = f"{wording(p, '')}, {colouring(p, PAPER)}"
    tell(p, "edited", (edited, unchanged), (edited[1], f"{wording(p, 'edited')}, {colouring(p, YELLOW)}"))

    order = p.chain(message, "t l l")
    count = number(p, order[1], 6)
    place = p.join([number(p, order, 5), gone], "int")
    alone = p.chain(place, "sel 0")
    tell(p, "number", (alone, wording(p, "")))
    both = p.chain(alone[1], p.pick("pack 0 0", "sprintf symout %ld/%ld"))
    p.wire(count, both[1])
    show(p, p.chain(both, "symbol $1/$2(") if host == "pd" else both, "number")
    more = p.chain(place, "expr ($i1>0)*($i1<$i2)")
    p.wire(count, more[1])
    last = p.chain(more, "sel 0 1")
    tell(p, "then", (last[0], wording(p, "")), (last[1], wording(p, "next:")))
    return arranged(p, "Whether the piece has been edited, and its place in a programme.")

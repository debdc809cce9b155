"""The instruments and effects of the examples."""

from tools.patchgen.model import Box, Host, Patch, Port

PLAYER = "oscfollower-player"
GLIDE_MS = 50  # long enough not to click
ECHO_MS = 375
REFLECTIONS_MS = (53, 67, 83, 97)  # primes, so that they do not ring together
REVERB_MS = 3000  # to fall by 60 dB


def _sine(p: Patch) -> str:
    return p.pick("osc~", "cycle~")


def _fader(p: Patch, sound: Box, level: Box | Port, x: int, y: int) -> None:
    """The end of a subpatch: the sound, at a level that moves smoothly."""
    smooth = p.under(level, x, y, "clip 0. 1.", f"$1 {GLIDE_MS}(", "line~")
    scaled = p.under(sound, 20, y + 116, "*~")
    p.wire(smooth, scaled[1])
    p.wire(scaled, p.outlet(20, y + 152, "sound", signal=True))


def drone(host: Host) -> Patch:
    p = Patch(host)
    saw = p.pick(("phasor~ 110", "-~ 0.5", "lop~ 500", "*~ 0.4"), ("saw~ 110", "onepole~ 500", "*~ 0.2"))
    _fader(p, p.under(p.inlet(20, 20, "pitch"), 20, 56, "mtof", *saw), p.inlet(180, 20, "level"), 180, 128)
    return p


def echo(host: Host) -> Patch:
    p = Patch(host)
    repeats = p.subpatch(20, 70, "repeats", _loop(host, ECHO_MS, 0.5))
    p.wire(p.box(20, 20, f"receive~ {PLAYER}"), repeats)
    _fader(p, repeats, p.inlet(260, 20, "level"), 260, 70)
    return p


def reverb(host: Host) -> Patch:
    p = Patch(host)
    player, tail = p.box(20, 20, f"receive~ {PLAYER}"), p.box(20, 130, "*~ 0.3")
    for index, ms in enumerate(REFLECTIONS_MS):
        loop = _loop(host, ms, round(0.001 ** (ms / REVERB_MS), 2))
        p.wire(player, p.subpatch(20 + index * 100, 76, f"wall-{ms}", loop), tail)
    _fader(p, tail, p.inlet(440, 20, "level"), 440, 76)
    return p


def _loop(host: Host, ms: int, feedback: float) -> Patch:
    """A delay that feeds itself, a little darker each time."""
    p, name = Patch(host), f"oscfollower-#0-{ms}"
    line = p.box(20, 160, p.pick(f"delwrite~ {name} {ms * 2}", f"tapin~ {ms * 2}"))
    late = p.box(300, 20, p.pick(f"delread~ {name} {ms}", f"tapout~ {ms}"))
    p.wire(p.inlet(20, 20, "sound", signal=True), line)
    if host == "max":
        p.wire(line, late)
    p.wire(p.under(late, 160, 76, f"{p.pick('lop~', 'onepole~')} 5000", f"*~ {feedback}"), line)
    p.wire(late, p.outlet(300, 160, "repeats", signal=True))
    return p


def struck(host: Host, decay_ms: int, overtone: float) -> Patch:
    """Two partials that die away."""
    p = Patch(host)
    order = p.under(p.inlet(20, 20, "pitch"), 20, 56, "mtof", "t b f f")
    both = p.under(p.under(order[1], 20, 172, _sine(p)), 20, 244, "*~ 0.15")
    p.wire(p.under(order[2], 110, 136, f"* {overtone}", _sine(p), "*~ 0.5"), both)
    shape = p.pick((f"1 5, 0 {decay_ms} 5(", "vline~"), (f"1 5 0 {decay_ms}(", "line~"))
    envelope = p.under(order, 220, 136, *shape)
    squared = p.under(envelope, 220, 216, "*~")
    note = p.under(both, 20, 288, "*~")
    p.wire(envelope, squared[1])
    p.wire(squared, note[1])
    p.wire(note, p.outlet(20, 324, "sound", signal=True))
    return p


def bell(host: Host) -> Patch:
    return struck(host, decay_ms=2500, overtone=2.76)


def bass_string(host: Host) -> Patch:
    return struck(host, decay_ms=900, overtone=2.0)


def click(host: Host) -> Patch:
    return struck(host, decay_ms=40, overtone=1.5)


def loudspeakers(p: Patch, x: int, y: int) -> Box:
    limited, out = p.column(x, y, "clip~ -1. 1.", "dac~")
    p.wire(limited, out[1])
    return limited


def player(host: Host) -> Patch:
    """The microphone and a sound file, mixed. Only the file is also heard as it is."""
    p = Patch(host)
    choose = p.inlet(140, 20, "choose a file and play it")
    if host == "pd":
        recording = p.under(choose, 140, 56, "openpanel", "open $1, 1(", "readsf~")
    else:
        chosen = p.under(choose, 140, 56, "opendialog", "t 1 s")
        recording = p.under(chosen[1], 200, 128, "prepend open", "sfplay~")
        p.wire(chosen, recording)
    p.wire(recording, loudspeakers(p, 300, 220))
    mixed = p.under(p.box(20, 128, "adc~ 1"), 20, 220, "*~ 1.")
    p.wire(recording, mixed, p.outlet(20, 300, "player", signal=True))
    p.under(mixed, 60, 256, f"send~ {PLAYER}")
    return p

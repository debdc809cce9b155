"""Complete patches to open and play."""

from tools.patchgen import sounds
from tools.patchgen.help_patches import LANTERN, PORTS, commands, titled
from tools.patchgen.model import Box, Host, Patch, Port
from tools.patchgen.panel import place_panel
from tools.patchgen.parts import audio_switch, recent

QLIST_FILE = "oscfollower-qlist.txt"
QLIST = "".join(
    f"{cue};\nqlist-pitch {pitch};\nqlist-level {level};\n"
    for cue, (pitch, level) in enumerate(
        ((50, 0.3), (53, 0.4), (57, 0.5), (46, 0.6), (45, 0.8), (50, 0.3), (50, 0)), 1
    )
)
TEST_HZ = 440
SETTLE_MS = 1000  # for the tone to be flowing before its breaks are counted
FLOW_TOLERANCE = 0.03


def piece(host: Host) -> Patch:
    p = titled(host, "A small piece", "the cues bring in a drone, an echo, a reverb and bells", LANTERN)
    place_panel(p, 240, 110)
    audio_switch(p, 30, 110)
    choose = p.button(110, 222)
    p.comment(106, 176, "play a sound file", 12)
    recording = p.subpatch(110, 254, "sound-file", sounds.sound_file(host))
    p.wire(choose, recording)
    player = p.under(p.box(30, 254, "adc~ 1"), 30, 320, "*~ 1.")
    p.wire(recording, player)
    follower = p.under(player, 60, 356, f"oscfollower~ {PORTS}")
    addresses = "/reverb/mix /echo/level /drone/pitch /drone/level /bell /panicked"
    kind = p.under(follower[1], 120, 410, f"route {addresses}")
    reverb, echo, pitch, level, bell = (_shown(p, kind[n], 170 + n * 90, 490) for n in range(5))
    silence = p.under(kind[5], 640, 446, "0(")
    for fader in (reverb, echo, level):
        p.wire(silence, fader)

    speakers = sounds.loudspeakers(p, 30, 610)
    for x, name, sound, inputs in (
        (100, "reverb", sounds.reverb, (player, reverb)),
        (205, "echo", sounds.echo, (player, echo)),
        (350, "drone", sounds.drone, (pitch, level)),
        (530, "bell", sounds.bell, (bell,)),
    ):
        voice = p.subpatch(x, 544, name, sound(host))
        for inlet, source in enumerate(inputs):
            p.wire(source, voice[inlet])
        p.wire(voice, speakers)
    p.wire(recording, speakers)
    p.comment(240, 620, "No instrument at hand? Switch the audio on and press play. With a microphone, "
              "start with headphones.", 68)  # fmt: skip
    return p


def _shown(p: Patch, source: Port, x: int, y: int) -> Box:
    p.wire(source, number := p.number(x, y))
    return number


def qlist(host: Host) -> Patch:
    p = titled(
        host, "Cues from a qlist", "the follower gives cue numbers, and a qlist does the rest", LANTERN
    )
    place_panel(p, 240, 110)
    audio_switch(p, 30, 110)
    follower = p.column(30, 250, "adc~ 1", f"oscfollower~ {PORTS}")[-1]
    find = p.subpatch(30, 440, "find-cue", _find_cue(host))
    p.wire(follower, number := p.number(30, 400), find)
    p.beside(number, "cue: type one to try it")
    cues = p.under(find, 30, 520, "qlist")
    p.wire(p.column(170, 440, "loadbang", f"read {QLIST_FILE}(")[-1], cues)
    p.wire(cues, find[1])
    p.wire(cues[1], find[2])
    p.comment(90, 520, "In the file, a line with a number starts that cue's messages. "
              "Cues may come in any order, as after a jump.", 40)  # fmt: skip
    voice = p.subpatch(500, 480, "drone", sounds.drone(host))
    p.wire(p.box(500, 440, "r qlist-pitch"), voice, sounds.loudspeakers(p, 500, 520))
    p.wire(p.box(620, 440, "r qlist-level"), voice[1])
    return p


def _find_cue(host: Host) -> Patch:
    p = Patch(host)
    order = p.under(p.inlet(20, 20, "cue"), 20, 56, "t b b f")
    out = p.outlet(20, 300, "to the qlist")
    p.wire(p.under(order[1], 110, 130, "rewind("), out)
    loop, skip = p.column(20, 170, p.pick("until", "uzi 100000"), "next 1(")
    p.wire(order, loop)
    p.wire(skip, out)
    match = p.under(p.inlet(220, 20, "the number reached"), 220, 100, "== 0")
    p.wire(order[2], match[1])
    found = p.under(match, 220, 136, "sel 1", "t b b")
    end = p.inlet(440, 20, "the end of the list")
    halt = p.under(found[1], 300, 216, p.pick("t b", "break("))
    p.wire(end, halt, loop[p.pick(1, 0)])
    p.wire(p.under(found, 220, 216, "next("), out)
    return p


def bass(host: Host) -> Patch:
    p = titled(
        host, "A bass player", "play a song that repeats, and the bass joins in", "serve --follower free"
    )
    audio_switch(p, 30, 120)
    follower = p.column(30, 260, "adc~ 1", f"oscfollower~ {PORTS}")[-1]
    p.wire(follower[2], connected := p.toggle(170, 340))
    p.beside(connected, "connected")
    p.wire(p.under(follower[1], 30, 380, "route /pulse"), beat := p.button(30, 416))
    p.beside(beat, "beat")
    player = p.box(320, 296, "oscfollower.bass")
    settings = (
        ("/tap", "tap the tempo, if it is not found"),
        ("/holdmemory 1", "keep this song during a solo"),
        ("/holdmemory 0", "learn again"),
        ("/clearmemory", "a new song"),
    )
    for command in commands(p, 320, 150, settings):
        p.wire(command, player)
    p.wire(player, pitch := p.number(320, 340))
    p.beside(pitch, "the bass note, on its beat")
    voice = p.subpatch(320, 380, "bass-string", sounds.bass_string(host))
    p.wire(pitch, voice, sounds.loudspeakers(p, 320, 416))
    p.comment(30, 500, "Keep the bass out of the microphone, or it will learn from itself.")
    return p


def link_test(host: Host) -> Patch:
    p = titled(host, "Link test", "see whether each direction works", "serve")
    audio_switch(p, 30, 120)
    tone = p.column(30, 250, f"{p.pick('osc~', 'cycle~')} {TEST_HZ}", "*~ 0.25", f"oscfollower~ {PORTS}")
    follower = tone[-1]
    checks = p.subpatch(30, 376, "checks", _checks(host))
    p.wire(follower[1], checks)
    p.wire(follower[2], checks[1])
    verdicts = (
        (
            follower[2],
            "The daemon reaches the patch.",
            "If not: is it running, and sending to the reply port?",
        ),
        (checks[0], "The patch reaches the daemon.", "If not: is the first argument the daemon's port?"),
        (checks[1], "The audio arrives whole.", "If not: switch the audio on, and wait ten seconds."),
    )
    for row, (source, verdict, advice) in enumerate(verdicts):
        p.wire(source, lamp := p.toggle(300, 430 + row * 56))
        p.beside(lamp, verdict)
        p.comment(328, lamp.rect.y + 20, advice)
    for index, name in enumerate(("flow (1 is right)", "blocks lost", "breaks in the tone")):
        p.wire(checks[2 + index], number := p.number(300, 620 + index * 28))
        p.beside(number, name)
    p.comment(300, 120, "Switch the audio on. A test tone goes to the daemon, not to the loudspeakers. "
              "Within ten seconds all three boxes should be crossed, and stay so.", 58)  # fmt: skip
    return p


def _checks(host: Host) -> Patch:
    p = Patch(host)
    report = p.under(p.inlet(20, 20, "messages"), 20, 56, "route /link", "unpack s 0 0 0. 0 0 0 0")
    pings = p.under(report[7], 20, 200, "t f f")
    more = p.under(pings[1], 20, 244, "> 1000000000")
    p.wire(pings, more[1])
    answered = p.subpatch(20, 316, "lately", recent(host))
    p.wire(p.under(more, 20, 280, "sel 1"), answered, p.outlet(20, 400, "pings arrive"))
    whole = p.box(180, 244, f"expr ($f1>{1 - FLOW_TOLERANCE})*($f1<{1 + FLOW_TOLERANCE})*($f2+$f3==0)")
    p.wire(whole, p.outlet(180, 400, "audio is whole"))
    for index, (outlet, name) in enumerate(((3, "flow"), (4, "lost"), (6, "breaks"))):
        p.wire(report[outlet], whole[index])
        p.wire(report[outlet], p.outlet(370 + index * 110, 400, name))

    remote = p.box(520, 200, "oscfollower.remote")
    p.wire(p.column(720, 56, "loadbang", "metro 1000", "/ping(")[-1], remote)
    flowing = p.under(report[3], 380, 56, "> 0.5", "change", "sel 1")
    settled = p.under(flowing, 520, 92, f"delay {SETTLE_MS}", f"/testtone {TEST_HZ}(")
    p.wire(settled, remote)
    p.wire(p.under(p.inlet(860, 20, "connected"), 860, 56, "sel 0", "0("), whole)
    return p

"""The buttons, the typed places and the change of mode."""

from tools.patchgen.layout import arranged
from tools.patchgen.model import Host, Patch
from tools.patchgen.panel.face import BUTTONS, show, show_name, tell, wording
from tools.patchgen.panel.wiring import choice, heard, receive, send, word


def buttons(host: Host) -> Patch:
    p = Patch(host)
    for key, button in BUTTONS.items():
        if button.command:
            send(p, receive(p, key, f"{button.command}("), "commands")
    return arranged(p, "The buttons that send one command.")


def places(host: Host) -> Patch:
    """A mark has a box of its own, since the daemon takes the number 12 for a bar and the word for a mark."""
    p = Patch(host)
    typed = {kind: receive(p, f"to-{kind}") for kind in ("bar", "mark", "cue")}
    came = {kind: p.chain(source, "t b") for kind, source in typed.items()}
    tell(p, "to-kind", *((source, wording(p, kind)) for kind, source in came.items()))
    numbers = p.join([typed["bar"], typed["cue"]], "int")
    show(p, numbers, "to-place")
    if host == "pd":
        show(p, typed["mark"], "to-place")
        # Emptied at once, since a symbol box shows a space or a comma with a backslash before it.
        nothing = p.join([came["mark"], p.chain(None, "loadbang")], "symbol")
        tell(p, "to-mark-set", (nothing, "set $1"))
        as_list = [numbers, typed["mark"]]
    else:  # textedit puts the word text first, and a number gets it too
        show_name(p, typed["mark"], 1, "to-place")
        as_list = [p.chain(numbers, "prepend text"), typed["mark"]]

    kind = choice(p, (came["bar"], 1), (came["mark"], 1), (came["cue"], 2))
    for button, address in (("go", "/goto"), ("chase", "/chase")):
        latest = receive(p, button, "int")
        p.wire(kind, latest[1])
        which = p.chain(latest, "sel 1 2")
        for outlet, command in enumerate((address, f"{address}cue")):
            place = p.chain(which[outlet], p.pick("list", "zl.reg"))
            for source in as_list:
                p.wire(source, place[1])
            tell(p, "commands", (place, f"{command} {p.pick('$1', '$2')}"))
    return arranged(p, "What was typed last is shown beside go and chase, and they send it.")


def mode(host: Host) -> Patch:
    p = Patch(host)
    now = p.chain(word(p, heard(p, "/status"), 2), "sel concert")
    is_concert = choice(p, (now[0], 1), (now[1], 0))
    pressed = receive(p, "change-mode", "int")
    p.wire(is_concert, pressed[1])
    which = p.chain(pressed, "sel 0 1")
    tell(p, "commands", (which[0], "/mode concert"), (which[1], "/mode rehearsal"))
    return arranged(p, "Asks for the mode that the daemon is not in.")

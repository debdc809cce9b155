"""The operator's panel: a graph-on-parent in Pd, a bpatcher in Max.

`face` is what is seen. The other modules each write a subpatch, and these talk by the names of `wiring`.
"""

from tools.patchgen.model import MARGIN, ROW, Box, Host, Patch, Rect
from tools.patchgen.panel import controls, displays, face, lamp, notice, pd_labels
from tools.patchgen.panel.wiring import name, padding


def panel(host: Host) -> Patch:
    p = Patch(host, face=Rect(MARGIN, MARGIN, face.WIDTH, face.HEIGHT))
    face.draw(p)
    remote = p.column(560, 20, f"r {name(p, 'commands')}", "oscfollower.remote #1")[-1]
    p.wire(p.box(820, 20, f"r {name(p, 'ping')}"), remote)
    p.wire(remote, p.subpatch(560, 100, "heard", padding(host)))
    p.under(remote[1], 700, 100, f"s {name(p, 'connected')}")
    parts = {
        "lamp": lamp.lamp(host),
        "readouts": displays.readouts(host),
        "wipe": displays.wipe(host),
        "meters": displays.meters(host),
        "piece": displays.piece(host),
        "notice": notice.notice(host),
        "buttons": controls.buttons(host),
        "places": controls.places(host),
        "mode": controls.mode(host),
    }
    if host == "pd":
        parts["labels"] = pd_labels.labels()
    for index, (title, part) in enumerate(parts.items()):
        p.subpatch(560 + index % 3 * 120, 160 + index // 3 * ROW, title, part)
    return p


def place_panel(p: Patch, x: int, y: int) -> Box:
    return p.add(Box("panel", "oscfollower.panel", Rect(x, y, face.WIDTH, face.HEIGHT)))

"""The panel in real Pd: what it shows, and what its controls send."""

import json

import pytest

from tests.support.daemon import Daemon, free_port
from tests.support.pd import RATE, Pd, bench, library_copy
from tools.patchgen.panel.face import BUTTONS, DISPLAYS, METERS, NO_DAEMON
from tools.patchgen.panel.lamp import FAULTS, STATES

pytestmark = pytest.mark.needs("pd")

STATUS = ("/status", "following", "concert", "12a", 2.5, 96.4, 0.5, 3, 4, "freeze", "thaw")
EMPTY, HALF = "vis_size 0 14", "vis_size 41 14"


def watched_panel(library, connection):
    """The objects and wires of a bench that prints the bytes of each display's text, and each meter."""
    path = library / "oscfollower.panel.pd"
    path.write_text(path.read_text("utf-8").replace("oscfollower-\\$0-", "panel-"), "utf-8")
    objects, wires = [connection, "oscfollower.panel"], [(f"panel-{key}", 0, key, 0) for key in METERS]
    for key in DISPLAYS:
        n = len(objects)
        objects += ["route label", "symbol", "list fromsymbol"]
        wires += [(f"panel-{key}", 0, n, 0), (n, 0, n + 1, 0), (n + 1, 0, n + 2, 0), (n + 2, 0, key, 0)]
    return objects, wires


def shown(pd, key):
    labels = pd.printed(key)
    text = bytes(map(int, labels[-1].split())).decode() if labels else DISPLAYS[key].blank
    return "" if text == "empty" else text.strip()


def wait_to_show(pd, key, text):
    pd.wait_until(lambda: shown(pd, key) == text)


def link(stage, kind="audio", rate=RATE, port=None):
    return ("/link", kind, rate, 256, 1.0, 0, 0, 0, 0, port or stage.port)


@pytest.fixture
def pd(stage):
    """Connected, and following."""
    objects, wires = watched_panel(stage.library, "oscfollower.link")
    pd = stage.open(*objects, wires=wires)
    stage.say(STATUS, link(stage))
    assert stage.hear() == ("/ping",)
    return pd


def test_it_shows_what_the_daemon_says_and_nothing_once_that_has_gone(stage, pd):
    stage.say(("/piece", "Étude, no. 2", "auto", 7, 1, 2, 5, "Jupiter"), ("/meter", -35.0, 0.0))
    assert {key: text for key in DISPLAYS if (text := shown(pd, key))} == {
        "title": "Étude, no. 2", "number": "2/5", "then": "next:", "next-title": "Jupiter",
        "edited": "edited", "lamp": "following", "state": "following", "mode": "concert", "input": "audio",
        "bar": "12a", "beat": "2.5", "tempo": "96",
        "last-cue": "3", "last-name": "freeze", "next-cue": "4", "next-name": "thaw",
    }  # fmt: skip
    assert HALF in pd.printed("level")
    assert HALF in pd.printed("confidence")
    stage.say(("/state", "offline"))
    assert {key: shown(pd, key) for key in DISPLAYS} == {key: each.blank for key, each in DISPLAYS.items()}
    assert [pd.printed(key)[-1] for key in METERS] == [EMPTY, EMPTY]


def test_the_lamp_names_each_state(stage, pd):
    for state, look in STATES.items():
        stage.say(("/status", state, *STATUS[2:]))
        assert shown(pd, "lamp") == look.text
    stage.say(("/status", "invented-later", *STATUS[2:]))
    assert (shown(pd, "lamp"), shown(pd, "state")) == ("connected", "invented-la…")


def test_a_rest_on_a_keyboard_is_no_fault(stage, pd):
    stage.say(link(stage, "midi", 0), STATUS, link(stage, "none", 0))
    assert shown(pd, "lamp") == "following"
    stage.say(link(stage), ("/meter", -35.0, 0.0), STATUS, link(stage, "none"))
    assert shown(pd, "lamp") == FAULTS["no-audio"].text


def test_the_messages_of_the_first_release_are_enough(stage, pd):
    stage.say(("/piece", "Lantern", "auto", 7), STATUS, link(stage)[:-1])
    keys = ("title", "lamp", "number", "next-title", "edited")
    assert [shown(pd, key) for key in keys] == ["Lantern", "following", "", "", ""]


def test_a_daemon_on_another_port_is_the_wrong_one(stage, pd):
    with Daemon(send_to=[stage.reply_port]):
        wait_to_show(pd, "lamp", FAULTS["other-daemon"].text)


@pytest.mark.parametrize(
    ("name", "seen"),
    [
        ("a; pd quit, [exit]", "a; pd quit, [exit]"),
        ("$1 } {\\", "$\N{ZERO WIDTH SPACE}1 \u2775 \u2774/"),
        ("bang", "bang"),
        ("é" * 50, "é" * 37 + "…"),
    ],
    ids=["punctuation", "expanded", "selector", "long"],
)
def test_a_name_is_only_ever_text_and_stays_in_its_box(stage, pd, name, seen):
    stage.say(("/cue", 1, name))
    assert shown(pd, "last-name") == seen


@pytest.mark.parametrize(
    "folder", ["", "/Users/Zoë/My Pieces" * 15 + "/", "C:" + "\\x" * 150 + "\\"], ids=len
)
@pytest.mark.parametrize("hint", ["", "; choose from: " + "score, " * 30], ids=len)
def test_an_errors_cause_is_in_sight_whatever_its_path(stage, pd, folder, hint):
    parts = ("etude.yaml: line 12: ", "etude.musicxml: there is no 3/4 bar in the score")
    stage.say(("/error", "".join(folder + part for part in parts) + hint))
    lines = shown(pd, "notice").splitlines()
    assert all("".join(part.split()) in "".join("".join(lines).split()) for part in parts)
    assert len(lines) <= 3
    assert max(map(len, lines)) <= DISPLAYS["notice"].columns


def test_the_buttons_send_their_commands(stage, pd):
    for key, button in BUTTONS.items():
        if button.command:
            pd.send(f"panel-{key} bang")
            address, *arguments = button.command.split()
            assert stage.hear() == (address, *map(float, arguments))


def test_go_and_chase_send_what_was_typed_last(stage, pd):
    pd.send("panel-go bang")  # with nothing typed, nothing is sent
    for kind, typed, place, ending in (
        ("bar", "9", 9, ""),
        ("cue", "3", 3, "cue"),
        ("mark", "symbol float", "float", ""),
    ):
        pd.send(f"panel-to-{kind} {typed}", "panel-go bang", "panel-chase bang")
        assert [stage.hear(), stage.hear()] == [(f"/goto{ending}", place), (f"/chase{ending}", place)]
        pd.settle()
        assert (shown(pd, "to-kind"), shown(pd, "to-place")) == (kind, str(place))


def test_it_tells_the_truth_about_a_real_daemon(tmp_path):
    port, reply_port = free_port(), free_port()
    library = library_copy(tmp_path / "library", port, reply_port)
    objects, wires = watched_panel(library, "oscfollower~")
    (tmp_path / "tune.txt").write_text("NOTE C4 1\nNOTE D4 1\nNOTE E4 1\n")
    piece = tmp_path / "piece.yaml"
    piece.write_text(json.dumps({"score": "tune.txt", "title": "First title"}))
    programme = tmp_path / "evening.yaml"
    programme.write_text(json.dumps({"pieces": ["piece.yaml", "tune.txt"]}))
    with (
        Daemon(programme, port=port, send_to=[reply_port]) as daemon,
        Pd(
            tmp_path,
            bench(tmp_path, *objects, "noise~", wires=[*wires, (len(objects), 0, 0, 0)]),
            library=library,
        ) as pd,
    ):
        wait_to_show(pd, "title", "First title")
        wait_to_show(pd, "lamp", FAULTS["no-input"].text)
        pd.send("pd dsp 1")
        wait_to_show(pd, "lamp", STATES["stopped"].text)
        pd.wait_until(lambda: pd.printed("level")[-1] != EMPTY)
        pd.send("pd dsp 0")
        wait_to_show(pd, "lamp", FAULTS["no-audio"].text)
        wait_to_show(pd, "input", "no input")
        pd.wait_for("level", EMPTY)

        piece.write_text(json.dumps({"score": "tune.txt", "title": "Second title"}))
        wait_to_show(pd, "edited", "edited")
        pd.send("panel-reload bang")
        wait_to_show(pd, "title", "Second title")
        wait_to_show(pd, "edited", "")
        for button, number, coming in (("next", "2/2", ""), ("previous", "1/2", "tune")):
            pd.send(f"panel-{button}-piece bang")
            wait_to_show(pd, "number", number)
            wait_to_show(pd, "next-title", coming)
        for mode in ("concert", "rehearsal"):
            pd.send("panel-change-mode bang")
            wait_to_show(pd, "mode", mode)

        with Daemon(send_to=[reply_port]):
            wait_to_show(pd, "lamp", FAULTS["two-daemons"].text)
        wait_to_show(pd, "lamp", FAULTS["no-audio"].text)
        wait_to_show(pd, "title", "Second title")
        daemon.kill()
        wait_to_show(pd, "lamp", NO_DAEMON)
        wait_to_show(pd, "input", "no daemon")

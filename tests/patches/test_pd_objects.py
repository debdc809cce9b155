"""Each object in real Pd. A socket stands in for the daemon, so that it can say anything."""

import numpy as np
import psutil
import pytest
import soundfile

from tests.support.daemon import LOOPBACK
from tests.support.pd import LIBRARY, RATE, Pd, bench

pytestmark = pytest.mark.needs("pd")

OUTLETS = [(0, 0, "cue", 0), (0, 1, "message", 0), (0, 2, "connected", 0)]
UNSAFE_TEXT = "a; pd quit, $1 } [exit] {"


@pytest.mark.parametrize("name", [str(path.relative_to(LIBRARY)) for path in sorted(LIBRARY.rglob("*.pd"))])
def test_every_patch_loads_and_runs_with_no_error_and_no_path(stage, name):
    with Pd(stage.folder, stage.library / name) as pd:
        pd.send("pd dsp 1")
        pd.settle()
    assert pd.lines == ["settled: bang"]


def test_a_missing_object_would_be_noticed(tmp_path):
    with pytest.raises(AssertionError), Pd(tmp_path, bench(tmp_path, "oscfollower.nothing")) as pd:
        pd.settle()


@pytest.mark.parametrize("arguments", ["", "{0}", "{0} {1}"])
def test_both_ports_are_optional(stage, arguments):
    follower = "oscfollower~ " + arguments.format(stage.port, stage.reply_port)
    pd = stage.open(follower, wires=[*OUTLETS, ("command", 0, 0, 1)])
    stage.say(("/cue", 7, "freeze"), ("/cue", 8, ""))
    pd.send("command /goto 12 3", "command chase B", "command next")
    assert pd.printed("cue") == ["7", "8"]
    assert [stage.hear() for _ in range(3)] == [("/goto", 12, 3), ("/chase", "B"), ("/next",)]


def test_the_signal_arrives_bit_for_bit(stage):
    noise = np.random.default_rng(0).uniform(0.1, 1, 5000).astype(np.float32)
    soundfile.write(stage.folder / "noise.wav", noise, RATE, "FLOAT")
    pd = stage.open("readsf~", "oscfollower~", wires=[(0, 0, 1, 0), ("file", 0, 0, 0)])
    pd.send("file open noise.wav", "file 1", "pd dsp 1")
    blocks = [stage.hear() for _ in range(30)]
    assert [block[:3] for block in blocks] == [("/audio", seq, RATE) for seq in range(30)]
    assert np.array_equal(np.trim_zeros(np.concatenate([block[3:] for block in blocks])), noise)


@pytest.mark.parametrize("argument", ["", "{}"])
def test_the_loudspeakers_sum_arrives_in_the_same_blocks_as_the_player(stage, argument):
    channels = np.random.default_rng(0).uniform(0.1, 0.5, (5000, 3)).astype(np.float32)
    player, left, right = channels.T
    soundfile.write(stage.folder / "noise.wav", channels, RATE, "FLOAT")
    objects = ("readsf~ 3", "oscfollower~", "oscfollower.speakers~ " + argument.format(stage.port))
    pd = stage.open(*objects, wires=[(0, 0, 1, 0), (0, 1, 2, 0), (0, 2, 2, 1), ("file", 0, 0, 0)])
    pd.send("file open noise.wav", "file 1", "pd dsp 1")
    heard = [stage.hear() for _ in range(60)]
    starts = []
    for address, sent in (("/audio", player), ("/speakers", left + right)):
        blocks = [block[1:] for block in heard if block[0] == address]
        assert [block[:2] for block in blocks] == [(seq, RATE) for seq in range(30)]
        samples = np.concatenate([block[2:] for block in blocks])
        assert np.array_equal(np.trim_zeros(samples), sent)
        starts.append(np.flatnonzero(samples)[0])
    assert starts[0] == starts[1]


def test_replies_are_heard_on_loopback_only(stage):
    pd = stage.open("oscfollower~")
    stage.say()
    bound = [each.laddr for each in psutil.Process(pd.pid).net_connections("udp")]
    assert bound == [(LOOPBACK, stage.reply_port)]


def test_addresses_stay_whole_so_a_cues_own_message_is_never_taken_for_the_daemons(stage):
    pd = stage.open("oscfollower.link", wires=[*OUTLETS, ("reverb", 0, "reverb", 0)])
    stage.say(("/cue/5", 1), ("/send/reverb", 0.5), ("/status/light", "on"), ("/a/b/c",))
    assert pd.printed("message")[:4] == ["/cue/5 1", "/send/reverb 0.5", "/status/light on", "/a/b/c"]
    assert (pd.printed("cue"), pd.printed("reverb"), pd.printed("connected")) == ([], [], ["0"])


def test_a_named_message_reaches_its_receive_as_a_qlist_would_send_it(stage):
    names = ("volume", "pdq", "midi-note", "set")
    pd = stage.open("oscfollower.link", wires=[(name, 0, "got", 0) for name in names])
    stage.say(
        ("/send", "volume", 0.5),
        ("/send", "pdq"),
        ("/send", "nobody", 1),
        ("/send", "midi-note", 60, 100),
        ("/send", "set", "mode", 2),
    )
    assert pd.printed("got") == ["0.5", "bang", "60 100", "mode 2"]


def test_nothing_from_a_score_reaches_pd_its_windows_or_our_insides(stage):
    reserved = (
        "pd",
        "pd-bench-0.pd",
        "#N",
        "#X",
        "#A",
        ".x1f",
        "oscfollower-replies",
        "oscfollower-1003-block",
    )
    spies = [(name, 0, "spy", 0) for name in ("pd", "pd-bench-0.pd", ".x1f", "oscfollower-1003-block")]
    pd = stage.open("oscfollower.link", wires=[*spies, ("text", 0, "text", 0)])
    stage.say(*[("/send", name, "dsp", 0) for name in reserved], ("/send", 5, 1), ("/send",), ("/pd", "quit"))
    stage.say(("/send", "text", "symbol", UNSAFE_TEXT), ("/send", "x; pd", "quit"))
    assert pd.printed("spy") == []
    assert len(pd.printed("oscfollower")) == len(reserved)
    assert [text.replace("\\", "") for text in pd.printed("text")] == [f"symbol {UNSAFE_TEXT}"]


def test_a_second_connection_to_one_daemon_neither_steals_nor_doubles_anything(stage):
    pd = stage.open(
        "oscfollower~",
        wires=[*OUTLETS, ("volume", 0, "volume", 0)],
        beside=[stage.library / "oscfollower.link-help.pd"],
    )
    stage.say(("/cue", 1, ""), ("/send", "volume", 1))
    assert (pd.printed("cue"), pd.printed("volume")) == (["1"], ["1"])


def test_a_cue_is_picked_by_number_or_name_and_by_daemon(stage):
    cues = ("2", "thaw", f"2 {stage.port}", f"2 {stage.reply_port}")
    wires = [(n + 1, outlet, f"{n}-{outlet}", 0) for n in range(len(cues)) for outlet in (0, 1)]
    pd = stage.open("oscfollower.link", *(f"oscfollower.cue {cue}" for cue in cues), wires=wires)
    stage.say(
        ("/cue", 1, ""), ("/cue", 2, "freeze"), ("/chased", 3, "thaw"), ("/missed", 2, "freeze", "late")
    )
    assert sorted(line for line in pd.lines if line[0].isdigit()) == ["0-0: bang", "1-1: bang", "2-0: bang"]


def test_notes_go_out_from_a_list_or_from_two_inlets(stage):
    pd = stage.open("oscfollower.midi", wires=[("pitch", 0, 0, 0), ("velocity", 0, 0, 1)])
    pd.send("pitch 60 100", "velocity 0", "pitch 60")
    assert [stage.hear(), stage.hear()] == [("/note", 60, 100), ("/note", 60, 0)]


def test_the_bass_waits_for_its_beat_unless_there_is_a_panic(stage):
    pd = stage.open("oscfollower.link", "oscfollower.bass", wires=[(1, 0, "bass", 0)])
    stage.say(
        ("/bass", 38.0, 1000.0, 1.0), ("/panicked",), ("/bass", 43.0, 1200.0, 1.0), ("/bass", 40.0, 0.0, 1.0)
    )
    pd.wait_for("bass", "43")
    assert pd.printed("bass") == ["40", "43"]


def test_the_qlist_example_takes_cues_in_any_order(stage):
    example = stage.library / "examples" / "oscfollower-qlist.pd"
    pd = stage.open(wires=[("qlist-pitch", 0, "pitch", 0)], beside=[example])
    stage.say(*[("/cue", number, "") for number in (1, 2, 5, 99, 7, 3)])
    assert pd.printed("pitch") == ["50", "53", "45", "50", "57"]

"""A release's own Pd patches, in real Pd and in real time, with today's daemon."""

from contextlib import contextmanager

import pytest
import soundfile
from scipy.signal import resample_poly

from tests.support.daemon import Daemon, free_port
from tests.support.pd import RATE, Pd, bench, move_ports
from tools.pin_release.observe import EIGHTH_SECONDS, TAKE

pytestmark = pytest.mark.needs("pd")

BARS_7_TO_9 = 10.62, 14.4  # seconds of the take
OUTLETS = [(0, 0, "cue", 0), (0, 1, "message", 0), (0, 2, "connected", 0)]


@contextmanager
def connected(release, *objects, wires, beside=()):
    """The first object is the follower. `beside` are more of the release's patches to open."""
    library, port, reply_port = release / "patches/pd/oscfollower", free_port(), free_port()
    move_ports(library, port, reply_port)
    patches = [*(library / name for name in beside), bench(release, *objects, wires=wires)]
    with (
        Daemon(release / "live.yaml", port=port, send_to=[reply_port]) as daemon,
        Pd(release, *patches, library=library) as pd,
    ):
        pd.wait_for("connected", "1")
        yield pd, daemon


def test_sound_brings_cues_to_every_object(release):
    samples, rate = soundfile.read(release / TAKE)
    start, end = (round(seconds * rate) for seconds in BARS_7_TO_9)
    soundfile.write(release / "played.wav", resample_poly(samples[start:end], RATE, rate), RATE)
    cues = ("oscfollower.cue echo", "oscfollower.cue 5")
    objects = ("oscfollower~", "readsf~", *cues, "oscfollower.bass", "oscfollower.panel")
    wires = [*OUTLETS, ("command", 0, 0, 1), ("file", 0, 1, 0), (1, 0, 0, 0), ("volume", 0, "volume", 0)]
    wires += [(2, 1, "echo-chased", 0), (3, 0, "bell", 0), (4, 0, "bass", 0)]
    with connected(release, *objects, wires=wires) as (pd, daemon):
        pd.send("command /chase 7")
        pd.wait_for("echo-chased", "bang")
        pd.send("file open played.wav", "file 1", "pd dsp 1")
        pd.wait_until(lambda: "/light 2" in pd.printed("message"))
        assert daemon.heard("/error") == []
    assert (pd.printed("cue"), pd.printed("bell"), pd.printed("volume")) == (
        ["4", "5", "6"],
        ["bang"],
        ["0.5"],
    )
    assert pd.printed("bass")


def test_keys_bring_cues(release):
    eighth = f"metro {1000 * EIGHTH_SECONDS:.0f}"
    pitches = ("f", "+ 1", "select 0 1 2 3 4 6", "77(", "76(", "74(", "72(", "79(", "76(")  # bar 7, and on
    wires = [*OUTLETS, ("velocity", 0, 0, 1), ("command", 0, 0, 2), ("play", 0, 1, 0)]
    wires += [(1, 0, 2, 0), (2, 0, 3, 0), (3, 0, 2, 1), (2, 0, 4, 0)]
    wires += [wire for n in range(6) for wire in ((4, n, 5 + n, 0), (5 + n, 0, 0, 0))]
    with connected(release, "oscfollower.midi", eighth, *pitches, wires=wires) as (pd, daemon):
        pd.send("command /goto 7", "velocity 80", "play 1")
        pd.wait_for("cue", "5")
        assert daemon.heard("/error") == []
    assert pd.printed("cue") == ["4", "5"]


def test_the_example_piece_connects_and_steps_its_cues(release):
    wires = [("command", 0, 0, 0), (0, 0, "message", 0), (0, 1, "connected", 0)]
    example = ["examples/oscfollower-piece.pd"]
    with connected(release, "oscfollower.remote", wires=wires, beside=example) as (pd, _):
        pd.send("command /gotocue 5", "command /next")
        pd.wait_until(lambda: "/cue 5 bell" in pd.printed("message"))

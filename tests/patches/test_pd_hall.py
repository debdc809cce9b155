"""A concert in real Pd: a player and a delay line reach the microphone through a hall."""

import json

import mido
import numpy as np
import pytest
import soundfile

from oscfollower.io.recording import Sound, Wait, steps
from oscfollower.rehearsal.perform import Style, perform
from oscfollower.rehearsal.synth import render
from oscfollower.score.load import load_piece
from tests.support.daemon import Daemon, free_port, table
from tests.support.pd import LIBRARY, RATE, Pd
from tests.support.speakers import lag, recorded
from tools.patchgen.model import Patch
from tools.patchgen.pd_file import pd_text

pytestmark = pytest.mark.needs("pd")

# Each phrase turns back on itself after a held note, so that its echo plays the notes that are due next.
PHRASES = ((72, 74, 76), (79, 77, 76), (69, 71, 72), (77, 76, 74))
NOTES = [
    (pitch, beats) for phrase in PHRASES for pitch, beats in zip(phrase * 2, (1, 1, 4, 1, 1, 2), strict=True)
]
BPM = 150
ECHO_MS, ECHO_GAIN = 1200, 0.5  # 6 dB under the player
FLIGHT_MS = 45  # the sound card's latency, and the way from the loudspeakers to the microphone
WALLS_MS, REVERBERATION_MS, WALL_GAIN = (29.7, 37.1, 41.1, 43.7, 53.3, 61.9), 1200, 0.08
ON_TIME = 0.15  # seconds


def write_piece(folder):
    """There is a cue on every note."""
    midi = mido.MidiFile(ticks_per_beat=1)
    track = midi.add_track()
    track.append(mido.MetaMessage("set_tempo", tempo=mido.bpm2tempo(BPM)))
    cues, beat = [], 0
    for pitch, beats in NOTES:
        track += [mido.Message("note_on", note=pitch), mido.Message("note_off", note=pitch, time=beats)]
        cues.append({"bar": beat // 4 + 1, "beat": beat % 4 + 1})
        beat += beats
    midi.save(folder / "canon.mid")
    (folder / "canon.yaml").write_text(json.dumps({"score": "canon.mid", "cues": cues}))
    return folder / "canon.yaml"


def write_patch(folder, port, reply_port):
    p = Patch("pd")

    def chain(*texts):
        boxes = [p.box(0, 0, text) for text in texts]
        p.wire(*boxes)
        return boxes

    _, player, _ = chain("r player", "readsf~", f"delwrite~ echo {ECHO_MS}")
    p.wire(player[1], p.box(0, 0, "print ended"))
    _, electronics, _ = chain(f"delread~ echo {ECHO_MS}", f"*~ {ECHO_GAIN}", f"oscfollower.speakers~ {port}")
    p.wire(electronics, p.box(0, 0, f"delwrite~ flight {FLIGHT_MS}"))
    _, air, follower, _ = chain(
        f"delread~ flight {FLIGHT_MS}", "*~ 1", f"oscfollower~ {port} {reply_port}", "print cue"
    )
    p.wire(player, air)
    p.wire(follower[2], p.box(0, 0, "print connected"))
    for number, ms in enumerate(WALLS_MS):  # Schroeder's parallel comb filters
        fading = 10 ** (-3 * ms / REVERBERATION_MS)
        *_, reflection, wall = chain(
            f"delread~ wall{number} {ms}", "lop~ 6000", f"*~ {fading:.3f}", f"delwrite~ wall{number} {ms}"
        )
        p.wire(air, wall)
        p.wire(reflection, p.box(0, 0, f"*~ {WALL_GAIN}"), follower)
    (folder / "hall.pd").write_text(pd_text(p), encoding="utf-8")
    return folder / "hall.pd"


def seconds_heard(take, times):
    """The daemon's times, less the waits in which Pd sent nothing."""
    spans = [
        (step.seconds, 0.0) if isinstance(step, Wait) else (len(step.samples) / step.rate,) * 2
        for step in steps(take)
        if isinstance(step, Sound | Wait)
    ]
    return np.interp(times, *np.cumsum(spans, axis=0).T).tolist()


def test_every_cue_comes_back_on_time_through_a_delay_and_a_hall(tmp_path):
    piece, take, log = write_piece(tmp_path), tmp_path / "take.rec", tmp_path / "cues.tsv"
    performance = perform(load_piece(piece).score, Style(), 0)
    played = render(performance, RATE, "flute")
    soundfile.write(tmp_path / "played.wav", played, RATE)
    port, reply_port = free_port(), free_port()
    flags = ("--mode", "concert", "--record", take, "--log", log)
    with (
        Daemon(piece, *flags, port=port, send_to=[reply_port]) as daemon,
        Pd(tmp_path, write_patch(tmp_path, port, reply_port), library=LIBRARY) as pd,
    ):
        pd.wait_for("connected", "1")
        pd.send("player open played.wav", "player 1", "pd dsp 1")
        pd.wait_for("ended", "bang")
        daemon.sync()
        assert daemon.stop() == 0
        pd.wait_for("connected", "0")
    assert pd.printed("cue") == [str(number) for number in range(1, len(NOTES) + 1)]

    # Times are the daemon's, in seconds of input, so that a busy machine cannot make a cue late.
    microphone, feed = recorded(take)
    start = lag(played, microphone)
    assert lag(played, feed) - start == pytest.approx(ECHO_MS * RATE / 1000, abs=RATE / 100)
    fired = [float(row["time"]) for row in table(log.read_text()) if row["event"] == "cue"]
    due = [time + start / RATE for time, *_ in performance.truth()]
    assert seconds_heard(take, fired) == pytest.approx(due, abs=ON_TIME)

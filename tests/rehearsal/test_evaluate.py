import csv
import subprocess
import sys

import mido
import pytest
import soundfile

from oscfollower.core.bundle import bundled
from oscfollower.rehearsal.perform import Style, Take, perform
from oscfollower.rehearsal.synth import render
from oscfollower.score.load import load_piece
from tests.support.daemon import Daemon

SCORE = bundled("scores") / "lantern.musicxml"
TICKS_A_SECOND = 960  # at mido's default tempo and resolution


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("evaluate")
    played = perform(load_piece(SCORE).score, Style(takes=(Take(end=27), Take(start=12, end=33, wait=2))))
    soundfile.write(folder / "take.wav", render(played, 22050), 22050)
    track, before = mido.MidiTrack(), 0
    for seconds, pitch, velocity in played.midi():
        tick = round(seconds * TICKS_A_SECOND)
        track.append(mido.Message("note_on", note=pitch, velocity=velocity, time=tick - before))
        before = tick
    mido.MidiFile(tracks=[track]).save(folder / "take.mid")
    for name, shift, unit in (("truth", 0, 1), ("early", -0.2, 1), ("milliseconds", 0, 1000)):
        rows = [f"{(time + shift) * unit:.2f},{beat:.2f}\n" for time, beat, _ in played.truth()]
        (folder / f"{name}.csv").write_text("".join(["time,beat\n", *rows]))
    return folder


def evaluate(folder, performance, reference, *flags):
    command = [
        sys.executable,
        "-m",
        "oscfollower",
        "evaluate",
        SCORE,
        folder / performance,
        folder / reference,
    ]
    done = subprocess.run([*command, *flags], capture_output=True, text=True)
    return done, list(csv.DictReader(done.stdout.splitlines(), delimiter="\t"))


def test_the_default_follower_on_audio(folder):
    _, (row,) = evaluate(folder, "take.wav", "truth.csv")
    assert (row["follower"], row["jumps"], row["note_error_rate"]) == ("auto", "1", "-")
    assert float(row["precision"]) > 0.8 and float(row["recovery_rate"]) == 1


def test_a_recording_made_by_the_daemon_is_scored_like_a_sound_file(folder):
    with Daemon(SCORE, "--record", folder / "take.recording") as daemon:
        daemon.stream(*soundfile.read(folder / "take.wav", dtype="float32"))
        daemon.sync()
        daemon.stop()
    _, (row,) = evaluate(folder, "take.recording", "truth.csv")
    assert float(row["frame_accuracy"]) > 0.7


def test_followers_and_tolerances_side_by_side(folder):
    flags = ["--follower", "hmm", "--follower", "hybrid,auto", "--tolerance", "100", "--tolerance", "300"]
    _, rows = evaluate(folder, "take.mid", "early.csv", *flags)
    assert [row["follower"] for row in rows] == ["hmm", "hmm", "hybrid", "hybrid", "auto", "auto"]
    for strict, lenient in zip(rows[::2], rows[1::2], strict=True):
        assert float(strict["precision"]) < 0.1 < 0.7 < float(lenient["precision"])
        assert float(lenient["latency_ms"]) == pytest.approx(200, abs=10)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("take.mid", "truth.csv", "--follower", "hmm,mono"), "cannot follow MIDI"),
        (("take.mid", "truth.csv", "--tolerance", "nan"), "--tolerance"),
        (("take.mid", "milliseconds.csv"), "time_ms"),
        (("take.mid", "absent.csv"), "absent.csv"),
        (("take.mid", "take.wav"), "not a text file"),
    ],
)
def test_bad_input_is_refused_before_any_row(folder, arguments, message):
    done, _ = evaluate(folder, *arguments)
    assert (done.returncode, done.stdout) == (2, "") and message in done.stderr

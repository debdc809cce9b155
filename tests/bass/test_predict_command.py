import csv
import subprocess
import sys

import mido
import pytest
import soundfile

from tests.support.songs import RATE, song

PIECE = song(times=4, start=0.5)


@pytest.fixture
def folder(tmp_path):
    soundfile.write(tmp_path / "song.wav", PIECE.audio(), RATE)
    (tmp_path / "beats.txt").write_text("".join(f"{beat}\n" for beat in PIECE.beats))
    track, before = mido.MidiTrack(), 0
    for time, pitch, velocity in PIECE.key_events():
        track.append(mido.Message("note_on", note=pitch, velocity=velocity, time=round(time * 960) - before))
        before = round(time * 960)
    mido.MidiFile(tracks=[track]).save(tmp_path / "song.mid")
    return tmp_path


def predict(folder, words):
    command = [sys.executable, "-m", "oscfollower", "predict", *words.split()]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)


@pytest.mark.parametrize(
    "words", ["song.wav", "song.wav --beats beats.txt --method paper", "song.mid --bpm 120 --first-beat 0.5"]
)
def test_the_rows_and_the_midi_file_hold_the_bass_line(folder, words):
    done = predict(folder, f"{words} --midi bass.mid --bass-range 24 35")
    assert done.returncode == 0, done.stderr
    rows = [row for row in csv.DictReader(done.stdout.splitlines(), delimiter="\t") if row["root"] != "-1"]
    last = [row for row in rows if float(row["at"]) < PIECE.end - 0.1][-8:]
    assert [int(row["root"]) for row in last] == PIECE.roots[-8:]
    assert [float(row["at"]) for row in last] == pytest.approx(PIECE.beats[-8:], abs=0.02)
    assert all(0 <= float(row["source"]) < float(row["time"]) < float(row["at"]) for row in last)
    time, written = 0.0, []
    for message in mido.MidiFile(folder / "bass.mid"):
        time += message.time
        if message.type == "note_on":
            written.append((pytest.approx(time, abs=0.001), message.note))
    assert [(float(row["at"]), int(row["pitch"])) for row in rows] == written
    assert all(int(row["pitch"]) == 24 + int(row["root"]) for row in rows)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("gone.wav", "gone.wav"),
        ("beats.txt", "beats.txt: this is not"),
        ("song.wav --beats song.wav", "song.wav: "),
        ("song.wav --beats beats.txt --bpm 100", "only one"),
        ("song.mid --midi song.mid", "would replace an input"),
        ("song.mid --midi nowhere/bass.mid", "no such folder"),
    ],
)
def test_bad_input_gets_one_message_and_loses_nothing(folder, words, message):
    before = {path: path.read_bytes() for path in folder.iterdir()}
    done = predict(folder, words)
    assert (done.returncode, done.stdout) == (2, "")
    assert message in done.stderr.splitlines()[-1]
    assert "Traceback" not in done.stderr
    assert {path: path.read_bytes() for path in folder.iterdir()} == before

"""What every command does when its surroundings fail it."""

import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support.score_files import saved

OSCFOLLOWER = [sys.executable, "-m", "oscfollower"]
BUFFERED = {name: value for name, value in os.environ.items() if name != "PYTHONUNBUFFERED"}
LONG = "NOTE C4 1\nNOTE D4 1\n" * 5000  # its events overfill a pipe


def run(folder, *words, stdout=subprocess.PIPE, **environment):
    command, env = [*OSCFOLLOWER, *words], BUFFERED | environment
    return subprocess.run(command, cwd=folder, env=env, stdout=stdout, stderr=subprocess.PIPE, text=True)


@pytest.mark.parametrize("notes", ["NOTE C4 1", LONG], ids=["short", "long"])
def test_a_closed_pipe_ends_it_quietly(tmp_path, notes):
    saved(tmp_path, f"BPM 60\n{notes}")
    reading, writing = os.pipe()
    os.close(reading)
    with os.fdopen(writing, "w") as pipe:
        result = run(tmp_path, "check", "score", "--events", stdout=pipe)
    assert (result.returncode, result.stderr) == (1, "")


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
def test_a_full_disk_gets_one_message(tmp_path):
    saved(tmp_path, "BPM 60\nNOTE C4 1")
    with Path("/dev/full").open("w") as full:
        result = run(tmp_path, "check", "score", stdout=full)
    assert (result.returncode, result.stderr) == (
        2,
        "oscfollower: standard output: no space left on device\n",
    )


@pytest.mark.skipif(sys.platform == "win32", reason="needs SIGINT")
def test_ctrl_c_ends_it_quietly(tmp_path):
    with subprocess.Popen(
        [*OSCFOLLOWER, "check", saved(tmp_path, f"BPM 60\n{LONG}"), "--events"],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # a background job ignores it
    ) as process:
        process.stdout.read(1)
        process.send_signal(signal.SIGINT)
        assert (process.communicate()[1], process.returncode) == (b"", 130)


def test_a_name_that_is_too_long_gets_one_message(tmp_path):
    result = run(tmp_path, "patches", "x" * 300)
    assert (result.returncode, result.stderr.count("\n")) == (2, 1)


def test_a_name_outside_the_code_page_is_escaped(tmp_path):
    saved(tmp_path, "BPM 60\nNOTE C4 1 été")
    assert r"\xe9t\xe9" in run(tmp_path, "check", "score", PYTHONIOENCODING="ascii").stdout


@pytest.mark.parametrize("typed", ["442,5", "885/2"])
def test_flags_take_decimal_commas_and_fractions(tmp_path, typed):
    saved(tmp_path, "BPM 60\nNOTE C4 1")
    assert "A at 442.5 Hz" in run(tmp_path, "check", "score", "--tuning", typed).stdout


def test_a_picture_never_replaces_the_score(tmp_path):
    score = saved(tmp_path, "NOTE C4 1")
    assert "would replace an input" in run(tmp_path, "check", "score", "--plot", "score").stderr
    assert score.read_text() == "NOTE C4 1"

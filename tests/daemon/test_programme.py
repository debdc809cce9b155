"""A real daemon through an evening of pieces."""

import json
import subprocess
import sys
import time

import pytest

from tests.support.daemon import Daemon, bundle, free_port, packet, table
from tests.support.etude import CUES, RATE, bar_starts, sound, write_etude

AT_START = "  - {at: start, number: 50, name: preset}\n"
PRESET = (50, "preset")


@pytest.fixture
def evening(tmp_path):
    for name in ("one", "two", "three"):
        piece = write_etude(tmp_path, name)
        piece.write_text(piece.read_text().replace("name: bar", f"name: {name}"))
    path = tmp_path / "evening.yaml"
    path.write_text("version: 1\npieces:\n  - one.yaml\n  - two.yaml\n  - three.yaml\n")
    return path


def append(path, text):
    path.write_text(path.read_text() + text)


def names(title, first=1, last=6):
    return [f"{title}{bar}" for bar in range(first, last + 1)]


def fired(daemon):
    return [name for _, name in daemon.heard("/cue")]


def present(daemon):
    daemon.sync()
    title, *_, number, count, next_title = daemon.heard("/piece")[-1]
    return title, number, count, next_title


def oscfollower(*words):
    command = [sys.executable, "-m", "oscfollower", *map(str, words)]
    return subprocess.run(command, capture_output=True, text=True, timeout=300)


def test_a_stopped_daemon_fires_nothing_until_it_is_started(tmp_path):
    piece = write_etude(tmp_path)
    append(piece, AT_START)
    with Daemon(piece, "--stopped", "--record", tmp_path / "take.rec") as daemon:
        daemon.send("/gain", 3)
        daemon.stream(sound()[: bar_starts(3)], RATE)
        daemon.send("/note", 60, 80)  # which changes the engine
        daemon.send("/reload")
        daemon.wait_until(lambda: "Loaded" in daemon.stderr)
        assert (daemon.sync()[0], daemon.heard("/cue")) == ("stopped", [])
        daemon.send("/start")
        assert (daemon.sync()[0], daemon.heard("/cue")) == ("waiting", [PRESET])
        daemon.stop()
    rows = table(oscfollower("follow", piece, tmp_path / "take.rec", "--cues").stdout)
    assert [row["name"] for row in rows] == ["preset"]


def test_the_bass_can_start_stopped():
    with Daemon(None, "--follower", "free", "--stopped") as daemon:
        assert daemon.sync()[0] == "stopped"
        daemon.send("/start")
        assert daemon.sync()[0] != "stopped"


def test_an_evening_keeps_its_settings_and_its_recording_replays(evening, tmp_path):
    append(tmp_path / "two.yaml", AT_START + "tuning: 415\n")
    quiet = sound() / 1000  # under the level of silence, but for the gain
    with Daemon(evening, "--log", tmp_path / "log.tsv", "--record", tmp_path / "take.rec") as daemon:
        assert (present(daemon), daemon.sync()[0]) == (("one", 1, 3, "two"), "stopped")
        for setting in (
            ("/mode", "concert"),
            ("/gain", 60),
            ("/silence", -60),
            ("/tuning", 441),
            ("/start",),
        ):
            daemon.send(*setting)
        daemon.stream(quiet, RATE)
        daemon.send("/nextpiece")
        daemon.stream(quiet[: bar_starts(3)], RATE)  # the player warms up
        assert (present(daemon), daemon.sync()[:3]) == (("two", 2, 3, "three"), ("stopped", "concert", 1))
        assert fired(daemon) == names("one")
        daemon.wait_for_text("/warning", "the tuning of 441 Hz is kept, though two asks for 415")
        daemon.send("/start")
        daemon.stream(quiet, RATE)
        daemon.send_packet(bundle(packet("/gotopiece", 1), packet("/start")))
        daemon.stream(quiet, RATE)
        assert fired(daemon) == [*names("one"), "preset", *names("two"), *names("one")]
        daemon.stop()
        state = json.loads(next((daemon.folder / "state").iterdir()).read_text())["state"]
    kept = {"mode": "concert", "gain_db": 60, "silence_db": -60, "tuning_hz": 441}
    assert state["snapshot"]["settings"] == kept

    log = table((tmp_path / "log.tsv").read_text())
    assert [row["why"] for row in log if row["event"] == "load"] == ["piece 2 of 3", "piece 1 of 3"]
    moved = tmp_path / "elsewhere"
    moved.mkdir()
    for path in [*tmp_path.glob("*.yaml"), *tmp_path.glob("*.mid")]:
        path.rename(moved / path.name)
    rows = table(oscfollower("follow", moved / evening.name, tmp_path / "take.rec", "--cues").stdout)
    replayed = [(row["name"], float(row["time"])) for row in rows if row["what"] == "cue"]
    logged = [
        (row["name"], pytest.approx(float(row["time"]), abs=1e-3)) for row in log if row["event"] == "cue"
    ]
    assert replayed == logged
    assert "with a programme" in oscfollower("follow", moved / "one.yaml", tmp_path / "take.rec").stderr


def test_a_slip_of_the_foot_loses_no_piece(evening):
    with Daemon(evening, "--mode", "concert") as daemon:
        daemon.send("/previouspiece")
        daemon.wait_for_text("/error", "first piece")
        daemon.send("/start")
        daemon.stream(sound()[: bar_starts(4)], RATE)
        daemon.send_packet(bundle(packet("/nextpiece"), packet("/nextpiece")))
        assert present(daemon)[0] == "two"
        daemon.wait_for_text("/warning", "doubled press")
        daemon.wait_for_text("/warning", "one was left before cue 4")

        daemon.send("/previouspiece")
        daemon.send("/listen", 1)
        daemon.stream(sound()[bar_starts(4) :], RATE)
        assert fired(daemon) == names("one")

        daemon.send("/gotopiece", 2)
        daemon.send("/nextpiece")
        daemon.wait_for_text("/warning", "two was not played")
        daemon.send("/start")
        daemon.stream(sound()[: bar_starts(3)], RATE)
        for number, words in ((3, "piece 3 already"), (4, "no piece 4"), (0, "no piece 0")):
            daemon.send("/gotopiece", number)
            daemon.wait_for_text("/error", words)
        assert (present(daemon), daemon.sync()[6]) == (("three", 3, 3, ""), 2)


def test_a_last_fade_reaches_its_end_in_the_next_piece(evening, tmp_path):
    fade = "send:\n- {message: /fade, ramp: {from: 1, to: 0, over: 2 s}}\n- {message: /never, anchor: 6}"
    write_etude(tmp_path, "one", extra={2: fade})
    with Daemon(evening) as daemon:
        daemon.send("/start")
        daemon.stream(sound()[: bar_starts(2) + RATE // 4], RATE)
        daemon.send("/nextpiece")
        daemon.wait_for_text("/warning", "1 message of one will still go out")
        daemon.wait_for_text("/warning", "1 message of one will not go out")
        daemon.wait_until(lambda: (0.0,) in daemon.heard("/fade"))
        levels = [level for (level,) in daemon.heard("/fade")]
        assert levels == sorted(levels, reverse=True)
        assert len(levels) > 90
        daemon.send("/start")
        daemon.stream(sound(), RATE)
        assert (fired(daemon)[2:], daemon.heard("/never")) == (names("two"), [])


def test_a_crash_resumes_in_its_piece_whatever_has_become_of_the_others(evening, tmp_path):
    with Daemon(evening) as daemon:
        daemon.send("/mode", "concert")
        daemon.send("/nextpiece")
        assert present(daemon)[0] == "two"
        daemon.kill()
        daemon.start("--resume")
        assert (present(daemon)[0], daemon.sync()[:2]) == ("two", ("stopped", "concert"))
        daemon.send("/start")
        daemon.stream(sound()[: bar_starts(4)], RATE)
        daemon.kill()

        evening.write_text("pieces: [two.yaml, three.yaml, one.yaml]")
        (tmp_path / "three.mid").rename(tmp_path / "away.mid")
        daemon.start("--resume")
        daemon.wait_for_text("/warning", "piece 2 cannot be played")
        daemon.stream(sound()[bar_starts(4) :], RATE)
        assert (fired(daemon), present(daemon)[:2]) == (names("two"), ("two", 1))

        (tmp_path / "away.mid").rename(tmp_path / "three.mid")
        for _ in range(100):
            daemon.send("/gotopiece", 2)
            if present(daemon)[0] == "three":
                break
            time.sleep(0.1)
        assert (present(daemon)[0], daemon.sync()[:2]) == ("three", ("stopped", "concert"))


def test_an_error_in_the_last_piece_comes_at_the_start(evening, tmp_path):
    append(tmp_path / "three.yaml", "  - {bar: 99}\n")
    result = oscfollower("serve", evening, "--port", free_port(), "--send", free_port(), "--state", tmp_path)
    assert result.returncode == 2
    assert f"{evening}: line 5: {tmp_path / 'three.yaml'}: line 21" in result.stderr


def test_an_encore_is_loaded_as_ever_but_with_a_warning(evening, tmp_path):
    write_etude(tmp_path, "encore")
    with Daemon(evening, "--pieces", tmp_path) as daemon:
        (tmp_path / "two.mid").unlink()  # all was read at the start
        daemon.send("/mode", "concert")
        daemon.send("/load", "encore.yaml")
        daemon.wait_for_text("/warning", "concert mode is off")
        assert (present(daemon), daemon.sync()[:2]) == (("encore", 0, 3, "two"), ("waiting", "rehearsal"))
        daemon.stream(sound(), RATE)
        assert daemon.heard("/cue") == CUES

        # A reload that is overtaken must not land on the next piece.
        daemon.send_packet(bundle(packet("/reload"), packet("/nextpiece"), packet("/start")))
        daemon.wait_for_text("/warning", "two.mid has changed")
        daemon.stream(sound(), RATE)
        assert fired(daemon)[6:] == names("two")

"""A real daemon, and a piece that is saved while it runs."""

import os
import time

from oscfollower.daemon.edits import digests_as_loaded
from tests.support.daemon import Daemon
from tests.support.etude import CUES, RATE, bar_starts, sound, write_etude


def wait_for_edited(daemon, edited):
    daemon.wait_until(lambda: daemon.heard("/piece")[-1][3] == edited, f"edited {edited}")


def let_heartbeats_pass(daemon):
    daemon.wait_for("/link", len(daemon.heard("/link")) + 3)


def changes(daemon):
    return [text.split()[0] for (text,) in daemon.heard("/warning") if "changed on disk" in text]


def test_an_edit_is_announced_once_and_taken_up_on_request(tmp_path):
    piece = write_etude(tmp_path)
    text, score = piece.read_text(), (tmp_path / "etude.mid").read_bytes()
    with Daemon(piece) as daemon:
        piece.write_text(text)  # saved, but the same
        let_heartbeats_pass(daemon)
        assert len(daemon.heard("/piece")) == 1

        (tmp_path / "etude.mid").unlink()
        wait_for_edited(daemon, 1)
        (tmp_path / "etude.mid").write_bytes(score)
        wait_for_edited(daemon, 0)

        (tmp_path / "new").write_text(text.replace("bar1", "edit"))
        (tmp_path / "new").replace(piece)  # as many editors save
        wait_for_edited(daemon, 1)
        let_heartbeats_pass(daemon)
        assert (changes(daemon), daemon.sync()[9]) == (["etude.mid", "etude.yaml"], "bar1")
        daemon.send("/reload")
        wait_for_edited(daemon, 0)
        assert daemon.sync()[9] == "edit"


def test_watch_reloads_at_once_but_not_a_broken_file_nor_in_concert(tmp_path):
    piece = write_etude(tmp_path)
    text = piece.read_text()
    with Daemon(piece, "--watch") as daemon:
        daemon.stream(sound()[: bar_starts(3)], RATE)
        piece.write_text(text[: text.index("/level 3")])
        daemon.wait_for_text("/error", "Nothing has changed")
        let_heartbeats_pass(daemon)
        assert len(daemon.heard("/error")) == 1
        piece.write_text(text.replace("name:", "nmae:"))
        daemon.wait_for_text("/error", "did you mean 'name'? Nothing has changed")

        piece.write_text(text.replace("bar3", "edit"))
        daemon.wait_until(lambda: daemon.heard("/status")[-1][9] == "edit")
        daemon.stream(sound()[bar_starts(3) : bar_starts(4)], RATE)
        assert daemon.heard("/cue") == [*CUES[:2], (3, "edit")]

        daemon.send("/mode", "concert")
        daemon.sync()
        piece.write_text(text.replace("bar4", "later"))
        wait_for_edited(daemon, 1)
        let_heartbeats_pass(daemon)
        assert (daemon.sync()[9], changes(daemon)) == ("bar4", [])
        daemon.send("/mode", "rehearsal")
        daemon.wait_until(lambda: daemon.heard("/status")[-1][9] == "later")


def test_a_file_saved_during_its_load_counts_as_edited_but_one_from_a_fast_clock_does_not(tmp_path):
    path, now = write_etude(tmp_path), time.time()
    digests = []
    for saved in (now - 20, now - 5, now + 3600):
        os.utime(path, (saved, saved))
        digests.append(digests_as_loaded([path], began=now - 10))
    assert digests[0] == digests[2] != digests[1]

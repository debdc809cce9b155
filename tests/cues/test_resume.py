"""A real daemon in concert mode is killed while the player goes on."""

import pytest

from tests.support.daemon import Daemon
from tests.support.etude import RATE, bar_starts, sound, write_etude

BEAT = (bar_starts(2) - bar_starts(1)) // 4  # in samples


def fired(daemon):
    return [number for number, _ in daemon.heard("/cue")]


def test_cues_passed_while_the_daemon_was_gone_go_by_their_missed_rule(tmp_path):
    with Daemon(write_etude(tmp_path, extra={3: "missed: drop"}), "--mode", "concert") as daemon:
        daemon.stream(sound()[: bar_starts(2) - BEAT], RATE)
        daemon.kill()
        daemon.start("--resume")
        daemon.stream(sound()[bar_starts(4) + BEAT :], RATE)
        assert fired(daemon) == [1, 2, 4, 5, 6]
        assert [missed[0] for missed in daemon.heard("/missed")] == [3]


@pytest.mark.parametrize("beats_late", [0, 2])
def test_a_saved_place_that_is_a_bar_old_loses_no_cue(tmp_path, beats_late):
    """Between cues the place is saved only now and then."""
    with Daemon(write_etude(tmp_path), "--mode", "concert") as daemon:
        daemon.stream(sound()[: bar_starts(2) + BEAT // 2], RATE)
        daemon.kill()
        daemon.start("--resume")
        daemon.stream(sound()[bar_starts(3) + beats_late * BEAT :], RATE)
        assert fired(daemon) == [1, 2, 3, 4, 5, 6]

"""Today's daemon, with a release's OSC messages, saved state and cue log."""

import pytest

from tests.support.daemon import table
from tools.pin_release import observe


@pytest.mark.parametrize("floats", [False, True], ids=["ints", "floats"])
def test_every_message_is_obeyed_and_answered_as_it_was(release, expected, pinned, floats):
    heard = []
    for script in expected["conversations"].values():
        with observe.daemon_for(release, script) as daemon:
            assert observe.converse(daemon, release, script["steps"], floats=floats) == script["answers"]
        heard += daemon.messages
    for address, message in pinned("osc")["out"].items():
        sent = [each.arguments for each in heard if each.address == address]
        assert sent, f"{address} never came"
        assert [arguments for arguments in sent if not observe.fits_types(arguments, message["types"])] == []


def test_saved_state_resumes_at_its_place_and_fires_nothing_again(release, expected):
    for script in expected["resumed"].values():
        with observe.daemon_for(release, script) as daemon:
            assert observe.converse(daemon, release, script["steps"]) == script["answers"]


def test_a_cue_log_is_added_to_in_its_own_columns(release, expected):
    log, script = release / "cue-log.tsv", expected["logged"]
    before = log.read_text(encoding="utf-8")
    with observe.daemon_for(release, script, "--log", log) as daemon:
        observe.converse(daemon, release, script["steps"])
        daemon.stop()
    after = log.read_text(encoding="utf-8")
    assert after.startswith(before)

    def decisions(rows):
        events = ("start", "load", "command", "cue", "chased", "missed", "panic")
        return [(row["event"], row["bar"], row["cue"], row["name"]) for row in rows if row["event"] in events]

    old_rows = table(before)
    assert decisions(table(after)[len(old_rows) :]) == decisions(old_rows)

"""Today's code opens each file that a release wrote, and makes the same music of it."""

import json
from dataclasses import asdict

import jsonschema
import pytest
import yaml

from oscfollower import outputs
from tools.pin_release import observe

HEARD = 0.2  # seconds by which a refitted follower may move a cue
TIMED = 0.025  # and a message that only the clock times: one step of a ramp


def assert_same_timeline(now, then, tolerance):
    assert [what for _, what in now] == [what for _, what in then]
    assert [time for time, _ in now] == pytest.approx([time for time, _ in then], abs=tolerance)


def test_a_piece_file_means_what_it_did(release, expected):
    for name, then in expected["pieces"].items():
        now = observe.read_piece(release / name)
        for key in ("settings", "parameters", "profile", "chased"):
            assert now[key] == then[key]
        for key in ("events", "cues"):  # a table may gain columns at its end
            width = then[key][0].count("\t") + 1
            assert ["\t".join(row.split("\t")[:width]) for row in now[key]] == then[key]
        assert_same_timeline(now["played"], then["played"], TIMED)


def test_a_piece_file_fits_the_schema(release):
    schema = json.loads(observe.run("check", "--schema"))
    for path in release.rglob("*.yaml"):
        jsonschema.validate(yaml.safe_load(path.read_text(encoding="utf-8")), schema)


def test_a_profile_is_used_and_its_cues_come_on_time(release, expected):
    def positions(said):
        return [asdict(output) for output in said if isinstance(output, outputs.Position)]

    for follower, then in expected["profiles"].items():
        trained = observe.follow_take(release, follower, release / "profiles" / f"{follower}.profile")
        assert_same_timeline(observe.timeline(trained), then, HEARD)
        assert positions(trained) != positions(observe.follow_take(release, follower, None)), follower


def test_a_recording_replays_with_its_flags_and_commands(release, expected):
    for name, then in expected["recordings"].items():
        assert_same_timeline(observe.replay(release, f"{name}.rec"), then, HEARD)


def test_a_snapshot_restores_the_place_the_settings_and_a_running_ramp(release, expected):
    now, then = observe.restore(release), expected["snapshot"]
    assert now["status"] == pytest.approx(then["status"])
    assert_same_timeline(now["sent"], then["sent"], HEARD)


def test_a_patches_folder_is_brought_up_to_date_but_for_edits(release, tmp_path):
    edited, outdated, other = (f"patches/pd/oscfollower/oscfollower{n}.pd" for n in ("~", ".cue", ".link"))
    (release / edited).write_text("mine")
    # Where no patch has changed since the release, this makes one that has, with the release's own digest.
    record_path = release / ".oscfollower-copied.json"
    record = json.loads(record_path.read_text())
    record["files"][outdated] = record["files"][other]
    record_path.write_text(json.dumps(record))
    (release / outdated).write_bytes((release / other).read_bytes())

    observe.run("patches", release)
    today = tmp_path / "today"
    observe.run("patches", today)
    names = [path.relative_to(today) for path in today.rglob("[!.]*") if path.is_file()]
    differing = [n.as_posix() for n in names if (release / n).read_bytes() != (today / n).read_bytes()]
    assert differing == [edited]
    assert (release / edited).read_text() == "mine"

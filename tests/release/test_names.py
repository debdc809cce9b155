"""A later release may add commands, flags, fields and arguments at the end. It takes nothing away."""

from dataclasses import replace

import pytest

from oscfollower import InputError, ScoreEngine, load_piece
from tools.pin_release import interface
from tools.pin_release.interface import broken_promises
from tools.pin_release.observe import run


def test_the_commands_and_flags_remain(pinned):
    assert list(broken_promises(pinned("command-line"), interface.command_line())) == []


def test_the_python_names_remain(pinned):
    assert list(broken_promises(pinned("python"), interface.python_api())) == []


def test_an_input_error_keeps_its_fields():
    error = InputError("cause", file="file", place="place")
    assert (error.cause, error.file, error.place) == ("cause", "file", "place")


def test_the_patch_objects_remain(pinned, tmp_path):
    run("patches", tmp_path / "today")
    assert list(broken_promises(pinned("patch-objects"), interface.patch_objects(tmp_path / "today"))) == []


def test_each_follower_keeps_its_inputs_and_parameters(release, pinned):
    piece = load_piece(release / "live.yaml")
    for follower, inputs in pinned("followers").items():
        for kind, parameters in inputs.items():
            ScoreEngine(replace(piece, follower=follower, parameters=parameters), kind)


OLD = {"arguments": [{"name": "a"}, {"name": "b"}], "choices": ["x", "y"], "min": 1, "max": 9, "default": 3}


@pytest.mark.parametrize(
    ("change", "allowed"),
    [
        ({"--new": {"required": False}}, True),
        ({"--new": {"required": True}}, False),
        ({"arguments": [*OLD["arguments"], {"name": "c"}]}, True),
        ({"arguments": [*OLD["arguments"], {"name": "c", "required": True}]}, False),
        ({"arguments": [{"name": "c"}, *OLD["arguments"]]}, False),
        ({"arguments": [{"name": "a"}, {}]}, False),
        ({"arguments": [{"name": "a"}]}, False),
        ({"choices": ["w", "y", "x"]}, True),
        ({"choices": ["x", "z"]}, False),
        ({"min": 0, "max": None}, True),
        ({"max": 8}, False),
        ({"default": 4}, False),
    ],
)
def test_only_additions_pass_the_comparison(change, allowed):
    assert (list(broken_promises(OLD, OLD | change)) == []) == allowed

"""The public names, and docs/python.md, which promises them."""

import inspect
import re
import shutil
import subprocess
import sys
from dataclasses import fields
from pathlib import Path

import pytest
import soundfile

import oscfollower
from oscfollower.core.bundle import bundled
from oscfollower.rehearsal.perform import Style, perform
from oscfollower.rehearsal.synth import render

PAGE = (Path(__file__).parent.parent / "docs" / "python.md").read_text(encoding="utf-8")


def test_every_public_name_loads_and_is_documented():
    for name in oscfollower.__all__:
        assert getattr(oscfollower, name).__name__.endswith(name)
        assert f"| `{name}" in PAGE
    with pytest.raises(AttributeError):
        oscfollower.nothing  # noqa: B018


@pytest.mark.parametrize("name", ["load_piece", "play_file"])
def test_the_documented_signatures_are_the_real_ones(name):
    real = inspect.signature(getattr(oscfollower, name))
    bare = [parameter.replace(annotation=parameter.empty) for parameter in real.parameters.values()]
    assert f"`{name}{inspect.Signature(bare)}`" in PAGE


def test_importing_the_package_loads_nothing_heavy():
    code = "import sys, oscfollower; print(*{'numpy', 'numba', 'click'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code]).strip() == b""


def test_the_documented_fields_of_the_outputs_exist():
    rows = PAGE.split("| Output |")[1].splitlines()[2:]
    assert rows
    for name, *documented in (re.findall(r"`(\w+)`", row) for row in rows):
        actual = [field.name for field in fields(getattr(oscfollower.outputs, name))]
        assert actual[: len(documented) + 1] == ["time", *documented]


def test_the_examples_run(tmp_path, monkeypatch, capsys):
    shutil.copytree(bundled("scores"), tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    score = oscfollower.load_piece("lantern.yaml").score
    soundfile.write("take.wav", render(perform(score, Style(), 0), 22050, "flute"), 22050)
    on_a_file, by_commands = re.findall(r"```python\n(.*?)```", PAGE, re.DOTALL)
    exec(on_a_file, {})
    assert re.findall(r"cue (\d+)", capsys.readouterr().out) == [str(cue.number) for cue in score.cues]
    exec(by_commands, {})
    assert capsys.readouterr().out.endswith("/drone/level 0.6\n")

"""The wheel that users install, built from the source archive as a release would be."""

import os
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]


def files_under(folder):
    paths = (path.relative_to(folder) for path in folder.rglob("*") if path.is_file())
    return {path for path in paths if "__pycache__" not in path.parts}


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    command = [sys.executable, "-m", "build", "--no-isolation", "--outdir", folder, ROOT]
    subprocess.run(command, check=True)
    (wheel,) = folder.glob("*-py3-none-any.whl")
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(folder / "site")
    return folder / "site"


def test_the_wheel_holds_the_code_its_data_the_patches_and_the_scores_and_nothing_else(installed):
    bundle = {
        Path("bundled", name, path) for name in ("patches", "scores") for path in files_under(ROOT / name)
    }
    assert files_under(installed / "oscfollower") == files_under(ROOT / "oscfollower") | bundle
    assert {".pd", ".maxpat", ".musicxml", ".yaml"} <= {path.suffix for path in bundle}


def test_the_installed_package_finds_what_is_bundled(installed, tmp_path):
    def python(*arguments):
        options = {"cwd": tmp_path, "env": {**os.environ, "PYTHONPATH": str(installed)}}
        return subprocess.check_output([sys.executable, *arguments], text=True, **options)

    scores = python("-c", "from oscfollower.core.bundle import bundled; print(bundled('scores'))").strip()
    assert Path(scores).is_relative_to(installed)
    python("-m", "oscfollower", "patches", "mine")
    assert (tmp_path / "mine/patches/pd/oscfollower/oscfollower~.pd").is_file()
    assert "glow" in python("-m", "oscfollower", "check", "mine/scores/lantern.yaml")

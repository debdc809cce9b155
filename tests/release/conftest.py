"""Every test here runs once for each release that `python -m tools.pin_release` has pinned in this folder."""

import json
from pathlib import Path

import pytest

from tools.pin_release.observe import unpack

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/expected.json"))
assert RELEASES


@pytest.fixture(params=RELEASES, ids=lambda path: path.name)
def release(request, tmp_path):
    """A working copy of the release's files."""
    unpack(request.param, tmp_path / "release")
    return (tmp_path / "release").resolve()


@pytest.fixture
def pinned(release):
    """Reads one of the release's lists, by name."""
    return lambda name: json.loads((release / f"{name}.json").read_text(encoding="utf-8"))


@pytest.fixture
def expected(pinned):
    """What the release itself made of its files."""
    return pinned("expected")

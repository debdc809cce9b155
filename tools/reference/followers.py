"""The manual's list of followers."""

from pathlib import Path

from oscfollower.core.follower_table import FOLLOWERS, FollowerEntry
from tools.reference import ROOT, markdown_table, with_blocks

HEADER = (
    "Follower",
    "Input",
    "Finds a player who restarts",
    "[Can be trained](training.md)",
    "Choose it for",
)


def row(name: str, entry: FollowerEntry) -> tuple[str, ...]:
    inputs = ", ".join("MIDI" if kind == "midi" else kind for kind in entry.classes)
    trained = "no" if not entry.trainer else "on audio" if "midi" in entry.classes else "yes"
    return f"`{name}`", inputs, "yes" if entry.finds_restarts else "no", trained, entry.good_for


def files() -> dict[Path, str]:
    page = ROOT / "docs" / "followers.md"
    table = markdown_table(HEADER, (row(name, entry) for name, entry in FOLLOWERS.items()))
    return {page: with_blocks(page, {"followers": table})}

"""Where the bundled patches and example scores are."""

from pathlib import Path
from typing import Literal


def bundled(folder: Literal["patches", "scores"]) -> Path:
    """A wheel holds them inside the package; a checkout, beside it."""
    package = Path(__file__).parents[1]
    installed = package / "bundled" / folder
    return installed if installed.is_dir() else package.parent / folder

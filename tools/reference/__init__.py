"""Writes the reference tables of the manual, and the piece file's schema, from the tables in the code.

    python -m tools.reference

Each module here has `files()`, which gives the text that each of its files should have.
"""

import re
from collections.abc import Iterable, Sequence
from importlib import import_module
from pathlib import Path
from pkgutil import iter_modules

ROOT = Path(__file__).parents[2]


def generated_files() -> dict[Path, str]:
    names = [module.name for module in iter_modules(__path__) if module.name != "__main__"]
    return {
        path: text for name in names for path, text in import_module(f"{__name__}.{name}").files().items()
    }


def markdown_table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [f"| {' | '.join(row)} |" for row in (header, *rows)]
    return "\n".join([lines[0], "|---" * len(header) + "|", *lines[1:]])


def with_blocks(page: Path, blocks: dict[str, str]) -> str:
    """The page, with each block put between `<!-- generated: NAME -->` and `<!-- end -->`."""
    text = page.read_text(encoding="utf-8")
    for name, block in blocks.items():
        start = f"<!-- generated: {name} -->\n"
        found = re.search(f"{re.escape(start)}.*?<!-- end -->", text, re.DOTALL)
        if not found:
            raise LookupError(f"{page} has no place for '{name}'")
        text = f"{text[: found.start()]}{start}\n{block}\n\n<!-- end -->{text[found.end() :]}"
    return text

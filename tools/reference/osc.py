"""The tables of the OSC reference."""

from pathlib import Path

from oscfollower.io.osc import incoming, outgoing
from oscfollower.io.osc.address import Address
from tools.reference import ROOT, markdown_table, with_blocks

PAGE = ROOT / "docs" / "osc.md"
TYPE_TAGS = {"int": "i", "switch": "i", "float": "f", "string": "s", "bar": "i/s"}


def files() -> dict[Path, str]:
    blocks = {}
    for name, heard in incoming.SECTIONS.items():
        rows = ((f"`{address.usage}`", address.meaning) for address in heard)
        blocks[f"in, {name}"] = markdown_table(("Message", "Meaning"), rows)
    for name, sent in outgoing.SECTIONS.items():
        typed_rows = ((f"`{address.usage}`", _types(address), address.meaning) for address in sent)
        blocks[f"out, {name}"] = markdown_table(("Message", "Types", "Meaning"), typed_rows)
    return {PAGE: with_blocks(PAGE, blocks)}


def _types(address: Address) -> str:
    tags = " ".join("..." if p.repeats else TYPE_TAGS[p.kind] for p in address.parameters)
    return f"`{tags}`" if tags else ""

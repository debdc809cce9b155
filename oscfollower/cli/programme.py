"""What the commands do with a programme file in the place of a score."""

from dataclasses import asdict
from pathlib import Path
from typing import NoReturn

import click

from oscfollower.cli.notices import say, warn
from oscfollower.cli.options import PieceFlags
from oscfollower.core.text import plain
from oscfollower.errors import InputError
from oscfollower.score.programme import is_programme, read_programme


def refuse_flag(flag: str, path: Path) -> NoReturn:
    raise InputError(f"this is a programme, and --{flag} is for one piece; give that piece's file", file=path)


def check_programme(path: Path, flags: PieceFlags) -> None:
    """Runs the present `check` command on every piece, so that one run shows every error."""
    context = click.get_current_context()
    for flag in ("events", "cues", "plot", "audio"):
        if context.params.get(flag):
            refuse_flag(flag, path)
    programme = read_programme(path)
    flags, count, failed = flags.over(programme.settings, path), len(programme.entries), []
    warn(programme.warnings)
    print(plain(programme.title))
    for number, entry in enumerate(programme.entries, 1):
        print(f"\nPiece {number} of {count}: {plain(entry.name)}", flush=True)
        try:
            if is_programme(entry.path):
                raise InputError("this is a programme; list its pieces instead", file=entry.path)
            context.forward(context.command, score=entry.path, **asdict(flags))
        except InputError as error:
            say(f"error: {programme.error_in(entry, error)}")
            failed.append(entry.name)
    if failed:
        raise InputError(f"{len(failed)} of {count} pieces cannot be played: {', '.join(failed)}", file=path)

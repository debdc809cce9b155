"""The `oscfollower` command. Each subcommand is the `command` of the module of its name."""

import sys
from importlib import import_module

import click

from oscfollower import __version__
from oscfollower.errors import InputError
from oscfollower.text import plain

COMMANDS = ("demo", "serve", "follow", "check", "predict", "train", "evaluate", "devices", "patches")
BAD_INPUT = 2


class _Commands(click.Group):
    """Imports a subcommand only when it is asked for."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return import_module(f"{__name__}.{cmd_name}").command if cmd_name in COMMANDS else None


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="oscfollower")
def _group() -> None:
    """Follow a musician through a score, and send cues to Max or Pure Data.

    Start with: oscfollower demo
    """


def main() -> None:
    try:
        _group(prog_name="oscfollower")
    except InputError as error:
        print(f"oscfollower: {plain(str(error))}", file=sys.stderr)
        sys.exit(BAD_INPUT)

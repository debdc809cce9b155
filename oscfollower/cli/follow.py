"""`oscfollower follow`: run the daemon's engine on a recording."""

from pathlib import Path

import click

from oscfollower.cli.notices import compile_notice, warn
from oscfollower.cli.options import PieceFlags, piece_options
from oscfollower.outputs import Position


@click.command("follow")
@click.argument("score", type=Path)
@click.argument("performance", type=Path)
@piece_options
def command(score: Path, performance: Path, flags: PieceFlags) -> None:
    """Follow a recording or a MIDI file through a score."""
    from oscfollower.engine.score import ScoreEngine
    from oscfollower.io.files import input_kind, play_file

    piece = flags.load(score)
    warn(piece.warnings)
    with compile_notice():
        engine = ScoreEngine(piece, input_kind(performance), pitch_meter=False)
    print("time\tbeat\tbar\tbeat_in_bar\tconfidence\ttempo")
    for o in play_file(engine, performance):
        if isinstance(o, Position):
            print(f"{o.time:.6f}\t{o.beat:.6f}\t{o.bar}\t{o.beat_in_bar:g}\t{o.confidence:.3f}\t{o.bpm:.1f}")

"""timed_follow.py SCORE PERFORMANCE: what `oscfollower follow` decides, and its CPU time, for peers.py.

Audio comes in blocks of 10 ms, as it would live. The time covers the whole engine: resampling, the follower,
the meters and the cues.
"""

import json
import sys
from pathlib import Path
from time import process_time

from oscfollower.engine.score import ScoreEngine
from oscfollower.io.files import input_kind, read_audio
from oscfollower.outputs import Position
from oscfollower.score.load import load_piece
from oscfollower.score.midi_file import read_performance

BLOCKS_A_SECOND = 100


def main(score: Path, performance: Path) -> None:
    engine = ScoreEngine(load_piece(score), input_kind(performance))
    outputs = []
    if engine.kind == "audio":
        samples, rate = read_audio(performance)
        size = rate // BLOCKS_A_SECOND
        steps = range(0, len(samples), size)
        began = process_time()
        for start in steps:
            outputs += engine.audio(samples[start : start + size], rate)
    else:
        steps = read_performance(performance)
        began = process_time()
        for seconds, pitch, velocity in steps:
            outputs += engine.advance(max(seconds - engine.time, 0.0))
            outputs += engine.note(pitch, velocity)
    cpu = process_time() - began
    print("time\tbeat")
    for output in outputs:
        if isinstance(output, Position):
            print(f"{output.time:.6f}\t{output.beat:.6f}")
    cost = {
        "steps": len(steps),
        "hop_ms": 1000 * engine.time / len(steps),
        "mean_ms": 1000 * cpu / len(steps),
    }
    print(json.dumps(cost), file=sys.stderr)


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))

"""How close to the truth cues fire: a cue on every bar of each case, in concert mode. See docs/cues.md."""

import argparse
import csv
from collections import Counter
from dataclasses import replace
from pathlib import Path

import numpy as np

from oscfollower import Piece, ScoreEngine, load_piece, play_file
from oscfollower.io.files import input_kind
from oscfollower.outputs import CueFired
from oscfollower.score.model import Cue

SETS = ("solo", "solo-errors", "solo-stage", "violin", "piano")
COLUMNS = ("set", "cues", "100ms", "300ms", "over_1s_early", "over_1s_late", "never", "twice")
SAME_PLACE = 0.01  # beats; the truth files round them
TAIL = 10.0  # seconds that pass after the recording, as they would in the daemon


def table(path: Path) -> list[dict[str, str]]:
    return list(csv.DictReader(path.read_text().splitlines(), delimiter="\t"))


def true_times(truth: Path, beats: list[float]) -> dict[int, float]:
    """By cue number, for the bars played. A bar line with no note on it lies between its neighbours."""
    onsets: dict[float, float] = {}
    for row in table(truth):
        beat = float(row["beat"])
        onsets[beat] = min(float(row["time"]), onsets.get(beat, np.inf))
    played = sorted(onsets)
    times = np.interp(beats, played, [onsets[beat] for beat in played])
    return {
        number: float(time)
        for number, (beat, time) in enumerate(zip(beats, times, strict=True), 1)
        if played[0] - SAME_PLACE <= beat <= played[-1] + SAME_PLACE
    }


def fired_cues(piece: Piece, performance: Path) -> list[CueFired]:
    engine = ScoreEngine(piece, input_kind(performance), pitch_meter=False)
    outputs = [*play_file(engine, performance), *engine.advance(TAIL)]
    return [output for output in outputs if isinstance(output, CueFired)]


def run_case(folder: Path, case: dict[str, str], mode: str) -> tuple[list[float], int]:
    """Each cue's error in seconds, infinite if it never fired; and how many cues fired more than once."""
    piece = load_piece(folder / case["score"])
    beats = [bar.beat for bar in piece.score.bars]
    cues = tuple(Cue(number, "", beat) for number, beat in enumerate(beats, 1))
    piece = replace(piece, score=replace(piece.score, cues=cues), mode=mode)
    fired = fired_cues(piece, folder / case["performance"])
    first = {cue.number: cue.time for cue in reversed(fired)}
    truth = true_times(folder / case["truth"], beats)
    errors = [first.get(number, np.inf) - time for number, time in truth.items()]
    # Some recordings end before the score does. A cue from beyond that, fired while they play, is early.
    end = max(truth.values())
    errors += [time - end for number, time in first.items() if number > max(truth) and time < end]
    return errors, sum(count > 1 for count in Counter(cue.number for cue in fired).values())


def show(name: str, results: list[tuple[list[float], int]]) -> None:
    errors = np.array([error for case, _ in results for error in case])
    shares = [f"{np.mean(abs(errors) <= limit):.3f}" for limit in (0.1, 0.3)]
    never = np.isinf(errors)
    counts = (
        np.sum(errors < -1),
        np.sum((errors > 1) & ~never),
        never.sum(),
        sum(twice for _, twice in results),
    )
    print(name, len(errors), *shares, *counts, sep="\t", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("sets", nargs="*", default=SETS)
    parser.add_argument("--mode", choices=("concert", "rehearsal"), default="concert")
    parser.add_argument("--cases", action="store_true", help="print a row for each case too")
    arguments = parser.parse_args()
    print(*COLUMNS, sep="\t")
    for name in arguments.sets:
        folder, results = arguments.corpus / name, []
        for case in table(folder / "cases.tsv"):
            results.append(run_case(folder, case, arguments.mode))
            if arguments.cases:
                show(f"  {case['case']}", results[-1:])
        show(name, results)


if __name__ == "__main__":
    main()

"""Each audio paper's central claim, measured. See docs/engineering/measurements.md.

python -m benchmarks.published_claims CORPUS jumps|durations|templates|training|midi
"""

import argparse
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from statistics import fmean
from tempfile import TemporaryDirectory

from benchmarks.corpus import Case, read_cases
from oscfollower import ScoreEngine, load_piece, play_file
from oscfollower.core.types import Parameters
from oscfollower.followers.profile import write_profile
from oscfollower.io.files import check_performance
from oscfollower.outputs import Position
from oscfollower.rehearsal.measures import Measures, measure
from oscfollower.rehearsal.train import train
from oscfollower.score.midi_file import read_performance

COLUMNS = ("set", "follower", "variant", "300ms", "frames", "wrong_jumps", "found", "found_s", "notes")
PAPERS_MONO: Parameters = {"log10_wrong_pitch": -50.0, "confirm": False}
PAPERS_SPECTRUM: Parameters = {"compression": 1.0, "contrast": 0.0}
# For each claim: its sets, and the followers and parameters to compare on each.
CLAIMS: dict[str, tuple[list[str], list[tuple[str, Parameters]]]] = {
    "jumps": (
        ["solo-jumps", "solo-errors"],
        [("mono", {}), ("mono-nobreak", {}), ("mono", {"jumps": False}), ("mono", PAPERS_MONO)],
    ),
    "durations": (["solo", "solo-errors", "solo-fast"], [("asr", {}), ("asr", {"duration_spread": 0.3})]),
    "templates": (
        ["piano", "piano-real"],
        [("piano", {}), ("piano-fixed", {}), ("piano", PAPERS_SPECTRUM), ("piano-fixed", PAPERS_SPECTRUM)],
    ),
    "midi": (["midi"], [("asr", {})]),
}


def follow(case: Case, follower: str, parameters: Parameters, profile: Path | None = None) -> Measures:
    piece = replace(load_piece(case.score), follower=follower, parameters=parameters, profile=profile)
    kind = check_performance(case.performance)
    outputs = play_file(ScoreEngine(piece, kind, pitch_meter=False), case.performance)
    positions = [output for output in outputs if isinstance(output, Position)]
    keys = read_performance(case.performance) if kind == "midi" else []
    return measure(positions, case.truth(), keys=[time for time, _, velocity in keys if velocity])


def print_row(set_name: str, follower: str, variant: str, results: Sequence[Measures]) -> None:
    figures = {
        "300ms": fmean(r.precision for r in results),
        "frames": fmean(r.frame_accuracy or 0.0 for r in results),
        "wrong_jumps": fmean(r.wrong_jumps for r in results),
    }
    if found := [(r.jumps * r.recovery_rate, r.recovery_s) for r in results if r.recovery_rate]:
        counts, seconds = zip(*found, strict=True)
        figures["found"] = sum(counts) / sum(r.jumps for r in results)
        figures["found_s"] = fmean(seconds, counts)
    if errors := [r.note_error_rate for r in results if r.note_error_rate is not None]:
        figures["notes"] = 1 - fmean(errors)
    cells = [f"{figures[column]:.3f}" if column in figures else "-" for column in COLUMNS[3:]]
    print(set_name, follower, variant, *cells, sep="\t", flush=True)


def compare_training(cases: Sequence[Case], follower: str, profile: Path) -> None:
    """Train on each instrument's first case, and follow its others. Cases are named PIECE-INSTRUMENT."""
    by_instrument = defaultdict(list)
    for case in cases:
        by_instrument[case.name.partition("-")[2]].append(case)
    untrained, trained = [], []
    for first, *held_out in by_instrument.values():
        piece = replace(load_piece(first.score), follower=follower)
        write_profile(profile, follower, train(piece, [first.performance]).learned)
        untrained += [follow(case, follower, {}) for case in held_out]
        trained += [follow(case, follower, {}, profile) for case in held_out]
    print_row(cases[0].set_name, follower, "untrained", untrained)
    print_row(cases[0].set_name, follower, "trained", trained)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("claim", choices=[*CLAIMS, "training"])
    options = parser.parse_args()
    print(*COLUMNS, sep="\t")
    if options.claim == "training":
        with TemporaryDirectory() as scratch:
            for set_name in ("solo", "solo-stage"):
                for follower in ("mono", "asr"):
                    compare_training(read_cases(options.corpus, set_name), follower, Path(scratch, "profile"))
        return
    set_names, variants = CLAIMS[options.claim]
    for set_name in set_names:
        for follower, parameters in variants:
            results = [follow(case, follower, parameters) for case in read_cases(options.corpus, set_name)]
            print_row(set_name, follower, str(parameters or "default"), results)


if __name__ == "__main__":
    main()

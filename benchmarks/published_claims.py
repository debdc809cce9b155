"""Each audio paper's central claim, measured. See docs/followers.md and docs/training.md."""

import argparse
from collections import defaultdict
from dataclasses import replace
from pathlib import Path
from statistics import fmean
from tempfile import TemporaryDirectory

from cues import table

from oscfollower import ScoreEngine, load_piece, play_file
from oscfollower.followers.profile import write_profile
from oscfollower.outputs import Position
from oscfollower.rehearsal.measures import measure
from oscfollower.rehearsal.train import train

COLUMNS = ("set", "follower", "variant", "300ms", "frames", "wrong_jumps", "found", "found_s")
PAPERS_MONO = {"log10_wrong_pitch": -50.0, "confirm": False}
PAPERS_SPECTRUM = {"compression": 1.0, "contrast": 0.0}
VARIANTS = {
    "jumps": [
        (name, follower, parameters)
        for name in ("solo-jumps", "solo-errors")
        for follower, parameters in (
            ("mono", {}),
            ("mono-nobreak", {}),
            ("mono", {"jumps": False}),
            ("mono", PAPERS_MONO),
        )
    ],
    "templates": [
        (name, follower, parameters)
        for name in ("piano", "piano-real")
        for parameters in ({}, PAPERS_SPECTRUM)
        for follower in ("piano", "piano-fixed")
    ],
    "durations": [
        (name, "asr", parameters)
        for name in ("solo", "solo-errors")
        for parameters in ({}, {"duration_spread": 0.3})
    ],
}


def follow(folder, case, **settings):
    engine = ScoreEngine(replace(load_piece(folder / case["score"]), **settings), "audio", pitch_meter=False)
    positions = [
        output for output in play_file(engine, folder / case["performance"]) if isinstance(output, Position)
    ]
    truth = [
        (float(row["time"]), float(row["beat"]), int(row.get("take", 0)))
        for row in table(folder / case["truth"])
    ]
    return measure(positions, truth)


def show(name, follower, variant, results):
    figures = [
        fmean(getattr(r, key) for r in results) for key in ("precision", "frame_accuracy", "wrong_jumps")
    ]
    found = [(r.jumps * r.recovery_rate, r.recovery_s) for r in results if r.recovery_rate]
    if found:
        counts, seconds = zip(*found, strict=True)
        figures += [sum(counts) / sum(r.jumps for r in results), fmean(seconds, counts)]
    cells = [f"{figure:.3f}" for figure in figures] + ["-"] * (5 - len(figures))
    print(name, follower, variant, *cells, sep="\t", flush=True)


def compare_training(folder, follower, profile):
    """Train on each instrument's first chorale, and follow its other four."""
    by_instrument = defaultdict(list)
    for case in table(folder / "cases.tsv"):
        by_instrument[case["case"].partition("-")[2]].append(case)
    untrained, trained = [], []
    for lesson, *others in by_instrument.values():
        piece = replace(load_piece(folder / lesson["score"]), follower=follower)
        write_profile(profile, follower, train(piece, [folder / lesson["performance"]]).learned)
        untrained += [follow(folder, case, follower=follower) for case in others]
        trained += [follow(folder, case, follower=follower, profile=profile) for case in others]
    show(folder.name, follower, "untrained", untrained)
    show(folder.name, follower, "trained", trained)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("claim", choices=[*VARIANTS, "training"])
    options = parser.parse_args()
    print(*COLUMNS, sep="\t")
    if options.claim == "training":
        with TemporaryDirectory() as scratch:
            for name in ("solo", "solo-stage"):
                for follower in ("mono", "asr"):
                    compare_training(options.corpus / name, follower, Path(scratch, "profile"))
        return
    for name, follower, parameters in VARIANTS[options.claim]:
        folder = options.corpus / name
        cases = table(folder / "cases.tsv")
        results = [follow(folder, case, follower=follower, parameters=parameters) for case in cases]
        show(name, follower, parameters or "default", results)


if __name__ == "__main__":
    main()

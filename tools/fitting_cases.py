"""Choosing the recordings on which `auto`'s numbers are fitted, and those that are held out."""

import argparse
from fnmatch import fnmatchcase
from pathlib import Path

from benchmarks.auto import Recording, audio_cases, read_recording
from oscfollower.rehearsal.measures import Arrival
from tests.support.following import RATE
from tests.support.hard_cases import hard_cases

HARD_SEED = 1  # the benchmark uses others


def case_parser(description: str | None) -> argparse.ArgumentParser:
    """A parser with the arguments that `chosen_recordings` reads."""
    parser = argparse.ArgumentParser(description=description, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("cases", nargs="+", help="SET or SET/CASE, with wildcards; `hard` is the hard cases")
    parser.add_argument("--held-out", nargs="+", default=[], metavar="CASE", help="measured, not fitted on")
    return parser


def chosen_recordings(given: argparse.Namespace) -> tuple[list[Recording], list[Recording]]:
    """Those to fit on, and those among the named cases that are held out. Each is named SET/CASE."""
    cases = {f"{case.set_name}/{case.name}": case for case in audio_cases(given.corpus)}
    hard = {f"hard/{name}": case for name, case in hard_cases(HARD_SEED).items()}
    for pattern in given.cases:
        if not any(_matches(name, [pattern]) for name in [*cases, *hard]):
            raise SystemExit(f"no audio case matches '{pattern}'")
    chosen = [
        read_recording(case)._replace(name=name)
        for name, case in cases.items()
        if _matches(name, given.cases)
    ]
    for name, case in hard.items():
        if _matches(name, given.cases):
            performance, sound = case.played(RATE, HARD_SEED)
            chosen.append(Recording(name, case.score, sound, [Arrival(*row) for row in performance.truth()]))
    fitted = [each for each in chosen if not _matches(each.name, given.held_out)]
    if not fitted:
        raise SystemExit("there is no case to fit on")
    return fitted, [each for each in chosen if _matches(each.name, given.held_out)]


def _matches(name: str, patterns: list[str]) -> bool:
    return any(fnmatchcase(name, pattern if "/" in pattern else f"{pattern}/*") for pattern in patterns)

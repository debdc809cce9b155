"""How closely a follower's positions agree with a corpus's truth.

docs/engineering/measurements.md defines the figures.
"""

import argparse
import sys
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from operator import attrgetter
from pathlib import Path
from statistics import fmean
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from benchmarks.corpus import Case, read_cases
from oscfollower import InputError, ScoreEngine, load_piece, play_file
from oscfollower.io.files import input_kind
from oscfollower.outputs import Position
from oscfollower.rehearsal.measures import Arrival, measure
from oscfollower.score.piece import Mode

Report = tuple[float, float]  # the seconds of input consumed, and the beat that the follower then gave
Figures = dict[str, float | None]  # None where there was nothing to measure
Result = TypeVar("Result")  # of one case

SAME_BEAT = 0.01  # truth files round their beats
TOLERANCES = {"50ms": 0.05, "100ms": 0.1, "300ms": 0.3}
_JUMP_BEATS = 4.0
_LANDING_BEATS = 1.0  # a jump reaches an onset by landing less than this after it
_TAKE_OVERLAP_SECONDS = 0.3  # a report this near the start of a take may count for it, or for the one before
_LOST_SECONDS = 2.0

_MEANS = (*TOLERANCES, "early", "delay_ms", "frames", "notes", "wrong_jumps")


def onset_errors(reports: Sequence[Report], truth: Sequence[Arrival]) -> NDArray[np.float64]:
    """How late the follower first reached each onset of each take; infinite if it never did."""
    times, beats = np.array(reports, float).reshape(-1, 2).T
    previous = np.concatenate([[-np.inf], beats])[:-1]
    is_step = (beats > previous) & (beats - previous <= _JUMP_BEATS)
    takes = [np.array(list(rows)) for _, rows in groupby(truth, attrgetter("take"))]
    changes = np.array([-np.inf, *(take[0, 0] for take in takes[1:]), np.inf])
    errors = []
    for index, take in enumerate(takes):
        onsets, first_rows = np.unique(take[:, 1], return_index=True)
        last = np.searchsorted(onsets, beats + SAME_BEAT, "right") - 1
        has_landed = (beats != previous) & (last >= 0) & (beats - onsets[last] < _LANDING_BEATS)
        first = np.where(is_step, np.searchsorted(onsets, previous + SAME_BEAT, "right"), last)
        in_take = (times >= changes[index] - _TAKE_OVERLAP_SECONDS) & (
            times < changes[index + 1] + _TAKE_OVERLAP_SECONDS
        )
        reached = np.full(len(onsets), np.inf)
        for row in np.flatnonzero(in_take & (is_step | has_landed))[::-1]:  # so that the earliest stands
            reached[first[row] : last[row] + 1] = times[row]
        errors.append(reached - take[first_rows, 0])
    return np.concatenate(errors)


def case_figures(case: Case, reports: Sequence[Report]) -> Figures:
    """Any follower can be judged, since a report needs only a time and a beat."""
    truth = case.truth()
    errors = onset_errors(reports, truth)
    near = errors[np.abs(errors) <= TOLERANCES["300ms"]]
    # With no event numbers, every long move counts as a jump, for us as for a peer.
    positions = [Position(time, beat, "", 0.0, 0.0, 0.0, event=0) for time, beat in reports]
    keys = [arrival.time for arrival in truth] if input_kind(case.performance) == "midi" else []
    measures = measure(positions, truth, keys=keys)
    found = round((measures.recovery_rate or 0.0) * measures.jumps)
    return {
        **{name: float(np.mean(np.abs(errors) <= seconds)) for name, seconds in TOLERANCES.items()},
        "early": float(np.mean(errors < -TOLERANCES["300ms"])),
        "delay_ms": 1000 * float(np.median(near)) if len(near) else None,
        "frames": measures.frame_accuracy,
        "notes": None if measures.note_error_rate is None else 1 - measures.note_error_rate,
        "wrong_jumps": measures.wrong_jumps,
        "lost": int(np.mean(np.abs(errors) <= _LOST_SECONDS) < 0.5),
        "jumps": measures.jumps,
        "jumps_found": found,
        "seconds_to_find": found * (measures.recovery_s or 0.0),
    }


def set_figures(cases: Sequence[Figures]) -> Figures:
    def values(name: str) -> list[float]:
        return [value for case in cases if (value := case[name]) is not None]

    jumps, found, seconds = (sum(values(name)) for name in ("jumps", "jumps_found", "seconds_to_find"))
    return {
        "cases": len(cases),
        **{name: fmean(values(name)) if values(name) else None for name in _MEANS},
        "lost": sum(values("lost")),
        "found": found / jumps if jumps else None,
        "found_s": seconds / found if found else None,
    }


def follow(case: Case, follower: str, mode: Mode, *, speakers: bool = False) -> list[Report]:
    piece = replace(load_piece(case.score), follower=follower, mode=mode)
    engine = ScoreEngine(piece, input_kind(case.performance), pitch_meter=False)
    outputs = play_file(engine, case.performance, speakers=case.speakers if speakers else None)
    return [(o.time, o.beat) for o in outputs if isinstance(o, Position)]


def corpus_parser(description: str | None, mode: Mode) -> argparse.ArgumentParser:
    """The arguments that this benchmark shares with that of the cues."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("sets", nargs="*", help="default: every set that has scores")
    parser.add_argument("--follower", default="auto")
    parser.add_argument("--mode", choices=("concert", "rehearsal"), default=mode)
    parser.add_argument(
        "--speakers", action="store_true", help="hear the loudspeakers' feed, in a set with one"
    )
    parser.add_argument("--every", type=int, default=1, metavar="N", help="run only every Nth case of a set")
    parser.add_argument("--cases", action="store_true", help="print a row for each case too")
    return parser


def _sets_with_scores(corpus: Path) -> list[str]:
    names = sorted(path.parent.name for path in corpus.glob("*/cases.tsv"))
    return [name for name in names if "score" in read_cases(corpus, name)[0].files]


def print_table(
    given: argparse.Namespace, run: Callable[[Case], Result], summarise: Callable[[Sequence[Result]], Figures]
) -> None:
    """A tab-separated row for each set, as soon as it is known."""
    for index, (name, figures) in enumerate(_rows(given, run, summarise)):
        if index == 0:
            print("set", *figures, sep="\t")
        cells = ("-" if v is None else f"{v:.3f}" if isinstance(v, float) else v for v in figures.values())
        print(name, *cells, sep="\t", flush=True)


def _rows(
    given: argparse.Namespace, run: Callable[[Case], Result], summarise: Callable[[Sequence[Result]], Figures]
) -> Iterator[tuple[str, Figures]]:
    for name in given.sets or _sets_with_scores(given.corpus):
        results = []
        try:
            for case in read_cases(given.corpus, name)[:: given.every]:
                results.append(run(case))
                if given.cases:
                    yield f"  {case.name}", summarise(results[-1:])
        except InputError as error:  # such as a set of a kind that this follower cannot hear
            print(f"{name}: {error}", file=sys.stderr)
        else:
            yield name, summarise(results)


def main() -> None:
    given = corpus_parser(__doc__, mode="rehearsal").parse_args()

    def run(case: Case) -> Figures:
        return case_figures(case, follow(case, given.follower, given.mode, speakers=given.speakers))

    print_table(given, run, set_figures)


if __name__ == "__main__":
    main()

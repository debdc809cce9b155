"""Accuracy and CPU of several followers on the same cases, side by side.

Each follower is a command with {score} and {performance} in it. It prints tab-separated `time` and `beat`,
and as the last line of its standard error a JSON object with `steps`, `hop_ms` and `mean_ms`, the CPU time of
a step. That counts the following alone, without starting up or reading files.
"""

import argparse
import csv
import json
import shlex
import subprocess
import sys
from pathlib import Path
from typing import Any

import mido

from benchmarks.accuracy import case_figures, set_figures
from benchmarks.corpus import Case, read_cases

OURS = "oscfollower"
OUR_COMMAND = shlex.join([sys.executable, "-m", "benchmarks.timed_follow"])
MORE_IS_BETTER, LESS_IS_BETTER = 1, -1
FIGURES = {  # from accuracy.py, with each one's decimal places and sense
    "300ms": (3, MORE_IS_BETTER),
    "100ms": (3, MORE_IS_BETTER),
    "delay_ms": (0, LESS_IS_BETTER),
    "wrong_jumps": (2, LESS_IS_BETTER),
    "lost": (0, LESS_IS_BETTER),
    "found": (2, MORE_IS_BETTER),
    "found_s": (1, LESS_IS_BETTER),
}

Result = dict[str, Any]
Results = dict[str, dict[str, dict[str, Result]]]  # by set, follower and case


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("sets", nargs="+")
    parser.add_argument("--peer", nargs=2, action="append", default=[], metavar=("NAME", "COMMAND"))
    parser.add_argument("--every", type=int, default=1, help="run only every Nth case of a set")
    parser.add_argument("--runs", type=int, default=1, help="of each case, of which the fastest counts")
    parser.add_argument("--peers-only", action="store_true", help=f"do not run {OURS}")
    parser.add_argument(
        "--keep",
        type=Path,
        metavar="FILE",
        help=f"add the results to this file, and show those in it too;\nonly {OURS} runs a kept case again",
    )
    return parser.parse_args()


def run_case(command: str, case: Case) -> Result:
    words = [word.format(**case.files) for word in shlex.split(command)]
    done = subprocess.run(words, capture_output=True, text=True, check=False)
    last_line = done.stderr.strip().rpartition("\n")[2]
    if not last_line.startswith("{"):
        sys.exit(f"{shlex.join(words)} did not run:\n{done.stderr}")
    cost = json.loads(last_line)
    # A follower that gives up part of the way through keeps the credit for what it did until then.
    rows = csv.DictReader(done.stdout.splitlines(), delimiter="\t")
    reports = [(float(row["time"]), float(row["beat"])) for row in rows]
    return {
        "figures": case_figures(case, reports),
        "seconds": heard_seconds(case.performance, cost),
        "following_cpu": cost.get("steps", 0) * cost.get("mean_ms", 0) / 1000,
        "error": cost.get("error"),
    }


def heard_seconds(performance: Path, cost: dict[str, Any]) -> float:
    """Matchmaker stops listening at the score's end, and is not credited with the audio after that."""
    if performance.suffix == ".mid":
        return mido.MidiFile(performance).length
    return cost.get("steps", 0) * cost.get("hop_ms", 0) / 1000


def print_table(title: str, header: list[str], rows: list[list[str]]) -> None:
    if rows:
        print(f"### {title}\n")
        for row in (header, ["---"] * len(header), *rows):
            print("|", " | ".join(row), "|")
        print()


def compared(figure: str, ours: float | None, theirs: float | None) -> str:
    """Ours, then the peer's; in bold where the peer's is better."""
    places, sense = FIGURES[figure]
    shown = ["-" if value is None else f"{value:.{places}f}" for value in (ours, theirs)]
    if "-" not in shown and sense * (abs(float(shown[1])) - abs(float(shown[0]))) > 0:
        return f"**{' / '.join(shown)}**"
    return " / ".join(shown) if shown != ["-", "-"] else ""


def print_accuracy(results: Results) -> None:
    """A table for each peer, over the cases that both it and we have run."""
    for peer in dict.fromkeys(name for runs in results.values() for name in runs if name != OURS):
        rows = []
        for name, runs in results.items():
            if cases := [case for case in runs.get(peer, {}) if case in runs.get(OURS, {})]:
                ours, theirs = (
                    set_figures([runs[follower][case]["figures"] for case in cases])
                    for follower in (OURS, peer)
                )
                crashes = sum(runs[peer][case]["error"] is not None for case in cases)
                count = f"{len(cases)}" + (f" (it crashed in {crashes})" if crashes else "")
                rows.append([f"`{name}`", count, *(compared(f, ours[f], theirs[f]) for f in FIGURES)])
        print_table(f"{OURS} / {peer}", ["Set", "Cases", *(f"`{figure}`" for figure in FIGURES)], rows)


def print_cpu(results: Results, followers: list[str]) -> None:
    """Only for sets in which every follower ran every case just now: times from other runs do not compare."""
    rows = []
    for name, runs in results.items():
        if all(runs.get(follower, {}).keys() == runs.get(OURS, {}).keys() for follower in followers):
            costs = [cpu_ms_a_second(list(runs[follower].values())) for follower in followers]
            cells = [f"{cost:.1f} ({cost / costs[0]:.1f} times ours)" for cost in costs[1:]]
            rows.append([f"`{name}`", str(len(runs[OURS])), f"{costs[0]:.1f}", *cells])
    print_table("Milliseconds of CPU for each second heard", ["Set", "Cases", *followers], rows)


def cpu_ms_a_second(results: list[Result]) -> float:
    seconds = sum(result["seconds"] for result in results)
    return 1000 * sum(result["following_cpu"] for result in results) / seconds if seconds else float("nan")


def main() -> None:
    given = arguments()
    commands = {} if given.peers_only else {OURS: OUR_COMMAND + " {score} {performance}"}
    commands |= dict(given.peer)
    kept: Results = json.loads(given.keep.read_text()) if given.keep and given.keep.exists() else {}
    fresh: Results = {}
    for name in given.sets:
        for case in read_cases(given.corpus, name)[:: given.every]:
            print(name, case.name, file=sys.stderr)
            runs = kept.setdefault(name, {})
            due = [who for who in commands if who == OURS or case.name not in runs.get(who, {})]
            # By turns, so that all meet the same load.
            turns = [[run_case(commands[who], case) for who in due] for _ in range(given.runs)]
            for follower, results in zip(due, zip(*turns, strict=True), strict=True):
                result = min(results, key=lambda result: result["following_cpu"])
                runs.setdefault(follower, {})[case.name] = result
                fresh.setdefault(name, {}).setdefault(follower, {})[case.name] = result
            if given.keep:
                draft = given.keep.with_suffix(".draft")
                draft.write_text(json.dumps(kept))
                draft.replace(given.keep)
    print_accuracy({name: kept[name] for name in given.sets})
    if given.peer and not given.peers_only:
        print_cpu(fresh, list(commands))


if __name__ == "__main__":
    main()

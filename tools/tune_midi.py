"""Tune the numbers of a MIDI follower on a corpus's `midi` and `midi-practice` sets.

    python -m tools.tune_midi CORPUS [NAME...] [--follower auto] [--every 1] [--rounds 1]

It starts from the shipped values, tries each number higher and lower in turn, and keeps what lowers the loss.
It prints the changes, and edits no file. docs/engineering/auto-midi.md defines the loss.
"""

import argparse
import os
import re
import tempfile
import zlib
from concurrent.futures import ProcessPoolExecutor
from importlib import import_module
from itertools import pairwise
from multiprocessing import get_context
from pathlib import Path
from typing import NamedTuple

import numpy as np

from benchmarks.midi_followers import JUMP_BEATS, Take, after_switch, count_jumps, judged, read_takes

AUTO = "oscfollower.followers.auto_midi.parameters"
PUBLISHED = "oscfollower.followers.published.nakamura2015.follower"  # the numbers that the paper lacks
MODULES = {"auto": AUTO, "hsmm": PUBLISHED, "hybrid": PUBLISHED, "hmm": PUBLISHED}
FACTOR = 1.5  # of one step
LEAST_GAIN = 1e-4  # a smaller fall in the loss is a note or two, and no reason to change
JUMP_COST = 0.01  # a wrong jump weighs as much as this share of a take's notes
SWITCH_WEIGHT = 0.1  # of the takes that change to another piece, which is rare

Numbers = dict[str, float]


class Data(NamedTuple):
    performances: list[Take]
    practices: list[Take]
    others: list[Take]  # for each performance, another piece to change to


def take_loss(follower: str, take: Take, concert: bool) -> float:
    """The share of wrong answers, the Brier score, the share of false alarms, and the wrong jumps."""
    notes = list(judged(follower, take, concert))
    errors = [(not right) + (e.confidence - right) ** 2 + (e.lost and right) for _, e, right in notes]
    reported = [(take.score.events[max(e.event, 0)].beat, event.beat) for event, e, _ in notes]
    jumps = sum(
        abs(beat - before) > JUMP_BEATS and abs(beat - true_beat) > JUMP_BEATS
        for (before, _), (beat, true_beat) in pairwise(reported)
    )
    return float(np.mean(errors)) + JUMP_COST * jumps


def switch_loss(follower: str, take: Take, other: Take, concert: bool) -> float:
    """While another piece is played, it should be lost and stay where it is."""
    answers = after_switch(follower, take, other, concert)
    not_lost = sum(not estimate.lost for _, estimate in answers) / max(len(answers), 1)
    return not_lost + JUMP_COST * count_jumps(take.score, answers)


def loss(follower: str, numbers: Numbers, data: Data) -> float:
    """Runs in a fresh process, so that the numbers are in place before anything reads or compiles them."""
    vars(import_module(MODULES[follower])).update(numbers)
    modes = (False, True)
    takes = [take_loss(follower, take, concert) for take in data.performances for concert in modes]
    takes += [take_loss(follower, take, False) for take in data.practices]
    pairs = zip(data.performances, data.others, strict=True)
    switches = [switch_loss(follower, take, other, concert) for take, other in pairs for concert in modes]
    return float(np.mean(takes) + SWITCH_WEIGHT * np.mean(switches))


def run_trial(follower: str, numbers: Numbers, data: Data, cache: Path) -> float:
    """Kernels freeze the numbers that they read, so each set of those gets a numba cache of its own."""
    folder = Path(str(import_module(MODULES[follower]).__file__)).parent
    sources = [path.read_text(encoding="utf-8") for path in folder.glob("*.py")]
    words = {word for source in sources if "@kernel" in source for word in re.findall(r"\w+", source)}
    compiled = [(name, value) for name, value in numbers.items() if name in words]
    os.environ["NUMBA_CACHE_DIR"] = str(cache / f"{zlib.crc32(repr(compiled).encode()):08x}")
    with ProcessPoolExecutor(1, get_context("spawn")) as process:
        return process.submit(loss, follower, numbers, data).result()


def neighbours(value: float) -> list[float]:
    """A step up and down. A value between 0 and 1 moves by its odds, so that a probability stays one."""
    if isinstance(value, int):
        step = max(round(value * (1 - 1 / FACTOR)), 1)
        return [whole for whole in (value + step, value - step) if whole > 0]
    rest = 1 - value
    moved = [value * f / (value * f + rest) if 0 < value < 1 else value * f for f in (FACTOR, 1 / FACTOR)]
    return [float(f"{each:.3g}") for each in moved]


def tune(follower: str, shipped: Numbers, names: list[str], data: Data, rounds: int, cache: Path) -> Numbers:
    best, least = shipped, run_trial(follower, shipped, data, cache)
    print(f"shipped\t\t{least:.5f}", flush=True)
    for _ in range(rounds):
        before = best
        for name in names:
            for value in neighbours(best[name]):
                trial = {**best, name: value}
                found = run_trial(follower, trial, data, cache)
                print(f"{name}\t{value:g}\t{found:.5f}", flush=True)
                if found < least - LEAST_GAIN:
                    best, least = trial, found
                    break
        if best is before:
            break
    print(f"best\t\t{least:.5f}")
    return best


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("names", nargs="*", metavar="NAME", help="the numbers to tune; by default, all")
    parser.add_argument("--follower", choices=MODULES, default="auto")
    parser.add_argument("--every", type=int, default=1, metavar="N", help="use only every Nth case")
    parser.add_argument("--rounds", type=int, default=1, help="the most passes through the numbers")
    arguments = parser.parse_intermixed_args()
    constants = vars(import_module(MODULES[arguments.follower]))
    shipped = {name: v for name, v in constants.items() if name.isupper() and isinstance(v, int | float)}
    shipped = {name: value for name, value in shipped.items() if name not in ("KEYS", "WAITING")}  # imported
    if unknown := [name for name in arguments.names if name not in shipped]:
        parser.error(f"there is no number {unknown[0]}; choose from {', '.join(shipped)}")

    performances, practices = (read_takes(arguments.corpus, name) for name in ("midi", "midi-practice"))
    others = performances[-2:] + performances[:-2]  # neighbours may share a score
    data = Data(*(takes[:: arguments.every] for takes in (performances, practices, others)))
    with tempfile.TemporaryDirectory() as cache:
        best = tune(
            arguments.follower, shipped, arguments.names or [*shipped], data, arguments.rounds, Path(cache)
        )
    changes = [
        f"{name} = {best[name]!r}  # was {old!r}" for name, old in shipped.items() if best[name] != old
    ]
    print("", *changes or ["No step improves on the shipped numbers."], sep="\n")


if __name__ == "__main__":
    main()

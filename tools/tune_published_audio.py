"""Tune the numbers of a published audio follower that its paper does not give.

    python -m tools.tune_published_audio CORPUS mono|asr|asr-midi|piano|piano-fixed

A coordinate search from the shipped values: each number is tried a step down and a step up, and the best of
the three is kept. It prints what it finds and changes no file.
"""

import argparse
import re
from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from dataclasses import asdict, fields
from pathlib import Path
from pkgutil import resolve_name
from statistics import fmean
from typing import TYPE_CHECKING, NamedTuple
from unittest.mock import patch

from benchmarks.corpus import Case, read_cases
from benchmarks.published_claims import follow
from oscfollower.followers.published.ircam2006.model import ON_MIDI, AsrParameters
from oscfollower.followers.published.jiang2019.follower import EvolvingParameters, FixedParameters
from oscfollower.followers.published.nakamura2016.model import MonoParameters

if TYPE_CHECKING:
    from _typeshed import DataclassInstance

PACKAGE = "oscfollower.followers.published"
STEP = 0.25  # of the shipped value
WRONG_JUMP_COST = 0.02  # in the objective, for each wrong jump in a recording


class Setting(NamedTuple):
    """One number to tune: a parameter, a constant of a module, or one entry of a constant table."""

    name: str
    shipped: float
    step: float
    limits: tuple[float, float]
    constant: str | None = None  # its dotted path under PACKAGE
    entry: tuple[int, int] | None = None


class Search(NamedTuple):
    follower: str
    sets: Sequence[str]
    settings: Sequence[Setting]


def step_for(value: float) -> float:
    return max(round(value * STEP), 1) if isinstance(value, int) else abs(value) * STEP or 0.1


def parameters(defaults: "DataclassInstance", names: str) -> Iterator[Setting]:
    metadata = {entry.name: entry.metadata for entry in fields(defaults)}
    for name in names.split():
        value = asdict(defaults)[name]
        yield Setting(name, value, step_for(value), metadata[name]["range"])


def constants(owner: str, names: str) -> Iterator[Setting]:
    """Only those that Python reads: a compiled kernel keeps the value that it was compiled with."""
    for name in names.split():
        value = resolve_name(f"{PACKAGE}.{owner}.{name}")
        yield Setting(name, value, step_for(value), (step_for(value), 2 * value), f"{owner}.{name}")


def mappings(name: str) -> Iterator[Setting]:
    """The mean and the standard deviation of each of `asr`'s eight mappings."""
    path = f"ircam2006.follower.{name}"
    for row, (mean, deviation) in enumerate(resolve_name(f"{PACKAGE}.{path}").tolist()):
        step = STEP * deviation
        yield Setting(f"{name}[{row}].mean", mean, 2 * step, (-1e3, 1e3), path, (row, 0))
        yield Setting(f"{name}[{row}].deviation", deviation, step, (step, 1e3), path, (row, 1))


ONSET_WINDOW = [*constants("framewise.follower.FrameFollower", "onset_window_seconds")]
ASR = "duration_spread attack_seconds rest_chance rest_seconds cut_short floor"
PIANO = "compression contrast harmonics inharmonicity duration_spread"
KALMAN = "decay process_noise observation_noise initial_mean initial_deviation hypotheses"
PIANO_CONSTANTS = [
    *constants("jiang2019.follower", "_WINDOW_FALL _FITTING_COSINE"),
    *constants("jiang2019.partials", "_HELD_SHARE"),
    *ONSET_WINDOW,
]
SEARCHES = {
    "mono": Search(
        "mono",
        ("solo-errors", "solo-jumps"),
        [
            *parameters(MonoParameters(), "log10_wrong_pitch"),
            *constants("nakamura2016.model", "_FIT_NATS"),
            *constants("nakamura2016.follower", "_HELD_FRAMES _NEW_SOUND_SECONDS _WINDOW_FALL"),
            *constants("nakamura2016.follower.MonoFollower", "onset_window_seconds"),
        ],
    ),
    "asr": Search(
        "asr",
        ("solo", "solo-errors"),
        [
            *parameters(AsrParameters(), f"{ASR} harmonics band_semitones"),
            *constants("ircam2006.model", "_FITTING_MATCH"),
            *constants("ircam2006.follower", "_WINDOW_FALL _BALANCE_SECONDS"),
            *ONSET_WINDOW,
            *mappings("UNTRAINED"),
        ],
    ),
    "asr-midi": Search("asr", ("midi",), [*parameters(ON_MIDI, ASR), *mappings("ON_KEYS")]),
    "piano": Search(
        "piano",
        ("piano", "piano-real"),
        [*parameters(EvolvingParameters(), f"{PIANO} {KALMAN}"), *PIANO_CONSTANTS],
    ),
    "piano-fixed": Search(
        "piano-fixed",
        ("piano", "piano-real"),
        [*parameters(FixedParameters(), f"{PIANO} sample_size noise_share"), *PIANO_CONSTANTS],
    ),
}


def objective(follower: str, cases: Sequence[Case], values: dict[Setting, float]) -> float:
    """The mean of the shares `300ms` and `frames`, less a cost for wrong jumps."""
    with ExitStack() as patches:
        for setting, value in values.items():
            if setting.constant:
                path, replacement = f"{PACKAGE}.{setting.constant}", value
                if setting.entry:
                    table = resolve_name(path).copy()
                    table[setting.entry] = value
                    replacement = table
                patches.enter_context(patch(path, replacement))
        chosen = {setting.name: value for setting, value in values.items() if not setting.constant}
        results = [follow(case, follower, chosen) for case in cases]
    return fmean(
        (r.precision + (r.frame_accuracy or 0.0)) / 2 - WRONG_JUMP_COST * r.wrong_jumps for r in results
    )


def tune(follower: str, cases: Sequence[Case], settings: Sequence[Setting], rounds: int) -> None:
    values = {setting: setting.shipped for setting in settings}
    best = objective(follower, cases, values)
    print(f"the shipped values score {best:.4f} on {len(cases)} cases")
    print("round\tnumber\tshipped\tfound\tobjective")
    for number in range(1, rounds + 1):
        for setting in settings:
            start, (low, high) = values[setting], setting.limits
            for value in (start - setting.step, start + setting.step):
                if not low <= value <= high:
                    continue
                if (result := objective(follower, cases, values | {setting: value})) > best:
                    best, values[setting] = result, value
            print(
                f"{number}\t{setting.name}\t{setting.shipped:g}\t{values[setting]:g}\t{best:.4f}", flush=True
            )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("search", choices=SEARCHES)
    parser.add_argument("--sets", nargs="+", help="the sets to tune on, in place of the usual ones")
    parser.add_argument("--every", type=int, default=1, metavar="N", help="use every Nth case")
    parser.add_argument("--only", default="", metavar="REGEX", help="tune only the numbers so named")
    parser.add_argument("--rounds", type=int, default=1)
    options = parser.parse_args()
    search = SEARCHES[options.search]
    cases = [case for name in options.sets or search.sets for case in read_cases(options.corpus, name)]
    settings = [setting for setting in search.settings if re.search(options.only, setting.name)]
    tune(search.follower, cases[:: options.every], settings, options.rounds)


if __name__ == "__main__":
    main()

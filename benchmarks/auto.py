"""`auto` on audio: hard cases, confidence, being lost, training and very long scores. See docs/accuracy.md.

Run from the checkout: python -m benchmarks.auto CORPUS [hard|confidence|lost|training|long]...
"""

import argparse
import csv
import time
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

import numpy as np

from oscfollower.followers.auto_audio.training import AutoTrainer
from oscfollower.followers.base import WAITING, Setup
from oscfollower.io.files import read_audio
from oscfollower.listen.resample import Resampler
from oscfollower.rehearsal.measures import measure
from oscfollower.rehearsal.perform import Style, Take, perform
from oscfollower.rehearsal.synth import render
from oscfollower.score.events import events_from
from oscfollower.score.load import load_piece
from oscfollower.score.model import Score
from tests.support.following import HOP, RATE, estimates_of, follower_of, positions_of
from tests.support.hard_cases import ROOM, hard_cases
from tests.support.scores import random_melody, random_polyphony

FRAME_S = HOP / RATE
SEEDS = range(11, 16)  # none of them was used in tuning
RIGHT_WITHIN_S = 0.1
BANDS = (0, 0.3, 0.5, 0.7, 0.85, 0.95, 1.001)


class Recording(NamedTuple):
    name: str
    score: Score
    sound: np.ndarray
    truth: list[tuple[float, float, int]]


def rows_of(path: Path) -> list[dict[str, str]]:
    return list(csv.DictReader(path.read_text().splitlines(), delimiter="\t"))


def recordings(folder: Path) -> Iterator[Recording]:
    for case in rows_of(folder / "cases.tsv"):
        if not case["performance"].endswith(".mid"):
            samples, rate = read_audio(folder / case["performance"])
            sound = np.concatenate([hop.copy() for _, hop in Resampler(rate, RATE, HOP).hops(samples)])
            truth = [
                (float(r["time"]), float(r["beat"]), int(r.get("take", 0)))
                for r in rows_of(folder / case["truth"])
            ]
            yield Recording(case["case"], load_piece(folder / case["score"]).score, sound, sorted(truth))


def hard(_: Path) -> None:
    print("case\t300ms\t100ms\twrong jumps")
    for name in hard_cases(0):
        rows = []
        for seed in SEEDS:
            case = hard_cases(seed)[name]
            performance, sound = case.played(RATE, seed)
            positions = positions_of(case.score, estimates_of(follower_of(case.score), sound))
            near, close = (measure(positions, performance.truth(), limit) for limit in (0.3, 0.1))
            rows.append([near.precision, close.precision, near.wrong_jumps])
        print(name, *(f"{value:.3f}" for value in np.mean(rows, axis=0)), sep="\t")


def confidence(corpus: Path) -> None:
    """A position is right if the player is on it within 100 ms of its report."""
    said, right = [], []
    for folder in sorted(path.parent for path in corpus.glob("*/cases.tsv") if path.parent.name != "songs"):
        for _, score, sound, truth in recordings(folder):
            times, beats, _ = np.array(truth).T
            played = np.unique(beats)
            for position in positions_of(score, estimates_of(follower_of(score), sound)):
                first, last = np.searchsorted(times, position.time + np.array([-1, 1]) * RIGHT_WITHIN_S)
                named = played[max(np.searchsorted(played, position.beat + 0.01) - 1, 0)]
                said.append(position.confidence)
                right.append(named in beats[max(first - 1, 0) : last])
    print("confidence\tpositions\tmean\tright")
    band = np.digitize(said, BANDS)
    for index, (low, high) in enumerate(pairwise(BANDS), 1):
        chosen = band == index
        means = (f"{np.array(values)[chosen].mean():.2f}" for values in (said, right))
        print(f"{low:g}-{high:.2g}", chosen.sum(), *means, sep="\t")


def lost(corpus: Path) -> None:
    """From a third of the way, the score's pitches are shuffled: the player is in another piece."""
    print("set\tmedian s until lost\tshare within 2 s\tshare lost on the true score")
    for name in ("solo", "violin", "solo-fast", "ensemble", "piano-real", "piano"):
        delays, false_alarms = [], []
        for _, score, sound, truth in recordings(corpus / name):
            start, beat, _ = truth[len(truth) // 3]
            notes = [note for event in score.events for note in event.notes]
            pitches = np.random.default_rng(0).permutation([note.pitch for note in notes])
            notes = [
                n if n.beat < beat - 0.01 else replace(n, pitch=p)
                for n, p in zip(notes, pitches, strict=True)
            ]
            other = follower_of(replace(score, events=events_from(notes)))
            said = [
                e.lost for e in estimates_of(other, sound[: int((start + 10) * RATE)])[int(start / FRAME_S) :]
            ]
            delays.append(np.argmax(said) * FRAME_S if any(said) else np.inf)
            estimates = estimates_of(follower_of(score), sound[: int(truth[-1][0] * RATE)])
            false_alarms.append(np.mean([e.lost for e in estimates if e.event != WAITING]))
        prompt = np.mean(np.array(delays) <= 2)
        print(f"{name}\t{np.median(delays):.1f}\t{prompt:.2f}\t{np.mean(false_alarms):.3f}")


def training(corpus: Path) -> None:
    """Each take is followed with a profile from one other take, and without."""

    def judged(take: Recording, learned: dict) -> list[float]:
        positions = positions_of(
            take.score, estimates_of(follower_of(take.score, learned=learned), take.sound)
        )
        near, close = (measure(positions, take.truth, limit) for limit in (0.3, 0.05))
        return [near.precision, close.precision, near.frame_accuracy or 0.0]

    stage = zip(recordings(corpus / "solo"), recordings(corpus / "solo-stage"), strict=True)
    mozart = [take for take in recordings(corpus / "piano-real") if "mozart" in take.name]
    pianists = [take for take in recordings(corpus / "piano") if take.name.endswith(("p01", "p07"))]
    pairs = {
        "the same take, dry and then on stage": list(stage),
        "another take by the same pianist": list(zip(mozart, mozart[1:] + mozart[:1], strict=True)),
        "another pianist": [
            (a, b) for a in pianists for b in pianists if a is not b and a.name[:-3] == b.name[:-3]
        ],
    }
    print("lesson and test\tpairs\t300ms\t50ms\tframes\ttrained: 300ms\t50ms\tframes")
    for name, takes in pairs.items():
        rows = [
            judged(test, {}) + judged(test, dict(AutoTrainer(test.score, Setup()).learn([lesson.sound])))
            for lesson, test in takes
        ]
        print(name, len(rows), *(f"{value:.3f}" for value in np.mean(rows, axis=0)), sep="\t")


def long(_: Path) -> None:
    """The player starts at the top, stops, and goes on 70% of the way through."""
    print("score\tevents\ts to prepare\t% of a core\tworst frame, ms\ts to find the player")
    for make, instrument in ((random_melody, "flute"), (random_polyphony, "piano")):
        for count in (1000, 100_000):
            score = make(count, bpm=240)
            far = score.events[int(0.7 * len(score.events))].beat
            performance = perform(score, Style(takes=(Take(0, 60), Take(far, far + 60, 2))))
            sound = render(performance, RATE, instrument, stage=ROOM)
            follower_of(random_melody(2))
            began = time.process_time()
            follower = follower_of(score)
            clock, estimates = [time.process_time()], []
            for hop in sound[: len(sound) // HOP * HOP].reshape(-1, HOP):
                estimates.append(follower.step(hop))
                clock.append(time.process_time())
            found = measure(positions_of(score, estimates), performance.truth()).recovery_s
            cost = (clock[0] - began, 100 * np.diff(clock).mean() / FRAME_S, 1000 * np.diff(clock).max())
            print(
                instrument,
                len(score.events),
                *(f"{value:.2f}" for value in (*cost, found or np.inf)),
                sep="\t",
            )


def main() -> None:
    parts = {part.__name__: part for part in (hard, confidence, lost, training, long)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("parts", nargs="*", help=", ".join(parts))
    arguments = parser.parse_args()
    for name in arguments.parts or parts:
        parts[name](arguments.corpus)
        print()


if __name__ == "__main__":
    main()

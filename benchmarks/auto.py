"""`auto` on audio: hard cases, confidence, being lost, training and very long scores.

    python -m benchmarks.auto CORPUS [hard|confidence|lost|training|long]...

docs/engineering/measurements.md has the results.
"""

import argparse
import time
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from benchmarks.corpus import Case, read_cases
from oscfollower.core.arrays import Samples
from oscfollower.followers.auto_audio.training import AutoTrainer
from oscfollower.followers.base import WAITING, Learned, Setup
from oscfollower.io.files import read_audio
from oscfollower.listen.resample import Resampler
from oscfollower.outputs import Position
from oscfollower.rehearsal.measures import Arrival, measure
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
    sound: Samples
    truth: list[Arrival]


def audio_cases(corpus: Path) -> list[Case]:
    """Every case of every set that has a score and a sound file."""
    sets = sorted(path.parent.name for path in corpus.glob("*/cases.tsv"))
    cases = [case for name in sets for case in read_cases(corpus, name)]
    return [case for case in cases if "score" in case.files and case.performance.suffix != ".mid"]


def read_sound(path: Path) -> Samples:
    """In whole hops, at the follower's rate."""
    samples, rate = read_audio(path)
    return np.concatenate([hop.copy() for _, hop in Resampler(rate, RATE, HOP).hops(samples)])


def read_recording(case: Case) -> Recording:
    return Recording(case.name, load_piece(case.score).score, read_sound(case.performance), case.truth())


def recordings(corpus: Path, set_name: str) -> Iterator[Recording]:
    return map(read_recording, read_cases(corpus, set_name))


def are_right(positions: Sequence[Position], truth: Sequence[Arrival]) -> NDArray[np.bool_]:
    """For each position, whether the player is on it within 100 ms of its report."""
    times, beats, _ = np.array(truth).T
    played, right = np.unique(beats), []
    for position in positions:
        first, last = np.searchsorted(times, position.time + np.array([-1, 1]) * RIGHT_WITHIN_S)
        named = played[max(np.searchsorted(played, position.beat + 0.01) - 1, 0)]
        right.append(named in beats[max(first - 1, 0) : last])
    return np.array(right, bool)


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
    """The share of positions that are right, in each band of reported confidence."""
    reported: list[float] = []
    right: list[bool] = []
    for _, score, sound, truth in map(read_recording, audio_cases(corpus)):
        positions = positions_of(score, estimates_of(follower_of(score), sound))
        reported.extend(position.confidence for position in positions)
        right.extend(are_right(positions, truth))
    print("confidence\tpositions\tmean\tright")
    band = np.digitize(reported, BANDS)
    for index, (low, high) in enumerate(pairwise(BANDS), 1):
        chosen = band == index
        means = (f"{np.array(values)[chosen].mean():.2f}" for values in (reported, right))
        print(f"{low:g}-{high:.2g}", chosen.sum(), *means, sep="\t")


def lost(corpus: Path) -> None:
    """From a third of the way, the score's pitches are shuffled: the player is in another piece."""
    print("set\tmedian s until lost\tshare within 2 s\tshare lost on the true score")
    for name in ("solo", "violin", "solo-fast", "ensemble", "piano-real", "piano"):
        delays, false_alarms = [], []
        for _, score, sound, truth in recordings(corpus, name):
            start, beat, _ = truth[len(truth) // 3]
            notes = [note for event in score.events for note in event.notes]
            pitches = np.random.default_rng(0).permutation([note.pitch for note in notes])
            notes = [
                n if n.beat < beat - 0.01 else replace(n, pitch=p)
                for n, p in zip(notes, pitches, strict=True)
            ]
            other = follower_of(replace(score, events=events_from(notes)))
            flags = [
                e.lost for e in estimates_of(other, sound[: int((start + 10) * RATE)])[int(start / FRAME_S) :]
            ]
            delays.append(np.argmax(flags) * FRAME_S if any(flags) else np.inf)
            estimates = estimates_of(follower_of(score), sound[: int(truth[-1][0] * RATE)])
            false_alarms.append(np.mean([e.lost for e in estimates if e.event != WAITING]))
        prompt = np.mean(np.array(delays) <= 2)
        print(f"{name}\t{np.median(delays):.1f}\t{prompt:.2f}\t{np.mean(false_alarms):.3f}")


def training(corpus: Path) -> None:
    """Each take is followed with a profile from one other take, and without."""

    def figures(take: Recording, learned: Learned) -> list[float]:
        positions = positions_of(
            take.score, estimates_of(follower_of(take.score, learned=learned), take.sound)
        )
        near, close = (measure(positions, take.truth, limit) for limit in (0.3, 0.05))
        return [near.precision, close.precision, near.frame_accuracy or 0.0]

    stage = zip(recordings(corpus, "solo"), recordings(corpus, "solo-stage"), strict=True)
    mozart = [take for take in recordings(corpus, "piano-real") if "mozart" in take.name]
    pianists = [take for take in recordings(corpus, "piano") if take.name.endswith(("p01", "p07"))]
    pairs = {
        "the same take, dry and then on stage": list(stage),
        "another take by the same pianist": list(zip(mozart, mozart[1:] + mozart[:1], strict=True)),
        "another pianist": [
            (a, b) for a in pianists for b in pianists if a is not b and a.name[:-3] == b.name[:-3]
        ],
    }
    print("training take and test take\tpairs\t300ms\t50ms\tframes\ttrained: 300ms\t50ms\tframes")
    for name, takes in pairs.items():
        rows = [
            figures(test, {}) + figures(test, dict(AutoTrainer(test.score, Setup()).learn([rehearsal.sound])))
            for rehearsal, test in takes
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

"""The MIDI followers' cost, their errors on ornaments, and `auto`'s confidence. See docs/midi.md.

python benchmarks/midi_followers.py CORPUS [cost] [ornaments] [confidence] [lost]
"""

import argparse
import csv
import time
from bisect import bisect_right
from collections import Counter
from collections.abc import Callable, Iterator
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

import numpy as np

from oscfollower.followers import midi_follower
from oscfollower.followers.base import Conditions, Estimate, Setup
from oscfollower.rehearsal.perform import Style, perform
from oscfollower.score.events import events_from
from oscfollower.score.load import load_piece
from oscfollower.score.midi_file import read_performance
from oscfollower.score.model import Event, Note, Score

FOLLOWERS = ("auto", "hsmm", "hybrid", "hmm")
SAME_BEAT, SAME_TIME = 0.01, 0.0006  # the truth files round both
BANDS = (0.0, 0.5, 0.7, 0.85, 0.95, 1.001)  # of confidence
SWITCH_SECONDS, OTHER_SECONDS = 25.0, 30.0  # when another piece is played instead, and for how long
JUMP_BEATS = 4.0
LONG_SCORE = 100_000

Messages = list[tuple[float, int, int]]
Answers = list[tuple[float, Estimate]]


class Case(NamedTuple):
    score: Score
    messages: Messages
    truth: list[tuple[float, float]]  # the time and beat of each note that is in the score


def read_table(path: Path) -> list[dict[str, str]]:
    return list(csv.DictReader(path.read_text().splitlines(), delimiter="\t"))


def read_cases(folder: Path) -> Iterator[Case]:
    for row in read_table(folder / "cases.tsv"):
        truth = [(float(note["time"]), float(note["beat"])) for note in read_table(folder / row["truth"])]
        yield Case(
            load_piece(folder / row["score"]).score, read_performance(folder / row["performance"]), truth
        )


def follow(name: str, case: Case, concert: bool = False) -> tuple[Answers, list[float]]:
    """The answer to each key that goes down, and the CPU seconds that it took."""
    follower = midi_follower(name, case.score, Setup(Conditions(concert=concert)))
    answers, costs = [], []
    for seconds, key, velocity in case.messages:
        started = time.process_time()
        estimate = follower.note(seconds, key, velocity)
        if velocity:
            costs.append(time.process_time() - started)
            answers.append((seconds, estimate))
    return answers, costs


def marks(name: str, case: Case) -> Iterator[tuple[Event, Estimate, bool]]:
    """For each true note: its event, the answer to it, and whether that is right."""
    answers, _ = follow(name, case)
    times = [seconds for seconds, _ in answers]
    for seconds, beat in case.truth:
        event = case.score.events[case.score.event_from(beat - SAME_BEAT)]
        estimate = answers[bisect_right(times, seconds + SAME_TIME) - 1][1]
        yield (
            event,
            estimate,
            estimate.event >= 0 and abs(case.score.events[estimate.event].beat - beat) < SAME_BEAT,
        )


def cost(corpus: Path) -> None:
    cases = list(read_cases(corpus / "midi"))
    keys = np.random.default_rng(0).integers(48, 84, LONG_SCORE).tolist()
    score = Score(events_from(Note(index / 2, 0.5, key) for index, key in enumerate(keys)))
    takes = enumerate((0, 70_000, 30_000, 90_000))
    restarts = [(32 * take + 0.3 * n, keys[start + n], 64) for take, start in takes for n in range(100)]
    print("follower\tms_a_note\tworst_piece\tlong_score\tlong_score_slowest_note")
    for name in FOLLOWERS:
        means = [1000 * np.mean(follow(name, case)[1]) for case in cases]
        long = 1000 * np.array(follow(name, Case(score, restarts, []))[1])
        print(f"{name}\t{np.mean(means):.2f}\t{max(means):.2f}\t{long.mean():.1f}\t{long.max():.1f}")


def kind_of(event: Event) -> str:
    if any(note.alternates for note in event.notes + event.held):
        return "trill or tremolo"
    if any(note.arpeggio for note in event.notes):
        return "arpeggio"
    return "grace notes" if event.graces else "plain"


def succession(kind: str, seed: int) -> Case:
    """The paper's hard case: tremolos or wide arpeggios, each differing from the last by one note."""
    random = np.random.default_rng(seed)
    chord, notes, beat = [48, 55, 64, 72, 79, 88], [], 0.0
    for _ in range(40):
        length = float(random.choice((1, 2, 3)))
        if kind == "tremolos":
            chord[random.integers(2, 4)] += int(random.choice((-1, 1)))
            notes.append(Note(beat, length, chord[2], alternates=(chord[3],)))
        else:
            chord[random.integers(6)] += int(random.choice((-1, 1)))
            notes += [Note(beat, length, key, arpeggio=True) for key in chord]
        beat += length
    score = Score(events_from(notes))
    performance = perform(score, Style(rubato=0.1), seed)
    starts = [onset.time for onset in performance.onsets]
    truth = [
        (n.time, score.events[bisect_right(starts, n.time + SAME_TIME) - 1].beat) for n in performance.notes
    ]
    return Case(score, performance.midi(), truth)


def ornaments(corpus: Path) -> None:
    groups = {
        f"simulated {kind}": [succession(kind, seed) for seed in range(5)]
        for kind in ("tremolos", "arpeggios")
    }
    groups[""] = list(read_cases(corpus / "midi"))
    notes: Counter[tuple[str, str]] = Counter()
    errors: Counter[tuple[str, str]] = Counter()
    for name in FOLLOWERS:
        for label, cases in groups.items():
            for event, _, right in (mark for case in cases for mark in marks(name, case)):
                notes[label or kind_of(event), name] += 1
                errors[label or kind_of(event), name] += not right
    print("errors on\tnotes\t" + "\t".join(FOLLOWERS))
    for kind in sorted({kind for kind, _ in notes}):
        print(kind, notes[kind, "auto"], *(errors[kind, name] for name in FOLLOWERS), sep="\t")


def confidence(corpus: Path) -> None:
    cases = [*read_cases(corpus / "midi"), *read_cases(corpus / "midi-practice")]
    rows = [
        (estimate.confidence, right, estimate.lost)
        for case in cases
        for _, estimate, right in marks("auto", case)
    ]
    said, right, said_lost = np.array(rows).T
    print("confidence\tnotes\tmean\tright")
    for low, high in pairwise(BANDS):
        band = (low <= said) & (said < high)
        print(f"{low:.2f}-{high:.2f}\t{band.sum()}\t{said[band].mean():.3f}\t{right[band].mean():.3f}")
    print(f"said lost while right: {np.mean(said_lost * right):.4f} of the notes")


def lost(corpus: Path) -> None:
    cases = list(read_cases(corpus / "midi"))
    print("mode\tswitches\tmedian_s\tslowest_s\twithin_2s\tjumps")
    for concert in (False, True):
        delays, jumps = [], 0
        for index, case in enumerate(cases):
            for other in (cases[index - 2], cases[index - 5]):
                before = [message for message in case.messages if message[0] < SWITCH_SECONDS]
                after = [
                    message for message in other.messages if 0 <= message[0] - SWITCH_SECONDS < OTHER_SECONDS
                ]
                answers, _ = follow("auto", case._replace(messages=before + after), concert)
                answers = [answer for answer in answers if answer[0] >= SWITCH_SECONDS]
                delays.append(next((t for t, estimate in answers if estimate.lost), np.inf) - answers[0][0])
                beats = [case.score.events[estimate.event].beat for _, estimate in answers]
                jumps += int((np.abs(np.diff(beats)) > JUMP_BEATS).sum())
        figures = f"{np.median(delays):.1f}\t{max(delays):.1f}\t{sum(delay <= 2 for delay in delays)}"
        print("concert" if concert else "rehearsal", len(delays), figures, jumps, sep="\t")


def main() -> None:
    parts: dict[str, Callable[[Path], None]] = {
        part.__name__: part for part in (cost, ornaments, confidence, lost)
    }
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("parts", nargs="*", help="any of: " + ", ".join(parts))
    arguments = parser.parse_args()
    for name in arguments.parts or parts:
        if name not in parts:
            parser.error(f"there is no part '{name}'")
        parts[name](arguments.corpus)
        print(flush=True)


if __name__ == "__main__":
    main()

"""Measure the MIDI followers on a corpus's `midi` and `midi-practice` sets, and on simulated hard cases.

    python -m benchmarks.midi_followers CORPUS [accuracy] [repeats] [ornaments] [confidence] [lost] [cost]

docs/engineering/measurements.md holds the results, under "Positions from MIDI".
"""

import argparse
import time
from bisect import bisect_right
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise, product
from pathlib import Path
from typing import NamedTuple

import numpy as np

from benchmarks.corpus import Case, read_cases
from oscfollower import ScoreEngine, load_piece, play_file
from oscfollower.followers import midi_follower
from oscfollower.followers.base import WAITING, Conditions, Estimate, Setup
from oscfollower.outputs import Position
from oscfollower.rehearsal.measures import Measures, measure
from oscfollower.rehearsal.perform import Style, perform
from oscfollower.score.events import events_from
from oscfollower.score.midi_file import read_performance
from oscfollower.score.model import Event, Note, Score
from tests.support.keyboard import CARELESS, mixed_up_variants

FOLLOWERS = ("auto", "hsmm", "hybrid", "hmm")
SAME_BEAT, SAME_TIME = 0.01, 0.0006  # the truth files round both
CONFIDENCE_BANDS = (0.0, 0.5, 0.7, 0.85, 0.95, 1.001)
SWITCH_SECONDS, OTHER_SECONDS = 25.0, 30.0  # when another piece is played instead, and for how long
JUMP_BEATS = 4.0
LONG_SCORE = 100_000
REPEAT_TRIALS = 40

Answers = list[tuple[float, Estimate]]  # with the time of each key that goes down


class Take(NamedTuple):
    score: Score
    messages: list[tuple[float, int, int]]  # time, key and velocity
    truth: list[tuple[float, float]]  # the time and beat of each note that is in the score


def read_takes(corpus: Path, set_name: str) -> list[Take]:
    return [
        Take(
            load_piece(case.score).score,
            read_performance(case.performance),
            [row[:2] for row in case.truth()],
        )
        for case in read_cases(corpus, set_name)
    ]


def follow(name: str, take: Take, concert: bool = False) -> tuple[Answers, list[float]]:
    """The answer to each key that goes down, and the CPU seconds that it took."""
    follower = midi_follower(name, take.score, Setup(Conditions(concert=concert)))
    answers, costs = [], []
    for seconds, key, velocity in take.messages:
        started = time.process_time()
        estimate = follower.note(seconds, key, velocity)
        if velocity:
            costs.append(time.process_time() - started)
            answers.append((seconds, estimate))
    return answers, costs


def judged(name: str, take: Take, concert: bool = False) -> Iterator[tuple[Event, Estimate, bool]]:
    """For each true note: its event, the answer to it, and whether that is right."""
    answers, _ = follow(name, take, concert)
    times, events = [seconds for seconds, _ in answers], take.score.events
    for seconds, beat in take.truth:
        estimate = answers[bisect_right(times, seconds + SAME_TIME) - 1][1]
        right = estimate.event != WAITING and abs(events[estimate.event].beat - beat) < SAME_BEAT
        yield events[take.score.event_from(beat - SAME_BEAT)], estimate, right


def count_jumps(score: Score, answers: Answers) -> int:
    beats = [score.events[estimate.event].beat for _, estimate in answers if estimate.event != WAITING]
    return int((np.abs(np.diff(beats)) > JUMP_BEATS).sum())


def after_switch(name: str, take: Take, other: Take, concert: bool = False) -> Answers:
    """The answers to another piece, which the player changes to without a break."""
    before = [message for message in take.messages if message[0] < SWITCH_SECONDS]
    after = [message for message in other.messages if 0 <= message[0] - SWITCH_SECONDS < OTHER_SECONDS]
    answers, _ = follow(name, take._replace(messages=before + after), concert)
    return [answer for answer in answers if answer[0] >= SWITCH_SECONDS]


def _measure_case(name: str, case: Case) -> Measures:
    engine = ScoreEngine(replace(load_piece(case.score), follower=name), "midi")
    positions = [output for output in play_file(engine, case.performance) if isinstance(output, Position)]
    keys = [seconds for seconds, _, velocity in read_performance(case.performance) if velocity]
    return measure(positions, case.truth(), 0.1, keys)


def accuracy(corpus: Path) -> None:
    """Means over the cases, but for the restarts, which are pooled."""
    print("set\tfollower\tnotes\t100ms\twrong_jumps\trestarts\tfound\tfound_s")
    for set_name, name in product(("midi", "midi-practice"), FOLLOWERS):
        rows = [_measure_case(name, case) for case in read_cases(corpus, set_name)]
        means = np.array([(1 - (m.note_error_rate or 0), m.precision, m.wrong_jumps) for m in rows]).mean(0)
        found = [round(m.jumps * (m.recovery_rate or 0)) for m in rows]
        seconds = sum(count * (m.recovery_s or 0) for count, m in zip(found, rows, strict=True))
        restarts = (sum(m.jumps for m in rows), sum(found), f"{seconds / max(sum(found), 1):.2f}")
        print(set_name, name, *(f"{mean:.3f}" for mean in means), *restarts, sep="\t", flush=True)


def repeats(_: Path) -> None:
    """How often errors alone send `auto` to a similar passage. The player never jumps."""
    print("mode\tmissed_notes\ttrials\twith_a_jump")
    for concert, missed in product((False, True), (CARELESS.missed, 0.0)):
        jumped = 0
        for seed in range(REPEAT_TRIALS):
            score, messages = mixed_up_variants(replace(CARELESS, missed=missed), seed)
            jumped += count_jumps(score, follow("auto", Take(score, messages, []), concert)[0]) > 0
        print("concert" if concert else "rehearsal", missed, REPEAT_TRIALS, jumped, sep="\t")


def _kind_of(event: Event) -> str:
    if any(note.alternates for note in event.notes + event.held):
        return "trill or tremolo"
    if any(note.arpeggio for note in event.notes):
        return "arpeggio"
    return "grace notes" if event.graces else "plain"


def _succession(kind: str, seed: int) -> Take:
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
    return Take(score, performance.midi(), truth)


def ornaments(corpus: Path) -> None:
    """Notes given the wrong event, by the kind of their true event."""
    groups = {
        f"simulated {kind}": [_succession(kind, seed) for seed in range(5)]
        for kind in ("tremolos", "arpeggios")
    }
    groups[""] = read_takes(corpus, "midi")
    notes: Counter[tuple[str, str]] = Counter()
    errors: Counter[tuple[str, str]] = Counter()
    for name, (label, takes) in product(FOLLOWERS, groups.items()):
        for event, _, right in (note for take in takes for note in judged(name, take)):
            notes[label or _kind_of(event), name] += 1
            errors[label or _kind_of(event), name] += not right
    print("errors on\tnotes\t" + "\t".join(FOLLOWERS))
    for kind in sorted({kind for kind, _ in notes}):
        print(kind, notes[kind, "auto"], *(errors[kind, name] for name in FOLLOWERS), sep="\t")


def confidence(corpus: Path) -> None:
    """`auto`'s confidence, against the share of its answers that are right."""
    takes = read_takes(corpus, "midi") + read_takes(corpus, "midi-practice")
    rows = [(e.confidence, right, e.lost) for take in takes for _, e, right in judged("auto", take)]
    reported, right, reported_lost = np.array(rows).T
    print("confidence\tnotes\tmean\tright")
    for low, high in pairwise(CONFIDENCE_BANDS):
        band = (low <= reported) & (reported < high)
        print(f"{low:.2f}-{high:.2f}\t{band.sum()}\t{reported[band].mean():.3f}\t{right[band].mean():.3f}")
    print(f"said lost while right: {np.mean(reported_lost * right):.4f} of the notes")


def lost(corpus: Path) -> None:
    """How soon `auto` says that it is lost when another piece is played, and how often it then jumps."""
    takes = read_takes(corpus, "midi")
    print("mode\tswitches\tmedian_s\tslowest_s\twithin_2s\tjumps")
    for concert in (False, True):
        delays, jumps = [], 0
        for (index, take), back in product(enumerate(takes), (2, 5)):  # neighbours may share a score
            answers = after_switch("auto", take, takes[(index - back) % len(takes)], concert)
            delays.append(next((t for t, estimate in answers if estimate.lost), np.inf) - answers[0][0])
            jumps += count_jumps(take.score, answers)
        figures = f"{np.median(delays):.1f}\t{max(delays):.1f}\t{sum(delay <= 2 for delay in delays)}"
        print("concert" if concert else "rehearsal", len(delays), figures, jumps, sep="\t")


def cost(corpus: Path) -> None:
    """CPU milliseconds for each note, on the corpus and on a very long score with restarts."""
    takes = read_takes(corpus, "midi")
    keys = np.random.default_rng(0).integers(48, 84, LONG_SCORE).tolist()
    score = Score(events_from(Note(index / 2, 0.5, key) for index, key in enumerate(keys)))
    starts = enumerate((0, 70_000, 30_000, 90_000))
    restarts = [(32 * order + 0.3 * n, keys[start + n], 64) for order, start in starts for n in range(100)]
    print("follower\tms_a_note\tworst_piece\tlong_score\tlong_score_slowest_note")
    for name in FOLLOWERS:
        means = [1000 * np.mean(follow(name, take)[1]) for take in takes]
        long = 1000 * np.array(follow(name, Take(score, restarts, []))[1])
        print(f"{name}\t{np.mean(means):.2f}\t{max(means):.2f}\t{long.mean():.1f}\t{long.max():.1f}")


def main() -> None:
    parts = {part.__name__: part for part in (accuracy, repeats, ornaments, confidence, lost, cost)}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("parts", nargs="*", help="any of: " + ", ".join(parts))
    arguments = parser.parse_args()
    for name in arguments.parts:
        if name not in parts:
            parser.error(f"there is no part '{name}'")
    for name in arguments.parts or parts:
        parts[name](arguments.corpus)
        print(flush=True)


if __name__ == "__main__":
    main()

"""The CPU time of the published audio followers. See docs/engineering/measurements.md.

python -m benchmarks.published_speed [CORPUS]
"""

import argparse
import time
from dataclasses import replace
from pathlib import Path

import numpy as np

from benchmarks.corpus import read_cases
from oscfollower import ScoreEngine, load_piece
from oscfollower.followers import audio_follower
from oscfollower.followers.base import Setup
from oscfollower.io.files import audio_blocks
from oscfollower.rehearsal.perform import Style, Take, perform
from oscfollower.rehearsal.synth import render
from oscfollower.score.events import events_from
from oscfollower.score.model import Note, Score

FOLLOWERS = ("mono", "mono-nobreak", "asr", "piano", "piano-fixed")
SETS = ("solo", "violin", "piano")
EVERY = 4  # cases
LENGTHS = (100, 1_000, 10_000, 30_000, 100_000)  # events


def long_line(count: int) -> Score:
    """Random notes, of which one in ten is followed by a rest."""
    random = np.random.default_rng(0)
    pitches, rests = random.integers(55, 91, count), random.random(count) < 0.1
    return Score(events_from(Note(n / 2, 0.25 if rests[n] else 0.5, float(pitches[n])) for n in range(count)))


def frame_times() -> None:
    print("follower\tevents\tms_a_frame\tshare_of_hop")
    for count in LENGTHS:
        score = long_line(count)
        performance = perform(score, Style(takes=(Take(0, 20, wait=0.0),)))
        for name in FOLLOWERS[:2]:
            follower = audio_follower(name, score, Setup())
            samples = render(performance, follower.rate, "clarinet")
            hops = samples[: len(samples) // follower.hop * follower.hop].reshape(-1, follower.hop)
            started = time.process_time()
            for hop in hops:
                follower.step(hop)
            seconds = (time.process_time() - started) / len(hops)
            print(
                f"{name}\t{count}\t{seconds * 1000:.3f}\t{seconds * follower.rate / follower.hop:.3f}",
                flush=True,
            )


def corpus_shares(corpus: Path) -> None:
    """Through the whole engine, but without decoding the files."""
    print("follower\tset\tshare_of_core\tworst_case")
    for name in SETS:
        shares: dict[str, list[float]] = {follower: [] for follower in FOLLOWERS}
        for case in read_cases(corpus, name)[::EVERY]:
            piece = load_piece(case.score)
            blocks = list(audio_blocks(case.performance))
            for follower, measured in shares.items():
                engine = ScoreEngine(replace(piece, follower=follower), "audio")
                started = time.process_time()
                for block in blocks:
                    engine.audio(*block)
                measured.append((time.process_time() - started) / engine.time)
        for follower, measured in shares.items():
            print(f"{follower}\t{name}\t{np.mean(measured):.4f}\t{max(measured):.4f}", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path, nargs="?")
    corpus = parser.parse_args().corpus
    frame_times()
    if corpus:
        corpus_shares(corpus)


if __name__ == "__main__":
    main()

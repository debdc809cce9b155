"""Fit the default score-free method's weights, and print them as oscfollower/bass/weights.py holds them.

python benchmarks/bass_fit.py CORPUS
"""

import argparse
from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np
from scipy.optimize import minimize
from songs import TUNING_SONGS, Song, read_songs

from oscfollower.bass.base import Vector
from oscfollower.bass.chords import softmax
from oscfollower.bass.repeats import RepeatPredictor

CHANGE_WEIGHT = 5.0  # a beat on which the root changes counts for this many: that is where a bass is missed
SHRINKAGE = 1e-4
# The credit that a wrong choice gets. Phrase labels miss many true repeats, and roots are seldom mistaken.
PHRASE_DOUBT, ROOT_DOUBT = 0.5, 0.01

Example = tuple[
    Vector, Vector, float
]  # evidence for each choice, how right each is, and the example's weight


def fit(examples: Iterable[Example], doubt: float) -> Vector:
    """The log-linear weights under which a right choice is likeliest."""
    evidences, credits, weights = zip(*examples, strict=True)
    sizes = [len(each) for each in credits]
    evidence, credit = np.concatenate(evidences), np.concatenate(credits) + doubt
    starts, owner = np.cumsum([0, *sizes[:-1]]), np.repeat(np.arange(len(sizes)), sizes)
    shares = np.array(weights) / sum(weights)

    def loss(guess: Vector) -> tuple[float, Vector]:
        scores = evidence @ guess
        odds = np.exp(scores - np.maximum.reduceat(scores, starts)[owner])
        total, right = np.add.reduceat(odds, starts), np.add.reduceat(odds * credit, starts)
        slope = (shares[owner] * odds * (1 / total[owner] - credit / right[owner])) @ evidence
        return shares @ np.log(total / right) + SHRINKAGE * guess @ guess, slope + 2 * SHRINKAGE * guess

    return minimize(loss, np.zeros(evidence.shape[1]), jac=True, method="L-BFGS-B").x


def moments(songs: list[Song]) -> Iterator[tuple[Song, int, RepeatPredictor, float]]:
    """Each beat that has a root, with the predictor as it stood just before, and the beat's weight."""
    for song in songs:
        predictor = RepeatPredictor()
        for coming in song.play(predictor):
            if song.roots[coming] >= 0:
                changes = song.roots[coming] != song.roots[coming - 1]
                yield song, coming, predictor, CHANGE_WEIGHT if changes else 1.0


def fit_all(songs: list[Song]) -> dict[str, Vector]:
    sources, votes = [], []
    for song, coming, predictor, weight in moments(songs):
        evidence, beats = predictor.alignment_evidence(), predictor.memory.beats
        votes.append((evidence, beats["roots"][:, song.roots[coming]].copy(), weight))
        if same := [song.times[index] for index in song.same_as[coming]]:
            sources.append(
                (evidence, np.isin(beats["start"], same).astype(float), 1 / sum(map(bool, song.same_as)))
            )
    source, vote = fit(sources, PHRASE_DOUBT), fit(votes, ROOT_DOUBT)
    roots = []
    for song, coming, predictor, weight in moments(songs):
        evidence = predictor.alignment_evidence()
        by_root = predictor.root_evidence(softmax(evidence @ source), softmax(evidence @ vote))
        roots.append((by_root, np.eye(12)[song.roots[coming]], weight))
    return {"SOURCE": source, "VOTE": vote, "ROOT": fit(roots, ROOT_DOUBT)}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("corpus", type=Path)
    for name, weights in fit_all(list(read_songs(parser.parse_args().corpus, TUNING_SONGS))).items():
        print(name, weights.round(1).tolist())


if __name__ == "__main__":
    main()

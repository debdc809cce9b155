"""Fit the logistic regression behind `auto`'s confidence, from the shipped weights. It only prints them.

    python -m tools.fit_auto_confidence CORPUS 'solo*' 'piano*' --held-out '*/05*'

Each reported position is one example. It is right if the player is on it within 100 ms.
"""

from collections.abc import Sequence

import numpy as np
from scipy.optimize import minimize
from scipy.special import expit

from benchmarks.auto import Recording, are_right
from oscfollower.followers.auto_audio.report import CONFIDENCE_WEIGHTS, confidence_features
from oscfollower.followers.base import WAITING
from tests.support.following import HOP, follower_of, positions_of, whole_hops
from tools.fitting_cases import case_parser, chosen_recordings

_RIDGE = 1e-6  # keeps the weights finite when every position is right


def examples(recordings: Sequence[Recording]) -> tuple[np.ndarray, np.ndarray]:
    """A row of inputs for each position, with a 1 first for the bias; and whether each is right."""
    rows, right = [], []
    for _, score, sound, truth in recordings:
        follower, estimates, last = follower_of(score), [], WAITING
        report, confidence = (
            a.view(np.recarray) for a in (follower.decoder.report, follower.decoder.confidence)
        )
        for hop in whole_hops(sound).reshape(-1, HOP):
            estimates.append(estimate := follower.step(hop))
            if estimate.event not in (last, WAITING):
                rows.append((1.0, *confidence_features(report[0], confidence[0])))
            last = estimate.event
        right.append(are_right(positions_of(score, estimates), truth))
    return np.array(rows), np.concatenate(right)


def log_loss(weights: np.ndarray, inputs: np.ndarray, right: np.ndarray) -> float:
    log_odds = inputs @ weights
    return float(np.mean(np.logaddexp(0, log_odds) - right * log_odds))


def fit(inputs: np.ndarray, right: np.ndarray) -> np.ndarray:
    def loss_and_gradient(weights: np.ndarray) -> tuple[float, np.ndarray]:
        gradient = (expit(inputs @ weights) - right) @ inputs / len(right) + 2 * _RIDGE * weights
        return log_loss(weights, inputs, right) + _RIDGE * weights @ weights, gradient

    return minimize(loss_and_gradient, CONFIDENCE_WEIGHTS, jac=True, tol=1e-8).x


def main() -> None:
    fitted, held_out = chosen_recordings(case_parser(__doc__).parse_args())
    groups = {name: examples(each) for name, each in (("fitted", fitted), ("held out", held_out)) if each}
    weights = fit(*groups["fitted"])
    print("cases", "positions", "right", "log loss, shipped", "log loss, new", sep="\t")
    for name, (inputs, right) in groups.items():
        losses = (log_loss(np.array(each), inputs, right) for each in (CONFIDENCE_WEIGHTS, weights))
        print(name, len(right), *(f"{value:.4f}" for value in (right.mean(), *losses)), sep="\t")
    print("CONFIDENCE_WEIGHTS =", tuple(round(float(weight), 2) for weight in weights))


if __name__ == "__main__":
    main()

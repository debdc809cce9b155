"""The switching Kalman filter that gives the published followers their tempo (section 2.4 of the paper)."""

from math import exp, log
from typing import NamedTuple

from oscfollower.followers.published.nakamura2015.parameters import PaperParameters

SLOWEST, FASTEST = 8.0, 0.125  # limits on the pace, which a pause in a quick passage would throw far out


class Belief(NamedTuple):
    """A weighted Gaussian."""

    weight: float
    mean: float
    variance: float


class SwitchingTempo:
    """Tracks the pace v: an interval is v times its written length, plus noise.

    The noise is small or, now and then, large. One belief is kept for each kind that the last interval may
    have had; the four pairs of old and new kinds are merged back to two by their moments.
    """

    def __init__(self, parameters: PaperParameters, pace: float = 1.0) -> None:
        share = parameters.outlier_share
        self._noises = ((1 - share, parameters.onset_noise**2), (share, parameters.outlier_noise**2))
        self._drift = parameters.tempo_drift * pace
        self.beliefs = [Belief(1.0, pace, (parameters.tempo_deviation * pace) ** 2)]
        self.pace = pace

    def observe(self, played: float, written: float, beats: float) -> None:
        """Take in an interval: its seconds as played and as written, and its quarter notes."""
        drifted = [old._replace(variance=old.variance + (self._drift * beats) ** 2) for old in self.beliefs]
        table = [
            [
                (log(share * old.weight), *_kalman(old, played, written, noise))
                for old in drifted
                if share * old.weight > 0
            ]
            for share, noise in self._noises
        ]
        most = max(prior + fit for row in table for prior, fit, _, _ in row)
        rows = [
            [Belief(exp(prior + fit - most), mean, variance) for prior, fit, mean, variance in row]
            for row in table
        ]
        merged = [_merge(row) for row in rows if any(belief.weight for belief in row)]
        whole = _merge(merged)
        self.beliefs = [Belief(b.weight / whole.weight, _limited(b.mean), b.variance) for b in merged]
        self.pace = _limited(whole.mean)


def _kalman(belief: Belief, played: float, written: float, noise: float) -> tuple[float, float, float]:
    """The log likelihood, less a constant, and the new mean and variance."""
    error = played - written * belief.mean
    spread = written**2 * belief.variance + noise
    gain = written * belief.variance / spread
    return (
        -(error**2 / spread + log(spread)) / 2,
        belief.mean + gain * error,
        belief.variance * noise / spread,
    )


def _merge(beliefs: list[Belief]) -> Belief:
    weight = sum(b.weight for b in beliefs)
    mean = sum(b.weight / weight * b.mean for b in beliefs)
    return Belief(weight, mean, sum(b.weight / weight * (b.variance + (b.mean - mean) ** 2) for b in beliefs))


def _limited(pace: float) -> float:
    return min(max(pace, FASTEST), SLOWEST)

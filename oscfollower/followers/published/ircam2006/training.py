"""Training the eight mappings (sections 3 and 6) on recordings with no labels.

`asr` cannot follow the restarts of a rehearsal, so `mono` says which note each frame belongs to.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import minimize
from scipy.special import log_ndtr

from oscfollower.core.arrays import Samples
from oscfollower.errors import InputError
from oscfollower.followers.base import WAITING, Learned, Setup
from oscfollower.followers.published.framewise.sounds import sounds_of
from oscfollower.followers.published.ircam2006.follower import AsrAudioFollower
from oscfollower.followers.published.ircam2006.mappings import (
    ATTACK,
    FALLING,
    MAPPINGS,
    MATCH,
    PEAKED,
    REST,
    SUSTAIN,
    UNTRAINED,
)
from oscfollower.followers.published.ircam2006.model import HOP, HOP_SECONDS, RATE
from oscfollower.followers.published.nakamura2016 import model as mono
from oscfollower.followers.published.nakamura2016.training import MonoTrainer
from oscfollower.listen.resample import Resampler
from oscfollower.score.model import Score

_ATTACK_FRAMES = 4
_RELEASE_FRAMES = 4  # before a silence; these stand for rests, since silence itself needs no mapping
_FEWEST_ATTACKS = 4
_PRIOR_FRAMES = 20.0  # the untrained mapping counts for this many frames
_NEXT_MATCH = MATCH + 1  # the column for the next event's match, which is the negative example


class AsrTrainer:
    def __init__(self, score: Score, setup: Setup) -> None:
        self._score, self._setup = score, setup
        self._aligner = MonoTrainer(score, Setup(setup.conditions))

    def learn(self, recordings: Sequence[Samples]) -> Learned:
        labelled = [self._label(recording) for recording in recordings]
        features, kinds = (np.concatenate(column) for column in zip(*labelled, strict=True))
        if np.count_nonzero(kinds == ATTACK) < _FEWEST_ATTACKS * _ATTACK_FRAMES:
            raise InputError(f"fewer than {_FEWEST_ATTACKS} notes of this score can be heard")
        gaussians = UNTRAINED.copy()
        for row, (kind, feature, shape) in enumerate(MAPPINGS):
            inside = features[kinds == kind, feature]
            outside = (
                features[kinds == SUSTAIN, _NEXT_MATCH]
                if feature == MATCH
                else features[kinds != kind, feature]
            )
            gaussians[row] = fit_mapping(shape, inside, outside[np.isfinite(outside)], UNTRAINED[row])
        return {"mappings": gaussians}

    def align(self, recording: Samples, learned: Learned) -> NDArray[np.int64]:
        """`mono`'s alignment, at this follower's hop. A profile makes no difference to it."""
        hops = [hop.copy() for _, hop in Resampler(RATE, mono.RATE, mono.HOP).hops(recording)]
        events = self._aligner.align(np.array(hops, np.float32).ravel(), {})
        ends = (np.arange(len(recording) // HOP) + 1) * HOP_SECONDS
        frames = (ends * mono.RATE / mono.HOP).astype(np.int64)
        return np.append(events, WAITING)[np.minimum(frames, len(events))]

    def _label(self, recording: Samples) -> tuple[NDArray[np.float64], NDArray[np.int64]]:
        """The features and low-level state of each frame in which the piece is played."""
        events = self.align(recording, {})
        follower = AsrAudioFollower(self._score, self._setup)
        sounds = sounds_of(self._score)[1]
        features = np.zeros((len(events), _NEXT_MATCH + 1))
        kinds = np.full(len(events), SUSTAIN)
        heard = np.zeros(len(events), np.bool_)
        for frame, sounding in enumerate(follower.scan(recording)):
            features[frame, :MATCH] = follower.features(sounding)
            event = events[frame]
            if sounding and event != WAITING:
                heard[frame] = True
                pair = sounds[[event, min(event + 1, len(sounds) - 1)]]
                follower.match(pair, features[frame, MATCH:])
                if pair[0] == pair[1]:
                    features[frame, _NEXT_MATCH] = np.nan
        for change in np.flatnonzero(np.diff(events, prepend=WAITING)):
            if events[change] == WAITING:
                kinds[max(change - _RELEASE_FRAMES, 0) : change] = REST
            else:
                kinds[change : change + _ATTACK_FRAMES] = ATTACK
        return features[heard], kinds[heard]


def fit_mapping(
    shape: int, inside: NDArray[np.float64], outside: NDArray[np.float64], untrained: NDArray[np.float64]
) -> NDArray[np.float64]:
    """A PDF takes the moments of its state's frames. A CDF is a probit fit of them against others."""
    count = len(inside) if shape == PEAKED else min(len(inside), len(outside))
    if count == 0:
        return untrained
    mean, deviation = untrained
    if shape == PEAKED:
        fitted = np.array([inside.mean(), inside.std()])
    else:
        sign = -1 if shape == FALLING else 1

        def loss(point: NDArray[np.float64]) -> float:
            centre, scale = mean + point[0] * deviation, sign * deviation * np.exp(point[1])
            return -(log_ndtr((inside - centre) / scale).mean() + log_ndtr((centre - outside) / scale).mean())

        shift, stretch = minimize(loss, np.zeros(2), bounds=[(-3, 3), (-1, 1)]).x
        fitted = np.array([mean + shift * deviation, deviation * np.exp(stretch)])
    return (count * fitted + _PRIOR_FRAMES * untrained) / (count + _PRIOR_FRAMES)

"""Learning μ_k and Σ_k (section IV-B2) from recordings with no labels: align, refit, and repeat."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from oscfollower.core.arrays import Samples
from oscfollower.errors import InputError
from oscfollower.followers.base import WAITING, Learned, Setup
from oscfollower.followers.published.framewise.ranges import checked
from oscfollower.followers.published.framewise.sounds import LOWEST_PITCH, sounds_of
from oscfollower.followers.published.nakamura2016.emissions import (
    PITCHES,
    SILENCE,
    PitchModels,
    pitch_models,
)
from oscfollower.followers.published.nakamura2016.follower import BreakFollower
from oscfollower.followers.published.nakamura2016.model import MonoParameters, PerformanceHmm
from oscfollower.listen.spectral_features import CONSTANT_Q_BINS
from oscfollower.score.model import Score

_ROUNDS = 2
_PRIOR_FRAMES = 10.0  # the general model counts for this many frames of each pitch
_NEIGHBOUR_SEMITONES = 1.5  # a pitch learns from transposed neighbours, whose weight falls by e over this
_SHORTEST_RUN = 4  # events in a row; fewer may be any music that happens to match
_FITTING_SHARE = 0.4  # of the frames of a note or a run; low, as a new instrument often fits badly
_FEWEST_FRAMES = 100  # two seconds of notes
_UNKNOWN = -1  # in place of a row: the frame trains nothing


class _Frames(NamedTuple):
    features: NDArray[np.float64]
    sounding: NDArray[np.bool_]


class MonoTrainer:
    """For `mono` and `mono-nobreak`. Both align with the break state, since a rehearsal has stops."""

    def __init__(self, score: Score, setup: Setup) -> None:
        self._score = score
        self._setup = setup
        sounds, sound_of_event = sounds_of(score)
        plain = [len(s.struck) == 1 and s.struck[0] % 1 == 0 and not (s.held or s.passing) for s in sounds]
        rows = [
            int(s.struck[0]) - LOWEST_PITCH if ok else _UNKNOWN for s, ok in zip(sounds, plain, strict=True)
        ]
        self._row_of_event = np.array(rows)[sound_of_event]

    def learn(self, recordings: Sequence[Samples]) -> Learned:
        frames = [self._analyse(recording) for recording in recordings]
        features = np.concatenate([each.features for each in frames])
        learned: Learned = {}
        for _ in range(_ROUNDS):
            rows = np.concatenate([self._label(each, learned)[1] for each in frames])
            if np.count_nonzero((rows != _UNKNOWN) & (rows != SILENCE)) < _FEWEST_FRAMES:
                raise InputError("less than two seconds of this score's single notes can be heard")
            learned = refit(features, rows, pitch_models({}))._asdict()
        return learned

    def align(self, recording: Samples, learned: Learned) -> NDArray[np.int64]:
        return self._label(self._analyse(recording), learned)[0]

    def _analyse(self, recording: Samples) -> _Frames:
        follower = BreakFollower(self._score, self._setup)
        count = len(recording) // follower.hop
        frames = _Frames(np.zeros((count, CONSTANT_Q_BINS)), np.zeros(count, np.bool_))
        for frame, sounding in enumerate(follower.scan(recording)):
            frames.features[frame], frames.sounding[frame] = follower.features(), sounding
        return frames

    def _label(self, frames: _Frames, learned: Learned) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
        """Each frame's event, and the row of the model that it should train."""
        hmm = PerformanceHmm(
            self._score, checked(MonoParameters(), self._setup.parameters), learned, breaks=True
        )
        estimates = hmm.align(np.where(frames.sounding[:, None], frames.features, hmm.silent_frame))
        events = np.array([estimate.event if estimate else WAITING for estimate in estimates], np.int64)
        fits = np.array([bool(estimate and estimate.fits) for estimate in estimates], np.bool_)
        between_notes = frames.sounding & (events == WAITING)  # breath, key noise and reverberation
        events[~frames.sounding] = WAITING
        events[~_in_runs(events, fits, min(_SHORTEST_RUN, len(self._score.events)))] = WAITING
        rows = np.where(
            (events != WAITING) & _in_right_notes(events, fits), self._row_of_event[events], _UNKNOWN
        )
        return events, np.where(between_notes, SILENCE, rows)


def _in_runs(events: NDArray[np.int64], fits: NDArray[np.bool_], shortest: int) -> NDArray[np.bool_]:
    """The frames of stretches that go through the score in order, and sound as written."""
    kept = np.zeros(len(events), np.bool_)
    frames = np.flatnonzero(events != WAITING)
    steps = np.diff(events[frames])
    for run in np.split(frames, np.flatnonzero((steps < 0) | (steps > 2)) + 1):
        fitting_events = np.unique(events[run][fits[run]])
        kept[run] = len(fitting_events) >= shortest and fits[run].mean() > _FITTING_SHARE
    return kept


def _in_right_notes(events: NDArray[np.int64], fits: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """All frames of the notes played as written. Those that fit badly are kept: they correct the model."""
    note = np.cumsum(np.diff(events, prepend=events[:1]) != 0)
    return (np.bincount(note, fits) > _FITTING_SHARE * np.bincount(note))[note]


def refit(features: NDArray[np.float64], rows: NDArray[np.int64], general: PitchModels) -> PitchModels:
    """The mean and variance of each row's frames, pooled with its neighbours' and with the general model.

    Transposing a note by a semitone shifts its constant-Q frame by one bin.
    """
    weights = np.full(general.means.shape, _PRIOR_FRAMES)
    sums, squares = weights * general.means, weights * (general.variances + general.means**2)
    for row in np.unique(rows[rows != _UNKNOWN]):
        frames = features[rows == row]
        moments = np.array(
            [np.full(CONSTANT_Q_BINS, len(frames)), frames.sum(axis=0), (frames**2).sum(axis=0)]
        )
        for pitch in [SILENCE] if row == SILENCE else range(PITCHES):
            shift = pitch - row
            source = np.arange(max(-shift, 0), min(CONSTANT_Q_BINS - shift, CONSTANT_Q_BINS))
            for total, moment in zip((weights, sums, squares), moments, strict=True):
                total[pitch, source + shift] += np.exp(-abs(shift) / _NEIGHBOUR_SEMITONES) * moment[source]
    means = sums / weights
    return PitchModels(means, np.maximum(squares / weights - means**2, 0))

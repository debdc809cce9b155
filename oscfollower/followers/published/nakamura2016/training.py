"""Learning μ_k and Σ_k (section IV-B2) from recordings with no labels: align, refit, and repeat."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from oscfollower.core.arrays import Samples
from oscfollower.errors import InputError
from oscfollower.followers.base import WAITING, Learned, Setup
from oscfollower.followers.published.framewise.sounds import LOWEST_PITCH, sounds_of
from oscfollower.followers.published.nakamura2016.follower import BreakFollower
from oscfollower.followers.published.nakamura2016.hindsight import likely_path
from oscfollower.followers.published.nakamura2016.pitch_models import (
    PITCHES,
    SILENCE,
    PitchModels,
    pitch_models,
)
from oscfollower.listen.constant_q import BINS
from oscfollower.score.model import Score

_ROUNDS = 2
_PRIOR_FRAMES = 10.0  # the general model counts for this many frames of each pitch
_KIN_SEMITONES = 1.5  # a pitch learns from its neighbours, transposed, with a weight that falls off so
_SHORTEST_RUN = 4  # events in a row; fewer may be any music that happens to match
_FITTING_SHARE = 0.4  # of the frames of a note or a run; an unfamiliar instrument is often misheard
_FEWEST_FRAMES = 100  # two seconds of notes
_UNKNOWN = -1


class _Heard(NamedTuple):
    features: NDArray[np.float64]
    sounding: NDArray[np.bool_]


class MonoTrainer:
    """For `mono` and `mono-nobreak`. Both align with the break state, since a rehearsal has stops."""

    def __init__(self, score: Score, setup: Setup) -> None:
        self._score = score
        self._setup = replace(setup, conditions=replace(setup.conditions, concert=False))
        sounds, sound_of_event = sounds_of(score)
        plain = [len(s.struck) == 1 and s.struck[0] % 1 == 0 and not (s.held or s.passing) for s in sounds]
        rows = [
            int(s.struck[0]) - LOWEST_PITCH if ok else _UNKNOWN for s, ok in zip(sounds, plain, strict=True)
        ]
        self._row_of_event = np.array(rows)[sound_of_event]

    def learn(self, recordings: Sequence[Samples]) -> Learned:
        heard = [self._hear(recording) for recording in recordings]
        features = np.concatenate([each.features for each in heard])
        learned: Learned = {}
        for _ in range(_ROUNDS):
            rows = np.concatenate([self._label(each, learned)[1] for each in heard])
            if np.count_nonzero((rows != _UNKNOWN) & (rows != SILENCE)) < _FEWEST_FRAMES:
                raise InputError("less than two seconds of this score's single notes can be heard")
            learned = refit(features, rows, pitch_models({}))._asdict()
        return learned

    def align(self, recording: Samples, learned: Learned) -> NDArray[np.int64]:
        return self._label(self._hear(recording), learned)[0]

    def _hear(self, recording: Samples) -> _Heard:
        follower = BreakFollower(self._score, self._setup)
        count = len(recording) // follower.hop
        heard = _Heard(np.zeros((count, BINS)), np.zeros(count, np.bool_))
        for frame, sounding in enumerate(follower.listen(recording)):
            heard.features[frame], heard.sounding[frame] = follower.features(), sounding
        return heard

    def _label(self, heard: _Heard, learned: Learned) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
        """Each frame's event, and the row of the model that it should train."""
        follower = BreakFollower(self._score, replace(self._setup, learned=learned))
        features = np.where(heard.sounding[:, None], heard.features, follower.emissions.silent_frame)
        readings = [
            follower.reading(*frame) for frame in zip(likely_path(follower, features), features, strict=True)
        ]
        events = np.array([reading.event if reading else WAITING for reading in readings], np.int64)
        fits = np.array([bool(reading and reading.fits) for reading in readings], np.bool_)
        room = heard.sounding & (events == WAITING)  # breath, key noise and reverberation
        events[~heard.sounding] = WAITING
        events[~_in_runs(events, fits, min(_SHORTEST_RUN, len(self._score.events)))] = WAITING
        rows = np.where(
            (events != WAITING) & _in_right_notes(events, fits), self._row_of_event[events], _UNKNOWN
        )
        return events, np.where(room, SILENCE, rows)


def _in_runs(events: NDArray[np.int64], fits: NDArray[np.bool_], shortest: int) -> NDArray[np.bool_]:
    """The frames of stretches that go through the score in order, and sound as written."""
    kept = np.zeros(len(events), np.bool_)
    frames = np.flatnonzero(events != WAITING)
    steps = np.diff(events[frames])
    for run in np.split(frames, np.flatnonzero((steps < 0) | (steps > 2)) + 1):
        heard = np.unique(events[run][fits[run]])
        kept[run] = len(heard) >= shortest and fits[run].mean() > _FITTING_SHARE
    return kept


def _in_right_notes(events: NDArray[np.int64], fits: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """Every frame of each note that was played as written: those that are misheard have the most to teach."""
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
        moments = np.array([np.full(BINS, len(frames)), frames.sum(axis=0), (frames**2).sum(axis=0)])
        for kin in [SILENCE] if row == SILENCE else range(PITCHES):
            shift = kin - row
            source = np.arange(max(-shift, 0), min(BINS - shift, BINS))
            for total, moment in zip((weights, sums, squares), moments, strict=True):
                total[kin, source + shift] += np.exp(-abs(shift) / _KIN_SEMITONES) * moment[source]
    means = sums / weights
    return PitchModels(means, np.maximum(squares / weights - means**2, 0))

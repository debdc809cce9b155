"""The score as one left-to-right HMM of attack, sustain and rest states (section 2), and its decoder."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from oscfollower.followers.published.framewise.chains import (
    ChainFilter,
    ChainGraph,
    chain_graph,
    duration_chain,
)
from oscfollower.followers.published.framewise.follower import ModelEstimate
from oscfollower.followers.published.framewise.ranges import ranged
from oscfollower.followers.published.framewise.sounds import event_seconds, sounds_of
from oscfollower.followers.published.ircam2006.mappings import ATTACK, REST, SUSTAIN, state_likelihoods
from oscfollower.score.model import Score

RATE, FRAME, HOP = 22050, 2048, 256  # the frame is the paper's J
HOP_SECONDS = HOP / RATE


_WRITTEN_REST_PROBABILITY = 0.9  # reverberation or a pedal may fill a written rest
_SHORTEST_SUSTAIN_FRAMES = 1.5  # a chain of one frame would have no self-transition

_FITTING_MATCH = 0.5  # a frame fits an event whose peak structure match is above this
_DRUM_MATCH = 0.7  # an unpitched note has no peak structure, so any sound is a fair match for it

Matcher = Callable[[NDArray[np.int64], NDArray[np.float64]], None]  # given sounds, fills in their matches


@dataclass(frozen=True)
class AsrParameters:
    """The paper gives only `duration_variance` (section 2)."""

    duration_variance: float = ranged(0.5, 0.1, 1000)  # over the duration, both in frames
    duration_spread: float = ranged(0.0, 0, 2)  # a further standard deviation, over the duration
    attack_seconds: float = ranged(0.03, 0, 1)
    rest_chance: float = ranged(0.2, 1e-6, 0.999)  # the probability of an unwritten silence after a note
    rest_seconds: float = ranged(0.2, 0.02, 60)  # its mean length
    cut_short: float = ranged(0.001, 0, 0.5)  # the probability of leaving the event from inside a chain
    harmonics: int = ranged(8, 1, 40)
    band_semitones: float = ranged(1.0, 0.1, 4)  # the width of the filter on each harmonic
    floor: float = ranged(0.05, 1e-9, 0.5)  # the least probability that a mapping gives


# On MIDI a single frame must decide each note, and its pitch is certain.
ON_MIDI = AsrParameters(duration_spread=0.3, cut_short=0.01, floor=0.01)


def score_model(
    score: Score, hop_seconds: float, parameters: AsrParameters
) -> tuple[ChainGraph, NDArray[np.int64]]:
    """The HMM of section 2, and whether each state is an ATTACK, a SUSTAIN or a REST."""
    sounding, resting = (seconds / hop_seconds for seconds in event_seconds(score))
    attack = np.clip(sounding / 2, 1, max(parameters.attack_seconds / hop_seconds, 1))
    sustain = np.maximum(sounding - attack, _SHORTEST_SUSTAIN_FRAMES)
    unwritten_rest = parameters.rest_seconds / hop_seconds
    written = resting > unwritten_rest
    rest = np.where(written, resting, unwritten_rest)

    def variance(frames: NDArray[np.float64]) -> NDArray[np.float64]:
        return parameters.duration_variance * frames + (parameters.duration_spread * frames) ** 2

    chains = (
        duration_chain(attack, attack**2),
        duration_chain(sustain, variance(sustain)),
        duration_chain(rest, np.where(written, variance(rest), rest**2)),
    )
    counts = np.column_stack([count for count, _ in chains]).ravel()
    leave = np.repeat(np.column_stack([probability for _, probability in chains]).ravel(), counts)
    event, kind = np.divmod(np.repeat(np.arange(len(counts)), counts), len(chains))
    last_sustain = (kind == SUSTAIN) & (np.roll(kind, -1) == REST)
    rest_probability = np.where(resting >= 1, _WRITTEN_REST_PROBABILITY, parameters.rest_chance)
    skip = (
        np.where(
            last_sustain, 1 - rest_probability[event], np.where(kind == ATTACK, 0.0, parameters.cut_short)
        )
        * leave
    )
    return chain_graph(event, leave - skip, skip), kind


class Decoder:
    """The score model and its belief (section 4), for audio and for MIDI."""

    def __init__(self, score: Score, parameters: AsrParameters, gaussians: NDArray[np.float64]) -> None:
        self.sounds, self._sound_of_event = sounds_of(score)
        self._graph, self._kinds = score_model(score, HOP_SECONDS, parameters)
        self._filter = ChainFilter(self._graph)
        self._gaussians, self._floor = gaussians, parameters.floor
        self._least_matches = np.array([_DRUM_MATCH * sound.drum for sound in self.sounds])[
            self._sound_of_event
        ]
        self._matches = np.zeros(len(score.events))
        self._likelihoods = np.zeros(len(self._kinds))

    @property
    def belief(self) -> NDArray[np.float64]:
        """The posterior over low-level states."""
        return self._filter.belief

    def restart(self, event: int) -> None:
        self._filter.restart(event)

    def hold_event(self) -> None:
        """Let a frame pass with no observation, and no transition between events."""
        self._filter.predict(crossing=False)

    def update(self, energy: float, balance: float, matcher: Matcher, crossing: bool = True) -> ModelEstimate:
        """Equation 1, then equation 2 over the high-level states."""
        states = self._filter.predict(crossing)
        events, kinds, likelihoods = self._graph.event[states], self._kinds[states], self._likelihoods[states]
        near = slice(events[0], events[-1] + 1)
        matches = self._matches[near]
        matcher(self._sound_of_event[near], matches)
        np.maximum(matches, self._least_matches[near], out=matches)
        state_likelihoods(events, kinds, energy, balance, matches, self._gaussians, self._floor, likelihoods)
        event, probability = self._filter.correct(likelihoods)
        return ModelEstimate(event, probability, bool(self._matches[event] > _FITTING_MATCH))

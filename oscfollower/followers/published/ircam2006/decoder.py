"""Decoding (section 4), for audio and for MIDI."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from oscfollower.followers.published.framewise.chains import ChainFilter
from oscfollower.followers.published.framewise.report import Reading
from oscfollower.followers.published.framewise.sounds import sounds_of
from oscfollower.followers.published.ircam2006.mappings import observe
from oscfollower.followers.published.ircam2006.parameters import AsrParameters
from oscfollower.followers.published.ircam2006.score_model import score_model
from oscfollower.score.model import Score

RATE, FRAME, HOP = 22050, 2048, 256  # J = 2048
HOP_SECONDS = HOP / RATE
FITTING_MATCH = 0.5
_DRUM_MATCH = 0.7  # an unpitched note has no peak structure, so any sound is a fair match for it

Matcher = Callable[[NDArray[np.int64], NDArray[np.float64]], None]  # given sounds, fills in their matches


class Decoder:
    def __init__(self, score: Score, parameters: AsrParameters, gaussians: NDArray[np.float64]) -> None:
        self.sounds, self.sound_of_event = sounds_of(score)
        self.graph, self.kinds = score_model(score, HOP_SECONDS, parameters)
        self.filter = ChainFilter(self.graph)
        self._gaussians, self._floor = gaussians, parameters.floor
        self._least = np.array([_DRUM_MATCH * sound.drum for sound in self.sounds])[self.sound_of_event]
        self._matches = np.zeros(len(score.events))

    def update(self, energy: float, balance: float, matcher: Matcher, crossing: bool = True) -> Reading:
        """Equation 1, then equation 2 over the high-level states."""
        chain = self.filter
        chain.predict(crossing)
        states = slice(chain.low, chain.high)
        events = self.graph.event[states]
        near = slice(events[0], events[-1] + 1)
        matches = self._matches[near]
        matcher(self.sound_of_event[near], matches)
        np.maximum(matches, self._least[near], out=matches)
        belief, kinds = chain.belief[states], self.kinds[states]
        observe(belief, events, kinds, energy, balance, matches, self._gaussians, self._floor)
        event, probability = chain.settle()
        return Reading(event, probability, bool(self._matches[event] > FITTING_MATCH))

"""Playing sound straight to an audio follower, with no engine in between."""

import numpy as np

from oscfollower.followers import audio_follower
from oscfollower.followers.base import Conditions, Setup
from oscfollower.rehearsal.perform import FREE, perform
from oscfollower.rehearsal.synth import render


class Listener:
    def __init__(self, name, score, conditions=None, learned=None, **parameters):
        self.score = score
        self.follower = audio_follower(
            name, score, Setup(conditions or Conditions(), parameters, learned or {})
        )
        self.rate = self.follower.rate
        self.instrument = "piano" if name.startswith("piano") else "oboe"

    def feed(self, samples):
        """The estimate after each hop."""
        hop = self.follower.hop
        hops = np.asarray(samples[: len(samples) // hop * hop], np.float32).reshape(-1, hop)
        return [self.follower.step(each) for each in hops]

    def play(self, style=FREE, *, score=None, gain=1.0, instrument=None, seed=0, **options):
        """Perform the score, or another. Returns the performance and the estimates."""
        performance = perform(score or self.score, style, seed)
        samples = render(performance, self.rate, instrument or self.instrument, seed=seed, **options)
        return performance, self.feed(samples * gain)

    def accuracy(self, performance, estimates, take=0):
        """The share of the take's onsets at which the follower is on that event within 0.2 s."""
        frames = self.rate / self.follower.hop
        return np.mean(
            [
                onset.event
                in {e.event for e in estimates[int(onset.time * frames) : int((onset.time + 0.2) * frames)]}
                for onset in performance.onsets
                if onset.take == take and onset.played
            ]
        )

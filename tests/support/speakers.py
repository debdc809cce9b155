"""Seeing what a follower, or a recording, has of the loudspeakers' feed."""

import numpy as np

from oscfollower.followers.base import WAITING, Estimate
from oscfollower.io.recording import Sound, Speakers, steps


def noise(seconds, rate, seed=0):
    return np.random.default_rng(seed).uniform(-0.5, 0.5, round(seconds * rate)).astype(np.float32)


class DeafToSpeakers:
    """Keeps each hop of the microphone."""

    rate, hop = 16000, 160

    def __init__(self):
        self.hops, self.feeds, self._feed = [], [], None

    def locate(self, event):
        pass

    def adjust(self, conditions):
        pass

    def step(self, samples):
        self.hops.append(samples.copy())
        self.feeds.append(self._feed)
        self._feed = None
        return Estimate(WAITING, 0.0, 60.0)

    @property
    def microphone(self):
        return np.concatenate(self.hops)


class KeepsSpeakers(DeafToSpeakers):
    """Keeps the feed's hop too, or None."""

    def hear_speakers(self, samples):
        assert self._feed is None
        assert (samples.dtype, samples.shape) == (np.float32, (self.hop,))
        self._feed = samples.copy()

    @property
    def speakers(self):
        return np.concatenate([np.zeros(self.hop) if feed is None else feed for feed in self.feeds])


def recorded(path):
    """The audio and the feed that the engine was given, side by side. They must have one rate."""
    audio, speakers, feed = [], [], None
    for step in steps(path):
        if isinstance(step, Speakers):
            feed = step.samples
        elif isinstance(step, Sound):
            audio.append(step.samples)
            speakers.append(np.zeros_like(step.samples) if feed is None else feed)
            assert len(speakers[-1]) == len(audio[-1])
            feed = None
    return np.concatenate(audio), np.concatenate(speakers)


def lag(sound, later):
    """By how many samples the second is most like a delayed copy of the first."""
    size = 2 * max(len(sound), len(later))
    likeness = np.fft.irfft(np.fft.rfft(later, size) * np.fft.rfft(sound, size).conj())
    return (int(likeness.argmax()) + size // 2) % size - size // 2

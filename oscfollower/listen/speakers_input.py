"""An engine's second input: what the loudspeakers were sent, in hops that match the microphone's.

The feed is kept at its own rate, and resampled only when the microphone completes a hop. So the two agree
however far ahead the feed was given, and whatever the concert pitch has become since.
"""

import math
from collections import deque
from dataclasses import dataclass, field

import numpy as np

from oscfollower.core import ranges
from oscfollower.core.arrays import Samples
from oscfollower.listen.audio_input import AudioInput, cleaned
from oscfollower.listen.resample import Interpolator

_SAMPLE_BYTES = 4
_MOST_BYTES = 128 << 20  # that may wait for their audio: over ten minutes at 48 kHz
_MOST_STRETCHES = 256
_KEPT_HOPS = 3  # of the past: the hop under way, at any concert pitch
_KEPT_SECONDS = 0.02  # more, for the resampling filter


@dataclass
class _Stretch:
    """Feed with no gap or change of rate in it."""

    start: float  # in seconds of the microphone's audio
    rate: int
    forgotten: int = 0  # samples before `data`
    data: bytearray = field(default_factory=bytearray)

    @property
    def length(self) -> int:
        return self.forgotten + len(self.data) // _SAMPLE_BYTES

    @property
    def end(self) -> float:
        return self.start + self.length / self.rate

    def forget_before(self, time: float) -> None:
        count = min(math.floor((time - self.start) * self.rate), self.length) - self.forgotten
        if count > 0:
            del self.data[: count * _SAMPLE_BYTES]
            self.forgotten += count

    def samples(self, first: int, count: int) -> Samples | None:
        """Padded with silence; None if it holds none of them."""
        at = (first - self.forgotten) * _SAMPLE_BYTES
        size = count * _SAMPLE_BYTES
        if at >= len(self.data) or at + size <= 0:
            return None
        held = self.data[max(at, 0) : at + size]
        if len(held) < size:
            held = (bytearray(max(-at, 0)) + held).ljust(size, b"\0")
        return np.frombuffer(held, np.float32)


class SpeakersInput:
    """Each block follows the one before; or starts at the microphone's present, if that has been passed."""

    def __init__(self, microphone: AudioInput, rate: int, hop: int) -> None:
        self._microphone, self._rate = microphone, rate
        self._interpolator = Interpolator(hop)
        self._stretches: deque[_Stretch] = deque()

    @property
    def is_empty(self) -> bool:
        return not self._stretches

    def add(self, samples: Samples, rate: int) -> bool:
        """Returns False if too much was waiting, in which case only this block is kept."""
        ranges.SAMPLE_RATE.check(rate)
        stretches, now = self._stretches, self._microphone.heard_seconds
        self._forget_before(now)
        fits = len(stretches) < _MOST_STRETCHES and sum(len(s.data) for s in stretches) < _MOST_BYTES
        if not fits:
            stretches.clear()
        last = stretches[-1] if stretches else None
        # At two rates, blocks of the same span may differ by part of a sample.
        if last is None or last.end + 1 / last.rate <= now + 1e-9:
            stretches.append(_Stretch(now, rate))
        elif last.rate != rate:
            stretches.append(_Stretch(last.end, rate))
        stretches[-1].data += cleaned(samples).data
        return fits

    def hop(self) -> Samples | None:
        """For the hop that the microphone has just completed; None if the feed has nothing there."""
        microphone, total = self._microphone, None
        start = microphone.hop_start
        self._forget_before(start)
        for stretch in self._stretches:
            # At another rate, stay a sample behind, so as not to need that part of a sample.
            position = (start - stretch.start) * stretch.rate - (stretch.rate != microphone.source_rate)
            ratio = stretch.rate / microphone.tempo_scale / self._rate
            hop = self._interpolator.read(stretch.samples, position, ratio)
            if hop is not None:
                total = hop if total is None else total + hop
        return total

    def _forget_before(self, now: float) -> None:
        time, stretches = now - _KEPT_HOPS * self._microphone.hop_seconds - _KEPT_SECONDS, self._stretches
        while stretches and stretches[0].end < time:
            stretches.popleft()
        if stretches:
            stretches[0].forget_before(time)

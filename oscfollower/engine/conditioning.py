"""An engine's audio input and its clock: gain, bad samples, concert pitch, meters and warnings."""

import math
from collections.abc import Iterator

import numpy as np

from oscfollower.engine.meter import clear_frequency, level_db
from oscfollower.errors import InputError
from oscfollower.followers.base import Samples
from oscfollower.jit import kernel
from oscfollower.listen.resample import Resampler
from oscfollower.outputs import Meter, Notice
from oscfollower.score.piece import CONCERT_PITCH_HZ

LOWEST_RATE, HIGHEST_RATE = 4_000, 384_000
TUNING_RANGE_HZ = (300.0, 600.0)  # a fourth or more each way: wider than any historical pitch
GAIN_RANGE_DB = (-80.0, 80.0)
SILENCE_RANGE_DB = (-160.0, 0.0)

_READINGS_A_SECOND = 10
_LOUDEST = 16.0  # 24 dB over full scale: a patch may send a hot signal, but beyond this it is a fault
_FULL_SCALE = 0.999
_CLIPPED_SHARE = 0.001  # of a reading's samples; a normalised file touches full scale once and is not clipped
_DEAD_READINGS = 3 * _READINGS_A_SECOND  # three seconds of exact zeros come from no microphone
_WARNING_GAP = 10.0  # seconds before the same warning is repeated

_CLIPPING = "the input is clipping: turn it down"
_NOT_NUMBERS = "the input holds samples that are not numbers; they count as silence"
_ALL_ZEROS = "the input is all zeros: check the cable, the channel and the permission to use the microphone"


def within(value: float, limits: tuple[float, float], what: str) -> float:
    """The value, or an InputError that gives its limits."""
    if not limits[0] <= value <= limits[1]:
        raise InputError(f"{what} must be from {limits[0]:g} to {limits[1]:g}, not {value:g}")
    return value


def check_rate(rate: int) -> None:
    within(rate, (LOWEST_RATE, HIGHEST_RATE), "the sample rate")


class Clock:
    """Seconds of input. Samples are counted, not summed, so the length of a block cannot change a time."""

    def __init__(self, time: float = 0.0) -> None:
        self.set(time)

    def set(self, time: float) -> None:
        self.time = self._origin = time
        self._rate = 1
        self._samples = 0

    def after(self, samples: int, rate: int) -> float:
        """The time once so many more samples have been consumed."""
        if rate != self._rate:
            self._origin, self._rate, self._samples = self.time, rate, 0
        return self._origin + (self._samples + samples) / rate

    def consume(self, samples: int, rate: int) -> None:
        self.time = self.after(samples, rate)
        self._samples += samples

    def advance(self, seconds: float) -> None:
        if 0 < seconds < math.inf:
            self._origin += seconds
            # Whole microseconds hide the rounding that depends on how the wait was sliced.
            self.time = max(self.time, round(self._origin + self._samples / self._rate, 6))


class AudioInput:
    """Turns blocks of any rate and length into clean hops at a listener's rate, with A at 440 Hz."""

    def __init__(self, clock: Clock, rate: int, hop: int, *, pitch_meter: bool = True) -> None:
        self._clock = clock
        self._rate, self._hop = rate, hop
        self._pitch_meter = pitch_meter
        self._gain = 1.0
        self._tuning_hz = CONCERT_PITCH_HZ
        self._filled = self._broken = self._clipped = 0  # samples, of the reading under way
        self._dead_readings = 0
        self._warned: dict[str, float] = {}
        self._open(rate)
        _clean(self._window, self._gain)  # both compile now, rather than on the first block
        self._reading()

    @property
    def tempo_scale(self) -> float:
        """Undoing concert pitch also changes the speed. A listener's tempo times this is the player's."""
        return self._tuning_hz / CONCERT_PITCH_HZ

    def set_gain(self, db: float) -> None:
        self._gain = 10 ** (within(db, GAIN_RANGE_DB, "the gain in decibels") / 20)

    def set_tuning(self, hz: float) -> None:
        if within(hz, TUNING_RANGE_HZ, "concert pitch in hertz") != self._tuning_hz:
            self._tuning_hz = hz
            self._open(self._source_rate)

    def hear(self, samples: Samples, rate: int) -> Iterator[tuple[float, Samples | Meter | Notice]]:
        """Each hop, meter reading and warning that this block completes, with its time. Hops are lent."""
        if rate != self._source_rate:
            check_rate(rate)
            self._open(rate)
        if samples.dtype != np.float32:
            with np.errstate(over="ignore", invalid="ignore"):
                samples = samples.astype(np.float32)
        clock, start = self._clock, 0
        while start < len(samples):
            part = self._window[self._filled : self._filled + len(samples) - start]
            part[:] = samples[start : start + len(part)]
            broken, clipped = _clean(part, self._gain)
            self._broken += broken
            self._clipped += clipped
            for used, hop in self._resampler.hops(part):
                yield clock.after(used, rate), hop
            clock.consume(len(part), rate)
            start += len(part)
            self._filled += len(part)
            if self._filled == len(self._window):
                yield clock.time, self._reading()
                for warning in self._warnings():
                    yield clock.time, Notice(clock.time, warning)
                self._filled = self._broken = self._clipped = 0

    def _open(self, source_rate: int) -> None:
        self._source_rate = source_rate
        self._resampler = Resampler(source_rate / self.tempo_scale, self._rate, self._hop)
        self._window = np.zeros(source_rate // _READINGS_A_SECOND, np.float32)
        self._filled = self._broken = self._clipped = 0

    def _reading(self) -> Meter:
        hz = clear_frequency(self._window, self._source_rate) if self._pitch_meter else None
        pitch = 69 + 12 * math.log2(hz / self._tuning_hz) if hz else 0.0
        return Meter(self._clock.time, level_db(self._window), pitch)

    def _warnings(self) -> Iterator[str]:
        alive = self._window[0] or self._broken or self._window.any()
        self._dead_readings = 0 if alive else self._dead_readings + 1
        if self._dead_readings == _DEAD_READINGS:
            yield _ALL_ZEROS
        if self._broken and self._may_warn(_NOT_NUMBERS):
            yield _NOT_NUMBERS
        if self._clipped > _CLIPPED_SHARE * len(self._window) and self._may_warn(_CLIPPING):
            yield _CLIPPING

    def _may_warn(self, warning: str) -> bool:
        if self._clock.time < self._warned.get(warning, -math.inf) + _WARNING_GAP:
            return False
        self._warned[warning] = self._clock.time
        return True


@kernel
def _clean(samples: Samples, gain: float) -> tuple[int, int]:
    """Make the samples finite and apply the gain, in place. Returns how many were broken, and clipped."""
    broken = clipped = 0
    scale, loudest = np.float32(gain), np.float32(_LOUDEST)
    for index in range(len(samples)):
        finite = abs(samples[index]) < np.float32(np.inf)
        sample = samples[index] if finite else np.float32(0.0)
        broken += not finite
        clipped += int(abs(sample) >= np.float32(_FULL_SCALE))
        samples[index] = min(max(sample * scale, -loudest), loudest)
    return broken, clipped

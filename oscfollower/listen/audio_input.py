"""An engine's audio input and its clock: gain, bad samples, concert pitch, meters and warnings."""

import math
from collections.abc import Iterator

import numpy as np

from oscfollower.core import ranges
from oscfollower.core.arrays import Samples
from oscfollower.core.compilation import kernel
from oscfollower.errors import InputError
from oscfollower.listen.resample import Resampler
from oscfollower.outputs import Meter, Notice
from oscfollower.score.piece import CONCERT_PITCH_HZ

_READINGS_A_SECOND = 10
_LOUDEST = 16.0  # 24 dB over full scale: a patch may send a hot signal, but beyond this it is a fault
_FULL_SCALE = 0.999
_CLIPPED_SHARE = 0.001  # of a reading's samples; a normalised file touches full scale once and is not clipped
_DEAD_READINGS = 3 * _READINGS_A_SECOND  # three seconds of exact zeros come from no microphone
_WARNING_GAP = 10.0  # seconds before the same warning is repeated

_CLIPPING = "the input is clipping: turn it down"
_NOT_NUMBERS = "the input holds samples that are not numbers; they count as silence"
_ALL_ZEROS = "the input is all zeros: check the cable, the channel and the permission to use the microphone"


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
    """Turns blocks of any rate and length into clean hops at a follower's rate, with A at 440 Hz."""

    def __init__(self, clock: Clock, rate: int, hop: int, *, pitch_meter: bool = True) -> None:
        self._clock = clock
        self._rate, self._hop = rate, hop
        self._pitch_meter = pitch_meter
        self._gain = 1.0
        self._tuning_hz = CONCERT_PITCH_HZ
        self._filled = self._broken = self._clipped = 0  # samples, of the reading under way
        self._dead_readings = 0
        self._warned: dict[str, float] = {}
        self._open(rate, 0.0)
        _clean(self._window, self._gain)  # both compile now, rather than on the first block
        self._reading()

    @property
    def tempo_scale(self) -> float:
        """Undoing concert pitch also changes the speed. A follower's tempo times this is the player's."""
        return self._tuning_hz / CONCERT_PITCH_HZ

    @property
    def hop_seconds(self) -> float:
        """Of input, from one hop to the next."""
        return self._hop / self._rate / self.tempo_scale

    @property
    def heard_seconds(self) -> float:
        """Of audio so far. Unlike the clock, it leaves out the time that passed with none."""
        return self._opened_at + self._resampler.consumed / self.source_rate

    @property
    def hop_start(self) -> float:
        """The `heard_seconds` at which the last hop began, exactly."""
        return self._opened_at + self._resampler.hop_start / self.source_rate

    def set_gain(self, db: float) -> None:
        self._gain = 10 ** (ranges.GAIN.check(db) / 20)

    def set_tuning(self, hz: float) -> None:
        if ranges.TUNING.check(hz) != self._tuning_hz:
            self._tuning_hz = hz
            self._open(self.source_rate, self.heard_seconds)

    def hear(self, samples: Samples, rate: int) -> Iterator[tuple[float, Samples | Meter | Notice]]:
        """Each hop, meter reading and warning that this block completes, with its time. Hops are reused."""
        if rate != self.source_rate:
            ranges.SAMPLE_RATE.check(rate)
            self._open(rate, self.heard_seconds)
        if samples.ndim != 1:
            raise InputError(f"the samples must be mono, but have the shape {samples.shape}")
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

    def _open(self, source_rate: int, at: float) -> None:
        self.source_rate, self._opened_at = source_rate, at
        self._resampler = Resampler(source_rate / self.tempo_scale, self._rate, self._hop)
        self._window = np.zeros(source_rate // _READINGS_A_SECOND, np.float32)
        self._filled = self._broken = self._clipped = 0

    def _reading(self) -> Meter:
        hz = clear_frequency(self._window, self.source_rate) if self._pitch_meter else None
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


def cleaned(samples: Samples) -> Samples:
    """A copy in which every sample is a finite 32-bit float."""
    if samples.dtype == np.float32:
        copy = samples.copy()
    else:
        with np.errstate(over="ignore", invalid="ignore"):
            copy = samples.astype(np.float32)
    _clean(copy, 1.0)
    return copy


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


FLOOR_DB = -120.0  # shown for digital silence
_QUIETEST_POWER = 1e-8  # -80 dB; anything less has no pitch
_LOWEST_HZ = 27.0  # under the piano's lowest A
_LOWEST_RATE = 22_050  # faster input is averaged down towards this, to save work
_CLARITY = 0.8  # how periodic a sound must be to have a pitch; 1 is perfectly so
_BETTER = 0.9  # a longer period wins only if the shorter is under this share of it, or multiples would


def level_db(samples: Samples) -> float:
    """RMS, in decibels from full scale."""
    power = float(samples @ samples) / len(samples)
    return max(10 * math.log10(power), FLOOR_DB) if power else FLOOR_DB


def clear_frequency(samples: Samples, rate: int) -> float | None:
    """The fundamental in hertz, if it is clear. The samples must span two periods of the lowest."""
    stride = max(rate // _LOWEST_RATE, 1)
    averaged = np.empty(len(samples) // stride, np.float32)
    period = _period(samples, stride, averaged, int(rate / stride / _LOWEST_HZ))
    return rate / stride / period if period else None


@kernel
def _period(samples: Samples, stride: int, sound: Samples, lags: int) -> float:
    """The best peak of the normalised autocorrelation, or 0. `sound` is scratch space."""
    mean = 0.0
    for index in range(len(sound)):
        total = np.float32(0.0)
        for offset in range(stride):
            total += samples[index * stride + offset]
        sound[index] = total / stride
        mean += sound[index] / len(sound)
    for index in range(len(sound)):
        sound[index] -= mean
    size = min(len(sound) - lags, lags)  # one period of the lowest pitch
    energy = lagged_energy = _correlation(sound, 0, size)
    if energy < size * _QUIETEST_POWER:
        return 0.0
    before, at, dipped, period, best = 1.0, 1.0, False, 0.0, 0.0
    for lag in range(1, lags):
        lagged_energy += sound[lag + size - 1] ** 2 - sound[lag - 1] ** 2
        after = 2 * _correlation(sound, lag, size) / (energy + lagged_energy)
        dipped = dipped or before < 0
        if dipped and before < at >= after:
            offset = (after - before) / 2 / (2 * at - before - after)
            height = at + (after - before) * offset / 4
            if height * _BETTER > best:
                period, best = lag - 1 + offset, height
            if best >= _BETTER:
                break
        before, at = at, after
    return period if best >= _CLARITY else 0.0


@kernel
def _correlation(sound: Samples, lag: int, size: int) -> float:
    lagged, total = sound[lag:], np.float32(0.0)
    for index in range(size):
        total += sound[index] * lagged[index]
    return float(total)

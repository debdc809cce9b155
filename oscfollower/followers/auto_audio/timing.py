"""How long a step lasts, and what its length says about the tempo.

The tempo is a Gaussian belief about the log of played over written time, after Jiang and Raphael (2020). A
duration is log-logistic about the prediction: mostly tight, sometimes loose, and rarely a pause.
"""

import math
from typing import Any

from oscfollower.core.compilation import lean_kernel
from oscfollower.followers.auto_audio.model import Model
from oscfollower.followers.auto_audio.spectrum import FRAME_S

_LOGISTIC = math.pi / math.sqrt(3)  # a logistic law's slope, for a standard deviation of one
_FREE_LOOSE_SHARE = 0.6  # for a step whose length says little
_FREE_PAUSE_SHARE = 0.05
_PAUSE_S = 3.0  # half of all pauses are longer
_SLOWEST = math.log(6)  # the tempo stays within this factor of the written one, either way
_LARGEST_EXPONENT = 50.0


@lean_kernel
def _laws(model: Model, step: Any, guess: Any) -> tuple[float, float, float]:
    """The share of loose durations, and the variances of the tight and the loose."""
    shared = guess.doubt + (model.jitter_s / step.seconds) ** 2
    loose = _FREE_LOOSE_SHARE if step.free or guess.restarted else model.loose_share
    return loose, shared + model.spread**2, shared + model.loose_spread**2


@lean_kernel
def _tail(error: float, variance: float) -> float:
    return 1 / (1 + math.exp(min(_LOGISTIC * error / math.sqrt(variance), _LARGEST_EXPONENT)))


@lean_kernel
def survival(model: Model, step: Any, guess: Any, frames: float) -> float:
    """The chance that the step lasts longer than this."""
    loose, tight_variance, loose_variance = _laws(model, step, guess)
    seconds = frames * FRAME_S
    error = math.log(seconds) - step.log_seconds - guess.slowness
    played = (1 - loose) * _tail(error, tight_variance) + loose * _tail(
        error - model.loose_stretch, loose_variance
    )
    played += model.cut_share * (max(1 - math.exp(error), 0.0) - played)
    pause = _FREE_PAUSE_SHARE if step.free else model.pause_share
    return (1 - pause) * played + pause / (1 + max(seconds - step.seconds, 0.0) / _PAUSE_S)


@lean_kernel
def implied_slowness(step: Any, guess: Any) -> float:
    """The tempo at which the step would have been on time."""
    return min(max(math.log(guess.age * FRAME_S) - step.log_seconds, -_SLOWEST), _SLOWEST)


@lean_kernel
def learn_tempo(model: Model, step: Any, guess: Any) -> tuple[float, float]:
    """A Kalman step under each law, merged by their moments, so that one odd duration does little harm."""
    loose, tight_variance, loose_variance = _laws(model, step, guess)
    error = math.log(guess.age * FRAME_S) - step.log_seconds - guess.slowness
    as_tight = (1 - loose) * math.exp(-0.5 * error**2 / tight_variance) / math.sqrt(tight_variance)
    as_loose = loose * math.exp(-0.5 * error**2 / loose_variance) / math.sqrt(loose_variance)
    total = as_tight + as_loose + model.pause_share
    tight, loose = as_tight / total, as_loose / total
    gain = guess.doubt * (tight / tight_variance + loose / loose_variance)
    apart = guess.doubt * error * (1 / tight_variance - 1 / loose_variance)
    drift = model.tempo_drift**2 * step.seconds + (0.0 if step.free else (1 - tight) * model.tempo_shock**2)
    doubt = guess.doubt * (1 - gain) + tight * (1 - tight) * apart**2 + drift
    return min(max(guess.slowness + gain * error, -_SLOWEST), _SLOWEST), min(
        doubt, model.first_tempo_spread**2
    )

"""How long a step lasts, and what its length says about the tempo.

The tempo is a Gaussian belief about the log of played over written time, as in Jiang and Raphael (2020). A
duration is log-logistic about the prediction: mostly tight, sometimes loose, and rarely a pause.
"""

import math
from typing import Any

from oscfollower.followers.auto.model import Model
from oscfollower.followers.auto.spectrum import FRAME_S
from oscfollower.jit import kernel

_LOGISTIC = math.pi / math.sqrt(3)  # a logistic law's slope, for a standard deviation of one
_FREE_LOOSE_SHARE = 0.6
_FREE_PAUSE_SHARE = 0.05
_PAUSE_S = 3.0  # half of all pauses are longer
SLOWEST = math.log(6)  # the tempo stays within this factor of the written one, either way


@kernel
def _laws(model: Model, step: Any, slowness: float, doubt: float, unsure: bool) -> tuple[float, float, float]:
    """The share of loose durations, and the variances of the tight and the loose."""
    jitter = model.jitter_s / step.seconds
    own = doubt + jitter * jitter
    return (
        _FREE_LOOSE_SHARE if step.free or unsure else model.loose_share,
        own + model.spread**2,
        own + model.loose_spread**2,
    )


@kernel
def survival(model: Model, step: Any, slowness: float, doubt: float, unsure: bool, frames: float) -> float:
    """The chance that the step lasts longer than this."""
    loose, tight_variance, loose_variance = _laws(model, step, slowness, doubt, unsure)
    seconds = frames * FRAME_S
    error = math.log(seconds) - step.log_seconds - slowness
    tight_tail = 1 / (1 + math.exp(min(_LOGISTIC * error / math.sqrt(tight_variance), 50.0)))
    loose_tail = 1 / (1 + math.exp(_LOGISTIC * (error - model.loose_stretch) / math.sqrt(loose_variance)))
    pause = _FREE_PAUSE_SHARE if step.free else model.pause_share
    pause_tail = 1 / (1 + max(seconds - step.seconds, 0.0) / _PAUSE_S)
    return (1 - pause) * ((1 - loose) * tight_tail + loose * loose_tail) + pause * pause_tail


@kernel
def learn_tempo(
    model: Model, step: Any, slowness: float, doubt: float, unsure: bool, frames: float
) -> tuple[float, float]:
    """A Kalman step under each law, merged by their moments, so that one odd duration does little harm."""
    loose, tight_variance, loose_variance = _laws(model, step, slowness, doubt, unsure)
    error = math.log(frames * FRAME_S) - step.log_seconds - slowness
    as_tight = (1 - loose) * math.exp(-0.5 * error**2 / tight_variance) / math.sqrt(tight_variance)
    as_loose = loose * math.exp(-0.5 * error**2 / loose_variance) / math.sqrt(loose_variance)
    total = as_tight + as_loose + model.pause_share
    tight, loose = as_tight / total, as_loose / total
    gain = doubt * (tight / tight_variance + loose / loose_variance)
    disagreement = tight * (1 - tight) * (doubt * error * (1 / tight_variance - 1 / loose_variance)) ** 2
    drift = model.tempo_drift**2 * step.seconds + (0.0 if step.free else (1 - tight) * model.tempo_shock**2)
    doubt = min(doubt * (1 - gain) + disagreement + drift, model.first_tempo_spread**2)
    return min(max(slowness + gain * error, -SLOWEST), SLOWEST), doubt

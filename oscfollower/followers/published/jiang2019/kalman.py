"""The Kalman filter on one partial's amplitude (section 3.3), and moment matching (section 3.4.1)."""

import math

from oscfollower.core.compilation import kernel


@kernel
def predict(mean: float, variance: float, decay: float, process_variance: float) -> tuple[float, float]:
    """a_t = λ a_{t-1} + ε."""
    return decay * mean, decay**2 * variance + process_variance


@kernel
def correct(
    mean: float, variance: float, projection: float, energy: float, noise_variance: float
) -> tuple[float, float, float]:
    """Condition on y = a b + δ, given b · y as `projection` and b · b as `energy`.

    Returns the new mean and variance, and the log of p(y) over what it would be with no partial there. That
    ratio lets chords be compared whose partials cover different bins.
    """
    surprise = projection - mean * energy
    spread = noise_variance + variance * energy
    gain = variance / spread
    explained = (mean * (2 * projection - mean * energy) + gain * surprise**2) / noise_variance
    log_ratio = 0.5 * (explained - math.log(spread / noise_variance))
    return mean + gain * surprise, gain * noise_variance, log_ratio


@kernel
def match_moments(
    share: float, mean: float, variance: float, other_mean: float, other_variance: float
) -> tuple[float, float]:
    """The one Gaussian with the mean and variance of a mixture of two, of which the first has this share."""
    gap = mean - other_mean
    spread = share * variance + (1 - share) * other_variance + share * (1 - share) * gap**2
    return other_mean + share * gap, spread

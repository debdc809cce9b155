"""The Kalman filter on one partial's amplitude (section 3.3), and the switching filter (section 3.4)."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from oscfollower.core.compilation import kernel
from oscfollower.followers.published.framewise.chains import ChainGraph, initial_distribution
from oscfollower.followers.published.jiang2019.partials import NO_PARTIAL, Partials

_SAME_CHORD = -1
_NEGLIGIBLE = (
    1e-40  # a hypothesis this much less likely than the best is dropped even if the beam is not full
)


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
    innovation = projection - mean * energy
    spread = noise_variance + variance * energy
    gain = variance / spread
    explained = (mean * (2 * projection - mean * energy) + gain * innovation**2) / noise_variance
    log_ratio = 0.5 * (explained - math.log(spread / noise_variance))
    return mean + gain * innovation, gain * noise_variance, log_ratio


@kernel
def match_moments(
    share: float, mean: float, variance: float, other_mean: float, other_variance: float
) -> tuple[float, float]:
    """The one Gaussian with the mean and variance of a mixture of two, of which the first has this share."""
    gap = mean - other_mean
    spread = share * variance + (1 - share) * other_variance + share * (1 - share) * gap**2
    return other_mean + share * gap, spread


class Dynamics(NamedTuple):
    decay: float  # λ
    process_variance: float  # σ²
    noise_variance: float  # ρ²
    initial_mean: float  # m_0
    initial_variance: float  # v_0


class Hypotheses(NamedTuple):
    """The filtered distribution of equation 1: a row for each state in the beam, in order of state."""

    state: NDArray[np.int64]
    log_probability: NDArray[np.float64]
    mean: NDArray[np.float64]  # of each partial's amplitude
    variance: NDArray[np.float64]


class SwitchingFilter:
    def __init__(
        self,
        graph: ChainGraph,
        sound_of_event: NDArray[np.int64],
        partials: Partials,
        dynamics: Dynamics,
        beam_width: int,
    ) -> None:
        self._graph, self._partials, self._dynamics, self._beam_width = graph, partials, dynamics, beam_width
        self._sound_of_event = sound_of_event
        self.hypotheses, self._children = (
            _empty_hypotheses(2 * beam_width + 1, partials.centre.shape[1]) for _ in range(2)
        )
        self.count = 0
        self._best = 0  # the likeliest hypothesis of the likeliest chord

    def amplitudes(self) -> tuple[int, NDArray[np.float64]]:
        """The likeliest chord's sound, and the mean amplitude of each of its partials."""
        event = self._graph.event[self.hypotheses.state[self._best]]
        return self._sound_of_event[event], self.hypotheses.mean[self._best]

    def restart(self, event: int) -> None:
        states, probabilities = initial_distribution(self._graph, event)
        self.count, self._best = len(states), 0
        strength = self._partials.strength[self._sound_of_event[self._graph.event[states]]]
        self.hypotheses.state[: self.count] = states
        self.hypotheses.log_probability[: self.count] = np.log(probabilities)
        self.hypotheses.mean[: self.count] = self._dynamics.initial_mean * strength
        self.hypotheses.variance[: self.count] = self._dynamics.initial_variance * strength**2

    def update(self, features: NDArray[np.float64], hold_event: bool = False) -> tuple[int, float]:
        """Take a frame. Returns the likeliest event and its probability.

        With `hold_event`, the likelihood is dropped and no transition leads into another event, so each event
        keeps its probability. Amplitudes are still tracked. This is not in the paper.
        """
        model = (self._graph, self._sound_of_event, self._partials, self._dynamics)
        child_count = _branch(self.hypotheses, self.count, self._children, features, not hold_event, *model)
        log_probabilities = self._children.log_probability[:child_count]
        threshold = (
            float(np.partition(log_probabilities, -self._beam_width)[-self._beam_width])
            if child_count > self._beam_width
            else -math.inf
        )
        self.count = _prune(self._children, child_count, threshold, self._beam_width, self.hypotheses)
        self._best, probability = _likeliest(self.hypotheses, self.count, self._graph.event)
        return int(self._graph.event[self.hypotheses.state[self._best]]), probability


def _empty_hypotheses(count: int, partials: int) -> Hypotheses:
    return Hypotheses(np.zeros(count, np.int64), np.zeros(count), *np.zeros((2, count, partials)))


@kernel
def _branch(
    parents: Hypotheses,
    count: int,
    children: Hypotheses,
    features: NDArray[np.float64],
    decoding: bool,
    graph: ChainGraph,
    sound_of: NDArray[np.int64],
    partials: Partials,
    dynamics: Dynamics,
) -> int:
    """Each parent stays or steps on, and children in the same state merge (equation 3)."""
    projections = np.zeros(partials.centre.shape[1])
    child_count, projected = 0, -1
    for parent in range(count):
        state = parents.state[parent]
        event = graph.event[state]
        onward = graph.step[state] if decoding or state + 1 < graph.first[event + 1] else 0.0
        for move in range(2):
            probability = onward if move else 1 - onward
            if probability <= 0:
                continue
            sound = sound_of[graph.event[state + move]]
            if sound != projected:
                _project(features, partials.owner[sound], partials.shape[sound], projections)
                projected = sound
            previous = sound_of[event] if graph.event[state + move] != event else _SAME_CHORD
            log_likelihood = _update_amplitudes(
                parents, parent, children, child_count, previous, sound, projections, partials, dynamics
            )
            children.state[child_count] = state + move
            children.log_probability[child_count] = (
                parents.log_probability[parent] + math.log(probability) + decoding * log_likelihood
            )
            if child_count and children.state[child_count - 1] == state + move:
                _merge_hypotheses(children, child_count - 1, child_count, partials.counts[sound])
            else:
                child_count += 1
    return child_count


@kernel
def _update_amplitudes(
    parents: Hypotheses,
    parent: int,
    children: Hypotheses,
    child: int,
    previous: int,
    sound: int,
    projections: NDArray[np.float64],
    partials: Partials,
    dynamics: Dynamics,
) -> float:
    """Equation 2, on moving from `previous` to `sound`. Returns the log likelihood of the frame."""
    log_likelihood = 0.0
    for partial in range(partials.counts[sound]):
        source = partial
        if previous != _SAME_CHORD:
            continued = partials.owner[previous, int(partials.centre[sound, partial] + 0.5)]
            source = NO_PARTIAL if partials.is_new[sound, partial] else continued
        if source == NO_PARTIAL:
            strength = partials.strength[sound, partial]
            mean, variance = dynamics.initial_mean * strength, dynamics.initial_variance * strength**2
        else:
            mean, variance = predict(
                parents.mean[parent, source],
                parents.variance[parent, source],
                dynamics.decay,
                dynamics.process_variance,
            )
        children.mean[child, partial], children.variance[child, partial], log_ratio = correct(
            mean, variance, projections[partial], partials.energy[sound, partial], dynamics.noise_variance
        )
        log_likelihood += log_ratio
    return log_likelihood


@kernel
def _project(
    features: NDArray[np.float64],
    owner: NDArray[np.int16],
    shape: NDArray[np.float32],
    out: NDArray[np.float64],
) -> None:
    """b^p · y, for each partial p."""
    out.fill(0.0)
    for index in range(len(features)):
        if owner[index] != NO_PARTIAL:
            out[owner[index]] += shape[index] * features[index]


@kernel
def _merge_hypotheses(hypotheses: Hypotheses, kept: int, other: int, partials: int) -> None:
    """Add their probabilities, and approximate each partial's mixture by one Gaussian (section 3.4.1)."""
    first, second = hypotheses.log_probability[kept], hypotheses.log_probability[other]
    total = max(first, second) + math.log1p(math.exp(-abs(first - second)))
    share = math.exp(first - total)
    hypotheses.log_probability[kept] = total
    mean, variance = hypotheses.mean, hypotheses.variance
    for p in range(partials):
        mean[kept, p], variance[kept, p] = match_moments(
            share, mean[kept, p], variance[kept, p], mean[other, p], variance[other, p]
        )


@kernel
def _prune(
    children: Hypotheses, child_count: int, threshold: float, beam_width: int, kept: Hypotheses
) -> int:
    """Copy the children that reach the threshold to `kept`, and return their number."""
    best = 0
    for child in range(child_count):
        if children.log_probability[child] > children.log_probability[best]:
            best = child
    highest = children.log_probability[best]
    threshold = max(threshold, highest + math.log(_NEGLIGIBLE))
    count = 0
    for child in range(child_count):
        limit = beam_width - (child < best)  # ties must not crowd out the best
        if children.log_probability[child] >= threshold and count < limit:
            kept.state[count], kept.log_probability[count] = (
                children.state[child],
                children.log_probability[child] - highest,
            )
            for partial in range(kept.mean.shape[1]):
                kept.mean[count, partial] = children.mean[child, partial]
                kept.variance[count, partial] = children.variance[child, partial]
            count += 1
    return count


@kernel
def _likeliest(hypotheses: Hypotheses, count: int, event_of: NDArray[np.int64]) -> tuple[int, float]:
    """The best hypothesis of the event that has the most probability, and that probability."""
    total, mass, best_mass, event_best, best = 0.0, 0.0, -1.0, 0, 0
    for index in range(count):
        if event_of[hypotheses.state[index]] != event_of[hypotheses.state[event_best]]:
            mass, event_best = 0.0, index
        elif hypotheses.log_probability[index] > hypotheses.log_probability[event_best]:
            event_best = index
        probability = math.exp(hypotheses.log_probability[index])
        total += probability
        mass += probability
        if mass > best_mass:
            best_mass, best = mass, event_best
    return best, best_mass / total

"""The switching Kalman filter (section 3.4): a beam of states, each with its partials' amplitudes."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from oscfollower.core.compilation import kernel
from oscfollower.followers.published.framewise.chains import Graph, openings
from oscfollower.followers.published.jiang2019.kalman import correct, match_moments, predict
from oscfollower.followers.published.jiang2019.partials import NO_PARTIAL, Partials

_SAME_CHORD = -1
_NEGLIGIBLE = 1e-40  # a hypothesis this much less likely than the best is dropped even if there is room


class Dynamics(NamedTuple):
    decay: float  # λ
    process_variance: float  # σ²
    noise_variance: float  # ρ²
    initial_mean: float  # m_0
    initial_variance: float  # v_0


class Hypotheses(NamedTuple):
    """Equation 1, in order of state."""

    state: NDArray[np.int64]
    log_chance: NDArray[np.float64]
    mean: NDArray[np.float64]
    variance: NDArray[np.float64]


class SwitchingFilter:
    def __init__(
        self,
        graph: Graph,
        sound_of_event: NDArray[np.int64],
        partials: Partials,
        dynamics: Dynamics,
        most: int,
    ) -> None:
        self._graph, self._partials, self._dynamics, self._most = graph, partials, dynamics, most
        self._sound_of_event = sound_of_event
        self.hypotheses, self._children = (
            _room_for(2 * most + 1, partials.centre.shape[1]) for _ in range(2)
        )
        self.count = 0
        self.best = 0  # the likeliest hypothesis of the likeliest chord

    def restart(self, event: int) -> None:
        states, chances = openings(self._graph, event)
        self.count, self.best = len(states), 0
        strength = self._partials.strength[self._sound_of_event[self._graph.event[states]]]
        self.hypotheses.state[: self.count] = states
        self.hypotheses.log_chance[: self.count] = np.log(chances)
        self.hypotheses.mean[: self.count] = self._dynamics.initial_mean * strength
        self.hypotheses.variance[: self.count] = self._dynamics.initial_variance * strength**2

    def update(self, features: NDArray[np.float64], deciding: bool = True) -> tuple[int, float]:
        """Take a frame. Returns the likeliest event and its probability.

        When not `deciding`, amplitudes are tracked and time passes, but each event keeps its probability.
        """
        model = (self._graph, self._sound_of_event, self._partials, self._dynamics)
        born = _branch(self.hypotheses, self.count, self._children, features, deciding, *model)
        chances = self._children.log_chance[:born]
        least = float(np.partition(chances, -self._most)[-self._most]) if born > self._most else -math.inf
        self.count = _prune(self._children, born, least, self._most, self.hypotheses)
        self.best, probability = _likeliest(self.hypotheses, self.count, self._graph.event)
        return int(self._graph.event[self.hypotheses.state[self.best]]), probability


def _room_for(count: int, partials: int) -> Hypotheses:
    return Hypotheses(np.zeros(count, np.int64), np.zeros(count), *np.zeros((2, count, partials)))


@kernel
def _branch(
    parents: Hypotheses,
    count: int,
    children: Hypotheses,
    features: NDArray[np.float64],
    deciding: bool,
    graph: Graph,
    sound_of: NDArray[np.int64],
    partials: Partials,
    dynamics: Dynamics,
) -> int:
    """Each parent stays or steps on, and children in the same state merge (equation 3)."""
    projections = np.zeros(partials.centre.shape[1])
    born, projected = 0, -1
    for parent in range(count):
        state = parents.state[parent]
        event = graph.event[state]
        onward = graph.step[state] if deciding or state + 1 < graph.first[event + 1] else 0.0
        for move in range(2):
            chance = onward if move else 1 - onward
            if chance <= 0:
                continue
            sound = sound_of[graph.event[state + move]]
            if sound != projected:
                _project(features, partials.owner[sound], partials.shape[sound], projections)
                projected = sound
            left = sound_of[event] if graph.event[state + move] != event else _SAME_CHORD
            evidence = _evolve(parents, parent, children, born, left, sound, projections, partials, dynamics)
            children.state[born] = state + move
            children.log_chance[born] = parents.log_chance[parent] + math.log(chance) + deciding * evidence
            if born and children.state[born - 1] == state + move:
                _absorb(children, born - 1, born, partials.counts[sound])
            else:
                born += 1
    return born


@kernel
def _evolve(
    parents: Hypotheses,
    parent: int,
    children: Hypotheses,
    child: int,
    left: int,
    sound: int,
    projections: NDArray[np.float64],
    partials: Partials,
    dynamics: Dynamics,
) -> float:
    """Equation 2, on moving from the sound `left` to `sound`. Returns the log likelihood of the frame."""
    evidence = 0.0
    for partial in range(partials.counts[sound]):
        source = partial
        if left != _SAME_CHORD:
            continued = partials.owner[left, int(partials.centre[sound, partial] + 0.5)]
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
        evidence += log_ratio
    return evidence


@kernel
def _project(
    features: NDArray[np.float64],
    owner: NDArray[np.int16],
    shape: NDArray[np.float32],
    out: NDArray[np.float64],
) -> None:
    out.fill(0.0)
    for index in range(len(features)):
        if owner[index] != NO_PARTIAL:
            out[owner[index]] += shape[index] * features[index]


@kernel
def _absorb(hypotheses: Hypotheses, kept: int, other: int, partials: int) -> None:
    first, second = hypotheses.log_chance[kept], hypotheses.log_chance[other]
    total = max(first, second) + math.log1p(math.exp(-abs(first - second)))
    share = math.exp(first - total)
    hypotheses.log_chance[kept] = total
    mean, variance = hypotheses.mean, hypotheses.variance
    for p in range(partials):
        mean[kept, p], variance[kept, p] = match_moments(
            share, mean[kept, p], variance[kept, p], mean[other, p], variance[other, p]
        )


@kernel
def _prune(children: Hypotheses, born: int, least: float, most: int, kept: Hypotheses) -> int:
    best = 0
    for child in range(born):
        if children.log_chance[child] > children.log_chance[best]:
            best = child
    highest = children.log_chance[best]
    least = max(least, highest + math.log(_NEGLIGIBLE))
    count = 0
    for child in range(born):
        room = most - (child < best)  # ties must not crowd out the best
        if children.log_chance[child] >= least and count < room:
            kept.state[count], kept.log_chance[count] = (
                children.state[child],
                children.log_chance[child] - highest,
            )
            for partial in range(kept.mean.shape[1]):
                kept.mean[count, partial] = children.mean[child, partial]
                kept.variance[count, partial] = children.variance[child, partial]
            count += 1
    return count


@kernel
def _likeliest(hypotheses: Hypotheses, count: int, event_of: NDArray[np.int64]) -> tuple[int, float]:
    """The best hypothesis of the event that has the most probability, and that probability."""
    total, mass, best_mass, leader, best = 0.0, 0.0, -1.0, 0, 0
    for index in range(count):
        if event_of[hypotheses.state[index]] != event_of[hypotheses.state[leader]]:
            mass, leader = 0.0, index
        elif hypotheses.log_chance[index] > hypotheses.log_chance[leader]:
            leader = index
        chance = math.exp(hypotheses.log_chance[index])
        total += chance
        mass += chance
        if mass > best_mass:
            best_mass, best = mass, leader
    return best, best_mass / total

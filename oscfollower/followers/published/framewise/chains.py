"""Left-to-right hidden Markov models whose durations come from chains of states."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from oscfollower.core.compilation import kernel
from oscfollower.followers.published.framewise.report import NEAR_START

_NEGLIGIBLE = 1e-60  # a state this unlikely at either end of the window is dropped
_LONGEST_CHAIN = 200  # states; a longer note gets a looser law instead
_WIDEST = 2000  # states each side of the likeliest, which bounds the work for a frame
_FLUFFED = 0.01  # the chance that the player's first note is not heard


def chain_law(
    mean: NDArray[np.float64], variance: NDArray[np.float64]
) -> tuple[NDArray[np.int64], NDArray[np.float64]]:
    """The number of states n, and the chance p of leaving each, for durations in frames.

    The count of states passed in a given time is binomial, so the time to pass n of them has the mean n / p
    and the variance n (1 - p) / p². Rounding n moves the variance; a mean of a frame or more is kept.
    """
    mean = np.maximum(mean, 1.0)
    count = np.clip(np.round(mean**2 / (mean + variance)), 1, np.minimum(np.floor(mean), _LONGEST_CHAIN))
    return count.astype(np.int64), count / mean


class Graph(NamedTuple):
    """A state stays, steps to the next state, or leaps to the first state of the next event."""

    first: NDArray[np.int64]  # the first state of each event, then the number of states
    event: NDArray[np.int64]
    step: NDArray[np.float64]
    leap: NDArray[np.float64]


def graph_of(event: NDArray[np.int64], step: NDArray[np.float64], leap: NDArray[np.float64]) -> Graph:
    """Nothing leaves the last event."""
    first = np.searchsorted(event, np.arange(event[-1] + 2))
    step = np.where(event == event[-1], step + leap, step)
    step[-1] = 0.0
    return Graph(first, event, step, np.where(event == event[-1], 0.0, leap))


def openings(graph: Graph, event: int) -> tuple[NDArray[np.int64], NDArray[np.float64]]:
    """The states in which a player who is expected at this event may first be heard, and their chances."""
    states = graph.first[:-1][event : event + NEAR_START]
    chances = _FLUFFED ** np.arange(len(states))
    return states, chances / chances.sum()


class ChainFilter:
    """The forward algorithm. `belief` is zero outside the states from `low` up to `high`.

    For each frame: `predict`, multiply the belief by each state's likelihood, then `settle`.
    """

    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        self.belief = np.zeros(len(graph.event))
        self.low = self.high = 0
        self._opening = True

    def restart(self, event: int) -> None:
        self.belief[self.low : self.high] = 0.0
        states, chances = openings(self.graph, event)
        self.belief[states] = chances
        self.low, self.high = int(states[0]), int(states[-1]) + 1
        self._opening = True

    def predict(self, crossing: bool = True) -> None:
        """Let a frame pass. Without `crossing`, each event keeps its probability."""
        if not self._opening:
            self.high = _predict(self.belief, self.low, self.high, crossing, *self.graph)
        self._opening = False

    def settle(self) -> tuple[int, float]:
        """Normalise, and return the likeliest event with its probability."""
        self.low, self.high, event, probability = _settle(self.belief, self.low, self.high, self.graph.event)
        return event, probability


@kernel
def _predict(
    belief: NDArray[np.float64],
    low: int,
    high: int,
    crossing: bool,
    first: NDArray[np.int64],
    event: NDArray[np.int64],
    step: NDArray[np.float64],
    leap: NDArray[np.float64],
) -> int:
    reached = high
    for state in range(high - 1, low - 1, -1):
        mass, landing = belief[state], first[event[state] + 1]
        if mass == 0:
            continue
        stepping = step[state] if crossing or state + 1 < landing else 0.0
        leaping = leap[state] if crossing else 0.0
        belief[state] = mass * max(1 - stepping - leaping, 0.0)
        if stepping > 0:
            belief[state + 1] += mass * stepping
            reached = max(reached, state + 2)
        if leaping > 0:
            belief[landing] += mass * leaping
            reached = max(reached, landing + 1)
    return reached


@kernel
def _settle(
    belief: NDArray[np.float64], low: int, high: int, event: NDArray[np.int64]
) -> tuple[int, int, int, float]:
    total, mass, best_mass, best = 0.0, 0.0, -1.0, low
    for state in range(low, high):
        total += belief[state]
        mass = belief[state] + (mass if state > low and event[state] == event[state - 1] else 0.0)
        if mass > best_mass:
            best_mass, best = mass, state
    kept_low, kept_high = best, best + 1
    for state in range(low, high):
        belief[state] /= total
        if belief[state] < _NEGLIGIBLE or abs(state - best) > _WIDEST:
            belief[state] = 0.0
        else:
            kept_low, kept_high = min(kept_low, state), max(kept_high, state + 1)
    return kept_low, kept_high, event[best], best_mass / total

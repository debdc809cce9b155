"""Left-to-right hidden Markov models whose durations come from chains of states."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from oscfollower.core.compilation import kernel

NEAR_START = 3  # events, among which a player who misses the first notes is picked up
_NEGLIGIBLE = 1e-60  # a state this unlikely at either end of the window is dropped
_LONGEST_CHAIN = 200  # states; a longer note gets a larger variance instead
_WIDEST = 2000  # states each side of the likeliest, which bounds the work for a frame
_MISSED_NOTE = 0.01  # the probability that the player's first note is not heard


def duration_chain(
    mean: NDArray[np.float64], variance: NDArray[np.float64]
) -> tuple[NDArray[np.int64], NDArray[np.float64]]:
    """The number of states n, and the probability p of leaving each, for durations in frames.

    The count of states passed in a given time is binomial, so the time to pass n of them has the mean n / p
    and the variance n (1 - p) / p². Rounding n moves the variance; a mean of a frame or more is kept.
    """
    mean = np.maximum(mean, 1.0)
    count = np.clip(np.round(mean**2 / (mean + variance)), 1, np.minimum(np.floor(mean), _LONGEST_CHAIN))
    return count.astype(np.int64), count / mean


class ChainGraph(NamedTuple):
    """A state stays, steps to the next state, or skips to the first state of the next event."""

    first: NDArray[np.int64]  # the first state of each event, then the number of states
    event: NDArray[np.int64]
    step: NDArray[np.float64]  # probabilities, for each state
    skip: NDArray[np.float64]


def chain_graph(event: NDArray[np.int64], step: NDArray[np.float64], skip: NDArray[np.float64]) -> ChainGraph:
    """From each state's event and transition probabilities. The last event is never left."""
    first = np.searchsorted(event, np.arange(event[-1] + 2))
    step = np.where(event == event[-1], step + skip, step)
    step[-1] = 0.0
    return ChainGraph(first, event, step, np.where(event == event[-1], 0.0, skip))


def initial_distribution(graph: ChainGraph, event: int) -> tuple[NDArray[np.int64], NDArray[np.float64]]:
    """The possible first states for a player who is expected at this event, and their probabilities."""
    states = graph.first[:-1][event : event + NEAR_START]
    probabilities = _MISSED_NOTE ** np.arange(len(states))
    return states, probabilities / probabilities.sum()


class ChainFilter:
    """The forward algorithm. For each frame, call `predict` and then `correct`."""

    def __init__(self, graph: ChainGraph) -> None:
        self._graph = graph
        self.belief = np.zeros(len(graph.event))  # the posterior over states
        self._low = self._high = 0  # the belief is zero outside this window
        self._first_frame = True

    def restart(self, event: int) -> None:
        self.belief[self._low : self._high] = 0.0
        states, probabilities = initial_distribution(self._graph, event)
        self.belief[states] = probabilities
        self._low, self._high = int(states[0]), int(states[-1]) + 1
        self._first_frame = True

    def predict(self, crossing: bool = True) -> slice:
        """Apply the transitions, and return the window of states that now need a likelihood.

        Without `crossing`, no transition leads into another event, so each keeps its probability.
        """
        if not self._first_frame:
            self._high = _predict(self.belief, self._low, self._high, crossing, *self._graph)
        self._first_frame = False
        return slice(self._low, self._high)

    def correct(self, likelihoods: NDArray[np.float64]) -> tuple[int, float]:
        """Multiply in the window's likelihoods. Returns the likeliest event and its probability."""
        self._low, self._high, event, probability = _correct(
            self.belief, likelihoods, self._low, self._high, self._graph.event
        )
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
    skip: NDArray[np.float64],
) -> int:
    reached = high
    for state in range(high - 1, low - 1, -1):
        mass, next_event = belief[state], first[event[state] + 1]
        if mass == 0:
            continue
        stepping = step[state] if crossing or state + 1 < next_event else 0.0
        skipping = skip[state] if crossing else 0.0
        belief[state] = mass * max(1 - stepping - skipping, 0.0)
        if stepping > 0:
            belief[state + 1] += mass * stepping
            reached = max(reached, state + 2)
        if skipping > 0:
            belief[next_event] += mass * skipping
            reached = max(reached, next_event + 1)
    return reached


@kernel
def _correct(
    belief: NDArray[np.float64],
    likelihoods: NDArray[np.float64],
    low: int,
    high: int,
    event: NDArray[np.int64],
) -> tuple[int, int, int, float]:
    """Returns the window after pruning, the likeliest event and its probability."""
    for state in range(low, high):
        belief[state] *= likelihoods[state - low]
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

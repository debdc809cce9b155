"""The performance HMM (section II), and its forward algorithm in O(N) (sections III-B and III-C).

Probabilities are natural logarithms, since the paper's go far below what a float can hold. The forward
variables are one array: top state i's sustain at 2i and its pause at 2i + 1, then the break state.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from oscfollower.core.compilation import kernel
from oscfollower.followers.base import Learned
from oscfollower.followers.published.framewise.follower import ModelEstimate
from oscfollower.followers.published.framewise.ranges import ranged
from oscfollower.followers.published.framewise.sounds import event_seconds, sounds_of
from oscfollower.followers.published.nakamura2016.emissions import (
    NEGLIGIBLE_NATS,
    SILENCE,
    Emissions,
    log_add,
    pitch_models,
)
from oscfollower.score.model import Score

RATE, FRAME, HOP = 16000, 2048, 320  # section IV-A: frames of 128 ms, 20 ms apart
_NEVER = -1e6  # the lowest power of ten allowed, which acts as a probability of 0
_MOST = -0.5  # the highest: three such probabilities still add up to less than 1


LN10 = math.log(10)
_SHORTEST_REST_FRAMES = 5  # a shorter written gap is articulation, which the analysis window smears over
_LIKELIEST_STOP = 0.3  # caps s_j, however large `stop_at_rests` is

_FIT_NATS = 8.0  # a frame fits its event unless some other pitch is likelier by this much
_CHECKPOINT_FRAMES = 256  # between the forward variables that `_backtrace` stores; it recomputes the rest


@dataclass(frozen=True)
class MonoParameters:
    """The defaults are those of section IV, unless noted. Tiny probabilities are powers of ten."""

    jumps: bool = True  # false is s_j = 0
    log10_stop: float = ranged(-100.0, _NEVER, -1)  # s_j, as for the clarinet practice
    log10_stop_in_concert: float = ranged(-1000.0, _NEVER, -1)  # s_j, as for chorales played through
    stop_at_rests: float = ranged(1.0, 1e-9, 1e9)  # s_j at a rest, over s_j elsewhere (section V-A)
    resume_at_bars: float = ranged(1.0, 1e-9, 1e9)  # r_i at a bar line, over r_i elsewhere
    resume_at_marks: float = ranged(1.0, 1e-9, 1e9)  # and at a rehearsal mark
    log10_deletion: float = ranged(-50.0, _NEVER, _MOST)  # a_{i,i+2}
    log10_insertion: float = ranged(_NEVER, _NEVER, _MOST)  # a_{i,i}
    log10_wrong_pitch: float = ranged(-3.0, _NEVER, _MOST)  # C; the paper's is -50
    pauses: bool = True  # L = 2
    log10_pause: float = ranged(-100.0, _NEVER, _MOST)  # a_{0,1}
    pause_stay: float = ranged(0.999, 0, 0.999999)  # a_{1,1}
    break_stay: float = ranged(0.996, 0, 0.999999)  # a^(N)_{0,0}
    variance_floor: float = ranged(1e-4, 1e-8, 1)  # F
    confirm: bool = True  # false reports each frame's likeliest state, as the paper does


class TopStates(NamedTuple):
    """The top HMM's states (section II-B): one for each score event, and one for a rest that follows it."""

    event: NDArray[np.int64]
    is_rest: NDArray[np.bool_]
    frames: NDArray[np.float64]  # d_i
    resume_weight: NDArray[np.float64]  # r_i, before normalising


class Transitions(NamedTuple):
    """Log probabilities, each beside the paper's symbol."""

    stay: NDArray[np.float64]  # a^(i)_{0,0}
    exit: NDArray[np.float64]  # e^(i)_0
    pause: float  # a^(i)_{0,1}
    pause_stay: float  # a^(i)_{1,1}
    pause_exit: float  # e^(i)_1
    insertion: float  # a_{i,i}
    advance: NDArray[np.float64]  # a_{i,i+1}
    deletion: float  # a_{i,i+2}
    stop: NDArray[np.float64]  # s_j
    resume: NDArray[np.float64]  # r_i
    breaks: bool  # whether repeats and skips go through the break state
    break_stay: float  # a^(N)_{0,0}
    break_exit: float  # e^(N)_0


def top_states(score: Score, hop_seconds: float, parameters: MonoParameters) -> TopStates:
    sounding, resting = (seconds / hop_seconds for seconds in event_seconds(score))
    has_rest = resting >= _SHORTEST_REST_FRAMES
    event = np.repeat(np.arange(len(sounding)), 1 + has_rest)
    is_rest = np.diff(event, prepend=-1) == 0
    frames = np.where(is_rest, resting[event], np.where(has_rest, sounding, sounding + resting)[event])
    weight = np.ones(len(sounding) + 1)
    for places, factor in (
        (score.bars, parameters.resume_at_bars),
        (score.marks, parameters.resume_at_marks),
    ):
        if factor != 1:
            weight[[score.event_from(place.beat) for place in places]] *= factor
    return TopStates(event, is_rest, frames, np.where(is_rest, 1.0, weight[event]))


def transitions(states: TopStates, parameters: MonoParameters, concert: bool, breaks: bool) -> Transitions:
    log_pause = parameters.log10_pause * LN10 if parameters.pauses else -math.inf
    log_insertion, log_deletion = parameters.log10_insertion * LN10, parameters.log10_deletion * LN10
    log10_stop = parameters.log10_stop_in_concert if concert else parameters.log10_stop
    log_stop = log10_stop * LN10 + np.where(states.is_rest, math.log(parameters.stop_at_rests), 0.0)
    log_stop = np.minimum(log_stop, math.log(_LIKELIEST_STOP) if parameters.jumps else -math.inf)
    leave = 1 / np.maximum(states.frames, 1)  # equation 5
    no_pause = math.log1p(-math.exp(log_pause))
    with np.errstate(divide="ignore"):
        return Transitions(
            stay=np.log1p(-leave) + no_pause,
            exit=np.log(leave) + no_pause,
            pause=log_pause,
            pause_stay=float(np.log(parameters.pause_stay)),
            pause_exit=math.log1p(-parameters.pause_stay),
            insertion=log_insertion,
            advance=np.log1p(-np.exp(log_stop) - math.exp(log_insertion) - math.exp(log_deletion)),
            deletion=log_deletion,
            stop=log_stop,
            resume=np.log(states.resume_weight / states.resume_weight.sum()),
            breaks=breaks,
            break_stay=float(np.log(parameters.break_stay)),
            break_exit=math.log1p(-parameters.break_stay),
        )


@kernel
def forward(
    alpha: NDArray[np.float64],
    a: Transitions,
    sounds: NDArray[np.int64],
    log_b: NDArray[np.float64],
    exits: NDArray[np.float64],
) -> tuple[int, float]:
    """One frame of equation 9, in place. Returns the likeliest state (equation 7) and its probability.

    `log_b` is indexed by `sounds`, and ends with silence. `exits` is scratch space, one for each top state.
    Each variable is left relative to the greatest.
    """
    stay, exit_, advance, stop, resume = a.stay, a.exit, a.advance, a.stop, a.resume
    silence = log_b[-1]
    stopping = -np.inf  # the one sum over all states, of equations 20 and 22
    for j in range(len(sounds)):
        exits[j] = log_add(alpha[2 * j] + exit_[j], alpha[2 * j + 1] + a.pause_exit)
        stopping = log_add(stopping, exits[j] + stop[j])
    if a.breaks:
        resuming = alpha[-1] + a.break_exit  # equations 15 and 21
        alpha[-1] = silence + log_add(stopping, alpha[-1] + a.break_stay)  # equations 14 and 22
    else:
        # Equation 19. The neighbours' a_{j,i} includes s_j r_i (equation 11), so equation 20 need not
        # take them out of the sum only to put them back.
        resuming = stopping
    for i in range(len(sounds)):
        sustain = log_add(alpha[2 * i] + stay[i], exits[i] + a.insertion)
        if i >= 1:
            sustain = log_add(sustain, exits[i - 1] + advance[i - 1])
        if i >= 2:
            sustain = log_add(sustain, exits[i - 2] + a.deletion)
        alpha[2 * i + 1] = silence + log_add(alpha[2 * i] + a.pause, alpha[2 * i + 1] + a.pause_stay)
        alpha[2 * i] = log_b[sounds[i]] + log_add(sustain, resuming + resume[i])
    return _rescale(alpha)


@kernel
def _rescale(alpha: NDArray[np.float64]) -> tuple[int, float]:
    best, highest = 0, -np.inf
    for state in range(len(alpha)):
        if alpha[state] > highest:
            best, highest = state, alpha[state]
    total = 0.0
    for state in range(len(alpha)):
        alpha[state] -= highest
        if alpha[state] > -NEGLIGIBLE_NATS:
            total += math.exp(alpha[state])
    return best, 1 / total


class PerformanceHmm:
    """The performance HMM of one score, and its forward variables."""

    def __init__(self, score: Score, parameters: MonoParameters, learned: Learned, breaks: bool) -> None:
        sounds, sound_of_event = sounds_of(score)
        models = pitch_models(learned)
        self.silent_frame = models.means[SILENCE].copy()
        self._states = states = top_states(score, HOP / RATE, parameters)
        self._sounds = np.where(states.is_rest, len(sounds), sound_of_event[states.event])
        self._emissions = Emissions(
            sounds, models, parameters.log10_wrong_pitch * LN10, parameters.variance_floor
        )
        self._by_mode = [transitions(states, parameters, concert, breaks) for concert in (False, True)]
        self._transitions = self._by_mode[False]
        self._alpha = np.zeros(2 * len(self._sounds) + 1)
        self._exits = np.zeros(len(self._sounds))
        self.restart(0)

    def set_concert(self, concert: bool) -> None:
        self._transitions = self._by_mode[concert]

    def restart(self, event: int) -> None:
        """π_i = 1 at this event. The break state gets s_i, so that the player may start elsewhere."""
        top = int(np.searchsorted(self._states.event, event))
        self._alpha[:] = -np.inf
        self._alpha[2 * top] = 0.0
        if self._transitions.breaks:
            self._alpha[-1] = self._transitions.stop[top]

    def update(self, features: NDArray[np.float64]) -> tuple[int, float]:
        """Advance by a frame. Returns the likeliest state and its probability."""
        log_b = self._emissions.log_likelihoods(features)
        return forward(self._alpha, self._transitions, self._sounds, log_b, self._exits)

    def estimate(self, state: int, probability: float) -> ModelEstimate | None:
        """This state's event, and whether the newest frame fits it. None in a rest, a pause or a break."""
        top, paused = divmod(state, 2)
        if paused or top == len(self._sounds) or self._states.is_rest[top]:
            return None
        fits = self._emissions.shortfall(self._sounds[top]) < _FIT_NATS
        return ModelEstimate(int(self._states.event[top]), probability, fits)

    def align(self, features: NDArray[np.float64]) -> list[ModelEstimate | None]:
        """For training: an estimate for each frame of a whole recording, given the frames after it too."""
        estimates = []
        for state, frame in zip(self._backtrace(features), features, strict=True):
            self._emissions.log_likelihoods(frame)
            estimates.append(self.estimate(state, 1.0))
        return estimates

    def _backtrace(self, features: NDArray[np.float64]) -> NDArray[np.int64]:
        """From the likeliest last state, step back each time to the likeliest predecessor."""
        checkpoints = []
        for frame, observed in enumerate(features):
            if frame % _CHECKPOINT_FRAMES == 0:
                checkpoints.append((frame, self._alpha.copy()))
            self.update(observed)
        path = np.full(len(features) + 1, self._alpha.argmax())  # with the state before the first frame
        for start, alpha in reversed(checkpoints):
            self._alpha[:] = alpha
            before = {}
            for frame in range(start, min(start + _CHECKPOINT_FRAMES, len(features))):
                before[frame] = self._alpha.copy()
                self.update(features[frame])
            for frame in reversed(before):
                path[frame] = _predecessor(before[frame], self._transitions, int(path[frame + 1]))
        return path[1:]


def _predecessor(alpha: NDArray[np.float64], a: Transitions, state: int) -> int:
    top, paused = divmod(state, 2)
    in_break = len(alpha) - 1
    if paused:
        arcs = [(state, a.pause_stay), (state - 1, a.pause)]
    else:
        if state == in_break:
            stopped = int(np.argmax(np.maximum(alpha[:-1:2] + a.exit, alpha[1::2] + a.pause_exit) + a.stop))
            arcs, exits = [(state, a.break_stay)], [(stopped, a.stop[stopped])]
        else:
            arcs = [(state, a.stay[top]), (in_break, a.break_exit + a.resume[top])]
            exits = [(top, a.insertion), (top - 1, a.advance[top - 1]), (top - 2, a.deletion)][: top + 1]
        for source, log_probability in exits:
            arcs += [
                (2 * source, a.exit[source] + log_probability),
                (2 * source + 1, a.pause_exit + log_probability),
            ]
    return max(arcs, key=lambda arc: alpha[arc[0]] + arc[1])[0]

"""The performance HMM's top states and transition probabilities (sections II-B to II-E and III)."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from oscfollower.followers.published.framewise.sounds import written_seconds
from oscfollower.followers.published.nakamura2016.forward import LN10, Transitions
from oscfollower.followers.published.nakamura2016.parameters import MonoParameters
from oscfollower.score.model import Score

_SHORTEST_REST_FRAMES = 5  # a shorter written gap is articulation, which the analysis window smears over
_LIKELIEST_STOP = 0.3  # keeps s_j a probability, whatever weighs it


class TopStates(NamedTuple):
    """The paper's events: a note or a rest. One of the score's events is a note and perhaps a rest."""

    event: NDArray[np.int64]
    is_rest: NDArray[np.bool_]
    frames: NDArray[np.float64]  # d_i
    resume_weight: NDArray[np.float64]


def top_states(score: Score, hop_seconds: float, parameters: MonoParameters) -> TopStates:
    sounding, resting = (seconds / hop_seconds for seconds in written_seconds(score))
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

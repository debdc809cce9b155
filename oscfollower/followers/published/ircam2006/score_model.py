"""The score as one left-to-right HMM (section 2): an attack, sustains and rests for each event."""

import numpy as np
from numpy.typing import NDArray

from oscfollower.followers.published.framewise.chains import Graph, chain_law, graph_of
from oscfollower.followers.published.framewise.sounds import written_seconds
from oscfollower.followers.published.ircam2006.parameters import AsrParameters
from oscfollower.score.model import Score

ATTACK, SUSTAIN, REST = range(3)
_WRITTEN_REST_CHANCE = 0.9  # reverberation or a pedal may fill a written rest
_SHORTEST_SUSTAIN_FRAMES = 1.5  # a chain of one frame could never be stayed in


def score_model(
    score: Score, hop_seconds: float, parameters: AsrParameters
) -> tuple[Graph, NDArray[np.int64]]:
    """The graph, and whether each state is an ATTACK, a SUSTAIN or a REST."""
    sounding, resting = (seconds / hop_seconds for seconds in written_seconds(score))
    attack = np.clip(sounding / 2, 1, max(parameters.attack_seconds / hop_seconds, 1))
    sustain = np.maximum(sounding - attack, _SHORTEST_SUSTAIN_FRAMES)
    breath = parameters.rest_seconds / hop_seconds
    written = resting > breath
    rest = np.where(written, resting, breath)

    def variance(frames: NDArray[np.float64]) -> NDArray[np.float64]:
        return parameters.duration_variance * frames + (parameters.duration_spread * frames) ** 2

    laws = (
        chain_law(attack, attack**2),
        chain_law(sustain, variance(sustain)),
        chain_law(rest, np.where(written, variance(rest), rest**2)),
    )
    counts = np.column_stack([count for count, _ in laws]).ravel()
    leave = np.repeat(np.column_stack([chance for _, chance in laws]).ravel(), counts)
    event, kind = np.divmod(np.repeat(np.arange(len(counts)), counts), len(laws))
    last_sustain = (kind == SUSTAIN) & (np.roll(kind, -1) == REST)
    rest_chance = np.where(resting >= 1, _WRITTEN_REST_CHANCE, parameters.rest_chance)
    leap = (
        np.where(last_sustain, 1 - rest_chance[event], np.where(kind == ATTACK, 0.0, parameters.cut_short))
        * leave
    )
    return graph_of(event, leave - leap, leap), kind

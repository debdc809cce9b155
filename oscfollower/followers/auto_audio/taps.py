"""Which bins the pitch network reads for a pitch. Every pitch shares one set of weights."""

import math

import numpy as np

from oscfollower.followers.auto_audio.spectrum import BINS_PER_SEMITONE, LEVELS, LONG, RISE, SHORT

LOWEST_PITCH = 21
PITCHES = 88
ONSET_FRAMES = 6  # the network says "this pitch has just begun" for so long


def _around(channel: int, ratios: list[float], bins: tuple[int, ...] = (0,)) -> list[tuple[int, int]]:
    centres = [round(12 * BINS_PER_SEMITONE * math.log2(ratio)) for ratio in ratios]
    return [(channel, centre + step) for centre in centres for step in bins]


_HARMONICS: list[float] = [1, 2, 3, 4, 5, 6, 7, 8]

# (spectrum, bins above the fundamental). Fractions show a lower note whose partial this might be;
# the bins to either side show whether there is a peak, and which neighbour a slur comes from.
TAPS = np.array(
    _around(LONG, _HARMONICS, (-1, 0, 1))
    + _around(LONG, [9, 10, 11, 12, 1 / 2, 1 / 3, 1 / 4, 1 / 5, 2 / 3, 4 / 3, 3 / 2, 5 / 2])
    + _around(LONG, [1], (-6, -3, -2, 2, 3, 6))
    + _around(LONG, [2, 3, 4], (-3, 3))
    + _around(SHORT, [*_HARMONICS, 1 / 2, 3 / 2, 5 / 2])
    + _around(SHORT, [1, 2, 3, 4], (-2, 2))
    + _around(SHORT, [1], (-5, 5))
    + _around(RISE, [*_HARMONICS, 10, 12, 1 / 2, 1 / 3, 2 / 3, 3 / 2])
    + _around(RISE, [1, 2, 3], (-1, 1))
    + _around(RISE, [1, 2], (-3, 3))
)

# After the taps come the frame's levels, then what never changes: the register, and whether the score is a
# single line (in which case quieter notes behind it are the loudspeakers, not the player).
STEADY_INPUTS = 4
INPUTS = len(TAPS) + LEVELS + STEADY_INPUTS


def steady_inputs(polyphonic: bool) -> np.ndarray:
    """A row for each input, and a column for each pitch."""
    height = np.linspace(0, 1, PITCHES)
    bass, treble = np.clip(1 - 3 * height, 0, 1), np.clip(3 * height - 2, 0, 1)
    return np.array([height, bass, treble, np.full(PITCHES, float(polyphonic))], np.float32)

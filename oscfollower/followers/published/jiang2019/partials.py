"""Where each chord's partials lie, merged so that no two overlap (section 3.2)."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from oscfollower.core.compilation import kernel
from oscfollower.followers.published.framewise.sounds import Sound, hertz

RATE, FRAME = 8000, 512  # section 4.1
BIN_HZ = RATE / FRAME
BINS = FRAME // 2 + 1
NO_PARTIAL = -1
_MIDDLE_C_HZ = 261.63
_STIFFNESS_POWER = 1.3  # B grows by about 2.5 times an octave, and levels off in the wound strings
_WIDTH = 1.0  # bins: the standard deviation of a partial's Gaussian
_TRUNCATION = 2.5  # bins, at which it is truncated
_RESOLUTION = 1.5  # bins; harmonics within this of one another cannot be told apart
_MOST_PARTIALS = int(BINS / _RESOLUTION) + 1
_HELD_SHARE = 0.5  # of a struck note's energy, expected of a held or passing one


class Partials(NamedTuple):
    """A row for each sound. The columns of `owner` and `shape` are bins; those of the rest, partials."""

    counts: NDArray[np.int64]
    owner: NDArray[np.int16]  # the partial in whose region the bin lies, or NO_PARTIAL
    shape: NDArray[np.float32]  # b^p of that partial; it adds up to 1 over the region
    centre: NDArray[np.float32]  # in bins
    strength: NDArray[np.float32]  # expected amplitude; the squares add up to 1
    is_new: NDArray[np.bool_]  # whether a note that starts here contributes to it
    energy: NDArray[np.float32]  # b^p · b^p

    def templates(self) -> NDArray[np.float32]:
        """Each sound's expected spectrum."""
        return self.shape * np.take_along_axis(self.strength, self.owner, axis=1)


def partial_hertz(pitch: float, harmonics: int, inharmonicity: float) -> NDArray[np.float64]:
    """f_h = h f_1 √((1 + B h²) / (1 + B)), as of a stiff string."""
    fundamental = hertz(pitch)
    stiffness = inharmonicity * max(fundamental / _MIDDLE_C_HZ, 0.5) ** _STIFFNESS_POWER
    numbers = np.arange(1, harmonics + 1)
    return numbers * fundamental * np.sqrt((1 + stiffness * numbers**2) / (1 + stiffness))


def partials_of(sounds: Sequence[Sound], harmonics: int, inharmonicity: float) -> Partials:
    pitches = {pitch for sound in sounds for pitch in sound.struck + sound.held + sound.passing}
    bins = {pitch: partial_hertz(pitch, harmonics, inharmonicity) / BIN_HZ for pitch in pitches}
    by_bin, by_partial = (len(sounds), BINS), (len(sounds), _MOST_PARTIALS)
    table = Partials(
        counts=np.zeros(len(sounds), np.int64),
        owner=np.full(by_bin, NO_PARTIAL, np.int16),
        shape=np.zeros(by_bin, np.float32),
        centre=np.zeros(by_partial, np.float32),
        strength=np.zeros(by_partial, np.float32),
        is_new=np.zeros(by_partial, np.bool_),
        energy=np.zeros(by_partial, np.float32),
    )
    for row, sound in enumerate(sounds):
        centres = np.array([bins[pitch] for pitch in sound.struck + sound.passing + sound.held]).ravel()
        order = np.argsort(centres)
        order = order[centres[order] < BINS - _TRUNCATION]
        note, harmonic = np.divmod(order, harmonics)
        energies = np.where(note < len(sound.struck), 1.0, _HELD_SHARE) / (harmonic + 1)
        is_new = note < len(sound.struck + sound.passing)
        _merge(centres[order], energies / energies.sum(), is_new, table, row)
    return table


@kernel
def _merge(
    centres: NDArray[np.float64],
    shares: NDArray[np.float64],
    is_new: NDArray[np.bool_],
    table: Partials,
    row: int,
) -> None:
    """Group the harmonics, which are in order. A region ends halfway to the next group, if that is near."""
    start, edge = 0, 1
    for end in range(1, len(centres) + 1):
        if end < len(centres) and centres[end] - centres[start] < _RESOLUTION:
            continue
        share, moment, new = 0.0, 0.0, False
        for member in range(start, end):
            share += shares[member]
            moment += shares[member] * centres[member]
            new |= is_new[member]
        top = centres[end - 1] + _TRUNCATION
        if end < len(centres):
            top = min(top, (centres[end - 1] + centres[end]) / 2)
        low, high = max(edge, math.ceil(centres[start] - _TRUNCATION)), int(top) + 1
        if low < high:
            partial = table.counts[row]
            table.counts[row] += 1
            table.centre[row, partial], table.is_new[row, partial] = moment / share, new
            table.strength[row, partial] = math.sqrt(share)
            _fill_shape(
                table,
                row,
                partial,
                low,
                high,
                _WIDTH * (1 + (centres[end - 1] - centres[start]) / (2 * _TRUNCATION)),
            )
            edge = high
        start = end


@kernel
def _fill_shape(table: Partials, row: int, partial: int, low: int, high: int, deviation: float) -> None:
    """b^p: a Gaussian over the bins from `low` up to `high`, scaled to add up to 1."""
    area = 0.0
    for index in range(low, high):
        table.owner[row, index] = partial
        table.shape[row, index] = math.exp(-0.5 * ((index - table.centre[row, partial]) / deviation) ** 2)
        area += table.shape[row, index]
    for index in range(low, high):
        table.shape[row, index] /= area
        table.energy[row, partial] += table.shape[row, index] ** 2

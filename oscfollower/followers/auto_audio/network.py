"""Runs the pitch network: for each pitch, the log odds that it sounds and that it has just begun.

Every input and unit is a row of `values` with a lane for each pitch, so a layer is a list of where its input
rows start. tools/pitch_network/ fits the weights.
"""

from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from oscfollower.core.compilation import lean_kernel
from oscfollower.followers.auto_audio.spectrum import (
    BINS,
    BINS_PER_SEMITONE,
    LEVELS,
    LOWEST_BIN_PITCH,
    RISE,
    Floats,
)
from oscfollower.followers.auto_audio.taps import LOWEST_PITCH, PITCHES, TAPS, steady_inputs
from oscfollower.followers.auto_audio.tile import LANES, TWO_AT_ONCE, UNITS, multiply_tile, multiply_two_tiles

WEIGHTS = Path(__file__).with_name("network.npz")
LAYERS = ("wide", "narrow", "memory", "head", "out")
MEMORY, OUT = LAYERS.index("memory"), LAYERS.index("out")

# The spectra are stored a semitone to a lane, with room for taps that fall off either end.
_MARGIN = 48
_PLANE = BINS // BINS_PER_SEMITONE + 2 * _MARGIN + LANES
_LEVELS_AT = 3 * BINS_PER_SEMITONE * _PLANE // LANES * LANES + LANES

_LAYER = np.dtype([(name, np.int64) for name in ("weights", "sources", "inputs", "units", "target")])


class Network(NamedTuple):
    layers: NDArray[np.void]  # where each one's weights, sources and outputs start
    weights: Floats
    sources: NDArray[np.int64]
    values: Floats
    lanes: int
    state: int  # where the LSTM's outputs start, followed by its cells


def load_network(lowest: int, count: int, polyphonic: bool) -> Network:
    """For `count` pitches from `lowest`: the cost is in proportion."""
    with np.load(WEIGHTS) as file:
        matrices = [file[name] for name in LAYERS]
    lanes = -(-count // LANES) * LANES
    free = _LEVELS_AT

    def new_rows(count: int) -> list[int]:
        nonlocal free
        free += count * lanes
        return list(range(free - count * lanes, free, lanes))

    pitches = np.minimum(np.arange(lanes) + lowest - LOWEST_PITCH, PITCHES - 1)
    constants = np.vstack([steady_inputs(polyphonic)[:, pitches], np.ones(lanes)])  # the ones carry biases
    levels, (*steady, one) = new_rows(LEVELS), new_rows(len(constants))
    size = len(matrices[MEMORY]) // 4
    state = new_rows(2 * size)[:size]
    outputs = [new_rows(-(-len(matrix) // UNITS) * UNITS) for matrix in matrices]
    wide, narrow, _, head, _ = (rows[: len(matrix)] for rows, matrix in zip(outputs, matrices, strict=True))
    first_bin = (lowest - LOWEST_BIN_PITCH) * BINS_PER_SEMITONE
    taps = [_place(channel, first_bin + offset) for channel, offset in TAPS]
    inputs = [taps + levels + steady, wide, narrow + state, narrow + state, head]

    layers = np.zeros(len(LAYERS), _LAYER)
    tiles: list[Floats] = []
    sources: list[int] = []
    for index, (matrix, rows, reads) in enumerate(zip(matrices, outputs, inputs, strict=True)):
        layers[index] = (sum(map(len, tiles)), len(sources), len(reads) + 1, len(rows), rows[0])
        padded = np.pad(matrix, ((0, len(rows) - len(matrix)), (0, 0)))
        tiles.append(padded.reshape(-1, UNITS, len(reads) + 1).transpose(0, 2, 1).ravel())
        sources += [*reads, one]
    values = _aligned_zeros(free)
    values[RISE * BINS_PER_SEMITONE * _PLANE : _LEVELS_AT] = 0.5  # no rise, beyond the spectrum's ends
    values[steady[0] : one + lanes] = constants.ravel()
    weights = np.concatenate(tiles).astype(np.float32)
    return Network(layers, weights, np.array(sources, np.int64), values, lanes, state[0])


def _aligned_zeros(size: int) -> Floats:
    """Starting on a cache line, so that no vector straddles two."""
    spare = np.zeros(size + LANES, np.float32)
    return spare[-spare.ctypes.data // 4 % LANES :][:size]


@lean_kernel
def _place(channel: int, index: int) -> int:
    return (
        (channel * BINS_PER_SEMITONE + index % BINS_PER_SEMITONE) * _PLANE
        + _MARGIN
        + index // BINS_PER_SEMITONE
    )


@lean_kernel
def run_network(network: Network, spectra: Floats, levels: Floats, sounding: Floats, begun: Floats) -> None:
    values, lanes = network.values, network.lanes
    for channel in range(3):
        for phase in range(BINS_PER_SEMITONE):
            plane = values[_place(channel, phase) :]
            for lane in range(BINS // BINS_PER_SEMITONE):
                plane[lane] = spectra[channel, lane * BINS_PER_SEMITONE + phase]
    for level in range(LEVELS):
        values[_LEVELS_AT + level * lanes : _LEVELS_AT + (level + 1) * lanes] = levels[level]
    for index in range(len(network.layers)):
        layer = network.layers[index]
        sources = network.sources[layer.sources : layer.sources + layer.inputs]
        floor = np.float32(-np.inf if index in (MEMORY, OUT) else 0)
        paired = lanes - lanes % (2 * LANES) if TWO_AT_ONCE else 0
        for unit in range(0, layer.units, UNITS):
            weights, target = (
                network.weights[layer.weights + unit * layer.inputs :],
                layer.target + unit * lanes,
            )
            for lane in range(0, paired, 2 * LANES):
                multiply_two_tiles(weights, sources, values, lane, target, lanes, floor)
            for lane in range(paired, lanes, LANES):
                multiply_tile(weights, sources, values, lane, target, lanes, floor)
        outputs = values[layer.target : layer.target + layer.units * lanes]
        if index == MEMORY:
            _remember(outputs, values[network.state :])
        elif index == OUT:
            for lane in range(len(sounding)):
                sounding[lane], begun[lane] = outputs[lane], outputs[lanes + lane]


@lean_kernel
def _remember(gates: Floats, state: Floats) -> None:
    """One LSTM step, with the gates in PyTorch's order."""
    size = len(gates) // 4
    admit, keep, news, show = gates[:size], gates[size:], gates[2 * size :], gates[3 * size :]
    cells = state[size:]
    for index in range(size):
        cell = _sigmoid(keep[index]) * cells[index] + _sigmoid(admit[index]) * _tanh(news[index])
        cells[index] = cell
        state[index] = _sigmoid(show[index]) * _tanh(cell)


@lean_kernel
def _tanh(x: np.float32) -> np.float32:
    """Lambert's continued fraction: within 1e-4, and unlike libm's it vectorises."""
    f = np.float32
    x = min(max(x, f(-4.9)), f(4.9))
    square = x * x
    above = f(135135) + square * (f(17325) + square * (f(378) + square))
    return x * above / (f(135135) + square * (f(62370) + square * (f(3150) + square * f(28))))


@lean_kernel
def _sigmoid(x: np.float32) -> np.float32:
    half = np.float32(0.5)
    return half + half * _tanh(half * x)

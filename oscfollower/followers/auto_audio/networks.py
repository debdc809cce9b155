"""Running the networks, which tools/pitch_network/ fits. Each is two dense layers, an LSTM and a head.

A frame network reads a frame's summary. One kind hears strokes. The other, the scene network, hears whether
the player or a talker sounds, and advises the pitch network. That gives, for each pitch, the log odds that
the player sounds it and has just begun it. All pitches share its weights.
"""

import math
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from oscfollower.core.compilation import (
    LANES,
    TWO_AT_ONCE,
    UNITS,
    lean_kernel,
    multiply_tile,
    multiply_two_tiles,
)
from oscfollower.followers.auto_audio.columns import LOWEST_PITCH, PITCHES, Kind
from oscfollower.followers.auto_audio.spectrum import (
    BINS,
    BINS_PER_SEMITONE,
    EXPLAINED,
    FEED_RISE,
    LONG,
    LOWEST_BIN_PITCH,
    RISE,
    SHORT,
    SPECTRA,
    Floats,
)
from oscfollower.followers.auto_audio.summary import FRAME_LEVELS

LAYERS = ("wide", "narrow", "memory", "head", "out")
MEMORY, OUT = LAYERS.index("memory"), LAYERS.index("out")

# The scene network's outputs: three log odds, then its advice.
ANY_SOUNDING, ANY_ONSET, TALK = range(3)
SCENE_OUTPUTS, CONTEXT = 3, 9


@cache
def layers_of(kind: Kind, prefix: str) -> list[Floats]:
    """Each is a matrix of [unit, input], with the bias as its last input."""
    with np.load(Path(__file__).with_name(f"{kind}.npz")) as file:
        return [file[prefix + name].astype(np.float32) for name in LAYERS]


# --- A frame network ---


class FrameNetwork(NamedTuple):
    """Each layer is [input, unit], with the bias as its last row."""

    wide: Floats
    narrow: Floats
    memory: Floats
    head: Floats
    out: Floats
    scratch: Floats
    gates: Floats
    state: Floats  # the narrow layer's outputs, the LSTM's, and its cells
    outputs: Floats


def load_frame_network(kind: Kind) -> FrameNetwork:
    wide, narrow, memory, head, out = (np.ascontiguousarray(layer.T) for layer in layers_of(kind, "frame_"))
    gates = memory.shape[1]
    sizes = (max(wide.shape[1], head.shape[1]), gates, narrow.shape[1] + gates // 2, out.shape[1])
    return FrameNetwork(wide, narrow, memory, head, out, *(np.zeros(size, np.float32) for size in sizes))


@lean_kernel
def run_frame_network(network: FrameNetwork, summary: Floats) -> None:
    rectified, linear = np.float32(0), np.float32(-np.inf)
    _dense(network.wide, summary, network.scratch, rectified)
    _dense(network.narrow, network.scratch, network.state, rectified)
    _dense(network.memory, network.state, network.gates, linear)
    _lstm_step(network.gates, network.state[network.narrow.shape[1] :])
    _dense(network.head, network.state, network.scratch, rectified)
    _dense(network.out, network.scratch, network.outputs, linear)


@lean_kernel
def _dense(weights: Floats, inputs: Floats, out: Floats, floor: np.float32) -> None:
    """Four inputs at a time, which saves most of the loads and stores of the sums."""
    count, units = len(weights) - 1, weights.shape[1]
    for unit in range(units):
        out[unit] = weights[count, unit]
    for row in range(0, count - 3, 4):
        a, b, c, d = weights[row], weights[row + 1], weights[row + 2], weights[row + 3]
        w, x, y, z = inputs[row], inputs[row + 1], inputs[row + 2], inputs[row + 3]
        for unit in range(units):
            out[unit] += w * a[unit] + x * b[unit] + y * c[unit] + z * d[unit]
    for row in range(count - count % 4, count):
        for unit in range(units):
            out[unit] += inputs[row] * weights[row, unit]
    for unit in range(units):
        out[unit] = max(out[unit], floor)


# --- The pitch network ---


def _around(channel: int, ratios: list[float], bins: tuple[int, ...] = (0,)) -> list[tuple[int, int]]:
    centres = [round(12 * BINS_PER_SEMITONE * math.log2(ratio)) for ratio in ratios]
    return [(channel, centre + step) for centre in centres for step in bins]


_HARMONICS: list[float] = [1, 2, 3, 4, 5, 6, 7, 8]

# The bins that the network reads for a pitch, as (spectrum, bins above the fundamental).
# Fractions show a lower note whose partial this might be;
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
    + _around(EXPLAINED, _HARMONICS)
    + _around(FEED_RISE, [1, 2, 3, 4])
)

# After the taps come the pitch's register, then what all pitches share: the frame's levels, and the advice.
REGISTER_INPUTS = 3
_SHARED_INPUTS = FRAME_LEVELS + CONTEXT
PITCH_INPUTS = len(TAPS) + REGISTER_INPUTS + _SHARED_INPUTS


def register_inputs() -> np.ndarray:
    """A row for each input, and a column for each pitch."""
    height = np.linspace(0, 1, PITCHES)
    return np.array([height, np.clip(1 - 3 * height, 0, 1), np.clip(3 * height - 2, 0, 1)], np.float32)


# The spectra are stored a semitone to a lane, with a margin for taps that fall off either end.
_MARGIN = 48
_PLANE = BINS // BINS_PER_SEMITONE + 2 * _MARGIN + LANES
_ROWS_AT = SPECTRA * BINS_PER_SEMITONE * _PLANE // LANES * LANES + LANES

_LAYER = np.dtype([(name, np.int64) for name in ("weights", "sources", "inputs", "units", "target")])


class PitchNetwork(NamedTuple):
    """Every input and unit is a row of `values` with a lane for each pitch.

    So a layer is a list of where its input rows start.
    """

    layers: NDArray[np.void]  # where each one's weights, sources and outputs start
    weights: Floats
    sources: NDArray[np.int64]
    values: Floats
    shared_weights: (
        Floats  # [input, unit]: what all pitches share is summed once, into the first layer's bias
    )
    shared: Floats
    bias: Floats
    lanes: int
    state: int  # where the LSTM's outputs start, followed by its cells


def load_pitch_network(kind: Kind, lowest: int, count: int) -> PitchNetwork:
    """Lay out the network for `count` pitches from `lowest`. A frame's cost is in proportion to `count`."""
    first, *others = layers_of(kind, "pitch_")
    own = PITCH_INPUTS - _SHARED_INPUTS
    matrices = [first[:, : own + 1], *others]  # the last column's place is kept for the bias
    lanes = -(-count // LANES) * LANES
    free = _ROWS_AT

    def new_rows(count: int) -> list[int]:
        nonlocal free
        free += count * lanes
        return list(range(free - count * lanes, free, lanes))

    pitches = np.minimum(np.arange(lanes) + lowest - LOWEST_PITCH, PITCHES - 1)
    constants = np.vstack([register_inputs()[:, pitches], np.ones(lanes)])  # the ones carry biases
    *register, one = new_rows(len(constants))
    size = len(matrices[MEMORY]) // 4
    state = new_rows(2 * size)[:size]
    outputs = [new_rows(-(-len(matrix) // UNITS) * UNITS) for matrix in matrices]
    wide, narrow, _, head, _ = (rows[: len(matrix)] for rows, matrix in zip(outputs, matrices, strict=True))
    first_bin = (lowest - LOWEST_BIN_PITCH) * BINS_PER_SEMITONE
    taps = [_place(channel, first_bin + offset) for channel, offset in TAPS]
    inputs = [taps + register, wide, narrow + state, narrow + state, head]

    layers = np.zeros(len(LAYERS), _LAYER)
    tiles: list[Floats] = []
    sources: list[int] = []
    for index, (matrix, rows, reads) in enumerate(zip(matrices, outputs, inputs, strict=True)):
        layers[index] = (sum(map(len, tiles)), len(sources), len(reads) + 1, len(rows), rows[0])
        padded = np.pad(matrix, ((0, len(rows) - len(matrix)), (0, 0)))
        tiles.append(padded.reshape(-1, UNITS, len(reads) + 1).transpose(0, 2, 1).ravel())
        sources += [*reads, one]
    values = _aligned_zeros(free)
    values[RISE * BINS_PER_SEMITONE * _PLANE :][: BINS_PER_SEMITONE * _PLANE] = (
        0.5  # no rise, beyond the ends
    )
    values[register[0] : one + lanes] = constants.ravel()
    return PitchNetwork(
        layers,
        np.concatenate(tiles).astype(np.float32),
        np.array(sources, np.int64),
        values,
        np.ascontiguousarray(first[:, own:].T),
        np.zeros(_SHARED_INPUTS, np.float32),
        np.zeros(len(first), np.float32),
        lanes,
        state[0],
    )


def _aligned_zeros(size: int) -> Floats:
    """Starting on a cache line, so that no vector straddles two."""
    spare = np.zeros(size + LANES, np.float32)
    return spare[-spare.ctypes.data // 4 % LANES :][:size]


@lean_kernel
def _place(channel: int, index: int) -> int:
    """Where a bin of a spectrum is stored in `values`."""
    return (
        (channel * BINS_PER_SEMITONE + index % BINS_PER_SEMITONE) * _PLANE
        + _MARGIN
        + index // BINS_PER_SEMITONE
    )


@lean_kernel
def _set_inputs(network: PitchNetwork, spectra: Floats, summary: Floats, scene: Floats) -> None:
    for channel in range(SPECTRA):
        for phase in range(BINS_PER_SEMITONE):
            plane = network.values[_place(channel, phase) :]
            for lane in range(BINS // BINS_PER_SEMITONE):
                plane[lane] = spectra[channel, lane * BINS_PER_SEMITONE + phase]
    for index in range(_SHARED_INPUTS):
        network.shared[index] = summary[index] if index < FRAME_LEVELS else scene[index - _SHARED_INPUTS]
    _dense(network.shared_weights, network.shared, network.bias, np.float32(-np.inf))
    inputs = network.layers[0].inputs
    for unit in range(len(network.bias)):
        network.weights[(unit // UNITS * inputs + inputs - 1) * UNITS + unit % UNITS] = network.bias[unit]


@lean_kernel
def run_pitch_network(
    network: PitchNetwork, spectra: Floats, summary: Floats, scene: Floats, sounding: Floats, onset: Floats
) -> None:
    _set_inputs(network, spectra, summary, scene)
    values, lanes = network.values, network.lanes
    for index in range(len(network.layers)):
        layer = network.layers[index]
        sources = network.sources[layer.sources : layer.sources + layer.inputs]
        floor = np.float32(-np.inf if index in (MEMORY, OUT) else 0)
        paired = lanes - lanes % (2 * LANES) if TWO_AT_ONCE else 0
        for unit in range(0, layer.units, UNITS):
            weights = network.weights[layer.weights + unit * layer.inputs :]
            target = layer.target + unit * lanes
            for lane in range(0, paired, 2 * LANES):
                multiply_two_tiles(weights, sources, values, lane, target, lanes, floor)
            for lane in range(paired, lanes, LANES):
                multiply_tile(weights, sources, values, lane, target, lanes, floor)
        outputs = values[layer.target : layer.target + layer.units * lanes]
        if index == MEMORY:
            _lstm_step(outputs, values[network.state :])
        elif index == OUT:
            for lane in range(len(sounding)):
                sounding[lane], onset[lane] = outputs[lane], outputs[lanes + lane]


@lean_kernel
def _lstm_step(gates: Floats, state: Floats) -> None:
    """One LSTM step, with the gates in PyTorch's order."""
    size = len(gates) // 4
    input_gate, forget_gate = gates[:size], gates[size:]
    candidate, output_gate = gates[2 * size :], gates[3 * size :]
    cells = state[size:]
    for index in range(size):
        cell = _sigmoid(forget_gate[index]) * cells[index] + _sigmoid(input_gate[index]) * _tanh(
            candidate[index]
        )
        cells[index] = cell
        state[index] = _sigmoid(output_gate[index]) * _tanh(cell)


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

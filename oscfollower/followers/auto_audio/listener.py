"""The pitch network, and the listener that runs it on each hop of samples.

For each pitch it gives the log odds that the pitch sounds and that it has just begun. All pitches share one
set of weights, which tools/pitch_network/ fits.
"""

import math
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
from oscfollower.followers.auto_audio.columns import (
    LOWEST_PITCH,
    ONSET,
    ONSET_FRAMES,
    PITCHES,
    SOUNDING,
    Columns,
)
from oscfollower.followers.auto_audio.spectrum import (
    BINS,
    BINS_PER_SEMITONE,
    HISTORY,
    HOP,
    LEVELS,
    LONG,
    LONG_WINDOW,
    LOWEST_BIN_PITCH,
    RISE,
    SHORT,
    SHORT_WINDOW,
    Floats,
    Fourier,
    bin_centres,
    describe,
    find_power,
    follow_tuning,
    highest,
    new_fourier,
    new_memory,
    new_tuning,
    pool_decibels,
)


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


# --- The network ---

WEIGHTS = Path(__file__).with_name("network.npz")
LAYERS = ("wide", "narrow", "memory", "head", "out")
MEMORY, OUT = LAYERS.index("memory"), LAYERS.index("out")

# The spectra are stored a semitone to a lane, with a margin for taps that fall off either end.
_MARGIN = 48
_PLANE = BINS // BINS_PER_SEMITONE + 2 * _MARGIN + LANES
_LEVELS_AT = 3 * BINS_PER_SEMITONE * _PLANE // LANES * LANES + LANES

_LAYER = np.dtype([(name, np.int64) for name in ("weights", "sources", "inputs", "units", "target")])


class Network(NamedTuple):
    """Every input and unit is a row of `values` with a lane for each pitch.

    So a layer is a list of where its input rows start.
    """

    layers: NDArray[np.void]  # where each one's weights, sources and outputs start
    weights: Floats
    sources: NDArray[np.int64]
    values: Floats
    lanes: int
    state: int  # where the LSTM's outputs start, followed by its cells


def load_network(lowest: int, count: int, polyphonic: bool) -> Network:
    """Lay out the network for `count` pitches from `lowest`. A frame's cost is in proportion to `count`."""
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
    """Where a bin of a spectrum is stored in `values`."""
    return (
        (channel * BINS_PER_SEMITONE + index % BINS_PER_SEMITONE) * _PLANE
        + _MARGIN
        + index // BINS_PER_SEMITONE
    )


@lean_kernel
def run_network(network: Network, spectra: Floats, levels: Floats, sounding: Floats, onset: Floats) -> None:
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


# --- The listener ---

NOT_HEARD = -12.0  # log odds

_SURELY_SOUNDING = 1.0  # log odds
_UNPITCHED_ONSET_DB = 6.0  # the rise of the whole spectrum at which an unpitched onset has even odds


class Listener(NamedTuple):
    """Computes the log odds of one bank of columns from samples."""

    network: Network
    history: Floats  # the latest samples
    long: Fourier
    short: Fourier
    centres: Floats
    decibels: Floats
    peaks: Floats
    spectra: Floats
    levels: Floats
    tuning: NDArray[np.void]
    brightness: Floats  # the mean decibels of the last few frames, newest first
    follows_tuning: bool
    unpitched: bool
    first: int  # the bank's first column
    semitones: int


def new_listener(columns: Columns, bank: int, cents: float) -> Listener:
    return Listener(
        load_network(columns.lowest, columns.semitones, columns.polyphonic),
        np.zeros(HISTORY, np.float32),
        new_fourier(LONG_WINDOW),
        new_fourier(SHORT_WINDOW),
        bin_centres(50.0 * bank + cents),
        *new_memory(),
        np.zeros((3, BINS), np.float32),
        np.zeros(LEVELS, np.float32),
        new_tuning(cents),
        np.full(ONSET_FRAMES + 1, np.inf, np.float32),
        columns.banks == 1,  # quarter tones would cancel out in the tuning estimate
        columns.unpitched,
        bank * columns.semitones,
        columns.semitones,
    )


@lean_kernel
def listen(listener: Listener, samples: Floats, silence_db: float, log_odds: Floats) -> None:
    """Take one hop of samples, and write this bank's columns of `log_odds`."""
    history = listener.history
    older = history[HOP:]
    for index in range(HISTORY - HOP):
        history[index] = older[index]
    newest = history[HISTORY - HOP :]
    for index in range(HOP):
        newest[index] = samples[index]
    for channel in range(2):
        fourier = listener.short if channel else listener.long
        find_power(fourier, history)
        pool_decibels(fourier.power, listener.centres, listener.decibels[channel, 0])
    describe(listener.decibels, listener.peaks, listener.spectra, listener.levels)
    first, end = listener.first, listener.first + listener.semitones
    run_network(
        listener.network,
        listener.spectra,
        listener.levels,
        log_odds[SOUNDING, first:end],
        log_odds[ONSET, first:end],
    )
    if listener.follows_tuning and highest(log_odds[SOUNDING, first:end]) > _SURELY_SOUNDING:
        follow_tuning(listener.tuning[0], listener.spectra[LONG], listener.centres)
    if listener.unpitched:
        _detect_unpitched(listener, log_odds)
    power = np.float32(0)
    for sample in history[HISTORY - SHORT_WINDOW[0] :]:
        power += sample * sample
    if power < SHORT_WINDOW[0] * 10 ** (silence_db / 10):
        log_odds[:] = NOT_HEARD


@lean_kernel
def _detect_unpitched(listener: Listener, log_odds: Floats) -> None:
    """The network ignores drums and key clicks, so their onsets come from a rise of the whole spectrum."""
    brightness = listener.brightness
    for age in range(ONSET_FRAMES, 0, -1):
        brightness[age] = brightness[age - 1]
    brightness[0] = 0
    for index in range(BINS):
        brightness[0] += listener.decibels[SHORT, 0, index] / BINS
    log_odds[ONSET, -3:] = brightness[0] - brightness[ONSET_FRAMES] - _UNPITCHED_ONSET_DB

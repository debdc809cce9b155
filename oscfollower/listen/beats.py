"""A causal beat tracker: a forward filter over rhythm, tempo and the time since the last beat.

Attacks are taken as a Poisson process whose rate peaks on the beat and its subdivisions. Changes of harmony
are another, which peaks on the beat alone: that is what tells a beat from an off-beat.
"""

import math

import numpy as np
from numpy.typing import NDArray

from oscfollower.jit import kernel
from oscfollower.listen.accents import ACCENT_LAG, STRENGTH_LAG, Accents
from oscfollower.listen.semitones import HOP, RATE, Frame

Table = NDArray[np.float64]  # by rhythm, tempo and hops since the last beat

_HOPS_A_MINUTE = 60 * RATE / HOP
_TEMPO_STEP = 0.0125  # in log tempo
_TEMPO_DRIFTS = ((0.9, 0.004), (0.1, 0.03))  # a beat: the share and spread of steady playing, and of rubato
_LEAP = 1e-5  # a beat: the chance of any other tempo and rhythm
_RESTART = 1e-8  # a hop: the chance of any other place in the beat, as after a pause
_BEAT_JITTER = 0.7  # hops, in a beat's length
_ATTACK_JITTER = 1.6  # hops, between an attack and its place in the beat

# How often each part of the beat is struck, in straight time and in triplets or swing.
_ATTACK_RATES = ({0: 1.0, 1 / 2: 0.45, 1 / 4: 0.12, 3 / 4: 0.15}, {0: 1.0, 1 / 3: 0.2, 2 / 3: 0.4})
_ACCENT_RATES = ({0: 1.0, 1 / 2: 0.12, 1 / 4: 0.03, 3 / 4: 0.06}, {0: 1.0, 1 / 3: 0.03, 2 / 3: 0.12})
_STRAY_RATE = 0.02  # anywhere else
_ATTACK_WEIGHT = 1.0
_ACCENT_WEIGHT = 2.0
_USUAL_BPM = 110.0
_TEMPO_PULL = 0.5  # a second, in log odds, against a tempo an octave from the usual one
_NEAR_TEMPI = 4  # steps each side of the likeliest tempo that are averaged with it


class BeatTracker:
    """`period` and `phase` are in hops, as of the last step."""

    def __init__(self, slowest_bpm: float, fastest_bpm: float) -> None:
        steps = np.arange(math.log(slowest_bpm), math.log(fastest_bpm) + _TEMPO_STEP / 2, _TEMPO_STEP)
        self._periods = _HOPS_A_MINUTE / np.exp(steps)
        ages = np.arange(math.ceil(self._periods[0] + 4 * _BEAT_JITTER) + 1)
        self._hazards = _hazards(self._periods, ages)
        self._drifts = _drifts(steps)
        self._attack_odds = _log_rates(_ATTACK_RATES, self._periods, ages - STRENGTH_LAG) * _ATTACK_WEIGHT
        self._accent_odds = _log_rates(_ACCENT_RATES, self._periods, ages - ACCENT_LAG) * _ACCENT_WEIGHT
        octaves = (steps - math.log(_USUAL_BPM)) / math.log(2)
        self._pull = np.exp(-_TEMPO_PULL * octaves**2 * HOP / RATE)
        anywhere = (ages < self._periods[:, None]) / self._periods[:, None]
        self._anywhere = np.stack([anywhere] * len(_ATTACK_RATES)) / len(_ATTACK_RATES) / len(steps)
        self._belief = self._anywhere.copy()
        self._accents = Accents()
        self._run(0.0, 0.0)

    def step(self, frame: Frame) -> None:
        self._run(*self._accents.step(frame))

    def _run(self, strength: float, accent: float) -> None:
        if strength or accent:
            self._belief += _RESTART * self._anywhere
        _advance(self._belief, self._hazards, self._drifts, self._pull)
        if strength or accent:
            self._belief *= np.exp(strength * self._attack_odds + accent * self._accent_odds)
            self._belief /= self._belief.sum()

    def estimate(self) -> tuple[float, float, float]:
        """The beat's length and the time since the last one, in hops, and the chance that they are right."""
        belief = self._belief.sum(axis=0)
        by_tempo = belief.sum(axis=1)
        best = int(by_tempo.argmax())
        near = slice(max(best - _NEAR_TEMPI, 0), best + _NEAR_TEMPI + 1)
        periods = self._periods[near]
        period = float(periods @ by_tempo[near] / by_tempo[near].sum())
        turns = np.arange(belief.shape[1]) / periods[:, None]
        # The mean phase about the likeliest one: a plain mean would fall between two rivals.
        offsets = (turns - belief[best].argmax() / self._periods[best] + 0.5) % 1 - 0.5
        weights = belief[near] * (np.abs(offsets) < 1 / 8)
        phase = belief[best].argmax() / self._periods[best] + (weights * offsets).sum() / weights.sum()
        return period, float(phase % 1 * period), float(weights.sum() / by_tempo.sum())


def _hazards(periods: Table, ages: NDArray[np.int64]) -> Table:
    """The chance that the next hop is a beat, by tempo and age."""
    lengths = np.exp(-0.5 * ((ages + 1 - periods[:, None]) / _BEAT_JITTER) ** 2)
    lengths[lengths < 1e-6] = 0
    remaining = np.cumsum(lengths[:, ::-1], axis=1)[:, ::-1]
    return np.divide(lengths, remaining, out=np.ones_like(lengths), where=remaining > 0)


def _drifts(log_tempi: Table) -> Table:
    """The chance of going from each tempo to each other at a beat."""
    moves = log_tempi[:, None] - log_tempi
    drifts = np.zeros_like(moves)
    for share, spread in _TEMPO_DRIFTS:
        bell = np.exp(-0.5 * (moves / spread) ** 2)
        drifts += share * bell / bell.sum(axis=1, keepdims=True)
    return drifts


def _log_rates(rhythms: tuple[dict[float, float], ...], periods: Table, ages: NDArray[np.int64]) -> Table:
    """The log of each state's rate of events over its tempo's mean rate."""
    periods = periods[:, None]
    tables = []
    for rhythm in rhythms:
        rates = np.full((len(periods), len(ages)), _STRAY_RATE)
        for part, rate in rhythm.items():
            distance = (ages - (part - 0.5) * periods) % periods - periods / 2
            rates += rate * np.exp(-0.5 * (distance / _ATTACK_JITTER) ** 2)
        mean = _STRAY_RATE + sum(rhythm.values()) * _ATTACK_JITTER * math.sqrt(2 * math.pi) / periods
        tables.append(np.log(rates / mean))
    return np.array(tables)


@kernel
def _advance(belief: Table, hazards: Table, drifts: Table, pull: Table) -> None:
    """Let one hop pass."""
    rhythms, tempi, ages = belief.shape
    beats = np.zeros((rhythms, tempi))
    for rhythm in range(rhythms):
        for tempo in range(tempi):
            row, hazard = belief[rhythm, tempo], hazards[tempo]
            ending = 0.0
            for age in range(ages):
                ending += row[age] * hazard[age]
            for age in range(ages - 1, 0, -1):
                row[age] = row[age - 1] * (1 - hazard[age - 1]) * pull[tempo]
            for other in range(tempi):
                beats[rhythm, other] += ending * drifts[tempo, other]
    belief[:, :, 0] = (beats + _LEAP * beats.mean()) * pull
    belief /= belief.sum()

"""A causal beat tracker: a forward filter over rhythm, tempo and the time since the last beat.

Attacks are taken as a Poisson process whose rate peaks on the beat and its subdivisions. Changes of harmony
are another, which peaks on the beat alone: that is what tells a beat from an off-beat.
"""

import math

import numpy as np
from numpy.typing import NDArray

from oscfollower.core.compilation import kernel
from oscfollower.listen.accents import ACCENT_LAG, STRENGTH_LAG, Accents
from oscfollower.listen.semitones import HOP, RATE, Frame

Table = NDArray[np.float64]  # by rhythm, tempo and hops since the last beat

_HOPS_A_MINUTE = 60 * RATE / HOP
_TEMPO_STEP = 0.0125  # in log tempo
_TEMPO_DRIFTS = ((0.85, 0.006), (0.15, 0.03))  # a beat: the share and spread of steady playing, and of rubato
_LEAP = 1e-5  # a beat: the chance of any other tempo and rhythm
_RESTART = 1e-8  # an attack: the chance of any other place in the beat, as after a pause
_BEAT_JITTER = 0.7  # hops, in a beat's length
_ATTACK_JITTER = 2.0  # hops, between an attack and its place in the beat

# How often each part of the beat is struck, in straight time, in triplets or swing, and in plain beats.
_ATTACK_RATES = (
    {0: 1.0, 1 / 2: 0.45, 1 / 4: 0.12, 3 / 4: 0.15},
    {0: 1.0, 1 / 3: 0.2, 2 / 3: 0.4},
    {0: 1.0, 1 / 2: 0.1},
)
_ACCENT_RATES = (
    {0: 1.0, 1 / 2: 0.12, 1 / 4: 0.03, 3 / 4: 0.06},
    {0: 1.0, 1 / 3: 0.03, 2 / 3: 0.12},
    {0: 1.0, 1 / 2: 0.05},
)
_STRAY_RATE = 0.02  # anywhere else
_ATTACK_WEIGHT = 1.5  # the events that the strongest attack counts for
_ACCENT_WEIGHT = 2.5
# Half the tempo misses chord changes, and twice the tempo only repeats notes, so the usual range is brisk.
_USUAL_BPM = (100.0, 140.0)
_SLOW_COST, _FAST_COST = 5.0, 12.0  # log odds a second, times the square of the octaves outside it
# The memory of a song is counted in beats, so a tempo that has held is not given up for its half or double.
_HABIT_GAIN = 1.0  # log odds a second
_HABIT_RATE = 0.02  # an attack
_HABIT_SPREAD = 0.12  # in log tempo
_MOST_BEHIND = 256  # hops: bounds the work at the first attack after a silence
_NEAR_TEMPI = 4  # steps each side of the likeliest tempo that are averaged with it


class BeatTracker:
    def __init__(self, slowest_bpm: float, fastest_bpm: float) -> None:
        steps = np.arange(math.log(slowest_bpm), math.log(fastest_bpm) + _TEMPO_STEP / 2, _TEMPO_STEP)
        self._periods = _HOPS_A_MINUTE / np.exp(steps)
        ages = np.arange(math.ceil(self._periods[0] + 4 * _BEAT_JITTER) + 1)
        self._hazards = _hazards(self._periods, ages)
        self._longest = np.argmax(self._hazards == 1, axis=1)
        self._drifts = _drifts(steps)
        self._attack_odds = _log_rates(_ATTACK_RATES, self._periods, ages - STRENGTH_LAG) * _ATTACK_WEIGHT
        self._accent_odds = _log_rates(_ACCENT_RATES, self._periods, ages - ACCENT_LAG) * _ACCENT_WEIGHT
        outside = np.log2(np.exp(steps) / np.clip(np.exp(steps), *_USUAL_BPM))
        self._oddness = np.where(outside < 0, _SLOW_COST, _FAST_COST) * outside**2
        self._neighbours = np.exp(-0.5 * ((steps[:, None] - steps) / _HABIT_SPREAD) ** 2)
        self._habit = np.zeros(len(steps))
        anywhere = (ages < self._periods[:, None]) / self._periods[:, None]
        self._anywhere = np.stack([anywhere] * len(_ATTACK_RATES)) / len(_ATTACK_RATES) / len(steps)
        self._belief = self._anywhere.copy()
        self._accents = Accents()
        self._behind = 0  # hops; nothing is learned between attacks, so the belief is moved only for them
        self._catch_up()

    def step(self, frame: Frame) -> bool:
        """Whether there is a new `estimate` as of this hop."""
        return self._weigh(*self._accents.step(frame))

    def _weigh(self, strength: float, accent: float) -> bool:
        self._behind += 1
        if not (strength or accent or self._behind == _MOST_BEHIND):
            return False
        self._catch_up()
        self._belief += _RESTART * self._anywhere
        self._belief *= np.exp(strength * self._attack_odds + accent * self._accent_odds)
        self._belief /= self._belief.sum()
        if strength:
            self._habit += _HABIT_RATE * (self._neighbours @ self._belief.sum(axis=(0, 2)) - self._habit)
        return bool(strength or accent)

    def _catch_up(self) -> None:
        _advance(self._belief, self._behind, self._hazards, self._longest, self._drifts)
        pull = np.exp((_HABIT_GAIN * self._habit - self._oddness) * self._behind * HOP / RATE)
        self._belief = np.roll(self._belief, self._behind, axis=2) * pull[:, None]
        self._behind = 0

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


def _log_rates(
    rhythms: tuple[dict[float, float], ...], periods: Table, ages: NDArray[np.int64]
) -> NDArray[np.float32]:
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
    return np.array(tables, np.float32)


@kernel
def _advance(belief: Table, hops: int, hazards: Table, longest: NDArray[np.intp], drifts: Table) -> None:
    """Let the hops pass. The ages are a ring that turns under the belief, and is left turned."""
    rhythms, tempi, ages = belief.shape
    for hop in range(hops):
        beats = np.zeros((rhythms, tempi))
        for rhythm in range(rhythms):
            for tempo in range(tempi):
                ending = 0.0
                for age in range(longest[tempo], -1, -1):
                    if hazards[tempo, age] == 0:
                        break
                    place = age - hop if age >= hop else (age - hop) % ages
                    ended = belief[rhythm, tempo, place] * hazards[tempo, age]
                    belief[rhythm, tempo, place] -= ended
                    ending += ended
                for other in range(tempi):
                    beats[rhythm, other] += ending * drifts[tempo, other]
        leap = _LEAP * beats.mean()
        for rhythm in range(rhythms):
            for tempo in range(tempi):
                belief[rhythm, tempo, (-1 - hop) % ages] = beats[rhythm, tempo] + leap

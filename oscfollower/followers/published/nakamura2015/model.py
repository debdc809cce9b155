"""The performance model of Nakamura et al. 2015 for one score: its laws, and the belief that they update."""

from collections.abc import Collection
from math import exp, pi, sqrt

import numpy as np

from oscfollower.followers.published.nakamura2015.parameters import PaperParameters
from oscfollower.followers.published.nakamura2015.states import Kind, TopState, pitch_laws
from oscfollower.followers.published.nakamura2015.trellis import STATE, Floats, cauchy, fill_exits, update

COUNT_ROOM = 2  # s_max over the expected count (section 3.3)
SPARE_NOTES = 2  # cells beyond that, so that a single note may still be joined by wrong ones
SLOW_TRILL_PACE = 2.0  # a trill has cells enough for half the written tempo
MOST_CELLS = 512  # in a state: a longer trill goes on by the insertion of its own state
LONGEST_GAP = 3600.0  # seconds: beyond it the heavy tails have nothing more to say


class PerformanceModel:
    """States of the kinds in `counted` are semi-Markov, and the others Markov (section 3.4)."""

    def __init__(
        self, states: list[TopState], counted: Collection[Kind], parameters: PaperParameters
    ) -> None:
        self.parameters = parameters
        self.pitch_table, self.pitch_law = pitch_laws(states, parameters)
        self._written = np.array([state.count for state in states], float)
        self._strokes = np.array([s.trill_seconds / parameters.trill_ioi for s in states])
        self._voices = np.array([state.trill_voices for state in states], float)
        self._trills = np.flatnonzero(self._voices)
        self.states = self._lay_out(states, counted)
        self._ioi3_shares = self._interval_shares(states)
        self._band = np.array(parameters.band)
        self.exits = np.zeros(self.states["end"][-1])
        self.cells = np.zeros_like(self.exits)
        self.tops = np.zeros(len(states))
        self._since = np.zeros((self.states["end"] - self.states["first"]).max())
        self._set_exits(np.arange(len(states)), 1.0)
        self._pace = 1.0

    def peaks(self, pace: float, which: np.ndarray | slice = slice(None)) -> Floats:
        """s_peak: the written notes, and a trill's further strokes at this pace (section 2.3)."""
        return self._written[which] + self._voices[which] * np.maximum(self._strokes[which] * pace - 1, 0)

    def ioi3(self, gap: float) -> Floats:
        """P_IOI3 in each state."""
        given = self.parameters
        laws = (
            exp(-gap / given.chord_ioi) / given.chord_ioi,
            _normal(gap, given.arpeggio_ioi, given.arpeggio_deviation),
            _normal(gap, given.grace_ioi, given.grace_deviation),
            _normal(gap, given.trill_ioi, given.trill_deviation),
            cauchy(gap, given.insertion_ioi, given.insertion_width),
        )
        return np.einsum("l,ls->s", laws, self._ioi3_shares)

    def begin(self, state: int, key: int, elsewhere: float) -> None:
        """Hear a first note, which belongs to `state` but for a chance that the others share."""
        prior = np.full(len(self.states), elsewhere / len(self.states))
        prior[state] += 1 - elsewhere
        self.tops[:] = prior * self.pitch_table[key, self.pitch_law]
        self.tops /= self.tops.sum()
        self.cells[:] = 0.0
        self.cells[self.states["first"]] = self.tops
        self._since[:] = 0.0

    def hear(self, gap: float, key: int, pace: float, log_jump: float) -> None:
        """Hear a note that comes `gap` seconds after the last: one factor of equation 9."""
        given = self.parameters
        gap = min(gap, LONGEST_GAP)
        if pace != self._pace and len(self._trills):
            self._set_exits(self._trills, pace)
        self._pace = pace
        self._since[1:] = self._since[:-1] + gap
        self._since[0] = gap
        update(
            self.cells,
            self.tops,
            self.states,
            self.exits,
            self.pitch_table[key].astype(float)[self.pitch_law],
            self.ioi3(gap),
            self._since,
            self._band,
            exp(log_jump + (given.log_hurried if gap <= given.hurried_gap else 0.0)),
            cauchy(gap, given.insertion_ioi, given.insertion_width),
            pace,
            given.ioi1_weight,
            given.ioi_width,
            given.decoder == "viterbi",
        )

    def _lay_out(self, states: list[TopState], counted: Collection[Kind]) -> np.ndarray:
        table = np.zeros(len(states), STATE)
        table["markov"] = [state.kind not in counted for state in states]
        room = np.minimum(COUNT_ROOM * self.peaks(SLOW_TRILL_PACE) + SPARE_NOTES, MOST_CELLS)
        sizes = np.where(table["markov"], 1, room.astype(int))
        table["end"] = np.cumsum(sizes)
        table["first"] = table["end"] - sizes
        table["start"] = [state.start for state in states]
        table["finish"] = [state.start + state.trill_seconds for state in states]
        table["stolen"] = [0.0 if s.trill_keys else s.stolen * self.parameters.stolen_time for s in states]
        return table

    def _set_exits(self, which: np.ndarray, pace: float) -> None:
        given = self.parameters
        first, end, peaks = self.states["first"][which], self.states["end"][which], self.peaks(pace, which)
        deviations = np.where(self._voices[which], given.trill_count_deviation * peaks, given.count_deviation)
        fill_exits(self.exits, first, end, peaks, deviations)
        markov = self.states["markov"][which]
        self.exits[first[markov]] = 1 / (peaks[markov] + given.added_notes)  # section 3.1

    def _interval_shares(self, states: list[TopState]) -> Floats:
        """How much of each state's P_IOI3 is that of a chord, arpeggio, grace note, trill and insertion."""
        spread = np.array([state.spread for state in states], float)
        graces = np.array([state.kind in (Kind.APPOGGIATURA, Kind.AFTER_NOTES) for state in states])
        plain = np.array([state.kind is Kind.CHORD for state in states])
        strokes = np.where(self._voices, np.maximum(self._strokes - 1, 1), 0)
        together = self._written - 1 - spread + strokes * (self._voices - 1)
        counts = np.array([together, spread * ~graces, spread * graces, strokes])
        counts[0, counts.sum(axis=0) == 0] = 1
        inserted = np.where(plain, self.parameters.chord_insertion, self.parameters.ornament_insertion)
        return np.vstack((counts / counts.sum(axis=0) * (1 - inserted), inserted))


def _normal(x: float, mean: float, deviation: float) -> float:
    return exp(-(((x - mean) / deviation) ** 2) / 2) / (deviation * sqrt(2 * pi))

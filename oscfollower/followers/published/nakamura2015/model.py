"""The autoregressive hidden semi-Markov model of Nakamura et al. 2015, and its update for one note.

Sections and equations are the paper's. A top state i is a chord, a trill or a group of grace notes. A cell is
a pair (i, s): a top state, and how many of its notes have been played. A Markov state has one cell.
The tempo ratio is the paper's v, as played time over written time.
"""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from enum import Enum
from math import exp, pi, sqrt

import numpy as np
from numpy.typing import NDArray

from oscfollower.core.compilation import kernel
from oscfollower.followers.midi_keys import KEYS, LONGEST_GAP, OCTAVE, keys_for, ornament_keys
from oscfollower.followers.published.nakamura2015.parameters import PaperParameters
from oscfollower.score.model import DEFAULT_BPM, Event, Score

Keys = frozenset[int]
Floats = NDArray[np.float64]

CELLS_PER_NOTE = 2  # s_max over the expected count, as section 3.3 suggests
SPARE_CELLS = 2  # beyond that, so that a single note may still be joined by wrong ones
SLOW_TRILL_RATIO = 2.0  # a trill has cells enough for half the written tempo
MOST_CELLS = 512  # in a state: a longer trill goes on by the insertion of its own state
BACK = 3  # the band of section 3.3 runs from this many states back to as many ahead
NEGLIGIBLE = 1e-200  # far below the least probable jump; dropping it keeps subnormal numbers out

STATE = np.dtype(
    [
        ("first", np.int64),  # its cells are [first:end]
        ("end", np.int64),
        ("markov", np.bool_),
        ("start", np.float64),  # tau_i, in seconds at the written tempo
        ("finish", np.float64),  # tau_i^end: no note of it starts later
        ("stolen", np.float64),  # dev_i
    ],
    align=True,
)


class Kind(Enum):
    """The kinds of top state in section 2.2."""

    CHORD = "chord"
    ARPEGGIO = "arpeggio"
    TRILL = "trill, tremolo or glissando"
    APPOGGIATURA = "short appoggiaturas"
    AFTER_NOTES = "after notes"


@dataclass(frozen=True, slots=True)
class TopState:
    kind: Kind
    event: int
    start: float  # tau_i, in seconds at the written tempo
    keys: Keys  # struck once each
    count: int  # of those notes
    successive: int = 0  # how many of them follow the one before at an arpeggio's or a grace note's interval
    stolen: int = 0  # grace notes and arpeggio steps that take time from the interval to the next state
    trill_keys: Keys = frozenset()
    trill_seconds: float = 0.0  # as written
    trill_voices: int = 0  # keys struck at each stroke
    any_key: bool = False  # it has a note without pitch


def top_states(score: Score) -> list[TopState]:
    """A state for each event, after one for its grace notes if it has any."""
    starts = _onsets(score)
    return [state for index in range(len(score.events)) for state in _states_of(score, index, starts)]


def _onsets(score: Score) -> list[float]:
    """`ScoreClock.onsets`, rounded differently. Identical passages tie, so rounding decides between them."""
    last = score.events[-1]
    beats = np.array([event.beat for event in score.events] + [last.beat + last.length])
    changes = np.array([0.0] + [tempo.beat for tempo in score.tempi[1:]])
    periods = 60 / np.array([tempo.bpm for tempo in score.tempi] or [DEFAULT_BPM])
    starts = np.concatenate(([0.0], np.cumsum(np.diff(changes) * periods[:-1])))
    section = np.maximum(np.searchsorted(changes, beats, side="right") - 1, 0)
    return (starts[section] + (beats - changes[section]) * periods[section]).tolist()


def _states_of(score: Score, index: int, starts: list[float]) -> Iterator[TopState]:
    event = score.events[index]
    after_trill = index > 0 and bool(_trill_keys(score.events[index - 1]))
    if event.graces:
        pitches = [pitch for chord in event.graces for pitch in chord]
        kind = Kind.AFTER_NOTES if after_trill else Kind.APPOGGIATURA
        yield TopState(kind, index, starts[index], _keys(pitches), len(pitches), len(event.graces) - 1)
        if not event.notes:
            return
    count = max(len(event.pitches), 1)
    trill_keys = _trill_keys(event)
    arpeggiated = min(sum(note.arpeggio for note in event.notes), count)
    successive = max(arpeggiated - 1, 0)
    voices = sum(bool(note.alternates) or note.glide_to is not None for note in event.notes + event.held)
    sounding = event.sounding / event.length if event.length else 0.0
    yield TopState(
        Kind.TRILL if trill_keys else Kind.ARPEGGIO if successive else Kind.CHORD,
        index,
        starts[index],
        _keys(list(event.pitches)),
        count,
        successive,
        stolen=successive + (0 if after_trill else len(event.graces)),
        trill_keys=trill_keys,
        trill_seconds=(starts[index + 1] - starts[index]) * sounding if trill_keys else 0.0,
        trill_voices=voices,
        any_key=any(note.unpitched for note in event.notes),
    )


def _keys(pitches: list[float]) -> Keys:
    return frozenset(key for pitch in pitches for key in keys_for(pitch))


def _trill_keys(event: Event) -> Keys:
    """Held notes count too, so a trill in one hand runs on through the other hand's events."""
    return frozenset(key for note in event.notes + event.held for key in ornament_keys(note))


def pitch_distributions(
    states: list[TopState], parameters: PaperParameters
) -> tuple[NDArray[np.float32], NDArray[np.intp]]:
    """P_pitch of section 2.3, as a table with a row for each key, and each state's column in it.

    States with the same keys share a column.
    """
    numbers: dict[Keys, int] = {}
    every_key = frozenset(range(KEYS))
    sets = (every_key if state.any_key else state.keys | state.trill_keys for state in states)
    columns = np.array([numbers.setdefault(keys, len(numbers)) for keys in sets])
    written = np.zeros((KEYS, len(numbers)), bool)
    for keys, number in numbers.items():
        written[list(keys), number] = True
    table = np.full(written.shape, parameters.pitch_far, np.float32)
    taken = np.zeros_like(written)
    for distances, probability in (
        ([0], parameters.pitch_correct),
        ([1], parameters.pitch_semitone),
        ([2], parameters.pitch_tone),
        ([OCTAVE], parameters.pitch_octave),
        (list(range(3, OCTAVE)), parameters.pitch_near),
    ):
        members = _at_distances(written, distances) & ~taken
        np.copyto(table, probability / np.maximum(members.sum(axis=0), 1), where=members)
        taken |= members
    table /= table.sum(axis=0)
    return table, columns


def _at_distances(written: NDArray[np.bool_], distances: list[int]) -> NDArray[np.bool_]:
    found = np.zeros_like(written)
    for distance in distances:
        found[distance:] |= written[: KEYS - distance]
        found[: KEYS - distance] |= written[distance:]
    return found


class PerformanceModel:
    """The model for one score, and its weights after the notes so far.

    States of the kinds in `semi_markov` count their notes, and the others are Markov (section 3.4). `cells`
    holds the weight of each cell, and `state_weights` that of each top state, which sum to 1.
    """

    def __init__(
        self, states: list[TopState], semi_markov: Collection[Kind], parameters: PaperParameters
    ) -> None:
        self.parameters = parameters
        self.pitch_table, self.pitch_column = pitch_distributions(states, parameters)
        self._written = np.array([state.count for state in states], float)
        self._strokes = np.array([s.trill_seconds / parameters.trill_ioi for s in states])
        self._voices = np.array([state.trill_voices for state in states], float)
        self._trills = np.flatnonzero(self._voices)
        self.states = self._lay_out(states, semi_markov)
        self._ioi3_shares = self._interval_shares(states)
        self._band = np.array(parameters.band)
        self.exits = np.zeros(self.states["end"][-1])
        self.cells = np.zeros_like(self.exits)
        self.state_weights = np.zeros(len(states))
        self._since = np.zeros((self.states["end"] - self.states["first"]).max())
        self._set_exits(np.arange(len(states)), 1.0)
        self._tempo_ratio = 1.0

    def peaks(self, tempo_ratio: float, which: np.ndarray | slice = slice(None)) -> Floats:
        """s_peak: the written notes, and a trill's further strokes at this tempo (section 2.3)."""
        further = np.maximum(self._strokes[which] * tempo_ratio - 1, 0)
        return self._written[which] + self._voices[which] * further

    def ioi3(self, gap: float) -> Floats:
        """P_IOI3 of equation 6 in each state: the density of a gap between two of its notes."""
        parameters = self.parameters
        densities = (
            exp(-gap / parameters.chord_ioi) / parameters.chord_ioi,
            _normal(gap, parameters.arpeggio_ioi, parameters.arpeggio_deviation),
            _normal(gap, parameters.grace_ioi, parameters.grace_deviation),
            _normal(gap, parameters.trill_ioi, parameters.trill_deviation),
            cauchy(gap, parameters.insertion_ioi, parameters.insertion_width),
        )
        return np.einsum("l,ls->s", densities, self._ioi3_shares)

    def begin(self, state: int, key: int, elsewhere: float) -> None:
        """Take in the first note. P(i_1) gives `elsewhere` evenly to all states, and the rest to `state`."""
        prior = np.full(len(self.states), elsewhere / len(self.states))
        prior[state] += 1 - elsewhere
        self.state_weights[:] = prior * self.pitch_table[key, self.pitch_column]
        self.state_weights /= self.state_weights.sum()
        self.cells[:] = 0.0
        self.cells[self.states["first"]] = self.state_weights
        self._since[:] = 0.0

    def update(self, gap: float, key: int, tempo_ratio: float, log_jump: float) -> None:
        """Take in a note that comes `gap` seconds after the last: one factor of equation 9."""
        parameters = self.parameters
        gap = min(gap, LONGEST_GAP)
        if tempo_ratio != self._tempo_ratio and len(self._trills):
            self._set_exits(self._trills, tempo_ratio)
        self._tempo_ratio = tempo_ratio
        self._since[1:] = self._since[:-1] + gap
        self._since[0] = gap
        _update_cells(
            self.cells,
            self.state_weights,
            self.states,
            self.exits,
            self.pitch_table[key].astype(float)[self.pitch_column],
            self.ioi3(gap),
            self._since,
            self._band,
            exp(log_jump + (parameters.log_hurried if gap <= parameters.hurried_gap else 0.0)),
            cauchy(gap, parameters.insertion_ioi, parameters.insertion_width),
            tempo_ratio,
            parameters.ioi1_weight,
            parameters.ioi_width,
            parameters.decoder == "viterbi",
        )

    def _lay_out(self, states: list[TopState], semi_markov: Collection[Kind]) -> np.ndarray:
        table = np.zeros(len(states), STATE)
        table["markov"] = [state.kind not in semi_markov for state in states]
        cells = np.minimum(CELLS_PER_NOTE * self.peaks(SLOW_TRILL_RATIO) + SPARE_CELLS, MOST_CELLS)
        sizes = np.where(table["markov"], 1, cells.astype(int))
        table["end"] = np.cumsum(sizes)
        table["first"] = table["end"] - sizes
        table["start"] = [state.start for state in states]
        table["finish"] = [state.start + state.trill_seconds for state in states]
        table["stolen"] = [0.0 if s.trill_keys else s.stolen * self.parameters.stolen_time for s in states]
        return table

    def _set_exits(self, which: np.ndarray, tempo_ratio: float) -> None:
        """P_exit for these states, with the deviations sigma_i of section 4."""
        parameters = self.parameters
        first, end = self.states["first"][which], self.states["end"][which]
        peaks = self.peaks(tempo_ratio, which)
        deviations = np.where(
            self._voices[which], parameters.trill_count_deviation * peaks, parameters.count_deviation
        )
        _fill_exits(self.exits, first, end, peaks, deviations)
        markov = self.states["markov"][which]
        self.exits[first[markov]] = 1 / (peaks[markov] + parameters.added_notes)  # section 3.1

    def _interval_shares(self, states: list[TopState]) -> Floats:
        """How much of each state's P_IOI3 is that of a chord, arpeggio, grace note, trill and insertion."""
        successive = np.array([state.successive for state in states], float)
        graces = np.array([state.kind in (Kind.APPOGGIATURA, Kind.AFTER_NOTES) for state in states])
        plain = np.array([state.kind is Kind.CHORD for state in states])
        strokes = np.where(self._voices, np.maximum(self._strokes - 1, 1), 0)
        together = self._written - 1 - successive + strokes * (self._voices - 1)
        counts = np.array([together, successive * ~graces, successive * graces, strokes])
        counts[0, counts.sum(axis=0) == 0] = 1
        inserted = np.where(plain, self.parameters.chord_insertion, self.parameters.ornament_insertion)
        return np.vstack((counts / counts.sum(axis=0) * (1 - inserted), inserted))


def _normal(x: float, mean: float, deviation: float) -> float:
    return exp(-(((x - mean) / deviation) ** 2) / 2) / (deviation * sqrt(2 * pi))


@kernel
def cauchy(x: float, centre: float, width: float) -> float:
    return width / (pi * (width * width + (x - centre) ** 2))


@kernel
def _fill_exits(
    exits: Floats, firsts: NDArray[np.int64], ends: NDArray[np.int64], peaks: Floats, deviations: Floats
) -> None:
    """Equation 2, for note counts d_i(s) that are normal, and cut off after each state's last cell."""
    for state in range(len(firsts)):
        rest = 1.0  # the sum of d(s') over s' >= s, divided by d(s)
        exits[ends[state] - 1] = 1.0
        precision = 1 / deviations[state] ** 2
        for count in range(ends[state] - firsts[state] - 1, 0, -1):
            log_ratio = (peaks[state] - count - 0.5) * precision  # of d(s + 1) to d(s)
            rest = min(1 + rest * exp(min(log_ratio, 200.0)), 1 / NEGLIGIBLE)
            exits[firsts[state] + count - 1] = 1 / rest


@kernel
def _combine(a: float, b: float, viterbi: bool) -> float:
    return max(a, b) if viterbi else a + b


@kernel
def _update_cells(
    cells: Floats,
    state_weights: Floats,
    states: NDArray[np.void],
    exits: Floats,
    pitch: Floats,
    ioi3: Floats,
    since: Floats,
    band: Floats,
    jump: float,
    inserted: float,
    tempo_ratio: float,
    ioi1_weight: float,
    width: float,
    viterbi: bool,
) -> None:
    """Take in one note: equation 11, or with sums in place of maxima the forward algorithm.

    `cells` is updated in place, and `state_weights` receives each top state's share. `pitch` and `ioi3`
    are this note's P_pitch and P_IOI3 in each state, and `since[s - 1]` is the time since the s-th note
    before it. `inserted` is the density of its interval after an insertion, a repeat or a jump. The
    transitions are `band` plus `jump` everywhere, which takes O(DSN) rather than O(SN^2) (section 3.3).
    """
    count = len(states)
    entering = np.zeros(count)
    leaving = 0.0
    for i in range(count):
        state = states[i]
        weight = 0.0 if state.markov else ioi1_weight
        exiting = 0.0
        for cell in range(state.first, state.end):
            exiting = _combine(exiting, cells[cell] * exits[cell], viterbi)
        leaving = _combine(leaving, exiting, viterbi)
        outer = jump * inserted if viterbi else 0.0  # Viterbi compares the whole of a_ij, band plus jump
        for j in range(max(i - BACK, 0), i + 1):
            entering[j] = _combine(entering[j], exiting * (band[j - i + BACK] * inserted + outer), viterbi)
        for j in range(i + 1, min(i + BACK + 1, count)):
            onward = band[j - i + BACK]
            expected = tempo_ratio * (states[j].start - state.finish) - state.stolen
            ioi2 = cauchy(since[0], expected, width)  # equation 7
            if state.markov:
                entering[j] = _combine(entering[j], exiting * (onward * ioi2 + outer), viterbi)
                continue
            length = tempo_ratio * (states[j].start - state.start)
            for cell in range(state.first, state.end):
                ioi1 = cauchy(since[cell - state.first], length, width)  # equation 8
                timing = weight * ioi1 + (1 - weight) * ioi2  # equation 3
                entering[j] = _combine(
                    entering[j], cells[cell] * exits[cell] * (onward * timing + outer), viterbi
                )
    total = 0.0
    for i in range(count):
        state = states[i]
        first = state.first
        entered = _combine(entering[i], leaving * jump * inserted, viterbi)  # the first term of equation 1
        if state.markov:
            entered = _combine(entered, cells[first] * (1 - exits[first]) * ioi3[i], viterbi)
        top = entered * pitch[i]
        for cell in range(state.end - 1, first, -1):  # its second term
            cells[cell] = cells[cell - 1] * (1 - exits[cell - 1]) * ioi3[i] * pitch[i]
            top = _combine(top, cells[cell], viterbi)
        cells[first] = entered * pitch[i]
        state_weights[i] = top
        total += top
    for cell in range(len(cells)):
        cells[cell] = cells[cell] / total if cells[cell] > NEGLIGIBLE * total else 0.0
    for i in range(count):
        state_weights[i] /= total

"""Leaving the score and coming back: a model of other playing, and the prior over where a player comes in."""

from collections import deque
from math import exp, log
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from oscfollower.core.compilation import kernel
from oscfollower.followers.auto_midi import parameters
from oscfollower.followers.auto_midi.model import (
    BOTH,
    HANDS,
    HYPOTHESIS,
    LEFT,
    TONE,
    NoteOn,
    Records,
    StepTable,
    count_bits,
    log_logistic,
)
from oscfollower.followers.midi_keys import KEYS
from oscfollower.score.model import SAME_BEAT, Score

NEVER = -1e15  # seconds: the last onset of a key that has not been played
NO_STEP = -1
PIANO_KEYS = 88
ON_BEAT = 0.02  # of a beat: exporters round the lengths of tuplets
START_STEPS = 8  # the probability of leaving out more of the first steps is negligible


class BackgroundModel:
    """Playing that is not in the score, which every place in the score competes with.

    It predicts repeated keys and a steady pulse, so that those are weak evidence for any one place.
    """

    def __init__(self, key_counts: NDArray[np.int64]) -> None:
        """`key_counts` is how often the score has each key."""
        self.last_onset = NEVER
        self._last_onsets = np.full(KEYS, NEVER)
        self._periods = [-NEVER] * KEYS  # between each key's last two onsets
        self._gaps = deque([parameters.NOTE_GAP] * parameters.PULSE_GAPS, parameters.PULSE_GAPS)
        self._log_velocities: deque[float] = deque(maxlen=parameters.VELOCITY_NOTES)
        self._held: int | None = None
        written = (1 - parameters.ANY_KEY_SHARE) * key_counts / max(key_counts.sum(), 1)
        self._usual_keys = written + parameters.ANY_KEY_SHARE / PIANO_KEYS
        self._recent_keys = self._usual_keys.copy()

    def note_on(self, time: float, key: int, velocity: int) -> NoteOn:
        """Describe a note for the search. Call `press` afterwards."""
        since, period = time - self._last_onsets[key], self._periods[key]
        fastest = parameters.FASTEST_REPEAT
        repeating = fastest < period < parameters.SLOWEST_REPEAT and since > fastest
        density = _interval_density(since, period, parameters.REPEAT_SPREAD) if repeating else 0.0
        stroke = _stroke_density(time, key, density, self._last_onsets)
        return NoteOn(time, key, density, stroke, self._faintness(velocity), self._last_onsets)

    def _faintness(self, velocity: int) -> float:
        """A key that is only brushed sounds far softer than the notes before it."""
        softer = sum(self._log_velocities) / max(len(self._log_velocities), 1) - log(velocity)
        share = (softer - parameters.SOFT) / (parameters.FAINT - parameters.SOFT)
        return float(parameters.FAINT_ODDS ** min(max(share, 0.0), 1.0))

    def press(self, time: float, key: int, velocity: int) -> None:
        self._log_velocities.append(log(velocity))
        if time - self.last_onset > parameters.FASTEST_REPEAT:
            self._gaps.append(time - self.last_onset)
        self._periods[key] = time - self._last_onsets[key]
        self._last_onsets[key] = self.last_onset = time
        self._held = key
        self._recent_keys *= parameters.RECENT_DECAY
        self._recent_keys[key] += 1 - parameters.RECENT_DECAY

    def release(self, key: int) -> None:
        if key == self._held:
            self._held = None

    @property
    def holding(self) -> bool:
        """Whether the last key is still down. An earlier one may only have lost its note-off."""
        return self._held is not None

    def gap_density(self, gap: float) -> float:
        """The density of the time since the last note."""
        chord = exp(-gap / parameters.CHORD_GAP) / parameters.CHORD_GAP
        pulse = sum(_interval_density(gap, old, parameters.SPREAD) for old in self._gaps) / len(self._gaps)
        other = log_logistic(gap, parameters.NOTE_GAP, parameters.NOTE_SPREAD)[0]
        wait = log_logistic(gap, parameters.PAUSE_GAP, parameters.PAUSE_SPREAD)[0]
        other_share = 1 - parameters.CHORD_SHARE - parameters.PULSE_SHARE - parameters.PAUSE_SHARE
        return (
            parameters.CHORD_SHARE * chord
            + parameters.PULSE_SHARE * pulse
            + parameters.PAUSE_SHARE * wait
            + other_share * other
        )

    def key_probability(self, key: int) -> float:
        share = parameters.RECENT_SHARE
        return (1 - share) * self._usual_keys[key] + share * self._recent_keys[key]


@kernel
def _stroke_density(time: float, key: int, repeat_density: float, last_onsets: NDArray[np.float64]) -> float:
    """An ornament repeats a key at its rate, comes back to a key, or goes on to the next one."""
    again = beside = 0.0
    for other in range(max(key - TONE, 0), min(key + TONE + 1, KEYS)):
        since = time - last_onsets[other]
        if other != key:
            beside = max(beside, log_logistic(since, parameters.STROKE_GAP, parameters.STROKE_SPREAD)[0])
        elif since > parameters.FASTEST_REPEAT:
            again = log_logistic(since, 2 * parameters.STROKE_GAP, parameters.STROKE_SPREAD)[0]
    uneven = (again + beside / (2 * TONE)) / 2
    return parameters.EVEN_STROKE * repeat_density + (1 - parameters.EVEN_STROKE) * uneven


def _interval_density(seconds: float, expected: float, spread: float) -> float:
    """With the same jitter as written notes, so that the background is no sharper than the score's model."""
    return log_logistic(seconds + parameters.JITTER, expected + parameters.JITTER, spread)[0]


class Entry(NamedTuple):
    """The likelihood of each way of coming in at this moment, and the steps that they refer to."""

    start: float  # where the player was told to start
    restart: float  # at a place of the player's choice
    rejoin: float  # where the music has got to, if it went on unrecognised
    start_step: int
    last_step: int  # where the player was last followed
    predicted_step: int  # where the music has got to
    committed_step: int  # in a concert, where the cues have got to; otherwise NO_STEP
    hands: int  # who was playing
    exit_step: int = NO_STEP  # the first after the manual or free passage that the player is in
    exit: float = 0.0  # at that step


class Places(NamedTuple):
    """What draws a player to each step."""

    salience: NDArray[np.float64]
    played: NDArray[np.float64]
    played_total: float
    ranks: NDArray[np.int64]  # for each of HANDS, how many of its steps come before


class RestartPrior:
    """Seeds hypotheses where players come in: on beats, bar lines and marks, and in what they have played."""

    def __init__(self, score: Score, table: StepTable) -> None:
        self._steps, self._notes = table.steps, table.notes
        low, high = (np.ascontiguousarray(table.notes[side]) for side in ("low", "high"))
        self._notes_by_key = [np.flatnonzero((low == key) | (high == key)) for key in range(KEYS)]
        self._unpitched = np.flatnonzero(table.notes["unpitched"])
        self._salience = _salience(score)[table.steps["event"]]
        due = table.steps["due"] > 0
        self._ranks = np.cumsum(np.vstack([np.zeros(len(HANDS), np.int64), due]), axis=0)
        self.forget_played()

    def key_counts(self) -> NDArray[np.int64]:
        """How often the score has each key."""
        return np.array([len(notes) for notes in self._notes_by_key])

    def forget_played(self) -> None:
        self._played = np.zeros(len(self._salience))  # the probability that each step has been played
        self._played_total = parameters.PLAYED_PSEUDOCOUNT

    def record_played(self, hypotheses: Records) -> None:
        """Count the steps of the first few hypotheses as played, each by its weight."""
        first = hypotheses[: parameters.PLAYED_HYPOTHESES]
        for step, weight in zip(first["reported"].tolist(), first["weight"].tolist(), strict=True):
            gain = max(weight - self._played[step], 0.0)
            self._played[step] += gain
            self._played_total += gain

    def seeds(self, key: int, entry: Entry, least: float) -> Records:
        """Hypotheses, without times or tempo, for each note on the key whose prior is above `least`."""
        if max(entry.start, entry.restart, entry.rejoin, entry.exit) < least:
            return np.zeros(0, HYPOTHESIS)
        notes = self._notes_by_key[key]
        if len(self._unpitched):
            notes = np.union1d(notes, self._unpitched)
        seeds = np.zeros(len(HANDS) * len(notes), HYPOTHESIS)
        places = Places(self._salience, self._played, self._played_total, self._ranks)
        return seeds[: _sow(self._steps, self._notes, notes, places, entry, least, seeds)]


@kernel
def _sow(
    steps: Records,
    notes: Records,
    struck: NDArray[np.intp],
    places: Places,
    entry: Entry,
    least: float,
    seeds: Records,
) -> int:
    """Fill `seeds` for the notes that may have been struck, by both hands or one. Return how many."""
    count = 0
    for index in struck:
        at = notes[index].step
        step, own = steps[at], 1 << (steps[at].end - 1 - index)
        anywhere = _prior(at, places, entry)
        for hands in range(LEFT + 1):
            ranks = places.ranks[:, hands]
            start = entry.start + parameters.RESTART_START * entry.restart
            prior = anywhere + start * _opening(ranks[at] - ranks[entry.start_step])
            if entry.exit_step != NO_STEP:
                prior += entry.exit * _opening(ranks[at] - ranks[entry.exit_step])
            if hands != entry.hands:
                prior *= parameters.RESTART_ALONE if entry.hands == BOTH else parameters.RESTART_OTHER_HANDS
            if prior > least and step.due[hands] & own:
                seed = seeds[count]
                seed.furthest = seed.reported = at
                seed.pending, seed.hands, seed.run = step.due[hands] & ~own, hands, 1
                seed.likelihood = prior / count_bits(step.due[hands])
                count += 1
    return count


@kernel
def _prior(step: int, places: Places, entry: Entry) -> float:
    """The likelihood of a restart at the step, or of rejoining the music there."""
    offset, played = step - entry.last_step, places.played[step]
    chosen = parameters.RESTART_ANYWHERE / len(places.salience)
    if entry.committed_step != NO_STEP:
        # Of identical passages this favours the first that is still to come, which loses the fewest cues.
        ahead = step - entry.committed_step
        share = parameters.COMMITTED_SHARE * (parameters.COMMITTED_BEHIND if ahead < 0 else 1.0)
        chosen += share * _half_cauchy(ahead, parameters.COMMITTED_STEPS)
    else:
        chosen += parameters.RESTART_PLAYED * played / places.played_total
        if offset > 0:
            chosen += parameters.RESTART_AHEAD * _half_cauchy(offset, parameters.AHEAD_STEPS)
        else:
            known = parameters.UNPLAYED_WEIGHT + (1 - parameters.UNPLAYED_WEIGHT) * played
            chosen += parameters.RESTART_BEHIND * _half_cauchy(offset, parameters.BEHIND_STEPS) * known
    resumed = parameters.RESTART_NEXT * _peak(offset - 1, parameters.DRIFT_STEPS)
    prior = entry.restart * (chosen * places.salience[step] + resumed)
    if entry.exit_step == NO_STEP or step < entry.exit_step:
        drift = parameters.DRIFT_STEPS + parameters.DRIFT_SHARE * (entry.predicted_step - entry.last_step)
        prior += entry.rejoin * _peak(step - entry.predicted_step, drift)
    return prior


@kernel
def _opening(offset: int) -> float:
    """The probability that a player who means to begin at offset 0 is first heard at this one."""
    return parameters.START_MISS**offset if 0 <= offset < START_STEPS else 0.0


def _salience(score: Score) -> NDArray[np.float64]:
    """The relative probability of a restart at each event, by its place in the bar. The mean is 1."""
    beats = np.array([event.beat for event in score.events])
    starts, units, missing = np.array([(b.beat, b.unit, b.missing) for b in score.bars] or [(0, 1, 0)]).T
    bars = np.maximum(np.searchsorted(starts, beats + SAME_BEAT) - 1, 0)
    counts = (beats - starts[bars] + missing[bars]) / units[bars]
    salience = np.where(np.abs(counts - np.round(counts)) < ON_BEAT, parameters.BEAT_WEIGHT, 1.0)
    marks = np.array([mark.beat for mark in score.marks])
    for places, weight in ((starts, parameters.BAR_LINE_WEIGHT), (marks, parameters.MARK_WEIGHT)):
        firsts = np.searchsorted(beats, places - SAME_BEAT)
        salience[firsts[firsts < len(beats)]] = weight
    return salience / salience.mean()


@kernel
def _half_cauchy(offset: int, median: float) -> float:
    return 2 / np.pi * median / (median**2 + offset**2)


@kernel
def _peak(offset: int, width: float) -> float:
    """A peak that sums to about 1, with tails that fall as the fourth power."""
    return (width / (width + abs(offset))) ** 4 / width

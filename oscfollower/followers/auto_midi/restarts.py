"""Leaving the score and coming back: a model of other playing, and the prior over where a player comes in."""

from collections import deque
from math import exp
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from oscfollower.followers.auto_midi import parameters
from oscfollower.followers.auto_midi.form import StepPassage
from oscfollower.followers.auto_midi.model import HYPOTHESIS, NoteOn, Records, StepTable, log_logistic
from oscfollower.followers.midi_keys import KEYS
from oscfollower.score.model import SAME_BEAT, Score

NEVER = -1e15  # seconds: the last onset of a key that has not been played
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
        self._held: int | None = None
        written = (1 - parameters.ANY_KEY_SHARE) * key_counts / max(key_counts.sum(), 1)
        self._usual_keys = written + parameters.ANY_KEY_SHARE / PIANO_KEYS
        self._recent_keys = self._usual_keys.copy()

    def note_on(self, time: float, key: int) -> NoteOn:
        """Describe a note for the search. Call `press` afterwards."""
        since, period = time - self._last_onsets[key], self._periods[key]
        fastest = parameters.FASTEST_REPEAT
        repeating = fastest < period < parameters.SLOWEST_REPEAT and since > fastest
        density = _interval_density(since, period, parameters.REPEAT_SPREAD) if repeating else 0.0
        return NoteOn(time, key, density, self._last_onsets)

    def press(self, time: float, key: int) -> None:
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
    committed_step: int | None = None  # in a concert, where the cues have got to
    passage: StepPassage | None = None  # the manual or free passage that the player is in
    exit: float = 0.0  # at the first step after that passage


class RestartPrior:
    """Seeds hypotheses where players come in: on beats, bar lines and marks, and in what they have played."""

    def __init__(self, score: Score, table: StepTable) -> None:
        self._steps, self._notes = table.steps, table.notes
        low, high = (np.ascontiguousarray(table.notes[side]) for side in ("low", "high"))
        self._notes_by_key = [np.flatnonzero((low == key) | (high == key)) for key in range(KEYS)]
        self._unpitched = np.flatnonzero(table.notes["unpitched"])
        self._salience = _salience(score)[table.steps["event"]]
        self.forget_played()

    def key_counts(self) -> NDArray[np.int64]:
        """How often the score has each key."""
        return np.array([len(notes) for notes in self._notes_by_key])

    def forget_played(self) -> None:
        self._played = np.zeros(len(self._salience))  # the probability that each step has been played
        self._played_total = parameters.PLAYED_PSEUDOCOUNT

    def record_played(self, hypotheses: Records) -> None:
        """Count the steps of the first few hypotheses as played, each by its weight."""
        for step, weight in hypotheses[["reported", "weight"]][: parameters.PLAYED_HYPOTHESES].tolist():
            gain = max(weight - self._played[step], 0.0)
            self._played[step] += gain
            self._played_total += gain

    def seeds(self, key: int, entry: Entry, least: float) -> Records:
        """A hypothesis, without times or tempo, for each note on the key whose prior is above `least`."""
        if max(entry.start, entry.restart, entry.rejoin, entry.exit) < least:
            return np.zeros(0, HYPOTHESIS)
        notes = self._notes_by_key[key]
        if len(self._unpitched):
            notes = np.union1d(notes, self._unpitched)
        steps = self._notes["step"][notes]
        prior = self._prior(steps, entry)
        likely = prior > least
        notes, steps = notes[likely], steps[likely]
        end = self._steps["end"][steps]
        size = end - self._steps["first"][steps]
        seeds = np.zeros(len(notes), HYPOTHESIS)
        seeds["furthest"] = seeds["reported"] = steps
        seeds["pending"] = ((1 << size) - 1) & ~(1 << (end - 1 - notes))
        seeds["run"] = 1
        seeds["likelihood"] = prior[likely] / size
        return seeds

    def _prior(self, steps: NDArray[np.intp], entry: Entry) -> NDArray[np.float64]:
        distance = np.abs(steps - entry.last_step)
        behind = parameters.RESTART_BEHIND * _half_cauchy(distance, parameters.BEHIND_STEPS)
        behind *= parameters.UNPLAYED_WEIGHT + (1 - parameters.UNPLAYED_WEIGHT) * self._played[steps]
        ahead = parameters.RESTART_AHEAD * _half_cauchy(distance, parameters.AHEAD_STEPS)
        anywhere = parameters.RESTART_ANYWHERE / len(self._salience)
        chosen = anywhere + np.where(steps <= entry.last_step, behind, ahead)
        chosen += parameters.RESTART_PLAYED * self._played[steps] / self._played_total
        resumed = parameters.RESTART_NEXT * _peak(steps - entry.last_step - 1, parameters.DRIFT_STEPS)
        drift = parameters.DRIFT_STEPS + parameters.DRIFT_SHARE * (entry.predicted_step - entry.last_step)
        rejoined = _peak(steps - entry.predicted_step, drift)
        if entry.committed_step is not None:
            chosen = anywhere + _around_committed(steps - entry.committed_step)
        if entry.passage:
            rejoined *= steps < entry.passage.exit
        prior = entry.restart * (chosen * self._salience[steps] + resumed) + entry.rejoin * rejoined
        prior += (entry.start + parameters.RESTART_START * entry.restart) * _opening(steps - entry.start_step)
        return prior + entry.exit * _opening(steps - entry.passage.exit) if entry.passage else prior


def _opening(offsets: NDArray[np.intp]) -> NDArray[np.float64]:
    """The probability that a player who means to begin at offset 0 is first heard at each of these."""
    within = (offsets >= 0) & (offsets < START_STEPS)
    return within * parameters.START_MISS ** np.clip(offsets, 0, START_STEPS)


def _around_committed(offsets: NDArray[np.intp]) -> NDArray[np.float64]:
    """Of identical passages this favours the first that is still to come, which loses the fewest cues."""
    share = parameters.COMMITTED_SHARE * np.where(offsets < 0, parameters.COMMITTED_BEHIND, 1.0)
    return share * _half_cauchy(np.abs(offsets), parameters.COMMITTED_STEPS)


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


def _half_cauchy(distance: NDArray[np.intp], median: float) -> NDArray[np.float64]:
    return 2 / np.pi * median / (median**2 + np.square(distance, dtype=float))


def _peak(offsets: NDArray[np.intp], width: float) -> NDArray[np.float64]:
    """A peak that sums to about 1, with tails that fall as the fourth power."""
    return np.square(np.square(width / (width + np.abs(offsets)))) / width

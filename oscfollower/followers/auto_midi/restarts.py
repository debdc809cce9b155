"""Where a player may come in, and the hypotheses that start there."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from oscfollower.followers.auto_midi.chart import Chart
from oscfollower.followers.auto_midi.moves import HYPOTHESIS
from oscfollower.followers.midi_keys import KEYS
from oscfollower.score.model import SAME_BEAT, Score

# The shares of restarts.
ANYWHERE = 0.25
PLAYED = 0.25  # a passage that has been played since the last `locate`
BEHIND, BEHIND_STEPS = 0.35, 80.0  # half of these go back by fewer steps than that
AHEAD, AHEAD_STEPS = 0.04, 50.0
HERE = 0.1  # the step that was next, or one beside it
HOME = 0.01  # the place last given to `locate`
BEAT, BAR_LINE, MARK = 4.0, 10.0, 30.0  # how much likelier than a step between the beats
ON_BEAT = 0.02  # of a beat: exporters round the lengths of tuplets

UNPLAYED = 0.3  # going back further than what was played is this much less likely
TWINS = 6  # the likeliest hypotheses, whose steps count as played
LEAST_PLAYED = 20.0  # steps added to the count of those played, so that the first few do not take it all
LEFT_OUT = 0.04  # the chance that a step at home is not heard
HOME_STEPS = 8  # beyond them, that chance is as good as none
DRIFT_STEPS, DRIFT_SHARE = 2.0, 0.3  # how far a player who plays on unrecognised strays from the clock


class Entries(NamedTuple):
    """The likelihood of each way of coming in at this moment, and the steps that they refer to."""

    at_home: float  # where the player was told to start
    restart: float  # at a place of the player's choice
    onward: float  # where the music has got to, if it went on unrecognised
    home: int
    place: int  # where the player was last heard
    due: int  # where the music has got to


class Restarts:
    def __init__(self, score: Score, chart: Chart) -> None:
        self._chart = chart
        low, high = (np.ascontiguousarray(chart.notes[side]) for side in ("low", "high"))
        self._notes_on = [np.flatnonzero((low == key) | (high == key)) for key in range(KEYS)]
        self._unpitched = np.flatnonzero(chart.notes["unpitched"])
        self.written = np.array([len(notes) for notes in self._notes_on])
        self._salience = _salience(score)[chart.steps["event"]]
        self.forget()

    def forget(self) -> None:
        self._played = np.zeros(len(self._salience))  # the chance that each step has been played
        self._played_steps = LEAST_PLAYED

    def note_played(self, hypotheses: NDArray[np.void]) -> None:
        """They come heaviest first. Twins share the credit."""
        for step, weight in hypotheses[["step", "weight"]][:TWINS].tolist():
            gain = max(weight - self._played[step], 0.0)
            self._played[step] += gain
            self._played_steps += gain

    def seeds(self, key: int, entries: Entries, least: float) -> NDArray[np.void]:
        """A hypothesis, still without times, for each note on the key whose prior is above `least`."""
        if max(entries.at_home, entries.restart, entries.onward) < least:
            return np.zeros(0, HYPOTHESIS)
        notes = self._notes_on[key]
        if len(self._unpitched):
            notes = np.union1d(notes, self._unpitched)
        steps = self._chart.notes["step"][notes]
        prior = self._prior(steps, entries)
        likely = prior > least
        notes, steps = notes[likely], steps[likely]
        end = self._chart.steps["end"][steps]
        size = end - self._chart.steps["first"][steps]
        seeds = np.zeros(len(notes), HYPOTHESIS)
        seeds["front"] = seeds["step"] = steps
        seeds["pending"] = ((1 << size) - 1) & ~(1 << (end - 1 - notes))
        seeds["past"] = prior[likely] / size
        return seeds

    def _prior(self, steps: NDArray[np.intp], entries: Entries) -> NDArray[np.float64]:
        distance = np.abs(steps - entries.place)
        behind = BEHIND * _half_cauchy(distance, BEHIND_STEPS)
        behind *= UNPLAYED + (1 - UNPLAYED) * self._played[steps]
        ahead = AHEAD * _half_cauchy(distance, AHEAD_STEPS)
        chosen = ANYWHERE / len(self._salience) + np.where(steps <= entries.place, behind, ahead)
        chosen += PLAYED * self._played[steps] / self._played_steps
        here = HERE * _bump(steps - entries.place - 1, DRIFT_STEPS)
        onward = _bump(steps - entries.due, DRIFT_STEPS + DRIFT_SHARE * (entries.due - entries.place))
        prior = entries.restart * (chosen * self._salience[steps] + here) + entries.onward * onward
        homely = (entries.home <= steps) & (steps < entries.home + HOME_STEPS)
        prior[homely] += (entries.at_home + HOME * entries.restart) * LEFT_OUT ** (
            steps[homely] - entries.home
        )
        return prior


def _salience(score: Score) -> NDArray[np.float64]:
    """How much each event invites a restart, with a mean of 1."""
    beats = np.array([event.beat for event in score.events])
    starts, units, missing = np.array([(b.beat, b.unit, b.missing) for b in score.bars] or [(0, 1, 0)]).T
    bars = np.maximum(np.searchsorted(starts, beats + SAME_BEAT) - 1, 0)
    counts = (beats - starts[bars] + missing[bars]) / units[bars]
    salience = np.where(np.abs(counts - np.round(counts)) < ON_BEAT, BEAT, 1.0)
    for places, weight in ((starts, BAR_LINE), (np.array([mark.beat for mark in score.marks]), MARK)):
        firsts = np.searchsorted(beats, places - SAME_BEAT)
        salience[firsts[firsts < len(beats)]] = weight
    return salience / salience.mean()


def _half_cauchy(distance: NDArray[np.intp], median: float) -> NDArray[np.float64]:
    return 2 / np.pi * median / (median**2 + np.square(distance, dtype=float))


def _bump(offsets: NDArray[np.intp], width: float) -> NDArray[np.float64]:
    """A peak that sums to about 1, with tails that fall as the fourth power."""
    return np.square(np.square(width / (width + np.abs(offsets)))) / width

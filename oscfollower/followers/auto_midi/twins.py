"""Twins: passages of a score that have nearly the same notes in the same rhythm."""

import numpy as np

from oscfollower.followers.auto_midi import parameters
from oscfollower.followers.auto_midi.model import StepTable
from oscfollower.followers.midi_keys import KEYS
from oscfollower.score.model import Score

TICKS = 48  # in a beat: coarse enough to hide how exporters round tuplets
LEEWAY = 3  # steps by which wrong notes may have put a hypothesis out
FEWEST_STEPS = 4  # that are compared, at either end of the score


class Twins:
    def __init__(self, score: Score, table: StepTable) -> None:
        beats = np.array([event.beat for event in score.events])[table.steps["event"]]
        self._origins = np.round(beats * TICKS).astype(np.int64) * KEYS
        self._notes = self._origins[table.notes["step"]] + table.notes["low"]  # time and key in one number
        self._firsts = np.append(table.steps["first"], len(table.notes))

    def go_on_alike(self, here: int, there: int) -> bool:
        """Whether the music after a step beside `here` is much like that after `there`."""
        return self._alike(here, there, 1)

    def came_alike(self, here: int, there: int) -> bool:
        """The same for the music before them."""
        return self._alike(here, there, -1)

    def _alike(self, here: int, there: int, direction: int) -> bool:
        for step in range(max(here - LEEWAY, 0), min(here + LEEWAY + 1, len(self._origins))):
            room = len(self._origins) - max(step, there) if direction > 0 else min(step, there)
            reach = direction * max(min(room, parameters.TWIN_STEPS), FEWEST_STEPS)
            ours, theirs = self._window(step, reach), self._window(there, reach)
            if len(ours & theirs) > parameters.TWIN_SHARE * max(len(ours), len(theirs)):
                return True
        return False

    def _window(self, step: int, reach: int) -> set[int]:
        """The notes of so many steps from this one, or before it, timed from it."""
        first, end = self._firsts[sorted((step, min(max(step + reach, 0), len(self._origins))))]
        return set((self._notes[first:end] - self._origins[step]).tolist())

"""From one beat to the next: what to remember, and whether to trust the prediction."""

import math
from collections.abc import Callable
from dataclasses import fields

from oscfollower.bass.base import NOTHING, Beat, Prediction, Predictor
from oscfollower.bass.hearing import Hearing
from oscfollower.bass.paper import PaperParameters, PaperPredictor
from oscfollower.bass.repeats import LONG_MEMORY, RepeatPredictor
from oscfollower.bass.settings import FreeSettings
from oscfollower.core.ranges import within
from oscfollower.errors import InputError

SURE = 0.5  # a prediction with less confidence is a guess

_LONGEST_MEMORY = 10_000  # beats: over an hour of song
_LONGEST_SHORT_MEMORY = 500


def make_predictor(settings: FreeSettings) -> Predictor:
    names = [entry.name for entry in fields(PaperParameters)]
    given = {name: getattr(settings, name) for name in names if getattr(settings, name) is not None}
    if "long_memory" in given:
        within(given["long_memory"], (4, _LONGEST_MEMORY), "the long memory in beats")
    if settings.method == "auto":
        if extra := [name for name in given if name != "long_memory"]:
            raise InputError(f"--{extra[0].replace('_', '-')} is for --method paper only")
        return RepeatPredictor(given.get("long_memory", LONG_MEMORY))
    if settings.method != "paper":
        raise InputError(f"the method must be auto or paper, not '{settings.method}'")
    paper = PaperParameters(**given)
    longest = min(paper.long_memory - 1, _LONGEST_SHORT_MEMORY)
    within(paper.short_memory, (1, longest), "the short memory, being shorter than the long one,")
    within(paper.skip_recent, (0, paper.long_memory - 2), "the number of recent beats to skip")
    within(paper.gap_penalty, (0, 1000), "the gap penalty")
    return PaperPredictor(paper)


class Bassist:
    def __init__(self, new_predictor: Callable[[], Predictor], hearing: Hearing) -> None:
        self._new_predictor, self._hearing = new_predictor, hearing
        self.holding = False
        self.guessing = True
        self._number = 0
        self.forget()

    def forget(self) -> None:
        self._predictor = self._new_predictor()
        self._unfinished: Beat | None = None
        self._expects_rest = False

    def sit_out(self) -> None:
        """Let a beat go by unheard. It is still counted, which keeps the place in the bar."""
        self._number += 1
        self._unfinished, self._expects_rest = None, False

    def predict(self, time: float, last_beat: float) -> Prediction:
        """What the coming beat holds, from what has been heard. To be called once for every beat."""
        self._number += 1
        if self._unfinished:
            self._predictor.complete(self._hearing.beat(*self._unfinished[:2], end=last_beat))
            self._unfinished = None
        if last_beat == -math.inf or not self._hearing.playing(time):
            self._expects_rest = False
            return NOTHING
        beat = self._unfinished = self._hearing.beat(self._number, last_beat)
        self._predictor.hear(beat, remember=not self.holding)
        if not beat.sounding and not self._expects_rest:
            return NOTHING  # the player may have stopped, and a bass that plays on alone is heard by all
        prediction = self._predictor.predict()
        self._expects_rest = prediction.root is None and prediction.confidence >= SURE
        if prediction.confidence < SURE and not self.guessing:
            return NOTHING._replace(confidence=prediction.confidence)
        return prediction

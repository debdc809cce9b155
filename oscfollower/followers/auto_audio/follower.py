"""`auto` for audio: a pitch network that listens, and a decoder that knows the score."""

import math
from dataclasses import dataclass

import numpy as np

from oscfollower.core.arrays import Samples
from oscfollower.followers.auto_audio.columns import columns_for
from oscfollower.followers.auto_audio.decoder import locate, new_decoder
from oscfollower.followers.auto_audio.frame import follow_frame, join_parts
from oscfollower.followers.auto_audio.habits import from_learned
from oscfollower.followers.auto_audio.listener import NOT_HEARD, new_listener
from oscfollower.followers.auto_audio.model import LINE, POLYPHONY
from oscfollower.followers.auto_audio.spectrum import HOP, RATE
from oscfollower.followers.auto_audio.steps import build_steps
from oscfollower.followers.base import Conditions, Estimate, Setup, with_parameters
from oscfollower.score.model import Score


@dataclass(frozen=True)
class AutoParameters:
    """It adapts itself to the score and the player, so there are none."""


class AutoFollower:
    rate = RATE
    hop = HOP

    def __init__(self, score: Score, setup: Setup) -> None:
        with_parameters(AutoParameters(), setup.parameters)
        habits = from_learned(setup.learned, score)
        self.columns = columns = columns_for(score)
        model = POLYPHONY if columns.polyphonic else LINE
        self.decoder = new_decoder(model, build_steps(score, columns, habits, model.chord_damping), columns)
        self.odds = np.full((2, columns.size), NOT_HEARD, np.float32)
        listeners = [new_listener(columns, bank, habits.cents) for bank in range(columns.banks)]
        self._tuning = listeners[0].tuning
        self._parts = join_parts(listeners[0], listeners[-1], columns.banks, self.odds, self.decoder)
        self.adjust(setup.conditions)
        self.step(np.zeros(HOP, np.float32))  # compiles

    @property
    def cents(self) -> float:
        """How sharp the player has been heard to be, from the nearest semitone."""
        return math.remainder(self._tuning["cents"][0], 100)

    def step(self, samples: Samples) -> Estimate:
        return Estimate(*follow_frame(self._parts, samples, self._silence_db, self._concert))

    def locate(self, event: int) -> None:
        locate(self.decoder, event)

    def adjust(self, conditions: Conditions) -> None:
        self._silence_db, self._concert = float(conditions.silence_db), bool(conditions.concert)

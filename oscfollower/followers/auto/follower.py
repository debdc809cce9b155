"""`auto` for audio: a pitch network that listens, and a decoder that knows the score."""

import numpy as np

from oscfollower.followers.auto import decoder
from oscfollower.followers.auto.columns import columns_for
from oscfollower.followers.auto.listener import NOT_HEARD, listen, new_listener
from oscfollower.followers.auto.model import LINE, POLYPHONY
from oscfollower.followers.auto.spectrum import HOP, RATE
from oscfollower.followers.auto.steps import build_steps
from oscfollower.followers.base import Conditions, Estimate, Samples, Setup
from oscfollower.score.model import Score


class AutoFollower:
    rate = RATE
    hop = HOP

    def __init__(self, score: Score, setup: Setup) -> None:
        columns = columns_for(score)
        model = POLYPHONY if columns.polyphonic else LINE
        self._conditions = setup.conditions
        self._listeners = [new_listener(columns, bank) for bank in range(columns.banks)]
        self._decoder = decoder.new_decoder(model, build_steps(score, columns, model.chord_damping), columns)
        self._odds = np.full((2, columns.size), NOT_HEARD, np.float32)
        self.step(np.zeros(HOP, np.float32))

    def step(self, samples: Samples) -> Estimate:
        for listener in self._listeners:
            listen(listener, samples, float(self._conditions.silence_db), self._odds)
        return Estimate(*decoder.decode(self._decoder, self._odds, self._conditions.concert))

    def locate(self, event: int) -> None:
        decoder.locate(self._decoder, event)

    def adjust(self, conditions: Conditions) -> None:
        self._conditions = conditions

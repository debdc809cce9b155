"""`auto` for audio: a pitch network that listens, and a decoder that knows the score.

A frame runs through spectrum.py and listener.py, which give log odds for each pitch, and then through
evidence.py, beam.py, search.py and report.py. `decode` shows their order.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from oscfollower.core.arrays import Samples
from oscfollower.core.compilation import Box, box, kernel, lean_kernel
from oscfollower.followers.auto_audio.beam import (
    Beam,
    branch,
    most_probable,
    new_beam,
    observe,
    prune,
    wait_at,
)
from oscfollower.followers.auto_audio.columns import Columns, columns_for
from oscfollower.followers.auto_audio.evidence import Evidence, new_evidence, update_evidence
from oscfollower.followers.auto_audio.listener import NOT_HEARD, listen, new_listener
from oscfollower.followers.auto_audio.model import LINE, POLYPHONY, Model
from oscfollower.followers.auto_audio.player import PlayerProfile, from_learned
from oscfollower.followers.auto_audio.report import CONFIDENCE, REPORT, update_confidence, update_report
from oscfollower.followers.auto_audio.search import Search, begin_frame, clear_paths, end_frame, new_search
from oscfollower.followers.auto_audio.spectrum import HOP, RATE, Floats
from oscfollower.followers.auto_audio.steps import Steps, build_steps, first_step
from oscfollower.followers.base import WAITING, Conditions, Estimate, Setup, with_parameters
from oscfollower.score.model import Score

# The prior weight of each transposition, in semitones. A = 415 Hz is a semitone down.
FIRST_SHIFTS = {0: 0.01, -1: 0.001, 1: 0.0002}


class Decoder(NamedTuple):
    """Turns the log odds of each frame into a place in the score. It never sees a sample."""

    model: Model
    steps: Steps
    evidence: Evidence
    beam: Beam
    search: Search
    report: NDArray[np.void]
    confidence: NDArray[np.void]
    polyphonic: bool


def default_model(columns: Columns) -> Model:
    return POLYPHONY if columns.polyphonic else LINE


def new_decoder(score: Score, columns: Columns, model: Model, player: PlayerProfile) -> Decoder:
    """A decoder that waits at the first event."""
    steps = build_steps(score, columns, player, model.chord_damping)
    evidence = new_evidence(model, columns)
    search = new_search(steps, evidence)
    decoder = Decoder(
        model,
        steps,
        evidence,
        new_beam(steps),
        search,
        np.zeros(1, REPORT),
        np.zeros(1, CONFIDENCE),
        columns.polyphonic,
    )
    locate(decoder, 0)
    return decoder


def locate(decoder: Decoder, event: int) -> None:
    """Wait for the player at this event, keeping the transposition that has been found."""
    step = first_step(decoder.steps, event)
    shifts = FIRST_SHIFTS | {int(decoder.search.state["shift"][0]): 1.0}
    wait_at(decoder.beam, step, decoder.model.first_tempo_spread**2, shifts)
    clear_paths(decoder.search)
    decoder.search.state["committed"] = step
    decoder.confidence[:] = decoder.report[:] = 0
    decoder.report["step"], decoder.report["waiting"] = step - 1, True


@lean_kernel
def decode(decoder: Decoder, log_odds: Floats, concert: bool) -> tuple[int, float, float, bool]:
    """One step of the filter. Returns the fields of an Estimate."""
    model, steps, evidence, beam, search, reports, confidences, polyphonic = decoder
    update_evidence(evidence, model, log_odds)
    begin_frame(search, beam, steps, model, evidence, concert)
    branch(beam, steps, model, evidence, polyphonic)
    log_likelihood = observe(beam, steps, model, evidence)
    end_frame(search, beam, steps, model, log_likelihood)
    prune(beam)
    report, confidence = reports[0], confidences[0]
    update_report(report, beam, steps, model)
    update_confidence(confidence, report, steps, evidence, beam.hypotheses[most_probable(beam)])
    event = WAITING if report.waiting else steps.steps[report.step].event
    return event, confidence.probability, report.bpm, confidence.lost


@kernel
def _follow_frame(
    parts: Box, samples: Floats, silence_db: float, concert: bool
) -> tuple[int, float, float, bool]:
    """All the work of one frame, in one compiled call that allocates nothing."""
    semitones, quarter_tones, banks, log_odds, decoder = parts.contents
    for bank in range(banks):
        listen(quarter_tones if bank else semitones, samples, silence_db, log_odds)
    return decode(decoder, log_odds, concert)


@dataclass(frozen=True)
class AutoParameters:
    """Empty: this follower takes no parameters from the piece file."""


class AutoFollower:
    """The default AudioFollower. After each step, `log_odds` holds the network's output for that frame."""

    rate = RATE
    hop = HOP

    def __init__(self, score: Score, setup: Setup) -> None:
        with_parameters(AutoParameters(), setup.parameters)
        player = from_learned(setup.learned, score)
        self.columns = columns = columns_for(score)
        self.decoder = new_decoder(score, columns, default_model(columns), player)
        self.log_odds = np.full((2, columns.size), NOT_HEARD, np.float32)
        listeners = [new_listener(columns, bank, player.cents) for bank in range(columns.banks)]
        self._tuning = listeners[0].tuning
        self._parts = box((listeners[0], listeners[-1], columns.banks, self.log_odds, self.decoder))
        self.adjust(setup.conditions)
        self.step(np.zeros(HOP, np.float32))  # compiles

    @property
    def cents(self) -> float:
        """The player's estimated tuning, in cents above the nearest semitone."""
        return math.remainder(self._tuning["cents"][0], 100)

    def step(self, samples: Samples) -> Estimate:
        return Estimate(*_follow_frame(self._parts, samples, self._silence_db, self._concert))

    def locate(self, event: int) -> None:
        locate(self.decoder, event)

    def prefer(self, event: int) -> None:
        self.decoder.search.state["committed"] = first_step(self.decoder.steps, event)

    def adjust(self, conditions: Conditions) -> None:
        self._silence_db, self._concert = float(conditions.silence_db), bool(conditions.concert)

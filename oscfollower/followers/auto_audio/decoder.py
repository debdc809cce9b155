"""From frames of pitch evidence to places in the score."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from oscfollower.core.compilation import lean_kernel
from oscfollower.followers.auto_audio.beam import Beam, heaviest, new_beam, observe, prune, wait_at
from oscfollower.followers.auto_audio.columns import Columns
from oscfollower.followers.auto_audio.confidence import TRUST, update_trust
from oscfollower.followers.auto_audio.evidence import Evidence, new_evidence, weigh_frame
from oscfollower.followers.auto_audio.model import Model
from oscfollower.followers.auto_audio.moves import branch
from oscfollower.followers.auto_audio.report import REPORT, update_report
from oscfollower.followers.auto_audio.search import Search, begin_frame, end_frame, forget, new_search
from oscfollower.followers.auto_audio.spectrum import Floats
from oscfollower.followers.auto_audio.steps import Steps, first_step
from oscfollower.followers.base import WAITING

# Until the player is heard: A = 415 Hz is a semitone down.
FIRST_SHIFTS = {0: 0.01, -1: 0.001, 1: 0.0002}


class Decoder(NamedTuple):
    model: Model
    steps: Steps
    evidence: Evidence
    beam: Beam
    search: Search
    report: NDArray[np.void]
    trust: NDArray[np.void]
    polyphonic: bool


def new_decoder(model: Model, steps: Steps, columns: Columns) -> Decoder:
    evidence = new_evidence(model, columns)
    search = new_search(steps, evidence)
    decoder = Decoder(
        model,
        steps,
        evidence,
        new_beam(steps),
        search,
        np.zeros(1, REPORT),
        np.zeros(1, TRUST),
        columns.polyphonic,
    )
    locate(decoder, 0)
    return decoder


def locate(decoder: Decoder, event: int) -> None:
    step = first_step(decoder.steps, event)
    shifts = FIRST_SHIFTS | {int(decoder.search.now["shift"][0]): 1.0}
    wait_at(decoder.beam, step, decoder.model.first_tempo_spread**2, shifts)
    forget(decoder.search)
    decoder.trust[:] = decoder.report[:] = 0
    decoder.report["step"], decoder.report["waiting"] = step - 1, True


@lean_kernel
def decode(decoder: Decoder, odds: Floats, concert: bool) -> tuple[int, float, float, bool]:
    model, steps, evidence, beam, search, reports, trusts, polyphonic = decoder
    weigh_frame(evidence, model, odds)
    begin_frame(search, beam, steps, model, evidence, concert)
    branch(beam, steps, model, evidence.now[0].candidate, polyphonic)
    gain = observe(beam, steps, model, evidence)
    end_frame(search, beam, steps, model, gain)
    prune(beam)
    report, trust = reports[0], trusts[0]
    update_report(report, beam, steps, model)
    update_trust(trust, report, steps, evidence, beam.guesses[heaviest(beam)])
    event = WAITING if report.waiting else steps.steps[report.step].event
    return event, trust.confidence, report.bpm, trust.lost

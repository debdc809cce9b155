"""Floors under `auto`'s accuracy. They sit a little below what it reaches, so that a loss shows."""

import numpy as np
import pytest

from oscfollower.rehearsal.measures import measure
from tests.support.following import RATE, estimates_of, follower_of, positions_of
from tests.support.hard_cases import hard_cases

SEED = 1
CASES = hard_cases(SEED)
FLOOR = 0.95
LOWER_FLOORS = {"start in the middle": 0.85, "restart": 0.9, "ornaments": 0.9, "slips": 0.9, "voice": 0.9}
SLOW_TO_SPEAK = {"voice", "double bass"}


@pytest.mark.parametrize("name", CASES)
def test_a_hard_case_is_followed_promptly_with_no_wrong_jump(name):
    case = CASES[name]
    performance, sound = case.played(RATE, SEED)
    positions = positions_of(case.score, estimates_of(follower_of(case.score), sound))
    measures = measure(positions, performance.truth())
    assert measures.precision >= LOWER_FLOORS.get(name, FLOOR)
    assert measures.latency_ms < (100 if name in SLOW_TO_SPEAK else 50)
    assert measures.wrong_jumps == 0


@pytest.mark.parametrize("name", ["half tempo", "double tempo"])
def test_the_tempo_is_the_players(name):
    case = CASES[name]
    positions = positions_of(case.score, estimates_of(follower_of(case.score), case.played(RATE, SEED)[1]))
    heard = np.median([position.bpm for position in positions[8:]])
    assert heard == pytest.approx(case.score.bpm_at(0) * case.style.tempo, rel=0.08)

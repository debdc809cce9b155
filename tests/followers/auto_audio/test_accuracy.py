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
LOWER_FLOORS |= {"restart with no stop": 0.9, "unwritten short trills": 0.85}
LOWER_FLOORS |= {"written trills": 0.9, "notes outside the compass": 0.85}
LOWER_FLOORS |= {"unwritten octaves": 0.75, "repeated notes in a hall": 0.5}  # known weaknesses
LATENCY_MS = 50
LONGER_LATENCIES_MS = {"voice": 100, "double bass": 100, "repeated notes in a hall": 140}


@pytest.mark.parametrize("name", CASES)
def test_a_hard_case_is_followed_promptly_with_no_wrong_jump(name):
    case = CASES[name]
    performance, sound = case.played(RATE, SEED)
    positions = positions_of(case.score, estimates_of(follower_of(case.score), sound))
    measures = measure(positions, performance.truth())
    assert measures.precision >= LOWER_FLOORS.get(name, FLOOR)
    assert measures.latency_ms < LONGER_LATENCIES_MS.get(name, LATENCY_MS)
    assert measures.wrong_jumps == 0


@pytest.mark.parametrize("name", ["half tempo", "double tempo"])
def test_the_tempo_is_the_players(name):
    case = CASES[name]
    positions = positions_of(case.score, estimates_of(follower_of(case.score), case.played(RATE, SEED)[1]))
    heard = np.median([position.bpm for position in positions[8:]])
    assert heard == pytest.approx(case.score.bpm_at(0) * case.style.tempo, rel=0.08)

import numpy as np
import pytest

from oscfollower.outputs import Position
from oscfollower.rehearsal.measures import measure

STRAIGHT = [(float(beat), float(beat), 0) for beat in range(11)]


def path(*moves):
    return [Position(time, beat, "1", 1.0, 1.0, 60.0, round(beat)) for time, beat in moves]


def test_a_follower_that_is_always_a_tenth_of_a_second_late():
    late = path(*[(time + 0.1, beat) for time, beat, _ in STRAIGHT])
    measures = measure(late, STRAIGHT)
    assert (measures.onsets, measures.precision, measures.missed, measures.wrong_jumps) == (11, 1, 0, 0)
    assert (measures.offset_ms, measures.latency_ms) == pytest.approx((100, 100))
    assert measures.frame_accuracy == pytest.approx(0.9)
    assert (measures.jumps, measures.recovery_rate, measures.note_error_rate) == (0, None, None)
    assert measure(late, STRAIGHT, tolerance=0.05).misaligned == 1


def test_early_counts_against_the_offset_and_for_the_latency():
    measures = measure(path((0, 0), (0.8, 1), (1.8, 2)), STRAIGHT[:3])
    assert (measures.offset_ms, measures.latency_ms) == pytest.approx((400 / 3, -200))


def test_a_step_reaches_what_it_passes_and_a_jump_does_not():
    measures = measure(path((0, 0), (2, 2), (10, 10)), STRAIGHT)
    assert (measures.precision, measures.misaligned, measures.missed) == pytest.approx(
        (3 / 11, 1 / 11, 7 / 11)
    )
    assert measures.wrong_jumps == 0


def test_a_jump_to_where_the_player_is_not_is_wrong_and_the_way_back_is_not():
    assert measure(path((0, 0), (1, 40), (3, 3)), STRAIGHT).wrong_jumps == 1


def test_the_end_of_a_long_note_is_no_jump():
    early = [Position(0, 0, "1", 1, 1, 60, 0), Position(1, 16, "5", 1, 1, 60, 1)]
    assert measure(early, [(0, 0, 0), (8, 0, 0), (16, 16, 0)]).wrong_jumps == 0


def test_recovery_after_the_players_jumps():
    reference = [(0, 20, 0), (1, 21, 0), (5, 0, 1), (6, 1, 1), (7, 2, 1), (10, 30, 2), (11, 31, 2)]
    measures = measure(path((0, 20), (1, 21), (6.5, 1), (7, 2)), reference)
    assert (measures.jumps, measures.recovery_rate, measures.recovery_s) == (2, 0.5, 1.5)
    assert measures.frame_accuracy == pytest.approx(1.5 / 4)


def test_note_errors_are_judged_at_the_keys_however_the_reference_is_rounded():
    keys = [0.004, 1.004, 2.004, 3.004]
    measures = measure(path((0.004, 0), (1.004, 1), (3.004, 3)), STRAIGHT[:4], keys=keys)
    assert measures.note_error_rate == 0.25


def test_a_reference_of_bar_lines_allows_any_place_within_the_bar():
    measures = measure(path(*[(time, beat) for time, beat, _ in STRAIGHT]), STRAIGHT[::4])
    assert (measures.precision, measures.frame_accuracy) == (1, 1)


def test_a_silent_follower_misses_everything():
    measures = measure([], STRAIGHT)
    assert (measures.missed, measures.frame_accuracy, measures.offset_ms) == (1, 0, None)


@pytest.mark.parametrize("seed", range(10))
def test_every_onset_is_right_misaligned_or_missed(seed):
    random = np.random.default_rng(seed)
    moves = zip(np.sort(random.uniform(0, 11, 15)), random.integers(0, 12, 15), strict=True)
    measures = measure(path(*moves), STRAIGHT)
    assert measures.precision + measures.misaligned + measures.missed == pytest.approx(1)
    assert 0 <= measures.frame_accuracy <= 1

"""Lost, doubled and late blocks. Each test block holds its own place in the true stream."""

import random

import numpy as np
import pytest

from oscfollower.daemon.input_stream import Sequencer, conceal
from oscfollower.io.osc.packets import SEQ_WRAP, Block

RATE, LENGTH = 48000, 256


def block(place, seq=None):
    return Block((place if seq is None else seq) % SEQ_WRAP, RATE, np.full(LENGTH, place + 1, np.float32))


def heard(blocks, sequencer=None, now=0.0):
    """The place of each block heard; None where a gap was filled."""
    sequencer, places = sequencer or Sequencer(), []
    for arriving in blocks:
        for samples, _ in sequencer.place(arriving, now):
            true = samples[0] == samples[-1] != 0
            places += [int(samples[0]) - 1] if true else [None] * (len(samples) // LENGTH)
    return places


def test_the_count_may_start_anywhere_and_wrap():
    assert heard(block(n, SEQ_WRAP - 3 + n) for n in range(6)) == list(range(6))
    assert heard(block(n, SEQ_WRAP - 3 + n) for n in (0, 1, 4, 2, 5)) == [0, 1, None, None, 4, 5]


@pytest.mark.parametrize("seed", range(20))
def test_under_any_loss_doubling_and_delay_each_block_keeps_its_place(seed):
    dice, count = random.Random(seed), 2000
    first = dice.choice((0, SEQ_WRAP - 1000))
    timed = [(n + dice.choice((0,) * 20 + (1.5, 9.5)), n) for n in range(1, count) if dice.random() > 0.1]
    timed += [(n + dice.uniform(0, 100), n) for n in dice.sample(range(count), 100)]
    order = [0, *(n for _, n in sorted(timed)), count]
    places = heard(block(n, first + n) for n in order)
    assert len(places) == count + 1
    assert all(place in (None, index) for index, place in enumerate(places))
    assert places.count(None) < 0.25 * count


@pytest.mark.parametrize("sent", [3, 100, 5000, 600_000])
def test_a_host_that_restarts_at_once_loses_nothing(sent):
    before = [block(n, sent - 3 + n) for n in range(3)]
    assert heard([*before, *(block(3 + n, n) for n in range(5))]) == list(range(8))


def test_the_same_sound_may_be_sent_again_after_a_pause():
    sequencer, take = Sequencer(), [block(n) for n in range(20)]
    assert heard(take, sequencer) == heard(take, sequencer, now=3.0) == list(range(20))


def test_one_wild_number_changes_nothing():
    sequencer = Sequencer()
    assert heard([block(0), block(1), block(77, 500_000), block(2)], sequencer) == [0, 1, 2]
    assert (sequencer.lost, sequencer.late, sequencer.restarts) == (0, 1, 0)


def test_a_sender_that_never_counts_is_still_heard():
    assert heard(block(n, 0) for n in range(9)) == list(range(9))


def test_time_that_has_already_passed_is_not_filled_again():
    sequencer = Sequencer()
    sequencer.place(block(0), 0.0)
    (filling, _), _ = sequencer.place(block(101), 0.5, passed=0.5)
    assert len(filling) == 100 * LENGTH - RATE // 2


@pytest.mark.parametrize("hz", [55, 261.6, 1975])
def test_a_gap_in_a_note_is_filled_with_that_note(hz):
    phase = 2 * np.pi * hz * np.arange(4096 + LENGTH) / RATE
    note = (np.sin(phase) + 0.5 * np.sin(2 * phase + 1)).astype(np.float32)
    error = conceal(note[:4096], LENGTH, RATE) - note[4096:]
    assert np.std(error) < 0.1 * np.std(note)


def test_a_gap_after_too_little_or_broken_sound_is_silent():
    for before in (np.ones(10, np.float32), np.full(4096, np.nan, np.float32)):
        assert conceal(before, 99, RATE).tolist() == [0] * 99

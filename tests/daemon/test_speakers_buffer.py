"""Lining the feed up with the audio, in every order of arrival. Each sample of feed is its own number."""

import random

import numpy as np
import pytest

from oscfollower.daemon.input_stream import Sequencer
from oscfollower.daemon.speakers_buffer import SpeakersBuffer
from oscfollower.io.osc.packets import Block

RATE, HOP = 48000, 480


def lags(audio_at, feed_at, seconds=8, audio_block=256, feed_block=256, feed_rate=RATE):
    """For each sample of audio, by how many samples the feed is late; NaN where it is silent.

    The functions say when a block arrives, from when it was complete; None if it never does.
    """
    arrivals = []
    for is_feed, at, block, rate in ((0, audio_at, audio_block, RATE), (1, feed_at, feed_block, feed_rate)):
        times = (at((seq + 1) * block / rate) for seq in range(seconds * rate // block))
        arrivals += [(time, is_feed, seq) for seq, time in enumerate(times) if time is not None]
    buffer, sequencer, late = SpeakersBuffer(), Sequencer(), np.full(seconds * RATE, np.nan)
    for time, is_feed, seq in sorted(arrivals):
        if is_feed:
            numbers = 1 + seq * feed_block + np.arange(feed_block, dtype=np.float32)
            buffer.put(sequencer.place(Block(seq, feed_rate, numbers), time))
        elif taken := buffer.take(audio_block, RATE):
            moments = seq * audio_block + np.arange(audio_block)
            numbers = taken[0][np.arange(audio_block) * len(taken[0]) // audio_block].astype(float)
            late[moments] = np.where(numbers, moments - (numbers - 1) * RATE / feed_rate, np.nan)
    return late


def during(late, start, end=7.9):
    return set(np.nan_to_num(late[round(start * RATE) : round(end * RATE)], nan=-1).tolist())


def on_time(time):
    return time


def before(time):
    return time - 1e-5


def after(time):
    return time + 1e-5


def test_a_feed_that_comes_first_is_exact():
    assert during(lags(on_time, before), 0) == {0}


def test_a_second_of_feed_and_then_a_second_of_audio_are_exact():
    assert during(lags(np.ceil, lambda time: np.ceil(time) - 0.1), 0) == {0}


def test_a_feed_that_comes_just_after_is_whole_and_one_block_late():
    assert during(lags(on_time, after), 0.01) == {256}


def test_an_order_that_changes_at_random_settles_on_one_offset():
    dice = random.Random(0)
    assert during(lags(on_time, lambda time: time + dice.uniform(-1e-4, 1e-4)), 0.2) == {256}


def test_bursts_in_either_order_settle_on_one_burst():
    def burst(time):
        return np.ceil(round(time * RATE) / 384) * 384 / RATE

    def feed_at(time):
        return burst(time) + random.Random(burst(time)).choice((-1e-4, 1e-4))

    assert during(lags(burst, feed_at, audio_block=128, feed_block=128), 0.3) == {384}


@pytest.mark.parametrize(("audio_block", "feed_block", "feed_rate"), [(1000, 128, RATE), (64, 256, 44100)])
def test_other_blocks_and_rates_settle_within_a_hop(audio_block, feed_block, feed_rate):
    late = lags(on_time, after, 8, audio_block, feed_block, feed_rate)[3 * RATE : -RATE]
    assert np.isnan(late).mean() < 0.01
    assert 0 <= np.nanmin(late) <= np.nanmax(late) <= HOP
    assert np.nanmax(late) - np.nanmin(late) < RATE / 1000


@pytest.mark.parametrize("stall", [0.05, 0.7])
def test_one_late_burst_of_feed_is_silence_and_keeps_the_offset(stall):
    late = lags(on_time, lambda time: before(2 + stall if 2 < time < 2 + stall else time))
    assert during(late, 0) == {0, -1}
    assert during(late, 2.01 + stall) == {0}


@pytest.mark.parametrize("stall", [0.05, 0.7, 3])
def test_one_late_burst_of_audio_changes_nothing(stall):
    assert during(lags(lambda time: 2 + stall if 2 < time < 2 + stall else time, before), 0) == {0}


def test_lost_blocks_of_feed_keep_the_offset():
    dice = random.Random(0)
    late = lags(on_time, lambda time: None if time > 0.1 and dice.random() < 0.1 else before(time))
    assert during(late, 0) == {0, -1}


@pytest.mark.parametrize(("start", "end"), [(0, 2), (2, 2.5), (2, 3.01), (1, 4)])
@pytest.mark.parametrize("order", [before, after])
def test_a_feed_that_starts_late_or_is_cut_off_is_silent_and_then_in_line(start, end, order):
    late = lags(on_time, lambda time: None if start < time < end else order(time))
    assert during(late, start + 0.02, end - 0.02) == {-1}
    assert during(late, end + 0.05) == {0 if order is before else 256}


@pytest.mark.parametrize(
    ("start", "end", "settling"), [(0, 5, 0.05), (2, 3, 0.05), (2, 2.05, 0.3), (2, 2.006, 2.1)]
)
def test_the_backlog_from_audio_that_never_came_is_dropped(start, end, settling):
    late = lags(lambda time: None if start < time < end else time, before)
    assert during(late, end + settling) == {0}


def test_a_feed_that_stalls_for_seconds_and_then_sends_all_that_it_owes_comes_back_in_line():
    assert during(lags(on_time, lambda time: before(4 if 2 < time < 4 else time)), 4.05) == {0}


def test_a_feed_that_falls_behind_for_good_is_heard_again():
    late = lags(on_time, lambda time: before(time + 0.2 * (time > 2)))
    assert during(late, 2.25) == {38 * 256}


def test_a_feed_with_no_audio_keeps_only_a_few_seconds():
    buffer = SpeakersBuffer()
    for _ in range(60):
        buffer.put([(np.ones(RATE, np.float32), RATE)])
    assert buffer.take(60 * RATE, RATE)[0].sum() == 4 * RATE
    assert buffer.take(256, RATE) is None

"""`auto`'s compiled parts, against plain references."""

import numba
import numpy as np
import pytest

from oscfollower.followers.auto_audio import listener
from oscfollower.followers.auto_audio.beam import HYPOTHESIS, survival, update_tempo
from oscfollower.followers.auto_audio.columns import LOWEST_PITCH
from oscfollower.followers.auto_audio.model import LINE
from oscfollower.followers.auto_audio.spectrum import (
    BINS,
    BINS_PER_SEMITONE,
    FRAME_S,
    HISTORY,
    LEVELS,
    LONG_WINDOW,
    LOWEST_BIN_PITCH,
    RISE,
    SHORT_WINDOW,
    bin_centres,
    find_power,
    new_fourier,
    pool_decibels,
)
from oscfollower.followers.auto_audio.steps import STEP
from oscfollower.rehearsal.perform import perform
from oscfollower.rehearsal.synth import render
from tests.support.following import RATE, estimates_of, follower_of
from tests.support.scores import random_melody


@pytest.mark.parametrize("shape", [LONG_WINDOW, SHORT_WINDOW])
@pytest.mark.parametrize("cents", [-75, 0, 125])
def test_the_pooled_spectrum_equals_numpys_under_triangles(shape, cents):
    history = np.random.default_rng(0).standard_normal(HISTORY).astype(np.float32)
    fourier, centres, decibels = new_fourier(shape), bin_centres(cents), np.zeros(BINS, np.float32)
    numba.njit(find_power)(fourier, history)
    numba.njit(pool_decibels)(fourier.power, centres, decibels)
    power = abs(np.fft.rfft(history[-len(fourier.window) :] * fourier.window, shape[0])) ** 2
    np.testing.assert_allclose(fourier.power, power, rtol=1e-3)
    middles, reaches = centres[1:-1, None] * shape[0], np.maximum(np.diff(centres)[1:, None] * shape[0], 1)
    pooled = np.maximum(1 - abs(np.arange(len(power)) - middles) / reaches, 0) @ power
    np.testing.assert_allclose(decibels, 10 * np.log10(pooled + 1e-14), atol=0.02)


def plain_network(frames, pitch, polyphonic):
    with np.load(listener.WEIGHTS) as file:
        weights = dict(file)

    def layer(name, *inputs):
        return weights[name] @ np.concatenate([*inputs, [1]])

    def sigmoid(x):
        return 1 / (1 + np.exp(-x))

    state = cells = np.zeros(len(weights["memory"]) // 4)
    for spectra, levels in frames:
        places = [
            (row, (pitch - LOWEST_BIN_PITCH) * BINS_PER_SEMITONE + offset) for row, offset in listener.TAPS
        ]
        read = [spectra[row, at] if 0 <= at < BINS else 0.5 * (row == RISE) for row, at in places]
        steady = listener.steady_inputs(polyphonic)[:, pitch - LOWEST_PITCH]
        seen = layer("narrow", layer("wide", read, levels, steady).clip(0)).clip(0)
        input_gate, forget_gate, candidate, output_gate = np.split(layer("memory", seen, state), 4)
        cells = sigmoid(forget_gate) * cells + sigmoid(input_gate) * np.tanh(candidate)
        state = sigmoid(output_gate) * np.tanh(cells)
        yield layer("out", layer("head", seen, state).clip(0))


@pytest.mark.parametrize(
    ("lowest", "count", "polyphonic"), [(21, 88, True), (55, 32, False), (93, 16, False), (40, 48, True)]
)
def test_the_vectorised_network_equals_plain_matrix_products(lowest, count, polyphonic):
    random = np.random.default_rng(0)
    frames = [(random.random((3, BINS), np.float32), random.random(LEVELS, np.float32)) for _ in range(6)]
    compiled, log_odds = listener.load_network(lowest, count, polyphonic), np.zeros((6, 2, count), np.float32)
    run = numba.njit(listener.run_network)
    for frame, out in zip(frames, log_odds, strict=True):
        run(compiled, *frame, *out)
    for column in (0, 7, count - 1):
        expected = list(plain_network(frames, lowest + column, polyphonic))
        np.testing.assert_allclose(log_odds[:, :, column], expected, atol=0.02)


def step_and_hypothesis(seconds, variance, age=0):
    step, hypothesis = np.rec.array(np.zeros(1, STEP))[0], np.rec.array(np.zeros(1, HYPOTHESIS))[0]
    step.seconds, step.log_seconds, hypothesis.variance, hypothesis.age = (
        seconds,
        np.log(seconds),
        variance,
        age,
    )
    return step, hypothesis


def test_a_step_lasts_about_as_written_and_may_always_go_on():
    probabilities = [
        survival(LINE, *step_and_hypothesis(0.5, 0.0), frames) for frames in np.arange(1.0, 6000)
    ]
    assert np.all(np.diff(probabilities) <= 0)
    assert np.argmax(np.array(probabilities) < 0.5) * FRAME_S == pytest.approx(0.5, abs=0.02)
    assert probabilities[-1] > 1e-5


def test_with_no_outliers_the_tempo_step_is_the_textbook_kalman_filter():
    model = LINE._replace(loose_share=0.0, pause_share=0.0, jitter_s=0.0, tempo_drift=0.0)
    gain = 0.04 / (0.04 + model.spread**2)
    expected = (gain * np.log(0.6 / 0.5), (1 - gain) * 0.04)
    assert update_tempo(model, *step_and_hypothesis(0.5, 0.04, 60)) == pytest.approx(expected, rel=1e-4)


def test_one_very_long_note_hardly_moves_the_tempo():
    assert abs(update_tempo(LINE, *step_and_hypothesis(0.5, 0.05**2, 200))[0]) < 0.03


@pytest.mark.parametrize("cents", [-35, 0, 30])
def test_the_tuning_is_heard(cents):
    score = random_melody(20)
    follower = follower_of(score)
    estimates_of(follower, render(perform(score), RATE, "piano", tuning_hz=440 * 2 ** (cents / 1200)))
    assert follower.cents == pytest.approx(cents, abs=10)

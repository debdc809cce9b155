"""`auto`'s compiled parts, against plain references."""

import numba
import numpy as np
import pytest
from scipy.special import expit

from oscfollower.followers.auto_audio import networks
from oscfollower.followers.auto_audio.beam import HYPOTHESIS, survival, update_tempo
from oscfollower.followers.auto_audio.columns import LOWEST_PITCH
from oscfollower.followers.auto_audio.model import LINE
from oscfollower.followers.auto_audio.spectrum import (
    BINS,
    BINS_PER_SEMITONE,
    FRAME_S,
    HISTORY,
    LONG_WINDOW,
    LOWEST_BIN_PITCH,
    RISE,
    SHORT_WINDOW,
    SPECTRA,
    bin_centres,
    find_power,
    new_fourier,
    pool_decibels,
)
from oscfollower.followers.auto_audio.steps import STEP
from oscfollower.followers.auto_audio.summary import FRAME_LEVELS, SUMMARY
from oscfollower.rehearsal.perform import perform
from oscfollower.rehearsal.synth import render
from tests.support.following import RATE, estimates_of, follower_of
from tests.support.scores import random_melody

RUN_PITCH_NETWORK, RUN_FRAME_NETWORK = map(
    numba.njit, (networks.run_pitch_network, networks.run_frame_network)
)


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


def plain_network(kind, prefix, frames):
    weights = dict(zip(networks.LAYERS, networks.layers_of(kind, prefix), strict=True))

    def layer(name, *inputs):
        return weights[name] @ np.concatenate([*inputs, [1]])

    state = cells = np.zeros(len(weights["memory"]) // 4)
    for inputs in frames:
        seen = layer("narrow", layer("wide", inputs).clip(0)).clip(0)
        input_gate, forget_gate, candidate, output_gate = np.split(layer("memory", seen, state), 4)
        cells = expit(forget_gate) * cells + expit(input_gate) * np.tanh(candidate)
        state = expit(output_gate) * np.tanh(cells)
        yield layer("out", layer("head", seen, state).clip(0))


def pitch_inputs(pitch, spectra, summary, scene):
    centre = (pitch - LOWEST_BIN_PITCH) * BINS_PER_SEMITONE
    places = [(row, centre + offset) for row, offset in networks.TAPS]
    taps = [spectra[row, at] if 0 <= at < BINS else 0.5 * (row == RISE) for row, at in places]
    register = networks.register_inputs()[:, pitch - LOWEST_PITCH]
    return np.concatenate([taps, register, summary[:FRAME_LEVELS], scene[networks.SCENE_OUTPUTS :]])


@pytest.mark.parametrize(
    ("lowest", "count", "kind"), [(21, 88, "polyphony"), (55, 32, "line"), (93, 16, "line"), (40, 48, "line")]
)
def test_the_vectorised_pitch_network_equals_plain_matrix_products(lowest, count, kind):
    random = np.random.default_rng(0)
    shapes = ((SPECTRA, BINS), SUMMARY, networks.SCENE_OUTPUTS + networks.CONTEXT)
    frames = [[random.random(shape, np.float32) for shape in shapes] for _ in range(6)]
    compiled, log_odds = networks.load_pitch_network(kind, lowest, count), np.zeros((6, 2, count), np.float32)
    for frame, out in zip(frames, log_odds, strict=True):
        RUN_PITCH_NETWORK(compiled, *frame, *out)
    for column in (0, 7, count - 1):
        inputs = [pitch_inputs(lowest + column, *frame) for frame in frames]
        np.testing.assert_allclose(
            log_odds[:, :, column], list(plain_network(kind, "pitch_", inputs)), atol=0.05
        )


@pytest.mark.parametrize("kind", ["line", "polyphony", "strokes"])
def test_a_frame_network_equals_plain_matrix_products(kind):
    frames, compiled = (
        np.random.default_rng(0).random((6, SUMMARY), np.float32),
        networks.load_frame_network(kind),
    )
    for summary, expected in zip(frames, plain_network(kind, "frame_", frames), strict=True):
        RUN_FRAME_NETWORK(compiled, summary)
        np.testing.assert_allclose(compiled.outputs, expected, atol=0.05)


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
    assert follower.cents == pytest.approx(0.8 * cents, abs=8)  # a prior holds it back, for singers' sake

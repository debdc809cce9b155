from dataclasses import replace

import numpy as np
import pytest
from scipy.special import logsumexp
from scipy.stats import multivariate_normal

from oscfollower.followers.base import Conditions
from oscfollower.followers.published.framewise.sounds import sounds_of
from oscfollower.followers.published.nakamura2016.emissions import SILENCE, Emissions, pitch_models
from oscfollower.followers.published.nakamura2016.model import (
    FRAME,
    RATE,
    MonoParameters,
    forward,
    top_states,
    transitions,
)
from oscfollower.listen.spectral_features import ConstantQ
from oscfollower.rehearsal.perform import Style, Take
from oscfollower.score.model import Mark
from tests.support.listening import Listener
from tests.support.scores import melody, random_melody

HOP_SECONDS = 0.02
SCORE = melody([60, 62, None, 64, 65, 67, None, 69], [1, 0.5, 1, 0.02, 2, 1, 1, 1], marks=(Mark(4.52, "A"),))
# Probabilities so large that a wrong term could not hide.
LIKELY = MonoParameters(
    log10_stop=-1.5,
    log10_deletion=-1,
    log10_insertion=-1.2,
    log10_pause=-1.1,
    pause_stay=0.7,
    break_stay=0.6,
    stop_at_rests=3,
    resume_at_bars=4,
    resume_at_marks=5,
)


def dense_log_transitions(states, parameters, breaks):
    """Equations 5, 6, 11, 14 and 15 as a full matrix, from the parameters alone."""
    count, ln = len(states.frames), np.log
    pause = 10**parameters.log10_pause * parameters.pauses
    stop = (
        10**parameters.log10_stop * np.where(states.is_rest, parameters.stop_at_rests, 1) * parameters.jumps
    )
    resume = states.resume_weight / states.resume_weight.sum()
    insertion, deletion = 10**parameters.log10_insertion, 10**parameters.log10_deletion
    top = (
        insertion * np.eye(count)
        + np.diag((1 - stop - insertion - deletion)[:-1], 1)
        + deletion * np.eye(count, k=2)
    )
    if not breaks:
        top += np.outer(stop, resume)
    matrix = np.zeros((2 * count + 1, 2 * count + 1))
    for j in range(count):
        stay = max(1 - 1 / states.frames[j], 0)
        matrix[2 * j : 2 * j + 2, 2 * j : 2 * j + 2] = [
            [stay * (1 - pause), pause],
            [0, parameters.pause_stay],
        ]
        for bottom, exit_ in enumerate([(1 - stay) * (1 - pause), 1 - parameters.pause_stay]):
            matrix[2 * j + bottom, :-1:2] += exit_ * top[j]
            matrix[2 * j + bottom, -1] = exit_ * stop[j] * breaks
    matrix[-1, :-1:2], matrix[-1, -1] = (1 - parameters.break_stay) * resume, parameters.break_stay
    assert matrix[: 2 * count - 4].sum(axis=1) == pytest.approx(1)
    with np.errstate(divide="ignore"):
        return ln(matrix)


@pytest.mark.parametrize("breaks", [True, False])
@pytest.mark.parametrize(
    ("parameters", "contrast"),
    [
        (LIKELY, 1),
        (replace(LIKELY, pauses=False), 1),
        (replace(LIKELY, jumps=False), 1),
        (MonoParameters(), 100),
    ],
)
def test_the_linear_update_equals_the_dense_forward_algorithm(breaks, parameters, contrast):
    states = top_states(SCORE, HOP_SECONDS, parameters)
    fast = transitions(states, parameters, concert=False, breaks=breaks)
    matrix = dense_log_transitions(states, parameters, breaks)
    count, random = len(states.frames), np.random.default_rng(0)
    alpha = np.full(2 * count + 1, -np.inf)
    alpha[0] = 0
    expected = alpha.copy()
    for _ in range(60):
        log_b = random.normal(0, contrast, count + 1)
        emitted = np.full(len(alpha), log_b[-1])
        emitted[:-1:2] = log_b[:-1]
        expected = emitted + logsumexp(expected[:, None] + matrix, axis=0)
        expected -= expected.max()
        best, probability = forward(alpha, fast, np.arange(count), log_b, np.zeros(count))
        np.testing.assert_allclose(alpha, expected, atol=1e-8)
        assert (best, probability) == (expected.argmax(), pytest.approx(np.exp(-logsumexp(expected))))


def test_an_events_mean_duration_is_the_written_one():
    states = top_states(melody([60, None, 62], [1, 0.5, 3], bpm=60), HOP_SECONDS, MonoParameters())
    stay = np.exp(transitions(states, MonoParameters(), concert=False, breaks=True).stay)
    frames = np.arange(1, 20_000)[:, None]
    assert (frames * stay ** (frames - 1) * (1 - stay)).sum(axis=0) * HOP_SECONDS == pytest.approx(
        [1, 0.5, 3]
    )


def test_bars_and_marks_weigh_where_the_player_resumes():
    score = melody([60] * 6, marks=(Mark(2.0, "A"), Mark(4.0, "B")))
    assert top_states(score, HOP_SECONDS, LIKELY).resume_weight.tolist() == [4, 1, 5, 1, 20, 1]


def test_the_emission_is_the_mixture_of_equation_17():
    models, wrong = pitch_models({}), 0.1
    frame = (models.means[60 - 21] + models.means[62 - 21]) / 2

    def log_normal(row):
        return multivariate_normal(models.means[row], np.maximum(models.variances[row], 1e-4)).logpdf(frame)

    weights = {60: 1 - wrong}
    for interval, share in ((1, 0.175), (2, 0.270), (19, 0.055)):
        weights |= {60 - interval: wrong * share, 60 + interval: wrong * share}
    expected = logsumexp([log_normal(pitch - 21) for pitch in weights], b=list(weights.values()))
    log_b = Emissions(sounds_of(melody([60]))[0], models, np.log(wrong), 1e-4).log_likelihoods(frame)
    assert log_b == pytest.approx([expected, log_normal(SILENCE)])


@pytest.mark.parametrize("pitch", [45, 69, 100])
def test_the_constant_q_frame_peaks_on_the_pitch_at_any_level(pitch):
    tone = np.sin(2 * np.pi * 440 * 2 ** ((pitch - 69) / 12) * np.arange(FRAME) / RATE)
    loud = ConstantQ(RATE, FRAME).transform(tone)
    assert (loud.argmax(), loud.sum()) == (pitch - 33, pytest.approx(1))
    assert ConstantQ(RATE, FRAME).transform(tone / 1000) == pytest.approx(loud)


@pytest.mark.parametrize("name", ["mono", "mono-nobreak"])
class TestJumps:
    TUNE = random_melody(60, seed=3)
    RESTART = Style(takes=(Take(0, 12), Take(40, 56, wait=1.5)))

    def test_finds_the_player_after_a_skip(self, name):
        listener = Listener(name, self.TUNE)
        assert listener.accuracy(*listener.play(self.RESTART), take=1) > 0.7

    def test_finds_a_player_who_starts_in_the_middle(self, name):
        listener = Listener(name, self.TUNE)
        assert listener.accuracy(*listener.play(Style(takes=(Take(30),)))) > 0.7

    def test_cannot_go_back_when_jumps_are_forbidden(self, name):
        repeat = Style(takes=(Take(0, 40), Take(4, 20)))
        allowed, forbidden = Listener(name, self.TUNE), Listener(name, self.TUNE, jumps=False)
        assert allowed.accuracy(*allowed.play(repeat), take=1) > 0.7
        assert forbidden.accuracy(*forbidden.play(repeat), take=1) == 0

    def test_asks_more_evidence_of_a_jump_in_concert(self, name):
        glance_back = Style(takes=(Take(0, 40), Take(4, 9)))
        rehearsal, concert = Listener(name, self.TUNE), Listener(name, self.TUNE)
        concert.follower.adjust(Conditions(concert=True))
        assert rehearsal.play(glance_back)[1][-1].event < 12 < concert.play(glance_back)[1][-1].event

    def test_keeps_its_place_through_slips(self, name):
        listener = Listener(name, self.TUNE)
        assert listener.accuracy(*listener.play(Style(wrong=0.05, missed=0.03, extra=0.03))) > 0.85

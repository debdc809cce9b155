import numpy as np
import pytest
from scipy.stats import multivariate_normal

from oscfollower.followers.published.framewise.sounds import sounds_of
from oscfollower.followers.published.jiang2019.follower import SharedParameters, timing_model
from oscfollower.followers.published.jiang2019.partials import (
    BIN_HZ,
    BINS,
    NO_PARTIAL,
    RATE,
    partial_hertz,
    partials_of,
)
from oscfollower.followers.published.jiang2019.switching import (
    Dynamics,
    SwitchingFilter,
    correct,
    match_moments,
    predict,
)
from oscfollower.score.model import Note
from tests.support.graphs import dense
from tests.support.listening import Listener
from tests.support.scores import melody, random_polyphony, score_of

DEFAULTS = SharedParameters()
DYNAMICS = Dynamics(
    decay=0.9, process_variance=0.01, noise_variance=0.09, initial_mean=1.0, initial_variance=0.2
)


def textbook_update(mean, covariance, design, observed, noise_variance):
    """The Kalman update in matrices, with the log density of the observation."""
    innovation = design @ covariance @ design.T + noise_variance * np.eye(len(design))
    gain = covariance @ design.T @ np.linalg.inv(innovation)
    density = multivariate_normal(design @ mean, innovation).logpdf(observed)
    return mean + gain @ (observed - design @ mean), (np.eye(len(mean)) - gain @ design) @ covariance, density


def test_the_kalman_steps_equal_the_textbook_filter():
    random, shape = np.random.default_rng(0), np.array([0.1, 0.2, 0.4, 0.2, 0.1])
    mean, variance = 1.0, 0.5
    state, covariance = np.array([mean]), np.array([[variance]])
    for _ in range(30):
        observed = random.random(5)
        mean, variance, log_ratio = correct(
            *predict(mean, variance, 0.9, 0.01), shape @ observed, shape @ shape, 0.04
        )
        state, covariance, density = textbook_update(
            0.9 * state, 0.81 * covariance + 0.01, shape[:, None], observed, 0.04
        )
        nothing = multivariate_normal(np.zeros(5), 0.04).logpdf(observed)
        assert (mean, variance, log_ratio) == pytest.approx((state[0], covariance[0, 0], density - nothing))


def test_matched_moments_are_those_of_the_mixture():
    x = np.linspace(-20, 20, 40_001)
    density = 0.3 * multivariate_normal(2, 0.5).pdf(x) + 0.7 * multivariate_normal(-1, 2).pdf(x)
    mean = np.average(x, weights=density)
    assert match_moments(0.3, 2.0, 0.5, -1.0, 2.0) == pytest.approx(
        (mean, np.average((x - mean) ** 2, weights=density))
    )


def test_the_switching_filter_equals_a_dense_one():
    """The reference has one joint Kalman filter over the whole spectrum for each pair of states."""
    score = score_of([Note(0.0, 0.6, 57), Note(0.0, 0.3, 73), Note(0.3, 0.3, 78), Note(0.6, 0.3, 66)])
    sounds, sound_of = sounds_of(score)
    table, graph = partials_of(sounds, 2, DEFAULTS.inharmonicity), timing_model(score, 0.032, 0.25)
    fast = SwitchingFilter(graph, sound_of, table, DYNAMICS, beam_width=100)
    fast.restart(0)
    designs = [
        table.shape[s][:, None] * (table.owner[s][:, None] == np.arange(table.counts[s])) for s in sound_of
    ]
    used = np.any(np.hstack(designs), axis=1)
    fresh = [table.strength[s, : table.counts[s]].astype(float) for s in sound_of]
    beliefs = {
        graph.first[event]: (0.01**event, fresh[event], 0.2 * fresh[event] ** 2)
        for event in range(len(sound_of))
    }
    matrix, random = dense(graph), np.random.default_rng(1)

    def prior(source, event, mean, variance):
        if source == event:
            return 0.9 * mean, 0.81 * variance + 0.01
        means, variances = fresh[event].copy(), 0.2 * fresh[event] ** 2
        if event == 1:  # the two partials of the held note lead both chords
            means[:2], variances[:2] = 0.9 * mean[:2], 0.81 * variance[:2] + 0.01
        return means, variances

    for _ in range(10):
        features, mixtures = random.random(BINS) * 0.3, {}
        for state, (probability, mean, variance) in beliefs.items():
            for to in np.flatnonzero(matrix[state]):
                event = graph.event[to]
                means, variances = prior(graph.event[state], event, mean, variance)
                means, covariance, density = textbook_update(
                    means, np.diag(variances), designs[event][used].astype(float), features[used], 0.09
                )
                weight = probability * matrix[state, to] * np.exp(density)
                mixtures.setdefault(to, []).append((weight, means, np.diag(covariance)))
        beliefs = {}
        for state, mixture in sorted(mixtures.items()):
            weights, means, variances = map(np.array, zip(*mixture, strict=True))
            mean = np.average(means, 0, weights)
            beliefs[state] = (weights.sum(), mean, np.average(variances + (means - mean) ** 2, 0, weights))
        fast.update(features)
        highest = max(probability for probability, _, _ in beliefs.values())
        assert fast.hypotheses.state[: fast.count].tolist() == list(beliefs)
        for index, (probability, mean, variance) in enumerate(beliefs.values()):
            assert fast.hypotheses.log_probability[index] == pytest.approx(
                np.log(probability / highest), abs=1e-4
            )
            assert fast.hypotheses.mean[index, : len(mean)] == pytest.approx(mean, abs=1e-5)
            assert fast.hypotheses.variance[index, : len(mean)] == pytest.approx(variance, abs=1e-5)


def test_pruning_keeps_the_likeliest_few():
    score = random_polyphony(20)
    sounds, sound_of = sounds_of(score)
    model = (
        timing_model(score, 0.032, 0.25),
        sound_of,
        partials_of(sounds, DEFAULTS.harmonics, DEFAULTS.inharmonicity),
        DYNAMICS,
    )
    wide, narrow = SwitchingFilter(*model, beam_width=100), SwitchingFilter(*model, beam_width=4)
    for each in (wide, narrow):
        each.restart(0)
        each.update(np.full(BINS, 0.05))
    likeliest = wide.hypotheses.state[np.argsort(wide.hypotheses.log_probability[: wide.count])[-4:]]
    assert wide.count > 4
    assert narrow.hypotheses.state[: narrow.count].tolist() == sorted(likeliest)


def test_partials_stretch_like_a_stiff_string():
    assert partial_hertz(69, 4, 0.0) == pytest.approx([440, 880, 1320, 1760])
    assert partial_hertz(60, 10, 3e-4)[[0, 9]] == pytest.approx(
        [261.63, 2616.3 * (1.03 / 1.0003) ** 0.5], rel=1e-4
    )


def test_colliding_harmonics_merge_into_one_partial():
    table = partials_of(sounds_of(melody([(69, 76)]))[0], harmonics=3, inharmonicity=0.0)
    assert table.centre[0, : table.counts[0]] * BIN_HZ == pytest.approx([440, 659, 880, 1319, 1978], abs=1)


def test_every_partial_of_any_chord_has_a_region_of_its_own():
    random = np.random.default_rng(0)
    chords = [tuple(random.uniform(15, 115, random.integers(1, 40))) for _ in range(60)]
    table = partials_of(sounds_of(melody(chords))[0], DEFAULTS.harmonics, DEFAULTS.inharmonicity)
    for count, owner, shape in zip(table.counts, table.owner, table.shape, strict=True):
        owned = owner != NO_PARTIAL
        assert np.all(np.diff(owner[owned]) >= 0)
        assert np.bincount(owner[owned], shape[owned]) == pytest.approx(np.ones(count), abs=1e-5)


def test_the_reported_partials_follow_each_ones_decay():
    listener = Listener("piano", melody([69, 60], 8.0), harmonics=2, send_partials=True)
    assert listener.follower.send_partials
    assert listener.follower.partials() == ()
    seconds = np.arange(4 * RATE) / RATE
    amplitudes = np.array([0.4 * np.exp(-0.3 * seconds), 0.3 * np.exp(-0.8 * seconds)])
    sound = (amplitudes * np.sin(2 * np.pi * np.array([[440], [880]]) * seconds)).sum(axis=0)
    for start in range(0, 3 * 8192, 8192):
        listener.feed(sound[start : start + 8192])
        hertz, heard = np.transpose(listener.follower.partials())
        assert hertz == pytest.approx([440, 880], abs=2)
        assert 20 * np.log10(heard / amplitudes[:, start + 8192]) == pytest.approx([0, 0], abs=3)
    listener.feed(np.zeros(RATE))
    assert listener.follower.partials() == ()

"""The published model against references written from the paper's equations."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from oscfollower.followers.published.nakamura2015.follower import (
    HmmFollower,
    HsmmFollower,
    HybridFollower,
    SwitchingTempo,
)
from oscfollower.followers.published.nakamura2015.model import (
    Kind,
    PerformanceModel,
    pitch_distributions,
    top_states,
)
from oscfollower.followers.published.nakamura2015.parameters import PaperParameters
from oscfollower.score.model import Note
from tests.support.scores import melody, score_of

PAPER = PaperParameters()
ORNAMENTED = score_of(
    [
        *(Note(0, 1, pitch) for pitch in (48, 60, 64)),
        Note(1, 0, 66, grace=1),
        Note(1, 1, 67),
        *(Note(2, 1, pitch, arpeggio=True) for pitch in (50, 57, 65, 69)),
        Note(3, 2, 72, alternates=(74,)),
        Note(4, 1, 43),
        Note(5, 0, 71, grace=1),
        Note(5, 0, 72, grace=2),
        Note(5, 1, 74),
        *(Note(beat, 1, pitch) for beat, pitch in ((6, 72), (7, 72), (8, 60))),
    ]
)


def model_of(score, follower=HsmmFollower, parameters=PAPER):
    return PerformanceModel(top_states(score), follower.semi_markov, parameters)


def exit_probabilities(model, state, tempo_ratio):
    """Equation 2, or section 3.1 for a Markov state."""
    row, peak = model.states[state], model.peaks(tempo_ratio)[state]
    if row["markov"]:
        return [1 / (peak + 0.1)]
    deviation = 0.4 * peak if top_states(ORNAMENTED)[state].kind is Kind.TRILL else 1.0
    counts = stats.norm.pdf(np.arange(1, row["end"] - row["first"] + 1), peak, deviation)
    return counts / np.cumsum(counts[::-1])[::-1]


def dense_terms(model, times, tempo_ratio, jump):
    """Equations 1 and 3 for every pair of cells: the matrices for staying in a state and for leaving it."""
    size, gap = len(model.cells), times[-1] - times[-2]
    stay, leave = np.zeros((size, size)), np.zeros((size, size))
    inserted = stats.cauchy.pdf(gap, 0.5, 0.333)
    band = dict(zip(range(-3, 4), PAPER.band, strict=True))
    for i, old in enumerate(model.states):
        exits = np.array(exit_probabilities(model, i, tempo_ratio))
        cells = np.arange(old["first"], old["end"])
        first_notes = np.array([times[max(len(times) - 2 - s, 0)] for s in range(len(cells))])
        if old["markov"]:
            stay[cells, cells] = (1 - exits) * model.ioi3(gap)[i]
        else:
            stay[cells[:-1], cells[1:]] = (1 - exits[:-1]) * model.ioi3(gap)[i]
        for j, new in enumerate(model.states):
            timing = inserted
            if 0 < j - i <= 3:
                ioi1 = stats.cauchy.pdf(
                    times[-1] - first_notes, tempo_ratio * (new["start"] - old["start"]), 0.4
                )
                ioi2 = stats.cauchy.pdf(
                    gap, tempo_ratio * (new["start"] - old["finish"]) - old["stolen"], 0.4
                )
                timing = ioi2 if old["markov"] else (ioi1 + ioi2) / 2
            leave[cells, new["first"]] = exits * (band.get(j - i, 0) * timing + jump * inserted)
    return stay, leave


@pytest.mark.parametrize("decoder", ["forward", "viterbi"])
@pytest.mark.parametrize("follower", [HsmmFollower, HybridFollower, HmmFollower])
def test_each_update_equals_the_dense_algorithm(follower, decoder):
    random = np.random.default_rng(3)
    model = model_of(ORNAMENTED, follower, replace(PAPER, decoder=decoder, log_hurried=-1.0))
    sizes = model.states["end"] - model.states["first"]
    model.begin(0, 60, 0.1)
    belief, times = model.cells.copy(), [0.0]
    for key in (48, 64, 66, 67, 50, 57, 69, 72, 74, 72, 43, 74, 90, 60, 71, 72, 48, 64):
        gap, tempo_ratio = random.choice((0.005, 0.08, 0.5, 1.3)), random.uniform(0.7, 1.5)
        times.append(times[-1] + gap)
        stay, leave = dense_terms(model, times, tempo_ratio, jump=np.exp(-6.0 - (gap <= 0.3)))
        if decoder == "forward":
            belief = belief @ (stay + leave)
        else:
            belief = (belief[:, None] * np.maximum(stay, leave)).max(axis=0)
        belief *= np.repeat(model.pitch_table[key, model.pitch_column], sizes)
        belief /= belief.sum()
        model.update(gap, key, tempo_ratio, -6.0)
        np.testing.assert_allclose(model.cells / model.cells.sum(), belief, rtol=1e-8, atol=1e-150)


def test_every_kind_of_event_has_its_state():
    states = top_states(ORNAMENTED)
    assert [(state.event, state.kind) for state in states[:8]] == [
        (0, Kind.CHORD),
        (1, Kind.APPOGGIATURA),
        (1, Kind.CHORD),
        (2, Kind.ARPEGGIO),
        (3, Kind.TRILL),
        (4, Kind.TRILL),
        (5, Kind.AFTER_NOTES),
        (5, Kind.CHORD),
    ]
    assert (states[5].keys, states[5].trill_keys) == ({43}, {72, 74})


def count_moments(model):
    """The mean and deviation of the number of notes that the first state's exits imply."""
    exits = model.exits[: model.states["end"][0]]
    if model.states["markov"][0]:
        exits = np.repeat(exits, 2000)
    distribution = exits * np.concatenate(([1.0], np.cumprod(1 - exits[:-1])))
    counts = np.arange(1, len(distribution) + 1)
    assert distribution.sum() == pytest.approx(1)
    return distribution @ counts, np.sqrt(distribution @ counts**2 - (distribution @ counts) ** 2)


def test_a_chord_expects_its_written_notes():
    chord = melody([(48, 55, 60, 64, 67, 72), 60])
    assert count_moments(model_of(chord)) == pytest.approx((6, 1), abs=1e-3)
    assert count_moments(model_of(chord, HmmFollower)) == pytest.approx((6.1, np.sqrt(6.1 * 5.1)))


@pytest.mark.parametrize("follower", [HsmmFollower, HybridFollower])
@pytest.mark.parametrize("tempo_ratio", [0.5, 1.0, 1.5])
def test_a_trill_expects_the_notes_that_fill_it_at_the_players_tempo(follower, tempo_ratio):
    model = model_of(score_of([Note(0, 4, 72, alternates=(74,)), Note(4, 1, 72)], bpm=120), follower)
    model.begin(0, 72, 0.1)
    model.update(0.08, 74, tempo_ratio, -40.0)
    peak = 2.0 * tempo_ratio / 0.082
    mean, deviation = count_moments(model)
    assert mean == pytest.approx(peak, rel=0.02)
    assert deviation == pytest.approx(0.4 * peak, rel=0.05)


@pytest.mark.parametrize(
    ("state", "distribution"),
    [
        (0, stats.expon(scale=0.01)),
        (3, stats.norm(0.05, 0.05)),
        (4, stats.norm(0.082, 0.015)),
        (6, stats.norm(0.13, 0.07)),
    ],
)
def test_intervals_within_an_event_follow_the_stated_distributions(state, distribution):
    model = model_of(ORNAMENTED)
    inserted = 0.05 if state else 0.005
    for gap in (0.0, 0.02, 0.08, 0.15, 1.0):
        expected = (1 - inserted) * distribution.pdf(gap) + inserted * stats.cauchy.pdf(gap, 0.5, 0.333)
        assert model.ioi3(gap)[state] == pytest.approx(expected)


def test_each_class_of_pitch_has_its_stated_share():
    table, columns = pitch_distributions(top_states(melody([(60, 67)])), PAPER)
    probabilities = table[:, columns[0]]
    assert probabilities.sum() == pytest.approx(1)
    classes = {0.9497: (60, 67), 0.0145: (59, 61, 66, 68), 0.0224: (58, 62, 65, 69), 0.0047: (48, 55, 72, 79)}
    for share, keys in {**classes, 1e-6: (100,)}.items():
        assert probabilities[list(keys)].sum() == pytest.approx(share, rel=1e-3)


def textbook_step(mean, variance, played, written, drift, noise):
    x, p, h = np.array([[mean]]), np.array([[variance + drift**2]]), np.array([[written]])
    s = h @ p @ h.T + noise**2
    gain = p @ h.T @ np.linalg.inv(s)
    likelihood = stats.norm.pdf(played, (h @ x).item(), np.sqrt(s.item()))
    return likelihood, (x + gain @ (played - h @ x)).item(), ((np.eye(1) - gain @ h) @ p).item()


def test_with_one_kind_of_noise_the_tempo_is_the_textbook_filter():
    random = np.random.default_rng(0)
    tempo, mean, variance = SwitchingTempo(replace(PAPER, outlier_noise=0.014)), 1.0, 0.2**2
    for beats in random.choice((0.25, 0.5, 1.0, 2.0), 30):
        played = 1.2 * beats / 2 + random.normal(0, 0.02)
        tempo.observe(played, beats / 2, beats)
        _, mean, variance = textbook_step(mean, variance, played, beats / 2, 0.03 * beats, 0.014)
        for belief in tempo.components:
            assert (belief.mean, belief.variance) == pytest.approx((mean, variance))


def test_switching_merges_four_textbook_filters_into_two_by_their_moments():
    tempo, beliefs = SwitchingTempo(PAPER), [(1.0, 1.0, 0.2**2)]
    for played in (0.52, 0.55, 0.9, 0.53, 0.4, 0.5):
        merged = []
        for share, noise in ((0.95, 0.014), (0.05, 0.16)):
            steps = [textbook_step(mean, variance, played, 0.5, 0.03, noise) for _, mean, variance in beliefs]
            likelihoods, means, variances = np.array(steps).T
            weights = share * likelihoods * [belief[0] for belief in beliefs]
            mean = np.average(means, weights=weights)
            merged.append((weights.sum(), mean, np.average(variances + (means - mean) ** 2, weights=weights)))
        beliefs = np.array(merged) / (sum(belief[0] for belief in merged), 1, 1)
        tempo.observe(played, 0.5, 1.0)
        np.testing.assert_allclose(tempo.components, beliefs, rtol=1e-7)
        assert tempo.tempo_ratio == pytest.approx(beliefs[:, 0] @ beliefs[:, 1])


def test_one_hesitation_hardly_moves_the_tempo():
    tempo = SwitchingTempo(PAPER)
    for played in [0.5] * 10 + [1.0]:
        tempo.observe(played, 0.5, 1.0)
    assert tempo.tempo_ratio == pytest.approx(1, abs=0.03)

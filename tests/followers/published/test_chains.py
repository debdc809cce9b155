"""The duration distributions and the left-to-right filter, and `asr` on top of them."""

import numpy as np
import pytest
from scipy.stats import nbinom, norm

from oscfollower.followers import midi_follower
from oscfollower.followers.base import WAITING, Setup
from oscfollower.followers.published.framewise.chains import ChainFilter, duration_chain
from oscfollower.followers.published.ircam2006.mappings import ATTACK, REST, SUSTAIN, UNTRAINED
from oscfollower.followers.published.ircam2006.model import HOP_SECONDS, AsrParameters, Decoder, score_model
from oscfollower.followers.published.jiang2019.follower import timing_model
from oscfollower.listen.spectral_features import PeakStructure, SlidingSpectrum, asymmetric_window
from oscfollower.rehearsal.perform import Style, Take, perform
from tests.support.graphs import dense
from tests.support.scores import melody, random_melody, random_polyphony


def mean_frames(graph, states):
    """The expected time in these states, from the first, by the fundamental matrix of the Markov chain."""
    inner = dense(graph)[np.ix_(states, states)]
    return np.linalg.inv(np.eye(len(inner)) - inner)[0].sum()


@pytest.mark.parametrize("mean", [1, 2.5, 7, 43.1, 250])
def test_a_chain_has_the_stated_mean_and_half_of_it_as_variance(mean):
    (count,), (probability,) = duration_chain(np.array([mean]), np.array([mean / 2]))
    duration = nbinom(count, probability, loc=count)
    assert duration.mean() == pytest.approx(mean)
    assert duration.var() == pytest.approx(mean / 2, abs=1.2)


def test_asr_notes_and_rests_last_as_written():
    score = melody([60, None, 62, 64], [1, 2, 0.25, 1], bpm=60)
    graph, kinds = score_model(score, HOP_SECONDS, AsrParameters(cut_short=0.0))
    for event, part, seconds in ((0, kinds != REST, 1), (0, kinds == REST, 2), (1, kinds != REST, 0.25)):
        assert mean_frames(graph, np.flatnonzero((graph.event == event) & part)) == pytest.approx(
            seconds / HOP_SECONDS
        )
    assert kinds[graph.first[:-1]].tolist() == [ATTACK] * 3


def test_piano_chords_last_as_written():
    graph = timing_model(melody([60, None, 62, 64], [1, 2, 0.25, 1], bpm=60), 0.032, 0.25)
    means = [mean_frames(graph, np.flatnonzero(graph.event == event)) * 0.032 for event in (0, 1)]
    assert means == pytest.approx([3, 0.25])


def test_the_asr_decoder_equals_the_dense_forward_algorithm():
    parameters, random = AsrParameters(), np.random.default_rng(0)
    score = melody([60, None, 62, 64, 65, 67], 0.25)
    decoder, (graph, kinds) = (
        Decoder(score, parameters, UNTRAINED),
        score_model(score, HOP_SECONDS, parameters),
    )
    decoder.restart(0)
    events, matrix, expected = graph.event, dense(graph), decoder.belief.copy()
    normals = [norm(*gaussian) for gaussian in UNTRAINED]

    def product(*probabilities):
        return np.prod(np.broadcast_arrays(*(0.05 + 0.95 * p for p in probabilities)), axis=0)

    def peaked(row, value):
        return normals[row].pdf(value) / normals[row].pdf(normals[row].mean())

    for frame in range(70):
        energy, balance, matches = random.uniform(-30, 0), random.normal(0, 8), random.random(5)
        likelihoods = {
            ATTACK: product(peaked(0, energy), normals[1].cdf(balance), normals[2].cdf(matches[events])),
            SUSTAIN: product(normals[3].cdf(energy), normals[4].sf(balance), normals[5].cdf(matches[events])),
            REST: product(normals[6].sf(energy), peaked(7, balance)),
        }
        expected = (expected @ matrix if frame else expected) * np.choose(kinds, list(likelihoods.values()))
        expected /= expected.sum()
        decoded = decoder.update(
            energy, balance, lambda sounds, out, matches=matches: np.take(matches, sounds, out=out)
        )
        np.testing.assert_allclose(decoder.belief, expected, atol=1e-12)
        by_event = np.bincount(events, expected)
        assert (decoded.event, decoded.probability) == (by_event.argmax(), pytest.approx(by_event.max()))


def test_without_crossing_each_event_keeps_its_probability():
    graph, _ = score_model(melody([60, 62, 64, 65], 0.25), HOP_SECONDS, AsrParameters())
    chain = ChainFilter(graph)
    chain.restart(0)
    for _ in range(15):
        chain.predict()
    before = np.bincount(graph.event, chain.belief)
    for _ in range(100):
        chain.predict(crossing=False)
    assert np.bincount(graph.event, chain.belief) == pytest.approx(before)


def test_peak_structure_and_balance_of_two_sines():
    seconds = np.arange(2048) / 22050
    spectrum = SlidingSpectrum(22050, asymmetric_window(2048, 0.5))
    sound = 3 * np.sin(2 * np.pi * 880 * seconds) + np.sin(2 * np.pi * 5000 * seconds)
    peaks = PeakStructure([[440], [1000], [440, 1000], [700]], spectrum.bin_hz, 8, 1.0)
    assert peaks.process(spectrum.push(sound.astype(np.float32))) == pytest.approx(
        10 * np.log10(1 / 9), abs=0.01
    )
    matches = np.zeros(4)
    peaks.match(np.arange(4), matches)
    assert matches[:3] == pytest.approx([0.9, 0.1, 1], abs=0.01)
    assert matches[3] < 0.11


def on_keys(follower, performance, start=0.0):
    """The share of events that the follower is on once their last key is down."""
    after = {time: follower.note(start + time, *key).event for time, *key in performance.midi()}
    times = np.array(list(after))
    onsets = [onset for onset in performance.onsets if onset.played]
    return np.mean([after[times[times < onset.time + 0.05][-1]] == onset.event for onset in onsets])


class TestAsrOnMidi:
    TUNE = random_melody(80, seed=4)

    @pytest.mark.parametrize("tempo", [0.5, 1, 2])
    def test_follows_a_line_and_its_tempo(self, tempo):
        follower = midi_follower("asr", self.TUNE, Setup())
        assert on_keys(follower, perform(self.TUNE, Style(tempo=tempo, rubato=0))) > 0.95
        assert follower.note(1e3, 60, 0).bpm == pytest.approx(120 * tempo, rel=0.05)

    def test_follows_chords_repeated_notes_slips_and_pauses(self):
        for score, style, least in (
            (random_polyphony(60), Style(), 0.98),
            (melody([60, 60, 60, 62, 62, 60] * 4), Style(tempo=0.8), 1),
            (self.TUNE, Style(wrong=0.04, missed=0.04, extra=0.04), 0.85),
            (self.TUNE, Style(pauses=((self.TUNE.events[20].beat, 3600.0),)), 1),
        ):
            assert on_keys(midi_follower("asr", score, Setup()), perform(score, style)) >= least

    def test_waits_where_it_is_put_and_ignores_stray_keys(self):
        follower = midi_follower("asr", self.TUNE, Setup())
        follower.locate(30)
        assert {follower.note(time, 30, 80 * (time % 2)).event for time in range(20)} == {WAITING}
        assert on_keys(follower, perform(self.TUNE, Style(takes=(Take(self.TUNE.events[30].beat),))), 30) == 1

    def test_is_lost_in_other_music(self):
        follower = midi_follower("asr", self.TUNE, Setup())
        on_keys(follower, perform(self.TUNE, Style(takes=(Take(0, 8),))))
        assert [follower.note(10 + step / 2, 30 + step, 80).lost for step in range(12)][::11] == [False, True]

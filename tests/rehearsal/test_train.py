import json
import shutil
from pathlib import Path

import numpy as np
import pytest
import soundfile
from click.testing import CliRunner

from oscfollower import load_piece
from oscfollower.cli.train import command, summary
from oscfollower.core.bundle import bundled
from oscfollower.core.follower_table import TRAINABLE
from oscfollower.errors import InputError
from oscfollower.followers.base import WAITING, Setup
from oscfollower.followers.profile import read_learned, write_profile
from oscfollower.followers.published.ircam2006.mappings import FALLING, PEAKED, RISING
from oscfollower.followers.published.ircam2006.training import fit_mapping
from oscfollower.followers.published.nakamura2016.training import MonoTrainer
from oscfollower.rehearsal.instruments import Sustained
from oscfollower.rehearsal.perform import Style, Take, perform
from oscfollower.rehearsal.stage import Acoustics
from oscfollower.rehearsal.synth import render
from oscfollower.rehearsal.train import Training, Trial
from tests.support.listening import Listener
from tests.support.scores import random_melody

RATE = 16000
SCORE_FILE = bundled("scores") / "lantern.musicxml"
SCORE = load_piece(SCORE_FILE).score
# Unlike what the general model was fitted on: a weak fundamental, in a large hall.
NASAL = Sustained(0.5, formants=((2200, 300, 4),), lowest_hz=700, vibrato_cents=30)
HALL = Acoustics(hall=1.5, noise_db=-30)
RESTART = Style(takes=(Take(0, 18), Take(9, 30, wait=2)))


def record(path, seed, style=RESTART, score=SCORE):
    soundfile.write(path, render(perform(score, style, seed), RATE, NASAL, stage=HALL, seed=seed), RATE)
    return path


def train(*arguments):
    return CliRunner().invoke(command, [str(SCORE_FILE), *map(str, arguments)], catch_exceptions=False)


@pytest.fixture(scope="module")
def takes(tmp_path_factory):
    folder = tmp_path_factory.mktemp("takes")
    return [record(folder / f"take {seed}.wav", seed) for seed in (1, 2)]


@pytest.mark.parametrize("name", TRAINABLE)
def test_each_recording_is_tested_on_a_profile_that_has_not_heard_it(name, takes, tmp_path):
    result = train(*takes, "--follower", name, "-o", tmp_path / "p")
    header, *rows = (line.split("\t") for line in result.stdout.splitlines())
    assert header == ["recording", "from", "seconds", "untrained", "trained"]
    assert [row[:2] for row in rows] == [[str(take), "0.0"] for take in takes]
    assert all(0.6 < float(row[4]) <= 1 for row in rows)
    assert "kept back from training" in result.stderr
    listener = Listener(name, SCORE, learned=read_learned(tmp_path / "p", name))
    assert listener.accuracy(*listener.play(instrument=NASAL, stage=HALL, seed=3)) > 0.7


def test_a_profile_helps_on_other_music_by_the_true_times(takes, tmp_path):
    train(*takes, "--follower", "mono", "-o", tmp_path / "p")
    other = random_melody(50, seed=7, low=62, high=86)

    def accuracy(learned):
        listener = Listener("mono", other, learned=learned)
        performance, estimates = listener.play(instrument=NASAL, stage=HALL, seed=3)
        times = np.arange(1, len(estimates) + 1) * listener.follower.hop / listener.rate
        truth = np.searchsorted([onset.time for onset in performance.onsets], times) - 1
        return np.mean(truth == [estimate.event for estimate in estimates])

    assert accuracy(read_learned(tmp_path / "p", "mono")) > accuracy({}) + 0.03


def test_asr_mappings_settle_on_what_parts_a_states_frames_from_the_rest():
    random, untrained = np.random.default_rng(0), np.array([0.0, 1.0])
    high, low = random.normal(2, 1, 20_000), random.normal(0, 1, 20_000)
    assert fit_mapping(PEAKED, high, low, untrained) == pytest.approx([2, 1], abs=0.05)
    # The true posterior is a logistic of slope 2 about 1, which a CDF of width 1.7 / 2 comes closest to.
    assert fit_mapping(RISING, high, low, untrained) == pytest.approx([1, 0.85], abs=0.07)
    assert fit_mapping(FALLING, low, high, untrained) == pytest.approx([1, 0.85], abs=0.07)
    assert fit_mapping(RISING, high[:0], low, untrained).tolist() == [0, 1]


def test_hindsight_finds_every_take_from_its_first_note():
    performance = perform(SCORE, RESTART)
    events = MonoTrainer(SCORE, Setup()).align(render(performance, RATE, "oboe"), {})
    right = [events[int((onset.time + 0.12) * 50)] == onset.event for onset in performance.onsets]
    assert np.mean(right) > 0.95
    assert set(events[:45]) == {WAITING}


def test_one_recording_is_tested_on_its_second_half_and_a_copy_is_not_another(takes, tmp_path):
    copy = shutil.copy(takes[0], tmp_path / "copy.wav")
    result = train(takes[0], copy, "--follower", "mono", "-o", tmp_path / "p")
    (row,) = result.stdout.splitlines()[1:]
    assert 8 < float(row.split("\t")[1]) < 16
    assert "the same recording" in result.stderr
    assert "second half" in result.stderr


@pytest.mark.parametrize(
    ("trained", "words"),
    [(0.9, "profile helps:"), (0.805, "no clear difference"), (0.7, "worse"), (None, "too little")],
)
def test_the_summary_goes_by_the_figures(trained, words):
    trials = (Trial(Path("a.wav"), 0.0, 30.0, 0.8, trained),) if trained else ()
    assert words in summary(Training({}, trials, ()))


def test_what_cannot_be_trained_is_refused_and_nothing_is_written(takes, tmp_path):
    silence, empty, keys = tmp_path / "silence.wav", tmp_path / "short.wav", tmp_path / "keys.mid"
    soundfile.write(silence, np.zeros(RATE), RATE)
    soundfile.write(empty, np.zeros(3), RATE)
    keys.write_bytes(b"MThd\0\0\0\6\0\0\0\1\1\xe0MTrk\0\0\0\x0c\0\x90\x3c\x40\x60\x80\x3c\0\0\xff\x2f\0")
    other = record(tmp_path / "other.wav", 0, Style(), random_melody(20, low=36, high=50))
    for arguments, words in (
        ([takes[0], "--follower", "piano"], "nothing to train; these can be trained: auto, mono"),
        ([takes[0], "--follower", "mnoo"], "not a score follower"),
        ([takes[0], "--profile", "old"], "name the one to write with -o"),
        ([silence, empty, "--follower", "asr"], "silence.wav.*cannot be heard"),
        ([other, "--follower", "mono"], "other.wav.*can(not)? be heard"),
        ([keys, "--follower", "asr"], "keys.mid.*audio"),
        ([tmp_path / "none.wav", "--follower", "mono"], "none.wav"),
    ):
        with pytest.raises(InputError, match=words):
            train(*arguments, "-o", tmp_path / "p")
    assert not (tmp_path / "p").exists()


def test_only_a_profile_is_overwritten(takes, tmp_path):
    before = takes[1].read_bytes()
    for output, words in (
        (takes[1], "not a profile"),
        (tmp_path, "not a profile"),
        (tmp_path / "a/p", "folder"),
    ):
        with pytest.raises(InputError, match=words):
            train(takes[0], "--follower", "mono", "-o", output)
    assert takes[1].read_bytes() == before
    write_profile(tmp_path / "p", "asr", {"old": np.ones(1)})
    train(takes[0], "--follower", "mono", "-o", tmp_path / "p")
    assert set(read_learned(tmp_path / "p", "mono-nobreak")) == {"means", "variances"}


class TestProfileFile:
    FORMAT_1 = (
        '{"format": "oscfollower profile", "version": 1, "follower": "asr", "checksum": 1214558194, '
        '"learned": {"b": {"shape": [1, 2], "values": [0.1, -2.0]}, "a": {"shape": [], "values": [3.0]}}}\n'
    )

    def test_format_1_opens(self, tmp_path):
        (tmp_path / "p").write_text(self.FORMAT_1)
        learned = read_learned(tmp_path / "p", "asr")
        assert (learned["a"].tolist(), learned["b"].tolist()) == (3.0, [[0.1, -2.0]])

    @pytest.mark.parametrize(
        ("change", "words"),
        [
            ({"follower": "mono"}, "trained for the follower 'mono', not 'asr'"),
            ({"version": 2}, "has format 2.*update"),
            ({"version": "1"}, "damaged"),
            ({"learned": []}, "damaged"),
            ({"learned": {"a": {"shape": [3], "values": [1]}}}, "damaged"),
            ({"format": "other"}, "not a profile"),
        ],
    )
    def test_the_wrong_profile_is_explained(self, change, words, tmp_path):
        (tmp_path / "p").write_text(json.dumps(json.loads(self.FORMAT_1) | change))
        with pytest.raises(InputError, match=words):
            read_learned(tmp_path / "p", "asr")

    def test_a_cut_or_altered_file_is_refused(self, tmp_path):
        cuts = [self.FORMAT_1[:end] for end in range(0, len(self.FORMAT_1) - 1, 7)]
        for text in [*cuts, self.FORMAT_1.replace("0.1", "0.2"), "\x80\x04\x95", "[" * 100_000]:
            (tmp_path / "p").write_bytes(text.encode("latin-1"))
            with pytest.raises(InputError, match=r"damaged|not a profile"):
                read_learned(tmp_path / "p", "asr")

    @pytest.mark.parametrize("name", ["mono", "asr"])
    def test_a_follower_refuses_arrays_of_the_wrong_shape(self, name):
        with pytest.raises(InputError, match="damaged"):
            Listener(name, SCORE, learned={"means": np.ones(3), "mappings": np.ones(3)})

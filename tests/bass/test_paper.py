import numpy as np
import pytest

from oscfollower.bass.base import BeatFeatures
from oscfollower.bass.prediction import PaperPredictor, paper_chroma
from oscfollower.followers.published.stark2012.chroma import classify_chord
from oscfollower.followers.published.stark2012.follower import StarkParameters, alignment_matrix
from oscfollower.listen.semitones import PITCHES, RATE


def slow_alignment(long, short, gap):
    """Equations 4 and 5, as printed."""
    n, m = len(long), len(short)
    h = {(i, j): 0.0 for i in range(n + 1) for j in range(m + 1)}
    for i in range(1, n + 1):
        for j in range(1, m + 1):
            s = sum(long[i - 1][v] * short[j - 1][v] for v in range(12))
            h[i, j] = max(h[i - 1, j - 1] + s, h[i - 1, j] - gap, h[i, j - 1] - gap, 0)
    return np.array([[h[i, j] for j in range(m + 1)] for i in range(n + 1)])


def beat_of(number, chroma):
    pitches = np.zeros((1, PITCHES), np.float32)
    pitches[0, :12] = chroma
    return BeatFeatures(number, float(number), True, pitches, pitches[0], None)


@pytest.mark.parametrize("gap", [4 / 3, 0.2, 0.0])
@pytest.mark.parametrize("seed", range(4))
def test_the_alignment_matrix_is_the_papers_recurrence(seed, gap):
    random = np.random.default_rng(seed)
    long = random.dirichlet(np.full(12, 0.15), random.integers(21, 90))
    short = long[-random.integers(1, 21) :]
    assert alignment_matrix(long @ short.T, gap) == pytest.approx(slow_alignment(long, short, gap))


@pytest.mark.parametrize("parameters", [StarkParameters(), StarkParameters(25, 6, 0.1, 3)])
def test_each_prediction_is_equations_6_and_7(parameters):
    random = np.random.default_rng(1)
    predictor, heard = PaperPredictor(parameters), []
    for number in range(45):
        beat = beat_of(number, random.dirichlet(np.full(12, 0.3)))
        heard.append(paper_chroma(beat))
        predictor.observe(beat, remember=True)
        long, short = heard[-parameters.long_memory :], heard[-parameters.short_memory :]
        ends = slow_alignment(long, short, parameters.gap_penalty)[:, -1]
        y = max(range(1, len(long) - parameters.skip_recent), key=ends.__getitem__, default=None)
        prediction = predictor.predict()
        if y is None:
            assert prediction.source is None
        else:
            assert prediction.source == len(heard) - len(long) + y
            assert prediction.chroma == pytest.approx(long[y])


def test_the_defaults_are_the_papers():
    assert StarkParameters() == StarkParameters(300, 20, 4 / 3, 10)


def test_chroma_is_squared_and_sums_to_one():
    assert paper_chroma(beat_of(0, [3, 1] + [0] * 10)) == pytest.approx([0.9, 0.1] + [0] * 10)


@pytest.mark.parametrize(("pitches", "chord"), [((48, 52, 55), (0, "")), ((57, 60, 64), (9, "m"))])
def test_a_chord_is_named_from_its_sound(pitches, chord):
    time = np.arange(RATE) / RATE
    samples = sum(np.sin(2 * np.pi * 440 * 2 ** ((pitch - 69) / 12) * time) for pitch in pitches)
    root, suffix = classify_chord(
        paper_chroma(beat_of(0, np.ones(12))._replace(samples=samples.astype(np.float32)))
    )
    assert (root, suffix.removesuffix("7").removesuffix("maj")) == chord

"""The benchmarks of positions and cues, on a corpus folder that is rendered here."""

import csv

import numpy as np
import pytest
import soundfile

from benchmarks import accuracy, cues
from oscfollower.rehearsal.measures import Arrival
from tests.support import etude


@pytest.fixture(scope="module")
def corpus(tmp_path_factory):
    """Two sets with one performance. The truth of `shifted` is a second later than the playing."""
    root = tmp_path_factory.mktemp("corpus")
    etude.write_etude(root)
    soundfile.write(root / "etude.wav", etude.sound(), etude.RATE)
    for name, shift in (("true", 0), ("shifted", 1)):
        (root / name).mkdir()
        rows = [f"{time + shift}\t{beat}\n" for time, beat, _ in etude.performance().truth()]
        (root / name / "etude.tsv").write_text("time\tbeat\n" + "".join(rows))
        (root / name / "cases.tsv").write_text(
            "case\tscore\tperformance\ttruth\netude\t../etude.mid\t../etude.wav\tetude.tsv\n"
        )
    return root


@pytest.fixture
def table(corpus, monkeypatch, capsys):
    def run(benchmark):
        monkeypatch.setattr("sys.argv", ["benchmark", str(corpus)])
        benchmark.main()
        rows = csv.DictReader(capsys.readouterr().out.splitlines(), delimiter="\t")
        return {row.pop("set"): {k: float(v) for k, v in row.items() if v != "-"} for row in rows}

    return run


def test_positions_are_judged_against_the_truth(table):
    figures = table(accuracy)
    assert figures["true"]["100ms"] == 1
    assert 0 < figures["true"]["delay_ms"] < 50
    assert figures["true"]["early"] == figures["true"]["wrong_jumps"] == figures["true"]["lost"] == 0
    assert (figures["shifted"]["300ms"], figures["shifted"]["early"]) == (0, 1)


def test_cues_are_judged_against_the_truth(table):
    figures = table(cues)
    assert figures["true"]["cues"] == 3
    assert figures["true"]["100ms"] == figures["true"]["clean"] == 1
    assert (figures["shifted"]["early"], figures["shifted"]["clean"]) == (1, 0)


def test_a_step_reaches_the_onsets_that_it_passes_and_a_jump_does_not():
    truth = [Arrival(float(beat), float(beat), 0) for beat in range(9)]
    errors = accuracy.onset_errors([(0.1, 0.0), (2.2, 2.0), (7.9, 8.0)], truth)
    np.testing.assert_allclose(errors, [0.1, 1.2, 0.2, *[np.inf] * 5, -0.1])

"""The programs that refit `auto`'s numbers."""

import numpy as np
import pytest
from scipy.special import expit

from benchmarks.auto import Recording
from oscfollower.followers.auto_audio.model import LINE, POLYPHONY, Model
from oscfollower.followers.auto_audio.report import CONFIDENCE_WEIGHTS
from tests.support.following import RATE, positions_of
from tests.support.hard_cases import hard_cases
from tools import fit_auto_confidence, tune_auto_audio
from tools.tune_auto_audio import coordinate_search, cost, follow, moved

CASE = hard_cases(1)["slips"]


@pytest.fixture(scope="module")
def take():
    performance, sound = CASE.played(RATE, 1)
    return Recording("slips", CASE.score, sound, performance.truth())


def test_the_search_mends_a_spoilt_number(take):
    def objective(model):
        return cost(take, follow(take, model))

    spoilt = LINE._replace(attack_weight=0.03)
    mended = coordinate_search(spoilt, objective, ["attack_weight"], 0.4, 1)
    assert mended.attack_weight > 0.1
    assert objective(mended) < objective(spoilt) / 2


@pytest.mark.parametrize("model", [LINE, POLYPHONY], ids=["line", "polyphony"])
def test_every_field_can_be_moved_both_ways(model):
    for field, value in zip(Model._fields, model, strict=True):
        assert moved(field, value, -0.2) < value < moved(field, value, 0.2)


def test_the_regression_is_fitted_on_the_inputs_of_the_reported_confidence(take):
    inputs, _ = fit_auto_confidence.examples([take])
    reported = [position.confidence for position in positions_of(CASE.score, follow(take, LINE))]
    np.testing.assert_allclose(expit(inputs @ CONFIDENCE_WEIGHTS), reported, rtol=1e-5)


def test_the_regression_finds_known_weights():
    random, weights = np.random.default_rng(0), np.linspace(-1, 2, len(CONFIDENCE_WEIGHTS))
    inputs = np.insert(random.standard_normal((20_000, len(weights) - 1)), 0, 1.0, axis=1)
    right = random.random(len(inputs)) < expit(inputs @ weights)
    np.testing.assert_allclose(fit_auto_confidence.fit(inputs, right), weights, atol=0.1)


@pytest.mark.parametrize(
    ("tool", "options", "last_line"),
    [
        (fit_auto_confidence, [], "CONFIDENCE_WEIGHTS = ("),
        (tune_auto_audio, ["--rounds", "0", "--start", "spread=0.1"], "LINE._replace(spread=0.1)"),
    ],
)
def test_a_tool_runs_from_its_command_line(tool, options, last_line, tmp_path, monkeypatch, capsys):
    cases = ["hard/slips", "hard/voice", "--held-out", "*/voice"]
    monkeypatch.setattr("sys.argv", ["tool", str(tmp_path), *cases, *options])
    tool.main()
    printed = capsys.readouterr().out
    assert "held out" in printed
    assert printed.strip().splitlines()[-1].startswith(last_line)

"""Tune the fields of `auto`'s Model by coordinate search, from the shipped values. It only prints them.

    python -m tools.tune_auto_audio CORPUS solo 'violin/*1002*' --held-out '*/05*' --fields spread wrong

LINE is tuned on the cases that are single lines, and POLYPHONY on the others. Every trial follows
every case from its sound, so name a few fields at a time.
"""

import math
from collections.abc import Callable, Sequence
from unittest.mock import patch

import numpy as np
from scipy.special import expit, logit

from benchmarks.accuracy import SAME_BEAT, TOLERANCES
from benchmarks.auto import Recording
from oscfollower.followers.auto_audio import follower
from oscfollower.followers.auto_audio.columns import columns_for
from oscfollower.followers.auto_audio.model import LINE, POLYPHONY, Model
from oscfollower.followers.base import Estimate
from oscfollower.rehearsal.measures import measure
from tests.support.following import HOP, RATE, estimates_of, follower_of, positions_of
from tools.fitting_cases import case_parser, chosen_recordings

TOLERANCES_S = np.array(list(TOLERANCES.values()))
EARLY_COST = 1.5  # against 1 for being late
LEAST_GAIN = 1e-4  # a smaller fall in the cost is taken for noise
_POSITIVE = ("_weight", "_floor", "spread", "_stretch", "_drift", "_shock", "_s")  # fields that may exceed 1


def follow(take: Recording, model: Model, concert: bool = False) -> list[Estimate]:
    with patch.object(follower, "default_model", return_value=model):
        return estimates_of(follower_of(take.score, concert=concert), take.sound)


def cost(take: Recording, estimates: Sequence[Estimate]) -> float:
    """The share of onsets at which the follower is late, plus EARLY_COST times that at which it is early.

    It is late if still behind an onset a tolerance after it, and early if there a tolerance before it. The
    shares are means over TOLERANCES_S.
    """
    event_beats = np.array([event.beat for event in take.score.events] + [-np.inf])  # WAITING is -1
    shown = event_beats[[estimate.event for estimate in estimates]]
    times, beats, _ = np.array(take.truth).T

    def reached(offsets: np.ndarray) -> np.ndarray:
        at = ((times + offsets[:, None]) * RATE / HOP - 1).astype(int).clip(0, len(shown) - 1)
        return shown[at] > beats - SAME_BEAT

    return float(1 - reached(TOLERANCES_S).mean() + EARLY_COST * reached(-TOLERANCES_S).mean())


def moved(field: str, value: float, step: float) -> float:
    """The value after a step on the field's own scale: linear, logarithmic or log odds. To three figures."""
    if field.endswith("_neutral"):
        value += step
    elif field.endswith(_POSITIVE):
        value *= math.exp(step)
    else:
        log_odds = logit(value)
        value = min(expit(log_odds + step * max(abs(log_odds) / 3, 1)), 0.999)  # rare events need long steps
    return float(f"{value:.3g}")


def coordinate_search(
    model: Model, objective: Callable[[Model], float], fields: Sequence[str], step: float, rounds: int
) -> Model:
    """Move each field in turn for as long as the objective falls. Each round halves the step."""
    best = objective(model)
    for _ in range(rounds):
        for field in fields:
            start = getattr(model, field)
            for signed_step in (step, -step):
                while True:
                    trial = model._replace(**{field: moved(field, getattr(model, field), signed_step)})
                    result = objective(trial)
                    if not result < best - LEAST_GAIN:
                        break
                    model, best = trial, result
                if getattr(model, field) != start:
                    print(f"  {field}: {start:g} -> {getattr(model, field):g}, cost {best:.4f}", flush=True)
                    break
        step /= 2
    return model


def print_figures(label: str, takes: Sequence[Recording], model: Model, concert: bool) -> None:
    """A row for each set: means over its cases."""
    by_set: dict[str, list[list[float]]] = {}
    for take in takes:
        estimates = follow(take, model, concert)
        near, close = (
            measure(positions_of(take.score, estimates), take.truth, limit) for limit in (0.3, 0.05)
        )
        row = [cost(take, estimates), near.precision, close.precision, near.wrong_jumps]
        by_set.setdefault(take.name.split("/")[0], []).append(row)
    for name, rows in by_set.items():
        print(
            label, name, len(rows), *(f"{mean:.4f}" for mean in np.mean(rows, axis=0)), sep="\t", flush=True
        )


def setting(text: str) -> tuple[str, float]:
    field, value = text.split("=")
    if field not in Model._fields:
        raise ValueError(field)
    return field, float(value)


def main() -> None:
    parser = case_parser(__doc__)
    parser.add_argument("--fields", nargs="+", choices=Model._fields, default=Model._fields, metavar="FIELD")
    parser.add_argument("--start", nargs="+", type=setting, default=[], metavar="FIELD=VALUE")
    parser.add_argument("--rounds", type=int, default=2, help="0 only measures")
    parser.add_argument("--step", type=float, default=0.4, help="of the first round, in natural logs")
    parser.add_argument("--concert", action="store_true", help="follow in concert mode")
    arguments = parser.parse_args()
    all_fitted, all_held_out = chosen_recordings(arguments)

    def tune(name: str, shipped: Model, polyphonic: bool) -> None:
        fitted = [take for take in all_fitted if columns_for(take.score).polyphonic == polyphonic]
        held_out = [take for take in all_held_out if columns_for(take.score).polyphonic == polyphonic]

        def objective(model: Model) -> float:
            return float(np.mean([cost(take, follow(take, model, arguments.concert)) for take in fitted]))

        def show(when: str, model: Model) -> None:
            print_figures(f"{when}, fitted", fitted, model, arguments.concert)
            print_figures(f"{when}, held out", held_out, model, arguments.concert)

        if not fitted + held_out:
            return
        print(name, "set", "cases", "cost", "300ms", "50ms", "wrong jumps", sep="\t")
        model = shipped._replace(**dict(arguments.start))
        show("before", model)
        if fitted and arguments.rounds:
            model = coordinate_search(model, objective, arguments.fields, arguments.step, arguments.rounds)
            show("after", model)
        changes = [
            f"{f}={new:g}" for f, old, new in zip(Model._fields, shipped, model, strict=True) if new != old
        ]
        print(f"{name}._replace({', '.join(changes)})\n")

    tune("LINE", LINE, polyphonic=False)
    tune("POLYPHONY", POLYPHONY, polyphonic=True)


if __name__ == "__main__":
    main()

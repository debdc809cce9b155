"""How well a follower's positions agree with reference times. docs/evaluation.md defines each measure."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from oscfollower.outputs import Position

STEP_BEATS = 4.0  # a longer move is a jump, unless it is to the next event
_SAME_BEAT = 0.01  # reference files round their beats
_EARLY_TAKE_SECONDS = 0.3  # a follower may reach a take's first note this much before the player
_NEAR_SECONDS = 1.0  # a jump is right if it lands near anywhere that the player is within this time
_NOTE_SECONDS = 0.0005  # the position that a key causes has that key's time, to within rounding
_KEY_SECONDS = 0.02  # a reference time stands for the nearest key within this

Floats = NDArray[np.float64]


class Arrival(NamedTuple):
    """The player truly came to a beat. A new `take` begins with each of the player's jumps."""

    time: float
    beat: float
    take: int = 0


@dataclass(frozen=True)
class Measures:
    """Shares are from 0 to 1. A measure is None where there was nothing to measure."""

    onsets: int
    precision: float
    missed: float
    misaligned: float
    offset_ms: float | None
    latency_ms: float | None
    frame_accuracy: float | None
    note_error_rate: float | None
    jumps: int
    recovery_rate: float | None
    recovery_s: float | None
    wrong_jumps: int


def measure(
    positions: Sequence[Position],
    reference: Sequence[tuple[float, float, int]],
    tolerance: float = 0.3,
    keys: Sequence[float] = (),
) -> Measures:
    """Score positions against a reference of at least one Arrival.

    `tolerance` is in seconds. `keys` are the times of a MIDI performance's note-ons.
    """
    truth = sorted(Arrival(*row) for row in reference)
    path, takes = _Path(positions, truth), _takes(truth)
    starts = [take[0].time for take in takes]
    opens = [-np.inf] + [start - _EARLY_TAKE_SECONDS for start in starts[1:]]
    closes = [start + _EARLY_TAKE_SECONDS for start in starts[1:]] + [np.inf]
    errors = np.concatenate([path.errors(*window) for window in zip(takes, opens, closes, strict=True)])
    hits = errors[np.abs(errors) <= tolerance]
    agreements = [path.agreement(take) for take in takes]
    playing = sum(take[-1].time - take[0].time for take in takes)
    recoveries = [wait for _, wait in agreements[1:] if wait is not None]
    return Measures(
        onsets=len(errors),
        precision=len(hits) / len(errors),
        missed=float(np.isinf(errors).mean()),
        misaligned=(int(np.isfinite(errors).sum()) - len(hits)) / len(errors),
        offset_ms=1000 * float(np.abs(hits).mean()) if len(hits) else None,
        latency_ms=1000 * float(np.median(hits)) if len(hits) else None,
        frame_accuracy=sum(right for right, _ in agreements) / playing if playing else None,
        note_error_rate=path.note_error_rate(np.array(keys)) if len(keys) else None,
        jumps=len(takes) - 1,
        recovery_rate=len(recoveries) / (len(takes) - 1) if takes[1:] else None,
        recovery_s=float(np.mean(recoveries)) if recoveries else None,
        wrong_jumps=path.wrong_jumps(),
    )


def is_jump(before: Position, after: Position) -> bool:
    return abs(after.beat - before.beat) > STEP_BEATS and after.event != before.event + 1


def _takes(truth: list[Arrival]) -> list[list[Arrival]]:
    """Each take's first arrival at each of its beats, in order of time."""
    takes: list[dict[float, Arrival]] = []
    for before, arrival in zip([None, *truth], truth, strict=False):
        if before is None or arrival.take != before.take:
            takes.append({})
        takes[-1].setdefault(arrival.beat, arrival)
    return [list(take.values()) for take in takes]


class _Path:
    """The follower's positions as a step function of time, beside the truth."""

    def __init__(self, positions: Sequence[Position], truth: list[Arrival]) -> None:
        self._positions = positions
        self._times = np.array([position.time for position in positions])
        self._beats = np.array([-np.inf] + [position.beat for position in positions])
        self._true_times, self._true_beats, _ = np.array(truth).T
        self._known = np.unique(self._true_beats)

    def errors(self, take: list[Arrival], opens: float, closes: float) -> Floats:
        """How late the follower first came to each onset; infinite if it never did."""
        times, beats, _ = np.array(sorted(take, key=lambda arrival: arrival.beat)).T
        reached_at = np.full(len(take), np.inf)
        for index in range(*np.searchsorted(self._times, [opens, closes])):
            now, before = self._positions[index], self._positions[max(index - 1, 0)]
            stepped = now.beat > before.beat and not is_jump(before, now)
            after = before.beat + _SAME_BEAT if stepped else now.beat - _SAME_BEAT
            reached = slice(*np.searchsorted(beats, [after, now.beat + _SAME_BEAT]))
            reached_at[reached] = np.minimum(reached_at[reached], now.time)
        return reached_at - times

    def agreement(self, take: list[Arrival]) -> tuple[float, float | None]:
        """The seconds of the take spent in the right place, and how long that first took."""
        times, beats, _ = np.array(take).T
        moves = self._times[(self._times > times[0]) & (self._times < times[-1])]
        edges = np.union1d(times, moves)
        right = self._is_at(edges, beats[np.searchsorted(times, edges, "right") - 1])
        wait = float(edges[right.argmax()] - times[0]) if right.any() else None
        return float(np.diff(edges)[right[:-1]].sum()), wait

    def note_error_rate(self, keys: Floats) -> float:
        """The share of reference rows after whose key the follower is on the wrong event."""
        after = np.searchsorted(keys, self._true_times).clip(max=len(keys) - 1)
        earlier, later = keys[np.maximum(after - 1, 0)], keys[after]
        nearest = np.where(self._true_times - earlier < later - self._true_times, earlier, later)
        times = np.where(np.abs(nearest - self._true_times) <= _KEY_SECONDS, nearest, self._true_times)
        return 1 - float(self._is_at(times + _NOTE_SECONDS, self._true_beats).mean())

    def wrong_jumps(self) -> int:
        count = 0
        for before, now in pairwise(self._positions):
            first, last = np.searchsorted(
                self._true_times, [now.time - _NEAR_SECONDS, now.time + _NEAR_SECONDS]
            )
            if is_jump(before, now) and first < len(self._true_times):
                near = self._true_beats[max(first - 1, 0) : last + 1]
                count += bool(np.abs(near - now.beat).min() > STEP_BEATS)
        return count

    def _is_at(self, times: Floats, beats: Floats) -> NDArray[np.bool_]:
        """A reference may leave events out, so the follower is right until the next beat that it names."""
        shown = self._beats[np.searchsorted(self._times, times, "right")]
        place = np.searchsorted(self._known, [shown + _SAME_BEAT, beats + _SAME_BEAT])
        return place[0] == place[1]

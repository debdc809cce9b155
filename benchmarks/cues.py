"""How close to its note each cue fires, with a cue on a played note about every two seconds.

docs/engineering/measurements.md defines the figures.
"""

import math
from collections import deque
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from benchmarks.accuracy import SAME_BEAT, TOLERANCES, Figures, corpus_parser, print_table
from benchmarks.corpus import Case
from oscfollower import InputError, Piece, ScoreEngine, commands, load_piece, play_file
from oscfollower.io.files import input_kind
from oscfollower.outputs import CueFired, Output
from oscfollower.rehearsal.measures import Arrival
from oscfollower.score.model import Cue, Passage, Score
from oscfollower.score.piece import Mode

_SPACING_SECONDS = 2.0
_MISTAKE_SECONDS = 0.5  # a cue further than this from its note is early or late
TAIL_SECONDS = 10.0  # that pass after the recording, as they would in the daemon
_FEWEST_FOR_MANUAL = 5  # cues; a shorter case gets no manual passage

Errors = list[list[float]]  # for each cue of a case, how many seconds late it was each time that it fired


class OperatedEngine(ScoreEngine):
    """An engine whose operator sends /next at the given times, wherever they fall in its input."""

    def __init__(self, piece: Piece, case: Case, presses: Iterable[float]) -> None:
        super().__init__(piece, input_kind(case.performance), pitch_meter=False)
        self._presses = deque([*presses, math.inf])

    def audio(self, samples: NDArray[np.float32], rate: int) -> list[Output]:
        outputs = []
        while (wait := self._until_press()) < len(samples) / rate:
            before, samples = np.split(samples, [round(wait * rate)])
            outputs += super().audio(before, rate) + self._press()
        return outputs + super().audio(samples, rate)

    def advance(self, seconds: float) -> list[Output]:
        outputs = []
        while (wait := self._until_press()) < seconds:
            outputs += super().advance(wait) + self._press()
            seconds -= wait
        return outputs + super().advance(seconds)

    def _until_press(self) -> float:
        return max(self._presses[0] - self.time, 0.0)

    def _press(self) -> list[Output]:
        self._presses.popleft()
        with suppress(InputError):  # the follower has run ahead, and no cue is left
            return self.command(commands.Next())
        return []


def cued_notes(score: Score, truth: Sequence[Arrival], spacing_s: float = _SPACING_SECONDS) -> list[Arrival]:
    """The played notes that get a cue, at the score's exact beats. Music that is played again gets none."""
    chosen, due, furthest = [], truth[0].time + spacing_s, -math.inf
    for note in truth:
        index = score.event_from(note.beat - SAME_BEAT)
        is_written = index < len(score.events) and score.events[index].beat < note.beat + SAME_BEAT
        if is_written and note.time >= due and note.beat > furthest:
            chosen.append(note._replace(beat=score.events[index].beat))
            due = note.time + spacing_s
        furthest = max(furthest, note.beat)
    return chosen


def with_cues_at(score: Score, notes: Sequence[Arrival]) -> Score:
    return replace(score, cues=tuple(Cue(number, "", note.beat) for number, note in enumerate(notes, 1)))


def cue_errors(
    case: Case,
    follower: str = "auto",
    mode: Mode = "concert",
    *,
    manual: bool = False,
    speakers: bool = False,
) -> Errors:
    piece = load_piece(case.score)
    notes = cued_notes(piece.score, case.truth())
    score = with_cues_at(piece.score, notes)
    presses = []
    if manual and len(notes) >= _FEWEST_FOR_MANUAL:
        # A fifth of the cues, and at least two, from a third of the way in.
        *stepped, after = notes[len(notes) // 3 :][: max(len(notes) // 5, 2) + 1]
        score = replace(score, manual=(Passage(stepped[0].beat, after.beat),))
        presses = [note.time for note in stepped]
    engine = OperatedEngine(replace(piece, score=score, follower=follower, mode=mode), case, presses)
    errors: Errors = [[] for _ in notes]
    played = play_file(engine, case.performance, speakers=case.speakers if speakers else None)
    for output in (*played, *engine.advance(TAIL_SECONDS)):
        if isinstance(output, CueFired):
            errors[output.number - 1].append(output.time - notes[output.number - 1].time)
    return errors


def set_figures(cases: Sequence[Errors]) -> Figures:
    """The cues of all cases are pooled."""
    firings = np.array([len(cue) for case in cases for cue in case])
    first = np.array([cue[0] if cue else math.nan for case in cases for cue in case])
    shares = {
        **{name: np.abs(first) <= seconds for name, seconds in TOLERANCES.items()},
        "early": first < -_MISTAKE_SECONDS,
        "late": first > _MISTAKE_SECONDS,
        "never": firings == 0,
        "twice": firings > 1,
        "clean": [all(len(cue) == 1 and abs(cue[0]) <= _MISTAKE_SECONDS for cue in case) for case in cases],
    }
    return {"cases": len(cases), "cues": len(firings), **{k: float(np.mean(v)) for k, v in shares.items()}}


def main() -> None:
    parser = corpus_parser(__doc__, mode="concert")
    parser.add_argument(
        "--manual", action="store_true", help="make a fifth of the piece a manual passage, stepped on time"
    )
    given = parser.parse_args()
    print_table(
        given,
        lambda case: cue_errors(
            case, given.follower, given.mode, manual=given.manual, speakers=given.speakers
        ),
        set_figures,
    )


if __name__ == "__main__":
    main()

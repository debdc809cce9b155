"""What the demo's flautist does, and whether the daemon kept up."""

from collections.abc import Sequence
from typing import NamedTuple

from oscfollower.cli.demo.daemon import DemoError
from oscfollower.rehearsal.perform import Performance, Style, Take, perform
from oscfollower.score.model import Score
from oscfollower.score.places import beat_of

PIECE = "lantern.yaml"
_WRONG_NOTE = (3, 3.0)  # bar and beat
_BREAKS_OFF_BEFORE, _RESTARTS_AT = 10, 7  # bars
_SEED = 1
_EARLY_SECONDS, _LATE_SECONDS = 0.5, 3.0  # a cue further off than this did not come for its note


class Moment(NamedTuple):
    time: float
    text: str


class HeardCue(NamedTuple):
    time: float
    number: int


def rehearse(score: Score) -> tuple[Performance, list[Moment]]:
    """The performance, and what an onlooker would say of it."""
    wrong = beat_of(score, *_WRONG_NOTE)
    stop, restart = beat_of(score, _BREAKS_OFF_BEFORE), beat_of(score, _RESTARTS_AT)
    takes = (Take(end=stop), Take(start=restart, wait=2.0))
    style = Style(tempo=1.08, rubato=0.1, fermata=0.8, wrong_at=(wrong,), takes=takes)
    performance = perform(score, style, _SEED)
    again = performance.time_of(restart, take=1)
    return performance, [
        Moment(performance.time_of(0.0), "begins, with rubato"),
        Moment(performance.time_of(wrong), f"plays a wrong note in bar {_WRONG_NOTE[0]}"),
        Moment(again - takes[1].wait, f"breaks off before bar {_BREAKS_OFF_BEFORE}"),
        Moment(again, f"starts again from bar {_RESTARTS_AT}, and tells no one"),
    ]


def summary(score: Score, performance: Performance, heard: Sequence[HeardCue]) -> str:
    """Raises DemoError unless each cue came back when the player first reached it."""
    absent, repeated, stray = [], [], []
    for cue in score.cues:
        passes = [onset.time for onset in performance.onsets if onset.event == score.event_from(cue.beat)]
        times = [time for time, number in heard if number == cue.number]
        came = [any(-_EARLY_SECONDS < time - due < _LATE_SECONDS for time in times) for due in passes]
        if not came[0]:
            absent.append(f"{cue.number} ({cue.name})")
        if any(came[1:]):
            repeated.append(str(cue.number))
        if len(times) > sum(came):
            stray.append(f" But cue {cue.number} also came where the player was not.")
    if absent:
        raise DemoError(f"these cues did not come back in time: {', '.join(absent)}")
    again = f", and {' and '.join(repeated)} again after the restart" if repeated else ""
    return f"All {len(score.cues)} cues came back over OSC{again}.{''.join(stray)}"

"""A conductor's place and what it has fired, as plain data that still fits after the piece is edited.

Cues are not saved by number, since adding one renumbers the rest. What is saved is how far through the score
they have gone.
"""

import math
from bisect import bisect_left
from contextlib import suppress
from typing import Any, get_args

from oscfollower.cues.agenda import Pending
from oscfollower.cues.conductor import Activity, Conductor
from oscfollower.cues.sheet import BEFORE_THE_TOP, CueSheet
from oscfollower.errors import InputError
from oscfollower.outputs import State
from oscfollower.score.model import SAME_BEAT, Action, Ramp, Score, Span
from oscfollower.score.places import beat_of

_RECENT_CUES = 32  # in concert, so many fired cues are also saved by name, in case an edit moves one ahead


def save(conductor: Conductor) -> dict[str, Any]:
    playhead, sheet, agenda = conductor.playhead, conductor.sheet, conductor.agenda
    recent = (*range(max(sheet.floor - _RECENT_CUES, 0), sheet.floor), *sheet.spent) if sheet.concert else ()
    return {
        "time": conductor.time,
        "place": [playhead.beat, *conductor.score.bar_and_beat(playhead.beat)],
        "heard": playhead.heard,
        "activity": conductor.activity,
        "state": conductor.announced,
        "bpm": playhead.bpm,
        "next_tick": min(conductor.beat_clock.beat, conductor.score.length),
        "speed": conductor.speed,
        "cursor": _save_index(sheet, sheet.cursor),
        "floor": _save_index(sheet, sheet.floor),
        "last_cue": sheet.last_number,
        "fired": [sheet.cues[index].name for index in recent if index in sheet.uniquely_named],
        "pending": {
            "since": playhead.since if playhead.running else None,
            "anchored": [_save_pending(pending) for pending in agenda.anchored],
            "timed": [_save_pending(pending) for pending in agenda.timed],
        },
    }


def load(conductor: Conductor, saved: dict[str, Any]) -> None:
    """Into a new conductor. Damaged data raises before the follower is moved."""
    if saved["activity"] not in get_args(Activity) or saved["state"] not in (None, *get_args(State)):
        raise ValueError("unknown state")
    conductor.activity, conductor.announced = saved["activity"], saved["state"]
    conductor.time, conductor.speed = _number(saved["time"]), _positive(saved["speed"])
    conductor.playhead.bpm = _positive(saved["bpm"])
    old_beat, bar, beat_in_bar = saved["place"]
    beat = _find(conductor.score, _number(old_beat), str(bar), _number(beat_in_bar))
    event = conductor.score.event_from(beat + 2 * SAME_BEAT) - 1
    heard = bool(saved["heard"]) and event >= 0
    _load_sheet(conductor.sheet, saved, beat, beat - old_beat, heard=heard)
    pending = saved.get("pending", {"since": None, "anchored": [], "timed": []})
    since = None if pending["since"] is None else _number(pending["since"])
    anchored = [_load_pending(entry, beat - old_beat) for entry in pending["anchored"]]
    conductor.agenda.replace(anchored, [_load_pending(entry, 0.0) for entry in pending["timed"]])
    next_tick = _number(saved["next_tick"])
    if heard:
        conductor.resume_after(event, since)
        conductor.beat_clock.move_to(max(next_tick + beat - old_beat, beat))
    else:
        conductor.wait_at(beat)
    if conductor.activity == "playing" and not conductor.playhead.running:
        conductor.playhead.run(conductor.time)


def _find(score: Score, beat: float, bar: str, beat_in_bar: float) -> float:
    """The same bar and beat, wherever an edit has put it; or else the same distance from the top."""
    if score.bar_and_beat(beat) != (bar, beat_in_bar):
        with suppress(InputError):
            return beat_of(score, int(bar) if bar.isdecimal() else bar, beat_in_bar, beat)
    return max(beat, 0.0) if beat <= score.length else score.events[-1].beat


def _save_index(sheet: CueSheet, index: int) -> list[float]:
    """The beat of the cue before this one, and how many of that beat's cues are before it."""
    beat = sheet.beats[index - 1] if index else BEFORE_THE_TOP
    return [beat, index - bisect_left(sheet.beats, beat)]


def _load_index(sheet: CueSheet, saved: list[float], shift: float) -> int:
    beat, count = map(_number, saved)
    beat += 0.0 if beat == BEFORE_THE_TOP else shift
    return min(sheet.first_from(beat) + max(int(count), 0), sheet.first_after(beat))


def _load_sheet(sheet: CueSheet, saved: dict[str, Any], beat: float, shift: float, *, heard: bool) -> None:
    # A cue that the edit has put behind the player waits for the next time through.
    behind = sheet.first_after(beat) if heard else sheet.first_from(beat) if beat > 0 else 0
    names = set(saved["fired"])
    sheet.floor, sheet.reached = _load_index(sheet, saved["floor"], shift), behind
    sheet.spent = {i for i in sheet.uniquely_named if i >= sheet.floor and sheet.cues[i].name in names}
    sheet.last_number = int(_number(saved["last_cue"]))
    sheet.move_to(max(_load_index(sheet, saved["cursor"], shift), behind))


def _save_pending(pending: Pending) -> list[Any]:
    action = pending.action
    ramp = action.ramp and [
        action.ramp.start,
        action.ramp.end,
        action.ramp.over.seconds,
        action.ramp.over.beats,
    ]
    delay = [action.delay.seconds, action.delay.beats]
    message = [action.address, list(action.arguments), delay, ramp, action.drop_if_missed]
    return [pending.due, pending.order, pending.state, pending.lead, list(pending.ramp_times or ()), message]


def _load_pending(saved: list[Any], shift: float) -> Pending:
    due, order, state, lead, times, (address, arguments, delay, ramp, drop) = saved
    if not isinstance(address, str) or not all(isinstance(a, int | float | str) for a in arguments):
        raise TypeError("not a message")
    line = Ramp(_number(ramp[0]), _number(ramp[1]), Span(*map(_number, ramp[2:]))) if ramp else None
    action = Action(address, tuple(arguments), Span(*map(_number, delay)), None, line, bool(drop))
    ramp_times = (_number(times[0]), _number(times[1])) if times else None
    return Pending(_number(due) + shift, int(_number(order)), action, bool(state), _number(lead), ramp_times)


def _number(value: Any) -> float:
    if not math.isfinite(value):
        raise ValueError("not a finite number")
    return float(value)


def _positive(value: Any) -> float:
    if _number(value) <= 0:
        raise ValueError("not a positive number")
    return float(value)

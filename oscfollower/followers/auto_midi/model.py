"""`auto`'s model of a MIDI performance: the score as steps, a hypothesis, and the distributions of notes.

A step is a chord or a grace note. The top staff is the right hand's, and any others are the left's.
Each distribution of time returns a density, and then a survival probability:
that the interval is longer still.
"""

from math import exp, log, pi, sqrt
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from oscfollower.core.compilation import kernel
from oscfollower.followers.auto_midi import parameters
from oscfollower.followers.midi_keys import KEYS, OCTAVE, keys_for, ornament_keys
from oscfollower.score.clock import ScoreClock
from oscfollower.score.model import Branch, Event, Note, Score

Record = Any  # one element of a structured array: a step, a note or a hypothesis
Records = NDArray[Any]

TONE = 2
NO_KEY = -1
MOST_PENDING = 62  # notes that a hypothesis can still be waiting for: the bits of one integer
LOGISTIC_VARIANCE = pi**2 / 3  # over the square of the scale
RESOLUTION = 0.003  # seconds, added to an interval so that simultaneous notes have a logarithm
LOG_TEMPO_LIMIT = 2.3  # ten times slower or faster than written
BOTH, RIGHT, LEFT = HANDS = range(3)  # who is playing

STEP = np.dtype(
    [
        ("event", np.int64),
        ("first", np.int64),  # its notes are notes[first:end]
        ("end", np.int64),
        ("due", np.int64, len(HANDS)),  # for each of HANDS, its notes, as the bits of `pending`
        ("following", np.int64, len(HANDS)),  # and its next step with any; past the last step if none
        ("seconds", np.float64),  # from the top, at the written tempi
        ("ornament", np.int32),  # a row of StepTable.ornaments; 0 is none
        ("voices", np.int32),  # the notes that its ornaments strike at once
        ("first_branch", np.int32),  # those that leave from it are branches[first_branch:end_branch]
        ("end_branch", np.int32),
        ("grace", np.bool_),
        ("stroke", np.bool_),  # of a trill or tremolo that is spelled out
        ("arpeggio", np.bool_),
        ("fermata", np.bool_),
    ],
    align=True,
)
NOTE = np.dtype(
    [
        ("step", np.int32),
        ("low", np.int16),  # `low` and `high` are keys, which differ only for a microtone
        ("high", np.int16),
        ("below", np.int16),  # the lowest and highest other key with which its ornament may begin, or NO_KEY
        ("above", np.int16),
        ("unpitched", np.bool_),
    ],
    align=True,
)
BRANCH = np.dtype(
    [
        ("source", np.int64),  # the last step played before it
        ("target", np.int64),
        ("missed", np.int64),  # 1 if the player also leaves out the step between `source` and the branch
        ("omitted", np.float64),  # the written seconds that it passes over; negative if it goes back
    ],
    align=True,
)
HYPOTHESIS = np.dtype(
    [
        ("furthest", np.int64),  # the furthest step reached
        ("reported", np.int64),  # the step to report: the latest note's own, unless that is a grace note
        ("pending", np.int64),  # bit b: the note b places before the last of `furthest` is still unplayed
        ("onset", np.float64),  # when `furthest` began
        ("latest", np.float64),  # when its latest note came
        ("log_tempo_ratio", np.float64),  # the log of played time over written time
        ("variance", np.float64),  # of `log_tempo_ratio`
        ("error_rate", np.float64),  # running rates of wrong notes, notes an octave off, and late notes
        ("octave_rate", np.float64),
        ("late_rate", np.float64),
        ("stroke_rate", np.float64),  # and of the strokes of ornaments that are not written
        ("likelihood", np.float64),  # of the notes so far
        ("weight", np.float64),  # `likelihood`, times the probability that what is due has not come yet
        ("run", np.int32),  # the steps begun since a note was last not as written
        ("hands", np.int8),  # one of HANDS
        ("home", np.bool_),  # see home.py
        ("matched", np.bool_),  # the latest note was as written
    ],
    align=True,
)


class NoteOn(NamedTuple):
    time: float
    key: int
    repeat_density: float  # of its time, if the key is being repeated evenly; otherwise 0
    stroke_density: float  # of its key and time, if it goes on with an ornament that is not written
    faintness: float  # how many times likelier its velocity is of an extra note than of a written one
    last_onsets: NDArray[np.float64]  # when each key last went down, before this one


class StepTable(NamedTuple):
    """The score in flat arrays, for the kernels."""

    steps: Records
    notes: Records
    ornaments: NDArray[np.float32]  # for each different ornament, the share of its strokes on each key
    branches: Records


def step_table(score: Score) -> StepTable:
    onsets = ScoreClock(score).onsets()
    steps: list[tuple] = []
    notes: list[tuple] = []
    ornaments: dict[frozenset[int], int] = {frozenset(): 0}
    delay = 0.0  # by grace notes that do not fit into the event before them
    staves = {(note.part, note.staff) for event in score.events for note in event.notes}
    top = min(staves) if len(staves) > 1 else None
    for index, event in enumerate(score.events):
        chords = _chords(event)
        graces = len(chords) - 1
        available = parameters.GRACE_SHARE * (onsets[index] - onsets[index - 1]) if index else 0.0
        delay += max(graces * parameters.GRACE_SECONDS - available, 0.0)
        arpeggio = any(note.arpeggio for note in event.notes)
        voices = [keys for note in event.notes + event.held if (keys := ornament_keys(note))]
        ornament = ornaments.setdefault(frozenset().union(*voices), len(ornaments))
        for order, chord in enumerate(chords):
            first, grace = len(notes), order < graces
            unisons = _unisons(chord)
            notes += [(len(steps), *_note_row(unison)) for unison in unisons]
            seconds = onsets[index] + delay - (graces - order) * parameters.GRACE_SECONDS
            fermata = event.fermata and not grace
            signs = grace, False, arpeggio, fermata
            due = _due(unisons, top)
            steps.append((index, first, len(notes), due, 0, seconds, ornament, len(voices), 0, 0, *signs))
    shares = np.zeros((len(ornaments), KEYS), np.float32)
    for struck, row in ornaments.items():
        shares[row, list(struck)] = 1 / max(len(struck), 1)
    records = np.array(steps, STEP)
    records["stroke"] = _spelled_strokes(records, [note[1] for note in notes])
    for hands in HANDS:
        played = np.append(np.flatnonzero(records["due"][:, hands]), len(steps))
        records["following"][:, hands] = played[np.searchsorted(played, np.arange(len(steps)), side="right")]
    branches = _branches(score, records)
    for name, side in (("first_branch", 0), ("end_branch", 1)):
        records[name] = np.searchsorted(branches["source"], np.arange(len(steps)) + side)
    return StepTable(records, np.array(notes, NOTE), shares, branches)


def _spelled_strokes(steps: Records, keys: list[int]) -> NDArray[np.bool_]:
    """The steps that go on with a quick alternation of two notes or chords."""
    chords = np.array([hash(tuple(keys[first:end])) for first, end in steps[["first", "end"]].tolist()])
    again = (chords[2:] == chords[:-2]) & (chords[2:] != chords[1:-1])
    again &= steps["seconds"][2:] - steps["seconds"][:-2] < 2 * parameters.SLOWEST_SPELLED
    strokes = np.zeros(len(steps), np.bool_)
    strokes[3:] = again[1:] & again[:-1]
    return strokes


def _branches(score: Score, steps: Records) -> Records:
    """In order of source. A free passage may be a box to repeat at will, so it has one to its start."""
    clock, events = ScoreClock(score), np.ascontiguousarray(steps["event"])
    boxes = [Branch(passage.end, passage.start) for passage in score.free]
    found = {}
    for branch in (*score.branches, *boxes):
        after, target = np.searchsorted(events, [score.event_from(branch.beat), score.event_from(branch.to)])
        for missed in (1, 0):
            if after != target < len(steps) and (source := after - 1 - missed) >= 0:
                found[source, target, missed] = clock.seconds_between(branch.beat, branch.to)
    return np.array([(*key, omitted) for key, omitted in sorted(found.items())], BRANCH)


def _chords(event: Event) -> list[tuple[Note, ...]]:
    """Each grace chord and then the main one. The last stands for the event."""
    chords = [tuple(_grace_note(event, pitch) for pitch in pitches) for pitches in event.graces]
    return [*chords, event.notes] if event.notes or not chords else chords


def _grace_note(event: Event, pitch: float) -> Note:
    """An event keeps no staff for it, so it takes that of the nearest note."""
    grace = Note(event.beat, 0.0, pitch)
    nearest = min(event.notes + event.held, key=lambda note: abs(note.pitch - pitch), default=grace)
    return Note(event.beat, 0.0, pitch, nearest.part, nearest.staff)


def _unisons(chord: tuple[Note, ...]) -> list[list[Note]]:
    """The notes that are struck as one, lowest first."""
    groups: dict[tuple[int, int, bool], list[Note]] = {}
    for note in chord:
        groups.setdefault((*keys_for(note.pitch), note.unpitched), []).append(note)
    return [groups[keys] for keys in sorted(groups)[:MOST_PENDING]]


def _note_row(unison: list[Note]) -> tuple[int, int, int, int, bool]:
    keys = keys_for(unison[0].pitch)
    others = {key for note in unison for pitch in note.alternates for key in keys_for(pitch)} - set(keys)
    return *keys, min(others, default=NO_KEY), max(others, default=NO_KEY), unison[0].unpitched


def _due(unisons: list[list[Note]], top: tuple[int, int] | None) -> list[int]:
    """`top` is the part and staff of the right hand. With one staff it is None, and no hand plays alone."""
    due = [(1 << len(unisons)) - 1, 0, 0]
    for bit, unison in enumerate(reversed(unisons) if top else ()):
        for note in unison:
            due[RIGHT if (note.part, note.staff) == top else LEFT] |= 1 << bit
    return due


@kernel
def count_bits(bits: int) -> int:
    count = 0
    while bits:
        bits &= bits - 1
        count += 1
    return count


@kernel
def logistic(x: float, scale: float) -> tuple[float, float]:
    tail = exp(-abs(x) / scale)
    return tail / (scale * (1 + tail) ** 2), (tail if x > 0 else 1.0) / (1 + tail)


@kernel
def log_logistic(seconds: float, median: float, scale: float) -> tuple[float, float]:
    seconds = max(seconds, 0.0) + RESOLUTION
    density, survival = logistic(log(seconds / median), scale)
    return density / seconds, survival


@kernel
def lomax(seconds: float, scale: float) -> tuple[float, float]:
    """A heavy-tailed distribution of shape 2, whose density starts at 1 / scale."""
    root = 1 / (1 + seconds / (2 * scale))
    return root * root * root / scale, root * root


@kernel
def chord_gap(seconds: float, loose_share: float) -> tuple[float, float]:
    """The distribution of the gap between two notes of a chord."""
    tight = (1 - loose_share) * exp(-seconds / parameters.TIGHT_GAP)
    loose, survival = lomax(seconds, parameters.LOOSE_GAP)
    return tight / parameters.TIGHT_GAP + loose_share * loose, tight + loose_share * survival


@kernel
def loose_share_of(step: Record) -> float:
    return parameters.ARPEGGIO_LOOSE_SHARE if step.arpeggio else parameters.LOOSE_SHARE


@kernel
def step_interval(
    hypothesis: Record, origin: Record, target: Record, time: float, omitted: float
) -> tuple[float, float, float, float]:
    """The distribution of the time from the furthest step, `origin`, to a later one.

    `omitted` is the written time that a branch between them passes over.
    Returns the density, the survival probability, and the new log tempo ratio and its variance. Those take
    an extended Kalman step, weighted by the posterior probability that the interval was an ordinary one.
    """
    written = max(target.seconds - origin.seconds - omitted, 0.0)
    expected, elapsed = written * exp(hypothesis.log_tempo_ratio), time - hypothesis.onset
    error = log((elapsed + parameters.JITTER) / (expected + parameters.JITTER))
    slope = expected / (expected + parameters.JITTER)  # of the prediction, against the log tempo ratio
    ornamented = origin.grace | origin.arpeggio | target.grace | target.arpeggio
    spread = parameters.ORNAMENT_SPREAD if ornamented else parameters.SPREAD
    variance = hypothesis.variance + parameters.DRIFT_VARIANCE * min(written, parameters.LONGEST_DRIFT)
    error_variance = LOGISTIC_VARIANCE * spread * spread + slope * slope * variance
    scale = sqrt(error_variance / LOGISTIC_VARIANCE)

    usual, usual_survival = logistic(error, scale)
    wide, wide_survival = logistic(error, scale + parameters.WIDE_SPREAD)
    wait, wait_survival = log_logistic(elapsed - expected, parameters.PAUSE_GAP, parameters.PAUSE_SPREAD)
    pause = parameters.FERMATA_PAUSE if origin.fermata else parameters.PAUSE
    usual_share, wide_share = (1 - pause) * (1 - parameters.WIDE_SHARE), (1 - pause) * parameters.WIDE_SHARE
    usual *= usual_share / (elapsed + parameters.JITTER)
    density = usual + wide_share * wide / (elapsed + parameters.JITTER) + pause * wait
    survival = usual_share * usual_survival + wide_share * wide_survival + pause * wait_survival

    usual_posterior = usual / density
    gain = usual_posterior * slope * variance / error_variance
    log_tempo_ratio = min(max(hypothesis.log_tempo_ratio + gain * error, -LOG_TEMPO_LIMIT), LOG_TEMPO_LIMIT)
    variance = variance * (1 - gain * slope) + (1 - usual_posterior) * parameters.OUTLIER_VARIANCE
    return density, survival, log_tempo_ratio, min(variance, parameters.START_VARIANCE)


@kernel
def key_probability(hypothesis: Record, note: Record, key: int) -> float:
    """The probability that a written note is played on this key."""
    if note.low <= key <= note.high:
        return 1 - parameters.ERROR_COST * hypothesis.error_rate
    if key == note.below or key == note.above:
        return parameters.OTHER_START
    if note.unpitched:
        return parameters.UNPITCHED_KEY
    distance = min(abs(key - note.low), abs(key - note.high))
    boost = 1 + parameters.ERROR_BOOST * hypothesis.error_rate
    if distance <= TONE:
        return parameters.NEAR_ERROR * boost
    if distance == OCTAVE:
        return parameters.OCTAVE_ERROR * boost + parameters.OCTAVE_BOOST * hypothesis.octave_rate
    return parameters.FAR_ERROR * boost if distance < OCTAVE or distance == 2 * OCTAVE else 0.0


@kernel
def miss_probability(step: Record, count: int) -> float:
    """The probability that this many of a step's notes are left out."""
    probability = 1.0
    for missed in range(count):
        probability *= (
            parameters.MISS_MORE if missed else parameters.MISS_GRACE if step.grace else parameters.MISS
        )
    return probability


@kernel
def skip_probability(hypothesis: Record, step: Record, after: Record, hands: int) -> float:
    """The probability of reaching `after` with none of `step` played: it is left out, or will come late."""
    boost = 1.0
    if not step.grace:
        close = parameters.ARPEGGIO_SWAP_GAP if after.arpeggio else parameters.SWAP_GAP
        nearness = exp((step.seconds - after.seconds) * exp(hypothesis.log_tempo_ratio) / close)
        boost += parameters.SWAP_BOOST * nearness
        boost += parameters.LATE_BOOST * hypothesis.late_rate
    return boost * miss_probability(step, count_bits(step.due[hands]))

"""Learning a player's timing, tuning and sound from rehearsals that have no labels."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from oscfollower.core.arrays import Samples
from oscfollower.errors import InputError
from oscfollower.followers.auto_audio.columns import ONSET, ONSET_FRAMES, SOUNDING
from oscfollower.followers.auto_audio.follower import AutoFollower
from oscfollower.followers.auto_audio.player import PlayerProfile, to_learned
from oscfollower.followers.auto_audio.spectrum import FRAME_S, HOP
from oscfollower.followers.base import WAITING, Learned, Setup
from oscfollower.score.model import Score

# The probability that a step was reached from so many steps before it, and from anywhere else.
_CAME_FROM = {0: 0.01, 1: 1.0, 2: 0.02, 3: 0.002}
_JUMPED = 1e-6
_MAX_STRAY_SHARE = 0.6  # above it, the player is taken to be playing something else
_OVERSTAY = 6.0  # times its written length, after which the player has stopped rather than lingered

_FEWEST_NOTES = 8
_PRIOR_TAKES = 0.25  # the weight of the written length, against 1 for each time that the note was played
_NOTE_FRAMES = 25  # of a note's start, in which its sound is judged
_HEARD_LOG_ODDS = 1.0
_PAUSE_FACTOR, _PAUSE_S = 1.5, 0.5  # a pause exceeds its time by both


class _Visit(NamedTuple):
    """A stretch of frames spent on one event."""

    event: int
    start: int
    end: int  # frames
    shift: int


class _Take(NamedTuple):
    """A recording, aligned with hindsight."""

    visits: list[_Visit]
    log_odds: NDArray[np.float32]
    follower: AutoFollower
    habits: NDArray[np.float64]  # the usual variance of the player's pitch, and the usual clutter


class AutoTrainer:
    """Aligns each recording by walking back through its beams, and learns a PlayerProfile from them."""

    def __init__(self, score: Score, setup: Setup) -> None:
        self._score, self._setup = score, setup

    def align(self, recording: Samples, learned: Learned) -> NDArray[np.int64]:
        events = np.full(len(recording) // HOP, WAITING, np.int64)
        for visit in self._follow(recording, learned).visits:
            longest = _OVERSTAY * self._written_s(visit.event) / FRAME_S + _NOTE_FRAMES
            events[visit.start : min(visit.end, visit.start + int(longest))] = visit.event
        return events

    def learn(self, recordings: Sequence[Samples]) -> Learned:
        takes = [self._follow(recording, {}) for recording in recordings]
        player = PlayerProfile(
            self._stretch(takes),
            self._also_heard(takes),
            float(np.mean([take.follower.cents for take in takes])),
            self._pauses(takes),
            *np.mean([take.habits for take in takes], axis=0).tolist(),
        )
        return to_learned(player, self._score)

    def _follow(self, recording: Samples, learned: Learned) -> _Take:
        follower = AutoFollower(self._score, Setup(self._setup.conditions, self._setup.parameters, learned))
        beams, log_odds, habits = [], [], []
        for hop in recording.reshape(-1, HOP):
            follower.step(hop)
            beams.append(follower.hypotheses)
            log_odds.append(follower.log_odds.copy())
            habits.append(follower.habits)
        visits = _backtrack(beams, follower.step_events)
        usual = np.median([habits[visit.end - 1] for visit in visits] or [(0.0, 0.0)], axis=0)
        return _Take(visits, np.array(log_odds), follower, usual)

    def _written_s(self, index: int) -> float:
        event = self._score.events[index]
        return max(event.length * 60 / self._score.bpm_at(event.beat), FRAME_S)

    def _stretch(self, takes: list[_Take]) -> dict[int, float]:
        """Each event's usual length: the player's usual tempo, and how the event departs from its take's."""
        departures, tempi = defaultdict(list), []
        for take in takes:
            logs = [
                (visit.event, np.log((visit.end - visit.start) * FRAME_S / self._written_s(visit.event)))
                for visit, after in pairwise(take.visits)
                if after.event == visit.event + 1 and after.start == visit.end
            ]
            if len(logs) >= _FEWEST_NOTES:
                tempi.append(np.median([log for _, log in logs]))
                for event, log in logs:
                    if abs(log - tempi[-1]) < np.log(_OVERSTAY):
                        departures[event].append(log - tempi[-1])
        if not tempi:
            raise InputError(f"fewer than {_FEWEST_NOTES} notes of the score can be heard in a row")
        usual = {
            e: np.median(logs) * len(logs) / (len(logs) + _PRIOR_TAKES) for e, logs in departures.items()
        }
        return {e: float(np.exp(np.mean(tempi) + usual.get(e, 0.0))) for e in range(len(self._score.events))}

    def _pauses(self, takes: list[_Take]) -> frozenset[int]:
        """Events that most times last far longer than their neighbours imply, whatever is heard meanwhile."""
        paused = defaultdict(list)
        for take in takes:
            lengths = [
                (visit.event, (after.start - visit.start) * FRAME_S)
                for visit, after in pairwise(take.visits)
                if after.event == visit.event + 1
            ]
            pace = np.median([seconds / self._written_s(event) for event, seconds in lengths] or [1.0])
            for event, seconds in lengths:
                due = pace * self._written_s(event)
                paused[event].append(seconds > max(_PAUSE_FACTOR * due, due + _PAUSE_S))
        return frozenset(event for event, times in paused.items() if np.mean(times) >= 0.5)

    def _also_heard(self, takes: list[_Take]) -> dict[int, list[float]]:
        """Unwritten pitches that start with an event most times, such as multiphonics and harmonics."""
        played: Counter[int] = Counter()
        heard: Counter[tuple[int, float]] = Counter()
        for visits, log_odds, follower, _ in takes:
            columns = follower.columns
            for visit in visits:
                played[visit.event] += 1
                frames = log_odds[
                    visit.start : min(visit.end, visit.start + _NOTE_FRAMES), :, : columns.semitones
                ]
                onset = frames[:ONSET_FRAMES, ONSET].max(axis=0) > _HEARD_LOG_ODDS
                sounding = np.median(frames[:, SOUNDING], axis=0) > _HEARD_LOG_ODDS
                for column in np.flatnonzero(onset & sounding):
                    heard[visit.event, float(columns.lowest + column - visit.shift)] += 1
        also_heard = defaultdict(list)
        for (event, pitch), times in heard.items():
            # A neighbour's pitch is one hand early or late, and learning it would blur the two events.
            near = self._score.events[max(event - 1, 0) : event + 2]
            if times > played[event] / 2 and all(abs(pitch - p) >= 1 for e in near for p in e.pitches):
                also_heard[event].append(pitch)
        return also_heard


def _backtrack(beams: list[NDArray[np.void]], events: NDArray[np.int32]) -> list[_Visit]:
    """From the end, take at each step's start the likeliest hypothesis that could have led to it."""
    visits: list[_Visit] = []
    end, following = len(beams), None
    while end > 0:
        hypotheses = beams[end - 1]
        probabilities = [
            1.0 if following is None else _CAME_FROM.get(following - step, _JUMPED)
            for step in hypotheses["step"]
        ]
        hypothesis = hypotheses[np.argmax(hypotheses["weight"] * probabilities)]
        start, following = max(end - 1 - int(hypothesis["age"]), 0), int(hypothesis["step"])
        event = int(events[following])
        if not hypothesis["waiting"] and event != WAITING and hypothesis["stray_share"] < _MAX_STRAY_SHARE:
            if visits and visits[-1].event == event and visits[-1].start == end:
                end = visits.pop().end  # a grace note or an extra one
            visits.append(_Visit(event, start, end, int(hypothesis["shift"])))
        end = start
    return visits[::-1]

"""Learning a player's timing, tuning and sound from rehearsals that have no labels."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from oscfollower.core.arrays import Samples
from oscfollower.errors import InputError
from oscfollower.followers.auto_audio.evidence import BEGUN, SOUNDING
from oscfollower.followers.auto_audio.follower import AutoFollower
from oscfollower.followers.auto_audio.habits import Habits, to_learned
from oscfollower.followers.auto_audio.spectrum import FRAME_S, HOP
from oscfollower.followers.auto_audio.taps import ONSET_FRAMES
from oscfollower.followers.base import WAITING, Learned, Setup
from oscfollower.score.model import Score

# Looking back from a step, the chance of having come from so many steps before it; and from anywhere else.
_CAME_FROM = {0: 0.01, 1: 1.0, 2: 0.02, 3: 0.002}
_JUMPED = 1e-6
_WORST_MISFIT = 0.6  # beyond it, this is not the piece
_OVERSTAY = 6.0  # times its written length, after which the player has stopped rather than lingered

_FEWEST_NOTES = 8
_PRIOR_TAKES = 0.25  # what the written length weighs, against each time that the note was played
_NOTE_FRAMES = 25  # of a note's start, in which its sound is judged
_HEARD_ODDS = 1.0


class _Visit(NamedTuple):
    event: int
    start: int
    end: int  # frames
    shift: int


class _Hearing(NamedTuple):
    visits: list[_Visit]
    odds: NDArray[np.float32]
    follower: AutoFollower


class AutoTrainer:
    def __init__(self, score: Score, setup: Setup) -> None:
        self._score, self._setup = score, setup

    def align(self, recording: Samples, learned: Learned) -> NDArray[np.int64]:
        events = np.full(len(recording) // HOP, WAITING, np.int64)
        for visit in self._hear(recording, learned).visits:
            longest = _OVERSTAY * self._written_s(visit.event) / FRAME_S + _NOTE_FRAMES
            events[visit.start : min(visit.end, visit.start + int(longest))] = visit.event
        return events

    def learn(self, recordings: Sequence[Samples]) -> Learned:
        hearings = [self._hear(recording, {}) for recording in recordings]
        habits = Habits(
            self._stretch(hearings),
            self._also_heard(hearings),
            float(np.mean([hearing.follower.cents for hearing in hearings])),
        )
        return to_learned(habits, self._score)

    def _hear(self, recording: Samples, learned: Learned) -> _Hearing:
        follower = AutoFollower(self._score, Setup(self._setup.conditions, self._setup.parameters, learned))
        beam, beams, odds = follower.decoder.beam, [], []
        for hop in recording.reshape(-1, HOP):
            follower.step(hop)
            beams.append(beam.guesses[: beam.size[0]].copy())
            odds.append(follower.odds.copy())
        return _Hearing(_look_back(beams, follower.decoder.steps.steps["event"]), np.array(odds), follower)

    def _written_s(self, index: int) -> float:
        event = self._score.events[index]
        return max(event.length * 60 / self._score.bpm_at(event.beat), FRAME_S)

    def _stretch(self, hearings: list[_Hearing]) -> dict[int, float]:
        """Each event's usual length: the player's usual tempo, and how the event departs from its take's."""
        departures, tempi = defaultdict(list), []
        for hearing in hearings:
            logs = [
                (visit.event, np.log((visit.end - visit.start) * FRAME_S / self._written_s(visit.event)))
                for visit, after in pairwise(hearing.visits)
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

    def _also_heard(self, hearings: list[_Hearing]) -> dict[int, list[float]]:
        """Unwritten pitches that start with an event most times, such as multiphonics and harmonics."""
        played: Counter[int] = Counter()
        heard: Counter[tuple[int, float]] = Counter()
        for visits, odds, follower in hearings:
            columns = follower.columns
            for visit in visits:
                played[visit.event] += 1
                frames = odds[
                    visit.start : min(visit.end, visit.start + _NOTE_FRAMES), :, : columns.semitones
                ]
                begun = frames[:ONSET_FRAMES, BEGUN].max(axis=0) > _HEARD_ODDS
                sounding = np.median(frames[:, SOUNDING], axis=0) > _HEARD_ODDS
                for column in np.flatnonzero(begun & sounding):
                    heard[visit.event, float(columns.lowest + column - visit.shift)] += 1
        also_heard = defaultdict(list)
        for (event, pitch), times in heard.items():
            # A neighbour's pitch is one hand early or late, and learning it would blur the two events.
            near = self._score.events[max(event - 1, 0) : event + 2]
            if times > played[event] / 2 and all(abs(pitch - p) >= 1 for e in near for p in e.pitches):
                also_heard[event].append(pitch)
        return also_heard


def _look_back(beams: list[NDArray[np.void]], events: NDArray[np.int32]) -> list[_Visit]:
    """From the end, take at each step's start the likeliest guess that could have led to it."""
    visits: list[_Visit] = []
    end, following = len(beams), None
    while end > 0:
        guesses = beams[end - 1]
        chances = [
            1.0 if following is None else _CAME_FROM.get(following - step, _JUMPED)
            for step in guesses["step"]
        ]
        guess = guesses[np.argmax(guesses["weight"] * chances)]
        start, following = max(end - 1 - int(guess["age"]), 0), int(guess["step"])
        event = int(events[following])
        if not guess["waiting"] and event != WAITING and guess["misfit"] < _WORST_MISFIT:
            if visits and visits[-1].event == event and visits[-1].start == end:
                end = visits.pop().end  # a grace note or an extra one
            visits.append(_Visit(event, start, end, int(guess["shift"])))
        end = start
    return visits[::-1]

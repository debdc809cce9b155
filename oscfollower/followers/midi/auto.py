"""The default follower for MIDI."""

from math import exp, log

import numpy as np

from oscfollower.followers.base import WAITING, Conditions, Estimate, Setup
from oscfollower.followers.midi.beam import HYPOTHESIS, PAUSE_SECONDS, PAUSE_SPREAD, RIVALS, extend
from oscfollower.followers.midi.chart import chart_of
from oscfollower.followers.midi.habits import Habits
from oscfollower.followers.midi.keys import KEYS
from oscfollower.score.model import Score

CAPACITY = 2000
K = dict(
    far=1e-3,
    reg=0.3,
    rs=0.06,
    held=0.1,
    reach=12,
    move=0.3,
    backspan=30.0,
    ahead=0.05,
    pm=2.0,
    ps=0.4,
    stopstray=0.1,
    near=4.0,
    sure=0.9,
    lead=0.5,
    uniform=0.5,
    bar=3.0,
    start=0.9,
    chordy=0.4,
    recent=0.3,
    home=0.05,
    back=0.3,
)


def _ll(seconds, median, scale):
    seconds += 0.003
    tail = exp(-abs(log(seconds / median)) / scale)
    return tail / (scale * (1 + tail) ** 2 * seconds)


class AutoMidiFollower:
    habits = Habits()

    def __init__(self, score: Score, setup: Setup) -> None:
        self._score = score
        self._chart = chart = chart_of(score)
        self._events = np.ascontiguousarray(chart.steps["event"])
        self._beats = np.array([event.beat for event in score.events])
        self._at = np.ascontiguousarray(chart.steps["at"])
        self._pool = np.zeros(CAPACITY * 8, HYPOTHESIS)
        self._slots = np.full((len(chart.steps), RIVALS), -1, np.int32)
        self._by_key = [
            np.flatnonzero((chart.notes["low"] == k) | (chart.notes["high"] == k)) for k in range(KEYS)
        ]
        counts = np.array([len(found) for found in self._by_key], float)
        self._common = 0.8 * counts / max(counts.sum(), 1) + 0.2 / 88
        self._recent = self._common.copy()
        salience = np.where(
            np.isin(self._beats[self._events], [bar.beat for bar in score.bars]), K["bar"], 1.0
        )
        self._salience = salience / salience.mean()
        self._pace = 0.0
        self._struck = np.full(KEYS, -1e9)
        self._down = set()
        self._period = np.full(KEYS, 1e9)
        self._sure_time = 0.0
        self._time = 0.0
        self.adjust(setup.conditions)
        self.locate(0)
        extend(chart, self.habits, self._beam, self._beam, 0.0, 0, self._struck, 0.0, self._pool, self._slots)

    def locate(self, event: int) -> None:
        self._beam = np.zeros(0, HYPOTHESIS)
        self._astray = 1.0
        self._home = self._place = int(np.searchsorted(self._events, event))
        self._estimate = Estimate(WAITING, 0.0, self._score.bpm_at(self._beats[event]) / exp(self._pace))

    def adjust(self, conditions: Conditions) -> None:
        self._concert = conditions.concert

    def note(self, time: float, pitch: int, velocity: int) -> Estimate:
        if velocity <= 0:
            self._down.discard(pitch)
        if velocity <= 0 or not 0 <= pitch < KEYS:
            return self._estimate
        habits = self.habits
        gap = time - self._time
        self._time = time
        waiting = self._estimate.event == WAITING
        rhythm = K["chordy"] * exp(-gap / 0.015) / 0.015 + (1 - K["chordy"]) * _ll(gap, 0.2, 0.6)
        pause = _ll(gap, K["pm"], K["ps"])
        if not len(self._beam):
            rhythm = pause = 1.0
        rhythm += 0.05 * pause
        if any(self._struck[key] > time - gap - 0.1 for key in self._down):
            pause *= K["held"]
        self._down.add(pitch)
        placed = 1 - self._astray
        since, period = time - self._struck[pitch], self._period[pitch]
        self._period[pitch] = since
        regular = _ll(since + 0.08, period + 0.083, K["rs"]) if 0.05 < period < 0.5 and since > 0.04 else 0.0
        strict = 1e-3 if self._concert else 1.0
        stopped = (placed * strict * habits.stop + self._astray * 0.3) * pause
        running = self._astray * (1 - habits.stay_astray) * rhythm
        leaving = (stopped + strict * (placed * habits.leap * rhythm + K["far"] * running), running)
        astray = self._astray * habits.stay_astray * rhythm + placed * (
            habits.stray * rhythm + K["stopstray"] * habits.stop * pause
        )
        astray *= (1 - K["recent"]) * self._common[pitch] + K["recent"] * self._recent[pitch]
        astray += (self._astray + placed * habits.stray) * K["reg"] * regular
        self._recent *= 0.92
        self._recent[pitch] += 0.08
        seeds = self._seeds(time, pitch, leaving, waiting)
        count = extend(
            self._chart,
            habits,
            self._beam,
            seeds,
            float(time),
            int(pitch),
            self._struck,
            regular,
            self._pool,
            self._slots,
        )
        self._struck[pitch] = time
        pool = self._pool[:count]
        order = np.argsort(-pool["weight"])[:CAPACITY]
        total = pool["weight"].sum() + astray
        beam = pool[order[pool["weight"][order] > total * exp(-habits.beam)]]
        beam["weight"] /= total
        beam["past"] /= total
        self._beam, self._astray = beam, astray / total
        self._decide()
        return self._estimate

    def _seeds(self, time, key, chance, waiting):
        found = self._by_key[key]
        steps = self._chart.notes["step"][found]
        away = steps - self._place
        anywhere = K["uniform"] / len(self._at)
        span = K["backspan"]
        behind = np.where(
            away <= 0,
            K["back"] * span / (span - np.minimum(away, 0)) ** 2,
            K["ahead"] * 10 / (10 + np.abs(away)) ** 2,
        )
        home = np.where(steps >= self._home, 0.1 ** np.abs(steps - self._home).astype(float), 0.0)
        due = np.searchsorted(self._at, self._at[self._place] + (time - self._sure_time) / exp(self._pace))
        width = 2 + 0.3 * (due - self._place)
        onward = width**3 / (width + np.abs(steps - due)) ** 4
        restart = (
            (anywhere + behind) * self._salience[steps]
            + K["home"] * home
            + 0.1 * 0.5 ** (np.abs(away - 1) + 1.0)
        )
        prior = chance[0] * restart + chance[1] * onward
        if waiting:
            prior = sum(chance) * (restart * 0.01 + 5 * home)
        rows = self._chart.steps[steps]
        size = (rows["end"] - rows["first"]).astype(np.int64)
        seeds = np.zeros(len(found), HYPOTHESIS)
        seeds["front"] = seeds["step"] = steps
        seeds["pending"] = ((1 << size) - 1) & ~(1 << (rows["end"] - 1 - found))
        seeds["onset"] = seeds["latest"] = time
        seeds["pace"] = self._pace
        seeds["variance"] = self.habits.start_variance if waiting else self.habits.resume_variance
        seeds["past"] = prior / size
        return seeds

    def _decide(self):
        beam, old = self._beam, self._estimate
        if not len(beam):
            self._estimate = old._replace(confidence=0.0, lost=old.event != WAITING)
            return
        events = self._events[beam["step"]]
        weight = beam["weight"]
        beats = self._beats[events]
        here = self._events[self._place]
        near = ((np.abs(beats - self._beats[here]) <= K["near"]) | (np.abs(events - here) <= 1)) & (
            np.abs(beam["step"] - self._place) <= K["reach"]
        )
        mass = np.bincount(events - events.min(), weight)[events - events.min()]
        best = int(np.argmax(mass))
        stay = weight[near].sum()
        there = weight[np.abs(beam["step"] - beam["step"][best]) <= 3].sum()
        if near[best] or stay + self._astray > 1 - K["sure"] or there < K["lead"]:
            best = int(np.argmax(mass * near))
            if stay < K["move"] * (stay + self._astray) or not stay or (old.event == WAITING and stay < 0.3):
                self._estimate = old._replace(
                    confidence=float(weight[events == old.event].sum()),
                    lost=stay < 0.02 and old.event != WAITING,
                )
                return
        self._sure_time = self._time
        self._place = int(beam["step"][best])
        self._pace = float(beam["pace"][best])
        event = int(events[best])
        self._estimate = Estimate(
            event, min(float(mass[best]), 1.0), self._score.bpm_at(self._beats[event]) / exp(self._pace)
        )

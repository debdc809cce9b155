"""Whole concerts from a seed: a score, what is played and pressed, and what the engine makes of it."""

import json
import random
from contextlib import suppress
from dataclasses import dataclass, field, replace

from oscfollower import commands
from oscfollower.engine.score import ScoreEngine
from oscfollower.errors import InputError
from oscfollower.outputs import CueFired
from oscfollower.rehearsal.perform import Performance, Style, perform
from oscfollower.rehearsal.synth import render
from oscfollower.score.model import Branch, Cue, Note, Passage
from oscfollower.score.piece import Piece
from tests.support.scores import MAJOR, melody, random_melody, score_of

RATE = 22050
WAYS = ("written", "improvised", "silent")
PRESSES = ("on time", "early", "late", "doubled", "missing")
FAULTS = ("dropout", "reload", "crash")
_CUE_BEATS = 4.0  # between cues, at least: two seconds


@dataclass
class Concert:
    """Each method adds to the score and to the performance. Times are seconds from the start."""

    seed: int
    story: list = field(default_factory=list)  # what happened, for a failure's message
    due: dict = field(default_factory=dict)  # when the note of each cue was played as written
    upsets: list = field(default_factory=list)  # the start and end of each departure from the plain score
    now: float = 1.0

    def __post_init__(self):
        self.random = random.Random(self.seed)
        self._tempo = self.random.uniform(0.9, 1.15)
        self._notes, self._cues, self._beat = [], [], 0.0
        self._manual, self._free, self._branches = [], [], []
        self._played, self._actions = [], []

    def music(self, seconds):
        """Returns the numbers of its cues, as the passages do."""
        phrase = self._phrase(seconds)
        return self._write(phrase, self._play(phrase))

    def warm_up(self):
        tonic = self.random.randint(60, 70)
        scale = [tonic + step for step in (*MAJOR, 12, *reversed(MAJOR))]
        began = self.now
        self._play(self.random.choice([melody(scale, 0.5), self._phrase(6)]))
        self.now += self.random.uniform(1, 3)
        self._upset(began, "warm-up")

    def free(self, way):
        began = self.now
        numbers = self._passage(self._free, way)
        self._upset(began, f"free passage, {way}")
        return numbers

    def manual(self, way, presses):
        began = self.now
        numbers = self._passage(self._manual, way)
        spread = [began + (self.now - began) * n / len(numbers) for n in range(len(numbers))]
        times = [self.due.get(number, time) for number, time in zip(numbers, spread, strict=True)]
        shift = self.random.uniform(0.5, 3) * {"early": -1, "late": 1}.get(presses, 0)
        if presses == "doubled":
            times.append(self.random.choice(times) + 0.15)
        elif presses == "missing":
            del times[self.random.randrange(len(times)) :]
        self._actions += [(time + shift, "next", 0.0) for time in times]
        self._upset(began + min(shift, 0), f"manual passage, {way}, presses {presses}", max(shift, 0))
        return numbers

    def repeat(self, taken):
        phrase = self._phrase(8)
        self._write(phrase, self._play(phrase))
        start, began = self._beat, self.now
        self._write(phrase, self._play(phrase) if taken else {})
        self._branches.append(Branch(start, self._beat))
        self._upset(began, f"repeat {'taken' if taken else 'left out'}")

    def fault(self, kind, time):
        seconds = 0.0 if kind == "reload" else self.random.uniform(0.5, 5)
        self._actions.append((time, kind, seconds))
        self.upsets.append((time, time + seconds))
        self.story.append(f"{time:.1f} to {time + seconds:.1f} s: {kind}")

    @property
    def score(self):
        choices = {"manual": self._manual, "free": self._free, "branches": self._branches}
        return score_of(self._notes, cues=self._cues, **{key: tuple(v) for key, v in choices.items()})

    def run(self, follower="auto", kind="audio"):
        """The cues that fire in concert mode, as (time, number, reason)."""
        piece = Piece(self.score, follower=follower, mode="concert")
        performance = Performance(tuple(self._played), (), self.now + 1)
        hear = _sound(performance, self.seed) if kind == "audio" else _keys(performance)
        engine, fired, now, deaf_until = ScoreEngine(piece, kind), [], 0.0, 0.0

        def note_cues(outputs):
            behind = now - engine.time  # an engine's clock stands still during a crash
            fired.extend((o.time + behind, o.number, o.reason) for o in outputs if isinstance(o, CueFired))

        for time, action, seconds in [*sorted(self._actions), (performance.duration, "end", 0.0)]:
            time = max(time, now)
            if (unheard := min(deaf_until, time) - now) > 0:
                now += unheard
                note_cues(engine.advance(unheard))
            start, now = now, time
            note_cues(hear(engine, start, now))
            if action == "next":
                with suppress(InputError):
                    note_cues(engine.command(commands.Next()))
            elif action == "dropout":
                deaf_until = now + seconds
            elif action in ("reload", "crash"):
                saved = json.loads(json.dumps(engine.snapshot()))
                if action == "crash":
                    del saved["pending"]
                    now += seconds
                engine = ScoreEngine(piece, kind)
                engine.restore(saved)
        return fired

    def _phrase(self, seconds):
        return random_melody(round(seconds * 1.85), self.random.getrandbits(32))

    def _play(self, phrase):
        """Returns the time of each of its beats."""
        performance = perform(phrase, Style(tempo=self._tempo), self.random.getrandbits(32))
        shift = self.now - performance.onsets[0].time
        self._played += [replace(note, time=note.time + shift) for note in performance.notes]
        self.now = performance.onsets[-1].time + shift + phrase.events[-1].length / 2 / self._tempo
        return {onset.beat: onset.time + shift for onset in performance.onsets}

    def _write(self, phrase, times):
        first, cued = len(self._cues) + 1, -_CUE_BEATS
        for event in phrase.events:
            self._notes.append(Note(self._beat, event.length, event.pitches[0]))
            if event.beat >= cued + _CUE_BEATS:
                cued, number = event.beat, len(self._cues) + 1
                self._cues.append(Cue(number, f"c{number}", self._beat, state=number % 3 == 0))
                if times:
                    self.due[number] = times[event.beat]
            self._beat += event.length
        return list(range(first, len(self._cues) + 1))

    def _passage(self, passages, way):
        phrase, start = self._phrase(7), self._beat
        numbers = self._write(phrase, self._play(phrase) if way == "written" else {})
        if way == "improvised":
            self._play(self._phrase(self.random.uniform(4, 12)))
            self.now += self.random.choice([0, 0.5, 2])
        elif way == "silent":
            self.now += self.random.uniform(3, 10)
        passages.append(Passage(start, self._beat))
        return numbers

    def _upset(self, began, what, longer=0.0):
        self.upsets.append((began, self.now + longer))
        self.story.append(f"{began:.1f} to {self.now + longer:.1f} s: {what}")


def _sound(performance, seed):
    samples = render(performance, RATE, ("flute", "violin", "piano")[seed % 3], seed=seed)
    return lambda engine, start, end: engine.audio(samples[round(start * RATE) : round(end * RATE)], RATE)


def _keys(performance):
    messages = performance.midi()

    def hear(engine, start, end):
        outputs = []
        for time, pitch, velocity in [message for message in messages if start <= message[0] < end]:
            outputs += engine.advance(time - start) + engine.note(pitch, velocity)
            start = time
        return outputs + engine.advance(end - start)

    return hear

"""A real ScoreEngine whose follower says whatever a test wants."""

from oscfollower.engine.score import ScoreEngine
from oscfollower.followers.base import WAITING, Estimate
from oscfollower.outputs import CueChased, CueFired, CueMessage, CueMissed, StateChanged
from oscfollower.score.piece import Piece


class ScriptedFollower:
    """Gives `estimate` for any note or hop, and keeps what it was told."""

    rate, hop = 22050, 220

    def __init__(self):
        self.estimate = Estimate(WAITING, 0.0, 120.0)
        self.located, self.conditions, self.keys = None, None, []

    def locate(self, event):
        self.located = event
        self.estimate = self.estimate._replace(event=WAITING, lost=False)

    def adjust(self, conditions):
        self.conditions = conditions

    def note(self, time, pitch, velocity):
        self.keys.append((pitch, velocity))
        return self.estimate

    def step(self, samples):
        return self.estimate


class ScriptedOffScoreFollower(ScriptedFollower):
    """One that the cue layer trusts to find the end of a passage."""

    preferred = None

    def prefer(self, event):
        self.preferred = event


class Show:
    """A performance on MIDI, told as the follower's estimates. `outputs` gathers all that the engine says."""

    def __init__(self, score, follower_type=ScriptedFollower, **settings):
        self.outputs, self._follower_type = [], follower_type
        self._build(Piece(score, **settings))

    def _build(self, piece):
        self.score, self.follower = piece.score, self._follower_type()
        self.engine = ScoreEngine(piece, "midi", follower=self.follower)

    def reload(self, score=None, snapshot=None, **settings):
        snapshot = snapshot or self.engine.snapshot()
        self._build(Piece(score or self.score, **{"mode": self.engine.piece.mode, **settings}))
        self.engine.restore(snapshot)

    def hear(self, event, confidence=1.0, bpm=120.0, lost=False):
        self.follower.estimate = Estimate(event, confidence, bpm, lost)
        self.outputs += self.engine.note(60, 80)

    def release(self):
        self.outputs += self.engine.note(60, 0)

    def wait(self, seconds):
        self.outputs += self.engine.advance(seconds)

    def play(self, events, confidence=1.0, bpm=120.0):
        """Hear each event, and let its length pass."""
        for event in events:
            self.hear(event, confidence, bpm)
            self.wait(self.score.events[event].length * 60 / bpm)

    def tell(self, *commands):
        for command in commands:
            self.outputs += self.engine.command(command)

    def forget(self):
        self.outputs.clear()

    def of(self, *kinds):
        return [output for output in self.outputs if isinstance(output, kinds)]

    @property
    def fired(self):
        return [cue.number for cue in self.of(CueFired)]

    @property
    def firings(self):
        return [(round(cue.time, 3), cue.number, cue.reason) for cue in self.of(CueFired)]

    @property
    def chased(self):
        return [cue.number for cue in self.of(CueChased)]

    @property
    def missed(self):
        return [cue.number for cue in self.of(CueMissed)]

    @property
    def messages(self):
        return [(round(m.time, 3), m.address, *m.arguments) for m in self.of(CueMessage)]

    @property
    def states(self):
        return [change.state for change in self.of(StateChanged)]

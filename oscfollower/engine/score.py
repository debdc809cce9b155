"""The engine that follows a score."""

from typing import Any

from oscfollower import commands
from oscfollower.engine.conditioning import AudioInput, Clock
from oscfollower.followers import InputKind, follower_class
from oscfollower.followers.base import WAITING, Conditions, Estimate, Samples, Setup
from oscfollower.outputs import (
    CueFired,
    CueMessage,
    Meter,
    Notice,
    Output,
    Position,
    Reason,
    StateChanged,
    Status,
    TempoChanged,
)
from oscfollower.score.piece import Piece


class ScoreEngine:
    def __init__(
        self, piece: Piece, kind: InputKind, *, follower: Any = None, pitch_meter: bool = True
    ) -> None:
        self.piece, self.kind, self._score = piece, kind, piece.score
        learned = {}
        if piece.profile:
            from oscfollower.followers.profile import read_learned

            learned = read_learned(piece.profile, piece.follower)
        setup = Setup(Conditions(piece.mode == "concert", piece.silence_db), piece.parameters, learned)
        self._follower = follower or follower_class(piece.follower, kind)(piece.score, setup)
        self._clock = Clock()
        if kind == "audio":
            self._input = AudioInput(
                self._clock, self._follower.rate, self._follower.hop, pitch_meter=pitch_meter
            )
            self._input.set_gain(piece.gain_db)
            self._input.set_tuning(piece.tuning_hz)
        self._event, self._cue, self._beat = WAITING, 0, 0.0

    @property
    def time(self) -> float:
        return self._clock.time

    def audio(self, samples: Samples, rate: int) -> list[Output]:
        out: list[Output] = []
        for time, heard in self._input.hear(samples, rate):
            if isinstance(heard, Meter | Notice):
                out.append(heard)
            else:
                out += self._take(time, self._follower.step(heard))
        return out

    def note(self, pitch: int, velocity: int) -> list[Output]:
        return self._take(self.time, self._follower.note(self.time, pitch, velocity))

    def advance(self, seconds: float) -> list[Output]:
        self._clock.advance(seconds)
        return []

    def command(self, command: commands.Command) -> list[Output]:
        cues = self._score.cues
        if isinstance(command, commands.Next) and self._cue < len(cues):
            return self._fire(self.time, "operator")
        if isinstance(command, commands.Goto):
            from oscfollower.score.places import beat_of

            self._beat = beat_of(self._score, command.place, command.beat_in_bar, self._beat)
            self._follower.locate(min(self._score.event_from(self._beat), len(self._score.events) - 1))
            self._event, self._cue = WAITING, sum(cue.beat < self._beat for cue in cues)
            return [StateChanged(self.time, "waiting")]
        return []

    def status(self) -> Status:
        state: Any = "waiting" if self._event == WAITING else "following"
        return Status(state, self.piece.mode, *self._score.bar_and_beat(self._beat))

    def snapshot(self) -> dict[str, Any]:
        return {"cue": self._cue}

    def restore(self, snapshot: dict[str, Any]) -> None:
        self._cue = snapshot["cue"]

    def _take(self, time: float, estimate: Estimate) -> list[Output]:
        if estimate.event in (self._event, WAITING):
            return []
        event = self._event = int(estimate.event)
        beat = self._beat = self._score.events[event].beat
        bpm = float(estimate.bpm)
        out: list[Output] = [
            Position(time, beat, *self._score.bar_and_beat(beat), float(estimate.confidence), bpm, event)
        ]
        out.append(TempoChanged(time, bpm))
        while self._cue < len(self._score.cues) and self._score.cues[self._cue].beat <= beat + 1e-6:
            out += self._fire(time, "heard")
        return out

    def _fire(self, time: float, reason: Reason) -> list[Output]:
        cue = self._score.cues[self._cue]
        self._cue += 1
        return [
            CueFired(time, cue.number, cue.name, reason),
            *(CueMessage(time, a.address, a.arguments) for a in cue.actions),
        ]

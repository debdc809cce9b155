"""The one engine that is playing. Everything that it is given passes here, and is recorded here."""

from typing import Any

from oscfollower.commands import Goto, GotoCue, Start
from oscfollower.core.arrays import Samples
from oscfollower.core.types import InputKind
from oscfollower.daemon.choice import Choice
from oscfollower.daemon.rig import Rig
from oscfollower.errors import InputError
from oscfollower.io.incoming import Key, Order
from oscfollower.io.recording import Handover, Recorder, Sound, Step, Wait
from oscfollower.io.wire import Block
from oscfollower.outputs import Harmony, Output, Position

_NAMES = {"audio": "/audio", "midi": "/note"}


class Stage:
    def __init__(self, rig: Rig) -> None:
        self.rig = rig
        self.kind: InputKind = next(iter(rig.engines))
        self.engine = rig.engines[self.kind]
        self.loaded = False  # the piece came by /load
        self.recorder: Recorder | None = None
        self._choice = Choice()

    def record_to(self, recorder: Recorder, snapshot: dict[str, Any] | None) -> None:
        """`snapshot` is the one that the engine was resumed from."""
        self.recorder = recorder
        self._record_handover(snapshot, new_engines=True)

    def change_rig(
        self, rig: Rig, snapshot: dict[str, Any] | None, *, loaded: bool, kind: InputKind | None = None
    ) -> None:
        """Carry on from the snapshot, or from the top with none; or raise InputError and change nothing."""
        kind = kind or self.kind
        kind = kind if kind in rig.engines else next(iter(rig.engines))
        if snapshot is None:
            self._choice.reopen()
        else:
            rig.engines[kind].restore(snapshot)
        self.rig, self.kind, self.engine, self.loaded = rig, kind, rig.engines[kind], loaded
        self._record_handover(snapshot, new_engines=True)

    def takes_audio(self, block: Block, now: float) -> bool:
        if self.kind != "audio":
            self._require("audio")
            if not self._choice.block_takes_over(block, now, ended=self.engine.status().state == "ended"):
                return False
            self._hand_over("audio")
        self._choice.block_followed(now)
        return True

    def takes_note(self, key: Key, now: float) -> bool:
        if self.kind != "midi":
            self._require("midi")
            if key.velocity and self._choice.note_takes_over(now):
                self._hand_over("midi")
        if self.kind == "midi" and key.velocity:
            self._choice.note_followed(now)
        return self.kind == "midi"

    def audio(self, samples: Samples, rate: int) -> list[Output]:
        if self.recorder:
            self.recorder.add(Sound(samples, rate))
        return self._counted(self.engine.audio(samples, rate))

    def note(self, key: Key) -> list[Output]:
        self._record(key)
        return self._counted(self.engine.note(key.pitch, key.velocity))

    def advance(self, seconds: float) -> list[Output]:
        self._record(Wait(seconds))
        return self._counted(self.engine.advance(seconds))

    def obey(self, order: Order) -> list[Output]:
        outputs = self.engine.command(order.command)
        self._record(order)
        if isinstance(order.command, Start):
            self._choice.reopen()
        elif isinstance(order.command, Goto | GotoCue):
            self._choice.located()
        return self._counted(outputs)

    def flush_recording(self) -> None:
        if self.recorder:
            self.recorder.flush()

    def _require(self, kind: InputKind) -> None:
        if kind not in self.rig.engines:
            cause = self.rig.refusals.get(kind, "the daemon was started with another --input")
            raise InputError(cause, place=_NAMES[kind])

    def _hand_over(self, kind: InputKind) -> None:
        snapshot = self.engine.snapshot()
        self.rig.engines[kind].restore(snapshot)
        self.kind, self.engine = kind, self.rig.engines[kind]
        self._record_handover(snapshot, new_engines=False)

    def _counted(self, outputs: list[Output]) -> list[Output]:
        """Notes what shows that a player is being followed. With no score, that is a predicted chord."""
        for output in outputs:
            if isinstance(output, Position) or (isinstance(output, Harmony) and output.root is not None):
                if self.engine.status().state == "following":  # not played through, nor stepped by hand
                    self._choice.position_came(from_notes=self.kind == "midi")
                break
        return outputs

    def _record_handover(self, snapshot: dict[str, Any] | None, *, new_engines: bool) -> None:
        self._record(Handover(self.kind, snapshot, new_engines, str(self.rig.path) if self.loaded else None))

    def _record(self, step: Step) -> None:
        if self.recorder:
            self.recorder.add(step)

"""What the daemon does about each request."""

import math
from time import monotonic

from oscfollower.daemon import limits
from oscfollower.daemon.herald import Herald
from oscfollower.daemon.keeper import Keeper
from oscfollower.daemon.link import Link
from oscfollower.daemon.loader import Loaded, Loader
from oscfollower.daemon.stage import Stage
from oscfollower.daemon.timing import Backlog, Timekeeper
from oscfollower.errors import InputError
from oscfollower.io.incoming import ExpectTone, Key, Load, Order, Ping, Request
from oscfollower.io.outgoing import status_message
from oscfollower.io.wire import Block, Message
from oscfollower.outputs import Output

_IGNORING_AUDIO = "following MIDI notes, so /audio is ignored; to change over, send /start"
_IGNORING_NOTES = "following audio, so /note is ignored; to change over, send /start"


class Desk:
    def __init__(self, stage: Stage, herald: Herald, keeper: Keeper, loader: Loader) -> None:
        self.stage, self.herald, self.keeper, self.loader = stage, herald, keeper, loader
        self.link = Link()
        self.clock = Timekeeper(monotonic())
        self.backlog = Backlog()
        self._commands = limits.Allowance(limits.COMMANDS_A_SECOND, limits.COMMANDS_AT_ONCE)
        self._notes = limits.Allowance(limits.NOTES_A_SECOND, limits.NOTES_AT_ONCE)

    def begin(self) -> None:
        """Say that the daemon is ready, and fire the cues that wait for that."""
        self.clock = Timekeeper(monotonic())
        self._publish(self.stage.advance(0.0))
        self.keeper.save(first=True)
        self.send_piece()
        self.send_status()

    def hear(self, block: Block, arrived: float, *, drop: bool = False) -> None:
        stage, link = self.stage, self.link
        link.block_came(block, arrived)
        sounds = link.sequencer.place(block, arrived, self.clock.passed)
        try:
            if not stage.takes_audio(block, arrived):
                self.herald.warn(_IGNORING_AUDIO, topic="audio", every=math.inf)
                return
        except InputError as error:
            self.herald.refuse_stream(str(error))
            return
        for samples, rate in sounds:
            seconds = len(samples) / rate
            self.clock.audio_heard(arrived, seconds)
            self.backlog.heard += seconds
            if outputs := stage.advance(seconds) if drop else stage.audio(samples, rate):
                self._publish(outputs)

    def handle(self, request: Request, arrived: float) -> None:
        # Input sent faster than real time brings its commands faster too, so each earns one.
        earned = self.link.inputs / limits.COMMANDS_A_SECOND
        if isinstance(request, Key):
            self._play(request, arrived)
        elif not self._commands.take(arrived + earned):
            self.herald.refuse_stream(f"over {limits.COMMANDS_A_SECOND} commands a second; some are ignored")
        else:
            try:
                self._obey(request, arrived)
            except InputError as error:
                prefix = f"{request.message.address}: " if isinstance(request, Order) else ""
                self.herald.refuse(f"{prefix}{error}")

    def until_due(self) -> float:
        engine = self.stage.engine
        return engine.next_due - engine.time

    def samples_to_spare(self) -> float:
        """How many more could be heard before the engine has anything to decide."""
        engine = self.stage.engine
        next_step = getattr(engine, "next_step", -math.inf)  # only a score's engine can tell
        return max(min(next_step, engine.next_due) - engine.time, 0.0) * self.link.rate

    def run_on(self, now: float) -> None:
        """Let the time pass that no audio accounts for."""
        if seconds := self.clock.owed(now, self.until_due()):
            self._publish(self.stage.advance(seconds))

    def take_load(self) -> None:
        if loaded := self.loader.finished():
            try:
                self._change_piece(loaded)
            except Exception as error:
                cause = error if isinstance(error, InputError) else f"the piece cannot be loaded ({error!r})"
                self.herald.refuse(f"{cause}. Nothing has changed.")

    def send_status(self) -> None:
        self.herald.send(status_message(self.stage.engine.status(), self.stage.rig.cue_names))

    def send_link(self) -> None:
        self.herald.send(self.link.message(self.stage.kind, monotonic()))

    def send_piece(self) -> None:
        rig = self.stage.rig
        self.herald.send(Message("/piece", (rig.title, rig.follower, len(rig.cue_names))))

    def _catch_up(self, now: float) -> None:
        if seconds := self.clock.settle(now):
            self._publish(self.stage.advance(seconds))

    def _play(self, key: Key, arrived: float) -> None:
        self.link.note_came(arrived)
        try:
            if not self._notes.take(arrived):
                raise InputError(f"over {limits.NOTES_A_SECOND} notes a second; some are ignored")
            if self.stage.takes_note(key, arrived):
                self.clock.audio_left()
                self._catch_up(arrived)
                self._publish(self.stage.note(key))
            elif key.velocity:
                self.herald.warn(_IGNORING_NOTES, topic="notes")
        except InputError as error:
            self.herald.refuse_stream(str(error))

    def _obey(self, request: Request, arrived: float) -> None:
        match request:
            case Ping():
                self.link.pings += 1
                self.send_status()
                self.send_piece()
                self.send_link()
            case ExpectTone():
                self.link.expect_tone(request.hz)
            case Load(None):
                self.loader.reload(self.stage.rig.path, confined=self.stage.loaded)
            case Load(str(name)):
                self.loader.load(name)
            case Order():
                self._catch_up(arrived)
                self._command(request)

    def _command(self, order: Order) -> None:
        outputs = self.stage.obey(order)
        address, arguments = order.message
        if address == "/beat":  # part of the music, like a note
            self._publish(outputs)
            return
        words = (word if isinstance(word, str) else f"{word:g}" for word in arguments)
        self.herald.note("command", name=" ".join((address, *words)))
        if not self._publish(outputs):
            self.keeper.save(first=True)
            self.send_status()

    def _change_piece(self, loaded: Loaded) -> None:
        rig, stage = loaded.result, self.stage
        if isinstance(rig, Exception):
            raise rig
        snapshot = stage.engine.snapshot() if loaded.keep_place else None
        stage.change_rig(rig, snapshot, loaded=stage.loaded or not loaded.keep_place)
        self.herald.note("load", name=str(rig.path))
        self.herald.screen.say(f"Loaded {rig.title}, with {len(rig.cue_names)} cues.")
        for warning in rig.warnings:
            self.herald.warn(warning)
        self._publish(stage.advance(0.0))
        self.keeper.save(first=True)
        self.send_piece()
        self.send_status()

    def _publish(self, outputs: list[Output]) -> bool:
        """Returns whether there was a cue among them, in which case the state has been saved and sent."""
        herald, cue_at = self.herald, self.keeper.before_sending(outputs)
        if cue_at is None:
            herald.publish(outputs)
            return False
        herald.tell_patch(outputs[:cue_at])  # while the writer wakes
        self.keeper.writer.wait()
        herald.tell_patch(outputs[cue_at:])
        herald.write_down(outputs)
        self.send_status()
        self.stage.flush_recording()
        return True

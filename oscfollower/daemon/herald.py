"""Telling the patch, the terminal and the cue log what has happened."""

from time import monotonic

from oscfollower.daemon import limits
from oscfollower.daemon.journal import CueLog, Happening, happening_of, row
from oscfollower.daemon.screen import Screen
from oscfollower.daemon.stage import Stage
from oscfollower.io.network import Sender
from oscfollower.io.outgoing import message_for
from oscfollower.io.wire import Message, encode
from oscfollower.outputs import Meter, Notice, Output, Position, Status


class Herald:
    def __init__(self, stage: Stage, sender: Sender, screen: Screen, log: CueLog | None) -> None:
        self.sender, self.screen, self.log = sender, screen, log
        self.meter: Meter | None = None
        self._stage = stage
        # Apart, so that a flood of junk cannot hide the answer to an operator's mistake.
        self._junk = limits.Allowance(limits.ERRORS_A_SECOND, limits.ERRORS_AT_ONCE)
        self._refusals = limits.Allowance(limits.ERRORS_A_SECOND, limits.ERRORS_AT_ONCE)
        self._reminders = limits.Reminders()

    def send(self, message: Message) -> None:
        self.sender.send(encode(*message))

    def publish(self, outputs: list[Output]) -> None:
        """The patch hears everything before any of it is written down."""
        self.tell_patch(outputs)
        self.write_down(outputs)

    def tell_patch(self, outputs: list[Output]) -> None:
        now = self._stage.engine.time
        for output in outputs:
            self.sender.send(encode(*message_for(output, now)))

    def write_down(self, outputs: list[Output]) -> None:
        place: Position | Status | None = None
        for output in outputs:
            if isinstance(output, Meter):
                self.meter = output
            elif happening := happening_of(output):
                place = output if isinstance(output, Position) else place or self._stage.engine.status()
                self._write(happening, place)
            if isinstance(output, Notice):
                self.screen.say(f"warning: {output.text}")

    def note(self, event: str, *, name: str = "", why: str = "") -> None:
        engine = self._stage.engine
        self._write(Happening(engine.time, event, name=name, why=why), engine.status())

    def warn(self, text: str, *, topic: str | None = None, every: float = limits.WARNINGS_EVERY) -> None:
        """A warning with a topic is about a fault that may last, and is not repeated at once."""
        if topic is None or self._reminders.due(topic, monotonic(), every):
            self.publish([Notice(self._stage.engine.time, text)])

    def refuse(self, text: str, *, junk: bool = False) -> None:
        if (self._junk if junk else self._refusals).take(monotonic()):
            self.send(Message("/error", (text,)))
            self.screen.say(f"error: {text}")
            if not junk:
                self.note("error", why=text)

    def refuse_stream(self, text: str) -> None:
        """For input that would otherwise be refused hundreds of times a second."""
        if self._reminders.due(text, monotonic(), limits.STREAM_ERRORS_EVERY):
            self.refuse(text)

    def flush(self) -> None:
        self.screen.flush()
        if self.log:
            self.log.spool.flush()

    def _write(self, happening: Happening, place: Position | Status) -> None:
        if self.screen.is_live and happening.event == "position":
            return
        line = row(happening, place)
        self.screen.add(happening, line)
        if self.log and happening.event != "position":
            self.log.add(line)

"""Putting a daemon together, running it, and taking it apart."""

import gc
import signal
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from oscfollower.daemon.desk import Desk
from oscfollower.daemon.herald import Herald
from oscfollower.daemon.inbox import Inbox
from oscfollower.daemon.journal import LOG_VERSION, CueLog
from oscfollower.daemon.keeper import Keeper
from oscfollower.daemon.loader import Loader
from oscfollower.daemon.loop import Loop
from oscfollower.daemon.rig import Rig
from oscfollower.daemon.saved import Saved, state_files
from oscfollower.daemon.screen import open_screen
from oscfollower.daemon.stage import Stage
from oscfollower.daemon.watch import Watch
from oscfollower.errors import InputError
from oscfollower.io.device import Device, DeviceInput
from oscfollower.io.network import Endpoint, Guests, Sender, listen
from oscfollower.io.recording import Recorder
from oscfollower.io.wire import Message

_TURN_TAKING = (
    0.0002  # seconds that the loop may wait for a thread that is loading a piece; Python's is 0.005
)


@dataclass(frozen=True)
class Settings:
    listening: Endpoint
    destinations: Sequence[Endpoint]
    state_folder: Path
    allowed: Sequence[str] = ()
    device: Device | None = None
    pieces: Path | None = None
    log: Path | None = None
    record: Path | None = None
    flags: dict[str, Any] | None = None  # kept in the recording
    resume: bool = False


def serve(settings: Settings, first_rig: Callable[[], Rig], rig_for: Callable[[Path], Rig]) -> None:
    """Run until told to stop. An InputError comes only before the daemon is ready."""
    _check_network(settings)
    guests = Guests(settings.allowed)
    with ExitStack() as stack:
        public = stack.enter_context(listen(settings.listening))
        sender = stack.enter_context(closing(Sender(settings.destinations)))
        device = stack.enter_context(closing(DeviceInput(settings.device))) if settings.device else None
        stage = Stage(first_rig())
        heard = device.opened() if device else "OSC"
        loader = Loader(rig_for, settings.pieces)
        keeper = Keeper(stage, state_files(settings.state_folder, settings.listening))
        stack.callback(keeper.writer.close)
        saved = keeper.resume(loader) if settings.resume else None
        log = stack.enter_context(closing(CueLog(settings.log))) if settings.log else None
        if settings.record:
            recorder = stack.enter_context(closing(Recorder(settings.record, settings.flags or {})))
            stage.record_to(recorder, saved.snapshot if saved else None)
        herald = Herald(stage, sender, stack.enter_context(closing(open_screen())), log)
        _greet(herald, stage, settings, heard, saved)
        desk = Desk(stage, herald, keeper, loader)
        inbox = stack.enter_context(closing(Inbox(public, guests, device.socket if device else None)))
        hears_sound_card = settings.device is not None and settings.device.kind == "audio"
        loop = Loop(inbox, desk, Watch(desk, inbox, device), hears_sound_card=hears_sound_card)
        with _in_real_time(loop):
            loop.run()
            keeper.save()
            herald.send(Message("/state", ("offline",)))
            stack.close()


def _check_network(settings: Settings) -> None:
    listening = settings.listening
    if not listening.is_loopback and not settings.allowed:
        cause = "other computers could control the daemon; name those that may with --allow ADDRESS"
        raise InputError(cause, place=f"--listen {listening.host}")
    for target in settings.destinations:
        everywhere = listening.host in ("0.0.0.0", "::") and target.is_loopback
        if target == listening or (everywhere and target.port == listening.port):
            raise InputError("this is the daemon's own port; give the patch's", place=f"--send {target}")


def _greet(herald: Herald, stage: Stage, settings: Settings, heard: str, saved: Saved | None) -> None:
    rig, say = stage.rig, herald.screen.say
    herald.note("start", name=str(rig.path or ""), why=f"log format {LOG_VERSION}")
    for warning in rig.warnings:
        say(f"warning: {warning}")
    if saved:
        status = stage.engine.status()
        say(f"Resuming at bar {status.bar}, beat {status.beat_in_bar:g}.")
    elif settings.resume:
        say("warning: no place is saved for this piece on this port; starting from the top")
    if stage.recorder:
        say(f"Recording to {stage.recorder.path}")
    what = f"{rig.title}, {len(rig.cue_names)} cues" if rig.path else "no score"
    say(f"Ready: {what}, follower {rig.follower}, input {heard}.")
    destinations = ", ".join(map(str, settings.destinations))
    say(f"Listening on {settings.listening}, sending to {destinations}. Ctrl-C ends.")


@contextmanager
def _in_real_time(loop: Loop) -> Iterator[None]:
    """Signals end the loop between two packets, and nothing else in the process may hold it up for long."""
    numbers = [getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGHUP") if hasattr(signal, name)]
    if hasattr(signal, "SIGHUP") and signal.getsignal(signal.SIGHUP) == signal.SIG_IGN:  # under nohup
        numbers.remove(signal.SIGHUP)
    handlers = {number: signal.signal(number, lambda *_: loop.stop()) for number in numbers}
    interval = sys.getswitchinterval()
    sys.setswitchinterval(_TURN_TAKING)
    gc.freeze()  # or a full collection would walk all of numba, for tens of milliseconds
    try:
        yield
    finally:
        sys.setswitchinterval(interval)
        for number, handler in handlers.items():
            signal.signal(number, handler)

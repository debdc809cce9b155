"""The rounds that are made ten times a second: the heartbeat, the panel, the files and the faults."""

import math

from oscfollower.daemon.desk import Desk
from oscfollower.daemon.inbox import Inbox
from oscfollower.daemon.screen import View
from oscfollower.io.device import DeviceInput

_HEARTBEAT = 0.45  # seconds; with rounds a tenth of a second apart, twice a second
_DISK_WARNINGS_EVERY = 60.0  # little can be done about a disk during a piece


class Watch:
    def __init__(self, desk: Desk, inbox: Inbox, device: DeviceInput | None) -> None:
        self._desk, self._inbox, self._device = desk, inbox, device
        self._herald = desk.herald
        self._beaten = -math.inf
        self._audio_was_arriving = False
        self._lost = self._restarts = 0

    def look(self, now: float) -> None:
        desk, herald = self._desk, self._herald
        if now - self._beaten >= _HEARTBEAT:
            self._beaten = now
            desk.send_status()
            desk.send_link()
            self._check_input(now)
            self._check_network()
            self._check_disk()
        if herald.screen.is_live:
            arriving = desk.link.arriving(desk.stage.kind, now)
            meter = herald.meter if arriving == desk.stage.kind == "audio" else None
            herald.screen.show(View(desk.stage.engine.status(), desk.stage.rig.cue_names, arriving, meter))
        desk.keeper.save_if_due(now)
        desk.stage.flush_recording()
        herald.flush()

    def _check_input(self, now: float) -> None:
        link, herald = self._desk.link, self._herald
        while self._device and self._device.news:
            herald.warn(self._device.news.popleft())
        if self._inbox.packets and not link.audio_is_arriving(now):
            return  # it may be waiting in the queue
        if link.audio_is_arriving(now) != self._audio_was_arriving:
            self._audio_was_arriving = not self._audio_was_arriving
            if self._audio_was_arriving:
                herald.screen.say(f"Audio is arriving, at {link.rate} Hz.")
            elif self._desk.stage.kind == "audio":
                herald.warn("the audio has stopped arriving; the place is kept")
        lost, restarts = link.sequencer.lost, link.sequencer.restarts
        if lost > self._lost:
            herald.warn(f"audio is being lost on its way here: {lost} blocks so far", topic="lost")
        if restarts > self._restarts + 1:
            herald.warn("the audio's seq keeps jumping; are two patches sending to this port?", topic="seq")
        self._lost, self._restarts = lost, restarts

    def _check_network(self) -> None:
        inbox, sender = self._inbox, self._herald.sender
        if inbox.stranger:
            self._herald.warn(f"ignoring {inbox.stranger}, which is not given with --allow", topic="stranger")
        if sender.fault:
            self._herald.warn(sender.fault, topic="send")
        inbox.stranger = sender.fault = None

    def _check_disk(self) -> None:
        recorder, log, state = self._desk.stage.recorder, self._herald.log, self._desk.keeper.writer
        if recorder and recorder.fault:
            text = f"the recording has stopped: {recorder.path}: {recorder.fault}"
            self._herald.warn(text, topic="recording", every=_DISK_WARNINGS_EVERY)
        if log and log.spool.fault:
            text = f"the cue log is missing rows: {log.path}: {log.spool.fault}"
            self._herald.warn(text, topic="log", every=_DISK_WARNINGS_EVERY)
        if state.fault:
            text = f"the place cannot be saved for --resume: {state.folder}: {state.fault}"
            self._herald.warn(text, topic="state", every=_DISK_WARNINGS_EVERY)

"""The daemon's one loop. It waits for nothing but packets and the clock."""

import math
from time import monotonic

from oscfollower.daemon.desk import Desk
from oscfollower.daemon.inbox import Inbox, Packet
from oscfollower.daemon.watch import Watch
from oscfollower.io.incoming import requests_in
from oscfollower.io.protocol import AUDIO_HEAD
from oscfollower.io.wire import Block, MalformedError, read_block

_CHORES_EVERY = 0.1  # seconds; also how soon Ctrl-C is noticed
_SHORTEST_SLEEP = 0.0005  # so that a timer that is all but due cannot spin the loop
_LONG_TURN = 2 * _CHORES_EVERY
_STOOD_STILL = 0.5  # seconds for one turn, beyond which the operator is told


class Loop:
    def __init__(self, inbox: Inbox, desk: Desk, watch: Watch, *, hears_sound_card: bool) -> None:
        self._inbox, self._desk, self._watch = inbox, desk, watch
        self._hears_sound_card = hears_sound_card
        self._stopping = False
        self._turned = self._chores_at = monotonic()
        self._timeout = _SHORTEST_SLEEP
        self._spare_samples = 0.0

    def stop(self) -> None:
        """Safe in a signal handler."""
        self._stopping = True

    def run(self) -> None:
        self._inbox.discard()  # a pedal pressed while the daemon was starting must not fire a cue now
        self._desk.begin()
        self._turned = monotonic()
        while not self._stopping:
            try:
                self._turn()
            except Exception as error:  # a bug must not end a concert
                self._desk.herald.refuse(f"internal fault, please report it: {error!r}", junk=True)

    def _turn(self) -> None:
        packets = self._inbox.next_packets(self._timeout, self._spare_samples)
        before, now = self._turned, monotonic()
        self._turned = now
        if now - before > _LONG_TURN:
            self._stood_still(before, now)
        desk = self._desk
        try:
            for packet in packets:
                self._handle(packet, now)
            if now >= desk.clock.stalls_at:  # not even a flood of junk may hold the clock
                desk.run_on(packets[-1][1] if packets else now)
        finally:  # after the packet, so as not to delay a cue; and whatever it did, to keep the heartbeat
            if now >= self._chores_at:
                self._do_chores(now)
            if now + _CHORES_EVERY < desk.clock.stalls_at:
                self._timeout, self._spare_samples = _CHORES_EVERY, desk.samples_to_spare()
            else:
                wake_at = min(self._chores_at, desk.clock.wake_at(desk.until_due()))
                self._timeout, self._spare_samples = max(wake_at - monotonic(), _SHORTEST_SLEEP), 0.0

    def _do_chores(self, now: float) -> None:
        self._chores_at = now + _CHORES_EVERY
        self._watch.look(now)
        self._desk.take_load()

    def _stood_still(self, since: float, now: float) -> None:
        self._desk.clock.excuse(since, now)
        if now - since > _STOOD_STILL:
            text = (
                f"the daemon fell {now - since:.1f} s behind, and is catching up; is the computer too busy?"
            )
            self._desk.herald.warn(text, topic="stood still")

    def _handle(self, packet: Packet, now: float) -> None:
        desk = self._desk
        data, arrived, from_device = packet
        try:
            requests = (read_block(data),) if data.startswith(AUDIO_HEAD) else requests_in(data)
        except MalformedError as error:
            desk.herald.refuse(str(error), junk=True)
            return
        for request in requests:
            if not isinstance(request, Block):
                desk.handle(request, arrived)
            elif from_device == self._hears_sound_card:
                desk.hear(request, arrived, drop=self._must_drop(now, now - arrived))
            else:
                text = "the daemon hears the sound card, so /audio is ignored"
                desk.herald.warn(text, topic="sound card", every=math.inf)

    def _must_drop(self, now: float, waited: float) -> bool:
        # Time spent taking in a burst says nothing about how fast it can be heard.
        hopeless = self._desk.backlog.is_hopeless(now - self._inbox.reading, waited)
        if hopeless:
            text = f"the daemon cannot keep up: it fell {waited:.1f} s behind, and skips audio to catch up"
            self._desk.herald.warn(text, topic="dropping")
        return hopeless

"""Packets that wait their turn. The system's own buffer is too small for a burst, so it is emptied first."""

import select
import socket
from collections import deque
from time import monotonic

from oscfollower.io.network import LARGEST_PACKET, Guests
from oscfollower.io.protocol import AUDIO_HEAD

ROOM = 128 << 20  # bytes: nine minutes of audio at 48 kHz
_OVERHEAD = 200  # bytes that Python needs to queue even an empty packet
_AT_A_TIME = 256  # packets read before one is handled, so that a flood cannot starve the engine
_AT_ONCE = 0.0005  # seconds; a packet that comes sooner was already waiting, and more may be
_SAMPLE_BYTES = 5  # the least that a sample takes in a packet, with its type tag
_LONGEST_HOLD = 0.03  # seconds, so that a trickle of tiny blocks cannot keep the loop from its chores

Packet = tuple[bytes, float, bool]  # its contents, when it was read, and whether our capture process sent it


class Inbox:
    def __init__(self, public: socket.socket, guests: Guests, device: socket.socket | None = None) -> None:
        self.packets: deque[Packet] = deque()
        self.stranger: str | None = None  # the last sender turned away, for whoever reports it to clear
        self.reading = 0.0  # seconds spent emptying the system's buffer
        self._sockets = [public] if device is None else [device, public]
        self._device, self._admits = device, guests.admits
        self._size = 0
        # Usually one call can wait and read, at half the cost of `select`, `recvfrom` and a look for more.
        self._direct = public.dup() if device is None and guests.everyone else None
        self._timeout = 0.0

    def next_packets(self, timeout: float, spare_samples: float = 0.0) -> list[Packet]:
        """Returns once none has come for `timeout` seconds.

        Audio is held back until there may be `spare_samples` of it. After a sleep the processor's caches are
        cold, so several blocks in a row cost hardly more than one.
        """
        if self.packets or self._direct is None:
            self._collect(0.0 if self.packets else timeout)
            if not self.packets:
                return []
            packet = self.packets.popleft()
            self._size -= len(packet[0]) + _OVERHEAD
            return [packet]
        if timeout != self._timeout:
            self._direct.settimeout(timeout)
            self._timeout = timeout
        packets: list[Packet] = []
        spare_bytes = spare_samples * _SAMPLE_BYTES
        began = now = monotonic()
        while spare_bytes >= 0 and now - began < _LONGEST_HOLD:
            try:
                data = self._direct.recv(LARGEST_PACKET)
            except OSError:  # usually, the time is up
                return packets
            now = monotonic()
            packets.append((data, now, False))
            spare_bytes = spare_bytes - len(data) if data.startswith(AUDIO_HEAD) else -1
        if now - began < _AT_ONCE:
            self._collect(0.0)
        return packets

    def discard(self) -> None:
        """Forget what has come so far."""
        for _ in range(_AT_A_TIME):
            self._collect(0.0)
            self.packets.clear()
            self._size = 0

    def close(self) -> None:
        if self._direct:
            self._direct.close()

    def _collect(self, timeout: float) -> None:
        ready = select.select(self._sockets, (), (), timeout)[0]
        now = monotonic()
        for source in ready:
            for _ in range(_AT_A_TIME if self._size < ROOM else 0):
                try:
                    data, sender = source.recvfrom(LARGEST_PACKET)
                except OSError:  # usually, there is no more
                    break
                if self._admits(sender[0]):
                    self._size += len(data) + _OVERHEAD
                    self.packets.append((data, now, source is self._device))
                else:
                    self.stranger = sender[0]
        self.reading += monotonic() - now

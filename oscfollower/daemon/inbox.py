"""Packets that wait their turn. The system's own buffer is too small for a burst, so it is emptied first."""

import select
import socket
from collections import deque
from typing import NamedTuple

from oscfollower.io.network import LARGEST_PACKET, Guests

ROOM = 128 << 20  # bytes: nine minutes of audio at 48 kHz
_OVERHEAD = 200  # bytes that Python needs to queue even an empty packet
_AT_A_TIME = 256  # packets read before one is handled, so that a flood cannot starve the engine


class Packet(NamedTuple):
    data: bytes
    arrived: float
    from_device: bool  # sent by our own capture process


class Inbox:
    def __init__(self, public: socket.socket, guests: Guests, device: socket.socket | None = None) -> None:
        self.packets: deque[Packet] = deque()
        self.stranger: str | None = None  # the last sender turned away, for whoever reports it to clear
        self._sockets = [public] if device is None else [device, public]
        self._device, self._admits = device, guests.admits
        self._size = 0

    def wait(self, seconds: float) -> list[socket.socket]:
        return select.select(self._sockets, (), (), 0 if self.packets else seconds)[0]

    def collect(self, source: socket.socket, now: float) -> None:
        for _ in range(_AT_A_TIME):
            if self._size > ROOM:
                return
            try:
                data, sender = source.recvfrom(LARGEST_PACKET)
            except OSError:  # usually, there is no more
                return
            if self._admits(sender[0]):
                self._size += len(data) + _OVERHEAD
                self.packets.append(Packet(data, now, source is self._device))
            else:
                self.stranger = sender[0]

    def take(self) -> Packet:
        packet = self.packets.popleft()
        self._size -= len(packet.data) + _OVERHEAD
        return packet

    def discard(self) -> None:
        """Forget what has come so far."""
        for source in self._sockets:
            for _ in range(_AT_A_TIME):
                self.collect(source, 0.0)
                self.packets.clear()
                self._size = 0

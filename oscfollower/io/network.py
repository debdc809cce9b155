"""The UDP sockets: who may be heard, and who is told."""

import errno
import socket
from collections.abc import Sequence
from contextlib import suppress
from functools import lru_cache
from ipaddress import ip_address, ip_network
from typing import NamedTuple

from oscfollower.errors import InputError

LOOPBACK = "127.0.0.1"
LARGEST_PACKET = 65_535  # all that UDP can carry
_HIGHEST_PORT = 65_535
_RECEIVE_BUFFERS = (8 << 20, 2 << 20, 256 << 10)  # bytes; macOS refuses too large a one, where Linux trims it


class Endpoint(NamedTuple):
    host: str  # numeric
    port: int

    def __str__(self) -> str:
        return f"[{self.host}]:{self.port}" if ":" in self.host else f"{self.host}:{self.port}"

    @property
    def family(self) -> socket.AddressFamily:
        return socket.AF_INET6 if ":" in self.host else socket.AF_INET

    @property
    def is_loopback(self) -> bool:
        return ip_address(self.host).is_loopback


def numeric_host(name: str, flag: str) -> str:
    """Looked up once, at the start. IPv4 comes first, as that is where Pd and Max listen."""
    try:
        found = socket.getaddrinfo(name, None, type=socket.SOCK_DGRAM)
    except (OSError, UnicodeError):
        raise InputError(f"there is no computer called '{name}'", place=flag) from None
    return str(min(found, key=lambda entry: entry[0] != socket.AF_INET)[4][0])


def destination(text: str) -> Endpoint:
    """From HOST:PORT, or a port on this computer."""
    host, _, port = text.rpartition(":")
    if not (port.isascii() and port.isdigit() and len(port) <= 5 and 0 < int(port) <= _HIGHEST_PORT):
        raise InputError(f"give HOST:PORT, such as 127.0.0.1:9001, not '{text}'", place="--send")
    return Endpoint(numeric_host(host.strip("[]") or LOOPBACK, "--send"), int(port))


class Guests:
    """The senders that may be heard. With no list, the daemon is on loopback, and all of that is welcome."""

    def __init__(self, allowed: Sequence[str]) -> None:
        self._networks = []
        for entry in allowed:
            try:
                self._networks.append(ip_network(entry, strict=False))
            except ValueError:
                cause = (
                    f"give an address such as 192.168.1.20, or a range such as 192.168.1.0/24, not '{entry}'"
                )
                raise InputError(cause, place="--allow") from None
        self.everyone = not allowed
        self.admits = lru_cache(maxsize=256)(self._admits)

    def _admits(self, host: str) -> bool:
        host = host.removeprefix("::ffff:")  # how an IPv6 socket spells an IPv4 sender
        if self.everyone or host in (LOOPBACK, "::1"):
            return True
        return any(ip_address(host) in network for network in self._networks)


def listen(at: Endpoint) -> socket.socket:
    """A socket that never blocks, with room for several seconds of audio."""
    try:
        receiver = socket.socket(at.family, socket.SOCK_DGRAM)
    except OSError as error:
        raise InputError(f"cannot listen on {at}: {error.strerror}") from None
    for size in _RECEIVE_BUFFERS:
        with suppress(OSError):
            receiver.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, size)
            break
    try:
        receiver.bind(at)
    except OSError as error:
        receiver.close()
        if error.errno == errno.EADDRINUSE:
            cause = (
                f"port {at.port} is in use, perhaps by another oscfollower; close that, or choose a --port"
            )
            raise InputError(cause) from None
        raise InputError(f"cannot listen on {at}: {error.strerror}") from None
    receiver.setblocking(False)
    return receiver


class Sender:
    """Sends each packet to every destination, and never waits for one."""

    def __init__(self, destinations: Sequence[Endpoint]) -> None:
        self._routes = []
        for endpoint in dict.fromkeys(destinations):
            try:
                route = socket.socket(endpoint.family, socket.SOCK_DGRAM)
                route.setblocking(False)
                if endpoint.is_loopback:  # or the first send would open a port on every interface
                    route.bind(("::1" if endpoint.family == socket.AF_INET6 else LOOPBACK, 0))
            except OSError as error:
                raise InputError(f"cannot send to {endpoint}: {error.strerror}", place="--send") from None
            self._routes.append((route, endpoint))
        self.fault: str | None = None  # the last failure, for whoever reports it to clear

    def send(self, packet: bytes) -> None:
        for route, endpoint in self._routes:
            try:
                route.sendto(packet, endpoint)
            except OSError as error:
                self.fault = f"cannot send to {endpoint}: {error.strerror}"

    def close(self) -> None:
        for route, _ in self._routes:
            route.close()

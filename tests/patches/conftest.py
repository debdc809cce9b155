import socket
from contextlib import ExitStack

import pytest
from pythonosc.osc_message import OscMessage

from tests.support.daemon import LOOPBACK, free_port, packet
from tests.support.pd import PATIENCE, Pd, bench, library_copy


class Stage:
    """Pd with a copy of the library whose default ports are ours. A socket stands in for the daemon."""

    def __init__(self, folder, stack):
        self.folder, self._stack = folder, stack
        self._socket = stack.enter_context(socket.socket(socket.AF_INET, socket.SOCK_DGRAM))
        self._socket.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 1 << 20)
        self._socket.bind((LOOPBACK, 0))
        self._socket.settimeout(PATIENCE)
        self.port, self.reply_port = self._socket.getsockname()[1], free_port()
        self.library = library_copy(folder / "library", self.port, self.reply_port)

    def open(self, *objects, wires=(), beside=()):
        wires = [*wires, ("marker", 0, "marker", 0)]
        patch = bench(self.folder, *objects, wires=wires)
        self.pd = self._stack.enter_context(Pd(self.folder, *beside, patch, library=self.library))
        return self.pd

    def say(self, *messages):
        """Returns once Pd has handled them."""
        marks = len(self.pd.printed("marker"))
        for message in (*messages, ("/send", "marker")):
            self._socket.sendto(packet(*message), (LOOPBACK, self.reply_port))
        self.pd.wait_until(lambda: len(self.pd.printed("marker")) > marks)

    def hear(self):
        message = OscMessage(self._socket.recv(65535))
        return (message.address, *message.params)


@pytest.fixture
def stage(tmp_path):
    with ExitStack() as stack:
        yield Stage(tmp_path, stack)

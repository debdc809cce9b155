"""A real, headless Pd that a test can send messages to and hear from."""

import re
import shutil
import socket
import subprocess
import threading

from oscfollower.core.bundle import bundled
from tools.patchgen.descriptions import DAEMON_PORT, REPLY_PORT
from tools.patchgen.model import Patch
from tools.patchgen.pd_file import pd_text

LIBRARY = bundled("patches") / "pd" / "oscfollower"
RATE = 44_100
PATIENCE = 90  # seconds: only a failing test waits so long


def move_ports(folder, port, reply_port):
    """Make the patches in the folder use these ports in place of the usual two."""
    for path in folder.rglob("*.pd"):
        text = path.read_text(encoding="utf-8")
        moved = {str(DAEMON_PORT): str(port), str(REPLY_PORT): str(reply_port)}
        path.write_text(re.sub(r"\b\d{4}\b", lambda n, moved=moved: moved.get(n[0], n[0]), text), "utf-8")


def library_copy(folder, port, reply_port):
    move_ports(shutil.copytree(LIBRARY, folder), port, reply_port)
    return folder


def bench(folder, *objects, wires=()):
    """Write a patch of the objects, numbered from 0, and give its path.

    Each wire is (source, outlet, sink, inlet). A sink given as a word prints under that name, and a source
    given as a word is a [receive].
    """
    p = Patch("pd")
    boxes = [p.box(0, 0, text) for text in objects]
    for source, outlet, sink, inlet in wires:
        start = p.box(0, 0, f"r {source}") if isinstance(source, str) else boxes[source]
        end = p.box(0, 0, f"print {sink}") if isinstance(sink, str) else boxes[sink]
        p.wire(start[outlet], end[inlet])
    path = folder / f"bench-{len(list(folder.glob('bench-*')))}.pd"
    path.write_text(pd_text(p), encoding="utf-8")
    return path


class Pd:
    """Opens the patches, with only `library` on its path. Fails on leaving if Pd printed an error."""

    def __init__(self, folder, *patches, library=None, gui=False):
        self.lines = []
        self._changed = threading.Condition()
        with socket.create_server(("127.0.0.1", 0)) as server:
            opened = [*patches, _controls(folder, server.getsockname()[1])]
            command = [
                "pd",
                "-noaudio",
                "-nomidi",
                "-noprefs",
                "-nostdpath",
                "-nrt",
                "-stderr",
                "-r",
                str(RATE),
            ]
            command += ["-gui" if gui else "-nogui", *(["-path", str(library)] if library else [])]
            command += [word for path in opened for word in ("-open", str(path))]
            self._process = subprocess.Popen(
                command, stderr=subprocess.PIPE, encoding="utf-8", errors="replace"
            )
            self.pid = self._process.pid
            self._reader = threading.Thread(target=self._read)
            self._reader.start()
            server.settimeout(PATIENCE)
            self._socket, _ = server.accept()

    def _read(self):
        for line in self._process.stderr:
            with self._changed:
                self.lines.append(line.rstrip("\n"))
                self._changed.notify_all()

    def send(self, *messages):
        """Each is a receiver's name and its message."""
        self._socket.sendall("".join(f"{message};\n" for message in messages).encode())

    def printed(self, name):
        return [line.removeprefix(f"{name}:").strip() for line in self.lines if line.startswith(f"{name}:")]

    def wait_until(self, condition):
        with self._changed:
            assert self._changed.wait_for(condition, PATIENCE), "\n".join(self.lines[-40:])

    def wait_for(self, name, text):
        """Until that is the last thing printed under the name."""
        self.wait_until(lambda: self.printed(name)[-1:] == [text])

    def settle(self):
        """Until Pd has done all that was sent before."""
        done = len(self.printed("settled"))
        self.send("settle bang")
        self.wait_until(lambda: len(self.printed("settled")) > done)

    def errors(self):
        return [line for line in self.lines if re.search(r"^error|^verbose\(0|couldn't create|failed", line)]

    def __enter__(self):
        return self

    def __exit__(self, failure, *_):
        self._process.terminate()
        self._process.wait()
        self._reader.join()
        self._process.stderr.close()
        self._socket.close()
        assert failure or self.errors() == []


def _controls(folder, port):
    connecting = ("loadbang", f"connect 127.0.0.1 {port}(", "netsend")
    sending = ("list", "t l l", "list split 1", "list split 1", "list trim", "send")
    wires = [(0, 0, 1, 0), (1, 0, 2, 0), (2, 1, 3, 0), (3, 0, 4, 0), (4, 1, 5, 0), (5, 0, 8, 1), (4, 0, 6, 0)]
    wires += [(6, 1, 7, 0), (7, 0, 8, 0), ("settle", 0, "settled", 0)]
    return bench(folder, *connecting, *sending, wires=wires)

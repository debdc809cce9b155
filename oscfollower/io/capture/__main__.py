"""Does the task in its one JSON argument, and reports in lines of JSON. `io/device.py` is the other end."""

import faulthandler
import json
import os
import socket
import sys
import threading
import time
from contextlib import suppress
from typing import Any

from oscfollower.errors import InputError
from oscfollower.io.capture import midi_port, sound_card

_LOOK_EVERY = 0.1  # seconds
_HUNG_OPENING, _HUNG = 20.0, 3.0  # seconds stuck in a driver, after which the process ends itself


def _report(**fields: Any) -> None:
    print("\n" + json.dumps(fields), flush=True)


def _end_with_parent() -> None:
    os.read(sys.stdin.fileno(), 1)
    os._exit(0)


def _work(task: dict[str, Any]) -> None:
    driver = sound_card if task["kind"] == "audio" else midi_port
    if task["port"] is None:
        _report(devices=driver.devices())
        return
    link = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
    link.setblocking(False)
    link.connect(("127.0.0.1", task["port"]))

    def send(packet: bytes) -> None:
        with suppress(OSError):
            link.send(packet)

    source = driver.Source(task, send)
    _report(opened=source.name)
    while source.is_alive():
        faulthandler.dump_traceback_later(_HUNG, exit=True)
        time.sleep(_LOOK_EVERY)
    _report(fault="it has stopped answering")
    os._exit(0)  # before the source can be closed, which may never return


def main() -> None:
    threading.Thread(target=_end_with_parent, daemon=True).start()
    faulthandler.dump_traceback_later(_HUNG_OPENING, exit=True)  # fires even if a driver holds the GIL
    try:
        _work(json.loads(sys.argv[1]))
    except Exception as error:
        _report(fault=str(error) if isinstance(error, InputError) else f"the driver failed: {error!r}")
    finally:
        os._exit(0)


if __name__ == "__main__":
    main()

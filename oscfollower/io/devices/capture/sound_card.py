"""One channel of a sound card, as /audio messages; and perhaps another, as /speakers."""

import random
import struct
import sys
import time
from array import array
from collections.abc import Callable
from typing import Any

from oscfollower.errors import InputError
from oscfollower.io.devices.capture.names import find_name
from oscfollower.io.osc.packets import AUDIO_HEAD, SEQ_WRAP, SPEAKERS_HEAD

_BLOCK = 256
_DEAD = 1.0  # seconds with no callback: a lost device raises nothing
_TAGS = b",ii" + b"f" * _BLOCK + b"\0"
_COUNTS = struct.Struct(">ii")


def _sounddevice() -> Any:
    try:
        import sounddevice
    except OSError:
        cause = "sound cards need PortAudio (on Debian or Ubuntu: sudo apt install libportaudio2)"
        raise InputError(cause) from None
    return sounddevice


def _inputs() -> list[dict[str, Any]]:
    return [device for device in _sounddevice().query_devices() if device["max_input_channels"]]


def devices() -> list[dict[str, Any]]:
    sounddevice = _sounddevice()
    return [
        {
            "name": device["name"],
            "channels": device["max_input_channels"],
            "rate": round(device["default_samplerate"]),
            "system": sounddevice.query_hostapis(device["hostapi"])["name"],
            "default": device["index"] == sounddevice.default.device[0],
        }
        for device in _inputs()
    ]


def _choose(name: str | None, again: bool) -> dict[str, Any]:
    inputs = _inputs()
    if name is None:
        default = [device for device in inputs if device["index"] == _sounddevice().default.device[0]]
        if not default:
            raise InputError("there is no default sound card; `oscfollower devices` lists the others")
        return default[0]
    found = find_name(name, [device["name"] for device in inputs], "sound card", again=again)
    # Windows offers each card through several systems, of which the default is the slowest.
    return min((d for d in inputs if d["name"] == found), key=lambda d: d["default_low_input_latency"])


class Source:
    def __init__(self, task: dict[str, Any], send: Callable[[bytes], object]) -> None:
        sounddevice = _sounddevice()
        device = _choose(task["name"], task.get("again", False))
        self.name: str = device["name"]
        self._send = send
        # The feed goes first, so that it is there when its audio is heard.
        self._channels = {SPEAKERS_HEAD: task["speakers_channel"]} if task["speakers_channel"] else {}
        self._channels[AUDIO_HEAD] = task["channel"] or 1
        self._width = max(self._channels.values())
        self._rate = task["rate"] or round(device["default_samplerate"])
        self._seq = random.randrange(SEQ_WRAP)  # so that it is not taken for the last process's count
        self._called = time.monotonic()
        if self._width > (channels := device["max_input_channels"]):
            raise InputError(f"'{self.name}' has no channel {self._width}; it has {channels}")
        try:
            self._stream = sounddevice.RawInputStream(
                self._rate, _BLOCK, device["index"], self._width, "float32", "low", callback=self._hear
            )
            self._stream.start()
        except sounddevice.PortAudioError as error:
            raise InputError(f"'{self.name}' cannot be opened at {self._rate} Hz: {error.args[0]}") from None
        self._called = time.monotonic() + _DEAD  # wireless devices are slow to start

    def is_alive(self) -> bool:
        return time.monotonic() - self._called < _DEAD

    def close(self) -> None:
        self._stream.close()

    def _hear(self, frames: Any, _count: int, _times: Any, status: Any) -> None:
        """Runs in the driver's thread, so it must not wait."""
        self._called = time.monotonic()
        samples = array("f", bytes(frames))
        if sys.byteorder == "little":
            samples.byteswap()
        self._seq = (self._seq + 1 + status.input_overflow) % SEQ_WRAP  # an overflow shows as a lost block
        counts = _COUNTS.pack(self._seq, self._rate)
        for head, channel in self._channels.items():
            self._send(head + _TAGS + counts + samples[channel - 1 :: self._width].tobytes())

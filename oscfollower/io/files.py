"""Performances in files: reading them, and playing them to an engine."""

import re
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from oscfollower.engine.base import Engine
from oscfollower.engine.conditioning import check_rate
from oscfollower.errors import InputError
from oscfollower.followers import InputKind
from oscfollower.followers.base import Samples
from oscfollower.outputs import Output

if TYPE_CHECKING:
    from soundfile import SoundFile

Progress = Callable[[float], None]  # told the share of the file that is done

_BLOCK = 1 << 15


def input_kind(path: Path | str) -> InputKind:
    """Decided by what the file holds, whatever its name."""
    try:
        with Path(path).open("rb") as file:
            head = file.read(12)
    except OSError as error:
        raise InputError((error.strerror or "cannot be read").lower(), file=path) from None
    if not head:
        raise InputError("the file is empty", file=path)
    return "midi" if head.startswith(b"MThd") or head[8:] == b"RMID" else "audio"


def audio_blocks(path: Path | str, progress: Progress | None = None) -> Iterator[tuple[Samples, int]]:
    """The sound, mixed to mono, and its rate. A damaged file gives what it has, then raises InputError."""
    import soundfile

    with _open_audio(path) as sound:
        mix = np.full(sound.channels, 1 / sound.channels, np.float32)
        while len(block := sound.read(_BLOCK, dtype="float32")):
            yield (block if sound.channels == 1 else block @ mix), sound.samplerate


def _open_audio(path: Path | str) -> "SoundFile":
    import soundfile

    input_kind(path)
    try:
        return soundfile.SoundFile(path)
    except soundfile.SoundFileError:
        raise InputError("this is not a WAV, AIFF, FLAC, Ogg or MP3 file", file=path) from None


def read_audio(path: Path | str) -> tuple[Samples, int]:
    """The whole sound, mixed to mono, and its rate."""
    blocks = list(audio_blocks(path))
    return np.concatenate([samples for samples, _ in blocks]), blocks[0][1]


def play_file(engine: Engine, path: Path | str, progress: Progress | None = None) -> Iterator[Output]:
    """Play an audio or MIDI file to an engine, as fast as it can listen."""
    if input_kind(path) == "audio":
        for samples, rate in audio_blocks(path, progress):
            yield from engine.audio(samples, rate)
        return
    from oscfollower.score.midi_file import read_performance

    keys, before = read_performance(Path(path)), 0.0
    for done, (seconds, pitch, velocity) in enumerate(keys, 1):
        yield from engine.advance(seconds - before)
        yield from engine.note(pitch, velocity)
        before = seconds
        if progress:
            progress(done / len(keys))

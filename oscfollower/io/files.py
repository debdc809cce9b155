"""Performances in files: reading them, and playing them to an engine."""

from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np

from oscfollower.core.arrays import Samples
from oscfollower.core.types import InputKind
from oscfollower.engine.base import Engine
from oscfollower.errors import InputError
from oscfollower.outputs import Output

Progress = Callable[[float], None]  # is told the share of the file that is done

_HEAD_BYTES = 12


def input_kind(path: Path | str) -> InputKind:
    """Decided by what the file holds, whatever its name."""
    head = _head(Path(path))
    return "midi" if head.startswith(b"MThd") or head[8:] == b"RMID" else "audio"


def audio_blocks(path: Path | str, progress: Progress | None = None) -> Iterator[tuple[Samples, int]]:
    """The sound, mixed to mono, and its rate. A damaged file gives what it has, then raises InputError."""
    from oscfollower.io.sound_file import decode

    return decode(Path(path), _head(Path(path)), progress)


def read_audio(path: Path | str) -> tuple[Samples, int]:
    """The whole sound, mixed to mono, and its rate."""
    blocks = list(audio_blocks(path))
    return np.concatenate([samples for samples, _ in blocks]), blocks[0][1]


def check_performance(path: Path | str) -> InputKind:
    """Refuse at once a file that cannot even be begun."""
    kind = input_kind(path)
    if kind == "audio":
        next(audio_blocks(path))
    else:
        _read_keys(path)
    return kind


def play_file(
    engine: Engine, path: Path | str, progress: Progress | None = None, *, speakers: Path | str | None = None
) -> Iterator[Output]:
    """Play a file to an engine, as fast as it can listen, and yield the engine's outputs.

    Args:
        engine: Of the file's kind: "audio" for WAV, AIFF, FLAC, Ogg or MP3, and "midi" for a MIDI file.
        path: The file. Its contents decide its format, not its name.
        progress: Is called now and then with the share of the file that is done, from 0 to 1.
        speakers: A sound file of what the loudspeakers were sent, which starts when the performance does. It
            may have any length, rate and number of channels.

    Raises:
        InputError: A file cannot be read. A damaged one yields what it holds first.

    Example:
        >>> engine = ScoreEngine(load_piece("lantern.yaml"), "audio")
        >>> cues = [o for o in play_file(engine, "take.wav") if isinstance(o, outputs.CueFired)]
    """
    if input_kind(path) == "audio":
        feed = iter(()) if speakers is None else audio_blocks(speakers)
        yield from _play_sound(engine, audio_blocks(path, progress), feed)
        return
    if speakers is not None:
        yield from engine.speakers(*next(audio_blocks(speakers)))  # which says that it has no use for them
    keys, before = _read_keys(path), 0.0
    for done, (seconds, pitch, velocity) in enumerate(keys, 1):
        yield from engine.advance(seconds - before)
        yield from engine.note(pitch, velocity)
        before = seconds
        if progress:
            progress(done / len(keys))


def _play_sound(
    engine: Engine, blocks: Iterator[tuple[Samples, int]], feed: Iterator[tuple[Samples, int]]
) -> Iterator[Output]:
    """Damage in the feed is raised last, so that the whole performance is still followed."""
    block, ahead, damage = next(feed, None), 0.0, None
    for samples, rate in blocks:
        ahead -= len(samples) / rate
        while block and ahead < 0:
            yield from engine.speakers(*block)
            ahead += len(block[0]) / block[1]
            try:
                block = next(feed, None)
            except InputError as error:
                block, damage = None, error
        yield from engine.audio(samples, rate)
    if damage:
        raise damage


def _read_keys(path: Path | str) -> list[tuple[float, int, int]]:
    from oscfollower.score.midi_file import read_performance

    return read_performance(Path(path))


def _head(path: Path) -> bytes:
    try:
        if path.exists() and not (path.is_file() or path.is_dir()):
            raise InputError("this is a pipe or a device; save the sound to a file first", file=path)
        with path.open("rb") as file:
            head = file.read(_HEAD_BYTES)
    except OSError as error:
        raise InputError((error.strerror or "cannot be read").lower(), file=path) from None
    if not head:
        raise InputError("the file is empty", file=path)
    return head

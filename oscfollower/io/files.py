"""Performances in files: reading them, and playing them to an engine."""

import os
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from oscfollower.engine.base import Engine
from oscfollower.engine.conditioning import HIGHEST_RATE, LOWEST_RATE
from oscfollower.errors import InputError
from oscfollower.followers import InputKind
from oscfollower.followers.base import Samples
from oscfollower.outputs import Output

if TYPE_CHECKING:
    from soundfile import SoundFile

Progress = Callable[[float], None]  # is told the share of the file that is done

_BLOCK = 1 << 15
_SIGNATURES = (
    b"RIFF",
    b"RF64",
    b"riff",
    b"FORM",
    b"fLaC",
    b"OggS",
    b"caff",
    b"ID3",
    b"\xff\xfb",
    b"\xff\xf3",
)
# libsndfile reads a file that is cut short as far as it goes, and says so only in its log.
_SHORT_CHUNK = re.compile(r"^ *(?:data|SSND|riff|Riff size) *: (\d+) \(should be (\d+)\)", re.MULTILINE)
_UNENDED_OGG = "Junk after the last page", "lacks an end-of-stream bit"
_UNKNOWN_SIZES = (
    range(0x7FFF0000, 0x80001000),
    range(0xFFFF0000, 1 << 32),
)  # left by programs that write to a pipe
_PADDING_BYTES = 8  # writers disagree on the last few
_UNKNOWN_LENGTH = 1 << 62
_MP3_HEAD = 1 << 12


def input_kind(path: Path | str) -> InputKind:
    """Decided by what the file holds, whatever its name."""
    head = _head(path, 12)
    return "midi" if head.startswith(b"MThd") or head[8:] == b"RMID" else "audio"


def audio_blocks(path: Path | str, progress: Progress | None = None) -> Iterator[tuple[Samples, int]]:
    """The sound, mixed to mono, and its rate. A damaged file gives what it has, then raises InputError."""
    with _open_audio(path) as sound:
        mix, frames = np.full(sound.channels, 1 / sound.channels, np.float32), 0
        while (block := _read(sound)) is not None and len(block):
            frames += len(block)
            with np.errstate(all="ignore"):
                mono = block if sound.channels == 1 else block @ mix
            yield mono, sound.samplerate
            if progress:
                progress(frames / max(sound.frames, frames))
        if block is None or _is_cut_short(sound, frames, path):
            place = f"at {frames / sound.samplerate:.1f} s"
            raise InputError("the file is truncated or damaged", file=path, place=place)
        if not frames:
            raise InputError("the file holds no sound", file=path)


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


def play_file(engine: Engine, path: Path | str, progress: Progress | None = None) -> Iterator[Output]:
    """Play an audio or MIDI file to an engine, as fast as it can listen."""
    if input_kind(path) == "audio":
        for samples, rate in audio_blocks(path, progress):
            yield from engine.audio(samples, rate)
        return
    keys, before = _read_keys(path), 0.0
    for done, (seconds, pitch, velocity) in enumerate(keys, 1):
        yield from engine.advance(seconds - before)
        yield from engine.note(pitch, velocity)
        before = seconds
        if progress:
            progress(done / len(keys))


def _read_keys(path: Path | str) -> list[tuple[float, int, int]]:
    from oscfollower.score.midi_file import read_performance

    return read_performance(Path(path))


def _head(path: Path | str, size: int, start: int = 0) -> bytes:
    try:
        if Path(path).exists() and not (Path(path).is_file() or Path(path).is_dir()):
            raise InputError("this is a pipe or a device; save the sound to a file first", file=path)
        with Path(path).open("rb") as file:
            file.seek(start)
            head = file.read(size)
    except OSError as error:
        raise InputError((error.strerror or "cannot be read").lower(), file=path) from None
    if not head:
        raise InputError("the file is empty", file=path)
    return head


def _open_audio(path: Path | str) -> "SoundFile":
    import soundfile

    head = _head(path, 12)
    try:
        with _decoder_silenced():
            # By descriptor, since by name it would choose some formats from the name's ending.
            sound = soundfile.SoundFile(os.open(path, os.O_RDONLY | getattr(os, "O_BINARY", 0)))
    except soundfile.SoundFileError:
        raise InputError(_why_unreadable(head), file=path) from None
    if not LOWEST_RATE <= sound.samplerate <= HIGHEST_RATE:
        sound.close()
        raise InputError(
            f"its sample rate is {sound.samplerate} Hz; it must be from {LOWEST_RATE} to {HIGHEST_RATE}",
            file=path,
        )
    return sound


def _why_unreadable(head: bytes) -> str:
    if head.startswith(_SIGNATURES):
        return "the file is truncated or damaged, or its encoding is not one that can be read"
    if head.startswith(b"MThd"):
        return "this is a MIDI file, and a sound file is needed"
    if head[4:8] == b"ftyp":
        return "M4A and MP4 files cannot be read; export it as WAV, AIFF, FLAC, Ogg or MP3"
    return "this is not a WAV, AIFF, FLAC, Ogg, MP3 or MIDI file"


def _read(sound: "SoundFile") -> Samples | None:
    """The next block: empty at the end, None where the decoder gives up."""
    import soundfile

    try:
        with _decoder_silenced() if sound.format == "MP3" else nullcontext():
            return sound.read(_BLOCK, dtype="float32")
    except soundfile.SoundFileError:
        return None


def _is_cut_short(sound: "SoundFile", frames: int, path: Path | str) -> bool:
    log = sound.extra_info
    for declared, found in ((int(a), int(b)) for a, b in _SHORT_CHUNK.findall(log)):
        if declared > found + _PADDING_BYTES and not any(declared in sizes for sizes in _UNKNOWN_SIZES):
            return True
    if sound.format == "MP3" and not _states_its_length(path):
        return False
    return frames < sound.frames < _UNKNOWN_LENGTH or all(sign in log for sign in _UNENDED_OGG)


def _states_its_length(mp3: Path | str) -> bool:
    """Without a Xing or Info frame, which follows any ID3 tag, the decoder only guesses at the length."""
    head = _head(mp3, 10)
    tag_size = sum(byte << 7 * place for place, byte in enumerate(reversed(head[6:])))
    frame = _head(mp3, _MP3_HEAD, tag_size if head.startswith(b"ID3") else 0)
    return b"Xing" in frame or b"Info" in frame


@contextmanager
def _decoder_silenced() -> Iterator[None]:
    """The MP3 decoder prints its own complaints straight to standard error."""
    try:
        kept = os.dup(2)
    except OSError:  # there is no standard error
        yield
        return
    try:
        with open(os.devnull, "wb") as nowhere:  # noqa: PTH123
            os.dup2(nowhere.fileno(), 2)
        yield
    finally:
        os.dup2(kept, 2)
        os.close(kept)

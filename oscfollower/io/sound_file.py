"""Decoding a sound file from its start to its end, and noticing if it is not all there."""

import os
import re
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path

import numpy as np
import soundfile

from oscfollower.core.arrays import Samples
from oscfollower.core.ranges import SAMPLE_RATE
from oscfollower.errors import InputError

_BLOCK = 1 << 15
if sys.platform == "win32":
    _BINARY = os.O_BINARY
else:
    _BINARY = 0
_SIGNATURES = re.compile(rb"RIFF|RF64|riff|FORM|fLaC|OggS|caff|ID3|\xff[\xe2\xe3\xf2\xf3\xfa\xfb]")
_DAMAGED = "the file is truncated or damaged"

# libsndfile reads a file that is cut short as far as it goes, and says so only in its log.
_SHORT_CHUNK = re.compile(r"^ *(?:data|SSND|riff|Riff size) *: (\d+) \(should be (\d+)\)", re.MULTILINE)
_UNENDED_OGG = "Junk after the last page", "lacks an end-of-stream bit"
_PADDING_BYTES = 8  # writers disagree on the last few
# A program that writes to a pipe cannot know the length, and puts one of these.
_UNKNOWN_SIZES = range(0x7F000000, 0x80001000), range(0xFFFF0000, 1 << 32)
_UNKNOWN_FRAMES = 1 << 62
_MP3_FRAME_BYTES = 1 << 12  # more than any frame has


class _Stream(soundfile.SoundFile):
    def seekable(self) -> bool:
        """If it may, soundfile seeks after every read, and each seek leaves a hole in an MP3."""
        return False


def decode(
    path: Path, head: bytes, progress: Callable[[float], None] | None
) -> Iterator[tuple[Samples, int]]:
    """`head` is the file's first dozen bytes."""
    with _open(path, head) as sound:
        if not SAMPLE_RATE.low <= sound.samplerate <= SAMPLE_RATE.high:
            limits = f"it must be from {SAMPLE_RATE.low} to {SAMPLE_RATE.high}"
            raise InputError(f"its sample rate is {sound.samplerate} Hz; {limits}", file=path)
        mix, frames = np.full(sound.channels, 1 / sound.channels, np.float32), 0
        while (block := _read(sound)) is not None and len(block):
            frames += len(block)
            with np.errstate(all="ignore"):
                mono = block if sound.channels == 1 else block @ mix
            yield mono, sound.samplerate
            if progress:
                progress(frames / max(sound.frames, frames))
        if fault := _DAMAGED if block is None else _fault(sound, frames, path, head):
            raise InputError(fault, file=path, place=f"at {frames / sound.samplerate:.1f} s")
        if not frames:
            raise InputError("the file holds no sound", file=path)


def _open(path: Path, head: bytes) -> _Stream:
    try:
        with _decoder_silenced():
            # By descriptor, or the ending of the name could choose the format.
            return _Stream(os.open(path, os.O_RDONLY | _BINARY))
    except soundfile.SoundFileError:
        if _SIGNATURES.match(head):
            cause = f"{_DAMAGED}, or its encoding is not one that can be read"
        elif head.startswith(b"MThd"):
            cause = "this is a MIDI file, and a sound file is needed"
        elif head[4:8] == b"ftyp":
            cause = "M4A and MP4 files cannot be read; export it as WAV, AIFF, FLAC, Ogg or MP3"
        else:
            cause = "this is not a WAV, AIFF, FLAC, Ogg, MP3 or MIDI file"
        raise InputError(cause, file=path) from None


def _read(sound: _Stream) -> Samples | None:
    """The next block: empty at the end, None where the decoder gives up."""
    try:
        with _decoder_silenced() if sound.format == "MP3" else nullcontext():
            return sound.read(_BLOCK, dtype="float32")
    except soundfile.SoundFileError:
        return None


def _fault(sound: _Stream, frames: int, path: Path, head: bytes) -> str | None:
    """Why the frames that were read are not the whole sound."""
    if sound.format == "MP3" and not _states_its_length(path, head):
        unread = path.stat().st_size - os.lseek(sound.name, 0, os.SEEK_CUR)
        stopped_at_guess = frames == sound.frames and unread > _MP3_FRAME_BYTES
        return "this MP3 does not state its length; convert it to WAV or FLAC" if stopped_at_guess else None
    log = sound.extra_info
    for declared, found in ((int(a), int(b)) for a, b in _SHORT_CHUNK.findall(log)):
        if declared > found + _PADDING_BYTES and not any(declared in sizes for sizes in _UNKNOWN_SIZES):
            return _DAMAGED
    is_short = frames < sound.frames < _UNKNOWN_FRAMES or all(sign in log for sign in _UNENDED_OGG)
    return _DAMAGED if is_short else None


def _states_its_length(mp3: Path, head: bytes) -> bool:
    """Without a Xing or Info frame, which follows any ID3 tag, the decoder goes by a guess at the length."""
    tag_bytes = sum(byte << 7 * place for place, byte in enumerate(reversed(head[6:10])))
    with mp3.open("rb") as file:
        file.seek(tag_bytes if head.startswith(b"ID3") else 0)
        first_frame = file.read(_MP3_FRAME_BYTES)
    return b"Xing" in first_frame or b"Info" in first_frame


@contextmanager
def _decoder_silenced() -> Iterator[None]:
    """The MP3 decoder prints its own complaints straight to standard error."""
    with Path(os.devnull).open("wb") as nowhere:
        kept = os.dup(2)
        os.dup2(nowhere.fileno(), 2)
        try:
            yield
        finally:
            os.dup2(kept, 2)
            os.close(kept)

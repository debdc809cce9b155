"""What the operator sees: a live panel on a terminal, or plain lines in a pipe."""

import os
import sys
from collections.abc import Iterator, Mapping
from datetime import datetime
from typing import NamedTuple, TextIO

from oscfollower.core.text import plain
from oscfollower.daemon.cue_log import HEADER, LogEntry
from oscfollower.daemon.session import PieceInfo
from oscfollower.io.spool import Spool
from oscfollower.outputs import Meter, Status

_QUEUE_BYTES = 1 << 18  # bytes kept for a reader that has stopped reading
_TIMEOUT = 0.3  # seconds that such a reader may hold up the exit
_METER_FLOOR_DB, _METER_WIDTH = -60.0, 20
_NOTES = ("C", "C#", "D", "Eb", "E", "F", "F#", "G", "Ab", "A", "Bb", "B")

_CLEAR_BELOW, _WRAP_OFF, _WRAP_ON, _UP = "\r\x1b[J", "\x1b[?7l", "\x1b[?7h", "\x1b[A"
_BOLD, _RED, _GREEN, _YELLOW, _RESET = "\x1b[1m", "\x1b[31m", "\x1b[32m", "\x1b[33m", "\x1b[0m"
_COLOURS = {"following": _GREEN, "lost": _RED, "stopped": _YELLOW, "paused": _YELLOW}


class View(NamedTuple):
    status: Status
    cue_names: Mapping[int, str]
    input: str  # as in /link
    meter: Meter | None
    piece: PieceInfo | None = None
    speakers: bool = False  # whether their feed is arriving


class Channel:
    """Standard output or error, which may be closed, stuck or short of characters."""

    def __init__(self, stream: TextIO | None) -> None:
        self._spool = Spool(stream.fileno(), capacity=_QUEUE_BYTES) if stream else None
        self._encoding = stream.encoding if stream else "ascii"

    def write(self, text: str) -> None:
        if self._spool:
            self._spool.put(text.encode(self._encoding, "replace"))

    def flush(self) -> None:
        if self._spool:
            self._spool.flush()

    def close(self) -> None:
        if self._spool:
            self._spool.close(_TIMEOUT)


class PlainScreen:
    """Rows on standard output; remarks on standard error."""

    is_live = False

    def __init__(self) -> None:
        self._out, self._err = Channel(sys.stdout), Channel(sys.stderr)
        self._out.write(HEADER)

    def say(self, text: str) -> None:
        self._err.write(plain(text) + "\n")

    def add(self, entry: LogEntry, line: str) -> None:
        self._out.write(line)

    def show(self, view: View) -> None:
        """There is no panel in a pipe."""

    def flush(self) -> None:
        self._out.flush()
        self._err.flush()

    def close(self) -> None:
        self._out.close()
        self._err.close()


class LiveScreen:
    """Cues and remarks scroll up above a panel that is drawn again in place."""

    is_live = True

    def __init__(self) -> None:
        if sys.platform == "win32":
            os.system("")  # running any command makes the console obey escape codes
        self._out = Channel(sys.stdout)
        self._err = None if sys.stderr and sys.stderr.isatty() else Channel(sys.stderr)
        self._colour = not os.environ.get("NO_COLOR")
        self._panel = ""

    def say(self, text: str) -> None:
        self._scroll(text)
        if self._err:
            self._err.write(plain(text) + "\n")

    def add(self, entry: LogEntry, line: str) -> None:
        if entry.cue is not None:
            why = f" ({entry.why})" if entry.why else ""
            self._scroll(f"{entry.event} {entry.cue} {entry.name}".rstrip() + why)
        elif entry.event == "command":
            self._scroll(entry.name)

    def show(self, view: View) -> None:
        lines = panel(view)
        if self._colour:
            state = view.status.state
            lines[0] = lines[0].replace(
                state.upper(), _BOLD + _COLOURS.get(state, "") + state.upper() + _RESET, 1
            )
        # The cursor rests above the panel, and long lines are cut: no size of window can leave litter.
        drawn = _WRAP_OFF + "".join(f"\n{line}" for line in lines) + _UP * len(lines) + "\r" + _WRAP_ON
        if drawn != self._panel:
            self._panel = drawn
            self._out.write(_CLEAR_BELOW + drawn)

    def flush(self) -> None:
        self._out.flush()
        if self._err:
            self._err.flush()

    def close(self) -> None:
        self._out.write(_CLEAR_BELOW)
        self._out.close()
        if self._err:
            self._err.close()

    def _scroll(self, text: str) -> None:
        self._out.write(f"{_CLEAR_BELOW}{datetime.now():%H:%M:%S}  {plain(text)}\n{self._panel}")


Screen = PlainScreen | LiveScreen


def open_screen() -> Screen:
    is_terminal = sys.stdout is not None and sys.stdout.isatty() and os.environ.get("TERM") != "dumb"
    return LiveScreen() if is_terminal else PlainScreen()


def panel(view: View) -> list[str]:
    status = view.status

    def cue(number: int) -> str:
        return plain(f"{number} {view.cue_names.get(number, '')}".rstrip()) if number else "-"

    place = f"bar {plain(status.bar):<5} beat {status.beat_in_bar:<5.3g}"
    return [
        f"{status.state.upper():<10} {place} tempo {status.bpm:<4.0f} "
        f"confidence {status.confidence:<5.0%} {status.mode}",
        f"last cue   {cue(status.last_cue):<20} next cue {cue(status.next_cue)}",
        f"input      {_input(view)}",
        *(["speakers   their feed is arriving"] if view.speakers else ()),
        *(_piece_lines(view.piece) if view.piece else ()),
    ]


def _piece_lines(piece: PieceInfo) -> Iterator[str]:
    if piece.pieces:
        where = f"{piece.number} of {piece.pieces}" if piece.number else "not listed:"
        after = f"then {piece.next_title}" if piece.next_title else "nothing follows"
        yield plain(f"piece      {where + ' ' + piece.title:<20} {after}")
    if piece.edited:
        yield "EDITED     the files on disk differ from what is loaded; /reload takes them up"


def _input(view: View) -> str:
    if view.input == "none":
        return "nothing is arriving"
    if view.meter is None:
        return "MIDI notes" if view.input == "midi" else "audio"
    level, pitch = view.meter.level_db, round(view.meter.pitch)
    lit = max(0, min(round(_METER_WIDTH * (1 - level / _METER_FLOOR_DB)), _METER_WIDTH))
    note = f"  {_NOTES[pitch % 12]}{pitch // 12 - 1}" if pitch else ""
    return f"[{'#' * lit:<{_METER_WIDTH}}] {level:4.0f} dB{note}"

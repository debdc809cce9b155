"""Changing what is loaded: /load, /reload, a piece that is edited, and the pieces of a programme."""

import math
from typing import NamedTuple

from oscfollower.daemon.edits import Digests, EditWatcher
from oscfollower.daemon.evening import Evening
from oscfollower.daemon.loader import LoadedPiece, Loader, LoadResult
from oscfollower.daemon.publisher import Publisher
from oscfollower.daemon.session import Session
from oscfollower.engine import standby
from oscfollower.errors import InputError

_DOUBLED_PRESS = 2.0  # seconds within which the same step through the programme is taken for a slip
_LEVELS = {"gain_db": ("gain", "dB"), "silence_db": ("silence", "dB"), "tuning_hz": ("tuning", "Hz")}


class _Interrupted(NamedTuple):
    """A piece that was left with cues to come, in concert mode. It is kept until another is played."""

    number: int
    snapshot: standby.Saved


class PieceChanger:
    """Where a method returns True, the piece has changed and is to be announced."""

    def __init__(
        self, session: Session, publisher: Publisher, loader: Loader, watcher: EditWatcher, *, watch: bool
    ) -> None:
        self._session, self._publisher, self._loader = session, publisher, loader
        self._watcher, self._watch = watcher, watch
        self._last_edit: Digests | None = None  # that was announced, or tried by --watch
        self._last_step = 0, -math.inf  # its direction and time
        self._interrupted: _Interrupted | None = None

    def load(self, name: str) -> None:
        self._loader.load(name)

    def reload(self, *, asked: bool = True) -> None:
        self._loader.reload(self._session.path, confined=self._session.came_by_load, asked=asked)

    def check(self) -> bool:
        """Called ten times a second."""
        changed = False
        if loaded := self._loader.finished():
            try:
                changed = self._take(loaded)
            except Exception as error:
                cause = error if isinstance(error, InputError) else f"the piece cannot be loaded ({error!r})"
                stop = "" if str(cause).endswith(("?", ".")) else "."
                self._publisher.error(f"{cause}{stop} Nothing has changed.")
        for fault in self._session.take_load_faults():
            self._publisher.warn(fault)
        self._check_edits()
        return changed

    def step(self, by: int, now: float) -> bool:
        evening = self._evening()
        if self._last_step[0] == by and now - self._last_step[1] < _DOUBLED_PRESS:
            self._publisher.warn(f"a doubled press was ignored: this is piece {evening.number}")
            return False
        # Back from a piece that /load brought in is the piece that it replaced.
        number = evening.number + (max(by, 0) if self._session.came_by_load else by)
        if not 1 <= number <= evening.count:
            raise InputError(f"this is the {'last' if by > 0 else 'first'} piece of the programme")
        self.go_to(number)
        self._last_step = by, now
        return True

    def go_to(self, number: int) -> None:
        session, evening = self._session, self._evening()
        left, before, status = session.info, session.snapshot(), session.status()
        if number == left.number != 0:
            raise InputError(f"this is piece {number} already; /start goes to its top")
        piece, in_concert = evening.piece(number), status.mode == "concert"
        place = piece.top
        if in_concert and self._interrupted and self._interrupted.number == number:
            place = self._interrupted.snapshot
        assert place is not None
        time = max(session.time, *(engine.time for engine in piece.engines.values()))  # never backwards
        snapshot = standby.stopped_after(before, place, status.mode, time)
        session.change_to_listed(number, snapshot)
        self._loader.cancel()
        self._last_step = 0, -math.inf

        publisher, begun = self._publisher, standby.has_begun(before)
        publisher.log("load", name=str(piece.path), why=f"piece {number} of {evening.count}")
        how = "at its top until /start" if place is piece.top else "where it was left; /listen 1 carries on"
        publisher.say(f"Piece {number} of {evening.count}: {piece.title}, stopped {how}.")
        if begun or place is not piece.top:
            self._interrupted = None
        if left.number and begun and status.next_cue and in_concert:
            self._interrupted = _Interrupted(left.number, before)
            way_back = f"to carry on with it, send /gotopiece {left.number} and /listen 1"
            publisher.warn(f"{left.title} was left before cue {status.next_cue}; {way_back}")
        elif left.number and not begun and number == left.number + 1:
            publisher.warn(f"{left.title} was not played; /previouspiece goes back to it")
        self._report_pending(left.title, before)
        self._report_kept(piece, snapshot)

    def _evening(self) -> Evening:
        if self._session.evening is None:
            raise InputError("there is no programme; start the daemon with a programme file")
        return self._session.evening

    def _report_pending(self, title: str, before: standby.Saved) -> None:
        timed, anchored = standby.pending_counts(before)
        if timed:
            self._publisher.warn(f"{_messages(timed)} of {title} will still go out, until /start or /stop")
        if anchored:
            self._publisher.warn(f"{_messages(anchored)} of {title} will not go out: the bar never came")

    def _report_kept(self, piece: LoadedPiece, snapshot: standby.Saved) -> None:
        """Where what is kept overrules the new piece's own file."""
        kept = snapshot["settings"]
        if piece.own_settings.get("mode") == "concert" != kept["mode"]:
            self._publisher.warn(f"rehearsal mode is kept, though {piece.title} asks for concert mode")
        for name, (word, unit) in _LEVELS.items():
            if name in kept and (own := piece.own_settings.get(name, kept[name])) != kept[name]:
                self._publisher.warn(
                    f"the {word} of {kept[name]:g} {unit} is kept, though {piece.title} asks for {own:g}"
                )

    def _take(self, loaded: LoadResult) -> bool:
        piece, session = loaded.result, self._session
        in_concert = session.status().mode == "concert"
        if in_concert and not loaded.asked:  # the mode changed while it was being read
            self._last_edit = None
            return False
        if isinstance(piece, Exception):
            raise piece
        snapshot = session.snapshot() if loaded.keep_place else None
        session.change_piece(piece, snapshot, came_by_load=session.came_by_load or not loaded.keep_place)
        self._publisher.log("load", name=str(piece.path))
        self._publisher.say(f"Loaded {piece.title}, with {len(piece.cue_names)} cues.")
        for warning in piece.warnings:
            self._publisher.warn(warning)
        if in_concert and session.status().mode != "concert":
            self._publisher.warn(f"concert mode is off with {piece.title}; send /mode concert")
        return True

    def _check_edits(self) -> None:
        session = self._session
        edit = self._watcher.edit_of(session.digests)
        session.set_edited(edit is not None)
        if edit is None:
            self._last_edit = None
        elif edit != self._last_edit and not self._loader.busy and session.status().mode != "concert":
            self._last_edit = edit
            if self._watch:
                self.reload(asked=False)
            else:
                names = ", ".join(path.name for path in edit if edit[path] != session.digests[path])
                self._publisher.warn(f"{names} has changed on disk; /reload takes it up, and keeps the place")


def _messages(count: int) -> str:
    return "1 message" if count == 1 else f"{count} messages"

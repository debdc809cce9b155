"""Reading a piece and warming its engines in the background, while the old piece plays on."""

import gc
import threading
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from oscfollower.daemon.rig import Rig
from oscfollower.errors import InputError


class Loaded(NamedTuple):
    result: Rig | Exception
    keep_place: bool


class Loader:
    """One load runs at a time. Of those asked for meanwhile, only the last is kept."""

    def __init__(self, make_rig: Callable[[Path], Rig], folder: Path | None) -> None:
        self._make_rig = make_rig
        self._folder = folder.resolve() if folder else None
        self._busy = False
        self._loaded: Loaded | None = None
        self._next: tuple[Callable[[], Rig], bool] | None = None
        self._keeps_place = True

    def reload(self, path: Path | None, *, confined: bool) -> None:
        if self._busy and not self._keeps_place:
            raise InputError("another piece is still loading", place="/reload")
        if path is None:
            raise InputError("no piece is loaded", place="/reload")
        self._start(lambda: self.from_folder(path) if confined else self._make_rig(path), keep_place=True)

    def load(self, name: str) -> None:
        self._start(lambda: self.from_folder(name), keep_place=False)

    def from_folder(self, name: Path | str) -> Rig:
        """Links and dots are resolved first, so that neither leads out of the folder."""
        if self._folder is None:
            raise InputError("start the daemon with --pieces FOLDER to allow loading from there")
        path = (self._folder / name).resolve()
        if not self._holds(path):
            raise InputError("this is outside the folder given with --pieces", file=name)
        if not path.is_file():
            raise InputError("there is no such file in the folder given with --pieces", file=name)
        strays = InputError("it names a file outside the folder given with --pieces", file=name)
        try:
            rig = self._make_rig(path)
        except InputError as error:  # which may quote the file that it is about
            raise error if self._holds(error.file or path) else strays from None
        if not all(map(self._holds, rig.sources)):
            raise strays
        return rig

    def finished(self) -> Loaded | None:
        loaded = self._loaded
        if loaded is not None:
            self._loaded, self._busy = None, False
            following, self._next = self._next, None
            if following:
                self._start(following[0], keep_place=following[1])
        return loaded

    def _holds(self, path: Path | str) -> bool:
        return self._folder is not None and Path(path).resolve().is_relative_to(self._folder)

    def _start(self, make: Callable[[], Rig], *, keep_place: bool) -> None:
        self._keeps_place = keep_place
        if self._busy:
            self._next = make, keep_place
            return
        self._busy = True
        threading.Thread(target=self._run, args=(make, keep_place), name="load", daemon=True).start()

    def _run(self, make: Callable[[], Rig], keep_place: bool) -> None:
        try:
            rig = make()
            gc.collect()  # what is frozen is never collected, so the litter goes first
            gc.freeze()  # or a later collection would walk the whole score in mid-piece
            self._loaded = Loaded(rig, keep_place)
        except Exception as error:  # whatever the file holds, the old piece plays on
            self._loaded = Loaded(error, keep_place)

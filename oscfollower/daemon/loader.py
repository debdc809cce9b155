"""Reading a piece and warming its engines in the background, while the old piece plays on."""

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
        self.make_rig = make_rig
        self.busy = False
        self._folder = folder.resolve() if folder else None
        self._loaded: Loaded | None = None
        self._next: tuple[Callable[[], Path], bool] | None = None
        self._keeps_place = True

    def reload(self, path: Path | None) -> None:
        if self.busy and not self._keeps_place:
            raise InputError("another piece is still loading")
        if path is None:
            raise InputError("no piece is loaded")
        self._start(lambda: path, keep_place=True)

    def load(self, name: str) -> None:
        self._start(lambda: self.permitted(name), keep_place=False)

    def permitted(self, name: str) -> Path:
        """Links and dots are resolved first, so that neither leads out of the folder."""
        if self._folder is None:
            raise InputError("start the daemon with --pieces FOLDER to allow loading from there")
        path = (self._folder / name).resolve()
        if not path.is_relative_to(self._folder):
            raise InputError("this is outside the folder given with --pieces", file=name)
        if not path.is_file():
            raise InputError("there is no such file in the folder given with --pieces", file=name)
        return path

    def finished(self) -> Loaded | None:
        loaded, self._loaded = self._loaded, None
        if loaded is not None:
            self.busy = False
            following, self._next = self._next, None
            if following:
                self._start(following[0], keep_place=following[1])
        return loaded

    def _start(self, find: Callable[[], Path], *, keep_place: bool) -> None:
        self._keeps_place = keep_place
        if self.busy:
            self._next = find, keep_place
            return
        self.busy = True
        threading.Thread(target=self._run, args=(find, keep_place), name="load", daemon=True).start()

    def _run(self, find: Callable[[], Path], keep_place: bool) -> None:
        try:
            self._loaded = Loaded(self.make_rig(find()), keep_place)
        except Exception as error:  # whatever the file holds, the old piece plays on
            self._loaded = Loaded(error, keep_place)

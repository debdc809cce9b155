"""A programme's pieces, all loaded and warm, so that a change needs no disk and cannot fail."""

import gc
import threading
from collections.abc import Callable
from pathlib import Path

from oscfollower.daemon.loader import LoadedPiece
from oscfollower.errors import InputError
from oscfollower.score.programme import Entry, Programme


class Evening:
    def __init__(self, programme: Programme, load_piece: Callable[[Path], LoadedPiece]) -> None:
        self._programme = programme
        self._number = 1
        self._load_piece = load_piece
        self._pieces: dict[str, LoadedPiece] = {}  # by name
        self._errors: dict[str, str] = {}
        self._unreported: list[str] = []
        self._thread: threading.Thread | None = None

    @property
    def path(self) -> Path:
        return self._programme.path

    @property
    def programme_title(self) -> str:
        return self._programme.title

    @property
    def number(self) -> int:
        """Of the present piece, or of the one that /load has replaced."""
        return self._number

    @property
    def count(self) -> int:
        return len(self._programme.entries)

    @property
    def name(self) -> str:
        return self._entry(self.number).name

    def select(self, number: int) -> None:
        self._number = number

    def title(self, number: int) -> str:
        """Empty after the last piece."""
        if number > self.count:
            return ""
        entry = self._entry(number)
        return self._pieces[entry.name].title if entry.name in self._pieces else entry.path.stem

    def number_of(self, name: str, formerly: int) -> int | None:
        """Where a piece is now, in a programme that may have been edited or may list it twice."""
        numbers = [n for n, entry in enumerate(self._programme.entries, 1) if entry.name == name]
        return min(numbers, key=lambda number: abs(number - formerly), default=None)

    def load(self, number: int) -> LoadedPiece:
        entry = self._entry(number)
        if entry.name not in self._pieces:
            try:
                self._pieces[entry.name] = self._load_piece(entry.path)
            except InputError as error:
                raise self._programme.error_in(entry, error) from None
        return self._pieces[entry.name]

    def load_all(self) -> None:
        for number in range(1, self.count + 1):
            self.load(number)

    def load_rest_in_background(self) -> None:
        """After a crash, the piece that is being played must not wait for the others, nor fail with them."""
        if not (self._thread and self._thread.is_alive()):
            self._thread = threading.Thread(target=self._load_rest, name="programme", daemon=True)
            self._thread.start()

    def take_faults(self) -> list[str]:
        return [self._unreported.pop(0) for _ in range(len(self._unreported))]

    def piece(self, number: int) -> LoadedPiece:
        """Never touches the disk."""
        if not 1 <= number <= self.count:
            raise InputError(f"there is no piece {number}; the programme has {self.count}")
        name = self._entry(number).name
        if name in self._pieces:
            return self._pieces[name]
        error = self._errors.get(name)
        self.load_rest_in_background()
        if error:
            raise InputError(f"piece {number} did not load, and is being read again: {error}")
        raise InputError(f"piece {number} is still loading; ask again in a moment")

    def replace_present(self, piece: LoadedPiece) -> None:
        self._pieces[self.name] = piece

    def warnings(self) -> list[str]:
        """Of the programme, and of the pieces that are loaded."""
        pieces = self._pieces.copy()
        own = (f"{name}: {warning}" for name, piece in pieces.items() for warning in piece.warnings)
        return [*self._programme.warnings, *own]

    def _entry(self, number: int) -> Entry:
        return self._programme.entries[number - 1]

    def _load_rest(self) -> None:
        for number in (*range(self.number, self.count + 1), *range(1, self.number)):
            try:
                self.load(number)
            except Exception as error:  # whatever the file holds, the present piece plays on
                name, text = self._entry(number).name, str(error) or repr(error)
                if self._errors.get(name) != text:
                    self._unreported.append(
                        f"piece {number} cannot be played until this is put right: {text}"
                    )
                self._errors[name] = text
            gc.collect()  # as after any load
            gc.freeze()

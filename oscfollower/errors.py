"""The one error that users are meant to see."""

from pathlib import Path


class InputError(Exception):
    """Something that the user gave cannot be used. Commands print it and exit with 2."""

    def __init__(self, cause: str, *, file: Path | str | None = None, place: str | None = None) -> None:
        super().__init__(": ".join(str(part) for part in (file, place, cause) if part))
        self.cause = cause
        self.file = file
        self.place = place

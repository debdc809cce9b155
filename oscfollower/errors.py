"""The one error that users are meant to see."""

from pathlib import Path


class InputError(Exception):
    """Something that the user gave cannot be used. Commands print it and exit with 2.

    Args:
        cause: What is wrong, in words for the user.
        file: The file at fault, if there is one.
        place: Where in it, or which flag or message.

    Example:
        >>> print(InputError("there is no bar 99", file="piece.yaml", place="line 4"))
        piece.yaml: line 4: there is no bar 99
    """

    def __init__(self, cause: str, *, file: Path | str | None = None, place: str | None = None) -> None:
        super().__init__(": ".join(str(part) for part in (file, place, cause) if part))
        self.cause = cause
        self.file = file
        self.place = place

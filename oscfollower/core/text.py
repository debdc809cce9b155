"""Showing text that came from a file or a packet."""


def plain(text: str) -> str:
    """The text on one line, with nothing that a terminal or a table would act on."""
    return "".join(character if character.isprintable() else " " for character in text)

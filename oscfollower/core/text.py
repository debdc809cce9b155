"""Showing text that came from a file or a packet."""


def plain(text: str) -> str:
    """The text on one line, with nothing that a terminal or a table would act on."""
    return "".join(character if character.isprintable() else " " for character in text)


def cell(text: str) -> str:
    """The text for a tab-separated table, such that a spreadsheet shows it and does not compute it."""
    text = plain(text)
    if text.lstrip().startswith(("=", "+", "-", "@", "'")):  # quoting would not stop a formula
        return "'" + text
    if text.lstrip().startswith('"'):  # which would open a cell that runs on
        return '"' + text.replace('"', '""') + '"'
    return text

"""Undoing what word processors and Windows do to YAML. Every line keeps its number."""

import re

ODD_SPACES = re.compile("[\u00a0\u2000-\u200a\u202f\u3000]")
INVISIBLE = re.compile("[\u200b\u200e\u200f\u2060\u00ad]")
FENCE = re.compile(r"^```\w*$", re.MULTILINE)  # copied along with an example
BULLET = re.compile("^([ \t]*)[\u2013\u2014\u2212\u2022](?=[ \t])", re.MULTILINE)
CRAMPED_DASH = re.compile(r"^([ \t]*)-(?=/)", re.MULTILINE)
CRAMPED_KEY = re.compile(
    r"^([ \t]*(?:-[ \t]+)?(?:score|part|bar|beat|mark|label|name|number|send|message)):(?=[^\s:])",
    re.MULTILINE | re.IGNORECASE,
)
CURLY_DOUBLE, CURLY_SINGLE = "“”„", "\u2018\u2019\u201a"
# A quoted value or key. Straight quotes are matched too, so that what they hold is left alone.
QUOTED_VALUE = re.compile(
    rf"""(?P<before>^[ \t]*(?:-[ \t]+)?|:[ \t]+|[\[{{,][ \t]*)
    (?: "(?:[^"\\\n]|\\.){{0,2000}}" | '(?:[^'\n]|''){{0,2000}}'
      | [{CURLY_DOUBLE}](?P<double>[^\n]{{0,300}}?)[{CURLY_DOUBLE}"]
      | [{CURLY_SINGLE}](?P<single>[^\n]{{0,300}}?)[{CURLY_SINGLE}'] )
    (?=[ \t]{{0,200}}(?:$|[\#,:\]}}]))""",
    re.MULTILINE | re.VERBOSE,
)
QUOTED_PATH = re.compile(r"""(\b(?:score|profile)["']?[ \t]*:[ \t]*)"([^"\n]{1,2000})\"""", re.IGNORECASE)
SEPARATOR = re.compile(
    r"\\\\|\\(?!u[0-9a-fA-F]{4}|x[89A-F][0-9A-F])"
)  # but not the escape of an accented letter
INDENT = re.compile(r"[ \t]*(?:-[ \t]+)?")


def repaired(text: str) -> str:
    text = INVISIBLE.sub("", ODD_SPACES.sub(" ", text))
    text = BULLET.sub(r"\1-", FENCE.sub("", text))
    text = CRAMPED_KEY.sub(r"\1: ", CRAMPED_DASH.sub(r"\1- ", text))
    text = QUOTED_PATH.sub(lambda path: f'{path[1]}"{SEPARATOR.sub("/", path[2])}"', text)
    return (
        QUOTED_VALUE.sub(_straightened, text) if re.search(f"[{CURLY_DOUBLE}{CURLY_SINGLE}]", text) else text
    )


def _straightened(match: re.Match[str]) -> str:
    inside = match["double"] if match["double"] is not None else match["single"]
    return match[0] if inside is None else match["before"] + "'" + inside.replace("'", "''") + "'"


def without_tabs(text: str, width: int) -> str:
    lines = []
    for line in text.split("\n"):
        indent = INDENT.match(line)
        end = indent.end() if indent else 0
        lines.append(line[:end].expandtabs(width) + line[end:].replace("\t", " "))
    return "\n".join(lines)

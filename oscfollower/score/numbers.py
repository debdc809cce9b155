"""Numbers and lengths of time, as people type them."""

import re
import unicodedata

from oscfollower.errors import InputError
from oscfollower.score import limits
from oscfollower.score.model import Span

DECIMAL = re.compile(r"[-+]?(?:\d{1,40}(?:\.\d{0,40})?|\.\d{1,40})(?:[eE][-+]?\d{1,3})?", re.ASCII)
DECIMAL_COMMA = re.compile(r"[-+]?\d{1,40},\d{1,40}", re.ASCII)
MAYBE_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2},\d{3}")
FRACTION = re.compile(r"(-?) ?(?:(\d{1,9})(?: ?\+ ?| ))?(\d{1,9}) ?/ ?(\d{1,9})", re.ASCII)
FRACTION_SIGN = re.compile("[\u00bc-\u00be\u2150-\u215e]")
MINUS_SIGNS = str.maketrans("\u2212\u2013", "--")
LARGEST = 3.4e38  # that an OSC float holds

UNITS = dict.fromkeys(("s", "sec", "secs", "second", "seconds"), Span(seconds=1.0))
UNITS |= dict.fromkeys(("ms", "millisecond", "milliseconds"), Span(seconds=0.001))
UNITS |= dict.fromkeys(("beat", "beats"), Span(beats=1.0))


def decimal(text: str, *, small: bool = False) -> float | None:
    """None if it is no decimal number. In a `small` one, a comma cannot be marking thousands."""
    text = text.translate(MINUS_SIGNS)
    if DECIMAL_COMMA.fullmatch(text):
        if MAYBE_THOUSANDS.fullmatch(text) and not small:
            either = f"{text.replace(',', '.')} or {text.replace(',', '')}"
            raise InputError(f"{text} could mean {either}; write one of those")
        text = text.replace(",", ".")
    if not DECIMAL.fullmatch(text):
        return None
    if abs(float(text)) > LARGEST:
        raise InputError(f"the number {text} is too large")
    return float(text)


def fraction(text: str) -> float | None:
    """Such as 4/3, 1 1/3 or 1⅓; None if it is not one."""
    spelled = FRACTION_SIGN.sub(lambda sign: " " + unicodedata.normalize("NFKC", sign[0]), text)
    spelled = " ".join(spelled.replace("\u2044", "/").translate(MINUS_SIGNS).split())
    parts = FRACTION.fullmatch(spelled)
    if not parts or not int(parts[4]):
        return None
    return (-1 if parts[1] else 1) * (int(parts[2] or 0) + int(parts[3]) / int(parts[4]))


def parse_number(text: str, *, small: bool = False) -> float:
    """A decimal with a point or a comma, or a fraction."""
    if (value := fraction(text)) is None and (value := decimal(text.strip(), small=small)) is None:
        raise InputError(f"'{text[:40]}' is not a number")
    return value


def split_unit(text: str) -> tuple[str, str]:
    """What comes before the last letters, and those in lower case."""
    amount = text.rstrip("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ")
    return amount.strip(), text[len(amount) :].lower()


def parse_span(text: str) -> Span:
    amount, unit = split_unit(text.strip())
    if not unit and parse_number(amount) == 0:
        return Span()
    if not unit:
        raise InputError(f"'{amount}' needs a unit: write {amount} s, {amount} ms or {amount} beats")
    if unit not in UNITS or not amount:
        raise InputError(f"'{text[:40]}' is not a length of time, such as 1.5 s, 250 ms or 2 beats")
    value = parse_number(amount)
    return checked_span(Span(value * UNITS[unit].seconds, value * UNITS[unit].beats))


def checked_span(span: Span) -> Span:
    if span.seconds < 0 or span.beats < 0:
        raise InputError("a length of time cannot be negative")
    if span.seconds > limits.SECONDS or span.beats > limits.BEATS:
        raise InputError(f"a length of time is over the limit of a day, or {limits.BEATS:,} beats")
    return span

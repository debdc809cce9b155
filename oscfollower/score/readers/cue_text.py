"""Cues written in the score itself: as staff text or a marker, or as notes on a staff of their own."""

import re
from bisect import bisect_right
from collections import defaultdict
from dataclasses import replace

from oscfollower.errors import InputError
from oscfollower.score import limits
from oscfollower.score.cues import CueOptions, WrittenCue, check_cue_number, parse_passes
from oscfollower.score.messages import QUOTED, checked_action, parse_message
from oscfollower.score.model import SAME_BEAT, Action
from oscfollower.score.numbers import UNITS, parse_span
from oscfollower.score.reading import Reading, Text, Warnings, tidy_name

CUE_WORD = re.compile(r"cue(?=$|[\s:#(\d])\s*", re.IGNORECASE)
HEAD = re.compile(r"#?(?:(\d{1,9})\.?(?: |$|(?=\()))?([^()]*)(?:\(([^()]*)\))?")
ADDRESS = re.compile(r"(?<![^\s:;])/\w")
COLON = re.compile(r"(?<!\d):|:(?!\d)|\n")  # not the one in a name such as 1:30
PIECE = re.compile(rf"(?:(?<!\S)(?:{QUOTED})|[^;\n])+")
AFTER = re.compile(
    rf"after ([\d.,/+ \u00bc-\u00be\u2150-\u215e\u2044]{{1,20}}(?:{'|'.join(UNITS)})) (.*)", re.IGNORECASE
)
OPTIONS = {
    "state": CueOptions({"state": True}),
    "one-shot": CueOptions({"state": False}),
    "late": CueOptions({"missed": "late"}),
    "drop": CueOptions({"missed": "drop"}),
}


def is_cue_text(words: str) -> bool:
    return CUE_WORD.match(words) is not None


def cues_in_score(reading: Reading, cue_part: int | None) -> list[WrittenCue]:
    """The same words at the same printed place are one cue, whatever the part or the pass."""
    starts = [bar.beat for bar in reading.bars]
    found: defaultdict[tuple[int, float, str], dict[float, Text]] = defaultdict(dict)
    for text in _cue_texts(reading, cue_part):
        index = max(bisect_right(starts, text.beat + SAME_BEAT) - 1, 0)
        offset = round(text.beat - starts[index], 6) if starts else text.beat
        printed = reading.printed[index] if reading.printed else index
        found[printed, offset, text.words][text.beat] = text
    cues: list[WrittenCue] = []
    numbers = set()
    for passes in sorted(found.values(), key=min):
        text = next(iter(passes.values()))
        if cue := _read(text, tuple(sorted(passes)), reading.warnings):
            if cue.number and cue.number in numbers:
                reading.warnings.add(
                    text.place, f"there is an earlier cue {cue.number}, so this one is renumbered"
                )
                cue = replace(cue, number=None)
            numbers.add(cue.number)
            cues.append(cue)
    return cues


def _read(text: Text, beats: tuple[float, ...], warnings: Warnings) -> WrittenCue | None:
    """Without an OSC address, words that do not parse may be meant for a player: "Cue: Fl., Ob."."""
    try:
        return _parse(text, beats, warnings)
    except InputError as error:
        words = tidy_name(text.words)[:40]
        if ADDRESS.search(text.words):
            raise InputError(f"in '{words}': {error.cause}", place=text.place) from None
        warnings.add(text.place, f"'{words}' is not read as a cue: {error.cause}")
        return None


def _cue_texts(reading: Reading, cue_part: int | None) -> list[Text]:
    """Words on a note of the cue part describe its cue, and need not begin with "cue"."""
    notes = {round(note.beat, 6): note.beat for note in reading.notes if note.part == cue_part}
    texts = [text for text in reading.texts if not text.sung and is_cue_text(text.words)]
    for text in texts:
        notes.pop(round(text.beat, 6), None)
    for text in sorted(reading.texts, key=lambda text: not text.sung):
        if text.part == cue_part and notes.pop(round(text.beat, 6), None) is not None:
            lead_in = "" if is_cue_text(text.words) else "cue: " if text.words.startswith("/") else "cue "
            texts.append(replace(text, words=lead_in + text.words))
    return texts + [Text(beat, "cue", f"the cue part, at beat {beat:g}") for beat in notes.values()]


def _parse(text: Text, beats: tuple[float, ...], warnings: Warnings) -> WrittenCue:
    head, *body = COLON.split(text.words[len("cue") :], maxsplit=1)
    parts = HEAD.fullmatch(" ".join(head[: limits.NAME_LENGTH].split()))
    if parts is None:
        raise InputError("write it as: cue NUMBER NAME (OPTIONS): MESSAGE; MESSAGE")
    if ADDRESS.search(parts[2]):
        raise InputError("put a colon before the first message")
    number = check_cue_number(int(parts[1])) if parts[1] else None
    messages = [piece.strip() for piece in PIECE.findall("".join(body)) if piece.strip()]
    actions = (checked_action(_action(message), text.place, warnings) for message in messages)
    sent = tuple((action, ()) for action in actions if action)
    return WrittenCue(
        text.place, beats, tidy_name(parts[2]), number, sent, _options(parts[3] or "", text, warnings)
    )


def _action(message: str) -> Action:
    if delayed := AFTER.fullmatch(message):
        return replace(parse_message(delayed[2]), delay=parse_span(delayed[1]))
    if message.casefold().startswith("after "):
        raise InputError(
            "a delay is written as: after 2 beats MESSAGE, after 1.5 s MESSAGE or after 250 ms MESSAGE"
        )
    return parse_message(message)


def _options(written: str, text: Text, warnings: Warnings) -> CueOptions:
    options = CueOptions()
    for option in filter(None, (option.strip().casefold() for option in written.split(","))):
        if option.startswith("pass "):
            options = replace(options, passes=parse_passes(option.split()[1:]))
        elif option in OPTIONS:
            options = OPTIONS[option].over(options)
        else:
            warnings.add(
                text.place, f"'{option}' is ignored; a cue's options are {', '.join(OPTIONS)} and pass"
            )
    return options

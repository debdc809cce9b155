"""Antescofo's events and settings."""

from oscfollower.score.reading import tidy_name
from oscfollower.score.textscore.actions import EVENTS, ActionReader
from oscfollower.score.textscore.notes import Sound
from oscfollower.score.textscore.timeline import Timeline
from oscfollower.score.textscore.tokens import Stream, Token
from oscfollower.score.textscore.values import (
    CENTS,
    RATIO,
    exact,
    read_chord,
    read_duration,
    read_pitch,
    shown,
)

BARE_ATTRIBUTES = ("fermata", "staccato", "pizz", "nosync", "hook", "jump")  # may be written without the @
TREMOLO_SIGNS = ("'", "\u2019")


def read_antescofo(stream: Stream, timeline: Timeline) -> None:
    actions = ActionReader(stream, timeline)
    while stream.skip_newlines():
        token = stream.peek()
        if token.keyword in EVENTS:
            _event(stream.take(), Stream(stream.rest_of_line(), token.line), timeline)
            actions.restart()
        elif token.keyword in ("bpm", "@transpose"):
            _setting(stream.take(), stream.rest_of_line(), timeline)
        elif token.keyword == "}":
            raise token.fault("this '}' closes nothing")
        else:
            actions.read()


def _setting(keyword: Token, words: list[Token], timeline: Timeline) -> None:
    value = exact(words[0].text) if words else None
    extra = [word for word in words[1:] if word.keyword != "@modulate"]
    if (value is None or extra) and keyword.keyword == "@transpose":
        raise keyword.fault(
            "@transpose needs a plain number of midicents, or every later pitch would be wrong"
        )
    if value is None or extra:
        timeline.warn(keyword, "this BPM is not a plain number, such as 72 or 72.5, and is ignored")
    elif keyword.keyword == "bpm":
        timeline.set_tempo(float(value), keyword)
        if words[1:]:
            timeline.warn(keyword, "@modulate is ignored: the BPM is read as an ordinary one")
    else:
        timeline.transposition = float(value) / CENTS
        timeline.warn(keyword, f"@transpose is read as midicents: {timeline.transposition:g} semitones")


def _event(keyword: Token, line: Stream, timeline: Timeline) -> None:
    kind = keyword.keyword
    sound = Sound(alternating=kind == "trill", gliding=kind == "multi")
    if kind == "note":
        sound.chords = [read_pitch(line.take(), timeline.transposition)]
    elif kind == "chord":
        sound.chords = [read_chord(line, timeline.transposition)]
    elif kind != "event":
        _items(line, sound, timeline.transposition)
    duration = read_duration(line)
    if line.peek().keyword in ("s", "ms"):
        raise keyword.fault("an event's duration must be in beats")
    labels = _labels(line, sound, timeline)
    timeline.add_event(keyword, duration, sound, labels, manual=kind == "event")


def _items(line: Stream, sound: Sound, transposition: float) -> None:
    """The pitches and chords of a TRILL or MULTI. An arrow may also stand between two brackets."""
    if not line.accept("("):
        raise line.peek().fault(f"expected pitches in brackets, but found {shown(line.peek())}")
    while not line.accept(")"):
        if line.accept(*TREMOLO_SIGNS):
            sound.alternating = True
        elif line.peek().keyword == "(":
            sound.chords.append(read_chord(line, transposition))
        elif not line.accept("->", ",", "\n"):
            token = line.take()
            sound.alternating |= token.text.endswith(TREMOLO_SIGNS)
            sound.chords.append(
                read_pitch(token._replace(text=token.text.rstrip("".join(TREMOLO_SIGNS))), transposition)
            )
    sound.alternating |= bool(line.accept(*TREMOLO_SIGNS))
    if sound.gliding and line.accept("->"):
        sound.chords = [[pitch for chord in sound.chords for pitch in chord], read_chord(line, transposition)]
        sound.alternating |= bool(line.accept(*TREMOLO_SIGNS))


def _labels(line: Stream, sound: Sound, timeline: Timeline) -> list[str]:
    labels: list[str] = []
    while line:
        token = line.take()
        attribute = token.keyword.removeprefix("@")
        if token.keyword in EVENTS or token.text.startswith("/"):
            raise token.fault(
                f"{shown(token)} follows the duration; write one event to a line, and 1/3 with no spaces"
            )
        if token.keyword == "," and line.peek().text[:1].isdecimal() and not labels:
            raise token.fault("a comma follows the duration; write a decimal with a point, as in 0.5")
        if token.kind == "word" and RATIO.fullmatch(token.text) and not labels:
            raise token.fault(f"{shown(token)} follows the duration; write it as one number, such as 3/2")
        if attribute == "fermata":
            sound.fermata = True
        elif attribute in ("staccato", "pizz"):
            sound.staccato = True
        elif token.keyword.startswith("@") or attribute in BARE_ATTRIBUTES:
            timeline.warn(token, f"the attribute {token.text} is ignored")
            _skip_value(line, listed=attribute == "jump")
        elif token.kind == "sign" and token.text != ",":
            raise token.fault(f"{shown(token)} follows the duration; only labels and attributes may")
        elif token.kind != "sign" and tidy_name(token.text):
            labels.append(tidy_name(token.text))
    return labels


def _skip_value(line: Stream, listed: bool) -> None:
    if line.accept(":=") or listed or line.peek().keyword in ("(", "[", "{"):
        line.balanced()
    while listed and line.accept(","):
        line.balanced()

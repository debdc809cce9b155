"""Written pitch to sounding pitch, and the neighbour that an ornament alternates with."""

from dataclasses import dataclass, field

from oscfollower.score.readers.musicxml.document import Element, error_at, number, required_number

STEPS = "CDEFGAB"
DEGREES = {step: degree for degree, step in enumerate(STEPS)}
SEMITONES = (0, 2, 4, 5, 7, 9, 11)
ORDER_OF_SHARPS = (3, 0, 4, 1, 5, 2, 6)
MIDDLE_LINE = 71.0  # B4, where an unpitched note is drawn unless it says otherwise

ORDINARY = {
    "natural": 0.0,
    "sharp": 1.0,
    "flat": -1.0,
    "natural-sharp": 1.0,
    "natural-flat": -1.0,
    "double-sharp": 2.0,
    "sharp-sharp": 2.0,
    "flat-flat": -2.0,
    "triple-sharp": 3.0,
    "triple-flat": -3.0,
}
QUARTER_TONES = {
    "quarter-sharp": 0.5,
    "quarter-flat": -0.5,
    "three-quarters-sharp": 1.5,
    "three-quarters-flat": -1.5,
    "sori": 0.5,
    "koron": -0.5,
}
# An arrow is read as a quarter tone, as SMuFL names these signs.
ARROWS = {
    f"{sign}-{way}": ORDINARY[sign] + change
    for sign in ("natural", "sharp", "flat", "double-sharp", "flat-flat")
    for way, change in (("up", 0.5), ("down", -0.5))
}
COMMA = 12 / 53  # semitones; the step of Turkish music
COMMAS = {"slash-quarter-sharp": 5, "slash-sharp": 8, "slash-flat": -4, "double-slash-flat": -8}
COMMAS |= {f"sharp-{n}": n for n in (1, 2, 3, 5)} | {f"flat-{n}": -n for n in (1, 2, 3, 4)}
MICROTONES = QUARTER_TONES | ARROWS | {sign: round(count * COMMA, 2) for sign, count in COMMAS.items()}
ACCIDENTALS = ORDINARY | MICROTONES


def natural_pitch(line: int) -> int:
    """`line` counts staff positions from C0."""
    return 12 * (line // 7 + 1) + SEMITONES[line % 7]


def written_pitch(pitch: Element) -> tuple[int, float]:
    """The staff position and the alteration."""
    degree = octave = None
    alter = 0.0
    for child in pitch:
        tag = child.tag
        if tag == "step":
            degree = DEGREES.get((child.text or "").strip().upper())
        elif tag == "octave":
            octave = int(required_number(child))
        elif tag == "alter" and child.text:
            alter = required_number(child)
    if degree is None or octave is None:
        raise error_at(pitch, "a pitch needs a step from A to G, and an octave")
    return 7 * octave + degree, alter


def displayed_pitch(unpitched: Element) -> float:
    degree = DEGREES.get((unpitched.findtext("display-step") or "").strip().upper())
    if degree is None:
        return MIDDLE_LINE
    return float(natural_pitch(7 * int(number(unpitched.findtext("display-octave"), 4)) + degree))


@dataclass
class Spelling:
    """One staff's key, transposition, and the accidentals so far in the bar."""

    key: dict[int, float] = field(default_factory=dict)
    transposition: float = 0.0
    doubling: float = 0.0  # semitones to a second note that sounds with each written one
    in_bar: dict[int, float] = field(default_factory=dict)
    unstated: dict[int, tuple[float, float]] = field(default_factory=dict)  # line: (<alter>, as printed)

    def set_key(self, key: Element) -> None:
        self.key = {}
        fifths = max(-21, min(21, int(number(key.findtext("fifths")))))
        for index in range(abs(fifths)):
            degree = ORDER_OF_SHARPS[index % 7 if fifths > 0 else -1 - index % 7]
            self.key[degree] = self.key.get(degree, 0.0) + (1 if fifths > 0 else -1)
        for step, alter in zip(key.findall("key-step"), key.findall("key-alter"), strict=False):
            self.key[DEGREES.get((step.text or "").strip(), -1)] = number(alter.text)

    def set_transposition(self, transpose: Element) -> None:
        octaves = number(transpose.findtext("octave-change"))
        self.transposition = number(transpose.findtext("chromatic")) + 12 * octaves
        double = transpose.find("double")
        self.doubling = 0.0 if double is None else 12.0 if double.get("above") == "yes" else -12.0

    def start_bar(self) -> None:
        self.in_bar.clear()
        self.unstated.clear()

    def sound(self, line: int, alter: float, accidental: str | None) -> float:
        """Where <alter> leaves a sign out, as Sibelius does a quarter tone, the sign holds for the bar."""
        if (accidental in MICROTONES and alter.is_integer()) or (accidental in ORDINARY and not alter):
            self.unstated[line] = alter, ACCIDENTALS[accidental]
        elif accidental:
            self.unstated.pop(line, None)
        if line in self.unstated and self.unstated[line][0] == alter:
            alter = self.unstated[line][1]
        self.in_bar[line] = alter
        return natural_pitch(line) + alter + self.transposition

    def neighbour(self, line: int, accidental: str | None) -> float:
        """An ornament's note on this line: as its own accidental says, or else the bar, or else the key."""
        alter = ACCIDENTALS.get(accidental or "", self.in_bar.get(line, self.key.get(line % 7, 0.0)))
        return natural_pitch(line) + alter + self.transposition

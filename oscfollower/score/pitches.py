"""Naming a pitch for a musician."""

NAMES = ("C", "C#", "D", "Eb", "E", "F", "F#", "G", "Ab", "A", "Bb", "B")


def pitch_name(pitch: float) -> str:
    """Middle C is C4, and a microtone has its cents after it: 69.5 is A4+50."""
    key, cents = divmod(round(pitch * 100), 100)
    return f"{NAMES[key % 12]}{key // 12 - 1}" + (f"+{cents}" if cents else "")

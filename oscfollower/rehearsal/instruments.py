"""Sketches of instruments: rough in sound, but with the traits that make each hard to follow."""

from dataclasses import dataclass

Formant = tuple[float, float, float]  # centre and width in hertz, and the gain added at the centre


@dataclass(frozen=True)
class Sustained:
    """Blown, bowed or sung."""

    rolloff: float  # harmonic h has the amplitude h ** -rolloff
    attack: float = 0.04  # seconds
    release: float = 0.06
    even: float = 1.0  # gain of the even harmonics
    formants: tuple[Formant, ...] = ()
    lowest_hz: float = 20.0  # the body radiates little below this
    vibrato_cents: float = 0.0  # either way
    vibrato_hz: float = 5.5
    intonation_cents: float = 4.0  # standard deviation of each note's tuning
    slide: float = 0.0  # seconds taken to slide in from the note before
    breath: float = 0.01  # amplitude of breath or bow noise, against the tone's


@dataclass(frozen=True)
class Struck:
    """Struck or plucked."""

    rolloff: float
    decay: float  # seconds for middle C's fundamental to fall by a factor of e
    damping: float  # partial h decays 1 + damping * (h - 1) times as fast
    release: float = 0.08  # seconds after the note's end for it to die
    stiffness: float = 0.0  # middle C's inharmonicity coefficient
    position: float = 0.12  # where the string is struck, as a share of its length
    modes: tuple[float, ...] = ()  # frequency ratios of a bar, in place of a string's
    lowest_hz: float = 20.0
    knock: float = 0.1  # amplitude of the attack's noise


Instrument = Sustained | Struck

INSTRUMENTS: dict[str, Instrument] = {
    "flute": Sustained(2.0, attack=0.05, vibrato_cents=10, vibrato_hz=5.0, breath=0.03),
    "piccolo": Sustained(2.8, attack=0.03, vibrato_cents=10, vibrato_hz=6.0, breath=0.05),
    "clarinet": Sustained(1.1, attack=0.035, even=0.12, formants=((1500, 700, 0.8),)),
    "oboe": Sustained(1.0, attack=0.025, formants=((1100, 300, 4), (2900, 500, 3)), vibrato_cents=8),
    "bassoon": Sustained(1.2, formants=((480, 150, 7), (1150, 250, 3)), lowest_hz=180),
    "violin": Sustained(
        1.1,
        attack=0.06,
        release=0.1,
        formants=((470, 90, 1.2), (2600, 800, 2)),
        lowest_hz=260,
        vibrato_cents=20,
        vibrato_hz=6.0,
        intonation_cents=7,
        breath=0.02,
    ),
    "cello": Sustained(
        1.1,
        attack=0.08,
        release=0.15,
        formants=((200, 60, 1.5), (1500, 500, 1.5)),
        lowest_hz=95,
        vibrato_cents=18,
        intonation_cents=7,
        breath=0.02,
    ),
    "double bass": Sustained(
        1.3,
        attack=0.1,
        release=0.2,
        formants=((110, 40, 1.5), (700, 300, 1)),
        lowest_hz=70,
        vibrato_cents=10,
        vibrato_hz=4.5,
        intonation_cents=9,
        breath=0.03,
    ),
    "voice": Sustained(
        1.5,
        attack=0.07,
        formants=((700, 130, 5), (1150, 150, 4), (2900, 300, 5)),
        vibrato_cents=70,
        intonation_cents=15,
        slide=0.12,
        breath=0.02,
    ),
    "piano": Struck(1.1, decay=1.1, damping=0.25, stiffness=3e-4, lowest_hz=80),
    "guitar": Struck(1.5, decay=0.7, damping=0.45, stiffness=3e-5, position=0.19, lowest_hz=95, knock=0.15),
    "marimba": Struck(1.2, decay=0.3, damping=2.5, release=0.5, modes=(1, 3.98, 9.9), knock=0.2),
}

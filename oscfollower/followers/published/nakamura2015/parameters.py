"""The parameters of `hsmm`, `hybrid` and `hmm`.

The defaults are those of Nakamura, Cuvillier, Cont, Ono and Sagayama (ISMIR 2015). Where that paper refers to
earlier ones, they come from Nakamura's alignment program and from Matchmaker. Times are seconds.
"""

from dataclasses import dataclass

from oscfollower.core.ranges import within
from oscfollower.errors import InputError

DECODERS = ("viterbi", "forward")
_LOGS = ("log_jump", "log_hurried")
_PROBABILITIES = ("back_3", "back_2", "back_1", "insertion", "straight", "skip_1", "skip_2", "ioi1_weight")
_POSITIVE_PROBABILITIES = (
    "start",
    "pitch_correct",
    "pitch_semitone",
    "pitch_tone",
    "pitch_octave",
    "pitch_near",
    "pitch_far",
    "chord_insertion",
    "ornament_insertion",
    "outlier_share",
)
_SMALLEST, _LARGEST = 0.001, 100.0  # of a time or a deviation: the arithmetic is safe between them
_LEAST_PROBABILITY = 1e-12
_LEAST_LOG = -100.0


@dataclass(frozen=True)
class PaperParameters:
    """Its fields are the keys of `parameters` in a piece file. docs/midi.md gives their meanings."""

    decoder: str = "viterbi"

    # P(j|i) of section 2.2, as the band and the outer product of section 3.3
    back_3: float = 0.00509
    back_2: float = 0.00516
    back_1: float = 0.00886
    insertion: float = 0.01342
    straight: float = 0.94531
    skip_1: float = 0.00610
    skip_2: float = 0.00073
    log_jump: float = -40.0
    log_hurried: float = -20.0  # added to log_jump after a gap of at most `hurried_gap`
    hurried_gap: float = 0.3
    start: float = 0.9

    # d_i(s) of sections 2.3 and 4
    count_deviation: float = 1.0
    trill_count_deviation: float = 0.4  # as a share of the expected count
    added_notes: float = 0.1  # that a Markov state expects beyond those written

    # P_pitch of section 2.3: the total for each class of key, except that `pitch_far` is for each key
    pitch_correct: float = 0.9497
    pitch_semitone: float = 0.0145
    pitch_tone: float = 0.0224
    pitch_octave: float = 0.0047
    pitch_near: float = 0.0086
    pitch_far: float = 1e-6

    # P_IOI1 and P_IOI2, equations 3, 7 and 8
    ioi1_weight: float = 0.5
    ioi_width: float = 0.4
    stolen_time: float = 0.13
    insertion_ioi: float = 0.5
    insertion_width: float = 0.333

    # P_IOI3, equation 6
    chord_ioi: float = 0.01
    arpeggio_ioi: float = 0.05
    arpeggio_deviation: float = 0.05
    grace_ioi: float = 0.13
    grace_deviation: float = 0.07
    trill_ioi: float = 0.082
    trill_deviation: float = 0.015
    chord_insertion: float = 0.005
    ornament_insertion: float = 0.05

    # The switching Kalman filter of section 2.4
    onset_noise: float = 0.014
    outlier_noise: float = 0.16
    outlier_share: float = 0.05
    tempo_drift: float = 0.03
    tempo_deviation: float = 0.2

    def __post_init__(self) -> None:
        if self.decoder not in DECODERS:
            raise InputError(
                f"'decoder' must be viterbi or forward, not {self.decoder!r}", place="parameters"
            )
        for name, value in self.numbers().items():
            within(value, limits(name), f"'{name}'", place="parameters")

    def numbers(self) -> dict[str, float]:
        """Every parameter but the decoder."""
        return {name: value for name, value in vars(self).items() if name != "decoder"}

    @property
    def band(self) -> tuple[float, ...]:
        """The probabilities of moving by -3 to +3 states."""
        return (
            self.back_3,
            self.back_2,
            self.back_1,
            self.insertion,
            self.straight,
            self.skip_1,
            self.skip_2,
        )


def limits(name: str) -> tuple[float, float]:
    """The lowest and the highest value of a parameter."""
    if name in _LOGS:
        return _LEAST_LOG, 0.0
    if name in _PROBABILITIES:
        return 0.0, 1.0
    if name in _POSITIVE_PROBABILITIES:
        return _LEAST_PROBABILITY, 1.0
    return _SMALLEST, _LARGEST

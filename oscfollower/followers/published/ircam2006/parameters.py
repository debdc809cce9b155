"""The parameters of `asr`. The paper gives only the variance of a duration; the rest are ours."""

from dataclasses import dataclass

from oscfollower.followers.published.framewise.ranges import ranged


@dataclass(frozen=True)
class AsrParameters:
    duration_variance: float = ranged(0.5, 0.1, 1000)  # over the duration, both in frames
    duration_spread: float = ranged(0.0, 0, 2)  # a further standard deviation, over the duration
    attack_seconds: float = ranged(0.03, 0, 1)
    rest_chance: float = ranged(0.2, 1e-6, 0.999)  # of a silence after a note that has none written
    rest_seconds: float = ranged(0.2, 0.02, 60)  # its mean length
    cut_short: float = ranged(0.001, 0, 0.5)  # the chance of leaving the event from inside a chain
    harmonics: int = ranged(8, 1, 40)
    band_semitones: float = ranged(1.0, 0.1, 4)  # the width of the filter on each harmonic
    floor: float = ranged(0.05, 1e-9, 0.5)  # the least probability that a mapping gives


ON_MIDI = AsrParameters(
    duration_spread=0.3, cut_short=0.01, floor=0.01
)  # one frame must settle each note, and a key is never misheard

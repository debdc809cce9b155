"""How players depart from a score: every number in `auto`'s model of a performance."""

from typing import NamedTuple


class Habits(NamedTuple):
    # Pitch: the chance of each single key, given the written one.
    near_slip: float = 0.004
    octave_slip: float = 0.002
    far_slip: float = 0.0002
    any_drum: float = 0.02
    # Notes left out.
    miss: float = 0.03
    miss_more: float = 0.15
    miss_grace: float = 0.2
    # Notes added, a second on each key.
    extra: float = 0.002
    extra_near: float = 0.02
    extra_again: float = 0.03
    ornament: float = 5.0
    again: float = 0.0005
    # Chords.
    chord_gap: float = 0.012
    loose_gap: float = 0.07
    loose_share: float = 0.12
    rolled_share: float = 0.7
    late: float = 0.03
    late_gap: float = 0.12
    late_horizon: float = 1.5
    # Time between steps.
    jitter: float = 0.08
    spread: float = 0.07
    grace_spread: float = 0.2
    wide_spread: float = 0.3
    wide_share: float = 0.12
    pause: float = 0.004
    fermata_pause: float = 0.4
    # Tempo.
    drift: float = 0.01
    surprise: float = 0.03
    start_variance: float = 0.25
    resume_variance: float = 0.12
    # Leaving the place.
    stop: float = 0.004
    leap: float = 1e-6
    stray: float = 1e-5
    stay_astray: float = 0.85
    beam: float = 24.0
    temper: float = 1.0

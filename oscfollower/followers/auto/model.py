"""The numbers behind `auto`'s idea of a player. Chances are for one note unless they say otherwise."""

from typing import NamedTuple


class Model(NamedTuple):
    # How far a frame's evidence counts. Frames overlap, so each is worth a fraction of an observation.
    sustain_weight: float = 0.2
    attack_weight: float = 0.35
    steady_share: float = 0.05  # of the sustain weight, once nothing in the sound is changing
    chord_damping: float = 0.4  # a chord's evidence is divided by its size to this power
    sustain_floor: float = 0.1  # the most that a frame costs when the notes aren't there, as in a rest
    attack_floor: float = 0.9  # likewise for a frame of an attack that isn't heard

    # The network's log odds at which it has heard nothing either way.
    sounding_neutral: float = -1.5
    begun_neutral: float = -2.5

    # How often the network hears a pitch that the score doesn't have there, and one that it does.
    false_sounding: float = 0.02
    false_begun: float = 0.005
    new_sounding: float = 0.9
    held_sounding: float = 0.6
    ringing_sounding: float = 0.15
    new_begun: float = 0.9
    late_begun: float = 0.1  # a spread chord's other notes, or the tail of the attack before
    flutter_begun: float = 0.2  # the notes of a trill or a glissando

    # Time. Spreads are standard deviations of the log of a duration.
    spread: float = 0.12
    jitter_s: float = 0.02  # added to every duration, however short
    loose_share: float = 0.07  # breaths, agogics and fermatas that the score doesn't mark
    loose_spread: float = 0.55
    loose_stretch: float = 0.2  # such notes are more often long than short
    pause_share: float = 0.004  # the player stops, for any length of time
    first_tempo_spread: float = 0.4
    tempo_drift: float = 0.05  # in a second
    tempo_shock: float = 0.1  # the doubt that a duration far out of time casts on the tempo

    # Slips.
    wrong: float = 0.02
    extra: float = 0.02
    extra_after_extra: float = 0.3
    skip: float = 0.01
    skip_more: float = 0.1

    # Jumps. Players nearly always stop first: 59 times in 63 for Nakamura et al. (2016).
    jump: float = 1e-6
    jump_after_stop: float = 0.1
    start_elsewhere: float = 0.002
    slip: float = 1e-4  # a move of a few notes, with no stop
    concert_jumps: float = 1e-4  # scales the chance of any jump, but not of a slip

    # Reporting.
    advance_mass: float = 0.7  # the next event is named once so much belief is at or past it
    leave_mass: float = 0.02  # a place is given up once it holds less
    x1: float = 0.2
    x2: float = 0.7
    adaptation: float = 0.07  # a frame: how fast a held note stops being news
    detect_at: float = 0.5
    candidate_at: float = 0.25
    transpose: float = 1e-3
    recent_begun: float = 0.1
    jump_mass: float = 0.6
    leap_mass: float = 0.8
    x3: float = 0.0
    breath_s: float = 0.2
    stop_s: float = 0.8
    extra_takes_time: float = 0.5
    young_weight: float = 0.1
    repeated_begun: float = 0.7
    repeated_neutral: float = -3.5
    optional: float = 0.0


LINE = Model()
POLYPHONY = Model(
    sustain_weight=0.1, false_sounding=0.05, false_begun=0.01, wrong=0.005, ringing_sounding=0.3
)

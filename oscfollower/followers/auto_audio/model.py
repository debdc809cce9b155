"""The numbers behind `auto`'s idea of a player. Chances are for one note unless they say otherwise.

They began as estimates and were then adjusted on the tuning cases that docs/accuracy.md names.
"""

from typing import NamedTuple


class Model(NamedTuple):
    # How far a frame's evidence counts. Frames overlap, so each is worth a fraction of an observation.
    attack_weight: float = 0.35
    sustain_weight: float = 0.11
    young_weight: float = 0.1  # against a note that has begun and doesn't sound
    chord_damping: float = 0.4  # a chord's evidence is divided by its size to this power
    attack_floor: float = 0.67  # the most that a frame of an unheard attack costs
    sustain_floor: float = 0.045  # and a frame without the step's notes, as in a rest

    # The network's log odds at which it has heard nothing either way.
    sounding_neutral: float = -1.5
    begun_neutral: float = -3.1
    repeated_neutral: float = -3.5  # lower, since it seldom expects a sounding pitch to begin again

    # How often the network hears a pitch that the score doesn't have there, and one that it does.
    false_sounding: float = 0.02
    false_begun: float = 0.005
    new_sounding: float = 0.9
    held_sounding: float = 0.6
    ringing_sounding: float = 0.15
    new_begun: float = 0.95
    repeated_begun: float = 0.82
    late_begun: float = 0.1  # a spread chord's other notes, or the tail of the attack before
    flutter_begun: float = 0.2  # the notes of a trill or a glissando
    candidate_at: float = 0.4  # the chance from which an attack is tried as a stray note

    # Time. Spreads are standard deviations of the log of a duration.
    spread: float = 0.07
    jitter_s: float = 0.02  # added to every duration, however short
    loose_share: float = 0.13  # breaths, agogics and fermatas that the score doesn't mark
    loose_spread: float = 0.55
    loose_stretch: float = 0.2  # such notes are more often long than short
    pause_share: float = 0.004  # the player stops, for any length of time
    cut_share: float = 0.01  # the player goes on at any moment before its time
    subito: float = 0.1  # that a duration far out of time begins a tempo that isn't marked
    first_tempo_spread: float = 0.4  # half and double the written tempo are within two of these
    tempo_drift: float = 0.05  # in a second
    tempo_shock: float = 0.1  # the doubt that a duration far out of time casts on the tempo

    # Slips.
    wrong: float = 0.02
    extra: float = 0.02
    skip: float = 0.0045
    overblown: float = 0.5  # that a note sounds octaves or a twelfth from its pitch, if the one before did
    in_ornament: float = 0.015  # a frame: that an unwritten trill or flutter has another note

    # Jumps. Players nearly always stop first: 59 times in 63 for Nakamura et al. (2016).
    jump: float = 1e-6
    jump_after_stop: float = 0.2
    start_elsewhere: float = 0.002
    slip: float = 1e-4  # a move of a few notes, with no stop
    other_pitch: float = 0.01  # that a player who has been lost is a semitone off

    # Reporting: shares of the belief.
    advance_mass: float = 0.82  # at or past the next step, for it to be named
    leap_mass: float = 0.8  # likewise for a step beyond it
    leave_mass: float = 0.06  # a place is given up once it holds less
    jump_mass: float = 0.6  # for another that holds more


LINE = Model()

# Pedal and held notes make what sounds a poor guide, a pianist bends time more than a wind player, and the
# attack of a chord is seldom an illusion.
POLYPHONY = Model(
    attack_weight=0.26,
    sustain_weight=0.04,
    young_weight=0.075,
    chord_damping=0.25,
    attack_floor=0.9,
    sustain_floor=0.1,
    begun_neutral=-2.5,
    false_sounding=0.05,
    false_begun=0.01,
    ringing_sounding=0.3,
    new_begun=0.7,
    repeated_begun=0.7,
    flutter_begun=0.11,
    candidate_at=0.25,
    spread=0.16,
    loose_share=0.07,
    wrong=0.005,
    jump_after_stop=0.3,
    advance_mass=0.4,
)

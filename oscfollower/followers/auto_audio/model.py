"""The parameters of `auto`'s model of a player. Probabilities are per note unless marked otherwise.

They began as estimates and were then tuned one at a time, as tools/tune_auto_audio.py does.
"""

from typing import NamedTuple


class Model(NamedTuple):
    # How far a frame's evidence counts. Frames overlap, so each is worth a fraction of an observation.
    attack_weight: float = 0.35
    sustain_weight: float = 0.11
    silent_onset_weight: float = 0.1  # against a note that has begun and doesn't sound
    chord_damping: float = 0.4  # a chord's evidence is divided by its size to this power
    attack_floor: float = 0.67  # the most that a frame of an unheard attack costs
    sustain_floor: float = 0.045  # and a frame without the step's notes, as in a rest

    # The network's log odds that count as no evidence either way.
    sounding_neutral: float = -1.5
    onset_neutral: float = -3.1
    repeated_neutral: float = -3.5  # lower, since it seldom expects a sounding pitch to begin again

    # How often the network detects a pitch that the score doesn't have there, and one in each role.
    false_sounding: float = 0.02
    false_onset: float = 0.005
    new_sounding: float = 0.9
    held_sounding: float = 0.6
    ringing_sounding: float = 0.15
    new_onset: float = 0.95
    repeated_onset: float = 0.82
    late_onset: float = 0.1  # a spread chord's other notes, or the tail of the attack before
    flutter_onset: float = 0.2  # the notes of a trill or a glissando
    candidate_at: float = 0.4  # the probability from which an attack is tried as a stray note

    # Time. Spreads are standard deviations of the log of a duration.
    spread: float = 0.07
    jitter_s: float = 0.02  # added to every duration, however short
    loose_share: float = 0.13  # breaths, agogics and fermatas that the score doesn't mark
    loose_spread: float = 0.55
    loose_stretch: float = 0.2  # such notes are more often long than short
    pause_share: float = 0.004  # the player stops, for any length of time
    cut_share: float = 0.01  # the player goes on at any moment before its time
    tempo_change: float = 0.1  # that a duration far out of time begins a tempo that isn't marked
    first_tempo_spread: float = 0.4  # half and double the written tempo are within two of these
    tempo_drift: float = 0.05  # the spread that a second of music adds to the tempo
    tempo_shock: float = 0.1  # the spread that a duration far out of time adds to the tempo

    # Slips.
    wrong: float = 0.02
    extra: float = 0.02
    skip: float = 0.0045
    overblown: float = 0.5  # that a note sounds octaves or a twelfth from its pitch, if the one before did
    in_ornament: float = 0.015  # per frame: that an unwritten trill or flutter has another note

    # Jumps. Players nearly always stop first: 59 times in 63 for Nakamura et al. (2016).
    jump: float = 1e-6
    jump_after_stop: float = 0.2
    start_elsewhere: float = 0.002
    slip: float = 1e-4  # a move of a few notes, with no stop
    other_pitch: float = 0.01  # that a player who has been lost is a semitone off

    branch: float = 0.15  # a written choice is taken, such as leaving out a repeat
    concert_jumps: float = 1e-4  # a factor on jumps from a place that fits; none applies off the score
    concert_slips: float = 0.03
    to_committed: float = 0.3  # the share of a concert's jumps that go to where the cues have got

    # Off the score: talk, tuning, a warm-up or an improvisation. Probabilities are per frame.
    off_score_price: float = 0.9  # what an attack there scores less than a written one, for each pitch
    off_score_sustain: float = 0.7  # the share of a written note's sustain score that it gets
    leave: float = 1e-6  # to leave the score at an attack
    leave_after_stop: float = 0.01
    leave_in_passage: float = 0.001
    rest_in_passage: float = 0.01  # after a stop there, to wait for the passage's end
    fall_quiet: float = 0.02  # on each silent frame
    sound_again: float = 0.03  # at an attack, for a quiet player to play off the score
    start: float = 0.003  # for a quiet player to play the awaited note
    resume: float = 0.003  # the same after being off the score
    resume_at_once: float = 0.0005  # and with no silence between
    resume_after_passage: float = 0.3  # a factor on those two, since an improviser often pauses
    rejoin: float = 0.1  # per note: to come in a few notes on, having played on unrecognised
    jump_at_once: float = 0.003  # per note: to come in anywhere, with no silence between

    # Reporting: shares of the posterior.
    advance_mass: float = 0.82  # at or past the next step, for it to be named
    leap_mass: float = 0.8  # likewise for a step beyond it
    leave_mass: float = 0.06  # a place is given up once it holds less
    jump_mass: float = 0.6  # for another that holds more


LINE = Model()

# Pedal and held notes make what sounds a poor guide, a pianist bends time more than a wind player, and the
# attack of a chord is seldom a false detection.
POLYPHONY = Model(
    attack_weight=0.26,
    sustain_weight=0.04,
    silent_onset_weight=0.075,
    chord_damping=0.25,
    attack_floor=0.9,
    sustain_floor=0.1,
    onset_neutral=-2.5,
    false_sounding=0.05,
    false_onset=0.01,
    ringing_sounding=0.3,
    new_onset=0.7,
    repeated_onset=0.7,
    flutter_onset=0.11,
    candidate_at=0.25,
    spread=0.16,
    loose_share=0.07,
    wrong=0.005,
    off_score_price=0.5,
    jump_after_stop=0.3,
    advance_mass=0.4,
)

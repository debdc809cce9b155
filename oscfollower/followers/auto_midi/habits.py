"""How players depart from a score: the numbers in `auto`'s model. Times are seconds.

docs/midi.md says which performances they were chosen on.
"""

# The chance of each single wrong key.
NEAR_SLIP = 0.006  # within a tone
OCTAVE_SLIP = 0.002
FAR_SLIP = 0.0002  # any other within the octave, or two octaves off
ANY_DRUM = 0.1  # an unpitched note may be mapped to any pad

# Slips come in runs: a hard passage, a misprint, another edition. Each hypothesis remembers, from 0 to 1,
# how much of late has been wrong, an octave off, or behind the other hand.
RISE = 0.3  # how far one such note moves a memory towards 1
MEMORY = 0.8  # what each note leaves of the first two
LAG_MEMORY = 0.9  # and of the third
HABIT = 0.2  # a memory above this makes the departure no misfit
TROUBLE_BOOST = 7.0  # full trouble adds this many times the usual slips and extra notes
TROUBLE_COST = 0.5  # and takes this share from the right key
OCTAVE_AGAIN = 0.3  # a missing 8va sign, or a keyboard's octave switch
LAG_BOOST = 6.0  # hands that have been out of step will pass each other again

# Notes left out.
MISS = 0.04
MISS_GRACE = 0.2
MISS_MORE = 0.15  # each further note of the chord: a hand that misses one often misses more

# Notes added, a second on each key.
EXTRA = 0.001
EXTRA_NEAR = 0.01  # within a tone of a written note
EXTRA_AGAIN = 0.02  # a note just played, struck again or put right
BRUSH = 0.1  # seconds' worth of extra notes that come with a right one, from a finger between two keys
AGAIN = 0.0002  # the chance that a stumble takes the player back a few steps
AGAIN_GAP, AGAIN_SPREAD = 0.5, 0.5  # the median and log spread of the time that takes

# Trills, tremolos and glissandi.
STROKE = 0.7  # the chance of another stroke, while the ornament lasts
STROKE_GAP, STROKE_SPREAD = 0.1, 0.4  # its median gap and log spread, before a rate has been heard
EVEN_STROKE = 0.5  # the chance that a key comes again at the rate that it has had
UNWRITTEN_STROKE = 0.03  # the same where the score has no ornament
FASTEST_REPEAT = 0.05  # no key is struck again sooner
OVERDUE = 0.25  # strokes fade once the next step had only this chance of being still to come
OVERSTAY = 0.05  # down to this share

# The gap between two notes of a chord is tight or loose.
TIGHT_GAP = 0.012  # exponential, with this mean
LOOSE_GAP = 0.07  # heavy-tailed, with this scale: the bass before the melody, or a spread chord
LOOSE_SHARE, ROLLED_SHARE = 0.18, 0.7  # without and with an arpeggio sign

# Notes that come after a later step has begun.
LATE = 0.03
LATE_GAP = 0.12  # the scale of the delay
LATE_HORIZON = 1.5  # a note is given up after this long
SWAP_BOOST = 4.0  # steps that are almost simultaneous are easily played in the wrong order
SWAP_GAP, ROLLED_SWAP_GAP = 0.05, 0.15  # how close that is; an arpeggio starts well before its beat

# The log of the time from one step to the next is logistic, about what the tempo predicts.
JITTER = 0.08  # added to both times, since short notes vary by a time and long ones by a ratio
SPREAD = 0.09
ORNAMENT_SPREAD = 0.2  # next to a grace note or an arpeggio
WIDE_SHARE, WIDE_SPREAD = 0.12, 0.3  # a breath, a rubato or an unwritten change of tempo adds this spread
PAUSE, FERMATA_PAUSE = 0.01, 0.4  # the chance of a wait of any length, without and with a fermata
PAUSE_GAP, PAUSE_SPREAD = 2.0, 0.6  # the median and log spread of a wait or a break

# The variance of the pace, which is the log of played time over written time.
START_VARIANCE = 0.25  # half and double tempo are 1.4 deviations away
RESUME_VARIANCE = 0.12  # after a restart
DRIFT = 0.02  # gained in each written second
LONGEST_DRIFT = 2.0  # written seconds: a held note does not make the player forget the tempo
SURPRISE = 0.03  # gained from an interval that does not fit, so that a new tempo is soon learned
PACE_LIMIT = 2.3  # ten times slower or faster

# Leaving the place, at each note.
STOP = 0.02  # to break off, and come in somewhere else
STOP_HOLDING = 0.1  # a player who breaks off lifts the hands, so a held key scales that by this
BREAK_GAP = 0.25  # a break outlasts the written gap by about this much
BREAK_SPREAD = 0.12  # the softness of that limit
LEAP = 1e-5  # to go elsewhere without a break; rarer than in life, as misprints look just the same
STRAY = 1e-5  # to start playing something else
STRAY_AFTER_BREAK = 0.1  # the share of breaks that end in something else
RETURN = 0.15  # to come back to the score from something else
RETURN_AFTER_BREAK = 0.3
RETURN_ELSEWHERE = 0.03  # the share of returns without a break that are far from where the music has got to
EAGER = 5.0  # a player who has been told where to start is this much readier to come in
NOT_HOME = 0.002  # but may still start elsewhere
CONCERT = 1e-3  # scales every way of going elsewhere, in a concert

"""The tuned numbers of `auto` for MIDI. Times are seconds, and a spread is the scale of a log-logistic.

`python -m tools.tune_midi CORPUS` tunes them again. docs/engineering/auto-midi.md describes the model.
"""

# Grace notes, as they are laid out in written time.
GRACE_SECONDS = 0.1  # the usual length of one
GRACE_SHARE = 0.6  # the most that they take of the event before; the rest delays the beat

# The probability that a written note is played on one particular wrong key.
NEAR_ERROR = 0.006  # within a tone
OCTAVE_ERROR = 0.002
FAR_ERROR = 0.0002  # any other key within the octave, or two octaves off
OTHER_START = 0.2  # a trill, tremolo or turn may begin on its other note
UNPITCHED_KEY = 0.1  # an unpitched note may be mapped to any pad

# Errors come in runs: a hard passage, a misprint, another edition. So each hypothesis keeps running rates,
# from 0 to 1, of wrong notes, of notes an octave off, and of late notes.
RATE_RISE = 0.3  # how far one such note moves its rate towards 1
ERROR_DECAY = 0.8  # each matched note multiplies the first two rates by this
LATE_DECAY = 0.9  # and the third by this
PERSISTENT_RATE = 0.2  # above this rate, an octave or a late note no longer counts as a mismatch
ERROR_BOOST = 7.0  # an error rate of 1 adds this many times the usual wrong and extra notes
ERROR_COST = 0.5  # and takes this share from the right key
OCTAVE_BOOST = 0.3  # an octave rate of 1 adds this: a missing 8va sign, or a keyboard's octave switch
LATE_BOOST = 6.0  # hands that have been out of step will pass each other again

# The probability that a note is left out.
MISS = 0.04
MISS_GRACE = 0.2
MISS_STROKE, MISS_MORE_STROKES = 0.1, 0.7  # of a trill that is spelled out: the first, and each further one
SLOWEST_SPELLED = 0.12  # from one stroke of such a trill to the next, as written
MISS_MORE = 0.15  # each further note of the chord: a hand that misses one often misses more

# One hand alone. The first two are probabilities at each step.
HAND_RESTS, HAND_RETURNS = 1e-4, 0.02
RESTART_ALONE = 0.005  # the odds that a player comes in with one hand, after playing with both or not at all
RESTART_OTHER_HANDS = 0.2  # and with the other or both, after playing with one

# The rate of extra notes, per second and key.
EXTRA = 0.001
EXTRA_NEAR = 0.01  # within a tone of a written note
EXTRA_REPEATED = 0.02  # a note just played, struck again or corrected
BRUSH_SECONDS = 0.1  # this long's extra notes come together with a right one, from a finger between two keys
VELOCITY_NOTES = 8  # a note's log velocity is measured against the mean of so many before it
SOFT, FAINT, FAINT_ODDS = (
    0.3,
    1.0,
    20.0,
)  # from SOFT below that to FAINT below, extra notes grow this much likelier

# Going back a few steps without stopping.
STEP_BACK = 0.0002  # its probability
STEP_BACK_GAP, STEP_BACK_SPREAD = 0.5, 0.5  # the median and spread of the time that it takes

# A written choice, such as a repeat that is left out.
BRANCH = 0.3  # its probability, against going on as the score is written out
BRANCH_ODDS, BRANCH_NOTES = 8.0, 2  # it is reported after so many notes at these odds that fit only it

# Trills, tremolos and glissandi. A stroke is one of their notes.
STROKE = 0.7  # the probability of another stroke, while the ornament lasts
STROKE_GAP, STROKE_SPREAD = 0.1, 0.4  # the median and spread of its gap, before a rate has been established
EVEN_STROKE = 0.5  # the probability that a key repeats at its established rate
UNWRITTEN_STROKE = 0.03  # that of a stroke where the score has no ornament
STROKE_BOOST = 1.0  # a running rate of such strokes adds this, times its square
LIKELY_STROKE = 0.5  # the odds against an extra note at which one counts towards that rate
TRILL_RATE = 0.45  # above this rate, which takes two strokes, they no longer count as mismatches
FASTEST_REPEAT = 0.05  # no key is struck again sooner
OVERDUE_SURVIVAL = 0.25  # strokes grow unlikely once the next step's survival probability is below this
OVERDUE_STROKE = 0.05  # down to this share

# The gap between two notes of a chord is a mixture of a tight and a loose distribution.
TIGHT_GAP = 0.012  # exponential, with this mean
LOOSE_GAP = 0.07  # heavy-tailed, with this scale: the bass before the melody, or a spread chord
LOOSE_SHARE, ARPEGGIO_LOOSE_SHARE = 0.18, 0.7  # without and with an arpeggio sign

# Notes that come after a later step has begun.
LATE = 0.03  # their probability
LATE_GAP = 0.12  # the scale of the delay
LATE_HORIZON = 1.5  # a note is no longer expected after this long
SWAP_BOOST = 4.0  # steps that are almost simultaneous are easily played in the wrong order
SWAP_GAP, ARPEGGIO_SWAP_GAP = 0.05, 0.15  # how close that is; an arpeggio starts well before its beat

# The time from one step to the next is log-logistic, about what the tempo predicts.
JITTER = 0.08  # added to both times, since short notes vary by a time and long ones by a ratio
SPREAD = 0.09
ORNAMENT_SPREAD = 0.2  # next to a grace note or an arpeggio
WIDE_SHARE, WIDE_SPREAD = 0.12, 0.3  # a breath, a rubato or an unwritten change of tempo adds this spread
PAUSE, FERMATA_PAUSE = 0.01, 0.4  # the probability of a wait of any length, without and with a fermata
PAUSE_GAP, PAUSE_SPREAD = 2.0, 0.6  # the median and spread of a wait or a break

# The variance of the log tempo ratio, which is the log of played time over written time.
START_VARIANCE = 0.25  # half and double tempo are 1.4 deviations away
RESTART_VARIANCE = 0.12
DRIFT_VARIANCE = 0.02  # added in each written second
LONGEST_DRIFT = 2.0  # written seconds: a held note does not make the player forget the tempo
OUTLIER_VARIANCE = 0.03  # added by an interval that does not fit, so that a new tempo is soon learned

# The probability, at each note, of leaving the place or of coming back to the score.
STOP = 0.02  # to break off, and come in somewhere else
STOP_HOLDING = 0.1  # a player who breaks off lifts the hands, so a held key scales that by this
BREAK_GAP = 0.25  # a break outlasts the written gap by about this much
BREAK_SPREAD = 0.12  # the softness of that limit
JUMP = 1e-5  # to go elsewhere without a break; rarer than in life, as misprints look just the same
LEAVE = 1e-5  # to start playing something that is not in the score
LEAVE_AFTER_BREAK = 0.1  # the share of breaks that end that way
RETURN = 0.15  # to come back to the score from something else
RETURN_AFTER_BREAK = 0.3
RETURN_ELSEWHERE = 0.03  # the share of returns without a break that are far from where the tempo predicts
START_BOOST = 5.0  # a player who has been told where to start is this much likelier to come in
START_ELSEWHERE = 0.002  # but may still start elsewhere
CONCERT_JUMP = 1e-3  # scales every way of going elsewhere from a place that fits, in a concert

# The same in a manual or free passage. Its exit is the written music that follows it.
PASSAGE_LEAVE = 0.5  # to play something else, at its start or after a fermata
PASSAGE_LEAVE_DECAY, LEAST_PASSAGE_LEAVE = 0.5, 0.01  # that falls with each step played as written
PASSAGE_RETURN = 0.01  # to come back to the notes written in it
EXIT, EXIT_AFTER_BREAK = 0.005, 0.3
PASSAGE_JUMP = 0.01  # scales every way of going elsewhere
PASSAGE_FOLLOW_SHARE = 0.9  # in place of FOLLOW_SHARE
IMPROVISED_RUN = 4  # steps as written that it takes to be followed again, or to exit, after other playing
EXIT_ODDS, IMPROVISED_EXIT_ODDS = 100.0, 1000.0  # against other playing: before any was heard, and after

# The background model, of playing that is not in the score. Shares are of its notes.
ANY_KEY_SHARE = 0.2  # fall on any key; the others on the piece's own
RECENT_SHARE = 0.3  # repeat a recent key
RECENT_DECAY = 0.92  # "recent" is about a dozen notes
CHORD_SHARE, CHORD_GAP = 0.25, 0.015  # join the one before in a chord, with this mean gap
PULSE_SHARE, PULSE_GAPS = 0.4, 4  # repeat one of the last few gaps
PAUSE_SHARE = 0.05  # follow a wait
NOTE_GAP, NOTE_SPREAD = 0.2, 0.6  # the median and spread of the other gaps
SLOWEST_REPEAT = 0.5  # from one stroke of a key to the next, in a trill or tremolo
REPEAT_SHARE, REPEAT_SPREAD = 0.3, 0.06  # the probability that such a key repeats on time, and how exactly

# Where players restart, as shares of all restarts.
RESTART_ANYWHERE = 0.25
RESTART_PLAYED = 0.25  # in a passage that has been played since the last `locate`
RESTART_BEHIND, BEHIND_STEPS = 0.35, 80.0  # and the median distance
RESTART_AHEAD, AHEAD_STEPS = 0.04, 50.0
RESTART_NEXT = 0.1  # at the step that was next, or one beside it
RESTART_START = 0.01  # at the place last given to `locate`
BEAT_WEIGHT, BAR_LINE_WEIGHT, MARK_WEIGHT = 4.0, 10.0, 30.0  # against a step between the beats
UNPLAYED_WEIGHT = 0.3  # of a step behind that has not been played, against one that has
PLAYED_HYPOTHESES = 6  # the likeliest ones, whose steps count as played
PLAYED_PSEUDOCOUNT = 20.0  # added to the number of played steps, so that the first few do not dominate
COMMITTED_SHARE, COMMITTED_STEPS = 0.6, 16.0  # in a concert, near where the cues have got to, and how near
COMMITTED_BEHIND = 0.3  # the weight of a step before that place, against one as far after it
START_MISS = 0.04  # the probability that each of the first steps after `locate` is left out
DRIFT_STEPS, DRIFT_SHARE = 2.0, 0.3  # how far an unrecognised player drifts from the predicted step

# When the reported position moves. "Near" and "far" are from that position.
FOLLOW_SHARE = 0.3  # it moves on while the near hypotheses have this share, against the background
MATCH_PROBABILITY = 0.9  # that a note is as written here, above which it counts as a match
UNAMBIGUOUS_SHARE = 0.5  # a far place with less is taken to be one of several identical passages
AMBIGUOUS_SECONDS = 0.5  # the jump then waits this long for them to differ, and takes the likeliest
SETTLE_AFTER_BREAK, SETTLE_AFTER_JUMP = 3, 8  # steps that must match before no further jump is expected
WEAK_ODDS = 0.01  # a far hypothesis below these odds decays, as does any if there was no break
FAR_DECAY = 0.5  # by this factor, at each note that matches here
JUMP_ERROR_RATE = 0.25  # no jump goes to a hypothesis with a higher one: it has just needed a wrong note
SLIP_ERROR_RATE = 0.5  # when lost in a concert, a wrong note below this rate does not undo the evidence

# Home, and the places that a misprint or a slip of memory makes a better fit.
HOME_SECONDS = 6.0  # it is given up so long after the keys last fitted it
STOP_GAP = 0.8  # or when the player stops for this much longer than is written
HOME_ODDS = 1e-4  # until then it is kept at these odds at least
HOME_RUN = 4  # steps as written there that take the lead back
HOME_DRIFT, HOME_SLACK = 0.3, 0.7  # if they are in time, to within this share and so many seconds more
RIVAL_ODDS = 0.1  # of the other places against it then, and of a twin that would take the lead
TWIN_STEPS, TWIN_SHARE = 24, 0.5  # over so many steps, twins have more than this share of notes in common

# The evidence for a jump: the odds, the seconds for which they have held, and the steps moved meanwhile.
AFTER_BREAK_ODDS = 10.0
NO_BREAK_ODDS, NO_BREAK_SECONDS = 100.0, 0.25
LONG_LOST_ODDS, LONG_LOST_SECONDS, LONG_LOST_STEPS = 100.0, 0.75, 5
CONCERT_ODDS, CONCERT_SECONDS, CONCERT_STEPS = 1000.0, 1.0, 6
SLOW_SECONDS, SLOW_STEPS = 3.0, 2  # enough for any of those, so that slow music is found
COMMITTED_ODDS, COMMITTED_MATCHES = 0.05, 2  # odds and steps that undo a jump which the cues have not made
LONG_LOST_AFTER = 2.5  # lost for longer, the player is playing something else, which will match by accident

# When it is lost, by the running rate of notes that do not match.
MISMATCH_SECONDS = 1.0  # that rate's time constant
LEAST_NOTE_WEIGHT, MOST_NOTE_WEIGHT = 0.08, 0.3  # in it: one chord, or two slow notes, never make it lost
LOST_MISMATCH, FOUND_MISMATCH = 0.6, 0.35
FOUND_RUN, FOUND_SHARE = 2, 0.5  # steps as written at home, and the weight there, that end it at once
LOW_MISMATCH = 0.18  # below this, the keys are those written here, and timing alone must not cause a jump
LOST_ODDS = 0.02  # of the near hypotheses against the background, below which it is lost at once

CONFIDENCE_EXPONENT = 0.85  # the power of the odds that makes confidence match the share of right answers

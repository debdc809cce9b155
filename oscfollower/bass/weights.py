"""The default method's weights, as `benchmarks/bass_fit.py` prints them.

Fitted on eight songs of POP909 (Wang and others, MIT licence), with the phrase labels of Dai, Zhang and
Dannenberg (MIT licence).
"""

import numpy as np

# Which earlier beat is about to be repeated? This one trusts long matches.
SOURCE = np.array(
    [
        *(1.9, -1.7, 2.0),  # likeness of the pitches, over one, four and fourteen beats
        *(1.9, -2.0, 4.2),  # of the newly struck notes
        *(0.6, 0.2, 7.6),  # of the root
        7.7,  # it has been steadily among the best
        1.4,  # its best lately
        *(1.2, 2.9, 0.5, 1.4),  # it is a whole number of half bars, bars, two bars, four bars back
        1.5,  # the log of how far back it is
        -1.3,  # one over how far back it is
        -0.8,  # the root changed there, and a change is due
    ]
)
# Which earlier beat has the coming root? The same evidence, but short and near matches count too.
VOTE = np.array(
    [
        *(2.4, 0.8, 1.0),  # likeness of the pitches, over one, four and fourteen beats
        *(1.7, 1.4, 1.3),  # of the newly struck notes
        *(1.0, 1.6, 2.3),  # of the root
        2.1,  # it has been steadily among the best
        0.5,  # its best lately
        *(0.5, 1.2, 0.5, 0.7),  # it is a whole number of half bars, bars, two bars, four bars back
        0.5,  # the log of how far back it is
        1.9,  # one over how far back it is
        4.0,  # the root changed there, and a change is due
    ]
)
# Which pitch class is the coming root?
ROOT = np.array(
    [
        0.9,  # the log of the vote for it
        0.8,  # the share of the likely sources that have it
        0.1,  # the log of how often it has followed the current root
        0.6,  # the vote among beats that moved on from the current root
        1.4,  # it is the current root
        -2.2,  # ... and a change is due
        1.1,  # ... and came in on this beat
        -1.3,  # ... and came in a beat earlier
        # While the playing is new: it is 1 to 11 semitones above the current root.
        *(0.9, 1.8, -0.1, -0.1, 1.2, -1.4, -0.2, 0.3, 0.5, -1.3, 0.9),
    ]
)

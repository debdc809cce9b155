"""The default method's weights, as `python -m tools.fit_bass` prints them.

Fitted on eight songs of POP909 (Wang and others, MIT licence), with the phrase labels of Dai, Zhang and
Dannenberg (MIT licence).
"""

import numpy as np

# Which earlier beat is about to be repeated? This model favours long matches.
SOURCE = np.array(
    [
        *(1.9, 1.1, 2.5),  # similarity of the pitches, over one, four and fourteen beats
        *(0.2, 0.5, 3.0),  # of the newly struck notes
        *(3.0, 4.3, 5.9),  # of the melody
        *(1.8, 2.6, 5.1),  # of the root
        4.6,  # it has been steadily among the best
        1.7,  # its best recent similarity
        *(1.3, 1.9, -0.3, -0.3, 3.1),  # it is a multiple of 1/2, 1, 2, 4, 8 bars back
        1.5,  # the log of how far back it is
        -0.1,  # one over how far back it is
        -0.5,  # the root changed there, and a change is due
    ]
)
# Which earlier beat has the coming root? The same features, but short and near matches count too.
VOTE = np.array(
    [
        *(2.5, 0.9, 0.8),  # similarity of the pitches, over one, four and fourteen beats
        *(0.9, 0.8, 0.7),  # of the newly struck notes
        *(0.5, 1.6, 0.5),  # of the melody
        *(0.9, 2.0, 1.9),  # of the root
        1.4,  # it has been steadily among the best
        -0.2,  # its best recent similarity
        *(0.4, 1.1, 0.5, 0.2, 1.1),  # it is a multiple of 1/2, 1, 2, 4, 8 bars back
        0.3,  # the log of how far back it is
        1.7,  # one over how far back it is
        4.1,  # the root changed there, and a change is due
    ]
)
# Which pitch class is the coming root?
ROOT = np.array(
    [
        1.2,  # the log of the vote for it
        0.1,  # the share of the likely sources that have it
        0.0,  # the log of how often it has followed the current root
        0.5,  # the vote among beats that moved on from the current root
        1.5,  # it is the current root
        -1.9,  # ... and a change is due
        1.3,  # ... and came in on this beat
        -1.3,  # ... and came in a beat earlier
        # While the playing is new: it is 1 to 11 semitones above the current root.
        *(0.9, 2.4, 0.2, 0.2, 1.5, -1.2, 0.1, 0.5, 0.4, -1.0, 1.2),
    ]
)

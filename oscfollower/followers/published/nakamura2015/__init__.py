"""`hsmm`, `hybrid` and `hmm`: Nakamura et al. (2015), following MIDI with ornaments."""

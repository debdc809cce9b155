"""The cue layer: a follower's estimates and the passing of time in, cues and their messages out."""

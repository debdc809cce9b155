"""Nakamura, Nakamura and Sagayama 2016: one line of music, with errors, repeats and skips."""

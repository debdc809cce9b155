"""Writes everything under patches/, for Pd and for Max, from one description: `python -m tools.patchgen`."""

"""Positions in, timed messages out."""

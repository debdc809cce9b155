"""Followers that hear keys rather than sound. docs/midi.md describes their models."""

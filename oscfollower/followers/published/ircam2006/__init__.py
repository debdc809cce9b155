"""IRCAM 2006: a chain of attack, sustain and rest states for each note."""

"""`auto` for MIDI."""

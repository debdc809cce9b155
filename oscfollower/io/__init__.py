"""The outside world: OSC, sound cards, MIDI ports and files."""

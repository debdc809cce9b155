"""The MIDI reader: `smf` parses the bytes, and `reader` makes a score of them."""

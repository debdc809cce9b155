"""The piece file: `repair` mends how it was typed, `tree` parses it, `settings` and `cues` give it meaning."""

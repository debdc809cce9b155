"""The piece file: `tree` parses the YAML, and `settings` and `cues` read it by the table in `keys`."""

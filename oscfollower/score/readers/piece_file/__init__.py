"""The piece file: `tree` parses the YAML, and the other modules read it by the table in `keys`."""

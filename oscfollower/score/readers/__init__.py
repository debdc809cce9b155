"""A reader for each format. `formats` picks one, and each gives a `Reading`."""

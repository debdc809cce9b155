"""The MusicXML reader. `reader.read_musicxml` calls the other modules in turn."""

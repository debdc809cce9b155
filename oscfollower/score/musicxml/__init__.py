"""The MusicXML reader: `document` opens it, `measures` reads each part, `form` writes out the repeats."""

"""The published systems, each in a folder named for its paper. `framewise` is what the audio ones share."""

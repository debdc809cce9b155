"""Renders training sounds for `auto`'s pitch network, and fits it. See docs/engineering/auto-audio.md."""

"""A score follower for live electronics in Max and Pure Data, over OSC."""

__version__ = "0.1.0"

"""Waiting for the model to be borne out before passing on what it says.

Equation 7 takes the likeliest state of each frame. That state runs ahead on every wrong note and dying
breath, and a cue that fires on it cannot be taken back.
"""

_HELD_FRAMES = 2  # for which an event must be the likeliest


class Confirmer:
    """Steps to a neighbouring event at once, but makes a longer move only when the note after it follows."""

    def __init__(self) -> None:
        self.event = -1  # the one that is passed on
        self._candidate = self._previous = -1
        self._frames = 0

    def start_at(self, event: int) -> None:
        self.event = self._candidate = self._previous = event
        self._frames = _HELD_FRAMES

    def hear(self, likeliest: int, new_sound: bool, last: int) -> int:
        if likeliest != self._candidate:
            if self._frames >= _HELD_FRAMES:
                self._previous = self._candidate
            self._candidate, self._frames = likeliest, 0
        self._frames += 1
        if self._frames < _HELD_FRAMES or likeliest == self.event:
            return self.event
        if likeliest == self.event + 1:
            self.event += new_sound
        elif likeliest in (self.event - 1, self._previous + 1):
            self.event = likeliest
        elif new_sound and self._frames == _HELD_FRAMES and self._previous == self.event:
            self.event = min(self.event + 1, last)  # most often this is the next note, played wrong
        return self.event

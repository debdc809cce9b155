"""How often things may happen. docs/osc.md states these limits."""

import math

COMMANDS_A_SECOND, COMMANDS_AT_ONCE = 1_000, 10_000
NOTES_A_SECOND, NOTES_AT_ONCE = 2_000, 50_000
ERRORS_A_SECOND, ERRORS_AT_ONCE = 5, 10
STREAM_ERRORS_EVERY = 2.0  # seconds
WARNINGS_EVERY = 10.0  # seconds before a lasting fault is mentioned again


class TokenBucket:
    def __init__(self, a_second: float, at_once: int) -> None:
        self._a_second, self._at_once = a_second, at_once
        self._left, self._since = float(at_once), -math.inf

    def take(self, now: float) -> bool:
        self._left = min(self._left + max(now - self._since, 0.0) * self._a_second, self._at_once)
        self._since = max(now, self._since)
        if self._left < 1:
            return False
        self._left -= 1
        return True


class Throttle:
    """Allows each of a fixed set of topics once in a given time."""

    def __init__(self) -> None:
        self._raised: dict[str, float] = {}

    def allows(self, topic: str, now: float, every: float) -> bool:
        if topic in self._raised and now - self._raised[topic] < every:
            return False
        self._raised[topic] = now
        return True

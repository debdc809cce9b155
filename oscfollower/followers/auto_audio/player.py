"""What a profile says about one player in one piece.

Events are named by their beat and top pitch, so a profile survives edits that move nothing, and a change to
the follower's own steps.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from oscfollower.errors import InputError
from oscfollower.followers.base import Learned
from oscfollower.score.model import SAME_BEAT, Score

_LEAST_FITTING = 0.5  # share of a profile's events that the score must still have
_STRETCH_RANGE = (0.05, 20.0)
MOST_CENTS = 50.0


@dataclass(frozen=True)
class PlayerProfile:
    stretch: Mapping[int, float] = field(default_factory=dict)  # by event: played over written length
    also_heard: Mapping[int, Sequence[float]] = field(default_factory=dict)  # by event: unwritten pitches
    cents: float = 0.0  # how sharp the instrument is
    pauses: frozenset[int] = frozenset()  # events that the player holds, or stops after, with no fermata
    variance: float = 0.0  # of the player's pitch, in square semitones
    clutter: float = 0.0  # from the room and its loudspeakers; see intonation.py


def to_learned(player: PlayerProfile, score: Score) -> Learned:
    def table(rows: list[tuple[int, float]]) -> np.ndarray:
        return np.array([(*_name(score, event), value) for event, value in rows]).reshape(-1, 3)

    return {
        "stretch": table(list(player.stretch.items())),
        "also_heard": table(
            [(event, pitch) for event, heard in player.also_heard.items() for pitch in heard]
        ),
        "cents": np.array([player.cents]),
        "pauses": table([(event, 1.0) for event in sorted(player.pauses)]),
        "habits": np.array([player.variance, player.clutter]),
    }


def from_learned(learned: Learned, score: Score) -> PlayerProfile:
    if not learned:
        return PlayerProfile()
    learned = {"pauses": np.zeros((0, 3)), "habits": np.zeros(2), **learned}  # an older profile lacks these
    shapes = {name: values.shape for name, values in learned.items()}
    if (shapes.get("cents"), shapes["habits"]) != ((1,), (2,)) or any(
        shapes.get(name, ())[1:] != (3,) for name in ("stretch", "also_heard", "pauses")
    ):
        raise InputError("this profile is damaged; make it again with `oscfollower train`", place="profile")
    stretch = {
        event: float(np.clip(value, *_STRETCH_RANGE)) for event, value in _rows(learned["stretch"], score)
    }
    if len(stretch) < _LEAST_FITTING * len(learned["stretch"]):
        raise InputError("this profile was trained on another score or part; train again", place="profile")
    also_heard = defaultdict(list)
    for event, pitch in _rows(learned["also_heard"], score):
        also_heard[event].append(float(np.clip(pitch, 0, 127)))
    cents = float(np.clip(learned["cents"][0], -MOST_CENTS, MOST_CENTS))
    pauses = frozenset(event for event, _ in _rows(learned["pauses"], score))
    return PlayerProfile(stretch, dict(also_heard), cents, pauses, *learned["habits"].clip(0, 1).tolist())


def _name(score: Score, event: int) -> tuple[float, float]:
    return score.events[event].beat, max(score.events[event].pitches, default=0.0)


def _rows(table: np.ndarray, score: Score) -> list[tuple[int, float]]:
    """(event, value) for each row whose event the score still has."""
    found = ((min(score.event_from(row[0]), len(score.events) - 1), row) for row in table)
    return [
        (event, row[2]) for event, row in found if np.abs(row[:2] - _name(score, event)).max() <= SAME_BEAT
    ]

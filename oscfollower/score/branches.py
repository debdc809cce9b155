"""The written choices of a score: repeats that a player may leave out, and Antescofo's jumps."""

from collections import defaultdict
from collections.abc import Iterable

from oscfollower.score.model import SAME_BEAT, Branch, Score
from oscfollower.score.reading import Repeat


def written_branches(jumps: Iterable[Branch], repeats: Iterable[Repeat], score: Score) -> tuple[Branch, ...]:
    return usable_branches([*jumps, *_branches_past(repeats)], score)


def _branches_past(repeats: Iterable[Repeat]) -> list[Branch]:
    """Where one repeat ends as another may be left, as at the D.C. after a trio, both may be left out."""
    targets: defaultdict[float, set[float]] = defaultdict(set)
    skips = [(beat, repeat.rejoin) for repeat in repeats for beat in repeat.departures]
    for beat, rejoin in sorted(skips, reverse=True):
        targets[beat] |= {rejoin, *targets[rejoin]}
    return [Branch(beat, to) for beat, beats in targets.items() for to in beats]


def usable_branches(branches: Iterable[Branch], score: Score) -> tuple[Branch, ...]:
    """In order, without those that lead to their own beat, or to where no note is left to play."""
    usable = {
        branch
        for branch in branches
        if abs(branch.to - branch.beat) > SAME_BEAT and score.event_from(branch.to) < len(score.events)
    }
    return tuple(sorted(usable, key=lambda branch: (branch.beat, branch.to)))

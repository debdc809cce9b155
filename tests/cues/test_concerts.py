"""Whole concerts that go wrong at random, with the default follower. OSCFOLLOWER_CONCERTS=300 plays more."""

import os

import pytest

from oscfollower.core.follower_table import FOLLOWERS
from tests.support.concerts import FAULTS, PRESSES, WAYS, Concert

SEEDS = range(int(os.environ.get("OSCFOLLOWER_CONCERTS", "20")))
RECOVERY = 10.0  # seconds of the written music
HEARD = 0.5  # seconds by which the hall hears that a cue is out


def random_concert(seed):
    concert = Concert(seed)
    random = concert.random
    if random.random() < 0.5:
        concert.warm_up()
    concert.music(16)
    for _ in range(3):
        began = concert.now
        match random.choice(["manual", "manual", "free", "repeat", "nothing"]):
            case "manual":
                concert.manual(random.choice(WAYS), random.choice(PRESSES))
            case "free":
                concert.free(random.choice(WAYS))
            case "repeat":
                concert.repeat(taken=random.random() < 0.3)
        ended = concert.now
        if ended == began or random.random() < 0.4:
            concert.fault(random.choice(FAULTS), random.uniform(began - 2, ended + 1))
        concert.music(max(end for _, end in concert.upsets) - ended + RECOVERY + 8)
    return concert


@pytest.mark.parametrize("kind", ["audio", "midi"])
@pytest.mark.parametrize("seed", SEEDS)
def test_ten_seconds_of_the_written_music_bring_the_cues_back_and_none_fires_twice(seed, kind):
    concert = random_concert(seed)
    fired = concert.run(kind=kind)
    times = {number: time for time, number, _ in fired}
    assert len(times) == len(fired), concert.story
    owed = {
        number: due
        for number, due in concert.due.items()
        if not any(start - HEARD <= due < end + RECOVERY for start, end in concert.upsets)
    }
    assert owed
    assert {number: times.get(number) for number in owed} == pytest.approx(owed, abs=HEARD), concert.story


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize("passage", ["manual", "free"])
@pytest.mark.parametrize(
    ("follower", "kind"), [(name, kind) for name, entry in FOLLOWERS.items() for kind in entry.classes]
)
def test_every_follower_gets_through_a_passage(follower, kind, passage, way):
    concert = Concert(2 if follower.startswith("piano") else 0)  # the seed also chooses the instrument
    concert.music(4)
    concert.manual(way, "on time") if passage == "manual" else concert.free(way)
    after = concert.music(RECOVERY + 3)
    fired = concert.run(follower, kind)
    times = {number: time for time, number, _ in fired}
    assert len(times) == len(fired)
    # The exit may take a few notes to recognise. Some followers take an improvisation for it.
    assert way == "improvised" or concert.due[after[0]] - HEARD < times[after[0]] < concert.due[after[1]]
    owed = after[-1:] if way == "improvised" else after[1:]
    assert [times.get(number) for number in owed] == pytest.approx([concert.due[n] for n in owed], abs=HEARD)

"""What must hold for any piece, any estimates and any commands."""

import json
import random
from contextlib import suppress
from dataclasses import replace

import pytest

from oscfollower import commands as do
from oscfollower.errors import InputError
from oscfollower.outputs import Chasing, CueChased, CueFired, CueMessage, CueMissed
from oscfollower.score.model import Action, Cue, Note, Passage, Ramp, Span
from tests.support.scores import score_of
from tests.support.scripted import Show

SEEDS = range(60)
EVENTS = 60


def random_score(rng, *, awkward=False, state=None):
    """An awkward one has fermatas, a manual passage and leads."""
    notes, beat = [], 0.0
    for _ in range(EVENTS):
        length = rng.choice([0.25, 0.5, 1, 1, 2])
        notes.append(Note(beat, length, 60, fermata=awkward and rng.random() < 0.05))
        beat += length + rng.choice([0, 0, 0, 1])
    places = sorted(rng.choice(notes[:-1]).beat + rng.choice([0, 0, 0.125]) for _ in range(20))
    cues = [
        Cue(
            number,
            f"c{number}",
            place,
            tuple(random_action(rng, place) for _ in range(rng.randrange(3))),
            state=rng.random() < 0.5 if state is None else state,
            missed=rng.choice(["late", "drop"]) if awkward else "late",
            lead=rng.choice([None, None, 0.3]) if awkward else None,
        )
        for number, place in enumerate(places, 1)
    ]
    manual = (Passage(notes[20].beat, notes[26].beat),) if awkward and rng.random() < 0.5 else ()
    return score_of(notes, cues=cues, manual=manual)


def random_action(rng, beat):
    spans = [Span(), Span(), Span(rng.uniform(0, 2)), Span(beats=rng.uniform(0, 4))]
    ramp = Ramp(rng.random(), rng.random(), rng.choice(spans)) if rng.random() < 0.3 else None
    anchor = beat + rng.uniform(0, 6) if rng.random() < 0.2 else None
    return Action(f"/{rng.choice('abc')}", () if ramp else (rng.random(),), rng.choice(spans), anchor, ramp)


def random_command(rng):
    chase = rng.random() < 0.5
    return rng.choice(
        [
            do.Goto(rng.randint(1, 16), chase=chase),
            do.GotoCue(rng.randint(1, 21), chase),
            *[do.Next(), do.Previous(), do.Listen(True)] * 3,
            do.Listen(False),
            do.Stop(),
            do.Panic(),
            do.Play(rng.uniform(0.5, 4)),
            do.LockTempo(chase, rng.uniform(40, 200)),
        ]
    )


def run_wild(show, rng, wait=None, between=lambda: None):
    event = 0
    for _ in range(150):
        if rng.random() < 0.15:
            with suppress(InputError):
                show.tell(random_command(rng))
        else:
            event = (
                rng.randrange(EVENTS)
                if rng.random() < 0.1
                else (event + rng.choice([1, 1, 1, 2, -1])) % EVENTS
            )
            show.hear(event, rng.choice([1, 1, rng.random()]), rng.uniform(60, 180), rng.random() < 0.05)
            if rng.random() < 0.3:
                show.release()
        (wait or show.wait)(rng.choice([0, 0.05, 0.3, 1.5]))
        between()


def anchored_before(beat, cue):
    return replace(cue, actions=tuple(a for a in cue.actions if a.anchor is None or a.anchor < beat))


def patch_state(show):
    return {message.address: message.arguments for message in show.of(CueMessage)}


@pytest.mark.parametrize("seed", SEEDS)
def test_a_concert_fires_no_cue_twice(seed):
    rng = random.Random(seed)
    show = Show(random_score(rng, awkward=True), mode="concert")

    def sometimes_reload():
        if rng.random() < 0.03:
            coming = show.engine.status().next_cue
            show.reload(snapshot=json.loads(json.dumps(show.engine.snapshot(), allow_nan=False)))
            assert show.engine.status().next_cue == coming

    run_wild(show, rng, between=sometimes_reload)
    assert show.fired
    assert len(show.fired) == len(set(show.fired))


@pytest.mark.parametrize("seed", SEEDS)
def test_however_time_is_sliced_the_outputs_are_the_same_and_in_order(seed):
    score = random_score(random.Random(seed), awkward=True)
    whole, sliced = (Show(score, mode=["rehearsal", "concert"][seed % 2]) for _ in range(2))
    slicer = random.Random(seed)

    def wait_in_slices(seconds):
        cuts = [0, *sorted(slicer.uniform(0, seconds) for _ in range(3)), seconds]
        for index in range(4):
            sliced.wait(cuts[index + 1] - cuts[index])

    run_wild(whole, random.Random(seed))
    run_wild(sliced, random.Random(seed), wait_in_slices)
    assert whole.outputs == sliced.outputs
    times = [output.time for output in whole.outputs]
    assert times == sorted(times)
    brackets = [chasing.on for chasing in whole.of(Chasing)]
    assert brackets == [True, False] * (len(brackets) // 2)


@pytest.mark.parametrize("mode", ["rehearsal", "concert"])
@pytest.mark.parametrize("seed", SEEDS)
def test_played_straight_through_each_cue_fires_once_and_in_order(seed, mode):
    rng = random.Random(seed)
    score = random_score(rng)
    show, missed = Show(score, mode=mode, lead=rng.choice([0, 0.05])), 0
    for index, event in enumerate(score.events):
        missed = missed + 1 if missed < 2 and index < EVENTS - 1 and rng.random() < 0.2 else 0
        if not missed:
            show.hear(index, rng.choice([1, rng.random()]), rng.uniform(100, 140))
            if rng.random() < 0.2:
                show.hear(max(index - rng.randint(1, 2), 0))
                show.hear(index)
        show.wait(event.length * rng.uniform(0.4, 0.6))
    show.wait(10)
    assert show.fired == list(range(1, 21))
    assert not show.of(CueChased, CueMissed)


@pytest.mark.parametrize("by", ["goto", "jump"])
@pytest.mark.parametrize("seed", SEEDS)
def test_a_chase_leaves_the_state_that_playing_from_the_start_would(seed, by):
    rng = random.Random(seed)
    score = random_score(rng, state=True)
    target = rng.randrange(10, 40)
    bar, beat_in_bar = score.bar_and_beat(score.events[target].beat)
    # After a jump, the cues of the bar itself fire instead of being chased.
    end = score.events[target].beat if by == "goto" else score.bar_at(score.events[target].beat).beat
    score = replace(score, cues=tuple(anchored_before(end, cue) for cue in score.cues if cue.beat < end))
    played, chased = Show(score), Show(score)
    played.play(range(target + 2))
    run_wild(chased, rng)
    chased.tell(do.LockTempo(False), do.Start(), do.Goto(int(score.bars[-1].number)))
    chased.forget()
    if by == "goto":
        chased.tell(do.Goto(int(bar), beat_in_bar, chase=True))
    chased.play(range(target, target + 6))
    played.wait(30)
    chased.wait(30)
    assert not chased.of(CueFired)
    assert patch_state(chased) == patch_state(played)

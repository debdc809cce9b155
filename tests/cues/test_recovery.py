"""Coming back after a wrong leap, a written choice or a gap. Event n is on beat n."""

import json
from dataclasses import replace

import numpy as np
import pytest

from oscfollower import commands as do
from oscfollower.cues.fired import FiredCues
from oscfollower.engine.score import ScoreEngine
from oscfollower.followers.base import Estimate
from oscfollower.outputs import CueFired, CueMissed
from oscfollower.score.model import Action, Branch, Cue
from oscfollower.score.piece import Piece
from tests.support.scores import melody
from tests.support.scripted import ScriptedFollower, ScriptedOffScoreFollower, Show

MODES = ["rehearsal", "concert"]
REPEAT = (Branch(16, 32),)  # bars 5 to 8 may be left out


def piece(**options):
    """Each bar has the cue of its number. Odd ones are state cues, and every fourth is dropped if missed."""
    cues = [
        Cue(n, f"c{n}", 4.0 * (n - 1), (Action("/bar", (n,)),), "late" if n % 4 else "drop", n % 2 == 1)
        for n in range(1, 17)
    ]
    return melody([60] * 64, **{"cues": cues, **options})


def crash(show):
    saved = json.loads(json.dumps(show.engine.snapshot()))
    del saved["pending"]
    show.reload(snapshot=saved)


def test_fired_cues_are_the_set_of_those_added():
    random = np.random.default_rng(0)
    fired, expected = FiredCues(), set()
    for index in random.integers(30, size=300).tolist():
        if random.random() < 0.1:
            fired.forget_from(index)
            expected &= set(range(index))
        else:
            fired.add(index)
            expected.add(index)
        assert {i for i in range(31) if i in fired} == expected
        assert all(fired.next_unfired(i) == min(set(range(i, 31)) - expected) for i in range(31))


@pytest.mark.parametrize("reloaded", [False, True])
def test_after_a_false_start_on_a_twin_only_the_cues_that_fired_there_are_spent(reloaded):
    show = Show(piece(), mode="concert")
    show.play(range(32, 46))
    spent = show.fired
    assert spent == [10, 11, 12]
    if reloaded:
        show.reload()
    show.forget()
    show.play(range(64))
    assert show.fired == [n for n in range(1, 17) if n not in spent]


@pytest.mark.parametrize("reloaded", [False, True])
def test_a_state_cue_that_a_wrong_leap_spent_is_undone_and_then_chased_at_its_place(reloaded):
    show = Show(piece(), mode="concert")
    show.play([*range(6), *range(32, 44), *range(8, 16)])
    assert 11 in show.fired
    if reloaded:
        show.reload()
    show.forget()
    show.play(range(16, 40))
    assert show.chased == []
    show.play(range(40, 44))
    assert (show.chased, show.messages[-1][1:]) == ([11], ("/bar", 11))
    assert 11 not in show.fired


def test_going_back_after_a_wrong_leap_and_a_reload_puts_back_the_state():
    show = Show(piece(cues=[cue for cue in piece().cues if cue.number < 9]), mode="concert")
    show.play([*range(3), *range(40, 54)])
    assert show.chased == [3, 5, 7]
    show.reload()
    show.forget()
    show.play(range(4, 12))
    assert (show.chased, show.fired) == ([1], [2, 3])


def test_a_wrong_leap_to_the_end_does_not_end_a_concert():
    show = Show(piece(), mode="concert")
    show.play([*range(6), *range(54, 64), *range(8, 24)])
    assert (show.states[-2:], show.fired[-3:]) == (["ended", "following"], [4, 5, 6])


@pytest.mark.parametrize(("mode", "preferred"), [("concert", 9), ("rehearsal", None)])
def test_a_concert_tells_the_follower_which_twin_loses_no_cue(mode, preferred):
    show = Show(piece(), ScriptedOffScoreFollower, mode=mode)
    show.play([*range(10), 42])
    assert show.follower.preferred == preferred


@pytest.mark.parametrize("mode", MODES)
def test_a_written_choice_is_taken_on_its_first_note(mode):
    show = Show(piece(branches=REPEAT), mode=mode)
    show.play([*range(16), 32])
    assert (show.firings[-1], show.chased) == ((8, 9, "heard"), [5, 7])
    assert [(cue.number, cue.why) for cue in show.of(CueMissed)] == [
        (6, "the player left it out"),
        (8, "the player left it out"),
    ]


@pytest.mark.parametrize("mode", MODES)
def test_where_both_ways_begin_alike_the_cues_of_the_one_taken_fire_late(mode):
    show = Show(piece(branches=REPEAT, cues=[32, 36, 40]), mode=mode)
    show.play([*range(22), 38, 39, 40])
    assert show.firings == [(11, 1, "late"), (11, 2, "late"), (12, 3, "heard")]


@pytest.mark.parametrize("mode", MODES)
def test_a_cue_on_a_missed_note_before_a_choice_was_not_left_out(mode):
    show = Show(piece(branches=REPEAT, cues=[15, 20, 32]), mode=mode)
    show.play([*range(15), 32])
    assert (show.fired, show.missed) == ([1, 3], [2])


@pytest.mark.parametrize("mode", MODES)
def test_a_choice_does_not_arm_again_a_cue_that_was_fired_by_hand(mode):
    show = Show(piece(branches=REPEAT, cues=[32, 36]), mode=mode)
    show.play(range(16))
    show.tell(do.Next())
    show.play(range(32, 38))
    assert show.fired == [1, 2]


@pytest.mark.parametrize(("mode", "fired"), [("rehearsal", [1, 1, 2]), ("concert", [1, 2])])
def test_a_choice_that_goes_back_arms_its_cues_again_only_in_rehearsal(mode, fired):
    show = Show(piece(branches=(Branch(16, 8),), cues=[8, 16]), mode=mode)
    show.play([*range(16), *range(8, 17)])
    assert show.fired == fired


@pytest.mark.parametrize("mode", MODES)
def test_cues_that_a_crash_passed_go_by_their_missed_rule(mode):
    show = Show(piece(), mode=mode)
    show.play(range(6))
    crash(show)
    show.play(range(29, 35))
    assert show.fired == [1, 2, 3, 5, 6, 7, 9]
    assert [(cue.number, cue.why) for cue in show.of(CueMissed)] == [
        (4, "its note was missed"),
        (8, "its note was missed"),
    ]


@pytest.mark.parametrize("saved_after", range(4, 9))
@pytest.mark.parametrize("back_at", range(8, 12))
def test_a_saved_place_that_is_some_notes_old_loses_no_cue(saved_after, back_at):
    show = Show(piece(cues=[0, 8, 12]), mode="concert")
    show.play(range(saved_after))
    crash(show)
    show.play(range(back_at, 14))
    assert show.fired == [1, 2, 3]


def test_stumbling_on_from_the_saved_place_does_not_make_the_real_one_a_jump():
    show = Show(piece(), mode="concert")
    show.play(range(6))
    crash(show)
    show.play([7, 9, 10, *range(21, 26)])
    assert (show.fired, show.missed) == ([1, 2, 3, 5, 6, 7], [4])


def test_after_a_crash_a_few_notes_of_a_twin_spend_no_cue():
    show = Show(piece(), mode="concert")
    show.play(range(6))
    crash(show)
    show.play([40, 41, 42, *range(8, 13)])
    assert show.fired == [1, 2, 3, 4]


def test_once_the_player_is_found_after_a_crash_a_leap_is_a_jump_again():
    show = Show(piece(), mode="concert")
    show.play(range(6))
    crash(show)
    show.play([*range(6, 11), *range(40, 54)])
    assert {4, 6, 8, 10} <= set(show.missed)


@pytest.mark.parametrize("mode", MODES)
def test_cues_that_a_dropout_passed_go_by_their_missed_rule(mode):
    follower = ScriptedFollower()
    engine, outputs = ScoreEngine(replace(Piece(piece()), mode=mode), "audio", follower=follower), []
    for event in [*range(6), *range(29, 34)]:
        if event == 29:
            outputs += engine.advance(11.5)
        follower.estimate = Estimate(event, 1.0, 120.0)
        outputs += engine.audio(np.full(follower.rate // 2, 0.1, np.float32), follower.rate)
    assert [cue.number for cue in outputs if isinstance(cue, CueFired)] == [1, 2, 3, 5, 6, 7, 9]
    assert [cue.number for cue in outputs if isinstance(cue, CueMissed)] == [4, 8]

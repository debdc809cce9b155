"""What the two modes do when the follower wobbles, jumps, is unsure or is lost. Event n is on beat n."""

import pytest

from oscfollower.outputs import Chasing, CueChased, CueMessage, Position
from oscfollower.score.model import Action, Cue, Ramp, Span
from tests.support.scores import melody
from tests.support.scripted import Show

MODES = ["rehearsal", "concert"]


def piece(*cues):
    """Sixteen bars. By default each has the cue of its number, and the odd ones are state cues."""
    bars = [Cue(n, "", 4.0 * (n - 1), (Action("/bar", (n,)),), state=n % 2 == 1) for n in range(1, 17)]
    return melody([60] * 64, cues=cues or bars)


@pytest.mark.parametrize("mode", MODES)
def test_a_wobble_is_not_a_restart(mode):
    show = Show(piece(), mode=mode)
    show.play([*range(6), 4, 3, 4, 5, 6, 7, 8, 7, 8, 9])
    assert show.fired == [1, 2, 3]
    assert not show.of(Chasing)


def test_taking_back_doubtful_notes_is_not_a_restart():
    show = Show(piece())
    show.play(range(3))
    show.play(range(3, 8), confidence=0.7)
    show.play(range(3, 10))
    assert show.fired == [1, 2, 3]


def test_a_late_hand_is_not_a_restart():
    show = Show(piece())
    show.play(range(9))
    for event in (4, 5):
        show.hear(event)
        show.wait(0.03)
    show.play(range(8, 13))
    assert show.fired == [1, 2, 3, 4]


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("stray", [1, 40])
def test_one_stray_estimate_moves_nothing(mode, stray):
    show = Show(piece(), mode=mode)
    show.play([*range(10), stray, *range(10, 17)])
    assert show.fired == [1, 2, 3, 4, 5]
    assert show.chased == show.missed == []


def test_a_restart_cancels_chases_and_arms_again():
    fade = Action("/fade", ramp=Ramp(0, 1, Span(60)))
    show = Show(
        piece(
            Cue(1, "", 0, (fade,), state=True), Cue(2, "", 2), Cue(3, "", 8, (Action("/x", delay=Span(9)),))
        )
    )
    show.play(range(14))
    show.play([4])
    show.forget()
    show.play(range(5, 12))
    chase = [type(o) for o in show.of(Chasing, CueChased, CueMessage)]
    assert chase == [Chasing, CueChased, CueMessage, Chasing]
    assert show.messages[0][1:] == ("/fade", 1.0)
    assert show.fired == [3]
    show.wait(20)
    assert [message[:2] for message in show.messages[1:]] == [(18.0, "/x")]


@pytest.mark.parametrize("found_at", [8, 10])
def test_the_cue_of_the_bar_of_a_restart_fires_though_the_follower_needs_some_notes(found_at):
    show = Show(piece())
    show.play(range(22))
    show.forget()
    show.play(range(found_at, 14))
    assert (show.chased, show.fired) == ([1], [3, 4])


def test_the_end_does_not_stop_a_rehearsal():
    show = Show(piece())
    show.play([*range(64), *range(6)])
    assert show.states == ["waiting", "following", "ended", "following"]
    assert show.fired == [*range(1, 17), 1, 2]


@pytest.mark.parametrize("before", [0, 3])
def test_an_entry_in_the_middle_or_a_jump_ahead_releases_no_burst(before):
    show = Show(piece())
    show.play(range(before))
    show.forget()
    show.play(range(32, 37))
    assert show.fired == [9, 10]
    assert (show.chased, show.missed) == ([1, 3, 5, 7], [2, 4, 6, 8])


def test_a_concert_that_begins_in_the_middle_is_followed_once_that_has_held():
    show = Show(piece(), mode="concert")
    show.play(range(32, 37))
    assert show.fired == show.missed == []
    show.play(range(37, 45))
    assert (show.fired, show.chased, show.missed) == ([10, 11, 12], [1, 3, 5, 7, 9], [2, 4, 6, 8])


def test_a_cut_in_concert_is_taken_once_it_has_held_and_only_what_was_passed_is_chased():
    show = Show(piece(), mode="concert")
    show.play([*range(3), *range(32, 45)])
    assert (show.fired, show.chased, show.missed) == ([1, 10, 11, 12], [3, 5, 7, 9], [2, 4, 6, 8])


def test_a_concert_loses_nothing_to_a_follower_that_is_sure_of_a_twin_passage_for_two_bars():
    show = Show(piece(), mode="concert")
    show.play([*range(3), *range(43, 51), *range(11, 18)])
    assert (show.fired, show.missed) == ([1, 2, 3, 4, 5], [])


def test_a_long_pause_does_not_make_a_leap_believable_in_concert():
    show = Show(piece(), mode="concert")
    show.play(range(3))
    show.wait(60)
    show.play([20, 21, 22, 3, 4])
    assert (show.fired, show.missed) == ([1, 2], [])


def test_a_chase_sends_messages_in_the_order_that_playing_would():
    slow, mute = Action("/level", (1,), delay=Span(3)), Action("/level", (0,))
    show = Show(piece(Cue(1, "", 0, (slow,), state=True), Cue(2, "", 2, (mute,), state=True)))
    show.play([32, 33])
    assert [message[2] for message in show.messages] == [0, 1]


def test_a_chase_leaves_a_message_anchored_further_on_waiting():
    show = Show(piece(Cue(1, "", 0, (Action("/there", anchor=40),), state=True)))
    show.play(range(32, 40))
    assert show.messages == []
    show.play([40])
    assert show.messages == [(4.0, "/there")]


@pytest.mark.parametrize("mode", MODES)
def test_a_follower_that_catches_up_fires_the_cues_that_it_passed(mode):
    show = Show(piece(), mode=mode)
    show.play(range(3))
    show.wait(3.5)
    show.play(range(10, 14))
    assert show.fired == [1, 2, 3, 4]


@pytest.mark.parametrize(("found_at", "late"), [(7, [4, 5, 6, 7]), (20, [])])
def test_a_short_gap_fires_all_its_cues_late_and_a_long_one_releases_no_burst(found_at, late):
    show = Show(piece(*range(64)), mode="concert")
    show.play(range(3))
    show.wait((found_at - 3) / 2)
    show.play(range(found_at, found_at + 6))
    assert [number for number in show.fired if 3 < number <= found_at] == late
    assert sorted(show.fired + show.missed) == list(range(1, found_at + 7))


def test_a_doubtful_jump_in_concert_takes_longer_than_a_sure_one_but_is_not_held_for_good():
    sure, doubtful = Show(piece(), mode="concert"), Show(piece(), mode="concert")
    for show, confidence in ((sure, 1.0), (doubtful, 0.3)):
        show.play(range(3))
        show.play(range(30, 44), confidence)
    assert (sure.fired, doubtful.fired, doubtful.missed) == ([1, 10, 11], [1], [])
    doubtful.play(range(44, 50), confidence=0.3)
    assert doubtful.fired == [1, 12, 13]


def test_going_back_in_concert_holds_until_the_player_returns():
    show = Show(piece(), mode="concert")
    show.play([*range(18), *range(22)])
    assert show.fired == [1, 2, 3, 4, 5, 6]
    assert show.chased == []


def test_a_jump_in_concert_finishes_the_ramp_of_a_state_cue_before_the_chase():
    fade, other = Action("/fade", ramp=Ramp(0, 1, Span(60))), Action("/other", (5,))
    show = Show(
        piece(Cue(1, "", 0, (fade,), state=True), Cue(2, "", 9, (other,), state=True)), mode="concert"
    )
    show.play([0, 1, *range(40, 54)])
    assert [message[1:] for message in show.messages[-2:]] == [("/fade", 1.0), ("/other", 5)]


def test_a_lost_follower_says_so_and_holds_in_concert():
    show = Show(piece(2.5, 4), mode="concert")
    show.play(range(2))
    show.hear(2)
    show.forget()
    for event in (2, 3, 4):
        show.hear(event, lost=True)
        show.wait(0.5)
    assert (show.states, show.fired, show.of(Position)) == (["lost"], [], [])
    show.hear(5)
    assert (show.states, show.fired) == (["lost", "following"], [1, 2])


def test_a_doubtful_step_far_ahead_of_the_tempo_fires_nothing_if_it_is_taken_back():
    show = Show(melody([60, 62], [8, 1], cues=[8]))
    show.hear(0)
    show.wait(1)
    show.hear(1, confidence=0.6)
    show.wait(1)
    show.hear(0)
    show.wait(2)
    show.hear(1, confidence=0.6)
    assert show.firings == [(4.0, 1, "heard")]


@pytest.mark.parametrize("mode", MODES)
def test_a_follower_that_is_never_confident_still_fires_every_cue(mode):
    show = Show(piece(), mode=mode)
    show.play(range(64), confidence=0.1)
    assert show.fired == list(range(1, 17))


def test_nonsense_from_a_follower_does_not_reach_the_patch():
    show = Show(piece(0.5))
    show.hear(0, confidence=float("nan"), bpm=float("nan"))
    show.wait(1)
    assert [(position.confidence, position.bpm) for position in show.of(Position)] == [(0.0, 120.0)]
    assert show.fired == [1]

"""Manual and free passages, in bars 3 to 6. Event n is on beat n, and each bar has the cue of its number."""

import pytest

from oscfollower import commands as do
from oscfollower.followers.base import WAITING
from oscfollower.score.model import Cue, Passage
from tests.support.scores import melody
from tests.support.scripted import ScriptedFollower, ScriptedOffScoreFollower, Show

PASSAGE = (Passage(8, 24),)
EXIT = 24
WAYS = ["written", "improvised", "silent"]


@pytest.fixture(params=["rehearsal", "concert"])
def mode(request):
    return request.param


@pytest.fixture(params=[ScriptedOffScoreFollower, ScriptedFollower], ids=["off-score", "plain"])
def begin(request, mode):
    """Plays a piece up to its passage."""

    def played(before=8, **options):
        show = Show(piece(**options), request.param, mode=mode)
        show.play(range(before))
        return show

    return played


def piece(notes=64, **options):
    return melody([60] * notes, **{"cues": range(0, notes, 4), **options})


def spend_bar(show, way, bar):
    if way == "written":
        show.play(range(4 * bar - 4, 4 * bar))
        return
    if way == "improvised":
        show.hear(7, confidence=0.1, lost=True)
    show.wait(2)


def step_through(show, way, presses=(1, 1, 1, 1)):
    for bar, count in enumerate(presses, 3):
        show.tell(*[do.Next()] * count)
        spend_bar(show, way, bar)


@pytest.mark.parametrize("way", WAYS)
def test_after_the_last_press_the_next_cue_waits_for_the_real_exit(begin, way):
    show = begin(manual=PASSAGE)
    step_through(show, way)
    show.wait(20)
    assert (show.fired, show.states[-2:]) == ([1, 2, 3, 4, 5, 6], ["manual", "waiting"])
    show.play(range(EXIT, EXIT + 5))
    assert (show.fired[6:], show.states[-1]) == ([7, 8], "following")


@pytest.mark.parametrize("way", WAYS)
def test_the_cue_at_the_exit_is_on_its_note(mode, way):
    show = Show(piece(manual=PASSAGE), ScriptedOffScoreFollower, mode=mode)
    show.play(range(8))
    step_through(show, way)
    show.hear(EXIT)
    assert show.firings[-1] == (12, 7, "heard")


@pytest.mark.parametrize("way", WAYS)
def test_presses_that_are_all_early_neither_end_the_passage_nor_begin_it_again(begin, way):
    show = begin(manual=PASSAGE)
    step_through(show, way, (4, 0, 0, 0))
    assert (show.fired, show.states[-2:]) == ([1, 2, 3, 4, 5, 6], ["manual", "waiting"])
    show.play(range(EXIT, EXIT + 5))
    assert show.fired[6:] == [7, 8]


def test_presses_before_the_passage_has_begun_do_not_lose_it(begin):
    show = begin(before=5, manual=PASSAGE)
    show.tell(*[do.Next()] * 4)
    show.play(range(5, EXIT))
    assert show.fired == [1, 2, 3, 4, 5, 6]
    show.play(range(EXIT, EXIT + 5))
    assert show.fired[6:] == [7, 8]


def test_a_late_last_press_brings_the_cue_of_the_note_that_is_sounding(mode):
    show = Show(piece(manual=PASSAGE), ScriptedOffScoreFollower, mode=mode)
    show.play(range(8))
    step_through(show, "written", (1, 1, 1, 0))
    show.play([EXIT])
    assert show.fired[-1] == 5
    show.tell(do.Next())
    assert show.firings[-2:] == [(12.5, 6, "operator"), (12.5, 7, "heard")]


@pytest.mark.parametrize("way", WAYS)
def test_a_doubled_press_costs_only_the_cue_that_it_fires_early(begin, way):
    show = begin(manual=PASSAGE)
    step_through(show, way, (1, 1, 1, 2))
    show.play(range(EXIT, EXIT + 5))
    assert (show.fired, show.firings[-1]) == (list(range(1, 9)), (14, 8, "heard"))


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize("pressed", [0, 3])
def test_a_player_who_goes_on_is_followed_though_presses_are_missing(begin, way, pressed):
    show = begin(manual=PASSAGE)
    step_through(show, way, [1] * pressed + [0] * (4 - pressed))
    show.play(range(EXIT, EXIT + 13))
    assert (show.fired[-2:], show.states[-1]) == ([9, 10], "following")
    assert set(range(3 + pressed, 7)) <= set(show.missed)


def test_a_few_notes_that_sound_like_the_exit_do_not_take_the_cues_from_the_operator(begin):
    show = begin(manual=PASSAGE)
    show.play(range(EXIT, EXIT + 3))
    assert (show.fired, show.states[-1]) == ([1, 2], "manual")


def test_a_long_improvisation_does_not_make_a_far_place_believable(begin):
    show = begin(manual=PASSAGE)
    step_through(show, "silent")
    show.wait(60)
    show.play([50, 51, 52])
    assert show.fired[-1] == 6


@pytest.mark.parametrize("way", WAYS)
def test_a_reload_after_the_last_press_still_waits_for_the_exit(begin, way):
    show = begin(manual=PASSAGE)
    step_through(show, way, (4, 0))
    show.reload()
    spend_bar(show, way, 5)
    spend_bar(show, way, 6)
    assert (show.fired[-1], show.engine.status().state) == (6, "waiting")
    show.play(range(EXIT, EXIT + 5))
    assert show.fired[6:] == [7, 8]


def test_a_free_passage_that_is_played_as_written_has_its_cues_on_their_notes(begin):
    show = begin(free=PASSAGE)
    show.play(range(8, 30))
    assert show.firings == [(2 * n, n + 1, "heard") for n in range(8)]


@pytest.mark.parametrize(("way", "entered"), [("improvised", 4.0), ("silent", 4.25)])
def test_a_free_passage_fires_its_first_cue_on_the_tempo_and_the_others_by_their_rule(begin, way, entered):
    cues = [Cue(1, "", 8), Cue(2, "", 12, missed="drop"), Cue(3, "", 16), Cue(4, "", EXIT)]
    show = begin(free=PASSAGE, cues=cues)
    for _ in range(15):
        spend_bar(show, way, 3)
    assert (show.firings, show.states[-1]) == ([(entered, 1, "predicted")], "waiting")
    show.play(range(EXIT, EXIT + 3))
    assert (show.fired, show.missed, show.states[-1]) == ([1, 3, 4], [2], "following")


def test_a_free_passage_is_left_though_the_note_before_it_was_missed(begin):
    show = begin(before=7, free=PASSAGE, cues=[EXIT])
    show.wait(30)
    show.hear(EXIT)
    assert show.fired == [1]


def test_an_exit_that_is_recognised_after_some_notes_is_no_jump(begin):
    show = begin(free=PASSAGE)
    show.wait(30)
    show.hear(EXIT + 5)
    assert (show.fired, show.missed) == (list(range(1, 9)), [])


def test_a_box_that_is_repeated_fires_its_cues_once(begin):
    show = begin(free=PASSAGE)
    show.play([*range(8, EXIT)] * 3)
    assert show.fired == [1, 2, 3, 4, 5, 6]
    show.hear(EXIT)
    assert (show.fired[6:], show.chased) == ([7], [])


@pytest.mark.parametrize("kind", ["manual", "free"])
def test_a_lead_does_not_run_out_of_a_passage(kind):
    show = Show(piece(cues=[EXIT], **{kind: PASSAGE}), ScriptedOffScoreFollower, lead=0.2)
    show.play(range(EXIT))
    show.wait(5)
    assert show.fired == []


@pytest.mark.parametrize("way", ["improvised", "silent"])
def test_a_follower_that_knows_only_the_score_is_sent_to_wait_at_the_exit(way):
    show = Show(piece(free=PASSAGE))
    show.play(range(10))
    assert show.follower.located is None
    spend_bar(show, way, 3)
    show.wait(1)
    assert (show.follower.located, show.follower.estimate.event) == (EXIT, WAITING)


@pytest.mark.parametrize(("notes", "needed"), [(64, 3), (EXIT + 1, 1)])
def test_once_it_has_been_lost_there_its_exit_takes_three_notes_if_there_are_so_many(notes, needed):
    show = Show(piece(notes, free=PASSAGE, cues=[EXIT]))
    show.play(range(9))
    spend_bar(show, "improvised", 3)
    show.play(range(EXIT, EXIT + needed - 1))
    assert show.fired == []
    show.hear(EXIT + needed - 1)
    assert show.fired == [1]

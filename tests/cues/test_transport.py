"""The operator's controls. Event n is on beat n, and each bar has the cue of its number."""

import json
from dataclasses import replace

import pytest

from oscfollower import commands as do
from oscfollower.errors import InputError
from oscfollower.outputs import Chasing, Notice, Panicked, Position, Pulse
from oscfollower.score.model import Action, Bar, Cue, Mark, Passage, Ramp, Span, Tempo
from tests.support.scores import melody
from tests.support.scripted import Show

MODES = ["rehearsal", "concert"]
LATER = Action("/later", delay=Span(2))


def piece(**options):
    cues = [Cue(n, f"c{n}", 4.0 * (n - 1), (Action("/bar", (n,)),), state=n % 2 == 1) for n in range(1, 9)]
    return melody([60] * 32, **{"cues": cues, "marks": (Mark(16, "B"),), **options})


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("command", [do.Goto(5), do.Goto("B"), do.Goto("c5"), do.GotoCue(5)])
def test_goto_is_silent_and_its_cue_fires_when_it_is_played(mode, command):
    show = Show(piece(), mode=mode)
    show.tell(command)
    show.wait(5)
    status = show.engine.status()
    assert (show.messages, show.of(Chasing), show.follower.located) == ([], [], 16)
    assert (status.state, status.bar, status.next_cue) == ("waiting", "5", 5)
    show.hear(16)
    assert show.firings == [(5, 5, "heard")]


def test_goto_warns_when_a_bar_is_only_in_another_movement():
    bars = [Bar(str(1 + n % 5), 4.0 * n, 4.0, movement=1 + n // 5) for n in range(8)]
    show = Show(replace(piece(), bars=tuple(bars)))
    show.tell(do.Goto("2:2"), do.Goto(3), do.Goto("1:3"), do.Goto("2:1"))
    assert not show.of(Notice)
    show.tell(do.Goto(5))
    assert [notice.text for notice in show.of(Notice)] == ["movement 2 has no bar 5; this is in movement 1"]


def test_goto_can_chase():
    show = Show(piece())
    show.tell(do.Goto(5, chase=True))
    assert (show.chased, show.fired, [chasing.on for chasing in show.of(Chasing)]) == (
        [1, 3],
        [],
        [True, False],
    )


def test_goto_a_place_after_the_last_note_still_has_a_note_to_wait_for():
    show = Show(melody([60, 62], [4, 4], cues=[6]))
    show.tell(do.GotoCue(1))
    show.play([1])
    assert show.fired == [1]


def test_goto_back_in_concert_says_that_it_arms_nothing():
    show = Show(piece(), mode="concert")
    show.play(range(10))
    show.tell(do.Goto(1))
    show.play(range(14))
    assert show.fired == [1, 2, 3, 4]
    assert "after cue 3" in show.of(Notice)[0].text


def test_a_mistaken_goto_ahead_can_be_undone_in_concert():
    show = Show(piece(), mode="concert")
    show.play(range(3))
    show.tell(do.Goto(8), do.Goto(2))
    show.play(range(4, 10))
    assert show.fired == [1, 2, 3]


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("listening", [True, False])
def test_a_cue_fired_by_hand_does_not_fire_again(mode, listening):
    show = Show(piece(), mode=mode)
    show.tell(do.Listen(listening), do.Next(), do.Next(), do.Next(), do.Listen(True))
    show.play(range(14))
    assert show.fired == [1, 2, 3, 4]


def test_next_moves_a_lost_follower_and_leaves_one_that_is_following():
    show = Show(piece())
    show.play(range(3))
    show.tell(do.Next())
    assert show.follower.located is None
    show.hear(2, lost=True)
    show.tell(do.Next())
    assert show.follower.located == 8


def test_a_pedal_steps_the_cues_without_changing_the_tempo():
    show = Show(piece())
    show.tell(do.Listen(False))
    for _ in range(3):
        show.tell(do.Next())
        show.wait(0.1)
    show.hear(20)
    assert [(position.beat, position.bpm) for position in show.of(Position)] == [(0, 120), (4, 120), (8, 120)]
    assert show.follower.keys == []


def test_previous_undoes_a_next():
    show = Show(piece())
    show.play(range(2))
    show.tell(do.Next(), do.Previous())
    show.play(range(2, 6))
    assert [firing[1:] for firing in show.firings] == [(1, "heard"), (2, "operator"), (2, "heard")]


def test_previous_waits_at_a_cue_that_the_player_has_passed():
    show = Show(piece())
    show.play(range(7))
    show.tell(do.Previous())
    show.wait(5)
    assert (show.fired, show.follower.located, show.engine.status().next_cue) == ([1, 2], 4, 2)


def test_start_arms_every_cue_in_concert():
    show = Show(piece(cues=[Cue(1, "", 0, at_start=True), Cue(2, "", 1)]), mode="concert")
    for _ in range(2):
        show.play(range(3))
        show.tell(do.Start())
    assert show.fired == [1, 2, 1, 2, 1]


@pytest.mark.parametrize(("command", "sent"), [(do.Listen(False), 1), (do.Stop(), 0), (do.Panic(), 0)])
def test_a_pause_lets_pending_messages_go_and_a_stop_does_not(command, sent):
    show = Show(piece(cues=[Cue(1, "", 0, (LATER,)), Cue(2, "", 0.5), Cue(3, "", 1)]))
    show.hear(0)
    show.tell(command)
    show.play([1])
    show.wait(5)
    assert (len(show.messages), show.fired) == (sent, [1])
    assert len(show.of(Panicked)) == isinstance(command, do.Panic)
    show.tell(do.Listen(True))
    show.hear(1)
    assert show.fired == [1, 2, 3]


def test_a_key_that_comes_up_in_a_pause_reaches_the_follower():
    show = Show(piece())
    show.hear(0)
    show.tell(do.Listen(False))
    show.release()
    assert show.follower.keys == [(60, 80), (60, 0)]


def test_play_goes_through_at_the_written_tempi_with_no_player():
    show = Show(piece(tempi=(Tempo(0, 120), Tempo(24, 60)), manual=(Passage(20, 24),)))
    show.tell(do.Goto(6), do.Play(2.0))
    show.wait(60)
    assert show.firings == [(0, 6, "play"), (1, 7, "play"), (3, 8, "play")]
    assert (len(show.of(Position)), len(show.of(Pulse)), show.states[-2:]) == (12, 12, ["playing", "ended"])


def test_after_playing_through_a_rehearsal_can_begin():
    show = Show(piece())
    show.tell(do.Play(10))
    show.wait(5)
    show.forget()
    show.play(range(6))
    assert show.fired == [1, 2]


def test_playing_through_in_concert_warns_that_it_spends_the_cues():
    show = Show(piece(), mode="concert")
    show.tell(do.Play())
    assert "/start" in show.of(Notice)[0].text


def test_a_score_with_no_notes_is_stepped_by_hand():
    show = Show(replace(piece(cues=[0, 4]), events=()))
    show.tell(do.Next(), do.Next(), do.Start(), do.Next())
    assert (show.fired, show.states) == ([1, 2, 1], ["manual", "ended", "manual"])


def test_the_player_can_take_over_from_play():
    show = Show(piece())
    show.tell(do.Play())
    show.wait(1.7)
    show.tell(do.Listen(True))
    show.wait(10)
    show.hear(show.follower.located)
    assert show.firings == [(0, 1, "play"), (11.7, 2, "heard")]


@pytest.mark.parametrize("mode", MODES)
def test_in_a_manual_passage_only_the_operator_fires_and_then_listening_resumes(mode):
    show = Show(piece(manual=(Passage(8, 16),)), mode=mode, lead=0.1)
    show.play(range(16))
    assert (show.fired, show.states[-1]) == ([1, 2], "manual")
    show.tell(do.Next(), do.Next())
    assert show.states[-1] == "waiting"
    show.play(range(16, 18))
    assert show.fired == [1, 2, 3, 4, 5]


def test_a_restart_just_before_a_manual_passage_fires_its_cue_before_listening_stops():
    show = Show(piece(manual=(Passage(18, 24),)))
    show.play([17, 18])
    assert (show.fired, show.states[-1], show.engine.status().next_cue) == ([5], "manual", 6)


def test_next_ends_a_manual_passage_that_has_no_cue():
    show = Show(piece(manual=(Passage(0, 4),), cues=[4]))
    show.tell(do.Next())
    assert (show.states, show.fired) == (["manual", "waiting"], [])


def test_the_mode_and_the_silence_level_reach_the_follower():
    show = Show(piece())
    show.tell(do.SetMode("concert"), do.SetSilence(-50))
    assert (show.follower.conditions.concert, show.follower.conditions.silence_db) == (True, -50)


@pytest.mark.parametrize(
    "command",
    [
        do.Goto(99),
        do.Goto("nowhere"),
        do.GotoCue(99),
        do.Previous(),
        do.Play(0),
        do.Play(float("nan")),
        do.LockTempo(True, -1),
        do.SetTuning(44),
        do.SetGain(float("inf")),
        do.SetSilence(3),
        do.SetMode("party"),
        do.SetBassRange(40, 45),
        do.Tap(),
    ],
)
def test_a_refused_command_changes_nothing(command):
    show = Show(piece(cues=[Cue(1, "", 0, (LATER,))]), mode="concert")
    show.play(range(2))
    before = show.engine.snapshot()
    with pytest.raises(InputError):
        show.tell(command)
    assert show.engine.snapshot() == before


@pytest.mark.parametrize("mode", MODES)
def test_after_a_crash_nothing_fires_twice(mode):
    show = Show(piece(cues=[Cue(1, "", 0, at_start=True), Cue(2, "", 4, (LATER,)), Cue(3, "", 5)]), mode=mode)
    show.play(range(5))
    saved = json.loads(json.dumps(show.engine.snapshot(), allow_nan=False))
    del saved["pending"]
    show.wait(5)
    show.reload(snapshot=saved)
    show.play([4, 5, 6, 7, 8, 9])
    assert (show.fired, len(show.messages)) == ([1, 2, 3], 1)


def test_a_place_saved_by_the_first_release_opens():
    saved = """{"version": 1, "settings": {"mode": "concert"}, "time": 3.0, "place": [5.0, "2", 2.0],
        "heard": true, "activity": "listening", "state": "following", "bpm": 120.0, "next_tick": 6.0,
        "speed": 1.0, "cursor": [4.0, 1], "floor": [4.0, 1], "last_cue": 2, "fired": ["c1", "c2"]}"""
    show = Show(piece())
    show.reload(snapshot=json.loads(saved))
    status = show.engine.status()
    assert (status.mode, status.bar, status.last_cue, status.next_cue) == ("concert", "2", 2, 3)


def test_a_reload_keeps_the_place_though_the_cues_are_renumbered():
    show = Show(piece(cues=[0, 4, 8]))
    show.play(range(6))
    show.forget()
    show.reload(piece(cues=[0, 1, 4, 4.5, 7, 8]))
    show.play(range(6, 10))
    assert show.fired == [5, 6]


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize(
    ("before", "after", "last"),
    [
        ("a b c d", "a - c d", 1),
        ("a b c d", "- b c d", 1),
        ("a b c d", "- - c d", 0),
        ("a b c b", "a - c b", 1),
        ("a b c d", "a c d -", 1),
        ("? ? ? ?", "? - ? ?", 1),
        ("? ? ? ?", "? ? - ?", 2),
    ],
)
def test_after_a_reload_the_last_cue_is_one_that_has_fired(mode, before, after, last):
    def named(names):
        """One for each bar; "-" is no cue, and "?" one with no name."""
        places = [(name.strip("?"), 4.0 * bar) for bar, name in enumerate(names.split()) if name != "-"]
        return piece(cues=[Cue(number, *place) for number, place in enumerate(places, 1)])

    show = Show(named(before), mode=mode)
    show.play(range(6))
    show.reload(named(after))
    assert show.engine.status().last_cue == last


def test_a_reload_finds_the_bar_when_earlier_bars_have_changed():
    show = Show(piece())
    show.play(range(10))
    show.reload(piece(beats_per_bar=3, cues=[0, 3, 6, 9]))
    assert (show.engine.status().bar, show.engine.status().next_cue, show.follower.located) == ("3", 4, 8)


def test_a_fired_cue_that_an_edit_moves_ahead_does_not_fire_again_in_concert():
    score = piece()
    show = Show(score, mode="concert")
    show.play(range(6))
    first, second, third, *others = score.cues
    show.reload(replace(score, cues=(first, third, replace(second, beat=9.0), *others)))
    show.play(range(6, 14))
    assert show.fired == [1, 2, 3, 4]


def test_a_reload_keeps_ramps_running_and_the_operators_settings_but_takes_the_pieces_others():
    show = Show(piece(cues=[Cue(1, "", 0, (Action("/fade", ramp=Ramp(0, 1, Span(2))),))]))
    show.tell(do.SetMode("concert"))
    show.play(range(2))
    show.reload(mode="rehearsal", silence_db=-40)
    show.wait(5)
    assert (len(show.messages), show.messages[-1]) == (101, (2.0, "/fade", 1.0))
    assert (show.follower.conditions.concert, show.follower.conditions.silence_db) == (True, -40)


@pytest.mark.parametrize("junk", [None, "text", [], [1, 2, 3, 4], {"a": 1}, float("nan"), -(10**400)])
def test_a_damaged_snapshot_is_refused_or_harmless(junk):
    show = Show(piece())
    show.play(range(6))
    good = show.engine.snapshot()
    for key in good:
        show.engine.restore(good)
        try:
            show.engine.restore({**good, key: junk})
        except InputError:
            assert show.engine.snapshot() == good
        show.play(range(6, 10))
        assert show.engine.status().last_cue == 3

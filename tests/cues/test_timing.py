"""When cues and their messages go out. The written tempo is 120: a beat is half a second."""

from dataclasses import replace

import pytest

from oscfollower.commands import LockTempo, MuteBass, SetBassRange
from oscfollower.outputs import Bass, Pulse, TempoChanged
from oscfollower.score.model import Action, Bar, Cue, Note, Ramp, Span, Tempo
from tests.support.scores import melody, score_of
from tests.support.scripted import Show


def scale(*cues, **options):
    return melody(range(60, 76), cues=cues, **options)


def cue(beat, *actions, number=1, **options):
    return Cue(number, "", beat, actions, **options)


def with_fermata_note(*cues):
    return score_of([Note(0, 2, 60, fermata=True), Note(4, 1, 62), Note(5, 1, 64)], cues=cues)


def test_a_cue_on_a_note_waits_to_hear_it():
    show = Show(scale(1))
    show.hear(0)
    show.wait(30)
    show.hear(1)
    assert show.firings == [(30, 1, "heard")]


@pytest.mark.parametrize(("bpm", "time"), [(120, 1.0), (60, 2.0)])
def test_a_cue_on_a_rest_comes_at_the_players_tempo(bpm, time):
    show = Show(melody([60, None, 62], [1, 3, 1], cues=[2]))
    show.hear(0, bpm=bpm)
    show.wait(10)
    assert show.firings == [(time, 1, "predicted")]


def test_a_written_change_of_tempo_counts_within_a_rest():
    show = Show(melody([60, None, 62], [1, 7, 1], cues=[4], tempi=(Tempo(0, 120), Tempo(2, 60))))
    show.hear(0)
    show.wait(10)
    assert show.firings == [(3.0, 1, "predicted")]


def test_a_cue_between_notes_never_passes_an_unheard_note():
    show = Show(scale(0.5, 1.5))
    show.hear(0)
    show.wait(30)
    assert show.fired == [1]


def test_a_player_who_comes_early_releases_the_cue_on_the_rest_even_if_it_may_be_dropped():
    show = Show(melody([60, None, 62], [1, 3, 1], cues=[cue(3.5, missed="drop")]))
    show.hear(0)
    show.wait(1.5)
    show.hear(1)
    assert show.firings == [(1.5, 1, "late")]


def test_a_cue_after_the_last_note_fires():
    show = Show(scale(16))
    show.play(range(16))
    assert show.firings == [(8.0, 1, "predicted")]


def test_a_lead_runs_ahead_of_unheard_notes_by_no_more_than_itself():
    show = Show(scale(1, 2, 3), lead=0.6)
    show.hear(0)
    show.wait(30)
    assert show.firings == [(0.0, 1, "predicted"), (0.4, 2, "predicted")]


def test_a_cues_own_lead_overrides_the_pieces():
    show = Show(scale(cue(1, lead=0.0), cue(2, number=2)), lead=0.1)
    show.play(range(4))
    assert show.firings == [(0.5, 1, "heard"), (0.9, 2, "predicted")]


def test_a_lead_does_not_cross_a_fermata():
    show = Show(score_of([Note(0, 1, 60), Note(1, 1, 62, fermata=True), Note(2, 1, 64)], cues=[2]), lead=0.8)
    show.play([0, 1])
    show.wait(30)
    assert show.fired == []
    show.hear(2)
    assert show.fired == [1]


def test_the_rest_after_a_fermata_is_timed_from_the_notes_end():
    show = Show(with_fermata_note(2, 3))
    show.hear(0)
    show.wait(20)
    assert show.fired == []
    show.release()
    show.wait(20)
    assert show.firings == [(20, 1, "predicted"), (20.5, 2, "predicted")]


def test_a_fermata_on_a_rest_fires_the_cue_at_its_start_and_holds_the_others():
    score = melody([60, None, 62], [1, 3, 1], cues=[1, 3])
    show = Show(replace(score, events=(replace(score.events[0], fermata=True), score.events[1])))
    show.hear(0)
    show.wait(20)
    assert show.firings == [(0.5, 1, "predicted")]


def test_a_missed_note_fires_late_or_drops():
    dropped = Action("/dropped", drop_if_missed=True)
    show = Show(
        scale(cue(1, Action("/kept"), dropped), cue(2, number=2, missed="drop"), cue(3, dropped, number=3))
    )
    show.hear(0)
    show.wait(1.5)
    show.hear(3)
    assert show.firings == [(1.5, 1, "late"), (1.5, 3, "heard")]
    assert show.missed == [2]
    assert show.messages == [(1.5, "/kept"), (1.5, "/dropped")]


def test_delays_in_beats_follow_the_tempo_and_those_in_seconds_do_not():
    show = Show(scale(cue(0, Action("/beats", delay=Span(beats=3)), Action("/seconds", delay=Span(1.5)))))
    show.play([0])
    show.hear(1, bpm=60)
    show.wait(10)
    assert show.messages == [(1.5, "/seconds"), (2.5, "/beats")]


def test_an_anchored_message_waits_for_the_player():
    show = Show(scale(cue(0, Action("/there", anchor=2, delay=Span(0.1)))))
    show.play([0, 1])
    show.wait(9)
    show.play([2])
    assert show.messages == [(10.1, "/there")]


def test_a_ramp_is_a_straight_line_that_ends_exactly():
    show = Show(scale(cue(0, Action("/level", ("left",), ramp=Ramp(1, 3, Span(0.05))))))
    show.play([0])
    assert [(time, side) for time, _, side, _ in show.messages] == [
        (t, "left") for t in (0, 0.02, 0.04, 0.05)
    ]
    assert [message[-1] for message in show.messages] == pytest.approx([1, 1.8, 2.6, 3])


def test_a_ramp_over_beats_bends_with_the_tempo_and_has_no_step():
    show = Show(scale(cue(0, Action("/level", ramp=Ramp(0, 1, Span(beats=2))))))
    show.play([0])
    show.hear(1, bpm=60)
    show.wait(10)
    values = {time: value for time, _, value in show.messages}
    assert (values[0.5], values[1.0], values[1.5], max(values)) == pytest.approx((0.5, 0.75, 1.0, 1.5))


def test_a_later_message_stops_the_ramp_of_the_same_value_only():
    fades = [Action("/level", (side,), ramp=Ramp(0, 1, Span(2))) for side in ("left", "right")]
    show = Show(scale(cue(0, *fades), cue(1, Action("/level", ("left", 0)), number=2)))
    show.play(range(8))
    assert {side: value for _, _, side, value in show.messages} == {"left": 0, "right": 1}


def test_a_start_cue_fires_before_any_note():
    show = Show(scale(cue(0, at_start=True), cue(0, number=2)))
    show.wait(0)
    assert show.firings == [(0, 1, "start")]


def test_a_locked_tempo_times_everything_until_it_is_unlocked():
    show = Show(scale(cue(0, Action("/later", delay=Span(beats=2)))))
    show.tell(LockTempo(True, 60))
    show.play(range(6))
    show.tell(LockTempo(False))
    assert show.messages == [(2.0, "/later")]
    assert [change.bpm for change in show.of(TempoChanged)] == [60, 120]


def test_the_beat_clock_ticks_through_long_notes_and_waits_for_the_player():
    show = Show(melody([60, 62, 64], [3, 1, 2]))
    show.hear(0)
    show.wait(10)
    show.play([1, 2])
    show.wait(10)
    ticks = [(pulse.time, pulse.bar, pulse.beat_in_bar) for pulse in show.of(Pulse)]
    assert ticks[:5] == [(0, "1", 1), (0.5, "1", 2), (1, "1", 3), (10, "1", 4), (10.5, "2", 1)]
    assert len(ticks) == 8


def test_the_beat_clock_counts_a_pickup_in_the_time_signatures_unit():
    bars = (Bar("0", 0, 0.5, unit=0.5, missing=1.0), Bar("1", 0.5, 1.5, unit=0.5))
    show = Show(melody([60, 62], [0.5, 1.5], bars=bars))
    show.play([0, 1])
    assert [(pulse.bar, pulse.beat_in_bar) for pulse in show.of(Pulse)] == [
        ("0", 3),
        ("1", 1),
        ("1", 2),
        ("1", 3),
    ]


def test_the_bass_is_the_coming_lowest_note():
    notes = [Note(0, 2, 40), Note(0, 1, 70), Note(1, 1, 72), Note(2, 2, 43), Note(2, 2, 74)]
    show = Show(score_of(notes))
    show.play(range(3), bpm=60)
    assert [(bass.time, bass.pitch, bass.at) for bass in show.of(Bass)] == [(1.0, 43, 2.0)]


def test_the_bass_after_a_fermata_is_not_guessed_at():
    show = Show(with_fermata_note())
    show.hear(0)
    show.wait(20)
    show.hear(1)
    assert [(bass.pitch, bass.at) for bass in show.of(Bass)] == [(62, 20), (64, 20.5)]


def test_the_bass_can_be_moved_and_muted():
    show = Show(scale())
    show.tell(SetBassRange(28, 39))
    show.play(range(4))
    show.tell(MuteBass(True))
    show.play(range(4, 8))
    assert [bass.pitch for bass in show.of(Bass)] == [37, 38, 39, 28]


def test_a_missed_last_note_fires_its_cue_once_the_player_has_fallen_silent():
    show = Show(melody([60] * 4, cues=[3, 3.5]))
    show.play(range(3))
    show.wait(10)
    assert show.fired == []  # the note before may be held for any time
    show.release()
    show.wait(10)
    show.hear(3)
    show.wait(10)
    assert show.firings == [(13.5, 1, "late"), (13.5, 2, "late")]


def test_a_concert_waits_for_the_last_note_through_any_silence():
    show = Show(melody([60] * 4, cues=[3]), mode="concert")
    show.play(range(3))
    show.release()
    show.wait(60)
    assert show.fired == []
    show.hear(3)
    show.wait(1)
    assert show.fired == [1]


@pytest.mark.parametrize(("played", "pause"), [(3, 2.9), (2, 60)])
def test_a_breath_before_the_last_note_or_a_stop_before_that_fires_nothing(played, pause):
    show = Show(melody([60] * 4, cues=[3]))
    show.play(range(played))
    show.release()
    show.wait(pause)
    assert show.fired == []

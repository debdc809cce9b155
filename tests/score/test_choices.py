"""Branches, and the piece-file keys that say how a score will be played."""

import pytest

from oscfollower.errors import InputError
from oscfollower.score.model import Branch, Passage
from oscfollower.score.places import beat_of
from tests.score.test_form import bars_of
from tests.support.score_files import FORWARD, direction, loaded, metre, musicxml, note, notes, repeat, saved

BAR = notes("C4 D4 E4 F4")
PLAIN = musicxml(metre(4, 4) + BAR, *[BAR] * 5)
MARKED = direction("<rehearsal>A</rehearsal>") + BAR
# Played as 1 2 2 3, and then 1 2 1 2.
MOVEMENTS = musicxml(
    metre(4, 4) + BAR, FORWARD + MARKED + repeat(), BAR, FORWARD + BAR, MARKED + repeat(), numbers="12312"
)


@pytest.fixture
def load(tmp_path):
    def piece(score, text=""):
        saved(tmp_path, score, "s")
        return loaded(tmp_path, f"score: s\n{text}", "piece.yaml")

    return piece


def routes(score):
    """Every order of bars that the branches allow, in a score with a beat to the bar."""

    def onward(beat):
        if beat == len(score.bars):
            return {""}
        entries = [beat, *(int(branch.to) for branch in score.branches if branch.beat == beat)]
        return {score.bars[entry].number + rest for entry in entries for rest in onward(entry + 1)}

    return onward(0)


@pytest.mark.parametrize(
    ("form", "repeats", "expected"),
    [
        (". / :| / .", "open", "12123 123"),
        (". / :|", "open", "1212"),
        (". / |: :|x3 / .", "open", "12223 1223 123"),
        (". / [1 ] :| / [2 ] / .", "open", "12134 134"),
        (". / [1 ] :| / [2 ] :| / [3 ]", "open", "121314 1214 14"),
        ("|: / |: :| / :| / .", "open", "122312234 12312234 12231234 1231234 12234 1234"),
        ("fine / DC / .", "open", "1213 123"),
        (". / segno / To / D.S. / Coda", "open", "1234235 12345"),
        (":| / Fine / |: :| D.C. / .", "open", "11233124 1233124 1123124 123124 112334 12334 11234 1234"),
        (". / :| / .", "taken", "12123"),
        (". / :|", "left out", "12"),
        (". / [1 ] :| / [2 ] / .", "left out", "134"),
        ("|: / |: :| / :| / .", "left out", "1234"),
        (":| / Fine / |: :| D.C. / .", "left out", "123124 1234"),
        (":| / |: :| / .", "{bar: 2, play: left out}", "1123 123"),
        (":| / |: :| / .", "[{bar: 1, play: taken}, left out]", "1123"),
        ("fine / |: :| DC / .", "[taken, {bar: 2, play: left out}]", "1213"),
        ("fine / |: :| DC / .", "[taken, {bar: 2, jump: true, play: left out}]", "1223"),
    ],
)
def test_the_ways_through_a_score(load, form, repeats, expected):
    assert routes(load(musicxml(*bars_of(form)), f"repeats: {repeats}").score) == set(expected.split())


@pytest.mark.parametrize("attribute", ["@jump top, end", "jump top end"])
def test_antescofos_jump_leaves_from_the_end_of_its_event(tmp_path, attribute):
    piece = loaded(tmp_path, f"BPM 60\nNOTE C4 1 top\nNOTE D4 2 {attribute}\nNOTE E4 1\nNOTE F4 1 end")
    assert (piece.score.branches, piece.warnings) == ((Branch(3, 0), Branch(3, 4)), ())


@pytest.mark.parametrize(
    ("target", "cause"), [("nowhere", "no event has that label"), ("$x", "needs labels")]
)
def test_a_jump_with_no_usable_target_is_reported(tmp_path, target, cause):
    piece = loaded(tmp_path, f"BPM 60\nNOTE C4 1 @jump {target}\nNOTE D4 1")
    assert not piece.score.branches
    assert cause in piece.warnings[0]


def test_a_cut_keeps_the_numbers_of_bars_and_cues(load):
    piece = load(
        PLAIN,
        "cuts: {from: {bar: 2, beat: 3}, to: {bar: 4, beat: 2}}\nmanual: {from: 3, to: 5}\ncues:\n"
        "- {bar: 1, send: {message: /a, anchor: 6}}\n- {bar: 3}\n- {bar: 4, state: true}\n- {bar: 5}",
    )
    score = piece.score
    assert [(cue.number, cue.beat) for cue in score.cues] == [(1, 0), (3, 6), (4, 9)]
    assert score.cues[0].actions[0].anchor == 13
    assert [score.bar_and_beat(beat) for beat in (5, 6, 9)] == [("2", 2), ("4", 2), ("5", 1)]
    assert [(event.beat, *event.pitches) for event in score.events[5:8]] == [(5, 62), (6, 62), (7, 64)]
    assert (score.length, score.manual) == (17, (Passage(6, 9),))
    assert [warning.split(":")[0] for warning in piece.warnings] == ["cue 2", "cue 3"]


def test_a_cut_keeps_the_tempo_graces_and_fermatas_of_what_follows(load):
    bars = [
        note("C4", 4),
        '<sound tempo="50"/>' + MARKED,
        note("B3", 0) + note("D4", 4, notations="<fermata/>"),
    ]
    score = load(musicxml(*bars), "cuts: {from: {bar: 1, beat: 3}, to: 3}").score
    assert [(e.beat, e.sounding, e.graces, e.fermata) for e in score.events] == [
        (0, 2, (), False),
        (2, 4, ((59,),), True),
    ]
    assert (score.bpm_at(2), score.marks) == (50, ())


def test_a_cut_in_a_repeat_holds_on_every_pass_and_keeps_the_choice(load):
    assert routes(load(musicxml(*bars_of(". / . / :| / .")), "cuts: {from: 2, to: 3}").score) == {
        "13134",
        "134",
    }


def test_fermatas_and_pauses_change_nothing_else(load):
    score = load(PLAIN, "fermatas: [2, {bar: 3, beat: 2.5}]\npauses: 5").score
    assert [event.beat for event in score.events if event.fermata] == [4, 9, 15]
    held = load(PLAIN, "pauses: 5").score
    assert [event.notes for event in held.events] == [event.notes for event in load(PLAIN).score.events]


@pytest.mark.parametrize("cut", ["", "cuts: {from: 1, to: 2}"])
def test_a_fermata_in_the_piece_file_is_as_one_in_the_score(load, cut):
    def score(sign=""):
        return musicxml(metre(4, 4) + BAR, note("C4", 2, notations=sign) + notes("D4 E4"), BAR)

    assert load(score(), f"fermatas: 2\n{cut}").score == load(score("<fermata/>"), cut).score


def test_a_free_passage_moves_with_a_cut(load):
    score = load(PLAIN, "free: {from: 4, to: 5}\ncuts: {from: 1, to: 2}\nmanual: {from: 3, to: 4}").score
    assert (score.manual, score.free) == ((Passage(4, 8),), (Passage(8, 12),))


@pytest.mark.parametrize(
    ("score", "text", "cause"),
    [
        (PLAIN, "free: {from: 2}", "a free passage needs 'to'"),
        (PLAIN, "free: {from: 3, to: 2}", "does not end after it starts"),
        (PLAIN, "free: [{from: 2, to: 4}, {from: 3, to: 5}]", "overlaps another free passage, at bar 3"),
        (PLAIN, "free: {from: 2, to: 4}\nmanual: {from: 1, to: 3}", "overlaps a manual passage, at bar 2"),
        (PLAIN, "free: {from: 2, to: 4}\nmanual: {from: 4}", "no note comes before the next manual"),
        (PLAIN, "free: {from: 2, to: 4}\ncuts: {from: 4}", "no note comes before the end"),
        (PLAIN, "cuts: {from: 1}", "leave no note"),
        (PLAIN, "pauses: 1", "no note has been played"),
        (PLAIN, "repeats: skipped", "choose from: open, taken, left out"),
        (PLAIN, "repeats: [open, taken]", "only one word"),
        (PLAIN, "repeats: {bar: 2}", "needs 'bar' and 'play'"),
        (PLAIN, "repeats: {bar: 2, play: taken}", "the score has none"),
        (PLAIN, "cues: [{bar: 2, movement: 2}]", "there is no movement 2"),
        (MOVEMENTS, "cues: [{bar: 3, movement: 2}]", "movement 2 has no such place"),
        (MOVEMENTS, "cues: [{bar: 3, movement: II}]", "a movement is a number"),
        (MOVEMENTS, "cues: [{bar: 9}]", "from 1 to 3 in movement 1, 1 to 2 in movement 2"),
        (MOVEMENTS, "fermatas: 3:1", "there is no movement 3"),
        (MOVEMENTS, "fermatas: 3/2", "there is no pass 2"),
        (PLAIN, "fermatas: 2, 4", "as a list"),
        (MOVEMENTS, "cuts: {from: 2, to: 3}", "say which 'pass'"),
        (MOVEMENTS, "repeats: {bar: 2, play: taken}", "say which 'movement'"),
        (MOVEMENTS, "repeats: {bar: 1, play: taken}", "bar 2 of movement 1, bar 2 of movement 2"),
    ],
    ids=lambda value: value[:40],
)
def test_errors_name_the_line_and_the_cause(load, score, text, cause):
    with pytest.raises(InputError, match=rf"piece\.yaml: line 2: .*{cause}"):
        load(score, text)


def test_passes_count_within_a_movement_only_if_it_is_named(load):
    piece = load(MOVEMENTS, "cues: [{bar: 2, pass: 2}, {bar: 2, pass: 3}, {mark: A, movement: 2, pass: 2}]")
    assert [cue.beat for cue in piece.score.cues] == [8, 20, 28]
    assert "several movements" in load(MOVEMENTS, "fermatas: 2").warnings[0]


@pytest.mark.parametrize(
    ("place", "near", "beat"),
    [
        (2, 15, 8),
        ("A", 15, 8),
        (1, 15, 0),
        (3, 30, 12),
        ("2:2", 0, 20),
        ("2:2", 30, 28),
        ("1:2", 30, 4),
        ("2:a", None, 20),
        ("2/1", 15, 4),
        ("2/2", 16, 28),
        ("2:A/last", 0, 28),
        ("1:30", 0, 12),
    ],
)
def test_a_place_in_one_word(load, place, near, beat):
    score = load(MOVEMENTS, "cues: [{bar: 3, name: '1:30'}]").score
    assert beat_of(score, place, near=near) == beat


@pytest.mark.parametrize(
    ("place", "cause"),
    [("3:1", "no movement 3"), ("3/2", "no pass 2"), ("1/0", "from 1"), ("2:9", "no bar 9")],
)
def test_a_place_in_one_word_that_is_not_there(load, place, cause):
    with pytest.raises(InputError, match=cause):
        beat_of(load(MOVEMENTS).score, place, near=0)


def test_a_movement_keeps_its_number_when_its_start_is_cut(load):
    score = load(MOVEMENTS, "cuts: {from: 3, to: {movement: 2, bar: 2, pass: 2}}").score
    assert beat_of(score, "2:2") == 12


@pytest.mark.parametrize(
    ("word", "beats"), [("2:2", [20, 28]), ("2/2", [8]), ("2:A/last", [28]), ("1:1", [0])]
)
def test_a_piece_file_takes_a_place_in_one_word(load, word, beats):
    piece = load(MOVEMENTS, f"fermatas: [{word}]")
    assert ([event.beat for event in piece.score.events if event.fermata], piece.warnings) == (beats, ())


@pytest.mark.parametrize(
    ("passage", "warning"),
    [
        ("from: 3, to: 2", "from movement 1 bar 3 beat 1 to movement 2 bar 2 beat 1"),
        ("from: 1:1, to: 1", "from movement 1 bar 1 beat 1 to movement 2 bar 1 beat 1"),
        ("from: 2:2, to: 1", "from movement 2 bar 2 beat 1 to movement 2 bar 1 beat 1"),
        ("from: 1, to: 2", "several movements"),
        ("from: 1, to: 3", None),
        ("from: 3, to: 2:2", None),
        ("from: 2:1/2, to: 2", None),
    ],
)
def test_a_cut_that_takes_more_than_it_seems_to_is_reported(load, passage, warning):
    warnings = load(MOVEMENTS, f"cuts: {{{passage}}}").warnings
    assert [warning in text for text in warnings] == ([True] if warning else [])


def test_the_last_bar_is_named_though_the_piece_ends_at_fine(load):
    with pytest.raises(InputError, match="from 1 to 3"):
        load(musicxml(*bars_of("Fine / . / D.C.")), "cues: [{bar: 9}]")

"""Accuracy floors for `auto` on MIDI."""

from dataclasses import replace

import numpy as np
import pytest

from oscfollower.followers.base import WAITING
from oscfollower.rehearsal.perform import Style, Take, perform
from oscfollower.score.model import Note
from tests.support.keyboard import (
    CARELESS,
    accuracy,
    at_onsets,
    follower_of,
    keys_of,
    mixed_up_variants,
    play,
    strike,
)
from tests.support.scores import melody, random_melody, random_polyphony, score_of


def longest_move(score, answers):
    beats = [
        score.events[answer.estimate.event].beat for answer in answers if answer.estimate.event != WAITING
    ]
    return np.abs(np.diff(beats)).max()


@pytest.mark.parametrize(
    "style",
    [
        Style(tempo=0.5),
        Style(tempo=2.0),
        Style(tempo=0.6, accelerando=3.0),
        Style(rubato=0.25, jitter=0.03),
        Style(pauses=((10, 30.0), (31, 4.0), (50, 600.0))),
    ],
)
@pytest.mark.parametrize(
    "score",
    [
        random_melody(100, 1),
        random_polyphony(100, 1),
        melody([60] * 100, 0.5),
        melody([(48, 60, 64)] * 100, 0.5),
        melody([60, 63, 67, 63] * 25, 0.5),
    ],
    ids=["melody", "piano", "one note", "one chord", "ostinato"],
)
def test_keeps_count_at_any_tempo_and_through_any_pause(score, style):
    assert accuracy(score, style, seeds=range(2)) >= 0.99


@pytest.mark.parametrize(("make", "floor"), [(random_melody, 0.96), (random_polyphony, 0.96)])
def test_rides_over_many_slips(make, floor):
    assert accuracy(make(300, 2), CARELESS) >= floor


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("missed", [0.0, CARELESS.missed])
@pytest.mark.parametrize("concert", [False, True])
def test_errors_do_not_send_it_to_a_similar_passage(concert, missed, seed):
    score, messages = mixed_up_variants(replace(CARELESS, missed=missed), seed)
    answers = play(follower_of(score, concert=concert), messages)
    assert longest_move(score, answers) <= 4
    assert answers[-1].estimate.event >= 94


@pytest.mark.parametrize("lag", [-0.15, 0.12, 0.2])
def test_names_each_notes_own_event_when_the_hands_are_out_of_step(lag):
    right = [Note(index / 3, 1 / 3, key) for index, key in enumerate(keys_of(random_melody(90, 3, low=66)))]
    left = [Note(index / 2, 1 / 2, key, staff=1) for index, key in enumerate([36, 43, 52, 48, 55] * 12)]
    score = score_of(right + left, bpm=100)
    played = sorted((1 + note.beat * 0.6 + lag * note.staff, note.pitch, note.beat) for note in right + left)
    answers = play(follower_of(score), [(time, key, 64) for time, key, _ in played])
    right = [
        a.estimate.event == score.event_from(beat) for a, (_, _, beat) in zip(answers, played, strict=True)
    ]
    assert np.mean(right) >= 0.97


def test_a_cadenza_in_small_notes_is_over_before_its_event_is_named():
    run = keys_of(random_melody(80, 4))
    notes = [Note(0, 1, 48), *(Note(1, 0, key, grace=order) for order, key in enumerate(run, 1))]
    score = score_of([*notes, Note(1, 1, 50), Note(2, 1, run[5]), Note(3, 1, run[6])])
    follower = follower_of(score)
    estimates = strike(follower, [48, *run, 50], gap=0.2) + strike(follower, run[5:7], start=17.7)
    assert [estimate.event for estimate in estimates] == [0] * 81 + [1, 2, 3]
    assert not any(estimate.lost for estimate in estimates)


def test_follows_a_passage_played_an_octave_off():
    keys = keys_of(random_melody(60, 11))
    estimates = strike(follower_of(melody(keys)), keys[:20] + [key - 12 for key in keys[20:]])
    assert [estimate.event for estimate in estimates] == list(range(60))
    assert not estimates[-1].lost


def test_a_tremolo_in_chords_keeps_its_place_beside_a_written_out_twin():
    chord = (55, 59, 62)
    tremolos = [Note(beat, 4, key, alternates=(key,)) for beat in range(0, 24, 4) for key in chord]
    tune = [
        Note(beat, 2, key)
        for beat, key in zip(range(0, 24, 2), keys_of(random_melody(12, 12, low=70)), strict=True)
    ]
    twin = [Note(40 + index / 6, 1 / 6, key) for index in range(120) for key in chord]
    score = score_of(tremolos + tune + twin)
    performance = perform(score, Style(takes=(Take(0, 24),)))
    answers = play(follower_of(score), performance.midi())
    assert longest_move(score, answers) <= 2
    assert answers[-1].estimate.event == 11


@pytest.mark.parametrize("make", [random_melody, random_polyphony])
@pytest.mark.parametrize("wait", [0.0, 2.0])
def test_finds_each_restart_within_a_few_events(make, wait):
    score = make(400, 5)
    takes = tuple(Take(start, start + 24, wait) for start in (120, 40, 200, 208, 0, 280))
    performance = perform(score, Style(takes=takes))
    heard = at_onsets(play(follower_of(score), performance.midi()), performance)
    assert sum(onset.event != estimate.event for onset, estimate in heard) <= (5 if wait else 7) * len(takes)


def test_a_restart_among_twins_goes_to_the_one_just_played():
    phrase = keys_of(random_melody(24, 6))
    follower = follower_of(melody(phrase * 5))
    strike(follower, phrase * 2 + phrase[:18])
    assert strike(follower, phrase[4:16], start=38.0)[-1].event == 48 + 15


@pytest.mark.parametrize("concert", [False, True])
def test_stray_notes_before_the_start_are_ignored(concert):
    score = random_melody(60, 7, lengths=(1.0,))
    keys, follower = keys_of(score), follower_of(score, concert=concert)
    strays = strike(follower, [keys[0] + 1, 45, keys[0] - 5, keys[0] - 5, 90], gap=0.7)
    assert {(estimate.event, estimate.lost) for estimate in strays[:3]} == {(WAITING, False)}
    assert {estimate.event for estimate in strays} == {WAITING}
    assert [estimate.event for estimate in strike(follower, keys, start=9.0)] == list(range(60))


@pytest.mark.parametrize("concert", [False, True])
def test_playing_something_else_moves_it_nowhere_far(concert):
    score, other = random_polyphony(300, 8), random_polyphony(150, 9)
    messages = perform(score, Style(takes=(Take(0, 40),))).midi()
    messages += [(time + messages[-1][0], key, velocity) for time, key, velocity in perform(other).midi()]
    answers = play(follower_of(score, concert=concert), messages)
    assert np.mean([answer.estimate.lost for answer in answers[-200:]]) > 0.8
    assert not concert or longest_move(score, answers) <= 4


def test_confidence_is_the_share_of_right_answers():
    marks = []
    for seed in range(12):
        score = (random_melody, random_polyphony)[seed % 2](300, seed)
        takes = tuple(Take(start, start + 30, 2) for start in (0, 150, 60, 70, 200, 20))
        performance = perform(
            score, Style(wrong=0.05, missed=0.03, extra=0.05, rubato=0.1, takes=takes), seed
        )
        heard = at_onsets(play(follower_of(score), performance.midi()), performance)
        marks += [(estimate.confidence, onset.event == estimate.event) for onset, estimate in heard]
    confidence, right = np.array(marks).T
    for low, high, tolerance in ((0, 0.5, 0.15), (0.5, 0.95, 0.12), (0.95, 1, 0.02)):
        band = (low <= confidence) & (confidence <= high)
        assert band.sum() > 30
        assert right[band].mean() == pytest.approx(confidence[band].mean(), abs=tolerance)


def test_finds_a_restart_among_a_hundred_thousand_events():
    keys = np.random.default_rng(10).integers(60, 76, 100_000).tolist()
    follower = follower_of(melody(keys, 0.5))
    assert strike(follower, keys[:20], gap=0.25)[-1].event == 19
    assert strike(follower, keys[77_003:77_019], start=9.0, gap=0.25)[-1].event == 77_018

"""What `auto` and the three published MIDI followers must all do."""

import numpy as np
import pytest

from oscfollower.errors import InputError
from oscfollower.followers.base import WAITING, Conditions
from oscfollower.rehearsal.perform import Style, Take, perform
from oscfollower.score.model import Note, Score, Tempo
from tests.support.keyboard import accuracy, at_onsets, follower_of, keys_of, play, strike
from tests.support.scores import melody, random_melody, random_polyphony, score_of

pytestmark = pytest.mark.parametrize("name", ["auto", "hsmm", "hybrid", "hmm"])


def events(estimates):
    return [estimate.event for estimate in estimates]


@pytest.mark.parametrize("make", [random_melody, random_polyphony])
def test_follows_a_good_player(name, make):
    assert accuracy(make(150, 1), name=name) >= 0.99


def test_rides_over_slips(name):
    assert accuracy(random_polyphony(200, 2), Style(wrong=0.05, missed=0.03, extra=0.05), name) >= 0.92


def test_waits_until_a_key_goes_down(name):
    follower = follower_of(melody([60, 62]), name)
    assert follower.note(0.0, 60, 0).event == WAITING
    heard = follower.note(1.0, 60, 64)
    assert heard.event == 0
    assert follower.note(1.4, 60, 0) == heard


@pytest.mark.parametrize("speed", [0.5, 1.0, 2.0])
def test_learns_the_tempo(name, speed):
    score = random_polyphony(80, 3, bpm=90)
    answers = play(follower_of(score, name), perform(score, Style(tempo=speed, rubato=0)).midi())
    assert answers[-1].estimate.event == len(score.events) - 1
    assert answers[-1].estimate.bpm == pytest.approx(90 * speed, rel=0.05)


def test_takes_a_written_change_of_tempo_at_once(name):
    score = random_melody(40, 4, lengths=(1.0,), tempi=(Tempo(0, 60), Tempo(20, 150)))
    answers = play(follower_of(score, name), perform(score, Style(rubato=0)).midi())
    assert [answers[index].estimate.bpm for index in (19, 21)] == pytest.approx([60, 150], rel=0.05)


def test_locate_chooses_among_twins(name):
    phrase = keys_of(random_melody(16, 5))
    follower = follower_of(melody(phrase * 4), name)
    strike(follower, phrase[:6])
    follower.locate(32)
    assert follower.note(5.0, 60, 0).event == WAITING
    assert events(strike(follower, phrase * 2, start=6.0)) == list(range(32, 64))


def test_finds_the_player_after_a_restart(name):
    score = random_polyphony(200, 6)
    performance = perform(score, Style(takes=(Take(0, 100), Take(20, 60, wait=2))))
    heard = at_onsets(play(follower_of(score, name), performance.midi()), performance)
    assert all(onset.event == estimate.event for onset, estimate in heard[-20:])


def test_a_concert_asks_more_evidence_for_a_jump(name):
    score = random_melody(200, 7, lengths=(1.0,))
    keys = keys_of(score)

    def notes_to_find(concert):
        follower = follower_of(score, name)
        follower.adjust(Conditions(concert=concert))
        strike(follower, keys[:20])
        found = events(strike(follower, keys[120:170], start=13.0))
        assert found[-1] == 169
        return sum(event < 120 for event in found)

    assert notes_to_find(True) >= notes_to_find(False) + 2


@pytest.mark.parametrize("seed", range(3))
def test_says_lost_within_two_seconds_and_recovers(name, seed):
    score = random_melody(60, seed, lengths=(0.5,))
    keys, follower = keys_of(score), follower_of(score, name)
    assert not any(estimate.lost for estimate in strike(follower, keys[:20], gap=0.25))
    other = np.random.default_rng(seed).integers(48, 90, 8)
    assert any(estimate.lost for estimate in strike(follower, other, start=6.0, gap=0.25))
    last = strike(follower, keys[20:], start=9.0, gap=0.25)[-1]
    assert (last.event, last.lost) == (59, False)


def test_a_microtone_may_be_played_on_either_key(name):
    pitches = [60.5, 65.5, 62.5, 69.5, 64.5, 71.5, 67.5, 59.5]
    for rounded in (np.floor(pitches), np.ceil(pitches)):
        estimates = strike(follower_of(melody(pitches), name), rounded)
        assert events(estimates) == list(range(8))
        assert not any(estimate.lost for estimate in estimates)


def test_unpitched_notes_may_be_played_on_any_key(name):
    score = score_of([Note(beat, 1, 38, unpitched=True) for beat in range(12)])
    estimates = strike(follower_of(score, name), [72] * 12)
    assert events(estimates) == list(range(12))
    assert not any(estimate.lost for estimate in estimates)


def test_a_glissando_is_one_event(name):
    score = score_of([Note(0, 1, 72), Note(1, 2, 60, glide_to=79), Note(3, 1, 79), Note(4, 1, 67)])
    found = events(answer.estimate for answer in play(follower_of(score, name), perform(score).midi()))
    assert found[:20] == [0] + [1] * 19
    assert found[-1] == 3


def test_a_trill_runs_on_over_the_other_hand(name):
    left = [Note(beat, 1, pitch, staff=1) for beat, pitch in enumerate((48, 52, 55, 53, 50, 43, 48, 36))]
    score = score_of([*left, Note(1, 5, 74, alternates=(76,)), Note(6, 2, 72)])
    performance = perform(score)
    answers = play(follower_of(score, name), performance.midi())
    for onset in performance.onsets:
        assert onset.event in [estimate.event for time, estimate in answers if 0 <= time - onset.time < 0.03]
    assert not any(estimate.lost for _, estimate in answers)


@pytest.mark.parametrize(
    "notes",
    [
        [Note(0, 1, 60)],
        [Note(0, 0, 60, grace=1)],
        [Note(0, 0, 60, alternates=(62,))],
        [Note(0, 1e5, 60, alternates=(62,)), Note(1e5, 1, 60)],
        [Note(0, 1, -20), Note(1, 1, 60), Note(2, 1, 140.5, glide_to=300)],
        [Note(beat, 1, pitch) for beat in range(3) for pitch in range(128)],
        [Note(0, 0, 30 + order % 70, grace=order) for order in range(1, 200)] + [Note(0, 1, 60)],
        [Note(beat * 1e-5, 1e-5, 60) for beat in range(50)],
    ],
)
def test_any_keys_at_any_times_give_a_sound_answer(name, notes):
    score, random = Score(score_of(notes).events), np.random.default_rng(0)
    follower = follower_of(score, name)
    times = np.cumsum(random.choice((0.0, 0.0, 0.01, 0.2, 3.0, 1e6), 200))
    for time, key in zip(times, random.choice((60, 60, 62, 0, 127, 45), 200), strict=True):
        estimate = follower.note(float(time), int(key), 64)
        assert WAITING <= estimate.event < len(score.events)
        assert 0 <= estimate.confidence <= 1
        assert 0 < estimate.bpm < 2000


def test_a_score_of_one_event(name):
    assert events(strike(follower_of(melody([60]), name), [60, 60])) == [0, 0]


def test_refuses_an_unknown_parameter(name):
    with pytest.raises(InputError, match="no parameter 'speed'"):
        follower_of(melody([60]), name, speed=2)

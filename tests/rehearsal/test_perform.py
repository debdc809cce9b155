from itertools import pairwise

import numpy as np
import pytest

from oscfollower.rehearsal.perform import STRICT, Style, Take, perform
from oscfollower.score.model import Note, Score, Tempo
from tests.support.scores import melody, random_melody, random_polyphony, score_of

SCALE = melody([60, 62, 64, 65, 67, 69, 71, 72])


def strict(**changes):
    return Style(rubato=0, jitter=0, **changes)


def gaps(performance):
    return np.diff([onset.time for onset in performance.onsets])


def pitches(performance):
    return [note.pitch for note in performance.notes]


def test_a_strict_player_keeps_the_written_tempo_through_its_changes():
    score = melody([60, 62, 64], 2, tempi=(Tempo(0, 120), Tempo(3, 60)))
    assert gaps(perform(score, STRICT)) == pytest.approx([1.0, 1.5])
    assert gaps(perform(score, strict(tempo=2))) == pytest.approx([0.5, 0.75])


def test_an_accelerando_reaches_its_tempo():
    played = gaps(perform(melody([60] * 200), strict(accelerando=2)))
    assert played[0] / played[-1] == pytest.approx(2, rel=0.01)


def test_rubato_has_the_stated_spread():
    played = gaps(perform(melody([60] * 3000), Style(rubato=0.1, jitter=0)))
    assert np.log(played).std() == pytest.approx(0.1, rel=0.15)


def test_a_pause_is_silent_and_a_fermata_sounds():
    paused = perform(SCALE, strict(pauses=((2, 10.0),)))
    assert gaps(paused)[1] == pytest.approx(10.5)
    assert paused.notes[1].duration < 0.5
    held = perform(score_of([Note(0, 1, 60, fermata=True), Note(1, 1, 62)]), strict(fermata=30))
    assert held.notes[0].duration > 29


def test_slips_happen_where_asked_and_only_the_first_time():
    style = strict(wrong_at=(1,), missed_at=(3,), extra_at=(5,), takes=(Take(), Take()))
    performance = perform(SCALE, style)
    first, second = pitches(performance)[:8], pitches(performance)[8:]
    assert first[1] != 62 and 65 not in first[2:] and first[5] != 69
    assert second == [60, 62, 64, 65, 67, 69, 71, 72]
    assert [beat for _, beat, take in performance.truth() if take == 0] == [0, 1, 2, 4, 5, 6, 7]
    assert performance.time_of(3) == pytest.approx(2.5)


def test_takes_start_and_stop_anywhere():
    performance = perform(SCALE, strict(takes=(Take(4, 6, wait=0), Take(1, 3, wait=2))))
    assert performance.truth() == [(0, 4, 0), (0.5, 5, 0), (3, 1, 1), (3.5, 2, 1)]


def test_ornaments_are_written_out():
    graced = perform(score_of([Note(0, 0, 62, grace=1), Note(0, 1, 60)]), STRICT)
    assert pitches(graced) == [62, 60] and graced.notes[1].time == graced.onsets[0].time
    trill = pitches(perform(score_of([Note(0, 2, 60, alternates=(62,))]), STRICT))
    assert len(trill) > 8 and set(trill[::2]) == {60} and set(trill[1::2]) == {62}
    rolled = perform(score_of([Note(0, 2, pitch, arpeggio=True) for pitch in (67, 60, 64)]), STRICT)
    assert pitches(rolled) == [60, 64, 67] and rolled.notes[2].time - rolled.notes[0].time > 0.05
    slide = perform(score_of([Note(0, 2, 60, glide_to=65), Note(2, 1, 65, staccato=True)]), STRICT)
    assert [pitch for _, pitch, velocity in slide.midi() if velocity] == [60, 61, 62, 63, 64, 65]
    assert slide.notes[1].duration < 0.25


def test_an_empty_score_is_silence():
    assert perform(Score(())).notes == ()


@pytest.mark.parametrize("seed", range(8))
def test_any_performance_is_ordered_repeatable_and_playable_on_keys(seed):
    score = (random_polyphony if seed % 2 else random_melody)(40, seed)
    style = Style(tempo=3, rubato=0.2, jitter=0.03, wrong=0.2, missed=0.2, extra=0.2, takes=(Take(), Take(9)))
    performance = perform(score, style, seed)
    assert performance == perform(score, style, seed) != perform(score, style, seed + 1)
    assert all(a.time < b.time for a, b in pairwise(performance.onsets))
    down = set()
    for time, pitch, velocity in performance.midi():
        assert 0 <= time < performance.duration and (pitch in down) == (velocity == 0)
        down ^= {pitch}
    assert not down

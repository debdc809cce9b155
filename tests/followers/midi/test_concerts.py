"""What the hall hears when `auto` follows MIDI: branches, passages, false starts and coming back."""

import numpy as np
import pytest

from oscfollower.commands import Next
from oscfollower.engine.score import ScoreEngine
from oscfollower.outputs import CueFired, Position, StateChanged
from oscfollower.rehearsal.perform import Style, Take, perform
from oscfollower.score.model import Branch, Passage
from oscfollower.score.piece import Piece
from tests.support.keyboard import follower_of, strike
from tests.support.scores import melody, random_melody, random_polyphony, score_of

ON_TIME = 0.05
MAKERS = pytest.mark.parametrize("make", [random_melody, random_polyphony])
SEEDS = pytest.mark.parametrize("seed", range(3))


class Concert:
    """Collects what is played, and then gives it to an engine."""

    def __init__(self, score, mode="concert"):
        self.score, self._mode = score, mode
        self.time, self._inputs = 0.0, []
        self.reached = {}  # when each beat of the score was last played

    def play(self, start, end=np.inf, wait=0.0, **style):
        performance = self._add(self.score, Take(start, end), wait, **style)
        self.reached |= {onset.beat: self._offset + onset.time for onset in performance.onsets}

    def improvise(self, other, beats, wait=0.0):
        self._add(other, Take(0, beats), wait)

    def press_next(self, time):
        self._inputs.append((time, Next()))

    def _add(self, score, take, wait, **style):
        performance = perform(score, Style(takes=(take,), **style), len(self._inputs))
        last = performance.onsets[-1]
        self._offset = self.time + wait - performance.onsets[0].time + 0.02
        self._inputs += [(self._offset + time, key) for time, *key in performance.midi()]
        beats = min(take.end, score.length) - last.beat
        self.time = self._offset + last.time + beats * 60 / score.bpm_at(0) / style.get("tempo", 1)
        return performance

    def lateness(self):
        """For each cue that fired, by its beat."""
        engine, self.outputs = ScoreEngine(Piece(self.score, mode=self._mode), "midi"), []
        for time, given in sorted(self._inputs, key=lambda entry: entry[0]):
            self.outputs += engine.advance(max(time - engine.time, 0.0))
            self.outputs += engine.command(given) if isinstance(given, Next) else engine.note(*given)
        fired = [output for output in self.outputs if isinstance(output, CueFired)]
        assert len({cue.number for cue in fired}) == len(fired)
        beats = {cue.number: cue.beat for cue in self.score.cues}
        return {beats[c.number]: c.time - self.reached.get(beats[c.number], np.nan) for c in fired}


def cued(score, every=3, **fields):
    """With a cue on every few events."""
    notes = [note for event in score.events for note in event.notes]
    return score_of(notes, bpm=score.bpm_at(0), cues=[e.beat for e in score.events[::every]], **fields)


def keys_of(count, seed):
    return [round(event.pitches[0]) for event in random_melody(count, seed).events]


def assert_on_time(concert, lateness, start, end=np.inf):
    due = [cue.beat for cue in concert.score.cues if start <= cue.beat < end]
    assert due
    assert {beat: lateness.get(beat) for beat in due} == pytest.approx(dict.fromkeys(due, 0), abs=ON_TIME)


@SEEDS
@pytest.mark.parametrize("mode", ["concert", "rehearsal"])
@pytest.mark.parametrize("alike", [0, 10])
@pytest.mark.parametrize("taken", [False, True])
def test_a_repeat_is_taken_or_left_out(taken, alike, mode, seed):
    """What follows the repeat may begin as the repeat does."""
    section = keys_of(24, seed)
    after = section[:alike] + [key + 1 for key in keys_of(24, seed + 10)]
    alike = next(index for index, key in enumerate(section) if key != after[index])
    concert = Concert(cued(melody(section * 2 + after), 1, branches=(Branch(24, 48),)), mode)
    concert.play(0, 48 if taken else 24)
    concert.play(48)
    lateness = concert.lateness()
    assert_on_time(concert, lateness, 0 if taken else 48 + alike + 2)
    assert taken or not [beat for beat in lateness if 24 + alike <= beat < 48]
    assert taken or lateness[48 + alike] < 1.2


def test_one_wrong_note_does_not_leave_out_a_repeat():
    section, after = keys_of(24, 1), [90, *keys_of(24, 2)]
    follower = follower_of(melody(section * 2 + after, branches=(Branch(24, 48),)), concert=True)
    events = [estimate.event for estimate in strike(follower, [*section, 90, *section[1:]])]
    assert events[25:] == list(range(25, 48))
    assert events[24] <= 24


def test_a_branch_back_from_the_last_note_is_followed():
    keys = keys_of(30, 3)
    follower = follower_of(melody(keys, branches=(Branch(30, 10),)), concert=True)
    assert [estimate.event for estimate in strike(follower, keys + keys[10:])][31:] == list(range(11, 30))


@SEEDS
@MAKERS
@pytest.mark.parametrize("kind", ["free", "manual"])
@pytest.mark.parametrize("playing", ["written", "improvised", "half written", "silent"])
def test_a_passage_ends_with_the_music_after_it(playing, kind, make, seed):
    plain = make(90, seed)
    start, end = plain.events[30].beat, plain.events[60].beat
    concert = Concert(cued(plain, **{kind: (Passage(start, end),)}))
    concert.play(0, {"written": end, "half written": plain.events[45].beat}.get(playing, start))
    if playing in ("improvised", "half written"):
        concert.improvise(make(60, seed + 20), 30)
        concert.improvise(make(60, seed + 30), 30, wait=2.0)
    concert.play(end, wait=8.0 if playing == "silent" else 0.0)
    for press in range(10 if kind == "manual" else 0):
        concert.press_next(concert.reached[plain.events[29].beat] + 1.5 + 0.2 * press)
    lateness = concert.lateness()
    assert_on_time(concert, lateness, end if playing == "written" else plain.events[66].beat)
    assert "lost" not in {output.state for output in concert.outputs if isinstance(output, StateChanged)}
    if (kind, playing) == ("free", "written"):
        assert_on_time(concert, lateness, 0)
    assert -ON_TIME < lateness[end] < 3


@SEEDS
def test_a_box_is_repeated_at_will(seed):
    concert = Concert(cued(melody(keys_of(48, seed)), free=(Passage(18, 24),)))
    concert.play(0, 24)
    for _ in range(5):
        concert.play(18, 24)
    concert.play(24)
    lateness = concert.lateness()
    assert -ON_TIME < lateness[24] < 0.6
    assert_on_time(concert, lateness, 27)


@SEEDS
@MAKERS
@pytest.mark.parametrize("tempo", [0.4, 1.0])
@pytest.mark.parametrize("resumes_at", [25, 40, 70, 130])
def test_it_comes_back_after_a_mess(resumes_at, tempo, make, seed):
    concert = Concert(cued(make(180, seed)))
    events = concert.score.events
    concert.play(0, events[40].beat, tempo=tempo)
    concert.improvise(make(60, seed + 20), 30)
    concert.play(events[resumes_at].beat, tempo=tempo)
    lateness, resumed = concert.lateness(), concert.reached[events[resumes_at].beat]
    shown = [output for output in concert.outputs if isinstance(output, Position) and output.time >= resumed]
    found = next(p.time for p in shown if abs(p.time - concert.reached.get(p.beat, 0)) < ON_TIME)
    assert found < max(resumed + 10, concert.reached[events[resumes_at + 8].beat])
    # The cues follow once the place has held for some seconds of the written music.
    assert_on_time(concert, lateness, max(events[resumes_at].beat + 20, events[46].beat))


def test_a_player_who_keeps_making_slips_is_found_too():
    keys = keys_of(200, 4)
    follower = follower_of(melody(keys), concert=True)
    played = [key + (index % 6 == 5) for index, key in enumerate(keys[120:141])]
    assert strike(follower, [*keys[:30], *range(30, 42), *played])[-1].event == 140


@SEEDS
def test_a_scale_before_the_start_does_not_cost_the_piece(seed):
    """The piece has that scale too, just before its opening comes back."""
    opening, scale = keys_of(30, seed), list(range(48, 60))
    concert = Concert(cued(melody(opening + keys_of(30, seed + 10) + scale + opening + keys_of(12, 9))))
    concert.improvise(melody(scale), 12)
    concert.play(0, wait=2.0)
    assert_on_time(concert, concert.lateness(), 6)


@pytest.mark.parametrize("committed", [10, 70, 130])
def test_of_identical_passages_it_prefers_the_next_after_the_committed_place(committed):
    refrain = keys_of(20, 1)
    score = melody([key for verse in range(4) for key in keys_of(40, 10 + verse) + refrain])
    follower = follower_of(score, concert=True)
    strike(follower, keys_of(40, 10)[:10])
    follower.prefer(committed + 15)
    strike(follower, range(30, 42), start=6.0)
    assert strike(follower, refrain, start=14.0)[-1].event == committed + 49

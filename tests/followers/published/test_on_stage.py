"""What every published audio follower must do, whatever its model."""

from dataclasses import fields, replace

import numpy as np
import pytest

from oscfollower.errors import InputError
from oscfollower.followers.base import WAITING, Conditions
from oscfollower.followers.published.ircam2006.model import AsrParameters
from oscfollower.followers.published.jiang2019.follower import EvolvingParameters, FixedParameters
from oscfollower.followers.published.nakamura2016.model import MonoParameters
from oscfollower.rehearsal.instruments import Sustained
from oscfollower.rehearsal.perform import Performance, Style, Take, perform
from oscfollower.rehearsal.stage import Acoustics
from oscfollower.rehearsal.synth import render
from oscfollower.score.model import Note
from tests.support.listening import Listener
from tests.support.scores import melody, random_melody, random_polyphony, score_of

PARAMETERS = {
    "mono": MonoParameters,
    "mono-nobreak": MonoParameters,
    "asr": AsrParameters,
    "piano": EvolvingParameters,
    "piano-fixed": FixedParameters,
}
TUNE = random_melody(24, seed=1)
pytestmark = pytest.mark.parametrize("name", PARAMETERS)


def background(rate, seconds, **stage):
    """Levels are against a player at -20 dB."""
    return render(Performance((), (), seconds), rate, stage=Acoustics(**stage))


def events(estimates):
    return {estimate.event for estimate in estimates}


@pytest.mark.parametrize("gain", [0.01, 1.0, 40.0])
def test_follows_at_any_level(name, gain):
    listener = Listener(name, TUNE)
    performance, estimates = listener.play(gain=gain)
    assert listener.accuracy(performance, estimates) > 0.9
    assert not any(estimate.lost for estimate in estimates)
    assert all(0 <= estimate.confidence <= 1 for estimate in estimates)
    assert np.mean([e.confidence for e in estimates if e.event != WAITING]) > 0.7


@pytest.mark.parametrize("tempo", [0.65, 1.4])
def test_reports_the_players_tempo(name, tempo):
    _, estimates = Listener(name, TUNE).play(Style(tempo=tempo, rubato=0))
    assert estimates[0].bpm == 120
    assert estimates[-1].bpm == pytest.approx(120 * tempo, rel=0.1)


@pytest.mark.parametrize(
    "stage", [{}, {"noise_db": -15}, {"hum_db": -20}, {"hum_db": -25, "hum_hz": 60, "noise_db": -30}]
)
def test_waits_through_a_minute_of_the_room_and_then_follows(name, stage):
    # Its first notes lie on the harmonics of the mains.
    listener = Listener(name, melody([47, 55, 59, 62, 43, 50, 67, 69, 71, 72, 74, 67]))
    assert events(listener.feed(background(listener.rate, 60, **stage))) == {WAITING}
    assert listener.accuracy(*listener.play(stage=Acoustics(**stage))) > 0.8


@pytest.mark.parametrize("stage", [{"noise_db": 0}, {"hum_db": -5}, {"hum_db": -5, "hum_hz": 60}])
def test_waits_when_loud_noise_or_hum_is_switched_on(name, stage):
    listener = Listener(name, TUNE)
    sound = np.concatenate([np.zeros(listener.rate), background(listener.rate, 8, **stage)])
    assert events(listener.feed(sound)) == {WAITING}


def test_waits_through_tuning_up(name):
    listener = Listener(name, melody([60, 62, 64, 65, 67, 69, 71, 72]))
    _, estimates = listener.play(score=melody([69, None, 69, 70], 3.0))
    assert events(estimates) == {WAITING}
    assert listener.accuracy(*listener.play()) == 1


@pytest.mark.parametrize("stage", [{}, {"noise_db": -25, "hum_db": -30}])
def test_stays_put_through_a_long_pause(name, stage):
    listener = Listener(name, TUNE)
    beat = TUNE.events[10].beat
    performance, estimates = listener.play(Style(pauses=((beat, 40.0),)), stage=Acoustics(**stage))
    resumed = int(performance.time_of(beat) * listener.rate / listener.follower.hop)
    assert max(events(estimates[:resumed])) == 9
    assert listener.accuracy(performance, estimates) > 0.9


def test_stays_put_on_a_note_that_is_held_for_ever(name):
    listener = Listener(name, melody([60, 66, 60, 66, 60, 66], [1, 1, 8, 1, 16, 1]))
    _, estimates = listener.play(score=melody([60], 60.0))
    assert events(estimates) == {WAITING, 0}


def test_comes_in_on_time_after_long_notes_and_rests(name):
    listener = Listener(name, melody([60, 67, None, 62, 71, 65], [1, 1, 16, 16, 1, 1]))
    assert listener.accuracy(*listener.play(Style(rubato=0))) == 1


def test_locate_waits_at_that_event(name):
    listener = Listener(name, TUNE)
    listener.play()
    listener.follower.locate(12)
    assert events(listener.feed(np.zeros(listener.rate))) == {WAITING}
    performance, estimates = listener.play(Style(takes=(Take(start=TUNE.events[12].beat),)))
    assert min(events(estimates) - {WAITING}) == 12
    assert listener.accuracy(performance, estimates) > 0.9


def test_a_missed_first_note_does_not_strand_it(name):
    listener = Listener(name, TUNE)
    assert listener.accuracy(*listener.play(Style(missed_at=(0.0,)))) > 0.8


def test_sound_under_the_silence_level_is_not_heard(name):
    listener = Listener(name, TUNE, Conditions(silence_db=-5))
    assert events(listener.play()[1]) == {WAITING}
    listener.follower.adjust(Conditions())
    assert listener.accuracy(*listener.play()) > 0.9


def test_is_lost_in_other_music(name):
    listener = Listener(name, melody([60, 62, 64, 65, 67] * 12))
    _, estimates = listener.play(score=melody([60, 62, 64] + [75, 80, 82, 78, 87] * 3))
    assert estimates[-1].lost
    assert estimates[-1].confidence < 0.3


def test_follows_chords(name):
    listener = Listener(name, random_polyphony(24, seed=2))
    assert listener.accuracy(*listener.play(instrument="piano")) > (0.9 if "piano" in name else 0.6)


ODD_SCORES = {
    "one event": melody([64]),
    "microtones": melody([60.5, 63.25, 66.5, 61.75, 69.5, 64]),
    "drums": score_of(
        [Note(float(beat), 1.0, 38 if beat % 2 else 60 + beat, unpitched=beat % 2 == 1) for beat in range(7)]
    ),
    "graces alone": score_of(
        [Note(0.0, 1.0, 60), Note(1.0, 0.0, 66, grace=1), Note(2.0, 1.0, 69), Note(3.0, 1.0, 63)]
    ),
    "no length": score_of([Note(0.0, 1.0, 60), Note(1.0, 0.0, 66), Note(1.001, 1.0, 69), Note(2.0, 1.0, 63)]),
    "ornaments": score_of(
        [
            Note(0.0, 2.0, 60, alternates=(62.0,)),
            Note(2.0, 2.0, 67, glide_to=74.0),
            Note(4.0, 0.0, 78, grace=1),
            Note(4.0, 1.0, 77),
            Note(5.0, 1.0, 71),
        ]
    ),
    "extreme pitches, then ordinary ones": melody([60, 0, 66, 127, 69, 21, 108, 63, 70, 61]),
}


@pytest.mark.parametrize("kind", ODD_SCORES)
def test_reaches_the_end_of_an_odd_score(name, kind):
    score = ODD_SCORES[kind]
    _, estimates = Listener(name, score).play()
    assert estimates[-1].event == len(score.events) - 1
    assert np.isfinite([(e.confidence, e.bpm) for e in estimates]).all()


def test_takes_a_score_with_nothing_to_time_or_to_pitch(name):
    for notes in ([Note(0.0, 0.0, 60, grace=1)], [Note(0.0, 0.0, 38, unpitched=True)], [Note(0.0, 1e9, 60)]):
        score = score_of([replace(notes[0], duration=0.0), Note(1.0, 1.0, 60)])
        score = replace(
            score, events=(replace(score.events[0], length=notes[0].duration, sounding=notes[0].duration),)
        )
        _, estimates = Listener(name, score).play(score=melody([60]))
        assert events(estimates) <= {WAITING, 0}
        assert np.isfinite([(e.confidence, e.bpm) for e in estimates]).all()


def test_every_parameter_runs_at_each_end_of_its_range_and_is_refused_beyond(name):
    score = melody([60, 64, None, 67])
    sound = render(perform(score, Style(tempo=2, takes=(Take(wait=0.2),))), Listener(name, score).rate)
    for entry in fields(PARAMETERS[name]):
        low, high = entry.metadata.get("range", (False, True))
        for value in (low, high):
            estimates = Listener(name, score, **{entry.name: value}).feed(sound)
            assert np.isfinite([(e.confidence, e.bpm) for e in estimates]).all(), (entry.name, value)
        with pytest.raises(InputError, match=entry.name):
            Listener(name, score, **{entry.name: high + 1})


@pytest.mark.parametrize(("low", "rolloff"), [(60, 30.0), (45, 30.0), (88, 30.0), (31, 1.0), (60, 0.3)])
def test_follows_plain_sines_and_buzzes_from_the_first_sample(name, low, rolloff):
    listener = Listener(name, random_melody(16, seed=5, low=low, high=low + 14))
    style = Style(takes=(Take(wait=0.0),))
    assert listener.accuracy(*listener.play(style, instrument=Sustained(rolloff, breath=0.0))) > 0.8


def test_an_offset_in_the_input_is_not_a_sound(name):
    listener = Listener(name, TUNE)
    performance = perform(TUNE, Style(takes=(Take(wait=4.0),)))
    estimates = listener.feed(render(performance, listener.rate, listener.instrument) + 0.2)
    assert events(estimates[: 4 * listener.rate // listener.follower.hop]) == {WAITING}
    assert listener.accuracy(performance, estimates) > 0.9


def test_a_long_note_heard_while_waiting_is_not_taken_for_hum_ever_after(name):
    listener = Listener(name, melody([61, 69, 63, 69, 66, 69, 64, 69]))
    tuning = render(perform(melody([69], 8.0)), listener.rate, "oboe")[: 4 * listener.rate]
    assert events(listener.feed(tuning)) == {WAITING}
    style = Style(takes=(Take(wait=0.0),))
    assert events(listener.play(style, instrument="oboe", gain=0.3)[1]) >= {3, 5, 7}


class TestKnownWeaknesses:
    """The figures of docs/engineering/measurements.md, so that they stay true."""

    @pytest.mark.parametrize(("hertz", "pitch"), [(50, 31), (60, 35)])
    def test_a_loud_hum_at_the_pitch_of_the_first_note_starts_it(self, name, hertz, pitch):
        listener = Listener(name, melody([pitch, 55, 59, 62, 43, 50, 67, 69, 71, 72, 74, 67]))
        hum = background(listener.rate, 8, hum_db=-5, hum_hz=hertz)
        assert events(listener.feed(np.concatenate([np.zeros(listener.rate), hum]))) != {WAITING}

    def test_tuning_up_on_the_first_note_starts_it(self, name):
        _, estimates = Listener(name, melody([69, 71, 72, 74, 76])).play(
            score=melody([69, None, 69, 70], 3.0)
        )
        assert events(estimates) >= {0, 1}

    def test_piano_does_not_reach_a_last_note_above_4_khz(self, name):
        _, estimates = Listener(name, melody([60, 0, 66, 127, 69, 21, 108])).play()
        assert estimates[-1].event == (5 if "piano" in name else 6)

    def test_deep_sines(self, name):
        listener = Listener(name, random_melody(16, seed=5, low=31, high=45))
        played = listener.play(Style(takes=(Take(wait=0.0),)), instrument=Sustained(30.0, breath=0.0))
        notes = {"mono": 12, "mono-nobreak": 11, "piano": 13}.get(name, 16)
        assert listener.accuracy(*played) >= notes / 16

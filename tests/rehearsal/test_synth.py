import numpy as np
import pytest

from oscfollower.errors import InputError
from oscfollower.rehearsal.instruments import INSTRUMENTS
from oscfollower.rehearsal.perform import STRICT, perform
from oscfollower.rehearsal.stage import CONCERT_HALL, Acoustics
from oscfollower.rehearsal.synth import render
from tests.support.scores import melody, random_polyphony

RATE = 22050


def mean_pitch(samples, near):
    """The centre of the spectrum's power within a whole tone of a pitch."""
    power = np.abs(np.fft.rfft(samples * np.hanning(len(samples)))[1:]) ** 2
    pitch = 69 + 12 * np.log2(np.fft.rfftfreq(len(samples), 1 / RATE)[1:] / 440)
    band = np.abs(pitch - near) < 2
    assert power[band].sum() > 0.01 * power.sum()
    return np.average(pitch[band], weights=power[band])


@pytest.mark.parametrize("instrument", INSTRUMENTS)
def test_each_instrument_starts_on_time_and_plays_a_quarter_tone(instrument):
    samples = render(perform(melody([69.5], 4), STRICT), RATE, instrument)
    assert not samples[:RATE].any() and np.abs(samples[RATE : RATE + RATE // 20]).max() > 0.02
    assert mean_pitch(samples[RATE : 2 * RATE], 69.5) == pytest.approx(69.5, abs=0.2)


def test_concert_pitch_transposes():
    samples = render(perform(melody([69], 4), STRICT), RATE, "piano", tuning_hz=415.3)
    assert mean_pitch(samples[RATE : 2 * RATE], 68) == pytest.approx(68, abs=0.03)


def test_noise_has_the_level_asked_for():
    samples = render(perform(melody([69], 8), STRICT), RATE, stage=Acoustics(noise_db=-30))
    ratio = samples[:RATE].std() / samples[2 * RATE : 4 * RATE].std()
    assert 20 * np.log10(ratio) == pytest.approx(-30, abs=2)


def test_a_hall_rings_on_and_never_sounds_early():
    samples = render(perform(melody([69]), STRICT), RATE, stage=Acoustics(hall=2))
    assert np.abs(samples[:RATE]).max() < 1e-6 < 1e-3 < samples[round(1.7 * RATE) :].std()


@pytest.mark.parametrize("rate", [8000, 96000])
@pytest.mark.parametrize("instrument", ["voice", "piano"])
def test_the_sound_is_repeatable_and_within_full_scale(instrument, rate):
    for score in (random_polyphony(8), melody([0, 127])):
        performance = perform(score)
        samples = render(performance, rate, instrument, stage=CONCERT_HALL)
        assert samples.dtype == np.float32 and len(samples) == round(performance.duration * rate)
        assert 0 < np.abs(samples).max() < 1
        assert np.array_equal(samples, render(performance, rate, instrument, stage=CONCERT_HALL))


def test_an_unknown_instrument_is_refused():
    with pytest.raises(InputError, match="choose from flute"):
        render(perform(melody([60])), RATE, "kazoo")

import numpy as np
import pytest

from oscfollower.errors import InputError
from oscfollower.listen.audio_input import AudioInput, Clock
from oscfollower.outputs import Meter, Notice


def sine(hz, seconds=1.0, rate=48000, size=0.1):
    return (size * np.sin(2 * np.pi * hz * np.arange(round(seconds * rate)) / rate)).astype(np.float32)


def hear(samples, rate=48000, gain_db=0.0, tuning_hz=440.0):
    """The resampled sound, the meter readings and the warnings."""
    audio = AudioInput(Clock(), 22050, 220)
    audio.set_gain(gain_db)
    audio.set_tuning(tuning_hz)
    heard = [item.copy() if isinstance(item, np.ndarray) else item for _, item in audio.hear(samples, rate)]
    hops = [item for item in heard if isinstance(item, np.ndarray)]
    meters = [item for item in heard if isinstance(item, Meter)]
    return np.concatenate(hops), meters, [item.text for item in heard if isinstance(item, Notice)]


@pytest.mark.parametrize("rate", [8000, 44100, 192000])
@pytest.mark.parametrize("pitch", [28, 57.5, 69, 81])
def test_the_meter_reads_level_and_pitch(rate, pitch):
    hz = 440 * 2 ** ((pitch - 69) / 12)
    _, meters, warnings = hear(sine(hz, rate=rate) + sine(2 * hz, rate=rate), rate)
    assert (len(meters), warnings) == (10, [])
    assert meters[-1].level_db == pytest.approx(-20, abs=0.5)
    assert meters[-1].pitch == pytest.approx(pitch, abs=0.2)


def test_noise_has_no_pitch():
    _, meters, _ = hear(np.random.default_rng(0).normal(0, 0.1, 48000))
    assert {meter.pitch for meter in meters} == {0}


def test_a_listener_hears_any_concert_pitch_as_440_and_the_gain_applied():
    sound, meters, _ = hear(sine(415, 2), gain_db=6.02, tuning_hz=415)
    assert np.abs(np.fft.rfft(sound[-22050:])).argmax() == 440
    assert sound.max() == pytest.approx(0.2, abs=0.005)
    assert meters[-1].pitch == pytest.approx(69, abs=0.05)


@pytest.mark.filterwarnings("error")
def test_broken_samples_are_made_harmless_and_the_callers_block_is_untouched():
    samples = sine(440).astype(np.float64)
    samples[100:105] = np.nan, np.inf, -np.inf, 1e300, 3e38
    sound, meters, warnings = hear(samples, gain_db=40)
    assert np.abs(sound).max() < 32
    assert np.isfinite([(meter.level_db, meter.pitch) for meter in meters]).all()
    assert ["not numbers" in warning for warning in warnings] == [True]
    assert np.isnan(samples[100])


def test_clipping_is_reported_but_not_over_and_over():
    _, _, warnings = hear(sine(440, 15, size=2).clip(-1, 1))
    assert ["clipping" in warning for warning in warnings] == [True, True]


def test_one_peak_at_full_scale_is_not_clipping():
    samples = sine(440)
    samples[100] = 1
    assert hear(samples)[2] == []


def test_a_dead_input_is_reported_once_and_a_quiet_one_never():
    assert ["all zeros" in warning for warning in hear(np.zeros(48000 * 20, np.float32))[2]] == [True]
    assert hear(sine(50, 5, size=1e-6))[2] == []


def test_the_clock_adds_up_across_rates_and_waits():
    clock = Clock()
    audio = AudioInput(clock, 22050, 220)
    list(audio.hear(sine(440), 48000))
    for seconds in (0.5, -1, float("nan"), float("inf")):
        clock.advance(seconds)
    list(audio.hear(sine(440, rate=8000), 8000))
    assert clock.time == 2.5


@pytest.mark.parametrize("rate", [0, -1, 10**9])
def test_an_absurd_rate_is_refused(rate):
    with pytest.raises(InputError, match="sample rate"):
        hear(sine(440), rate)

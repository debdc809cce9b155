import numpy as np
import pytest

from oscfollower.listen.resample import Resampler


def run(samples, source_rate, block):
    resampler = Resampler(source_rate, 16000, 160)
    ends, hops = [], []
    for start in range(0, len(samples), block):
        for used, hop in resampler.hops(samples[start : start + block]):
            ends.append(start + used)
            hops.append(hop.copy())
    return ends, np.concatenate(hops)


def tone(hz, rate):
    return np.sin(2 * np.pi * hz * np.arange(int(rate)) / rate).astype(np.float32)


@pytest.mark.parametrize("rate", [8000, 11025, 16000, 44100, 48000, 48000 * 440 / 415, 192000])
def test_a_tone_comes_through_clean_whatever_the_block_length(rate):
    ends, out = run(tone(1000, rate), rate, 256)
    spectrum = np.abs(np.fft.rfft(out[4000:12000])) / 4000
    assert spectrum[500] == pytest.approx(1, abs=0.01)
    assert np.delete(spectrum, 500).max() < 0.002
    for block in (1, 97, 100_000):
        other_ends, other = run(tone(1000, rate), rate, block)
        assert other_ends == ends
        assert np.array_equal(other, out)


def test_what_lies_above_the_new_range_does_not_fold_down():
    _, out = run(tone(11000, 48000), 48000, 256)
    assert np.abs(out[1000:]).max() < 0.002

"""What a follower is given of the loudspeakers' feed."""

import tracemalloc
from dataclasses import replace

import numpy as np
import pytest
import soundfile

from oscfollower import InputError, ScoreEngine, play_file
from oscfollower.commands import Listen, SetTuning
from oscfollower.engine.free import FreeEngine, FreeSettings
from oscfollower.outputs import Notice
from oscfollower.score.piece import Piece
from tests.support.scores import melody
from tests.support.speakers import DeafToSpeakers, KeepsSpeakers, noise

RATE = 44100
PIECE = Piece(melody([60, 62, 64]))
SOUND = noise(2, RATE)
CLOSE = 2e-3  # the two resamplers may round to neighbouring filters


def listening(piece=PIECE):
    follower = KeepsSpeakers()
    return ScoreEngine(piece, "audio", follower=follower, pitch_meter=False), follower


def tones(seconds, rate):
    time = np.arange(round(seconds * rate)) / rate
    return sum(0.2 * np.sin(2 * np.pi * hz * time) for hz in (97, 233, 307))


def give(engine, audio, feed, audio_block, feed_block, feed_rate=RATE):
    given = 0
    for at in range(0, len(audio), audio_block):
        block = audio[at : at + audio_block]
        while given < min((at + len(block)) * feed_rate // RATE, len(feed)):
            assert engine.speakers(feed[given : given + feed_block], feed_rate) == []
            given += feed_block
        engine.audio(block, RATE)


@pytest.mark.parametrize("tuning_hz", [440, 415, 466.2])
def test_the_same_sound_gives_the_same_hops_but_for_the_gain(tuning_hz):
    engine, follower = listening(replace(PIECE, tuning_hz=tuning_hz, gain_db=-20))
    give(engine, SOUND, SOUND, 256, 256)
    assert np.abs(follower.speakers - 10 * follower.microphone).max() < CLOSE


@pytest.mark.parametrize("feed_rate", [RATE, 8000, 48000])
def test_the_block_lengths_change_nothing(feed_rate):
    heard = []
    for blocks in ((1 << 30, 1 << 30), (64, 1), (17, 4096), (RATE, 100), (256, 1 << 30), (441, 479)):
        engine, follower = listening()
        give(engine, SOUND[: RATE // 2], noise(0.4, feed_rate, 1), *blocks, feed_rate)
        heard.append((follower.speakers.tobytes(), [feed is None for feed in follower.feeds]))
    assert len(set(map(str, heard))) == 1
    assert heard[0][1] == [False] * 41 + [True] * 9


@pytest.mark.parametrize("feed_rate", [8000, 22050, 96000])
def test_a_feed_at_another_rate_stays_within_a_millisecond(feed_rate):
    engine, follower = listening()
    give(engine, tones(3, RATE), tones(3, feed_rate), 1000, 300, feed_rate)
    microphone, speakers = follower.microphone[100:-100], follower.speakers
    errors = [np.abs(speakers[100 + late :][: len(microphone)] - microphone).max() for late in range(-16, 17)]
    assert min(errors) < 0.02


def test_a_feed_given_ahead_follows_changes_of_tuning_and_a_pause():
    engine, follower = listening()
    engine.speakers(SOUND, RATE)
    assert engine.time == 0
    changes = (SetTuning(452), Listen(False), SetTuning(300), Listen(True), SetTuning(600), SetTuning(440))
    for part, command in zip(np.array_split(SOUND[:-5], len(changes)), changes, strict=True):
        engine.command(command)
        engine.advance(0.3)
        engine.audio(part, RATE)
    settled = np.array([np.abs(f - h)[40:].max() for f, h in zip(follower.feeds, follower.hops, strict=True)])
    assert len(settled) > 100
    assert settled.max() < CLOSE  # the microphone's resampler starts from silence after each change


def test_a_feed_may_start_late_stop_and_come_back_at_another_rate():
    engine, follower = listening()
    sound = tones(2, RATE)
    for start, end, rate in (
        (0, 0.2037, None),
        (0.2037, 0.6, RATE),
        (0.6, 1, None),
        (1, 1.5, RATE),
        (1.5, 2, 48000),
    ):
        if rate:
            engine.speakers(tones(2, rate)[round(start * rate) : round(end * rate)], rate)
        engine.audio(sound[round(start * RATE) : round(end * RATE)], RATE)
    assert follower.feeds[:20] + follower.feeds[61:99] == [None] * 58
    errors = np.abs(follower.speakers - follower.microphone).reshape(-1, 160).max(axis=1)
    assert max(*errors[21:60], *errors[101:150]) < CLOSE
    assert errors[151:].max() < 0.05


def test_a_feed_that_always_comes_just_after_its_audio_is_whole_and_one_block_late():
    engine, follower = listening()
    for at in range(0, len(SOUND), 256):
        engine.audio(SOUND[at : at + 256], RATE)
        engine.speakers(SOUND[at : at + 256], RATE)
    engine, delayed = listening()
    engine.audio(np.concatenate((np.zeros(256), SOUND[:-256])), RATE)
    assert np.abs(follower.speakers - delayed.microphone).max() < CLOSE


def test_bad_samples_count_as_silence_and_a_bad_rate_is_refused():
    engine, follower = listening()
    feed = np.resize([np.nan, np.inf, -np.inf, 1e300], RATE)
    give(engine, SOUND[:RATE], feed, 500, 500)
    assert follower.feeds[0] is not None
    assert not follower.speakers.any()
    assert np.isnan(feed[0])
    with pytest.raises(InputError, match="rate"):
        engine.speakers(SOUND, 0)


def test_a_feed_with_no_audio_does_not_fill_the_memory():
    engine, _ = listening()
    block = np.zeros(1 << 22, np.float32)
    tracemalloc.start()
    said = [notice for _ in range(30) for notice in engine.speakers(block, RATE)]
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 12 * block.nbytes
    assert ["too far ahead" in notice.text for notice in said] == [True]


@pytest.mark.parametrize(
    "make",
    [
        lambda: ScoreEngine(PIECE, "audio", follower=DeafToSpeakers()),
        lambda: ScoreEngine(replace(PIECE, follower="hmm"), "midi"),
        lambda: FreeEngine(FreeSettings(), "midi"),
    ],
)
def test_an_engine_with_no_use_for_a_feed_says_so_once(make):
    engine = make()
    (notice,) = engine.speakers(SOUND, RATE) + engine.speakers(SOUND, RATE)
    assert isinstance(notice, Notice)
    assert "ignored" in notice.text


@pytest.mark.parametrize(("seconds", "rate", "channels"), [(3, RATE, 1), (1.7, RATE, 2), (9, 48000, 2)])
def test_a_file_of_the_feed_starts_with_the_performance(tmp_path, seconds, rate, channels):
    soundfile.write(tmp_path / "take.wav", tones(3, RATE), RATE, "FLOAT")
    soundfile.write(tmp_path / "feed.wav", np.tile(tones(seconds, rate), (channels, 1)).T, rate, "FLOAT")
    engine, follower = listening()
    list(play_file(engine, tmp_path / "take.wav", speakers=tmp_path / "feed.wav"))
    assert engine.time == 3
    both = round(min(seconds, 3) * follower.rate)
    assert np.abs(follower.speakers - follower.microphone)[:both].max() < 0.05
    assert not follower.speakers[both + follower.hop :].any()


def test_a_damaged_feed_is_reported_after_the_whole_performance(tmp_path):
    take, feed = tmp_path / "take.wav", tmp_path / "feed.wav"
    soundfile.write(take, SOUND, RATE)
    feed.write_bytes(take.read_bytes()[:20000])
    engine, follower = listening()
    with pytest.raises(InputError, match="truncated") as refusal:
        list(play_file(engine, take, speakers=feed))
    assert (refusal.value.file, engine.time) == (feed, 2)
    assert follower.speakers.any()

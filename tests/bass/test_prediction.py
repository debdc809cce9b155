"""What the engine predicts, and from what."""

import numpy as np
import pytest

from oscfollower.engine.free import FreeEngine, FreeSettings
from oscfollower.outputs import Bass, Harmony, Pulse
from tests.support.songs import NAMES, RATE, hear, press, song

METHODS = ("auto", "paper")
VERSES = "C C G G Am Am F F C C G G Dm Dm E E"  # the same two chords lead to different places


def engine(kind="audio", **settings):
    return FreeEngine(FreeSettings(**settings), kind, pitch_meter=False)


def only(kind, outputs):
    return [output for output in outputs if isinstance(output, kind)]


def play(piece, kind, **settings):
    player = engine(kind, **settings)
    return hear(player, piece.audio()) if kind == "audio" else press(player, piece.key_events())


def unrepeating(beats):
    random = np.random.default_rng(0)
    return song(" ".join(random.choice(list(NAMES)) + random.choice(["", "m"]) for _ in range(beats)), 1)


@pytest.mark.parametrize("kind", ["audio", "midi"])
@pytest.mark.parametrize("method", METHODS)
def test_a_repeating_song_brings_back_its_bass_before_each_beat(method, kind):
    piece = song(VERSES, 3)
    outputs = play(piece, kind, method=method, bpm=120)
    assert piece.played(outputs, within=1e-6)[28:] == piece.roots[28:]
    assert all(note.at - note.time == pytest.approx(0.1) for note in only(Bass, outputs))
    last = next(h for h in only(Harmony, outputs) if h.at == piece.beats[-3])
    assert last.chord.startswith("Dm")
    assert set(np.argsort(last.chroma)[-3:]) == {2, 5, 9}
    assert (last.at - last.source) % 8 == 0


@pytest.mark.parametrize("kind", ["audio", "midi"])
@pytest.mark.parametrize(
    "chart",
    ["C F G Am", "C C C Am Am Am F F F G G G", "C C C G G Am Am Am F F", "Em Em Em Em", "C C - - F F G -"],
)
def test_any_loop_is_known_by_its_third_time_round(chart, kind):
    piece = song(chart, 5)
    known = 2 * len(chart.split()) + 2
    assert piece.played(play(piece, kind, bpm=120))[known:-1] == piece.roots[known:-1]


@pytest.mark.parametrize("source", [{}, {"bpm": 120}, {"beats": tuple(song().beats)}])
@pytest.mark.parametrize("method", METHODS)
def test_no_prediction_uses_audio_from_after_it_was_announced(method, source):
    samples = song(times=3).audio()
    whole = only(Harmony, hear(engine(method=method, **source), samples))
    other = song("F# Bb Eb", 9, bpm=97).audio()
    for last in (whole[14], whole[19]):
        assert last.root is not None
        cut = int(np.ceil(last.time * RATE)) + 1
        before = [harmony for harmony in whole if harmony.time <= last.time]
        assert only(Harmony, hear(engine(method=method, **source), samples[:cut])) == before
        changed = only(Harmony, hear(engine(method=method, **source), np.append(samples[:cut], other)))
        assert changed[: len(before)] == before
        assert changed[: len(whole)] != whole


def test_a_beats_file_tells_only_when_the_next_beat_is():
    piece = song(times=3)
    later = (*piece.beats[:16], *(beat + 0.2 for beat in piece.beats[16:]))
    first, second = (
        only(Harmony, play(piece, "audio", beats=beats)) for beats in (tuple(piece.beats), later)
    )
    assert first[:16] == second[:16]


@pytest.mark.parametrize("source", [{}, {"bpm": 113}, {"method": "paper", "bpm": 113}])
def test_the_block_length_changes_nothing(source):
    samples = song(times=2, bpm=113).audio(44_100)
    first, *others = (hear(engine(**source), samples, 44_100, block) for block in (64, 1001, len(samples)))
    assert only(Bass, first)
    assert others == [first, first]


def noise(slope, seconds=12):
    spectrum = np.fft.rfft(np.random.default_rng(0).normal(size=seconds * RATE))
    samples = np.fft.irfft(spectrum / np.arange(20, len(spectrum) + 20) ** slope)
    return (0.1 * samples / samples.std()).astype(np.float32)


def hum(seconds=12):
    time = np.arange(seconds * RATE) / RATE
    mains = sum(np.sin(2 * np.pi * 50 * h * time) / h for h in (1, 2, 3, 5))
    return (0.003 * mains + 0.002 * noise(0, seconds)).astype(np.float32)


UNMUSICAL = {
    "zeros": lambda: np.zeros(12 * RATE, np.float32),
    "offset": lambda: np.full(12 * RATE, 0.3, np.float32),
    "not numbers": lambda: np.full(12 * RATE, np.nan, np.float32),
    "white": lambda: noise(0),
    "pink": lambda: noise(0.5),
    "brown": lambda: noise(1),
    "claps": lambda: noise(0) * np.exp(-30 * (np.arange(12 * RATE) / RATE % 0.5), dtype=np.float32),
    "hum": hum,
}


@pytest.mark.parametrize("sound", UNMUSICAL)
@pytest.mark.parametrize("settings", [{}, {"bpm": 120}, {"bpm": 120, "method": "paper"}])
def test_silence_and_noise_give_no_note(sound, settings):
    assert not only(Bass, hear(engine(**settings), UNMUSICAL[sound]()))


@pytest.mark.parametrize("sound", ["zeros", "pink", "hum"])
@pytest.mark.parametrize("method", METHODS)
def test_the_bass_stops_with_the_player_and_comes_back_with_them(method, sound):
    piece = song(times=4, start=1)
    samples = np.concatenate([piece.audio(), np.zeros(11 * RATE), piece.audio()])
    samples += {"zeros": 0, "pink": 0.1 * noise(0.5, 45), "hum": hum(45)}[sound]
    outputs = hear(engine(method=method, bpm=120), samples)
    assert not [note for note in only(Bass, outputs) if piece.end < note.at <= piece.end + 12]
    assert len(only(Pulse, outputs)) >= 2 * len(piece.beats) + 24
    again = song(times=4, start=piece.end + 12)
    # The paper's method remembers the stop as part of the song, and expects it again.
    last = 24 if method == "paper" else None
    assert again.played(outputs)[12:last] == again.roots[12:last]


@pytest.mark.parametrize("method", METHODS)
def test_confidence_says_whether_anything_has_repeated(method):
    new = only(Harmony, play(unrepeating(48), "audio", method=method, bpm=120))
    looped = only(Harmony, play(song(), "audio", method=method, bpm=120))
    assert max(harmony.confidence for harmony in new + looped[:9]) < 0.2
    assert min(harmony.confidence for harmony in looped[-8:]) > 0.8


def test_until_something_repeats_the_user_chooses_a_guess_or_silence():
    assert len(only(Bass, play(unrepeating(32), "midi", bpm=120))) > 28
    assert not only(Bass, play(unrepeating(32), "midi", bpm=120, guess=False))
    piece = song()
    played = piece.played(play(piece, "midi", bpm=120, guess=False))
    assert played[:8] == [None] * 8
    assert played[18:] == piece.roots[18:]


@pytest.mark.parametrize(("played_hz", "setting_hz"), [(415, 415), (431, 440), (450, 440)])
def test_other_concert_pitches(played_hz, setting_hz):
    piece = song(times=4)
    outputs = hear(engine(tuning_hz=setting_hz), piece.audio(tuning_hz=played_hz))
    assert piece.played(outputs, within=0.03)[20:] == piece.roots[20:]


def test_a_quiet_player_in_noise():
    piece = song(times=4)
    outputs = hear(engine(), 0.02 * (piece.audio() + 0.3 * noise(0.5, 16)))
    assert piece.played(outputs)[20:] == piece.roots[20:]


@pytest.mark.parametrize("settings", [{}, {"method": "paper"}, {"method": "paper", "short_memory": 8}])
def test_a_full_memory_forgets_the_oldest_beats(settings):
    piece = song(times=10)
    outputs = play(piece, "midi", bpm=120, long_memory=24, **settings)
    assert piece.played(outputs)[24:] == piece.roots[24:]
    assert max(h.at - h.source for h in only(Harmony, outputs) if h.source is not None) <= 24 * 0.5

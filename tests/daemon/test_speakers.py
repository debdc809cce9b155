"""The loudspeakers' feed, sent to a real daemon."""

from itertools import chain

import numpy as np
import pytest

from oscfollower import ScoreEngine, load_piece
from oscfollower.io.replay import replay, replay_to
from oscfollower.outputs import CueFired, Position
from tests.support.daemon import Daemon, audio_packets, bundle, packet
from tests.support.etude import CUES, RATE, sound, write_etude
from tests.support.speakers import KeepsSpeakers, noise, recorded


def feed_packets(samples, seq=0):
    return audio_packets(samples, RATE, seq=seq, address="/speakers")


def test_a_recording_keeps_the_feed_in_line_and_replays_to_the_same_cues(tmp_path):
    piece, take = write_etude(tmp_path), tmp_path / "take.rec"
    feed = np.concatenate((np.zeros(RATE // 2), sound()))[: len(sound())].astype(np.float32)
    microphone = sound() + 0.1 * feed
    pairs = list(zip(feed_packets(feed, seq=999_990), audio_packets(microphone, RATE), strict=True))
    with Daemon(piece, "--record", take) as daemon:
        daemon.send_packets([*chain(*pairs[:-100]), *(bundle(*pair) for pair in pairs[-100:])])
        assert daemon.heard("/link")[-1][4:6] == (0, 0)
        assert daemon.stop() == 0
    assert daemon.heard("/cue") == CUES
    assert daemon.heard("/error") == []
    audio, speakers = recorded(take)
    assert np.array_equal(audio, microphone.astype(np.float32))
    assert np.array_equal(speakers, feed)

    outputs = list(replay(load_piece(piece), take))
    assert [(o.number, o.name) for o in outputs if isinstance(o, CueFired)] == CUES
    positions = [(o.beat, np.float32(o.confidence)) for o in outputs if isinstance(o, Position)]
    assert positions == [(beat, confidence) for beat, *_, confidence in daemon.heard("/position")]
    follower = KeepsSpeakers()
    list(replay_to(lambda kind, _: ScoreEngine(load_piece(piece), kind, follower=follower), take))
    assert np.abs(follower.speakers).max() == pytest.approx(np.abs(feed).max(), rel=0.1)


def test_a_feed_alone_is_not_audio_and_the_operator_is_told_when_it_stops():
    with Daemon() as daemon:
        daemon.sync()
        assert daemon.heard("/link")[-1][9] == 0
        blocks = iter(feed_packets(noise(60, RATE)))

        def feed_is_shown():
            daemon.send_packet(next(blocks))
            return "feed is arriving" in daemon.stderr

        daemon.wait_until(feed_is_shown)
        daemon.send_packets([next(blocks)])
        link = daemon.heard("/link")[-1]
        assert (link[:3], link[9], daemon.heard("/meter")) == (("none", 0, 0), 1, [])

        def stop_is_shown():
            daemon.stream(noise(0.01, RATE), RATE)
            return any("feed has stopped" in text for (text,) in daemon.heard("/warning"))

        daemon.wait_until(stop_is_shown)
        assert daemon.heard("/link")[-1][9] == 0


def test_a_bad_block_is_refused_by_its_own_name_and_midi_ignores_a_good_one(tmp_path):
    with Daemon(write_etude(tmp_path), "--input", "osc-midi") as daemon:
        bad = [
            packet("/speakers", 0, 100, 0.5),
            packet("/speakers", "loud"),
            feed_packets([0.5, 0.5])[0][:-4],
        ]
        daemon.send_packets([*bad, *feed_packets(noise(1, RATE))])
        assert [text.startswith("/speakers") for (text,) in daemon.heard("/error")] == [True] * 3
        assert daemon.heard("/warning") == [("following MIDI notes, so the loudspeakers' feed is ignored",)]

"""Reading and writing packets, checked against python-osc."""

import random
import struct

import numpy as np
import pytest
from pythonosc.osc_message import OscMessage
from pythonosc.osc_message_builder import OscMessageBuilder

from oscfollower import commands
from oscfollower.io.osc.incoming import MidiKey, Ping, requests_in
from oscfollower.io.osc.packets import MalformedError, encode
from tests.support.daemon import audio_packet, bundle, packet


def typed(address, tags, *values):
    builder = OscMessageBuilder(address)
    for tag, value in zip(tags, values, strict=True):
        builder.add_arg(value, tag)
    return builder.build().dgram


@pytest.mark.parametrize("tags", ["iifff", "fffff", "ififi", "fiiii", "hdddd", "iifdh"])
def test_audio_may_be_any_mix_of_numbers(tags):
    (block,) = requests_in(typed("/audio", tags, 7, 44100, 1, 0, -1))
    assert (block.seq, block.rate, block.samples.tolist()) == (7, 44100, [1, 0, -1])
    assert block.samples.dtype == np.float32


@pytest.mark.parametrize("length", [1, 2, 3, 4, 5, 256, 13_000])
def test_audio_of_any_length_arrives_bit_for_bit(length):
    samples = np.random.default_rng(length).standard_normal(length).astype(np.float32)
    (block,) = requests_in(packet("/audio", 0, 48000, *samples.tolist()))
    assert np.array_equal(block.samples, samples)


@pytest.mark.parametrize(
    ("message", "command"),
    [
        (("/goto", 12.0), commands.Goto(12)),
        (("/goto", "12a", 3), commands.Goto("12a", 3.0)),
        (("/chase", "B"), commands.Goto("B", chase=True)),
        (("/chasecue", 4.0), commands.GotoCue(4, chase=True)),
        (("/next", 127), commands.Next()),
        (("/beat", 0), commands.HostBeat()),
        (("/listen", False), commands.Listen(False)),
        (("/locktempo", 1.0, 90), commands.LockTempo(True, 90.0)),
        (("/play",), commands.Play(1.0)),
    ],
)
def test_commands_are_read_as_hosts_send_them(message, command):
    assert [order.command for order in requests_in(packet(*message))] == [command]


def test_a_pedal_coming_up_and_another_daemons_complaints_are_ignored():
    for message in (("/next", 0), ("/next", 0.0), ("/error", "no"), ("/warning", "no")):
        assert requests_in(packet(*message)) == []


def test_bundles_are_taken_apart_in_order():
    inner = bundle(packet("/note", 60.0, 90.0), packet("/note", 61.6, 0))
    assert requests_in(bundle(inner, b"/ping\0\0\0")) == [MidiKey(60, 90), MidiKey(62, 0), Ping()]


def nested(depth):
    return bundle(nested(depth - 1)) if depth else packet("/ping")


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (b"", "not OSC"),
        (b"hello", "not OSC"),
        (b"/next", "cut short"),
        (b"/\xff\xfe\0,\0\0\0", "UTF-8"),
        (packet("/nxet"), "try /next"),
        (packet("/goto"), "/goto place [beat]"),
        (packet("/goto", 1.5), "a bar number or a name"),
        (packet("/goto", 1, "x"), "beat must be a number"),
        (packet("/goto", 12)[:-1], "cut short"),
        (packet("/goto", 12) + b"more", "not as long"),
        (packet("/goto", b"blob"), "type 'b'"),
        (packet("/next", "x"), "wrong number"),
        (packet("/gain", float("nan")), "must be a number"),
        (packet("/mode", "loud"), "rehearsal or concert"),
        (packet("/note", 128, 1), "0 to 127"),
        (packet("/note", 60, -1), "0 to 127"),
        (packet("/audio"), "takes numbers"),
        (b"/audio\0\0", "takes numbers"),
        (packet("/audio", 0, 48000), "takes numbers"),
        (packet("/audio", 0, 48000, "x"), "takes numbers"),
        (packet("/audio", 0, 0, 0.5), "the rate"),
        (packet("/audio", 0, float("nan"), 0.5), "the rate"),
        (packet("/audio", -1, 48000, 0.5), "seq"),
        (packet("/audio", float("inf"), 48000, 0.5), "seq"),
        (audio_packet(0, 48000, np.zeros(64))[:-4], "as many numbers"),
        (bundle(packet("/next"), packet("/goto")), "wrong number"),
        (bundle(packet("/next"))[:-2], "cut short"),
        (bundle() + struct.pack(">i", -4), "cut short"),
        (nested(100), "nested"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_malformed_packet_is_refused_whole_with_its_cause(data, words):
    with pytest.raises(MalformedError) as refusal:
        requests_in(data)
    assert words in str(refusal.value)


def test_damaged_packets_are_either_read_or_refused():
    dice = random.Random(1)
    sound = audio_packet(1, 48000, np.ones(5))
    whole = [
        sound,
        packet("/goto", "B", 2.0),
        packet("/locktempo", 1, 90),
        bundle(sound, packet("/note", 1, 2)),
    ]
    read = refused = 0
    for _ in range(20_000):
        data = bytearray(dice.choice(whole))
        for _ in range(dice.randint(1, 3)):
            data[dice.randrange(len(data))] = dice.choice([*b"\0,ifsdhT\x7f\xff", dice.randrange(256)])
        try:
            requests_in(bytes(data[: dice.choice((None, None, dice.randrange(len(data))))]))
            read += 1
        except MalformedError:
            refused += 1
    assert min(read, refused) > 1000


def test_only_what_pd_and_max_can_read_is_sent():
    values = (True, np.int64(3), np.float32(0.5), 2**31, 10**400, float("nan"), "a\0b\x1b", "é" * 900)
    data = encode("/x", values)
    assert data[4:].startswith(b",iiffffss\0")
    largest = float(np.finfo(np.float32).max)
    assert OscMessage(data).params == [1, 3, 0.5, 2.0**31, largest, 0.0, "a b ", "é" * 500]

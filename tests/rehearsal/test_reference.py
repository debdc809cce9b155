import random

import pytest

from oscfollower.errors import InputError
from oscfollower.rehearsal.reference import read_reference
from oscfollower.score.model import Bar, Mark
from tests.support.scores import melody

SCORE = melody(range(60, 92), 0.5, marks=(Mark(8.0, "A"),))
EXPECTED = [(1.25, 0.0, 0), (3.5, 5.5, 0), (65.0, 8.0, 0)]


@pytest.fixture
def read(tmp_path):
    def reading(content, score=SCORE):
        path = tmp_path / "truth.txt"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_reference(path, score)

    return reading


@pytest.mark.parametrize(
    "content",
    [
        "time\tbeat\n1.25\t0\n3.5\t5.5\n65\t8\n",
        "Time (s);Beat\r\n1,25;0\r\n3,5;5,5\r\n65;8\r\n;\r\n".encode("utf-16"),
        '\ufeff"TIME","BEAT"\n"1,25","0"\n"3,5","5,5"\n"65","8"',
        "Répétition, take 3\n\nbeat, time, note\n0, 1.25, ça\n5 1/2, 3.5,\n8, 1:05,\n".encode("cp1252"),
        "time beat\n1.25   0\n# a remark\n 3.5   5.5\n65     8\n",
        "time beat\n1,25 0\n3,5 5,5\n65,0 8\n",
        "sep=;\ntime_ms;beat\n65000;8\n1250;0\n3500;5.5\n",
        "time,bar,beat\n1.25,1,1\n3.5,2.0,2.5\n65,3,\n",
        "time,measure,beat in bar\n0:01.25,1,1\n3.5 s,2,2.5\n65,A,1\n",
        "time\tbeat\tbar\tbeat_in_bar\tconfidence\n1.25\t0\t1\t1\t1\n3.5\t5.5\t2\t2.5\t1\n65\t8\t3\t1\t1\n",
        "time,beat,bar\n1.25,0,1\n3.5,5.5,2\n65,8,3\n",
        "\uff11\uff0e25\t0\n3.5\t5.5\n65\t8\n",
        "1.250000\t1.250000\t1\n\\\t100.0\t900.0\n3.500000\t3.500000\t2:2.5\n65.000000\t66.000000\tA\n",
        "1.250000000,1.1\n3.500000000,2.2.5\n65.000000000,A\n",
    ],
)
def test_files_as_people_save_them(read, content):
    assert list(read(content).arrivals) == EXPECTED


def test_times_alone_stand_for_the_events_in_order(read):
    assert [a[:2] for a in read("1,25\n2,50\n", melody([60, 62])).arrivals] == [(1.25, 0), (2.5, 1)]


def test_going_back_begins_a_take_but_a_late_hand_does_not(read):
    arrivals = read("time,beat\n1,8\n2,9\n2.1,8.5\n5,8\n5.2,0\n").arrivals
    assert [arrival.take for arrival in arrivals] == [0, 0, 0, 1, 2]
    assert [a.take for a in read("time,beat,take\n1,0,a\n2,8,b\n3,0,b\n").arrivals] == [0, 1, 1]


def test_bars_are_followed_through_a_repeat(read):
    bars = tuple(Bar(number, 4.0 * at, 4.0) for at, number in enumerate("12123"))
    arrivals = read("time,bar\n1,1\n2,2\n3,1\n4,2\n5,3\n", melody(range(60, 80), bars=bars)).arrivals
    assert [arrival.beat for arrival in arrivals] == [0, 4, 8, 12, 16]


def test_a_beat_with_no_note_is_left_out_with_a_warning(read):
    reference = read("time,beat\n1,0\n2,1\n3,2\n", melody([60, 62], 2))
    assert len(reference.arrivals) == 2 and "no note starts" in reference.warnings[0]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "empty"),
        ("time,beat\n", "no reference times"),
        (b"RIFF\x00\x01\x02\x03WAVEfmt ", "not a text file"),
        ("time,beat\n1,0\nsoon,1\n", "line 3: 'soon' is not a time"),
        ("time,beat\n#REF!,0\n2,1\n", "line 2: '#REF!' is not a time"),
        ("Take one\nn/a\t0\n2.5\t1\n", "line 2: 'n/a' is not a time"),
        ("time,beat\nnan,0\n", "line 2: 'nan' is not a time"),
        ("time,beat\n1,0\n2,99\n", "line 3: there is no beat 99"),
        ("time,bar\n1,1\n2,7\n", "line 3: there is no bar 7"),
        ("1.5\t1\n2.5\t2\n", "could be quarter notes or bars"),
        ("1.5\n2.5\n", "2 times and no places"),
        ("time,beat\n1,0.25\n", "is it for this score"),
    ],
)
def test_what_cannot_be_used_is_refused_by_name_and_line(read, content, message):
    with pytest.raises(InputError, match=rf"truth\.txt: .*{message}"):
        read(content)


def test_damage_gives_a_result_or_our_own_error(read):
    chance, outcomes = random.Random(0), set()
    for _ in range(600):
        text = list(chance.choice(["time,bar,beat\n1.25,1,1\n3.5,2,2.5\n", "1.2\t1.2\t1:1\n3.5\t3.5\tA\n"]))
        for _ in range(chance.randint(1, 4)):
            text[chance.randrange(len(text))] = chance.choice(["", *'\t\n,;: "#\\/-.09e²', "1e99"])
        try:
            outcomes.add(bool(read("".join(text)).arrivals))
        except InputError:
            outcomes.add(False)
    assert outcomes == {True, False}

import pytest

from oscfollower.bass.beat_file import read_beats
from oscfollower.errors import InputError

PLAIN = "0.5\n1\n1.52\n"


@pytest.mark.parametrize(
    "data",
    [
        PLAIN.encode(),
        PLAIN.encode("utf-8-sig"),
        PLAIN.encode("utf-16"),
        PLAIN.encode("utf-16-be"),
        b"0.5\r\n1\r\n1.52",
        b"0.5\r1\r1.52\r",
        b"\n  0.5 \n\n# the chorus\n1\t\n1.52\n,,\n",
        b"5.0e-01\n1.0e+00\n1.52e+00\n",
        b"0,5\n1\n1,52\n",
        b"0,5\n1,0\n1,52\n",
        b'"0,5"\n"1"\n"1,52"\n',
        b'"0,5","a"\n"1","b"\n"1,52","c"\n',
        b"sep=;\nZeit;Schlag\n0,5;1\n1;2\n1,52;3\n",
        b"0.500000\t0.500000\ta, b\n\\\t100.0\t900.0\n1.000000\t1.000000\t\n1.520000\t1.600000\tcaf\xe9\n",
        b"0,500000\t0,500000\t1.1\n1,000000\t1,000000\t1.2\n1,520000\t1,520000\t1.3\n",
        b'TIME,LABEL\n0.500000000,"1.1"\n1.000000000,"1.2"\n1.520000000,"1.3"\n',
        b"LABEL,TIME\n1.1,0.5\n1.2,1\n1.3,1.52\n",
        b",time\n0,0.5\n1,1.0\n2,1.52\n",
        b"Beat times\nbeat;seconds\n1;0,5\n2;1\n3;1,52\n",
        b"0.5,1\n1,2\n1.52,3\n",
        b"0.5,New Point\n1,New Point\n1.52,New Point\n",
        b"0.5 1\n1 2\n1.52 3\n",
    ],
)
def test_beats_are_read_as_people_save_them(tmp_path, data):
    (tmp_path / "beats.txt").write_bytes(data)
    assert read_beats(tmp_path / "beats.txt") == (0.5, 1.0, 1.52)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "empty"),
        (b"\n# nothing\n", "at least two"),
        (b"0.5 1.0 1.5\n", "one a line"),
        (b"0.5\n1.5\n1.0\n", "line 3: .*rising order"),
        (b"0.5\n0.5\n", "line 2: .*rising order"),
        (b"0.5\nlate\n1.5\n", "line 2: 'late'"),
        (b"0.5\nnan\n1.5\n", "line 2"),
        (b"TIME,LABEL\nNaN,1.1\n1.0,1.2\n1.5,1.3\n", "line 2"),
        (b"0.5\n#REF!\n1.5\n", "line 2"),
        (b"TIME,LABEL\n,a\n1.0,b\n1.5,c\n", "line 2"),
        (b"TIME,LABEL\n#DIV/0!,a\n1.0,b\n1.5,c\n", "line 2"),
        (b"TIME,LABEL\nabout 0.5,a\n1.0,b\n1.5,c\n", "line 2"),
        (b"LABEL,TIME\n1,0,5\n2,1,0\n", "line 2"),
        (b"0.5\n1e999\n", "line 2"),
        (b"-0.5\n1\n", "line 1"),
        (b"0:01.5\n0:02.0\n", "line 1: .*seconds"),
        (b"0.5\n1,5\n2.5\n", "line 2"),
        (b"500\n1000\n1500\n", "not in seconds"),
        (b"1\t0.5\n2\t1.0\n3\t1.5\n", "first column counts"),
        (b"1,0.5\n2,1.0\n3,1.5\n", "first column counts"),
        (b"RIFF\x24\x08\0\0WAVEfmt \x10\0\0\0\x01\0", "not a text file"),
    ],
)
def test_a_bad_file_is_named_with_its_fault(tmp_path, data, message):
    (tmp_path / "beats.txt").write_bytes(data)
    with pytest.raises(InputError, match=f"beats.txt: .*{message}"):
        read_beats(tmp_path / "beats.txt")


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(InputError, match=r"gone\.txt: there is no such file"):
        read_beats(tmp_path / "gone.txt")

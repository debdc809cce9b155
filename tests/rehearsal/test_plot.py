import sys

import pytest

from oscfollower.errors import InputError
from oscfollower.outputs import CueFired, CueMissed, Position, StateChanged
from oscfollower.rehearsal.plot import following_figure, plot_following
from oscfollower.score.model import Cue
from oscfollower.score.piece import Piece
from tests.support.scores import melody

PIECE = Piece(melody(range(60, 76), cues=[Cue(1, "$\\nonsense{$", 1.0), Cue(2, "", 6.0)]))
OUTPUTS = [
    Position(1.0, 0.0, "1", 1.0, 0.9, 120.0, 0),
    Position(1.5, 1.0, "1", 2.0, 0.2, 118.0, 1),
    CueFired(1.5, 1, "$\\nonsense{$", "heard"),
    StateChanged(2.0, "lost"),
    StateChanged(4.0, "following"),
    Position(4.0, 12.0, "4", 1.0, 0.9, 100.0, 12),
    CueMissed(4.0, 2, "", "jumped over"),
]


def test_the_picture_shows_each_thing_where_it_happened():
    place = following_figure(PIECE, OUTPUTS).axes[1]
    drawn = {label: artist for artist, label in zip(*place.get_legend_handles_labels(), strict=True)}
    assert set(drawn) == {"followed", "jump", "doubtful", "cue", "cue, missed", "lost"}
    assert drawn["cue"].get_xydata().tolist() == [[1.5, 1.0]]
    assert drawn["cue, missed"].get_xydata().tolist() == [[4.0, 6.0]]
    assert drawn["jump"].get_segments()[0].tolist() == [[4.0, 1.0], [4.0, 12.0]]


@pytest.mark.parametrize(
    ("name", "start", "outputs"), [("a.PNG", b"\x89PNG", OUTPUTS), ("a.pdf", b"%PDF", [])]
)
def test_the_name_chooses_the_format(tmp_path, name, start, outputs):
    plot_following(PIECE, outputs, tmp_path / name)
    assert (tmp_path / name).read_bytes().startswith(start)


@pytest.mark.parametrize(("name", "message"), [("a.wav", r"\.png"), ("absent/a.png", "no such folder")])
def test_a_bad_name_is_refused(tmp_path, name, message):
    with pytest.raises(InputError, match=message):
        plot_following(PIECE, OUTPUTS, tmp_path / name)


def test_it_says_how_to_get_matplotlib(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    with pytest.raises(InputError, match="pip install"):
        plot_following(PIECE, OUTPUTS, tmp_path / "a.png")

"""A piece file's `fermatas` and `pauses`, with the default followers and a player who takes the time."""

import pytest

from oscfollower.engine.score import ScoreEngine
from oscfollower.outputs import CueFired
from oscfollower.rehearsal.perform import STRICT, perform
from oscfollower.rehearsal.synth import render
from tests.support.score_files import loaded, saved

RATE = 22050
WAIT = 3  # seconds that the player adds; a beat is a second
OPENING = "BPM 60\nNOTE C4 1\nNOTE E4 1\nNOTE G4 1\n"
CUES = "cues: [{mark: late, name: rest}, {mark: again, name: again}, {mark: end, name: end}]"


def music(note=1, rest=2):
    """The fourth note, then a rest with a cue in its second half, then three more notes."""
    held = f"NOTE A4 {note} held\nNOTE 0 {rest - 1} rest\nNOTE 0 1 late\n"
    return f"{OPENING}{held}NOTE F4 1 again\nNOTE D4 1\nNOTE B4 1 end\n"


def cue_times(folder, kind, keys, played):
    """In seconds from the first note."""
    saved(folder, music(), "s.txt")
    piece = loaded(folder, f"score: s.txt\nmode: concert\n{CUES}\n{keys}", "piece.yaml")
    performance = perform(loaded(folder, played, "played.txt").score, STRICT, 0)
    engine, outputs = ScoreEngine(piece, kind), []
    if kind == "audio":
        outputs += engine.audio(render(performance, RATE, "flute"), RATE)
    else:
        for time, key, velocity in performance.midi():
            outputs += engine.advance(max(time - engine.time, 0))
            outputs += engine.note(key, velocity)
    fired = [output for output in outputs if isinstance(output, CueFired)]
    assert [cue.name for cue in fired] == ["rest", "again", "end"]
    return [cue.time - performance.onsets[0].time for cue in fired]


@pytest.mark.parametrize("kind", ["midi", "audio"])
@pytest.mark.parametrize(
    ("keys", "played", "in_rest"),
    [
        ("", music(note=1 + WAIT), 5),
        ("fermatas: held", music(note=1 + WAIT), 5 + WAIT),
        ("fermatas: rest", music(rest=2 + WAIT), 6 + WAIT),
        ("pauses: again", music(rest=2 + WAIT), 6 + WAIT),
    ],
    ids=["unmarked", "on the note", "on the rest", "a pause"],
)
def test_no_cue_is_timed_across_the_wait(tmp_path, kind, keys, played, in_rest):
    expected = [in_rest, 6 + WAIT, 8 + WAIT]
    assert cue_times(tmp_path, kind, keys, played) == pytest.approx(expected, abs=0.3)

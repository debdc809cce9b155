"""A short piece in files, for tests that run the real commands: six bars, with a cue on each."""

from functools import cache

import mido

from oscfollower.rehearsal.perform import Style, perform
from oscfollower.rehearsal.synth import render
from tests.support.scores import melody

PITCHES = (72, 76, 79, 74, 77, 81, 71, 75, 78, 73, 80, 69, 70, 82, 67, 83, 68, 84, 66, 79, 65, 77, 64, 72)
BPM, BARS, RATE = 200, 6, 48000
CUES = [(bar, f"bar{bar}") for bar in range(1, BARS + 1)]
_TICKS = 480


def write_etude(folder, name="etude", extra=None):
    """The piece file's path. `extra` gives more lines of YAML for a bar's cue."""
    track = mido.MidiTrack([mido.MetaMessage("set_tempo", tempo=mido.bpm2tempo(BPM))])
    for pitch in PITCHES:
        track += [mido.Message("note_on", note=pitch), mido.Message("note_off", note=pitch, time=_TICKS)]
    mido.MidiFile(ticks_per_beat=_TICKS, tracks=[track]).save(folder / f"{name}.mid")
    lines = [f"score: {name}.mid", "cues:"]
    for bar, cue in CUES:
        own = (extra or {}).get(bar, f"send: [/level {bar}]")
        lines += [f"  - bar: {bar}", f"    name: {cue}", *(f"    {line}" for line in own.splitlines())]
    path = folder / f"{name}.yaml"
    path.write_text("\n".join(lines) + "\n")
    return path


@cache
def performance():
    return perform(melody(PITCHES, bpm=BPM), Style(), 0)


@cache
def sound(rate=RATE):
    return render(performance(), rate, "flute")


def bar_starts(bar, rate=RATE):
    """The sample just before a bar's first note."""
    return round((performance().time_of(4.0 * (bar - 1)) - 0.02) * rate)


def keys(first_bar, last_bar):
    return PITCHES[4 * (first_bar - 1) : 4 * last_bar]

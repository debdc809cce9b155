"""Writing a bass line as a MIDI file."""

from collections.abc import Sequence
from io import BytesIO
from itertools import pairwise

import mido

from oscfollower.outputs import Bass

_FORMAT = "oscfollower bass line 1"
_TICKS_A_BEAT = 960
_MICROSECONDS_A_BEAT = 500_000  # MIDI's default, which a sequencer that ignores the file's tempo also assumes
_FINGERED_BASS = 33  # in General MIDI
_VELOCITY = 90
_HELD = 0.9  # of the time to the next beat, so that repeated notes are struck again
_LONGEST_NOTE = 1.0  # seconds


def midi_bytes(notes: Sequence[Bass], beats: Sequence[float]) -> bytes:
    """Each note at its beat's time in the recording. `beats` holds the times of all beats, rests too."""
    following = dict(pairwise(beats))
    track = mido.MidiTrack(
        [
            mido.MetaMessage("track_name", name="Bass"),
            mido.MetaMessage("text", text=_FORMAT),
            mido.MetaMessage("set_tempo", tempo=_MICROSECONDS_A_BEAT),
            mido.Message("program_change", program=_FINGERED_BASS),
        ]
    )
    before, length = 0, _LONGEST_NOTE / 2
    for note in notes:
        if note.at in following:
            length = min(_HELD * (following[note.at] - note.at), _LONGEST_NOTE)
        start, end = (
            mido.second2tick(time, _TICKS_A_BEAT, _MICROSECONDS_A_BEAT)
            for time in (note.at, note.at + length)
        )
        track.append(mido.Message("note_on", note=round(note.pitch), velocity=_VELOCITY, time=start - before))
        track.append(mido.Message("note_off", note=round(note.pitch), time=end - start))
        before = end
    file = BytesIO()
    mido.MidiFile(type=0, ticks_per_beat=_TICKS_A_BEAT, tracks=[track]).save(file=file)
    return file.getvalue()

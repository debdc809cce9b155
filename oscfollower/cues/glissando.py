"""Keeping the playhead with a player who is sliding, so that a cue inside a glissando comes at its pitch."""

from oscfollower.cues.playhead import Playhead
from oscfollower.followers.base import PitchTracker
from oscfollower.score.model import Event, Note

_NARROWEST = 3.0  # semitones; a smaller slide cannot be told from vibrato
_VIBRATO = 1.25  # semitones
_HELD_SHARE = 0.3  # of the note, for which a player may hold the first pitch before setting off


def glissando_of(event: Event) -> Note | None:
    """The event's note, if that is all that sounds and it slides far enough to be followed."""
    if len(event.notes) != 1 or event.held:
        return None
    note = event.notes[0]
    return note if note.glide_to is not None and abs(note.glide_to - note.pitch) >= _NARROWEST else None


def follow_glissando(note: Note, tracker: PitchTracker, playhead: Playhead, time: float) -> bool:
    """Move the playhead only as far as the pitch proves that it must. Returns whether it was moved."""
    assert note.glide_to is not None
    pitch = tracker.pitch_between(*sorted((note.pitch, note.glide_to)))
    if pitch is None or abs(pitch - note.pitch) < _VIBRATO:
        return False
    width = abs(note.glide_to - note.pitch)
    least, most = ((abs(pitch - note.pitch) + margin) / width for margin in (-0.5, 0.5))
    latest = _HELD_SHARE + (1 - _HELD_SHARE) * most
    return playhead.keep_between(time, note.beat + least * note.duration, note.beat + latest * note.duration)

"""Loading any kind of SCORE."""

from collections.abc import Sequence
from pathlib import Path

from oscfollower.errors import InputError
from oscfollower.score import limits, smf
from oscfollower.score.events import events_from
from oscfollower.score.files import read_bytes
from oscfollower.score.midi_file import read_midi
from oscfollower.score.model import Score
from oscfollower.score.musicxml.reader import read_musicxml
from oscfollower.score.piece import Piece


def load_piece(path: Path | str, parts: Sequence[str | int] = ()) -> Piece:
    path = Path(path)
    data = read_bytes(path, limits.XML_BYTES)
    try:
        reading = read_midi(data) if smf.is_midi(data) else read_musicxml(data)
    except InputError as error:
        raise InputError(error.cause, file=path, place=error.place) from None
    score = Score(
        events_from(reading.notes),
        tuple(reading.bars),
        tuple(reading.marks),
        tuple(reading.tempi),
        parts=tuple(part.name for part in reading.parts),
    )
    return Piece(score, path, warnings=reading.warnings.all())

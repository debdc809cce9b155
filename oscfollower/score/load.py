"""Loading any kind of SCORE."""

import gc
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from oscfollower.errors import InputError
from oscfollower.score import limits
from oscfollower.score.assemble import assemble, merged
from oscfollower.score.cue_text import cues_in_score
from oscfollower.score.cues import WrittenCue, settle_cues
from oscfollower.score.files import check_size, decode, read_bytes
from oscfollower.score.formats import format_of, read_score
from oscfollower.score.model import Score
from oscfollower.score.parts import choose_staves, find_cue_part
from oscfollower.score.piece import PartSummary, Piece
from oscfollower.score.piecefile.cues import CueReader, read_defaults
from oscfollower.score.piecefile.settings import PieceFile, read_piece_file
from oscfollower.score.reading import Reading, Warnings


@contextmanager
def _without_collecting() -> Iterator[None]:
    """A score is many small objects with no cycles. Searching them for garbage, again and again as they grow,
    would make the time of a load worse than linear, and would stall a daemon's other threads."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


@_without_collecting()
def load_piece(path: Path | str, parts: Sequence[str | int] = ()) -> Piece:
    """Read MusicXML, MIDI, Antescofo or OpenScofo text, or a piece file. Raises InputError.

    `parts` are names, or numbers from 1, and override a piece file's choice.
    """
    path = Path(path)
    warnings = Warnings()
    with _in_file(path):
        plan, reading = _open(path, warnings)
        if parts:
            plan.parts, plan.staves = [str(p) for p in ([parts] if isinstance(parts, str) else parts)], []
        cue_part, staves = _choose(plan, reading, overridden=bool(parts))
    with _in_file(plan.score):
        score = assemble(reading, staves)
        written = reading.cues + (cues_in_score(reading, cue_part) if plan.score_cues else [])
    source = f"{plan.score.name}: " if plan.nodes else ""
    with _in_file(path):
        score = _with_cues(score, [replace(cue, place=source + cue.place) for cue in written], plan, warnings)
    if not score.events and not (score.manual and score.cues):
        raise InputError(f"there is nothing to follow: {_why_empty(reading, score)}", file=plan.score)
    return Piece(
        replace(score, title=plan.title or score.title),
        path,
        warnings=(*(source + warning for warning in reading.warnings.all()), *warnings.all()),
        score_path=plan.score,
        parts=_summaries(reading, staves, cue_part),
        **plan.settings,
    )


def _why_empty(reading: Reading, score: Score) -> str:
    """Notes that were left out are named, since the user sees them on the page."""
    sounding = ", ".join(reading.parts[index].name for index in sorted({n.part for n in reading.notes}))
    if left_out := next((warning for warning in reading.warnings.all() if "left out" in warning), None):
        cause = f"no notes remain ({left_out})"
    elif sounding:
        cause = f"what is followed holds no notes; there are some in: {sounding[: limits.NAME_LENGTH]}"
    else:
        cause = "it holds no notes, only rests or signs; give the music that the player plays"
    if score.cues:
        cause += ". To step its cues by hand, give it a manual passage in a piece file"
    return cause


@contextmanager
def _in_file(path: Path) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(error.cause, file=error.file or path, place=error.place) from None


def _open(path: Path, warnings: Warnings) -> tuple[PieceFile, Reading]:
    data = read_bytes(path, limits.XML_BYTES)
    kind = format_of(data, path)
    if kind != "piece":
        return PieceFile(path), read_score(data, kind, path)
    check_size(len(data), limits.PIECE_BYTES)
    plan = read_piece_file(decode(data, warnings), path.parent, warnings)
    try:
        data = read_bytes(plan.score, limits.XML_BYTES)
    except InputError as error:
        raise plan.nodes["score"].fault(str(error)) from None
    with _in_file(plan.score):
        return plan, read_score(data, format_of(data, plan.score), plan.score)


def _choose(plan: PieceFile, reading: Reading, overridden: bool) -> tuple[int | None, set[tuple[int, int]]]:
    keys = ["cue_part"]
    try:
        cue_part = find_cue_part(reading.parts, plan.cue_part)
        keys = [] if overridden else ["part", "parts", "staves"]
        return cue_part, choose_staves(reading.parts, plan.parts, plan.staves, cue_part)
    except InputError as error:
        place = next((plan.nodes[key].place for key in keys if key in plan.nodes), None)
        raise InputError(error.cause, place=place) from None


def _with_cues(score: Score, written: list[WrittenCue], plan: PieceFile, warnings: Warnings) -> Score:
    reader = CueReader(score, warnings)
    listed = {key: plan.nodes[key].items() if key in plan.nodes else [] for key in ("cues", "manual")}
    own = [reader.cue(node) for node in listed["cues"]]
    taken = {cue.number for cue in own if cue.number}
    written = [cue for cue in written if cue.number not in taken] + own
    manual = [passage for node in listed["manual"] for passage in reader.passages(node)]
    cues = settle_cues(written, read_defaults(plan.nodes.get("defaults")), warnings)
    return replace(score, cues=cues, manual=merged([*score.manual, *manual]))


def _summaries(
    reading: Reading, staves: set[tuple[int, int]], cue_part: int | None
) -> tuple[PartSummary, ...]:
    pitches: list[list[float]] = [[] for _ in reading.parts]
    for note in reading.notes:
        pitches[note.part].append(note.pitch)
    return tuple(
        PartSummary(
            part.name,
            part.staves,
            tuple(staff for staff in range(part.staves) if (index, staff) in staves),
            len(own),
            (min(own), max(own)) if own else None,
            index == cue_part,
        )
        for index, (part, own) in enumerate(zip(reading.parts, pitches, strict=True))
    )

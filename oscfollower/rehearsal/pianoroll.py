"""A piano roll of a piece as it was understood, with its cues."""

import math
import warnings
from bisect import bisect_right
from collections.abc import Collection
from pathlib import Path
from typing import TYPE_CHECKING

from oscfollower.errors import InputError
from oscfollower.rehearsal.plot import check_picture
from oscfollower.score.model import SAME_BEAT, Note, Passage, Score
from oscfollower.score.pitches import pitch_name

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

PART_COLOURS = ("#0072b2", "#e69f00", "#cc79a7", "#56b4e9", "#333333")  # colour-blind safe, like the next two
CUE_COLOUR, RISK_COLOUR = "#009e73", "#d55e00"
EVENTS_A_ROW = 100
CUES_A_ROW = 10
MOST_ROWS = 24
MOST_LABELS = 24  # of one kind in a row; more would cover one another
LONGEST_NAME = 16


def draw_piano_roll(score: Score, risky: Collection[int], path: Path) -> None:
    """`risky` holds the numbers of the cues to draw in red."""
    kind = check_picture(path)
    from matplotlib import rc_context

    with rc_context({"text.parse_math": False, "font.size": 9}), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        try:
            piano_roll(score, risky).savefig(path, format=kind, dpi=110)
        except OSError as error:
            raise InputError(f"cannot be written: {error.strerror}", file=path) from None


def piano_roll(score: Score, risky: Collection[int]) -> "Figure":
    from matplotlib.figure import Figure
    from matplotlib.patches import Patch

    rows = _rows(score)
    notes = [note for event in score.events for note in event.notes]
    low, high = min((n.pitch for n in notes), default=60), max((n.pitch for n in notes), default=72)
    figure = Figure(figsize=(14, 0.7 + 2.9 * len(rows)), layout="constrained")
    for axes, row in zip(figure.subplots(len(rows), squeeze=False)[:, 0], rows, strict=True):
        width = max(one.end - one.start for one in rows)
        axes.set(
            xlim=(row.start - width / 200, row.start + width), ylim=(low - 3, high + 3 + (high - low) / 5)
        )
        octaves = range(math.ceil((low - 3) / 12) * 12, int(high) + 4, 12)
        axes.set_yticks(octaves, [pitch_name(pitch) for pitch in octaves])
        _draw_bars(axes, score, row)
        _draw_notes(axes, score, notes, row)
        _draw_cues(axes, score, risky, row)
    legend = {_short(name): _colour(index) for index, name in enumerate(score.parts[: len(PART_COLOURS)])}
    legend |= {"cue": CUE_COLOUR} | ({"risky cue": RISK_COLOUR} if risky else {})
    handles = [Patch(color=colour) for colour in legend.values()]
    figure.legend(handles, list(legend), loc="outside lower center", ncols=len(legend), frameon=False)
    figure.suptitle(score.title)
    return figure


def _rows(score: Score) -> list[Passage]:
    """About equal stretches, each from a bar line if one is near."""
    end = max(score.length, 1.0)
    count = min(math.ceil(max(len(score.events) / EVENTS_A_ROW, len(score.cues) / CUES_A_ROW, 1)), MOST_ROWS)
    starts = [0.0]
    for even in (end * row / count for row in range(1, count)):
        bar_line = score.bar_at(even).beat
        starts.append(bar_line if even - bar_line < end / count / 2 else even)
    return [
        Passage(start, stop) for start, stop in zip(starts, [*starts[1:], end + 2 * SAME_BEAT], strict=True)
    ]


def _within(row: Passage, beat: float) -> bool:
    return row.start - SAME_BEAT <= beat < row.end - SAME_BEAT


def _stride(count: int) -> int:
    return count // MOST_LABELS + 1


def _draw_bars(axes: "Axes", score: Score, row: Passage) -> None:
    bars = [bar for bar in score.bars if _within(row, bar.beat)]
    bars = bars[:: _stride(len(bars))]
    axes.set_xticks([bar.beat for bar in bars], [bar.number for bar in bars])
    axes.grid(color="#e4e4e4")
    axes.set_axisbelow(True)
    numbers = {f"measure{bar.number}" for bar in score.bars}
    marks = [mark for mark in score.marks if _within(row, mark.beat) and mark.name not in numbers]
    if marks := marks[:: _stride(len(marks))]:
        top = axes.secondary_xaxis("top")
        top.set_xticks([mark.beat for mark in marks], [_short(mark.name) for mark in marks], weight="bold")
    for passage in score.manual:
        if passage.start < row.end and passage.end > row.start:
            start = max(passage.start, row.start)
            axes.axvspan(start, min(passage.end, row.end), color="#000000", alpha=0.07, linewidth=0)
            axes.text(start, 0.02, " manual", transform=axes.get_xaxis_transform(), style="italic")


def _draw_notes(axes: "Axes", score: Score, notes: list[Note], row: Passage) -> None:
    """A tick marks each attack, a dot a grace note, and a pale bar the other note of a trill."""
    from matplotlib.collections import LineCollection

    begun = notes[: bisect_right(notes, row.end - SAME_BEAT, key=lambda note: note.beat)]
    shown = [note for note in begun if note.beat + note.duration > row.start or note.beat >= row.start]
    lines, colours = [], []
    for note in shown:
        start, end = max(note.beat, row.start), min(note.beat + note.duration, row.end)
        lines.append([(start, note.pitch), (end, note.pitch if note.glide_to is None else note.glide_to)])
        lines += [[(start, other), (end, other)] for other in note.alternates]
        colours += [_colour(note.part)] + [_colour(note.part) + "55"] * len(note.alternates)
    axes.add_collection(LineCollection(lines, colors=colours, linewidths=3), autolim=False)
    attacks = [note for note in shown if note.beat >= row.start]
    axes.plot([n.beat for n in attacks], [n.pitch for n in attacks], "|", color="black", markersize=5)
    graces = [(e.beat, p) for e in score.events if _within(row, e.beat) for chord in e.graces for p in chord]
    axes.plot([beat for beat, _ in graces], [pitch for _, pitch in graces], ".", color="black", markersize=3)


def _draw_cues(axes: "Axes", score: Score, risky: Collection[int], row: Passage) -> None:
    cues = [cue for cue in score.cues if _within(row, cue.beat)]
    colours = [RISK_COLOUR if cue.number in risky else CUE_COLOUR for cue in cues]
    place = axes.get_xaxis_transform()
    axes.vlines([cue.beat for cue in cues], 0, 1, colours, linewidth=1.2, transform=place)
    for index, (cue, colour) in enumerate(list(zip(cues, colours, strict=True))[:: _stride(len(cues))]):
        label = f" {cue.number} {_short(cue.name)}"
        axes.text(cue.beat, 0.92 - 0.075 * (index % 2), label, color=colour, transform=place, clip_on=True)


def _colour(part: int) -> str:
    return PART_COLOURS[part % len(PART_COLOURS)]


def _short(name: str) -> str:
    return name if len(name) <= LONGEST_NAME else name[: LONGEST_NAME - 1] + "…"

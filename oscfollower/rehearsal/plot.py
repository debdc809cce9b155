"""A picture of a followed performance, which shows a composer where the follower struggled."""

from collections.abc import Iterable
from importlib.util import find_spec
from itertools import groupby, pairwise
from pathlib import Path
from typing import TYPE_CHECKING

from oscfollower.core.text import plain
from oscfollower.errors import InputError
from oscfollower.outputs import CueChased, CueFired, CueMissed, Output, Position, StateChanged
from oscfollower.rehearsal.measures import is_jump
from oscfollower.score.model import Score
from oscfollower.score.piece import Piece

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

# Colour-blind safe.
_BLUE, _ORANGE, _RED, _GREEN, _GREY = "#0072b2", "#e69f00", "#d55e00", "#009e73", "#8a8a8a"
_FORMATS = ("png", "pdf", "svg", "jpg", "jpeg")
_LOW_CONFIDENCE = 0.5  # confidence
_MOST_BAR_LABELS = 20
_MOST_NAMES = 40  # more cue names or marks than this would cover one another
_LONGEST_NAME = 24
_CUE_STYLES = {
    "cue": ("v", _GREEN),
    "cue, late": ("v", _ORANGE),
    "cue, chased": ("d", _GREY),
    "cue, missed": ("X", _RED),
}


def check_picture(path: Path) -> str:
    """The format that the name's ending chooses, or InputError if the picture could not be made."""
    kind = path.suffix[1:].lower() or "png"
    if find_spec("matplotlib") is None:
        raise InputError("drawing needs matplotlib; install it with: pip install matplotlib", file=path)
    if kind not in _FORMATS:
        raise InputError("end the picture's name in .png, .pdf or .svg", file=path)
    if not path.parent.is_dir():
        raise InputError("there is no such folder", file=path.parent)
    return kind


def plot_following(piece: Piece, outputs: Iterable[Output], path: Path | str) -> None:
    kind = check_picture(Path(path))
    from matplotlib import rc_context

    with rc_context({"text.parse_math": False, "font.size": 9, "axes.axisbelow": True}):
        try:
            following_figure(piece, list(outputs)).savefig(path, format=kind, dpi=120)
        except OSError as error:
            raise InputError(f"cannot be written: {error.strerror}", file=path) from None


def following_figure(piece: Piece, outputs: list[Output]) -> "Figure":
    from matplotlib.figure import Figure

    score = piece.score
    positions = [output for output in outputs if isinstance(output, Position)]
    end = max((output.time for output in outputs), default=0.0) + 1
    figure = Figure(figsize=(13, 8.5), layout="constrained")
    grid = figure.add_gridspec(3, 2, width_ratios=(1, 6), height_ratios=(6, 1.3, 1))
    roll = figure.add_subplot(grid[0, 0])
    place = figure.add_subplot(grid[0, 1], sharey=roll)
    tempo, confidence = (figure.add_subplot(grid[row, 1], sharex=place) for row in (1, 2))
    _draw_score(roll, place, score)
    _draw_path(place, positions, end)
    _draw_cues(place, score, outputs)
    _draw_tempo(tempo, score, positions)
    _draw_confidence(confidence, positions)
    for axes in (place, tempo, confidence):
        _shade_lost(axes, outputs, end)
        axes.grid(color="#ececec")
        axes.tick_params(labelbottom=axes is confidence, labelleft=axes is not place)
    place.set_xlim(0, end)
    title = score.title or (piece.path.name if piece.path else "")
    place.set_title(plain(f"{title}    follower: {piece.follower}    mode: {piece.mode}").strip(), loc="left")
    if positions:
        handles, labels = place.get_legend_handles_labels()
        legend = dict(zip(labels, handles, strict=True))
        figure.add_subplot(grid[1:, 0], frameon=False, xticks=[], yticks=[]).legend(
            legend.values(), legend.keys(), loc="center", frameon=False
        )
    return figure


def _draw_score(roll: "Axes", place: "Axes", score: Score) -> None:
    """A piano roll on end, so that each note stands level with its place on the path."""
    notes = [note for event in score.events for note in event.notes]
    ends = [note.beat + 0.9 * note.duration for note in notes]
    roll.vlines([note.pitch for note in notes], [note.beat for note in notes], ends, "#333333", linewidth=2)
    bars = score.bars[:: len(score.bars) // _MOST_BAR_LABELS + 1]
    if bars:
        roll.set_yticks([bar.beat for bar in bars], [plain(bar.number) for bar in bars])
    length = max(ends, default=1.0)
    roll.set(ylim=(-0.05 * length, 1.04 * length), xticks=[], ylabel="bar" if bars else "beat")
    roll.set_title("score, low to high", loc="left")
    roll.grid(color="#ececec")
    marks = score.marks[:: len(score.marks) // _MOST_NAMES + 1]
    place.secondary_yaxis("right").set_yticks([m.beat for m in marks], [_short(m.name) for m in marks])


def _draw_path(axes: "Axes", positions: list[Position], end: float) -> None:
    if not positions:
        axes.text(0.5, 0.5, "No note of the score was heard.", ha="center", transform=axes.transAxes)
        return
    times, beats = [positions[0].time], [positions[0].beat]
    for before, now in pairwise(positions):
        times += [now.time, now.time, now.time]
        beats += [before.beat, float("nan") if is_jump(before, now) else now.beat, now.beat]
    axes.plot([*times, end], [*beats, beats[-1]], color=_BLUE, linewidth=1.5, label="followed")
    if jumps := [(b.time, a.beat, b.beat) for a, b in pairwise(positions) if is_jump(a, b)]:
        when, origins, goals = zip(*jumps, strict=True)
        axes.vlines(when, origins, goals, colors=_RED, linestyles="dashed", linewidth=1, label="jump")
    if unsure := [(p.time, p.beat) for p in positions if p.confidence < _LOW_CONFIDENCE]:
        axes.plot(
            *zip(*unsure, strict=True), "o", color=_RED, markersize=4, fillstyle="none", label="doubtful"
        )


def _draw_cues(axes: "Axes", score: Score, outputs: list[Output]) -> None:
    beats = {cue.number: cue.beat for cue in score.cues}
    # A recording may hold the cues of another piece that was loaded later.
    cues = [o for o in outputs if isinstance(o, CueFired | CueChased | CueMissed) and o.number in beats]
    for kind, group in groupby(sorted(cues, key=_cue_kind), _cue_kind):
        marker, colour = _CUE_STYLES[kind]
        points = [(cue.time, beats[cue.number]) for cue in group]
        axes.plot(*zip(*points, strict=True), marker, color=colour, markersize=7, label=kind)
    named = [cue for cue in cues if not isinstance(cue, CueChased)]
    for cue in named[:: len(named) // _MOST_NAMES + 1]:
        where = cue.time, beats[cue.number]
        name = f"{cue.number} {_short(cue.name)}"
        axes.annotate(name, where, (6, -4), textcoords="offset points", va="top").set_in_layout(False)


def _cue_kind(cue: CueFired | CueChased | CueMissed) -> str:
    if isinstance(cue, CueFired):
        return "cue, late" if cue.reason == "late" else "cue"
    return "cue, chased" if isinstance(cue, CueChased) else "cue, missed"


def _draw_tempo(axes: "Axes", score: Score, positions: list[Position]) -> None:
    times = [position.time for position in positions]
    axes.step(
        times, [score.bpm_at(p.beat) for p in positions], ":", where="post", color=_GREY, label="written"
    )
    axes.step(times, [p.bpm for p in positions], where="post", color=_BLUE, label="played")
    axes.set_ylabel("tempo")
    axes.margins(y=0.3)
    axes.legend(loc="upper left", ncols=2, frameon=False, borderaxespad=0)


def _draw_confidence(axes: "Axes", positions: list[Position]) -> None:
    times, values = [p.time for p in positions], [p.confidence for p in positions]
    axes.fill_between(times, values, step="post", color=_BLUE, alpha=0.5, linewidth=0)
    axes.set(ylim=(0, 1.05), yticks=(0, 0.5, 1), ylabel="confidence", xlabel="seconds")


def _shade_lost(axes: "Axes", outputs: list[Output], end: float) -> None:
    states = [output for output in outputs if isinstance(output, StateChanged)]
    for state, following in pairwise([*states, StateChanged(end, "ended")]):
        if state.state == "lost":
            axes.axvspan(state.time, following.time, color=_RED, alpha=0.15, linewidth=0, label="lost")


def _short(name: str) -> str:
    return plain(name if len(name) <= _LONGEST_NAME else name[: _LONGEST_NAME - 1] + "…")

"""The demo as it looks: a moving score on a terminal, or a table in a pipe."""

import math
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from rich.console import Console, ConsoleOptions, RenderResult
from rich.live import Live
from rich.text import Text

from oscfollower.cli.notices import say
from oscfollower.core.text import plain
from oscfollower.io.osc.packets import Message
from oscfollower.rehearsal.perform import Performance
from oscfollower.score.model import Score

_CHATTER = {"/status", "/link", "/meter", "/pulse", "/piece", "/state", "/chasing", "/bass"}
_FRAMES_A_SECOND = 15
_MARGIN = 10  # characters, for the names of the rows
_WIDEST = 2  # characters for each beat
_ROWS = 8  # of the piano roll; each shows two lines of pitch
_HALVES = " ▄▀█"  # by bit: lower half, upper half


def spelled(message: Message) -> str:
    words = (f"{word:.4g}" if isinstance(word, float) else str(word) for word in message.arguments)
    return plain(" ".join([message.address, *words]))


class TableView:
    def __init__(self) -> None:
        print("time\tfrom\tmessage", flush=True)

    def say(self, text: str) -> None:
        say(text)

    def narrate(self, time: float, text: str) -> None:
        print(f"{time:.2f}\tplayer\t{text}", flush=True)

    def show(self, time: float, message: Message) -> None:
        if message.address not in _CHATTER:
            print(f"{time:.2f}\tdaemon\t{spelled(message)}", flush=True)

    def advance(self, time: float) -> None:
        """A table has nothing that moves."""


class ScoreView:
    """What happens scrolls up above a piano roll, which lights up as the daemon follows."""

    def __init__(self, console: Console, score: Score, performance: Performance) -> None:
        self._console, self._score, self._performance = console, score, performance
        self._time = 0.0
        self._beat: float | None = None
        self._tempo = score.bpm_at(0.0)
        self._confidence = 0.0
        self._state = "starting"
        self._fired: set[int] = set()

    def say(self, text: str) -> None:
        self._console.print(Text(text))

    def narrate(self, time: float, text: str) -> None:
        self._log(time, Text(f"the player {text}", "yellow"))

    def show(self, time: float, message: Message) -> None:
        address, arguments = message
        if address == "/position":
            self._beat, self._confidence = float(arguments[0]), float(arguments[3])
        elif address == "/tempo":
            self._tempo = float(arguments[0])
        elif address in ("/status", "/state"):
            self._state = str(arguments[0])
        elif address == "/cue":
            self._fired.add(int(arguments[0]))
            self._log(time, Text.assemble((f"{spelled(message):<16}", "bold green"), self._sends(message)))
        elif address in ("/missed", "/warning", "/error"):
            self._log(time, Text(spelled(message), "red"))

    def advance(self, time: float) -> None:
        self._time = time

    def _sends(self, cue_message: Message) -> Text:
        cue = next(cue for cue in self._score.cues if cue.number == cue_message.arguments[0])
        addresses = dict.fromkeys(action.address for action in cue.actions)
        return Text("  ".join(addresses), "dim")

    def _log(self, time: float, text: Text) -> None:
        self._console.print(Text.assemble((f"{time:5.1f} s   ", "dim"), text), no_wrap=True, overflow="crop")

    def __rich_console__(self, console: Console, options: ConsoleOptions) -> RenderResult:
        length = self._score.events[-1].beat + self._score.events[-1].length
        scale = min(max(options.max_width - _MARGIN, 1) / length, _WIDEST)
        played = [onset.beat for onset in self._performance.onsets if onset.time <= self._time]
        bars = [(bar.beat, bar.number, "dim") for bar in self._score.bars]
        cues = [
            (c.beat, str(c.number), "reverse green" if c.number in self._fired else "dim")
            for c in self._score.cues
        ]
        rows = [
            Text(),
            _ruler("player", [(beat, "▼", "yellow") for beat in played[-1:]], scale),
            *self._roll(math.ceil(length * scale), scale),
            _ruler("follower", [] if self._beat is None else [(self._beat, "▲", "cyan")], scale),
            _ruler("bar", bars, scale),
            _ruler("cue", cues, scale),
            Text(),
            self._status(),
        ]
        yield Text("\n", no_wrap=True, overflow="crop").join(rows)

    def _roll(self, width: int, scale: float) -> list[Text]:
        notes = [note for event in self._score.events for note in event.notes]
        low, high = min(note.pitch for note in notes), max(note.pitch for note in notes)
        cells = [[0] * width for _ in range(_ROWS)]
        for note in notes:
            line = round((note.pitch - low) / (high - low) * (2 * _ROWS - 1))
            first = int(note.beat * scale)
            for column in range(first, max(int((note.beat + note.duration) * scale), first + 1)):
                cells[line // 2][column] |= 1 << line % 2
        lit = 0 if self._beat is None else int(self._beat * scale) + 1
        lines = ["".join(_HALVES[cell] for cell in row) for row in reversed(cells)]
        return [Text.assemble(" " * _MARGIN, (line[:lit], "cyan"), (line[lit:], "dim")) for line in lines]

    def _status(self) -> Text:
        state = Text(f"{self._state:<{_MARGIN}}", "bold red" if self._state == "lost" else "bold")
        if self._beat is None:
            return state
        bar, beat = self._score.bar_and_beat(self._beat)
        return state + Text(
            f"bar {bar:<3} beat {beat:<5.3g} tempo {self._tempo:<4.0f} confidence {self._confidence:.0%}",
            "not bold",
        )


def _ruler(name: str, labels: list[tuple[float, str, str]], scale: float) -> Text:
    """Each label is a beat, a text and a style. One that would touch the last is left out."""
    row = Text.assemble((name, "dim"))
    for beat, text, style in labels:
        gap = _MARGIN + int(beat * scale) - len(row)
        if gap > 0:
            row.append(" " * gap).append(text, style)
    return row


View = TableView | ScoreView


@contextmanager
def open_view(score: Score, performance: Performance) -> Iterator[View]:
    console = Console(highlight=False)
    if not sys.stdout.isatty() or console.is_dumb_terminal or not console.encoding.startswith("utf"):
        yield TableView()
        return
    view = ScoreView(console, score, performance)
    with Live(view, console=console, refresh_per_second=_FRAMES_A_SECOND):
        yield view

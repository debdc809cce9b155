"""When the place is saved, and how it is taken up again after a crash."""

import math
from pathlib import Path

from oscfollower.daemon.loader import Loader
from oscfollower.daemon.saved import Saved, StateWriter, read_state
from oscfollower.daemon.stage import Stage
from oscfollower.errors import InputError
from oscfollower.outputs import CueChased, CueFired, CueMissed, Output, Position, StateChanged

_SAVE_EVERY = 0.25  # seconds, while the place is changing


class Keeper:
    def __init__(self, stage: Stage, files: tuple[Path, Path]) -> None:
        self.writer = StateWriter(files)
        self._stage, self._files = stage, files
        self._started_with = str(stage.rig.path.resolve()) if stage.rig.path else stage.rig.follower
        self._changed = True
        self._saved_at = -math.inf

    def resume(self, loader: Loader) -> Saved | None:
        """None if this piece was not being played on this port."""
        saved = read_state(self._files)
        if saved is None or saved.started_with != self._started_with:
            return None
        rig = loader.from_folder(saved.loaded) if saved.loaded else self._stage.rig
        try:
            self._stage.change_rig(rig, saved.snapshot, loaded=bool(saved.loaded), kind=saved.kind)
        except InputError as error:
            raise InputError(f"{error}; start without --resume, and use /goto", file=self._files[0]) from None
        return saved

    def before_sending(self, outputs: list[Output]) -> int | None:
        """Start saving if they hold a cue, and give its index.

        It must wait for the writer: a crash may then lose that cue, but cannot double it.
        """
        for index, output in enumerate(outputs):
            if isinstance(output, (CueFired, CueChased, CueMissed)):
                self.save()
                return index
            self._changed = self._changed or isinstance(output, (Position, StateChanged))
        return None

    def save_if_due(self, now: float) -> None:
        if self._changed and now - self._saved_at >= _SAVE_EVERY:
            self._saved_at = now
            self.save()

    def save(self, *, first: bool = False) -> None:
        stage = self._stage
        snapshot = stage.engine.snapshot()
        snapshot.pop("pending", None)  # any of these may go out between now and a crash
        loaded = str(stage.rig.path) if stage.loaded else None
        self.writer.save(Saved(self._started_with, loaded, stage.kind, snapshot))
        self._changed = False
        if first:
            self.writer.wait()

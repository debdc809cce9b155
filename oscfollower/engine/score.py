"""The engine that follows a score: input to a follower, its estimates to the cue layer."""

import math
from dataclasses import replace
from typing import Any, cast

from oscfollower import commands
from oscfollower.core import ranges
from oscfollower.core.arrays import Samples
from oscfollower.core.types import InputKind
from oscfollower.cues import saved, transport
from oscfollower.cues.conductor import Conductor, chance
from oscfollower.engine.settings import Settings, changes_of
from oscfollower.engine.silent_score import DeafFollower, all_manual
from oscfollower.errors import InputError
from oscfollower.followers import audio_follower, check_follower, midi_follower
from oscfollower.followers.base import AudioFollower, Learned, MidiFollower, Setup
from oscfollower.listen.audio_input import AudioInput, Clock
from oscfollower.outputs import Meter, Notice, Output, Partials, Status
from oscfollower.score.piece import Piece

_SNAPSHOT_VERSION = 1
_PARTIALS_A_SECOND = 20


class ScoreEngine:
    """Follows one player, on "audio" or "midi", through a piece.

    `follower` takes the place of the one that the piece names. `pitch_meter=False` saves the work of finding
    each Meter's pitch.
    """

    def __init__(
        self,
        piece: Piece,
        kind: InputKind,
        *,
        follower: AudioFollower | MidiFollower | None = None,
        pitch_meter: bool = True,
    ) -> None:
        if not piece.score.events:
            piece, follower = replace(piece, score=all_manual(piece.score)), DeafFollower()
        ranges.LEAD.check(piece.lead)
        self.piece, self.kind = piece, kind
        self._changes: dict[str, object] = {}  # the operator's, which outlast a reload
        self._settings = Settings.of(piece, self._changes)
        self._follower = cast(Any, follower or _make_follower(piece, kind, self._settings))
        self._clock = Clock()
        self._conductor = Conductor(piece.score, piece.lead, self._follower.locate)
        self._keys: set[int] = set()  # that the follower has heard go down
        self._input: AudioInput | None = None
        self._stepped = -math.inf  # when the last hop was complete
        self._partials_due = 0.0 if getattr(self._follower, "send_partials", False) else math.inf
        if kind == "audio":
            self._input = AudioInput(
                self._clock, self._follower.rate, self._follower.hop, pitch_meter=pitch_meter
            )
        self._apply(self._settings)

    @property
    def time(self) -> float:
        return self._clock.time

    @property
    def next_due(self) -> float:
        """When it will next act without more input; infinity if it will not."""
        return self._conductor.due

    @property
    def next_step(self) -> float:
        """When the follower is next given audio, to within a sample; or earlier, if that is not known."""
        if self._input is None:
            return -math.inf
        return self._stepped + self._follower.hop / self._follower.rate / self._input.tempo_scale

    def audio(self, samples: Samples, rate: int) -> list[Output]:
        if self._input is None:
            raise InputError("this engine follows MIDI, not audio")
        conductor, step = self._conductor, self._follower.step
        gate = conductor.gate
        for time, heard in self._input.hear(samples, rate):
            if time >= conductor.due:
                conductor.run(time)
            if isinstance(heard, (Meter, Notice)):
                self._report(heard)
                continue
            self._stepped = time
            if conductor.listening:
                estimate, before = step(heard), conductor.estimate
                if estimate.event != before.event or estimate.lost != before.lost or gate.watching:
                    conductor.time = time
                    conductor.hear(estimate)
                conductor.estimate = estimate
                if time >= self._partials_due:
                    self._send_partials(time, self._input.tempo_scale)
        return self._outputs()

    def note(self, pitch: int, velocity: int) -> list[Output]:
        if self._input is not None:
            raise InputError("this engine follows audio, not MIDI")
        conductor = self._conductor
        conductor.run(self.time)
        # A key that comes up during a pause is passed on, or the follower would think it held for ever.
        if conductor.listening or (not velocity and pitch in self._keys):
            estimate = self._follower.note(self.time, pitch, velocity)
            (self._keys.add if velocity else self._keys.discard)(pitch)
            if conductor.listening:
                conductor.hear(estimate)
                conductor.hear_level(0.0 if self._keys else -math.inf)
        return self._outputs()

    def advance(self, seconds: float) -> list[Output]:
        self._clock.advance(seconds)
        return self._outputs()

    def command(self, command: commands.Command) -> list[Output]:
        conductor = self._conductor
        conductor.run(self.time)
        match command:
            case commands.Goto():
                transport.go_to(conductor, command)
            case commands.GotoCue():
                transport.go_to_cue(conductor, command)
            case commands.Start():
                transport.start(conductor)
            case commands.Stop():
                transport.stop(conductor)
            case commands.Panic():
                transport.panic(conductor)
            case commands.Listen(on):
                transport.listen(conductor, on)
            case commands.Next():
                transport.next_cue(conductor)
            case commands.Previous():
                transport.previous_cue(conductor)
            case commands.Play(speed):
                transport.play(conductor, ranges.PLAY_SPEED.check(speed))
            case _:
                self._change(changes_of(command, conductor.playhead.bpm))
        conductor.settle()
        return self._outputs()

    def status(self) -> Status:
        conductor = self._conductor
        bar, beat_in_bar = self.piece.score.bar_and_beat(conductor.shown_beat)
        coming = conductor.sheet.next
        return Status(
            conductor.state,
            self._settings.mode,
            bar,
            beat_in_bar,
            conductor.playhead.bpm,
            chance(conductor.estimate.confidence),
            conductor.sheet.last_number,
            coming.number if coming else 0,
        )

    def snapshot(self) -> dict[str, Any]:
        """It fits an engine of either kind, and an edited piece. Drop "pending" where it may go stale."""
        return {"version": _SNAPSHOT_VERSION, "settings": dict(self._changes), **saved.save(self._conductor)}

    def restore(self, snapshot: dict[str, Any]) -> None:
        conductor = Conductor(self.piece.score, self.piece.lead, self._follower.locate)
        try:
            if snapshot["version"] > _SNAPSHOT_VERSION:
                raise InputError("the place was saved by a newer oscfollower")
            changes = dict(snapshot["settings"])
            settings = Settings.of(self.piece, changes)
            conductor.set_concert(settings.conditions.concert)
            saved.load(conductor, snapshot)
        except (LookupError, TypeError, ValueError, OverflowError):
            raise InputError("the saved place is damaged, or was not saved with a score") from None
        self._conductor, self._changes = conductor, changes
        self._keys.clear()
        self._clock.set(conductor.time)
        self._stepped = -math.inf
        self._partials_due = 0.0 if self._partials_due < math.inf else math.inf
        self._apply(settings)

    def _change(self, changes: dict[str, object]) -> None:
        self._apply(Settings.of(self.piece, self._changes | changes))
        self._changes |= changes
        if "locked_bpm" in changes:
            self._conductor.set_tempo(self._conductor.free_tempo)

    def _apply(self, settings: Settings) -> None:
        conductor = self._conductor
        if settings.conditions != self._settings.conditions:
            self._follower.adjust(settings.conditions)
        self._settings = settings
        conductor.set_concert(settings.conditions.concert)
        conductor.locked_bpm = settings.locked_bpm
        conductor.bass.muted = settings.bass_muted
        conductor.bass.range = settings.bass_low, settings.bass_high
        if self._input:
            self._input.set_gain(settings.gain_db)
            self._input.set_tuning(settings.tuning_hz)
            conductor.tempo_scale = self._input.tempo_scale

    def _report(self, reading: Meter | Notice) -> None:
        conductor = self._conductor
        conductor.out.append(reading)
        if isinstance(reading, Meter):
            conductor.time = reading.time
            conductor.hear_level(reading.level_db)

    def _send_partials(self, time: float, pitch_scale: float) -> None:
        self._partials_due = (math.floor(time * _PARTIALS_A_SECOND) + 1) / _PARTIALS_A_SECOND
        partials = tuple((float(hz * pitch_scale), float(size)) for hz, size in self._follower.partials())
        self._conductor.out.append(Partials(time, partials))

    def _outputs(self) -> list[Output]:
        conductor = self._conductor
        conductor.run(self.time)
        outputs = conductor.out.copy()
        conductor.out.clear()
        return outputs


def _make_follower(piece: Piece, kind: InputKind, settings: Settings) -> AudioFollower | MidiFollower:
    check_follower(piece.follower, kind)
    make = audio_follower if kind == "audio" else midi_follower
    learned: Learned = {}
    if piece.profile:
        from oscfollower.followers.profile import read_learned

        learned = read_learned(piece.profile, piece.follower)
    try:
        return make(piece.follower, piece.score, Setup(settings.conditions, piece.parameters, learned))
    except InputError as error:
        raise InputError(error.cause, file=error.file or piece.path, place=error.place) from None

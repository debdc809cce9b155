"""The engine that plays along with no score."""

import math
from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from typing import Any

from oscfollower import commands
from oscfollower.bass.bassist import Bassist, make_predictor
from oscfollower.bass.checks import check_settings
from oscfollower.bass.clocks import TrackedClock
from oscfollower.bass.hearing import Hearing
from oscfollower.bass.schedule import Due, Fallen, Schedule
from oscfollower.bass.settings import FreeSettings
from oscfollower.core import ranges
from oscfollower.core.arrays import Samples
from oscfollower.core.ranges import within
from oscfollower.core.types import InputKind
from oscfollower.errors import InputError
from oscfollower.listen.audio_input import AudioInput, Clock
from oscfollower.listen.keys import Keys
from oscfollower.listen.semitones import HOP, RATE, SILENT, Frame, Semitones
from oscfollower.outputs import (
    Bass,
    Harmony,
    Meter,
    Notice,
    Output,
    Panicked,
    Pulse,
    State,
    StateChanged,
    Status,
    TempoChanged,
)

__all__ = ["FreeEngine", "FreeSettings"]

_SNAPSHOT_VERSION = 1
_TEMPO_STEP = 0.005  # the share by which the tempo must move to be sent again


class FreeEngine:
    """Announces each beat's harmony and bass note just before it, from the repeats in the playing."""

    def __init__(self, settings: FreeSettings, kind: InputKind, *, pitch_meter: bool = True) -> None:
        check_settings(settings)
        self.settings, self.kind = settings, kind
        self._pitch_meter = pitch_meter
        self._muted = False
        self._halt: State | None = None  # "paused" or "stopped"
        self._told: State | None = None
        self._begin(0.0)

    @property
    def time(self) -> float:
        return self._clock.time

    @property
    def next_due(self) -> float:
        """When a beat will next be announced or fall, if nothing more is heard; or infinity."""
        return self._schedule.next_due

    @property
    def next_step(self) -> float:
        return -math.inf

    def bass_pitch(self, root: int) -> int:
        """The lowest note of this pitch class in the bass range."""
        low = self.settings.bass_range[0]
        return low + (root - low) % 12

    def audio(self, samples: Samples, rate: int) -> list[Output]:
        if not isinstance(self._ear, Semitones):
            raise InputError("this follower was started for MIDI, not for audio")
        out = self._tell_state(self.time)
        for time, heard in self._input.hear(samples, rate):
            out += self._run(time)
            if isinstance(heard, Meter | Notice):
                out.append(heard)
            else:
                out += self._hear(time, self._ear.step(heard, self.settings.silence_db), heard.copy())
        return out + self._run(self.time)

    def note(self, pitch: int, velocity: int) -> list[Output]:
        if not isinstance(self._ear, Keys):
            raise InputError("this follower was started for audio, not for MIDI")
        ranges.MIDI_PITCH.check(pitch)
        ranges.MIDI_VELOCITY.check(velocity)
        self._ear.note(pitch, velocity)
        return []

    def advance(self, seconds: float) -> list[Output]:
        out = self._tell_state(self.time)
        self._clock.advance(seconds)
        while (time := self._heard_at + self._hop_seconds) < self.time:
            out += self._run(time)
            out += self._hear(time, self._ear.step() if isinstance(self._ear, Keys) else SILENT, None)
        return out + self._run(self.time)

    def command(self, command: commands.Command) -> list[Output]:
        out: list[Output] = []
        match command:
            case commands.HostBeat() | commands.Tap():
                from_host = isinstance(command, commands.HostBeat)
                out = self._act(self._schedule.mark(self.time, from_host=from_host))
            case commands.LockTempo(True, bpm):
                self._schedule.lock(self.time, bpm)
            case commands.LockTempo():
                self._schedule.unlock(self.time)
            case commands.Start():
                self._halt, self._bassist.holding = None, False
                self._bassist.forget()
                self._restart_beat()
            case commands.Stop() | commands.Panic():
                self._halt = "stopped"
                out = [Panicked(self.time)] if isinstance(command, commands.Panic) else []
            case commands.Listen(on):
                self._halt = None if on else self._halt or "paused"
            case commands.ClearMemory():
                self._bassist.forget()
            case commands.HoldMemory(on):
                self._bassist.holding = on
            case commands.MuteBass(on):
                self._muted = on
            case _:
                self._apply(_changed(self.settings, command))
        return out + self._tell_state(self.time) + self._run(self.time)

    def status(self) -> Status:
        period = self._schedule.clock.period
        bpm = 60 / period if period else 0.0
        state = self._state(self.time)
        confidence = self._confidence if state == "following" else 0.0
        return Status(state, beat_in_bar=float(self._beats), bpm=bpm, confidence=confidence)

    def snapshot(self) -> dict[str, Any]:
        """What the operator has set. The song is not in it: one more chorus brings that back."""
        return {
            "free": _SNAPSHOT_VERSION,
            "time": self.time,
            "halt": self._halt,
            "muted": self._muted,
            "beats": self._beats,
            "schedule": self._schedule.snapshot(),
            "bass_range": list(self.settings.bass_range),
            **{
                name: getattr(self.settings, name) for name in ("guess", "tuning_hz", "gain_db", "silence_db")
            },
        }

    def restore(self, snapshot: dict[str, Any]) -> None:
        try:
            if snapshot["free"] != _SNAPSHOT_VERSION or snapshot["halt"] not in (None, "paused", "stopped"):
                raise ValueError
            low, high = snapshot["bass_range"]
            settings = replace(
                self.settings,
                bass_range=(int(low), int(high)),
                guess=bool(snapshot["guess"]),
                **{name: snapshot[name] for name in ("tuning_hz", "gain_db", "silence_db")},
            )
            check_settings(settings)
            time, muted = within(float(snapshot["time"]), (0, 1e9), "the saved time"), bool(snapshot["muted"])
            beats = int(within(snapshot["beats"], (0, 1e9), "the saved count of beats"))
            tracked = TrackedClock(settings.bpm_range, self._ear.attack_delay)
            schedule = Schedule.restored(settings, tracked, time, snapshot["schedule"])
        except (KeyError, TypeError, ValueError, OverflowError):
            raise InputError("the saved state is damaged, or is not that of --follower free") from None
        self.settings, self._muted, self._halt = settings, muted, snapshot["halt"]
        self._begin(time)
        self._tracked, self._schedule, self._beats = tracked, schedule, beats

    def _begin(self, time: float) -> None:
        self._clock = Clock(time)
        self._input = AudioInput(self._clock, RATE, HOP, pitch_meter=self._pitch_meter)
        self._ear = Semitones() if self.kind == "audio" else Keys()
        self._heard_at = time
        self._hearing = Hearing(self._ear.pitch_delay)
        self._bassist = Bassist(partial(make_predictor, self.settings), self._hearing)
        self._apply(self.settings)
        self._restart_beat()

    def _restart_beat(self) -> None:
        self._tracked = TrackedClock(self.settings.bpm_range, self._ear.attack_delay)
        self._schedule = Schedule(self.settings, self._tracked, self.time)
        self._beats, self._bpm, self._confidence = 0, 0.0, 0.0

    def _apply(self, settings: FreeSettings) -> None:
        check_settings(settings)
        self.settings = settings
        self._bassist.guessing = settings.guess
        self._input.set_gain(settings.gain_db)
        self._input.set_tuning(settings.tuning_hz)
        self._hop_seconds = HOP / RATE / (self._input.tempo_scale if self.kind == "audio" else 1)

    def _hear(self, time: float, frame: Frame, samples: Samples | None) -> list[Output]:
        self._heard_at = time
        if self._halt:
            frame, samples = SILENT, None
        self._hearing.add(time, frame, samples)
        self._tracked.hear(time, frame, self._hop_seconds, self._hearing.playing(time))
        return self._tell_state(time)

    def _run(self, time: float) -> list[Output]:
        return self._act(self._schedule.until(time))

    def _act(self, moments: Iterable[Due | Fallen]) -> list[Output]:
        out: list[Output] = []
        for moment in moments:
            if isinstance(moment, Due):
                out += self._announce(moment)
            elif self._halt != "stopped":
                self._beats += 1
                out += [Pulse(moment.time, "0", self._beats), *self._tell_tempo(moment.time)]
        return out

    def _announce(self, due: Due) -> list[Output]:
        if self._halt:
            self._bassist.sit_out()
            return []
        prediction = self._bassist.predict(due.time, due.last)
        self._confidence = prediction.confidence
        if due.at is None:
            return []
        harmony = Harmony(due.time, due.at, *prediction)
        if prediction.root is None or self._muted:
            return [harmony]
        return [
            harmony,
            Bass(due.time, float(self.bass_pitch(prediction.root)), due.at, prediction.confidence),
        ]

    def _tell_tempo(self, time: float) -> list[Output]:
        period = self._schedule.clock.period
        if not period or abs(self._bpm * period / 60 - 1) < _TEMPO_STEP:
            return []
        self._bpm = 60 / period
        return [TempoChanged(time, self._bpm)]

    def _state(self, time: float) -> State:
        return self._halt or ("following" if self._hearing.playing(time) else "waiting")

    def _tell_state(self, time: float) -> list[Output]:
        # As of the last hop, so that where a block ends changes nothing.
        told, self._told = self._told, self._state(self._heard_at)
        return [] if told == self._told else [StateChanged(time, self._told)]


def _changed(settings: FreeSettings, command: commands.Command) -> FreeSettings:
    match command:
        case commands.SetBassRange(low, high):
            return replace(settings, bass_range=(low, high))
        case commands.GuessBass(on):
            return replace(settings, guess=on)
        case commands.SetTuning(hz):
            return replace(settings, tuning_hz=hz)
        case commands.SetGain(db):
            return replace(settings, gain_db=db)
        case commands.SetSilence(db):
            return replace(settings, silence_db=db)
    raise InputError("this needs a score, and --follower free has none")

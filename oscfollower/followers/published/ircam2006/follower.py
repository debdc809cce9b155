"""`asr`, for audio and for MIDI. They share the score model and the decoder, and differ in their features."""

import numpy as np
from numpy.typing import NDArray

from oscfollower.errors import InputError
from oscfollower.followers.base import Conditions, Estimate, Setup
from oscfollower.followers.profile import learned_array
from oscfollower.followers.published.framewise.follower import (
    STEADY_SECONDS,
    FrameFollower,
    ModelEstimate,
    Reporter,
)
from oscfollower.followers.published.framewise.ranges import checked
from oscfollower.followers.published.framewise.sounds import fold, hertz
from oscfollower.followers.published.ircam2006.mappings import ON_KEYS, SILENT_DB, STRIKE_DB, UNTRAINED
from oscfollower.followers.published.ircam2006.model import (
    FRAME,
    HOP,
    HOP_SECONDS,
    ON_MIDI,
    RATE,
    AsrParameters,
    Decoder,
)
from oscfollower.listen.spectral_features import PeakStructure, SlidingSpectrum, asymmetric_window
from oscfollower.score.model import Score

_WINDOW_FALL = 0.1
_BALANCE_SECONDS = 0.3  # over which the mean balance is taken
_MEMORY_NOTES = 6.0  # over which being lost is judged
_LONGEST_GAP_SECONDS = 10.0  # between two keys; the model is not run for the rest of a longer one


class AsrAudioFollower(FrameFollower):
    def __init__(self, score: Score, setup: Setup) -> None:
        parameters = checked(AsrParameters(), setup.parameters)
        gaussians = learned_array(setup.learned, "mappings", UNTRAINED)
        if (gaussians[:, 1] <= 0).any():
            raise InputError("one of its mappings has no width; train again", place="profile")
        spectrum = SlidingSpectrum(RATE, asymmetric_window(FRAME, _WINDOW_FALL))
        super().__init__(score, setup.conditions, spectrum, RATE, HOP)
        self._decoder = Decoder(score, parameters, gaussians)
        chords = [[hertz(p) for p in s.struck + s.held + s.passing] for s in self._decoder.sounds]
        self._peaks = PeakStructure(chords, spectrum.bin_hz, parameters.harmonics, parameters.band_semitones)
        self._mean_balance: float | None = None
        self._warm_up()

    def features(self, sounding: bool) -> tuple[float, float]:
        """The newest frame's log energy and spectral balance. Call it before `match`."""
        if not sounding:
            self._peaks.clear()
            self._mean_balance = None
            return SILENT_DB, 0.0
        balance = self._peaks.process(self._spectrum.magnitudes)
        mean = balance if self._mean_balance is None else self._mean_balance
        self._mean_balance = mean + (balance - mean) * HOP_SECONDS / _BALANCE_SECONDS
        return self._activity.level_db - self._activity.peak_db, balance - mean

    def match(self, sounds: NDArray[np.int64], out: NDArray[np.float64]) -> None:
        """The newest frame's peak structure match with each of these sounds."""
        self._peaks.match(sounds, out)

    def _restart(self, event: int) -> None:
        self._decoder.restart(event)

    def _hold_event(self) -> None:
        self._decoder.hold_event()

    def _decode(self, sounding: bool) -> ModelEstimate | None:
        decoded = self._decoder.update(*self.features(sounding), self.match, crossing=sounding)
        return decoded if sounding else None


class AsrMidiFollower:
    """Each key that goes down is a frame, and the time between keys is cut into frames as audio would be."""

    def __init__(self, score: Score, setup: Setup) -> None:
        self._decoder = Decoder(score, checked(ON_MIDI, setup.parameters), ON_KEYS)
        self._reporter = Reporter(score, _MEMORY_NOTES, fits_to_start=1)
        self._keys = [{round(p) for p in s.struck + s.passing} for s in self._decoder.sounds]
        self._down: set[int] = set()
        self._pitch = 0
        self._frame_time = self._last_strike = 0.0
        self._decoder.restart(0)
        for _ in range(2):  # compile every kernel; the first frame skips the prediction
            self._decoder.update(0.0, 0.0, _any_sound)
        self.locate(0)

    def locate(self, event: int) -> None:
        self._reporter.locate(event)
        self._decoder.restart(self._reporter.start)

    def adjust(self, conditions: Conditions) -> None:
        """No condition applies: this model never jumps, and keys have no noise floor."""

    def note(self, time: float, pitch: int, velocity: int) -> Estimate:
        reporter = self._reporter
        if reporter.waiting and not reporter.has_candidate:
            self._frame_time = time
        self._advance_to(time)
        if not velocity:
            self._down.discard(pitch)
            return reporter.estimate
        self._down.add(pitch)
        self._pitch, self._last_strike = round(fold(pitch)), time
        self._frame_time = min(self._frame_time, time) + HOP_SECONDS
        decoded = self._decoder.update(0.0, STRIKE_DB, self._struck_key)
        reporter.update(decoded, time)
        if reporter.waiting and not decoded.fits:
            self.locate(reporter.start)
        return reporter.estimate

    def _advance_to(self, time: float) -> None:
        energy = 0.0 if self._down else SILENT_DB
        while self._frame_time + HOP_SECONDS <= min(time, self._last_strike + _LONGEST_GAP_SECONDS):
            self._frame_time += HOP_SECONDS
            if self._frame_time < self._last_strike + STEADY_SECONDS:
                self._decoder.update(energy, 0.0, _any_sound)
            else:
                self._decoder.hold_event()
        self._frame_time = max(self._frame_time, time - HOP_SECONDS)

    def _struck_key(self, sounds: NDArray[np.int64], out: NDArray[np.float64]) -> None:
        out[:] = [self._pitch in self._keys[sound] for sound in sounds.tolist()]


def _any_sound(sounds: NDArray[np.int64], out: NDArray[np.float64]) -> None:
    """Between keys every event matches, since legato and the pedal make held keys poor evidence."""
    out.fill(1.0)

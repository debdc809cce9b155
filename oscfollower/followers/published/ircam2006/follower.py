"""`asr`, for audio and for MIDI. They share the score model and the decoder, and differ in their features."""

import numpy as np
from numpy.typing import NDArray

from oscfollower.errors import InputError
from oscfollower.followers.base import Conditions, Estimate, Setup
from oscfollower.followers.profile import learned_array
from oscfollower.followers.published.framewise.follower import STEADY_SECONDS, FrameFollower
from oscfollower.followers.published.framewise.ranges import checked
from oscfollower.followers.published.framewise.report import Reading, Reporter
from oscfollower.followers.published.framewise.sounds import fold, hertz
from oscfollower.followers.published.ircam2006.decoder import FRAME, HOP, HOP_SECONDS, RATE, Decoder
from oscfollower.followers.published.ircam2006.mappings import ON_KEYS, SILENT_DB, STRIKE_DB, UNTRAINED
from oscfollower.followers.published.ircam2006.parameters import ON_MIDI, AsrParameters
from oscfollower.listen.peak_structure import PeakStructure
from oscfollower.listen.sliding import SlidingSpectrum, leaning_window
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
        spectrum = SlidingSpectrum(RATE, leaning_window(FRAME, _WINDOW_FALL))
        super().__init__(score, setup.conditions, spectrum, RATE, HOP)
        self.decoder = Decoder(score, parameters, gaussians)
        chords = [[hertz(p) for p in s.struck + s.held + s.passing] for s in self.decoder.sounds]
        self.peaks = PeakStructure(chords, spectrum.bin_hz, parameters.harmonics, parameters.band_semitones)
        self._mean_balance: float | None = None
        self._warm_up()

    def features(self, sounding: bool) -> tuple[float, float]:
        """The newest frame's log energy and spectral balance. `peaks` is then ready to match it."""
        if not sounding:
            self.peaks.shares.fill(0.0)
            self._mean_balance = None
            return SILENT_DB, 0.0
        balance = self.peaks.hear(self._spectrum.magnitudes)
        mean = balance if self._mean_balance is None else self._mean_balance
        self._mean_balance = mean + (balance - mean) * HOP_SECONDS / _BALANCE_SECONDS
        return self._presence.level_db - self._presence.peak_db, balance - mean

    def _restart(self, event: int) -> None:
        self.decoder.filter.restart(event)

    def _linger(self) -> None:
        self.decoder.filter.predict(crossing=False)

    def _read(self, sounding: bool) -> Reading | None:
        reading = self.decoder.update(*self.features(sounding), self.peaks.match, crossing=sounding)
        return reading if sounding else None


class AsrMidiFollower:
    """Each key that goes down is a frame, and the time between keys is cut into frames as audio would be."""

    def __init__(self, score: Score, setup: Setup) -> None:
        self._decoder = Decoder(score, checked(ON_MIDI, setup.parameters), ON_KEYS)
        self._reporter = Reporter(score, _MEMORY_NOTES, opening=1)
        self._keys = [{round(p) for p in s.struck + s.passing} for s in self._decoder.sounds]
        self._down: set[int] = set()
        self._pitch = 0
        self._clock = self._last_strike = 0.0
        self._decoder.filter.restart(0)
        for _ in range(2):  # the first frame predicts nothing, and every kernel must be compiled
            self._decoder.update(0.0, 0.0, _any_sound)
        self.locate(0)

    def locate(self, event: int) -> None:
        self._reporter.locate(event)
        self._decoder.filter.restart(self._reporter.start)

    def adjust(self, conditions: Conditions) -> None:
        """It never jumps, and keys have no noise floor, so no condition bears on it."""

    def note(self, time: float, pitch: int, velocity: int) -> Estimate:
        reporter = self._reporter
        if reporter.waiting and not reporter.has_lead:
            self._clock = time
        self._pass_time(time)
        if not velocity:
            self._down.discard(pitch)
            return reporter.estimate
        self._down.add(pitch)
        self._pitch, self._last_strike = round(fold(pitch)), time
        self._clock = min(self._clock, time) + HOP_SECONDS
        reading = self._decoder.update(0.0, STRIKE_DB, self._struck_key)
        reporter.hear(reading, time)
        if reporter.waiting and not reading.fits:
            self.locate(reporter.start)
        return reporter.estimate

    def _pass_time(self, time: float) -> None:
        energy = 0.0 if self._down else SILENT_DB
        while self._clock + HOP_SECONDS <= min(time, self._last_strike + _LONGEST_GAP_SECONDS):
            self._clock += HOP_SECONDS
            if self._clock < self._last_strike + STEADY_SECONDS:
                self._decoder.update(energy, 0.0, _any_sound)
            else:
                self._decoder.filter.predict(crossing=False)
        self._clock = max(self._clock, time - HOP_SECONDS)

    def _struck_key(self, sounds: NDArray[np.int64], out: NDArray[np.float64]) -> None:
        out[:] = [self._pitch in self._keys[sound] for sound in sounds.tolist()]


def _any_sound(sounds: NDArray[np.int64], out: NDArray[np.float64]) -> None:
    """Keys that stay down say little: legato and the pedal overlap them with the next notes."""
    out.fill(1.0)

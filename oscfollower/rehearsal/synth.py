"""Turning a performance into sound, with no soundfont and nothing to compile."""

import numpy as np
from numpy.typing import NDArray

from oscfollower.errors import InputError
from oscfollower.followers.auto_audio.columns import HIGH, LOW, MIDDLE, register_of
from oscfollower.rehearsal.instruments import INSTRUMENTS, Instrument, Struck, Sustained
from oscfollower.rehearsal.ornaments import GLIDE_FROM, PlayedNote
from oscfollower.rehearsal.perform import Performance
from oscfollower.rehearsal.stage import DRY, Acoustics, Signal, add_acoustics
from oscfollower.score.piece import CONCERT_PITCH_HZ

_NOTE_RMS = 0.1  # of a note at velocity 80
_PEAK = 0.95  # a louder mix is turned down to this
_HIGHEST_HZ = 9000.0
_MOST_PARTIALS = 40
_TABLE_SIZE = 8192  # one period; reading the nearest sample leaves an error under -55 dB
_TIMBRE_SPREAD = 0.2  # standard deviation of each partial's log amplitude, from note to note
_VIBRATO_GROWS_SECONDS = 0.25
_SLUR_SECONDS = 0.15  # a note slides in only from one that ended this recently
_MIDDLE_C_HZ = 261.6
_KNOCK_SECONDS = 0.008
# A bass drum, a snare and a cymbal: the skin's hertz and gain, and the noise's gain and seconds of decay.
_DRUMS = {LOW: (55.0, 3.0, 0.4, 0.006), MIDDLE: (190.0, 1.5, 1.5, 0.05), HIGH: (0.0, 0.0, 0.4, 0.15)}
_SKIN_SECONDS = 0.06


def render(
    performance: Performance,
    rate: int = 44100,
    instrument: str | Instrument = "flute",
    *,
    tuning_hz: float = CONCERT_PITCH_HZ,
    stage: Acoustics = DRY,
    seed: int = 0,
) -> NDArray[np.float32]:
    """Mono samples, `performance.duration` long. The same arguments give the same sound."""
    model = _named(instrument) if isinstance(instrument, str) else instrument
    synth = _NoteSynth(rate, tuning_hz, np.random.default_rng(seed))
    mix = np.zeros(round(performance.duration * rate))
    notes = list(performance.notes)
    if isinstance(model, Struck):
        notes = [key for note in notes for key in note.on_keys()]
    for before, note in zip([None, *notes], notes, strict=False):
        if note.unpitched:
            sound = synth.stroke(register_of(round(note.pitch)))
        elif isinstance(model, Struck):
            sound = synth.struck(note, model)
        else:
            sound = synth.sustained(note, before, model)
        place = mix[max(round(note.time * rate), 0) :][: len(sound)]
        place += sound[: len(place)] * (_NOTE_RMS * (note.velocity / 80) ** 1.5)
    if stage != DRY:
        level = float(mix[mix != 0].std()) if mix.any() else _NOTE_RMS
        mix = add_acoustics(mix, level, rate, stage, synth.random)
    return (mix * (_PEAK / np.abs(mix).max(initial=_PEAK))).astype(np.float32)


def _named(name: str) -> Instrument:
    if name not in INSTRUMENTS:
        raise InputError(f"there is no instrument '{name}'; choose from {', '.join(INSTRUMENTS)}")
    return INSTRUMENTS[name]


class _NoteSynth:
    """Makes single notes, each with an RMS of about 1."""

    def __init__(self, rate: int, tuning_hz: float, random: np.random.Generator) -> None:
        self.rate, self.tuning_hz, self.random = rate, tuning_hz, random
        self.highest_hz = min(_HIGHEST_HZ, 0.45 * rate)

    def sustained(self, note: PlayedNote, before: PlayedNote | None, model: Sustained) -> Signal:
        seconds = self._seconds(note.duration + model.release)
        hertz = self._hertz(self._pitch_curve(note, before, model, seconds))
        harmonics = np.arange(1.0, min(self.highest_hz // hertz.max(), _MOST_PARTIALS) + 1)
        partials = harmonics * self._hertz(note.pitch)
        gains = harmonics**-model.rolloff * np.where(harmonics % 2, 1.0, model.even)
        gains *= 1 + sum(g / (1 + ((partials - centre) / width) ** 2) for centre, width, g in model.formants)
        spectrum = np.zeros(_TABLE_SIZE // 2 + 1, complex)
        spectrum[1 : len(gains) + 1] = self._radiated(gains, partials, model.lowest_hz)
        table = np.fft.irfft(spectrum) * (_TABLE_SIZE / 2)
        tone = table[(np.cumsum(hertz) * (_TABLE_SIZE / self.rate)).astype(np.int64) % _TABLE_SIZE]
        tone += self.random.normal(0, model.breath, len(tone))
        rise = np.minimum(seconds / min(model.attack, note.duration / 2), 1)
        return tone * rise * _release_envelope(seconds, note.duration, model.release)

    def struck(self, note: PlayedNote, model: Struck) -> Signal:
        fundamental = float(self._hertz(note.pitch))
        register = fundamental / _MIDDLE_C_HZ
        numbers = np.arange(1.0, (len(model.modes) or _MOST_PARTIALS) + 1)
        gains = numbers**-model.rolloff
        if model.modes:
            partials = fundamental * np.array(model.modes)
        else:
            stiffness = model.stiffness * max(register, 0.5) ** 1.3
            partials = fundamental * numbers * np.sqrt((1 + stiffness * numbers**2) / (1 + stiffness))
            gains *= (0.3 + np.abs(np.sin(np.pi * numbers * model.position))) * numbers ** -(register / 4)
        kept = partials < self.highest_hz
        decays = (1 + model.damping * (numbers[kept] - 1)) * register**0.6 / model.decay
        seconds = self._seconds(note.duration + model.release)
        amplitudes = self._radiated(gains[kept], partials[kept], model.lowest_hz)
        tone = _damped_sines(amplitudes, (2j * np.pi * partials[kept] - decays) / self.rate, len(seconds))
        knock = self.burst(_KNOCK_SECONDS)[: len(tone)]
        tone[: len(knock)] += model.knock * knock
        return (
            tone * np.minimum(seconds / 0.002, 1) * _release_envelope(seconds, note.duration, model.release)
        )

    def stroke(self, register: int) -> Signal:
        hertz, skin, rattle, decay = _DRUMS[register]
        seconds = self._seconds(6 * max(decay, _SKIN_SECONDS))
        noise = self.random.normal(size=len(seconds) + 2)
        noise = np.diff(noise, 2) if register == HIGH else noise[2:]
        phase = (
            2 * np.pi * hertz * (seconds + 0.02 * (1 - np.exp(-seconds / 0.02)))
        )  # a struck skin starts sharp
        return skin * np.sin(phase) * np.exp(-seconds / _SKIN_SECONDS) + rattle * noise * np.exp(
            -seconds / decay
        )

    def burst(self, decay: float) -> Signal:
        seconds = self._seconds(6 * decay)
        return self.random.normal(size=len(seconds)) * np.exp(-seconds / decay)

    def _pitch_curve(
        self, note: PlayedNote, before: PlayedNote | None, model: Sustained, seconds: Signal
    ) -> Signal:
        speed = 2 * np.pi * model.vibrato_hz * self.random.uniform(0.92, 1.08)
        vibrato = np.sin(speed * seconds) * np.minimum(seconds / _VIBRATO_GROWS_SECONDS, 1)
        pitch = (
            note.pitch + (model.vibrato_cents * vibrato + self.random.normal(0, model.intonation_cents)) / 100
        )
        if note.glide_to is not None:
            pitch += (note.glide_to - note.pitch) * np.interp(
                seconds / note.duration, [GLIDE_FROM, 1], [0, 1]
            )
        if model.slide and before and abs(note.time - before.time - before.duration) < _SLUR_SECONDS:
            origin = before.pitch if before.glide_to is None else before.glide_to
            left = np.maximum(1 - seconds / min(model.slide, note.duration / 2), 0)
            pitch += (origin - note.pitch) * left**2
        return pitch

    def _radiated(self, gains: Signal, partials: Signal, lowest_hz: float) -> NDArray[np.complex128]:
        """The partials' complex amplitudes as the body radiates them, a little different each time."""
        gains = gains / np.sqrt(1 + (lowest_hz / partials) ** 4)
        gains *= np.exp(self.random.normal(0, _TIMBRE_SPREAD, len(gains)))
        phases = np.exp(2j * np.pi * self.random.random(len(gains)))
        return gains * phases * np.sqrt(2 / max(np.sum(gains**2), 1e-30))

    def _hertz(self, pitch: Signal | float) -> Signal:
        return self.tuning_hz * np.exp2((np.asarray(pitch) - 69) / 12)

    def _seconds(self, duration: float) -> Signal:
        return np.arange(max(round(duration * self.rate), 1)) / self.rate


def _release_envelope(seconds: Signal, duration: float, release: float) -> Signal:
    return np.clip(1 - (seconds - duration) / release, 0, 1) ** 3


def _damped_sines(amplitudes: NDArray[np.complex128], poles: NDArray[np.complex128], length: int) -> Signal:
    """Σ amplitude · exp(pole · n). Splitting n into rows and columns makes it one small matrix product."""
    side = int(length**0.5) + 1
    rows = amplitudes * np.exp(np.outer(np.arange(side) * side, poles))
    columns = np.exp(np.outer(poles, np.arange(side)))
    return (rows.real @ columns.real - rows.imag @ columns.imag).ravel()[:length]

"""Made-up songs for playing with no score: a chord chart as MIDI keys or as plucked sound."""

from dataclasses import dataclass

import numpy as np

from oscfollower.outputs import Bass

RATE = 22_050
NAMES = {"C": 0, "D": 2, "Eb": 3, "E": 4, "F": 5, "F#": 6, "G": 7, "Ab": 8, "A": 9, "Bb": 10, "B": 11}
LOOP = "C C Am Am F F G G"


@dataclass
class Song:
    beats: list[float]
    chords: list[str]  # one a beat; "-" is a rest

    @property
    def roots(self):
        return [NAMES.get(chord.removesuffix("m")) for chord in self.chords]

    @property
    def end(self):
        return 2 * self.beats[-1] - self.beats[-2]

    def notes(self):
        """(start, length, pitch): the chord over its root, struck on every beat."""
        ends = [*self.beats[1:], self.end]
        for start, end, chord, root in zip(self.beats, ends, self.chords, self.roots, strict=True):
            if root is not None:
                third = 3 if chord.endswith("m") else 4
                for pitch in (40 + (root - 4) % 12, *(55 + (root + step - 7) % 12 for step in (0, third, 7))):
                    yield start, 0.9 * (end - start), pitch

    def key_events(self):
        downs = [(start, pitch, 80) for start, _, pitch in self.notes()]
        return sorted(downs + [(start + length, pitch, 0) for start, length, pitch in self.notes()])

    def audio(self, rate=RATE, tuning_hz=440):
        samples = np.zeros(round(self.end * rate), np.float32)
        sounds = {}
        for start, length, pitch in self.notes():
            key = pitch, round(length, 2)
            if key not in sounds:
                sounds[key] = _pluck(tuning_hz * 2 ** ((pitch - 69) / 12), key[1], rate)
            samples[round(start * rate) :][: len(sounds[key])] += sounds[key]
        return samples

    def played(self, outputs, within=0.07):
        """The pitch class of the bass note announced for each beat, or None."""
        notes = [output for output in outputs if isinstance(output, Bass)]
        return [next((n.pitch % 12 for n in notes if abs(n.at - at) <= within), None) for at in self.beats]


def song(chart=LOOP, times=6, bpm=120, start=0.0, end_bpm=None):
    chords = chart.split() * times
    lengths = 60 / np.linspace(bpm, end_bpm or bpm, len(chords))
    return Song((start + np.cumsum(lengths) - lengths).tolist(), chords)


def hear(engine, samples, rate=RATE, block=4096):
    starts = range(0, len(samples), block)
    return [output for at in starts for output in engine.audio(samples[at : at + block], rate)]


def press(engine, keys):
    outputs = []
    for time, pitch, velocity in keys:
        outputs += engine.advance(time - engine.time) + engine.note(pitch, velocity)
    return outputs


def _pluck(hz, seconds, rate):
    time = np.arange(round(seconds * rate)) / rate
    partials = [h for h in range(1, 9) if h * hz < rate / 2]
    wave = sum(np.sin(2 * np.pi * h * hz * time) * np.exp(-time * (2 + h)) / h for h in partials)
    return 0.08 * wave * np.clip(np.minimum(time / 0.003, (seconds - time) / 0.02), 0, 1)

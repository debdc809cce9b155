"""Render labelled clips for training: python -m tools.pitch_network.render FOLDER SOUNDFONT..."""

import argparse
from pathlib import Path

import numpy as np
from numpy.lib.format import open_memmap
from numpy.lib.stride_tricks import sliding_window_view
from scipy import fft

from oscfollower.core.compilation import kernel
from oscfollower.followers.auto_audio import spectrum
from oscfollower.followers.auto_audio.columns import PITCHES
from oscfollower.followers.auto_audio.spectrum import BINS, HISTORY, HOP, LEVELS, RATE
from tools.pitch_network import music
from tools.pitch_network.instruments import Instrument, sampled, synthetic
from tools.pitch_network.sampler import FRAMES, SAMPLES, no_labels, play
from tools.pitch_network.stage import loudness, staged

FEATURES = 3 * BINS + LEVELS
SCENES = {"solo": 0.42, "plucked": 0.07, "ensemble": 0.1, "piano": 0.32, "struck": 0.05, "empty": 0.04}
SYNTHETIC = {"sustained": 50, "struck": 12, "piano": 6}
Orchestra = dict[str, list[Instrument]]


def scene(rng: np.random.Generator, orchestra: Orchestra, kind: str) -> tuple[np.ndarray, np.ndarray]:
    """Dry sound, and its labels."""
    labels, key, detune = no_labels(), music.scale(rng), float(np.clip(rng.normal(0, 0.15), -0.4, 0.4))
    sound, times = np.zeros(SAMPLES, np.float32), music.rhythm(rng)
    family = {
        "plucked": rng.choice(["struck", "struck", "piano"]),
        "solo": "sustained",
        "ensemble": "sustained",
    }
    for _ in range({"empty": 0, "ensemble": int(rng.integers(2, 5))}.get(kind, 1)):
        players = orchestra[family.get(kind, kind)]
        instrument = players[rng.integers(len(players))]
        pitches = key[(key >= instrument.low) & (key <= instrument.high)]
        if kind == "solo":
            notes = music.line(rng, pitches, times, rng.choice([0, 0.3], p=[0.8, 0.2]))
        elif kind == "ensemble":
            own = times[rng.random(len(times)) < 0.8]
            notes = music.line(rng, pitches, np.sort(own + rng.normal(0, 0.015, len(own))))
        else:
            notes = music.keyboard(
                rng, pitches, 1 if kind == "plucked" else int(rng.choice([1, 2, 2, 2, 3, 3]))
            )
        sound += play(rng, instrument, notes, detune, labels)
    return sound, labels


def loudspeakers(rng: np.random.Generator, orchestra: Orchestra, player: np.ndarray) -> np.ndarray:
    """Other music, or the player delayed and perhaps transposed. It is never labelled."""
    if rng.random() < 0.5:
        other, _ = scene(rng, orchestra, str(rng.choice(["solo", "ensemble", "piano", "struck"])))
        other[: np.argmax(player != 0)] = 0
    else:
        speed = 2 ** (rng.choice([0, 0, rng.integers(-12, 8)]) / 12)
        places = (np.arange(SAMPLES) - rng.uniform(0.2, 2) * RATE) * speed
        other = np.interp(places, np.arange(SAMPLES), player, left=0, right=0)
    return other / loudness(other) * loudness(player) * 10 ** (rng.uniform(-26, -9) / 20)


def features(sound: np.ndarray) -> np.ndarray:
    """Every frame as the follower computes it, in bytes."""
    frames = sliding_window_view(np.pad(sound, (HISTORY - HOP, 0)), HISTORY)[::HOP]
    long, short = (
        abs(fft.rfft(frames[:, -sum(shape[1:]) :] * spectrum.window(shape), shape[0])) ** 2
        for shape in (spectrum.LONG_WINDOW, spectrum.SHORT_WINDOW)
    )
    out = np.empty((len(frames), FEATURES), np.float32)
    _describe_all(long, short, spectrum.bin_centres(0), *spectrum.new_memory(), out)
    return (out * 255 + 0.5).astype(np.uint8)


@kernel
def _describe_all(
    long: np.ndarray,
    short: np.ndarray,
    centres: np.ndarray,
    decibels: np.ndarray,
    peaks: np.ndarray,
    out: np.ndarray,
) -> None:
    for frame in range(len(out)):
        spectrum.pool_decibels(long[frame], centres, decibels[spectrum.LONG, 0])
        spectrum.pool_decibels(short[frame], centres, decibels[spectrum.SHORT, 0])
        spectrum.describe(decibels, peaks, out[frame, : 3 * BINS].reshape(3, BINS), out[frame, 3 * BINS :])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("soundfonts", type=Path, nargs="+")
    parser.add_argument("--clips", type=int, default=6000)
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    rng, clips, folder = np.random.default_rng(arguments.seed), arguments.clips, arguments.folder
    instruments = [instrument for font in arguments.soundfonts for instrument in sampled(font)]
    instruments += [synthetic(rng, family) for family, count in SYNTHETIC.items() for _ in range(count)]
    orchestra = {family: [one for one in instruments if one.family == family] for family in SYNTHETIC}
    print({family: len(players) for family, players in orchestra.items()}, flush=True)
    folder.mkdir(parents=True, exist_ok=True)
    inputs = open_memmap(folder / "features.npy", "w+", np.uint8, (clips, FEATURES, FRAMES))
    targets = open_memmap(folder / "labels.npy", "w+", np.uint8, (clips, PITCHES, FRAMES))
    polyphonic = np.zeros(clips, bool)
    for clip in range(clips):
        kind = str(rng.choice(list(SCENES), p=list(SCENES.values())))
        sound, labels = scene(rng, orchestra, kind)
        polyphonic[clip] = kind not in ("solo", "plucked") if rng.random() < 0.93 else rng.random() < 0.5
        if sound.any() and rng.random() < (0.1 if polyphonic[clip] else 0.35):
            sound = sound + loudspeakers(rng, orchestra, sound) * (0.5 if polyphonic[clip] else 1)
        inputs[clip], targets[clip] = features(staged(rng, sound)).T, labels.T
        if clip % 500 == 0:
            print(f"{clip} of {clips} clips", flush=True)
    np.save(folder / "polyphonic.npy", polyphonic)


if __name__ == "__main__":
    main()

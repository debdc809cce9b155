"""Make synthetic speech, and analyse it for voice.py.

    python -m tools.pitch_network.speech BANK.npz VOICE.onnx...

It needs Flite, eSpeak NG, and the Python packages piper-tts and pyworld. The arguments are Piper's voices.
"""

import argparse
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import soundfile
from scipy.signal import resample_poly

from oscfollower.followers.auto_audio.spectrum import RATE
from tools.pitch_network.voice import FFT_SIZE, VOICE_HOP

WORDS = """
    the a and of to in we you they he she it is was will can not now then here from with again please thank
    sorry wait bar page note slow fast loud soft music evening welcome piece composer microphone ready start
    river morning shadow winter yellow garden little silver window follow every over under never only love
    night light moon star sea sky home long song day dream rain wind fire gold blue young old far away
    children village journey measure rhythm tuning level check seven twenty before between because perhaps
""".split()  # noqa: SIM905
SOL_FA = "doe ray me far so lah see tea lah mah nah dah loo no ah oh you we sea".split()  # noqa: SIM905
FLITE_VOICES = ("slt", "rms", "awb", "kal16")
ESPEAK_VOICES = ("it+f2", "de+m3", "fr+f4", "es+m1")
SENTENCES = 26  # for each voice


def sentence(rng: np.random.Generator) -> str:
    words = SOL_FA if rng.random() < 0.4 else WORDS
    clauses = (" ".join(rng.choice(words, rng.integers(3, 7))) for _ in range(2))
    return ", ".join(clauses).capitalize() + str(rng.choice([".", ".", "?", "!"]))


def spoken(rng: np.random.Generator, piper_voices: list[Path]) -> Iterator[list[np.ndarray]]:
    """The sentences of each voice."""
    from piper import PiperVoice

    for path in piper_voices:
        voice = PiperVoice.load(path)
        chunks = [chunk for _ in range(SENTENCES) for chunk in voice.synthesize(sentence(rng))]
        yield [resample_poly(chunk.audio_float_array, RATE, chunk.sample_rate) for chunk in chunks]
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "speech.wav")
        commands = [["flite", "-voice", name, "-o", file, "-t"] for name in FLITE_VOICES]
        commands += [["espeak-ng", "-s", "140", "-v", name, "-w", file] for name in ESPEAK_VOICES]
        for command in commands:
            sounds = []
            for _ in range(SENTENCES // (2 if command[0] == "espeak-ng" else 1)):
                subprocess.run([*command, sentence(rng)], check=True)
                sound, rate = soundfile.read(file)
                sounds.append(resample_poly(sound, RATE, rate))
            yield sounds


def analysed(sound: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """For each frame: hertz or 0, the log amplitude of the spectral envelope, and its share of noise."""
    import pyworld

    sound = np.ascontiguousarray(sound / sound.std() * 0.1, float)
    hz, times = pyworld.dio(sound, RATE, f0_ceil=500, frame_period=1000 * VOICE_HOP / RATE, allowed_range=0.2)
    hz = pyworld.stonemask(sound, hz, times, RATE)
    envelope, noise = pyworld.cheaptrick(sound, hz, times, RATE), pyworld.d4c(sound, hz, times, RATE)
    stride = 2 * (envelope.shape[1] - 1) // FFT_SIZE
    return hz, 0.5 * np.log(envelope[:, ::stride] + 1e-12), noise[:, ::stride]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("bank", type=Path)
    parser.add_argument("piper_voices", type=Path, nargs="*")
    arguments = parser.parse_args()
    arrays = {}
    for number, sounds in enumerate(spoken(np.random.default_rng(0), arguments.piper_voices)):
        for name, values in zip(("hz", "envelope", "noise"), analysed(np.concatenate(sounds)), strict=True):
            arrays[f"{name}{number}"] = values.astype(np.float32)
    np.savez(arguments.bank, **arrays)


if __name__ == "__main__":
    main()

"""The CPU and memory of playing along with no score. Exits with 1 if it takes over 2% of a core, or grows.

    python -m benchmarks.bass_cost SONG.ogg [--minutes 180] [--block 512] [--method paper]

The song is looped, at 48 kHz as a sound card would give it, to the engine that `serve` runs: meters, beat
tracker and all.
"""

import argparse
import sys
import time
from pathlib import Path

import numpy as np
import psutil
from scipy.signal import resample_poly

from oscfollower.engine.free import FreeEngine, FreeSettings
from oscfollower.io.files import read_audio

RATE = 48_000
STAGES = 6
MOST_CPU = 0.02
MOST_GROWTH_MB = 2.0  # after the first stage; the allocator's own slack


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("song", type=Path)
    parser.add_argument("--minutes", type=float, default=180)
    parser.add_argument("--block", type=int, default=512)
    parser.add_argument("--method", choices=["auto", "paper"], default="auto")
    arguments = parser.parse_args()
    samples, rate = read_audio(arguments.song)
    samples = resample_poly(samples, RATE, rate).astype(np.float32)
    blocks = samples[: len(samples) // arguments.block * arguments.block].reshape(-1, arguments.block)
    engine = FreeEngine(FreeSettings(method=arguments.method), "audio")
    seconds, played, shares, sizes = arguments.minutes * 60 / STAGES, 0, [], []
    print("minutes\tcpu_percent\tmemory_mb")
    for stage in range(1, STAGES + 1):
        began = time.process_time()
        while engine.time < stage * seconds:
            engine.audio(blocks[played % len(blocks)], RATE)
            played += 1
        shares.append((time.process_time() - began) / seconds)
        sizes.append(psutil.Process().memory_info().rss / 1e6)
        print(f"{engine.time / 60:.1f}\t{100 * shares[-1]:.2f}\t{sizes[-1]:.1f}", flush=True)
    sys.exit(int(max(shares) > MOST_CPU or sizes[-1] - sizes[0] > MOST_GROWTH_MB))


if __name__ == "__main__":
    main()

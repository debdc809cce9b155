"""What a real daemon costs, and how fast it answers. See docs/daemon.md.

Run from the checkout: python -m benchmarks.serve CORPUS [ready|live|reload|eight|hours|loss]...
"""

import argparse
import json
import random
import socket
import statistics
import subprocess
import sys
import tempfile
import time
from contextlib import ExitStack
from pathlib import Path
from typing import NamedTuple

import numpy as np
import psutil
from scipy.signal import resample_poly

from oscfollower.daemon.input_stream import Sequencer
from oscfollower.engine.score import ScoreEngine
from oscfollower.io.files import read_audio
from oscfollower.io.osc.packets import Block
from oscfollower.outputs import CueFired
from oscfollower.score.load import load_piece
from tests.support.daemon import LOOPBACK, Daemon, audio_packets, table

RATE, BLOCK = 48000, 256
SETS = ("solo", "piano")
LOSS = 0.03
MB = 1 << 20
FLAT_OUT_SECONDS = 120  # of audio; the system counts CPU time in hundredths of a second
EMPTY_LOOP = """
import socket, time
link = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
link.bind(("127.0.0.1", 0))
print(link.getsockname()[1], flush=True)
began = time.process_time()
while link.recv(65535):
    pass
print(time.process_time() - began)
"""


class Case(NamedTuple):
    name: str
    piece: Path
    samples: np.ndarray

    def blocks(self):
        return [self.samples[at : at + BLOCK] for at in range(0, len(self.samples), BLOCK)]


def cases(corpus, folder, seconds, count=1):
    """The first cases of each set, with a cue and a message on every note: far more than any piece has."""
    for name in SETS:
        for row in table((corpus / name / "cases.tsv").read_text())[:count]:
            path = (corpus / name / row["score"]).resolve()
            score = load_piece(path).score
            places = dict.fromkeys(score.bar_and_beat(event.beat) for event in score.events)
            cues = [{"bar": bar, "beat": round(beat, 4), "send": "/level 0.5"} for bar, beat in places]
            piece = folder / f"{row['case']}.yaml"
            piece.write_text(json.dumps({"score": str(path), "mode": "concert", "cues": cues}))
            samples, rate = read_audio(corpus / name / row["performance"])
            samples = resample_poly(samples[: round(seconds * rate)], RATE, rate).astype(np.float32)
            yield Case(f"{name}/{row['case']}", piece, samples[: len(samples) // BLOCK * BLOCK])


def decisions(case, blocks):
    """For each cue that fires, in order: its number, its time, and the index of the deciding block."""
    engine = ScoreEngine(load_piece(case.piece), "audio")
    heard = ((index, output) for index, block in enumerate(blocks) for output in engine.audio(block, RATE))
    return [(output.number, output.time, index) for index, output in heard if isinstance(output, CueFired)]


def in_real_time(daemons, packets, each=lambda index: None):
    """Returns when each packet left for the first daemon."""
    began, sent = time.monotonic(), []
    for index, data in enumerate(packets):
        time.sleep(max(began + index * BLOCK / RATE - time.monotonic(), 0))
        each(index)
        sent.append(time.monotonic())
        for daemon in daemons:
            daemon.send_packet(data)
    for daemon in daemons:
        daemon.sync()
    return sent


def cpu_seconds(daemon):
    return sum(psutil.Process(daemon.process.pid).cpu_times()[:2])


def megabytes(daemon):
    return psutil.Process(daemon.process.pid).memory_info().rss / MB


def latencies_ms(case, daemon, sent, until="arrived"):
    """Until each cue "arrived" in the patch's socket, or the time "at" which this program read it."""
    deciding = {number: index for number, _, index in decisions(case, case.blocks())}
    cues = [message for message in daemon.messages if message.address == "/cue"]
    assert [cue.arguments[0] for cue in cues] == list(deciding), "the daemon decided otherwise"
    return [1000 * (getattr(cue, until) - sent[deciding[cue.arguments[0]]]) for cue in cues]


def spread(values):
    median, p99 = np.percentile(values, (50, 99))
    return f"{len(values)} cues: median {median:.2f} ms, p99 {p99:.2f} ms, worst {max(values):.2f} ms"


def ready(case, _):
    """From starting the process to its first /status, with no cues, once compiled."""
    walls, cpus = [], []
    for _ in range(6):
        began = time.monotonic()
        with Daemon(json.loads(case.piece.read_text())["score"]) as daemon:
            walls.append(daemon.messages[0].at - began)
            cpus.append(cpu_seconds(daemon))
    return f"{statistics.median(walls[1:]):.2f} s ({statistics.median(cpus[1:]):.2f} s of CPU)"


def paced_share(score, case):
    with Daemon(score) as daemon:
        before = cpu_seconds(daemon)
        in_real_time([daemon], audio_packets(case.samples, RATE))
        return (cpu_seconds(daemon) - before) * RATE / len(case.samples), megabytes(daemon)


def flat_out_share(score, case):
    rounds = -(-FLAT_OUT_SECONDS * RATE // len(case.samples))
    with Daemon(score) as daemon:
        before = cpu_seconds(daemon)
        for _ in range(rounds):
            daemon.send("/start")
            daemon.stream(case.samples, RATE)
        return (cpu_seconds(daemon) - before) * RATE / len(case.samples) / rounds


def empty_loop_share(case):
    """What it costs a Python program to be woken by the same packets and do nothing."""
    command = [sys.executable, "-c", EMPTY_LOOP]
    with (
        subprocess.Popen(command, stdout=subprocess.PIPE) as loop,
        socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as link,
    ):
        link.connect((LOOPBACK, int(loop.stdout.readline())))
        packets = [*audio_packets(case.samples, RATE), b""]
        in_real_time([], packets, lambda index: link.send(packets[index]))
        return float(loop.stdout.readline()) * RATE / len(case.samples)


def live(case, _):
    """The cost with no cues, and its floors; then the time from the deciding packet to its cue."""
    score = json.loads(case.piece.read_text())["score"]
    share, size = paced_share(score, case)
    floors = f"flat out {flat_out_share(score, case):.2%}, empty loop {empty_loop_share(case):.2%}"
    with Daemon(case.piece) as daemon:
        sent = in_real_time([daemon], audio_packets(case.samples, RATE))
    waits, read = latencies_ms(case, daemon, sent), latencies_ms(case, daemon, sent, "at")
    delays = f"{spread(waits)}, first {waits[0]:.2f} ms; as read by Python, {spread(read)}"
    return f"{share:.2%} CPU ({floors}), {size:.0f} MB; {delays}"


def reload(case, _):
    """How long a /ping waits while the piece is being read again."""
    with Daemon(case.piece) as daemon:
        asked = []

        def each(index):
            if index % 1000 == 100:
                daemon.send("/reload")
            if index % 4 == 0:
                asked.append(time.monotonic())
                daemon.send("/ping")

        in_real_time([daemon], audio_packets(case.samples[: 30 * RATE], RATE), each)
        loads = daemon.stderr.count("Loaded")
    answers = {m.arguments[7]: m.at for m in reversed(daemon.messages) if m.address == "/link"}
    waits = [1000 * (answers[count] - at) for count, at in enumerate(asked, 1)]
    return f"{loads} reloads: p99 {np.percentile(waits, 99):.1f} ms, worst {max(waits):.1f} ms"


def eight(case, _):
    with ExitStack() as stack:
        daemons = [stack.enter_context(Daemon(case.piece)) for _ in range(8)]
        before = sum(map(cpu_seconds, daemons))
        sent = in_real_time(daemons, audio_packets(case.samples, RATE))
        share = (sum(map(cpu_seconds, daemons)) - before) * RATE / len(case.samples)
    lost = sum(daemon.heard("/link")[-1][4] for daemon in daemons)
    skipping = sum("skips audio" in str(daemon.heard("/warning")) for daemon in daemons)
    waits = [wait for daemon in daemons for wait in latencies_ms(case, daemon, sent)]
    return f"{lost} blocks lost, {skipping} daemons skipped audio, {share:.1%} CPU in all; {spread(waits)}"


def hours(case, options):
    """The piece again and again, as fast as the daemon can hear it."""
    sizes, cues = [], 0
    with Daemon(case.piece) as daemon:
        for _ in range(round(options.hours * 3600 * RATE / len(case.samples))):
            daemon.send("/start")
            daemon.stream(case.samples, RATE)
            cues += len(daemon.heard("/cue"))
            lost = daemon.heard("/link")[-1][4]
            daemon.messages.clear()
            sizes.append(megabytes(daemon))
    quarters = ", ".join(f"{sizes[(len(sizes) - 1) * part // 4]:.1f}" for part in range(5))
    return f"{cues} cues, {lost} blocks lost; MB at the start and after each quarter: {quarters}"


def loss(case, _):
    """How far each cue moves when blocks are lost and doubled."""
    dice, sequencer, damaged = random.Random(0), Sequencer(), []
    for seq, block in enumerate(case.blocks()):
        for _ in range(dice.choices((0, 1, 2), (LOSS, 1 - 2 * LOSS, LOSS))[0] if seq else 1):
            damaged += [samples for samples, _ in sequencer.place(Block(seq, RATE, block), 0.0)]
    whole = {number: at for number, at, _ in decisions(case, case.blocks())}
    fired = decisions(case, damaged)
    moved = np.abs([at - whole[number] for number, at, _ in fired if number in whole])
    once = len({number for number, *_ in fired} & whole.keys())
    near = ", ".join(f"{np.sum(moved <= ms / 1000)} within {ms} ms" for ms in (20, 100))
    return f"{once} of {len(whole)} cues; {near}"


def main():
    measures = {measure.__name__: measure for measure in (ready, live, reload, eight, hours, loss)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("measures", nargs="*", default=list(measures), help="default: all")
    parser.add_argument("--seconds", type=float, default=90, help="of each recording")
    parser.add_argument("--cases", type=int, default=1, help="of each set")
    parser.add_argument("--hours", type=float, default=3)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        for case in cases(options.corpus, Path(folder), options.seconds, options.cases):
            for name in options.measures:
                print(name, case.name, measures[name](case, options), sep="\t", flush=True)


if __name__ == "__main__":
    main()

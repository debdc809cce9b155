"""Fit the network to rendered clips, with PyTorch: python -m tools.pitch_network.fit FOLDER WEIGHTS.npz"""

import argparse
from pathlib import Path

import numpy as np
import torch

from oscfollower.core.compilation import kernel
from oscfollower.followers.auto_audio.columns import LOWEST_PITCH, PITCHES
from oscfollower.followers.auto_audio.listener import INPUTS, TAPS, steady_inputs
from oscfollower.followers.auto_audio.spectrum import BINS, BINS_PER_SEMITONE, LEVELS, LOWEST_BIN_PITCH, RISE

WIDE, NARROW, MEMORY, HEAD = 48, 24, 24, 16  # layer sizes
TRACKS, STEPS_A_TRACK, SETTLING = 64, 200, 12
PEAK_RATE = 6e-3
ONSET_WEIGHT = 3.0  # of the onset loss against the sounding loss
CONFUSABLE = np.array([-24, -19, -12, -12, -7, -5, -2, -1, -1, 1, 1, 2, 5, 7, 12, 12, 19, 24, 28])
INPUT_CENTRE, INPUT_SCALE = 0.4, 4.0


class Network(torch.nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.wide = torch.nn.Linear(INPUTS, WIDE)
        self.narrow = torch.nn.Linear(WIDE, NARROW)
        self.memory = torch.nn.LSTM(NARROW, MEMORY)
        self.head = torch.nn.Linear(NARROW + MEMORY, HEAD)
        self.out = torch.nn.Linear(HEAD, 2)

    def forward(self, inputs: torch.Tensor) -> torch.Tensor:
        """[time, track, input] to the logits of sounding and of having just begun."""
        seen = self.narrow(self.wide(inputs).relu_()).relu_()
        return self.out(self.head(torch.cat([seen, self.memory(seen)[0]], 2)).relu_())

    def save(self, path: Path) -> None:
        """Each layer is one matrix with its bias as the last column, and the input scaling folded in."""
        weights = {name: value.detach().numpy() for name, value in self.named_parameters()}
        layers = {
            n: np.c_[weights[f"{n}.weight"], weights[f"{n}.bias"]] for n in ("wide", "narrow", "head", "out")
        }
        layers["wide"][:, :-1] *= INPUT_SCALE
        layers["wide"][:, -1] -= INPUT_CENTRE * layers["wide"][:, :-1].sum(axis=1)
        bias = weights["memory.bias_ih_l0"] + weights["memory.bias_hh_l0"]
        layers["memory"] = np.c_[weights["memory.weight_ih_l0"], weights["memory.weight_hh_l0"], bias]
        np.savez(path, **layers)


class Clips:
    """Draws single pitches' tracks: mostly those played, and those that they could be mistaken for."""

    def __init__(self, folder: Path, rng: np.random.Generator) -> None:
        self.features = np.asarray(np.load(folder / "features.npy", mmap_mode="r"))
        self.labels = np.load(folder / "labels.npy")
        self.polyphonic = np.load(folder / "polyphonic.npy")
        self.steady = [steady_inputs(False).T.copy(), steady_inputs(True).T.copy()]
        self.rng = rng

    def batch(self) -> tuple[torch.Tensor, torch.Tensor, torch.Tensor]:
        rng = self.rng
        inputs = np.empty((STEPS_A_TRACK, TRACKS, INPUTS), np.float32)
        labels = np.empty((STEPS_A_TRACK, TRACKS, 1), np.uint8)
        counted = np.ones((STEPS_A_TRACK, TRACKS, 1), np.float32)
        for track in range(TRACKS):
            clip = rng.integers(len(self.labels))
            start = max(int(rng.integers(-60, self.labels.shape[2] - STEPS_A_TRACK)), 0)
            notes = self.labels[clip, :, start : start + STEPS_A_TRACK]
            played, choice = np.flatnonzero(notes[:, ::6] > 1) // notes[:, ::6].shape[1], rng.random()
            if choice < 0.15 or not len(played):
                pitch = int(rng.integers(PITCHES))
            else:
                shift = CONFUSABLE[rng.integers(len(CONFUSABLE))] if choice < 0.5 else 0
                pitch = min(max(int(played[rng.integers(len(played))] + shift), 0), PITCHES - 1)
            steady = self.steady[int(self.polyphonic[clip])][pitch]
            _gather(self.features[clip], start, pitch, steady, inputs, track)
            labels[:, track, 0] = notes[pitch]
            counted[: SETTLING if start else 0, track] = 0
        targets = (labels & np.array([1, 2], np.uint8) > 0).astype(np.float32)
        return torch.from_numpy(inputs), torch.from_numpy(targets), torch.from_numpy(counted)


@kernel
def _gather(
    clip: np.ndarray, start: int, pitch: int, steady: np.ndarray, out: np.ndarray, track: int
) -> None:
    rows = np.empty((INPUTS, STEPS_A_TRACK), np.float32)
    for row in range(len(TAPS) + LEVELS):
        source = 3 * BINS + row - len(TAPS)
        if row < len(TAPS):
            place = (pitch + LOWEST_PITCH - LOWEST_BIN_PITCH) * BINS_PER_SEMITONE + TAPS[row, 1]
            if not 0 <= place < BINS:
                rows[row] = 0.5 if TAPS[row, 0] == RISE else 0.0
                continue
            source = TAPS[row, 0] * BINS + place
        values = clip[source, start : start + STEPS_A_TRACK]
        for step in range(STEPS_A_TRACK):
            rows[row, step] = values[step] * np.float32(1 / 255)
    for row in range(len(steady)):
        rows[len(TAPS) + LEVELS + row] = steady[row]
    for step in range(STEPS_A_TRACK):
        for row in range(INPUTS):
            out[step, track, row] = (rows[row, step] - np.float32(INPUT_CENTRE)) * np.float32(INPUT_SCALE)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("weights", type=Path)
    parser.add_argument("--steps", type=int, default=40000)
    arguments = parser.parse_args()
    torch.manual_seed(0)
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    clips, network = Clips(arguments.folder, np.random.default_rng(0)), Network()
    optimiser = torch.optim.AdamW(network.parameters(), betas=(0.9, 0.98), weight_decay=0.02, fused=True)
    schedule = torch.optim.lr_scheduler.OneCycleLR(
        optimiser, PEAK_RATE, arguments.steps, pct_start=0.02, anneal_strategy="linear", cycle_momentum=False
    )
    recent = []
    for step in range(1, arguments.steps + 1):
        inputs, targets, counted = clips.batch()
        errors = torch.nn.functional.binary_cross_entropy_with_logits(
            network(inputs), targets, reduction="none"
        )
        losses = (errors * counted).mean(dim=(0, 1))
        optimiser.zero_grad()
        (losses[0] + ONSET_WEIGHT * losses[1]).backward()
        torch.nn.utils.clip_grad_norm_(network.parameters(), 0.5)
        optimiser.step()
        schedule.step()
        recent.append(losses.detach().numpy())
        if step % 1000 == 0:
            print(f"step {step}: sounding and onset losses {np.mean(recent[-1000:], axis=0)}", flush=True)
            network.save(arguments.weights)


if __name__ == "__main__":
    main()

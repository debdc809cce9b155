"""The networks in PyTorch, and their files. oscfollower/followers/auto_audio/networks.py runs them."""

from collections.abc import Mapping

import numpy as np
import torch

INPUT_CENTRE, INPUT_SCALE = 0.4, 4.0
State = tuple[torch.Tensor, torch.Tensor]
_DENSE = ("wide", "narrow", "head", "out")


class Network(torch.nn.Module):
    """Two dense layers, an LSTM, and a head that reads both. Inputs run from 0 to 1."""

    def __init__(self, inputs: int, wide: int, narrow: int, memory: int, head: int, outputs: int) -> None:
        super().__init__()
        self.wide = torch.nn.Linear(inputs, wide)
        self.narrow = torch.nn.Linear(wide, narrow)
        self.memory = torch.nn.LSTM(narrow, memory)
        self.head = torch.nn.Linear(narrow + memory, head)
        self.out = torch.nn.Linear(head, outputs)

    def forward(self, wide: torch.Tensor, state: State | None = None) -> tuple[torch.Tensor, State]:
        """From the first layer's sums, [time, track, unit], which a caller may have a quick way to find."""
        seen = self.narrow(wide.relu()).relu_()
        remembered, state = self.memory(seen, state)
        return self.out(self.head(torch.cat([seen, remembered], 2)).relu_()), state

    def matrices(self, prefix: str) -> dict[str, np.ndarray]:
        """Each layer is one matrix with its bias as the last column, and the input scaling folded in."""
        weights = {name: value.detach().numpy() for name, value in self.named_parameters()}
        layers = {name: np.c_[weights[f"{name}.weight"], weights[f"{name}.bias"]] for name in _DENSE}
        layers["wide"][:, :-1] *= INPUT_SCALE
        layers["wide"][:, -1] -= INPUT_CENTRE * layers["wide"][:, :-1].sum(axis=1)
        bias = weights["memory.bias_ih_l0"] + weights["memory.bias_hh_l0"]
        layers["memory"] = np.c_[weights["memory.weight_ih_l0"], weights["memory.weight_hh_l0"], bias]
        return {prefix + name: matrix for name, matrix in layers.items()}

    def load_matrices(self, file: Mapping[str, np.ndarray], prefix: str) -> None:
        layers = {name: file[prefix + name].copy() for name in (*_DENSE, "memory")}
        layers["wide"][:, -1] += INPUT_CENTRE * layers["wide"][:, :-1].sum(axis=1)
        layers["wide"][:, :-1] /= INPUT_SCALE
        weights = {f"{name}.weight": layers[name][:, :-1] for name in _DENSE}
        weights |= {f"{name}.bias": layers[name][:, -1] for name in _DENSE}
        seen, state, bias = np.split(layers["memory"], [self.memory.input_size, -1], axis=1)
        weights |= {"memory.weight_ih_l0": seen, "memory.weight_hh_l0": state}
        weights |= {"memory.bias_ih_l0": bias[:, 0], "memory.bias_hh_l0": 0 * bias[:, 0]}
        self.load_state_dict({name: torch.from_numpy(value.copy()) for name, value in weights.items()})

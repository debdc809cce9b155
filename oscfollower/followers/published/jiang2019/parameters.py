"""The parameters of `piano` and `piano-fixed`. The paper names the filter's five, but gives no values."""

from dataclasses import dataclass

from oscfollower.followers.published.framewise.ranges import ranged


@dataclass(frozen=True)
class SharedParameters:
    hop: int = ranged(256, 64, 512)  # samples at 8 kHz
    compression: float = ranged(1 / 3, 0.1, 1)  # the power to which magnitudes are raised; the paper's is 1
    contrast: float = ranged(1.0, 0, 1)  # the share of their local mean that is taken off; the paper's is 0
    harmonics: int = ranged(20, 1, 40)
    inharmonicity: float = ranged(3e-4, 0, 0.01)  # B of middle C
    duration_spread: float = ranged(0.25, 0.05, 2)  # a chord's standard deviation, over its written length


@dataclass(frozen=True)
class FixedParameters(SharedParameters):
    sample_size: float = ranged(8.0, 0.01, 40)  # of the multinomial
    noise_share: float = ranged(0.6, 1e-3, 0.99)  # of each template, spread over all bins


@dataclass(frozen=True)
class EvolvingParameters(SharedParameters):
    decay: float = ranged(0.9, 0, 1)  # lambda
    process_noise: float = ranged(0.06, 1e-4, 10)  # sigma
    observation_noise: float = ranged(0.19, 1e-3, 10)  # rho
    initial_mean: float = ranged(1.1, 0, 10)  # m_0, over the partial's expected strength
    initial_deviation: float = ranged(0.36, 1e-4, 10)  # the root of v_0, likewise
    hypotheses: int = ranged(100, 3, 2000)  # kept by pruning
    send_partials: bool = False

"""`piano` and `piano-fixed`. They share the features, the partials and the timing model (section 3.1)."""

from abc import abstractmethod
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from oscfollower.core.compilation import kernel
from oscfollower.followers.base import Setup
from oscfollower.followers.published.framewise.chains import (
    ChainFilter,
    ChainGraph,
    chain_graph,
    duration_chain,
)
from oscfollower.followers.published.framewise.follower import FrameFollower, ModelEstimate
from oscfollower.followers.published.framewise.ranges import checked, ranged
from oscfollower.followers.published.framewise.sounds import event_seconds, sounds_of
from oscfollower.followers.published.jiang2019.partials import BIN_HZ, BINS, FRAME, RATE, partials_of
from oscfollower.followers.published.jiang2019.switching import Dynamics, SwitchingFilter
from oscfollower.listen.spectral_features import PeakSpectrum, SlidingSpectrum, asymmetric_window
from oscfollower.score.model import Score

_WINDOW_FALL = 0.07
_SHORTEST_FRAMES = 1.2  # a chain of one frame would have no self-transition
_FITTING_COSINE = 0.5  # between a frame and its chord's template


@dataclass(frozen=True)
class SharedParameters:
    hop: int = ranged(256, 64, 512)  # samples at 8 kHz
    compression: float = ranged(1 / 3, 0.1, 1)  # the power to which magnitudes are raised; the paper's is 1
    contrast: float = ranged(1.0, 0, 1)  # the share of their local mean to subtract; the paper's is 0
    harmonics: int = ranged(20, 1, 40)
    inharmonicity: float = ranged(3e-4, 0, 0.01)  # B of middle C
    duration_spread: float = ranged(0.25, 0.05, 2)  # a chord's standard deviation, over its written length


@dataclass(frozen=True)
class FixedParameters(SharedParameters):
    sample_size: float = ranged(8.0, 0.01, 40)  # of the multinomial
    noise_share: float = ranged(0.6, 1e-3, 0.99)  # of each template, spread over all bins


@dataclass(frozen=True)
class EvolvingParameters(SharedParameters):
    """The paper names the first five (section 4.1), but gives no values."""

    decay: float = ranged(0.9, 0, 1)  # lambda
    process_noise: float = ranged(0.06, 1e-4, 10)  # sigma
    observation_noise: float = ranged(0.19, 1e-3, 10)  # rho
    initial_mean: float = ranged(1.1, 0, 10)  # m_0, over the partial's expected strength
    initial_deviation: float = ranged(0.36, 1e-4, 10)  # the root of v_0, likewise
    hypotheses: int = ranged(100, 3, 2000)  # kept by pruning
    send_partials: bool = False


def timing_model(score: Score, hop_seconds: float, spread: float) -> ChainGraph:
    """A chain of states for each chord. A piano rings on, so a rest is the end of the chord before it.

    A variance no less than the mean gives at most one state for two frames, so that a chord can be played
    twice as fast as written.
    """
    frames = np.maximum(np.add(*event_seconds(score)) / hop_seconds, _SHORTEST_FRAMES)
    counts, leave = duration_chain(frames, np.maximum((spread * frames) ** 2, frames))
    event = np.repeat(np.arange(len(counts)), counts)
    return chain_graph(event, leave[event], np.zeros(len(event)))


class _PianoFollower(FrameFollower):
    def __init__(self, score: Score, setup: Setup, parameters: SharedParameters) -> None:
        # In the paper's frame a deep bass note looks like noise, so the activity detector gets a longer one.
        spectrum = SlidingSpectrum(RATE, asymmetric_window(2 * FRAME, _WINDOW_FALL / 2))
        self._frame = SlidingSpectrum(RATE, asymmetric_window(FRAME, _WINDOW_FALL))
        super().__init__(score, setup.conditions, spectrum, RATE, parameters.hop)
        sounds, self._sound_of_event = sounds_of(score)
        self._peaks = PeakSpectrum(BINS, parameters.compression, parameters.contrast)
        self._partials = partials_of(sounds, parameters.harmonics, parameters.inharmonicity)
        self._graph = timing_model(score, parameters.hop / RATE, parameters.duration_spread)
        self._templates = self._partials.templates()
        # A drum has no partials, and nor has a note above what 8 kHz carries: anything fits those.
        shapeless = np.array([sound.drum for sound in sounds]) | (self._partials.counts == 0)
        self._least_fit = np.where(shapeless, -1, _FITTING_COSINE * np.linalg.norm(self._templates, axis=1))

    @abstractmethod
    def _update(self, features: NDArray[np.float64]) -> tuple[int, float]:
        """The likeliest event after this frame, and its probability."""

    def _features(self) -> NDArray[np.float64]:
        return self._peaks.process(self._frame.push(self._spectrum.samples[-FRAME:].astype(np.float32)))

    def _decode(self, sounding: bool) -> ModelEstimate | None:
        if not sounding:
            self._hold_event()
            return None
        features = self._features()
        event, probability = self._update(features)
        sound = self._sound_of_event[event]
        return ModelEstimate(
            event, probability, bool(features @ self._templates[sound] > self._least_fit[sound])
        )


class FixedFollower(_PianoFollower):
    """`piano-fixed`: the paper's baseline, with one fixed template for each chord (section 3.1)."""

    def __init__(self, score: Score, setup: Setup) -> None:
        parameters = checked(FixedParameters(), setup.parameters)
        super().__init__(score, setup, parameters)
        totals = self._templates.sum(axis=1, keepdims=True)
        noise = np.where(totals > 0, parameters.noise_share, 1.0)
        templates = (1 - noise) * self._templates / np.maximum(totals, 1e-9) + noise / BINS
        self._log_templates = (parameters.sample_size * np.log(templates)).astype(np.float32)
        self._filter = ChainFilter(self._graph)
        self._likelihoods = np.zeros(len(self._graph.event))
        self._warm_up()

    def _restart(self, event: int) -> None:
        self._filter.restart(event)

    def _hold_event(self) -> None:
        self._filter.predict(crossing=False)

    def _update(self, features: NDArray[np.float64]) -> tuple[int, float]:
        states = self._filter.predict()
        events, likelihoods = self._graph.event[states], self._likelihoods[states]
        _multinomial_likelihoods(events, self._sound_of_event, self._log_templates, features, likelihoods)
        return self._filter.correct(likelihoods)


class EvolvingFollower(_PianoFollower):
    """`piano`: each partial's amplitude is tracked by a switching Kalman filter (section 3.4)."""

    def __init__(self, score: Score, setup: Setup) -> None:
        parameters = checked(EvolvingParameters(), setup.parameters)
        super().__init__(score, setup, parameters)
        self.send_partials = parameters.send_partials
        dynamics = Dynamics(
            parameters.decay,
            parameters.process_noise**2,
            parameters.observation_noise**2,
            parameters.initial_mean,
            parameters.initial_deviation**2,
        )
        self._filter = SwitchingFilter(
            self._graph, self._sound_of_event, self._partials, dynamics, parameters.hypotheses
        )
        self._warm_up()

    def partials(self) -> tuple[tuple[float, float], ...]:
        """The (hertz, amplitude) of each partial of the likeliest chord, lowest first; none in silence.

        A full-scale sine has an amplitude of about 1.
        """
        if self._reporter.waiting or not self._activity.sounding:
            return ()
        table = self._partials
        sound, amplitudes = self._filter.amplitudes()
        count = table.counts[sound]
        centres = table.centre[sound, :count].astype(np.float64)
        bins = np.round(centres).astype(np.int64)
        expected = table.shape[sound] * amplitudes[table.owner[sound]]
        # Frames are normalised, so the decay biases every mean low. Rescale the means to fit the frame.
        expected *= (expected @ self._peaks.features) / (expected @ expected + 1e-30)
        heights = self._peaks.magnitudes(bins, expected[bins])
        return tuple(
            zip((centres * BIN_HZ).tolist(), (heights / self._frame.sine_peak).tolist(), strict=True)
        )

    def _restart(self, event: int) -> None:
        self._filter.restart(event)

    def _hold_event(self) -> None:
        self._filter.update(self._features(), hold_event=True)

    def _update(self, features: NDArray[np.float64]) -> tuple[int, float]:
        return self._filter.update(features)


@kernel
def _multinomial_likelihoods(
    events: NDArray[np.int64],
    sound_of: NDArray[np.int64],
    log_templates: NDArray[np.float32],
    features: NDArray[np.float64],
    out: NDArray[np.float64],
) -> None:
    """Section 3.1, for a run of states: the product of q_k to the power y_k, where y adds up to 1."""
    likelihood = 0.0
    for state in range(len(out)):
        if state == 0 or events[state] != events[state - 1]:
            log_template = log_templates[sound_of[events[state]]]
            weighted, total = 0.0, 1e-30
            for index in range(len(features)):
                weighted += features[index] * log_template[index]
                total += features[index]
            likelihood = np.exp(weighted / total)
        out[state] = likelihood

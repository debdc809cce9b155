"""`piano` and `piano-fixed`. They share the features, the partials and the timing model (section 3.1)."""

from abc import abstractmethod

import numpy as np
from numpy.typing import NDArray

from oscfollower.core.compilation import kernel
from oscfollower.followers.base import Setup
from oscfollower.followers.published.framewise.chains import ChainFilter, Graph, chain_law, graph_of
from oscfollower.followers.published.framewise.follower import FrameFollower
from oscfollower.followers.published.framewise.ranges import checked
from oscfollower.followers.published.framewise.report import Reading
from oscfollower.followers.published.framewise.sounds import sounds_of, written_seconds
from oscfollower.followers.published.jiang2019.parameters import (
    EvolvingParameters,
    FixedParameters,
    SharedParameters,
)
from oscfollower.followers.published.jiang2019.partials import partials_of
from oscfollower.followers.published.jiang2019.switching import Dynamics, SwitchingFilter
from oscfollower.listen.peaks import BIN_HZ, BINS, FRAME, RATE, Peaks
from oscfollower.listen.sliding import SlidingSpectrum, leaning_window
from oscfollower.score.model import Score

_WINDOW_FALL = 0.07
_SHORTEST_FRAMES = 1.2  # a chain of one frame could never be stayed in
_FITTING_COSINE = 0.5  # between a frame and its chord's template


def timing_model(score: Score, hop_seconds: float, spread: float) -> Graph:
    """A chain of states for each chord. A piano rings on, so a rest is the end of the chord before it.

    A variance no less than the mean gives at most one state for two frames, which leaves room to play twice
    as fast as written.
    """
    frames = np.maximum(np.add(*written_seconds(score)) / hop_seconds, _SHORTEST_FRAMES)
    counts, leave = chain_law(frames, np.maximum((spread * frames) ** 2, frames))
    event = np.repeat(np.arange(len(counts)), counts)
    return graph_of(event, leave[event], np.zeros(len(event)))


class _PianoFollower(FrameFollower):
    def __init__(self, score: Score, setup: Setup, parameters: SharedParameters) -> None:
        # The paper's frame cannot tell a deep bass note from noise, so playing is noticed in a longer one.
        spectrum = SlidingSpectrum(RATE, leaning_window(2 * FRAME, _WINDOW_FALL / 2))
        self._frame = SlidingSpectrum(RATE, leaning_window(FRAME, _WINDOW_FALL))
        super().__init__(score, setup.conditions, spectrum, RATE, parameters.hop)
        sounds, self._sound_of_event = sounds_of(score)
        self._peaks = Peaks(parameters.compression, parameters.contrast)
        self._partials = partials_of(sounds, parameters)
        self._graph = timing_model(score, parameters.hop / RATE, parameters.duration_spread)
        self._templates = self._partials.templates()
        # A drum has no partials, and nor has a note above what 8 kHz carries: anything fits those.
        shapeless = np.array([sound.drum for sound in sounds]) | (self._partials.counts == 0)
        self._least_fit = np.where(shapeless, -1, _FITTING_COSINE * np.linalg.norm(self._templates, axis=1))

    @abstractmethod
    def _update(self, features: NDArray[np.float64]) -> tuple[int, float]:
        """The likeliest event after this frame, and its probability."""

    def _features(self) -> NDArray[np.float64]:
        return self._peaks.hear(self._frame.push(self._spectrum.samples[-FRAME:].astype(np.float32)))

    def _read(self, sounding: bool) -> Reading | None:
        if not sounding:
            self._linger()
            return None
        features = self._features()
        event, probability = self._update(features)
        sound = self._sound_of_event[event]
        return Reading(event, probability, bool(features @ self._templates[sound] > self._least_fit[sound]))


class FixedFollower(_PianoFollower):
    def __init__(self, score: Score, setup: Setup) -> None:
        parameters = checked(FixedParameters(), setup.parameters)
        super().__init__(score, setup, parameters)
        totals = self._templates.sum(axis=1, keepdims=True)
        noise = np.where(totals > 0, parameters.noise_share, 1.0)
        templates = (1 - noise) * self._templates / np.maximum(totals, 1e-9) + noise / BINS
        self._log_templates = (parameters.sample_size * np.log(templates)).astype(np.float32)
        self._filter = ChainFilter(self._graph)
        self._warm_up()

    def _restart(self, event: int) -> None:
        self._filter.restart(event)

    def _linger(self) -> None:
        self._filter.predict(crossing=False)

    def _update(self, features: NDArray[np.float64]) -> tuple[int, float]:
        chain = self._filter
        chain.predict()
        states = slice(chain.low, chain.high)
        _observe(
            chain.belief[states],
            self._graph.event[states],
            self._sound_of_event,
            self._log_templates,
            features,
        )
        return chain.settle()


class EvolvingFollower(_PianoFollower):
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
        if self._reporter.waiting or not self._presence.sounding:
            return ()
        hypotheses, best, table = self._filter.hypotheses, self._filter.best, self._partials
        sound = self._sound_of_event[self._graph.event[hypotheses.state[best]]]
        count = table.counts[sound]
        centres = table.centre[sound, :count].astype(np.float64)
        bins = np.round(centres).astype(np.int64)
        expected = table.shape[sound] * hypotheses.mean[best, table.owner[sound]]
        # The decay drags every mean below a frame that is normalised, so the frame sets their common scale.
        expected *= (expected @ self._peaks.features) / (expected @ expected + 1e-30)
        heights = self._peaks.magnitudes(bins, expected[bins])
        return tuple(
            zip((centres * BIN_HZ).tolist(), (heights / self._frame.sine_peak).tolist(), strict=True)
        )

    def _restart(self, event: int) -> None:
        self._filter.restart(event)

    def _linger(self) -> None:
        self._filter.update(self._features(), deciding=False)

    def _update(self, features: NDArray[np.float64]) -> tuple[int, float]:
        return self._filter.update(features)


@kernel
def _observe(
    belief: NDArray[np.float64],
    events: NDArray[np.int64],
    sound_of: NDArray[np.int64],
    log_templates: NDArray[np.float32],
    features: NDArray[np.float64],
) -> None:
    """Multiply in the multinomial likelihood: the product of q_k to the power y_k, where y adds up to 1."""
    likelihood = 0.0
    for state in range(len(belief)):
        if state == 0 or events[state] != events[state - 1]:
            log_template = log_templates[sound_of[events[state]]]
            weighted, total = 0.0, 1e-30
            for index in range(len(features)):
                weighted += features[index] * log_template[index]
                total += features[index]
            likelihood = np.exp(weighted / total)
        belief[state] *= likelihood

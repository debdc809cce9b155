"""The normalised constant-Q transform of Nakamura, Nakamura and Sagayama 2016 (sections II-C and IV-A)."""

import numpy as np
from numpy.typing import NDArray

from oscfollower.core.compilation import kernel

RATE = 16000
FRAME = 2048  # 128 ms
HOP = 320  # 20 ms
BINS = 85  # semitones from 55 to 7040 Hz
_LOWEST_HZ = 55.0
_QUALITY = 16  # periods in each bin's window, where the frame has room for them


class ConstantQ:
    """Every window ends at the newest sample, rather than being centred in the frame: that is less late."""

    def __init__(self) -> None:
        hertz = _LOWEST_HZ * 2 ** (np.arange(BINS) / 12)
        lengths = np.minimum(np.round(_QUALITY * RATE / hertz), FRAME).astype(np.int64)
        waves = [
            np.hamming(length) / length * np.exp(2j * np.pi * frequency * np.arange(length) / RATE)
            for frequency, length in zip(hertz, lengths, strict=True)
        ]
        self._starts = np.concatenate([[0], np.cumsum(lengths)])
        joined = np.concatenate(waves)
        self._cosines, self._sines = joined.real.copy(), joined.imag.copy()
        self._features = np.zeros(BINS)

    def of(self, frame: NDArray[np.float64]) -> NDArray[np.float64]:
        """Magnitudes that add up to 1. The array is reused."""
        _transform(frame, self._cosines, self._sines, self._starts, self._features)
        return self._features


@kernel
def _transform(
    frame: NDArray[np.float64],
    cosines: NDArray[np.float64],
    sines: NDArray[np.float64],
    starts: NDArray[np.int64],
    features: NDArray[np.float64],
) -> None:
    total = 0.0
    for band in range(len(features)):
        cosine, sine = cosines[starts[band] : starts[band + 1]], sines[starts[band] : starts[band + 1]]
        newest = frame[len(frame) - len(cosine) :]
        real, imaginary = 0.0, 0.0
        for index in range(len(newest)):
            real += newest[index] * cosine[index]
            imaginary += newest[index] * sine[index]
        features[band] = np.sqrt(real**2 + imaginary**2) + 1e-30  # so that digital silence is flat
        total += features[band]
    for band in range(len(features)):
        features[band] /= total

"""The chromagram of Stark and Plumbley (ICMC 2009), within one beat."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from oscfollower.listen.semitones import RATE

_FRAME = 8192
_HOP = 1024
_WINDOW = np.hamming(_FRAME)
_C3_HZ = 130.81
_OCTAVES = (1, 2)
_HARMONICS = (1, 2)
_SEARCH_BINS = 2  # each side, times the harmonic's number


def chroma_frames(samples: NDArray[np.float32]) -> NDArray[np.float64]:
    """A chroma vector for each hop. The frame starts empty, so nothing blurs over from the beat before."""
    padded = np.pad(samples, (_FRAME - min(len(samples), _HOP), 0))
    frames = sliding_window_view(padded, _FRAME)[::_HOP] * _WINDOW
    spectra = np.sqrt(np.abs(np.fft.rfft(frames)))
    fundamentals = _C3_HZ * 2 ** (np.arange(12) / 12) * _FRAME / RATE
    chroma = np.zeros((len(frames), 12))
    for octave in _OCTAVES:
        for harmonic in _HARMONICS:
            centres = np.rint(fundamentals * octave * harmonic).astype(int)
            reach = _SEARCH_BINS * harmonic
            chroma += spectra[:, centres[:, None] + np.arange(-reach, reach + 1)].max(axis=2) / harmonic
    return chroma

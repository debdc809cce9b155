"""Beat-synchronous chroma (section IV-C), with the chromagram and chord detector of their ICMC 2009 paper."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from oscfollower.listen.semitones import FROM_ROOT, RATE

Chroma = NDArray[np.float64]  # twelve pitch classes from C, in the last axis

_FRAME = 8192
_HOP = 1024
_WINDOW = np.hamming(_FRAME)
_C3_HZ = 130.81
_OCTAVES = (1, 2)
_HARMONICS = (1, 2)
_SEARCH_BINS = 2  # each side, times the harmonic's number

# Each chord's suffix, intervals and bias.
_CHORDS = {
    "": ((0, 4, 7), 1.06),
    "m": ((0, 3, 7), 1.06),
    "dim": ((0, 3, 6), 1.06),
    "aug": ((0, 4, 8), 1.06),
    "sus2": ((0, 2, 7), 1.0),
    "sus4": ((0, 5, 7), 1.0),
    "maj7": ((0, 4, 7, 11), 1.0),
    "m7": ((0, 3, 7, 10), 1.06),
    "7": ((0, 4, 7, 10), 1.06),
}
_OUTSIDE = np.array([[step not in intervals for step in range(12)] for intervals, _ in _CHORDS.values()])
_DIVISORS = _OUTSIDE.sum(axis=1) * np.array([bias for _, bias in _CHORDS.values()])
_FIFTH_SHARE = 0.1  # of a note, taken from the class of its third partial


def chroma_frames(samples: NDArray[np.float32]) -> Chroma:
    """C of equation 1: a row for each hop of one beat. The window starts empty at each beat."""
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


def beat_chroma(frames: Chroma) -> Chroma:
    """Equation 1: the sum of a beat's frames. As the paper says, it is then squared and made to sum to 1."""
    summed = frames.sum(axis=0)
    return summed**2 / (np.sum(summed**2) + 1e-30)


def classify_chord(chroma: Chroma) -> tuple[int, str]:
    """The root and suffix, such as "m7", of the chord that leaves the least energy outside its notes."""
    cleaned = np.maximum(chroma - _FIFTH_SHARE * np.roll(chroma, 7), 0)
    residue = np.sqrt(cleaned[FROM_ROOT] ** 2 @ _OUTSIDE.T) / _DIVISORS
    quality, root = divmod(int(residue.T.argmin()), 12)
    return root, list(_CHORDS)[quality]

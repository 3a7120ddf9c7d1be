"""Cosine levels (COSINE-2 of the specification), by the FFT."""

import numpy as np

from ._types import Floats

BYTES_PER_CELL = 64
"""What `resample` takes for each value of its result."""


def resample(array: Floats, size: int) -> Floats:
    """Ext or ave along the middle one of three axes: its first cosines, sampled at this many points."""
    own = array.shape[1]
    if size == own:
        return array
    kept = min(own, size)
    # The spectrum of a mirrored sequence is its DCT-II, turned by a phase that depends on the length.
    spectrum = np.fft.rfft(np.concatenate([array, array[:, ::-1]], axis=1), axis=1)[:, :kept]
    spectrum *= (size / own * np.exp(0.5j * np.pi * np.arange(kept) * (1 / size - 1 / own)))[:, None]
    return np.ascontiguousarray(np.fft.irfft(spectrum, 2 * size, axis=1)[:, :size])

"""The inverse transforms (section 9.7 of the specification). Each acts in place, along the first axis."""

import math
from collections.abc import Callable, Sequence
from functools import lru_cache, partial

import numpy as np

from .._threads import for_each
from .._types import Floats
from .bands import Split, Transform

_CDF97_GAIN = 1.149604398860241
_CDF97_LIFTS = (0.443506852043971, 0.882911075530934), (-0.052980118572961, -1.586134342059924)
_CELLS_IN_CACHE = 2**17


def undo(coefficients: Floats, splits: Sequence[Split]) -> None:
    for axis, transform, extent, length, shift in reversed(splits):
        box = coefficients[tuple(map(slice, extent))]
        work: Callable[[Floats], None] = _undo_haar if transform == Transform.HAAR else _undo_cdf97
        if transform == Transform.DCT:
            work = partial(_undo_dct, length=length, shift=shift)
        for_each(work, _bundles(np.moveaxis(box, axis, 0)), box.size)


def _bundles(lines: Floats) -> list[Floats]:
    """Sets of whole lines, small enough that the many passes of a transform stay in the processor's cache."""
    bundles = [lines]
    for axis in range(1, lines.ndim):
        ways = min(lines.shape[axis], -(-bundles[0].size // _CELLS_IN_CACHE))
        if ways > 1:
            bundles = [piece for bundle in bundles for piece in np.array_split(bundle, ways, axis)]
    return bundles


def _undo_haar(lines: Floats) -> None:
    lows, highs = (len(lines) + 1) // 2, len(lines) // 2
    low, high = lines[:lows] / math.sqrt(2), lines[lows:] * math.sqrt(2)
    low[:highs] -= high * 0.5
    lines[0::2] = low
    np.add(high, low[:highs], out=lines[1::2])


def _undo_cdf97(lines: Floats) -> None:
    lows, highs = (len(lines) + 1) // 2, len(lines) // 2
    # With the lines as columns, each step is one long loop over memory, whichever axis they came from.
    low = np.divide(lines[:lows], _CDF97_GAIN, order="C")
    high = np.multiply(lines[lows:], _CDF97_GAIN, order="C")
    sums = np.empty_like(low)
    for update, predict in _CDF97_LIFTS:
        np.add(high[:-1], high[1:], out=sums[1:highs])
        sums[0] = 2 * high[0]
        sums[highs:] = 2 * high[-1]
        sums *= update
        low -= sums
        np.add(low[:-1], low[1:], out=sums[:-1])
        sums[-1] = 2 * low[-1]
        sums *= predict
        high -= sums[:highs]
    lines[0::2] = low
    lines[1::2] = high


def _undo_dct(lines: Floats, length: int, shift: int) -> None:
    whole, rest = divmod(len(lines), length)
    frequencies = np.arange(length)
    band_starts = frequencies * whole + np.minimum(frequencies, rest)
    stretches = lines[band_starts + np.arange(whole)[:, None]].reshape(whole, length, -1)
    values = np.empty((len(lines), stretches.shape[2]))
    np.matmul(_cosines(length), stretches, out=values[: whole * length].reshape(stretches.shape))
    if rest:
        values[whole * length :] = _cosines(rest) @ lines[band_starts[:rest] + whole].reshape(rest, -1)
    line_values = values.reshape(lines.shape)
    lines[shift:] = line_values[: len(lines) - shift]
    lines[:shift] = line_values[len(lines) - shift :]


@lru_cache(maxsize=16)
def _cosines(size: int) -> Floats:
    """The orthonormal basis, with a column for each frequency."""
    i, k = np.ogrid[:size, :size]
    # A large angle would lose digits, so whole turns are taken off in integers.
    basis: Floats = np.cos(np.pi * (k * (2 * i + 1) % (4 * size)) / (2 * size)) * np.sqrt(np.where(k, 2, 1) / size)
    return basis

"""Which coefficients of a quantised part bear on a box of its entries."""

from collections.abc import Sequence
from itertools import accumulate

import numpy as np

from .._grid import Box, Shape
from .._schema import Message
from .._types import Indices
from .bands import Scan, Transform

_CDF97_REACH = 2
"""How many coefficients on either side of its own, in each half, an entry depends on."""


def support(scan: Scan, shape: Shape, axes: Sequence[Message], box: Box) -> tuple[Indices, Indices]:
    """Where those coefficients begin and end in each band. Both are in scan order, with a row for each band."""
    begins, ends = scan.starts.copy(), scan.starts + scan.sizes
    for column, a in enumerate(scan.axes):
        if a >= 0 and len(box[a]) < shape[a]:
            needed = _along(axes[a], shape[a], box[a].start, box[a].stop)
            bands = zip(scan.starts[:, column].tolist(), scan.sizes[:, column].tolist(), strict=True)
            within = np.clip([needed[band] for band in bands], 0, scan.sizes[:, column, None])
            begins[:, column], ends[:, column] = scan.starts[:, column] + within.T
    return begins, ends


def _along(axis: Message, size: int, begin: int, end: int) -> dict[tuple[int, int], tuple[int, int]]:
    """For the start and size of each range that a band can have on an axis, the needed indices within that range."""
    if axis.transform == Transform.DCT and axis.length == size:
        return {(0, size): (0, size)}
    needed = {(0, size): (begin, end)}
    if axis.transform == Transform.DCT:
        first, last = (begin - axis.shift) % size, (end - 1 - axis.shift) % size
        begin, end = (first // axis.length, last // axis.length + 1) if first <= last else (0, size)
        sizes = [(size - k + axis.length - 1) // axis.length for k in range(axis.length)]
        needed |= dict.fromkeys(zip(accumulate(sizes, initial=0), sizes, strict=False), (begin, end))
        size = sizes[0]
    reach = 0 if axis.transform == Transform.HAAR else _CDF97_REACH
    for _ in range(axis.levels):
        lows = (size + 1) // 2
        begin, end = max(0, begin // 2 - reach), (end + 1) // 2 + reach
        needed[0, lows] = needed[lows, size - lows] = begin, end
        size = lows
    return needed

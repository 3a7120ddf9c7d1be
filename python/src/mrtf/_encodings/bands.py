"""The bands of a quantised part (section 9.3 of the specification)."""

from bisect import bisect_right
from collections.abc import Sequence
from enum import IntEnum
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from .._errors import require
from .._grid import Shape, long_modes
from .._schema import Message
from .._types import Floats, Indices

_MOST_BANDS = 4096


class Transform(IntEnum):
    NONE = 0
    DCT = 1
    CDF97 = 2
    HAAR = 3


class Split(NamedTuple):
    """One stage along one axis, within the box at the array's corner that has sizes `extent`.

    `length` and `shift` are those of the axis's DCT.
    """

    axis: int
    transform: Transform
    extent: Shape
    length: int
    shift: int


def bands_and_splits(shape: Shape, axes: Sequence[Message]) -> tuple[Indices, list[Split]]:
    """QUANT-5. The bands have the indices (band, axis, 0 for the start or 1 for the size)."""
    stages = [axis.levels + (axis.transform == Transform.DCT) for axis in axes]
    bands, splits = [tuple((0, size) for size in shape)], []
    for pyramid in sorted({axis.pyramid for axis in axes}):
        lows, bands, low, stage = bands, [], list(shape), 0
        while active := [a for a, axis in enumerate(axes) if axis.pyramid == pyramid and stage < stages[a]]:
            extent = tuple(low)
            for a in active:
                transform, ways = Transform(axes[a].transform), 2
                if transform == Transform.DCT and stage == 0:
                    ways = 1 if axes[a].length == shape[a] else axes[a].length
                elif transform == Transform.DCT:
                    transform = Transform.CDF97
                require(len(bands) + len(lows) * ways <= _MOST_BANDS, f"there are more than {_MOST_BANDS} bands")
                sizes = [(low[a] - k + ways - 1) // ways for k in range(ways)]
                ranges = list(zip(accumulate(sizes, initial=0), sizes, strict=False))
                lows = [(*box[:a], piece, *box[a + 1 :]) for box in lows for piece in ranges]
                splits.append(Split(a, transform, extent, axes[a].length, axes[a].shift))
                low[a] = sizes[0]
            bands += [box for box in lows if any(box[a][0] > 0 for a in active)]
            lows = [box for box in lows if all(box[a][0] == 0 for a in active)]
            stage += 1
        bands += lows
    return np.array(bands, np.int64), splits


class Scan:
    """A part's bands, sorted, with their axes in scan order.

    Axes of size 1 matter only by their place among the last three, so the others are left out.
    """

    def __init__(self, shape: Shape, order: Sequence[int], bands: Indices) -> None:
        """The bands are those of the part without its axes of size 1."""
        place = {axis: a for a, axis in enumerate(long_modes(shape))}
        axes = [axis if axis in place else -1 for axis in [-1, -1, *order]]
        self.axes = [axis for axis in axes[:-3] if axis >= 0] + axes[-3:]
        """Each axis of the scan as an axis of the part, or -1 for one of size 1."""
        self._places = [place.get(axis, -1) for axis in self.axes]
        starts = np.pad(bands[..., 0], ((0, 0), (0, 1)))[:, self._places]
        sizes = np.pad(bands[..., 1], ((0, 0), (0, 1)), constant_values=1)[:, self._places]
        by_start = np.lexsort(starts.T[::-1])
        self.starts: Indices = starts[by_start]
        self.sizes: Indices = sizes[by_start]

    def ordered(self, numbers: Sequence[int], filler: int) -> Indices:
        """Numbers for the axes of the part, as numbers for those of the scan."""
        return np.array([numbers[axis] if axis >= 0 else filler for axis in self.axes], np.int64)

    def view(self, coefficients: Floats) -> Floats:
        moved = coefficients.transpose([a for a in self._places if a >= 0])
        return np.expand_dims(moved, [i for i, a in enumerate(self._places) if a < 0])


def orientations(starts: Indices) -> Indices:
    return np.asarray((starts[:, -3:] > 0) @ [4, 2, 1], np.int64)


def references(starts: Indices, sizes: Indices) -> Indices:
    """QUANT-6, for bands in scan order: a row of three for each, filled up with -1."""
    ends = starts + sizes
    # The edges of all bands make a grid, each of whose cells lies in one band, or outside the array.
    edges = [sorted({0, *column}) for column in ends.T.tolist()]

    def on_grid(cell: Sequence[int]) -> tuple[int, ...]:
        return tuple(bisect_right(line, index) - 1 for line, index in zip(edges, cell, strict=True))

    owners = np.full([len(line) - 1 for line in edges], -1, np.int16)
    for band, (start, end) in enumerate(zip(starts.tolist(), ends.tolist(), strict=True)):
        owners[tuple(map(slice, on_grid(start), on_grid(end)))] = band

    table = np.full((len(starts), 3), -1, np.int64)
    for band, (start, end) in enumerate(zip(starts.tolist(), ends.tolist(), strict=True)):
        cells = [[*start[:a], start[a] - 1, *start[a + 1 :]] for a in reversed(range(len(start))) if start[a] > 0]
        cells.append([max(0, first - 1) for first in start])
        if start[-2] > 0 and end[-1] < edges[-1][-1]:
            cells.append([*start[:-2], start[-2] - 1, end[-1]])
        found = [other for other in dict.fromkeys(int(owners[on_grid(cell)]) for cell in cells) if other < band][:3]
        table[band, : len(found)] = found
    return table

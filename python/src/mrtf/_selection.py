"""Which cells a read wants: in each mode, evenly spaced blocks. A plain read has blocks of one cell."""

import itertools
import operator
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from ._grid import Box, Shape, count
from ._types import Floats, Indices

_CHUNK_CELLS = 2**22


def indices(cells: range) -> Indices:
    """Unlike arange, this is exact near 2^63."""
    return cells.start + (cells.step if len(cells) > 1 else 1) * np.arange(len(cells), dtype=np.int64)


class Blocks(NamedTuple):
    """Blocks of one mode. The indices count from the start of the array or of a box, and may lie outside the box."""

    starts: range
    width: int
    end: int  # of the mode, where the last block stops short

    def overlap(self, cells: range) -> tuple[range, "Blocks"]:
        """The numbers of the blocks that reach into these cells, and those blocks as seen from the first cell."""
        first, stop = bisect_right(self.starts, cells.start - self.width), bisect_left(self.starts, cells.stop)
        kept = self.starts[first:stop]
        moved = range(kept.start - cells.start, kept.stop - cells.start, kept.step)
        return range(first, stop), Blocks(moved, self.width, self.end - cells.start)

    def pieces(self, size: int) -> Iterator[int]:
        """Which pieces the blocks touch, if the mode is cut into pieces of this size."""
        cell = 0
        while cell < self.end and (block := bisect_right(self.starts, cell - self.width)) < len(self.starts):
            piece = max(cell, self.starts[block]) // size
            yield piece
            cell = (piece + 1) * size

    def average(self, array: Floats, cell_width: int, size: int) -> Floats:
        """What indices 0 to size - 1 add to each block's mean. The array's middle axis has cells of this width."""
        starts = indices(self.starts)
        lengths = np.minimum(self.width, self.end - starts)
        low, high = np.maximum(starts, 0), np.minimum(starts + lengths, size)
        first = low // cell_width
        counts = (high - 1) // cell_width - first + 1
        offsets = np.cumsum(counts) - counts
        cells = np.arange(counts.sum()) + np.repeat(first - offsets, counts)
        low, high, lengths = (np.repeat(each, counts) for each in (low, high, lengths))
        covered = np.minimum(high - cells * cell_width, cell_width) - np.maximum(low - cells * cell_width, 0)
        shares = array.take(cells, axis=1)
        shares *= (covered / lengths)[:, None]
        return shares if len(cells) == len(starts) else np.add.reduceat(shares, offsets, axis=1)


def chunks(shape: Shape) -> Iterator[Box]:
    """Cuts a shape into boxes whose float64 values are small beside the machine's memory."""
    sizes = list(shape)
    while count(sizes) > _CHUNK_CELLS:
        # Boxes that are near to cubes repeat the least work on factors, but long rows are the fastest to copy.
        mode = sizes.index(max(sizes[:-1])) if count(sizes[:-1]) > sizes[-1] else len(sizes) - 1
        sizes[mode] = (sizes[mode] + 1) // 2
    cuts = [[range(n)[i : i + size] for i in range(0, n, size)] for n, size in zip(shape, sizes, strict=True)]
    return itertools.product(*cuts)


def pick(cells: Box, numbers: Box) -> Box:
    """The cells that have these places among the given ones."""
    return [own[chosen.start : chosen.stop] for own, chosen in zip(cells, numbers, strict=True)]


def parse_index(index: Any, shape: Shape) -> tuple[Sequence[range], Shape]:
    """NumPy's basic indexing: the cells of each mode, which may run backwards, and the shape of the result."""
    items = list(index) if isinstance(index, tuple) else [index]
    ellipses = [i for i, item in enumerate(items) if item is Ellipsis]
    given = sum(item is not None for item in items) - len(ellipses)
    if len(ellipses) > 1:
        raise IndexError("an index can have only one ellipsis")
    if given > len(shape):
        raise IndexError(f"too many indices: the array has {len(shape)} axes, but {given} were indexed")
    at = ellipses[0] if ellipses else len(items)
    items[at : at + 1] = [slice(None)] * (len(shape) - given)

    box: list[range] = []
    result = []
    for item in items:
        if item is None:
            result.append(1)
        elif isinstance(item, slice):
            box.append(range(shape[len(box)])[item])
            result.append(len(box[-1]))
        else:
            box.append(_single(item, len(box), shape[len(box)]))
    return box, tuple(result)


def _single(item: Any, axis: int, size: int) -> range:
    try:
        index = None if isinstance(item, bool | np.bool_) else operator.index(item)
    except TypeError:
        index = None
    if index is None:
        raise IndexError("only integers, slices, ... and None index a file; apply lists and masks to what they give")
    if not -size <= index < size:
        raise IndexError(f"index {index} is out of bounds for axis {axis} with size {size}")
    return range(index % size, index % size + 1)

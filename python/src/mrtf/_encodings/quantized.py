"""Quantised parts (section 9 of the specification)."""

from typing import TYPE_CHECKING

import numpy as np

from .._errors import FileError, require
from .._grid import Shape, around, count, long_modes, squeezed
from .._schema import Message
from .._threads import for_each
from .._types import Floats, Indices
from . import bands, transforms
from .bands import Transform
from .pieces import Pieces

if TYPE_CHECKING:
    from .._kernels.range_coder import Coder

_MOST_PIECES = 2**18
_LARGEST_EXPONENT = 800


class Quantized:
    def __init__(self, message: Message, shape: Shape, length: int) -> None:
        axes = len(shape)
        require(len(message.axes) == axes, f"there are {len(message.axes)} transforms for {axes} axes")
        for axis, size in zip(message.axes, shape, strict=True):
            _check_axis(axis, size)
        require(0 <= message.step <= 2.0**440, f"the step is {message.step}")
        require(len(message.centroids) <= 16, "there are more than 16 centroids")
        require(all(abs(centroid) <= 64 for centroid in message.centroids), "a centroid is more than a step")
        self._order = list(message.scan_order or range(axes))
        require(sorted(self._order) == list(range(axes)), "the scan order does not hold each axis once")
        require(sum(message.stream_lengths) <= length, "the streams are longer than the part")
        self._slabs = len(message.stream_lengths) + 1
        if self._slabs > 1 or message.slab_axis > 0:
            fits = message.slab_axis < axes and shape[message.slab_axis] >= self._slabs
            require(fits, f"axis {message.slab_axis} cannot be cut into {self._slabs} slabs")
        self._message = message
        self._shape = shape

    def decode(self, payload: memoryview) -> Floats:
        # Axes of size 1 have no transform, and matter only by their place among the last three of the scan.
        long = long_modes(self._shape)
        axes = [self._message.axes[a] for a in long]
        boxes, splits = bands.bands_and_splits(squeezed(self._shape), axes)
        require(self._slabs * len(boxes) <= _MOST_PIECES, f"there are more than {_MOST_PIECES} pieces")
        entries = np.zeros(squeezed(self._shape))
        if not payload:  # Zeros decode as "no" to every question.
            return entries

        from .._kernels import slab

        pieces = Pieces()
        streams = [payload[pieces.take(length)] for length in self._message.stream_lengths]
        streams.append(payload[pieces.end :])
        first = slab.start(streams[0])
        scales = self._read_scales(first)
        self._read_coefficients(first, streams, boxes, entries)
        transforms.undo(entries, splits, axes)
        for axis, factors in scales.items():
            around(entries, self._shape, axis)[...] *= factors[:, None]
        return entries

    def _read_scales(self, coder: "Coder") -> dict[int, Floats]:
        from .._kernels import jit, range_coder, slab

        scales, budget = {}, _LARGEST_EXPONENT
        for a, axis in enumerate(self._message.axes):
            if axis.scaled:
                codes = np.empty(self._shape[a], np.int64)
                range_coder.read_numbers(coder, slab.SCALES, jit.buffer(codes))
                exponents = np.cumsum(np.where(codes & 1, (codes + 1) >> 1, -(codes >> 1)))
                budget -= int(exponents.max())
                in_range = codes.min() >= 0 and codes.max() <= 2 * _LARGEST_EXPONENT and exponents.min() >= 0
                require(in_range and budget >= 0, "the exponents of the scales are negative or too large")
                scales[a] = np.exp2(exponents / 2)
        return scales

    def _read_coefficients(self, first: "Coder", streams: list[memoryview], boxes: Indices, entries: Floats) -> None:
        from .._kernels import jit, slab

        # Each axis of the scan as an axis of `entries`, where -1 stands for one of size 1.
        place = {axis: a for a, axis in enumerate(long_modes(self._shape))}
        order = [place.get(axis, -1) for axis in [-1, -1, *self._order]]
        order = [a for a in order[:-3] if a >= 0] + order[-3:]
        starts = np.pad(boxes[..., 0], ((0, 0), (0, 1)))[:, order]
        sizes = np.pad(boxes[..., 1], ((0, 0), (0, 1)), constant_values=1)[:, order]
        by_start = np.lexsort(starts.T[::-1])
        starts, sizes = starts[by_start], sizes[by_start]
        orientations, references = bands.orientations(starts), bands.references(starts, sizes)
        strides = np.array([count(entries.shape[a + 1 :]) for a in order], np.int64)
        centroids = jit.buffer(np.array(self._message.centroids or [0]) / 64)
        output = slab.Output(jit.buffer(entries), jit.ints(strides), self._message.step, centroids)
        cut = order.index(place[self._message.slab_axis]) if self._slabs > 1 else 0

        def read_slab(s: int) -> None:
            begin, end = sizes[:, cut] * s // self._slabs, sizes[:, cut] * (s + 1) // self._slabs
            origins, piece_sizes = starts @ strides + begin * strides[cut], sizes.copy()
            piece_sizes[:, cut] = end - begin
            coder = slab.start(streams[s]) if s else first
            sound = slab.decode(coder, origins, piece_sizes, orientations, references, output)
            require(sound, "an index is 2^52 or more")

        for_each(read_slab, [s for s, stream in enumerate(streams) if stream], entries.size)


def _check_axis(axis: Message, size: int) -> None:
    if axis.transform not in list(Transform):
        raise FileError("too_new", f"it has the unknown transform {axis.transform}")
    if axis.transform == Transform.DCT:
        fits = 2 <= axis.length <= min(size, 256) and axis.shift < axis.length
        fits = fits and axis.levels <= ((size - 1) // axis.length).bit_length()
    else:
        most_levels = 0 if axis.transform == Transform.NONE else (size - 1).bit_length()
        fits = axis.length == axis.shift == 0 and axis.levels <= most_levels
    require(fits, f"the length, shift or levels of a transform do not suit an axis of size {size}")

"""Quantised parts (section 9 of the specification)."""

from typing import TYPE_CHECKING

import numpy as np

from .._errors import FileError, require
from .._grid import Shape, around, long_modes, squeezed
from .._schema import Message
from .._types import Floats
from . import bands, transforms
from .bands import Scan, Transform
from .block_coding import scan_order
from .pieces import Pieces
from .resolutions import Resolutions
from .slabs import Slabs

if TYPE_CHECKING:
    from .._kernels.range_coder import Coder

_LARGEST_EXPONENT = 800


class Quantized:
    def __init__(self, message: Message, shape: Shape, length: int, has_block_coding: bool) -> None:
        axes = len(shape)
        require(len(message.axes) == axes, f"there are {len(message.axes)} transforms for {axes} axes")
        for axis, size in zip(message.axes, shape, strict=True):
            _check_axis(axis, size)
        require(0 <= message.step <= 2.0**440, f"the step is {message.step}")
        require(len(message.centroids) <= 16, "there are more than 16 centroids")
        require(all(abs(centroid) <= 64 for centroid in message.centroids), "a centroid is more than a step")
        self._order = scan_order(list(message.scan_order), axes)
        require(sum(message.stream_lengths) <= length, "the streams are longer than the part")
        block_coded = has_block_coding and message.HasField("block_coding")
        self._coding = Resolutions(message, shape) if block_coded else Slabs(message, shape)
        self._message = message
        self._shape = shape

    def decode(self, payload: memoryview) -> Floats:
        axes = [self._message.axes[a] for a in long_modes(self._shape)]  # The others have no transform.
        boxes, splits = bands.bands_and_splits(squeezed(self._shape), axes)
        scan = Scan(self._shape, self._order, boxes)
        pieces = Pieces()
        streams = [payload[pieces.take(length)] for length in self._message.stream_lengths]
        streams.append(payload[pieces.end :])
        entries = np.zeros(squeezed(self._shape))
        if isinstance(self._coding, Slabs):
            self._coding.check(scan)
            if not payload:  # Zeros decode as "no" to every question.
                return entries

            from .._kernels import slab

            first = slab.start(streams[0])
            scales = self._read_scales(first, slab.SCALES)
            self._coding.read(first, streams, scan, entries)
        else:
            from .._kernels import range_coder

            scales = self._read_scales(range_coder.start(memoryview(self._message.scales), 64), 0)
            self._coding.read(streams, scan, entries)
        transforms.undo(entries, splits, axes)
        for axis, factors in scales.items():
            around(entries, self._shape, axis)[...] *= factors[:, None]
        return entries

    def _read_scales(self, coder: "Coder", contexts: int) -> dict[int, Floats]:
        from .._kernels import jit, range_coder

        scales, budget = {}, _LARGEST_EXPONENT
        for a, axis in enumerate(self._message.axes):
            if axis.scaled:
                codes = np.empty(self._shape[a], np.int64)
                range_coder.read_numbers(coder, contexts, jit.buffer(codes))
                exponents = np.cumsum(np.where(codes & 1, (codes + 1) >> 1, -(codes >> 1)))
                budget -= int(exponents.max())
                in_range = codes.min() >= 0 and codes.max() <= 2 * _LARGEST_EXPONENT and exponents.min() >= 0
                require(in_range and budget >= 0, "the exponents of the scales are negative or too large")
                scales[a] = np.exp2(exponents / 2)
        return scales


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

"""Quantised parts (sections 9 and 19.4 of the specification)."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from .._errors import FileError, require
from .._grid import Box, Shape, around, long_modes, squeezed
from .._parts import Spread
from .._schema import Message
from .._types import Floats
from . import bands, transforms
from .bands import Scan, Transform
from .block_coding import scan_order
from .coarsening import Kept, coarsening, remaining
from .pieces import Data, Pieces
from .resolutions import Resolutions
from .slabs import Slabs
from .support import support

if TYPE_CHECKING:
    from .._kernels.range_coder import Coder

_LARGEST_EXPONENT = 800


class Quantized:
    def __init__(self, message: Message, shape: Shape, place: slice, has_block_coding: bool) -> None:
        axes = len(shape)
        require(len(message.axes) == axes, f"there are {len(message.axes)} transforms for {axes} axes")
        for axis, size in zip(message.axes, shape, strict=True):
            _check_axis(axis, size)
        require(0 <= message.step <= 2.0**440, f"the step is {message.step}")
        require(len(message.centroids) <= 16, "there are more than 16 centroids")
        require(all(abs(centroid) <= 64 for centroid in message.centroids), "a centroid is more than a step")
        self._order = scan_order(list(message.scan_order), axes)
        require(sum(message.stream_lengths) <= place.stop - place.start, "the streams are longer than the part")
        pieces = Pieces(place.start)
        self._streams = [pieces.take(length) for length in message.stream_lengths]
        self._streams.append(slice(pieces.end, place.stop))
        block_coded = has_block_coding and message.HasField("block_coding")
        self._coding = Resolutions(message, shape) if block_coded else Slabs(message, shape)
        self._message = message
        self._shape = shape

    def coarsening(self, factors: Shape) -> Sequence[Kept] | None:
        """What a preview by these factors keeps of each axis, or None if it can leave nothing out."""
        if isinstance(self._coding, Slabs):
            return None
        kept = coarsening(self._message.axes, factors)
        return None if all(map(Kept.is_all, kept, self._message.axes)) else kept

    def decode(self, data: Data, wanted: Box, kept: Sequence[Kept] | None) -> tuple[Floats, Shape, dict[int, Spread]]:
        """The entries, of which only the wanted ones need be right, and their shape.

        With a coarsening they are fewer samples, and each axis that has lost some comes with a spread.
        """
        axes, long = self._message.axes, long_modes(self._shape)  # An axis of size 1 has no transform.
        kept = kept or [Kept(axis.length, 0) for axis in axes]
        boxes, splits = bands.bands_and_splits(squeezed(self._shape), [axes[a] for a in long])
        shape = tuple(map(Kept.size, kept, axes, self._shape))
        entries = np.zeros([shape[a] for a in long])
        scales = self._read(data, Scan(self._shape, self._order, boxes), wanted, entries)
        transforms.undo(entries, remaining(splits, [kept[a] for a in long]))
        spreads = {a: own.spread(axes[a], self._shape[a]) for a, own in enumerate(kept) if not own.is_all(axes[a])}
        for a, factors in scales.items():
            if a in spreads:
                spreads[a].weights[...] *= factors
            else:
                around(entries, shape, a)[...] *= factors[:, None]
        return entries, shape, spreads

    def _read(self, data: Data, scan: Scan, wanted: Box, coefficients: Floats) -> dict[int, Floats]:
        """Fills in the coefficients, and gives the scales of each scaled axis."""
        if isinstance(self._coding, Slabs):
            self._coding.check(scan)
            streams = [data[stream] for stream in self._streams]
            if not any(streams):  # Zeros decode as "no" to every question.
                return {}

            from .._kernels import slab

            first = slab.start(streams[0])
            scales = self._read_scales(first, slab.SCALES)
            self._coding.read(first, streams, scan, coefficients)
            return scales

        from .._kernels import range_coder

        needed = support(scan, self._shape, self._message.axes, wanted)
        self._coding.read(data, self._streams, scan, needed, coefficients)
        return self._read_scales(range_coder.start(memoryview(self._message.scales), 64), 0)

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

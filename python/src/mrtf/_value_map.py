"""The map of a mapped tile (the requirements MAP-2 to MAP-4 of the specification)."""

import numpy as np
from numpy.typing import NDArray

from ._encodings.patches import Patch
from ._encodings.pieces import Pieces
from ._errors import require
from ._grid import Box, Shape, long_modes
from ._schema import Message, optional
from ._types import Floats, make_finite

_SCALE_STEPS = 32
_LARGEST_SCALE_CODE = 1000 * _SCALE_STEPS
_LARGEST_SHIFT = 2**53


class ValueMap:
    def __init__(self, message: Message, shape: Shape, pieces: Pieces) -> None:
        self._shape = shape
        self._mode: int = message.mode
        self._logarithmic: bool = message.logarithmic
        self._zeros = np.array(message.zeros, np.float64)
        codes, shifts = np.array(message.scales, np.int64), np.array(message.shifts, np.int64)
        size = shape[self._mode] if self._mode < len(shape) else None
        fits = len(self._zeros) in (0, 1, size) and len(codes) in (0, size) and len(shifts) == len(codes)
        require(size and fits, "its map does not have an entry for each index of a mode")
        in_range = (abs(codes) <= _LARGEST_SCALE_CODE) & (shifts >= -_LARGEST_SHIFT) & (shifts <= _LARGEST_SHIFT)
        require(np.isfinite(self._zeros).all() and in_range.all(), "a zero, scale or shift of its map is out of range")
        negative = optional(message, "negative")
        mixed = len(codes) if self._logarithmic else negative
        require(not mixed, "its map has a logarithm with scales, or signs without one")
        self._scales = np.ldexp(1 + codes % _SCALE_STEPS / _SCALE_STEPS, (codes // _SCALE_STEPS).astype(np.int32))
        self._shifts = shifts.astype(np.float64)
        self.negative = Patch(negative, shape, np.dtype(bool), pieces) if negative else None

    def apply(
        self, inner: Floats, box: Box, gaps: NDArray[np.bool_] | None, negative: NDArray[np.bool_] | None
    ) -> Floats:
        """The values of a box from those of the inner tile. Every array has an axis for each long mode of the tile."""
        absent = ~np.isfinite(inner) if gaps is None else ~np.isfinite(inner) | gaps
        zero = self._along(self._zeros, box) if len(self._zeros) else 0.0
        if self._logarithmic:
            distance = np.where(absent, 0.0, np.exp(inner))
            signed = distance if negative is None else np.where(negative, -distance, distance)
            return make_finite(np.asarray(zero + signed if len(self._zeros) else signed))
        if len(self._scales):
            inner = (inner + self._along(self._shifts, box)) * self._along(self._scales, box)
        return make_finite(np.where(absent, zero, inner))

    def _along(self, entries: Floats, box: Box) -> Floats:
        """One entry for all cells, or those of the box's indices along the mode."""
        if len(entries) == 1:
            return entries.reshape(())
        sizes = [len(box[mode]) if mode == self._mode else 1 for mode in long_modes(self._shape)]
        return np.take(entries, box[self._mode]).reshape(sizes)

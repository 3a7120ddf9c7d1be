"""The values of a tile (section 13 of the specification). Each piece of its data is decoded when it is first needed."""

import threading
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from ._encodings.patches import ExactCells, Patch
from ._encodings.pieces import Data
from ._errors import require
from ._formats import check_levels
from ._grid import Box, Shape, long_modes, view, whole
from ._layout import Layout, StoredPart, StoredTensor
from ._levels import Levels
from ._limits import Limits, check_limit
from ._parts import Part
from ._selection import Blocks
from ._types import Floats, make_finite, round_to

Decoded = TypeVar("Decoded")

_OVERHEAD_BYTES = 2**14


class StoredTile:
    def __init__(self, layout: Layout, data: Data, limits: Limits, wanted: Box | None = None) -> None:
        """A tile with a `wanted` box decodes only what that needs, and must not be asked for other cells."""
        require(layout.data_bytes <= len(data), f"its data have {len(data)} bytes, not {layout.data_bytes}")
        if layout.tensor:
            levels = [[(part.name, part.axes) for part in parts] for parts in layout.tensor.levels]
            check_levels(layout.tensor.format, levels, len(layout.shape))
        self.layout = layout
        self.shape = layout.shape
        self.tensor = layout.tensor
        self.memory = len(data) + layout.memory() + _OVERHEAD_BYTES
        self.wanted = wanted or whole(layout.shape)
        self._data = data
        self._inner = StoredTile(layout.inner, data, limits, wanted) if layout.inner else None
        self._limits = limits
        self._decoded: dict[object, Any] = {}
        self._lock = threading.RLock()

    def is_tensor_alone(self, top_level: int | None) -> bool:
        return self.layout.is_plain or (self._is_cut(top_level) and not (self.layout.gaps or self._inner))

    def has_preview(self, factors: Shape) -> bool:
        """Whether it is a tensor without gaps, of which a preview by these factors can leave out some bands."""
        tensor = self.tensor
        if tensor is None or self.layout.gaps:
            return False
        return any(
            part.coarsening(tensor.factors_on(factors, k)) for k, own in enumerate(tensor.levels) for part in own
        )

    def levels(self, top_level: int | None, preview: Shape | None = None) -> Levels:
        """The tensor, with the levels above `top_level` left empty. One for a preview can only give means."""
        tensor = self.layout.tensor
        assert tensor is not None
        self._check_memory(top_level)
        top = tensor.depth if top_level is None else top_level
        parts = [self._level(tensor, k, preview) if k <= top else [] for k in range(len(tensor.levels))]
        return replace(tensor.grid(), parts=parts)

    def means(self, blocks: Sequence[Blocks], top_level: int | None, shares: Floats) -> Floats:
        """What a tensor alone adds to the mean of each block, of which it covers these shares."""
        return self.levels(top_level).means(blocks).reshape(shares.shape)

    @np.errstate(all="ignore")
    def values(self, box: Box, top_level: int | None, rounded: bool) -> NDArray[Any]:
        """The cells of a box, in a new array: of the source type if rounded, and otherwise float64."""
        layout, cut = self.layout, self._is_cut(top_level)
        self._check_memory(top_level)
        if direct := layout.direct:
            cells = self._once(direct, lambda: direct.decode(self._data, self.wanted, self._gap_mask()))
            values = view(cells, layout.shape, box).astype(layout.dtype)
            values = self._clamped(values).astype(layout.dtype if rounded else np.float64, copy=False)
        else:
            values = self._mapped(box, top_level) if self._inner else self.levels(top_level).values(box)
            if not cut:
                values = self._corrected(values, box)
            if rounded:
                values = self._clamped(round_to(values, layout.dtype))
        for patch in None if cut else layout.replacements, layout.gaps:
            if patch:
                mask, exact = (view(array, layout.shape, box) for array in self._patch(patch))
                values = values.reshape(mask.shape)
                np.copyto(values, exact, where=mask)
        return values

    def gaps(self, box: Box) -> NDArray[np.bool_] | None:
        mask = self._gap_mask()
        return None if mask is None else view(mask, self.layout.shape, box)

    def masked(self, box: Box) -> NDArray[np.bool_] | None:
        """In a file with a mask, the masked cells; None if the tile has none."""
        gaps, unmasked = self.gaps(box), self.layout.unmasked_gaps
        if gaps is None or unmasked is None:
            return gaps
        masked: NDArray[np.bool_] = gaps & ~view(self._patch(unmasked).mask, self.layout.shape, box)
        return masked

    def _mapped(self, box: Box, top_level: int | None) -> Floats:
        inner, value_map = self._inner, self.layout.map
        assert inner is not None and value_map is not None
        sizes = [len(box[mode]) for mode in long_modes(self.shape)]
        negative = view(self._patch(value_map.negative).mask, self.shape, box) if value_map.negative else None
        return value_map.apply(
            inner.values(box, top_level, rounded=False).reshape(sizes), box, inner.gaps(box), negative
        )

    def _clamped(self, values: NDArray[Any]) -> NDArray[Any]:
        """Overwrites the values. Unlike `clip`, this leaves the sign of a zero alone."""
        if self.layout.clamp is not None:
            low, high = self.layout.clamp
            np.copyto(values, low, where=values < low)
            np.copyto(values, high, where=values > high)
        return values

    def forget(self) -> None:
        """Drops all that is decoded but the gaps, which are small."""
        if self._inner:
            self._inner.forget()
        with self._lock:
            self._decoded = {key: value for key, value in self._decoded.items() if key is self.layout.gaps}

    def decode_all(self) -> None:
        self.masked([range(1)] * len(self.layout.shape))
        self.values([range(1)] * len(self.layout.shape), None, rounded=False)

    def _is_cut(self, top_level: int | None) -> bool:
        tensor = (self._inner or self).tensor
        return top_level is not None and tensor is not None and tensor.depth > top_level

    def _check_memory(self, top_level: int | None) -> None:
        check_limit(self._limits, "memory", self.layout.memory(top_level), "it takes {} bytes when decoded")

    def _corrected(self, x: Floats, box: Box) -> Floats:
        corrections = self.layout.corrections
        if corrections is None:
            return x
        cells = self._once(corrections, lambda: corrections.steps.decode(self._data, self.wanted, self._gap_mask()))
        steps = view(cells, self.layout.shape, box)
        x = x.reshape(steps.shape)
        x += np.multiply(steps, corrections.step, dtype=np.float64)
        return make_finite(x)

    def _gap_mask(self) -> NDArray[np.bool_] | None:
        return self._patch(self.layout.gaps).mask if self.layout.gaps else None

    def _patch(self, patch: Patch) -> ExactCells:
        return self._once(patch, lambda: patch.decode(self._data))

    def _level(self, tensor: StoredTensor, k: int, preview: Shape | None) -> list[Part]:
        cells, factors = tensor.cells_under(self.wanted, k), preview and tensor.factors_on(preview, k)
        return [self._part(part, cells, factors) for part in tensor.levels[k]]

    def _part(self, part: StoredPart, cells: Box, factors: Shape | None) -> Part:
        kept = part.coarsening(factors) if factors else None
        return self._once((part, kept and tuple(kept)), lambda: part.decode(self._data, cells, kept))

    def _once(self, key: object, decode: Callable[[], Decoded]) -> Decoded:
        with self._lock:
            if key not in self._decoded:
                self._decoded[key] = decode()
            decoded: Decoded = self._decoded[key]
            return decoded

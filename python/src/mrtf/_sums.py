"""Arrays that are weighted sums of others (the requirements SUM-1 to SUM-6 of the specification)."""

import math
import threading
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import reduce
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._errors import require
from ._features import SUM
from ._grid import Box, Shape, count, placed, shape_of, squeezed, view, whole
from ._layout import Layout, StoredTensor
from ._level_sums import weighted_sum
from ._levels import Levels
from ._limits import Limits, check_limit
from ._metadata import Metadata, metadata_of, source_type, unpack
from ._schema import Message
from ._selection import Blocks
from ._stored_tile import StoredTile
from ._types import DType, Floats

_MOST_NESTED = 16
_MOST_TERMS = 4096
_FEW_BYTES = 2**28


@dataclass(frozen=True)
class Term:
    weight: float
    dtype: DType
    metadata: Metadata
    sum: "Sum | None"


@dataclass(frozen=True)
class Sum:
    terms: Sequence[Term]
    dense: bool

    def stored_types(self) -> list[DType]:
        """The source type of each stored tile that makes one tile of the sum."""
        return [each for term in self.terms for each in (term.sum.stored_types() if term.sum else [term.dtype])]

    def tensor(self, layouts: Iterator[Layout]) -> StoredTensor | None:
        """The first term's tensor, which gives the format and the grid; None if the tile counts as direct."""
        tensors = [term.sum.tensor(layouts) if term.sum else _plain_tensor(next(layouts)) for term in self.terms]
        by_slice = any(term.metadata.packing_axis is not None for term in self.terms)
        return None if self.dense or by_slice or None in tensors else tensors[0]

    def tile(self, place: Box, stored: Iterator[StoredTile], limits: Limits) -> "SumTile":
        tiles = [term.sum.tile(place, stored, limits) if term.sum else next(stored) for term in self.terms]
        return SumTile(self, place, tiles, limits)


def _plain_tensor(layout: Layout) -> StoredTensor | None:
    return None if layout.has_corrections else layout.tensor


def sum_of(header: Message, shape: Shape) -> Sum | None:
    """The sum that a header describes, if any."""
    arrays, terms = [header], 0
    for _ in range(_MOST_NESTED + 1):
        arrays = [term.array for array in arrays if SUM in array.required_features for term in array.sum.terms]
        terms += len(arrays)
        require(terms <= _MOST_TERMS, f"a sum has more than {_MOST_TERMS} terms")
    require(not arrays, f"more than {_MOST_NESTED} sums lie inside one another")
    return _parsed(header, shape)


def _parsed(header: Message, shape: Shape) -> Sum | None:
    if SUM not in header.required_features:
        return None
    require(source_type(header) == np.float64, "a sum is not float64")
    require(header.sum.terms, "a sum has no terms")
    terms = []
    for term in header.sum.terms:
        require(math.isfinite(term.weight), f"a term has the weight {term.weight}")
        dtype = source_type(term.array)
        terms.append(Term(term.weight, dtype, metadata_of(term.array, dtype, shape), _parsed(term.array, shape)))
    return Sum(terms, header.sum.dense)


class SumTile:
    """A tile whose values come from those of its terms. It is read as a StoredTile is."""

    def __init__(self, sum: Sum, place: Box, tiles: Sequence["StoredTile | SumTile"], limits: Limits) -> None:
        self.shape = shape_of(place)
        self.wanted = whole(self.shape)
        self._place = place
        self._terms = list(zip(sum.terms, tiles, strict=True))
        self._limits = limits
        self.tensor = sum.tensor(self.layouts())
        if self.tensor is None:
            check_limit(limits, "dense_cells", count(self.shape), "it has {} cells that are not in a tensor")
        # Many large terms are added up once and forgotten, so that a long sum takes no more memory than its result.
        sizes, dense = [tile.memory for tile in tiles], 8 * count(self.shape)
        self._keeps_terms = math.fsum(sizes) <= max(_FEW_BYTES, 2 * dense + max(sizes))
        self.memory: int = int(math.fsum(sizes)) if self._keeps_terms else 2 * dense + max(sizes)
        self._whole: dict[int | None, Floats] = {}
        self._lock = threading.Lock()

    def layouts(self) -> Iterator[Layout]:
        for _, tile in self._terms:
            yield from tile.layouts() if isinstance(tile, SumTile) else [tile.layout]

    def is_tensor_alone(self, top_level: int | None) -> bool:
        return self.tensor is not None and self._keeps_terms and not any(layout.gaps for layout in self.layouts())

    def levels(self, top_level: None) -> Levels:
        """The terms as one tensor, in the first one's format and on its grid."""
        terms = [
            (term.weight, term.metadata.scale, term.metadata.offset, tile.levels(top_level))
            for term, tile in self._terms
        ]
        return weighted_sum(terms, self._limits)

    def means(self, blocks: Sequence[Blocks], top_level: int | None, shares: Floats) -> Floats:
        total = np.zeros(shares.shape)
        for term, tile in self._terms:
            if (top := self._top_of(tile, top_level)) != -1:
                means = tile.means(blocks, top, shares)
                total += (means * term.metadata.scale + shares * term.metadata.offset) * term.weight
        return total

    def values(self, box: Box, top_level: int | None, rounded: bool) -> NDArray[Any]:
        """The cells of a box, in a new array. A sum is float64, so rounding changes nothing."""
        check_limit(self._limits, "memory", self.memory, "it takes {} bytes when decoded")
        if self._keeps_terms:
            return self._added(box, top_level)
        with self._lock:
            if top_level not in self._whole:
                self._whole = {top_level: self._added(self.wanted, top_level)}
            return view(self._whole[top_level], self.shape, box).copy()

    @np.errstate(all="ignore")
    def _added(self, box: Box, top_level: int | None) -> Floats:
        terms = (self._weighted(term, tile, box, top_level) for term, tile in self._terms)
        total: Floats = np.asarray(reduce(np.add, terms))
        gaps = self.gaps(box)
        accounted = np.isfinite(total) if gaps is None else np.isfinite(total) | gaps.reshape(total.shape)
        require(accounted.all(), "the sum of its terms overflows float64")
        total[np.isnan(total)] = np.nan  # Processors differ in the NaN that they make.
        return total

    def _weighted(self, term: Term, tile: "StoredTile | SumTile", box: Box, top_level: int | None) -> Floats:
        top = self._top_of(tile, top_level)
        values: Floats = tile.values(box, 0 if top == -1 else top, rounded=False).reshape(squeezed(shape_of(box)))
        gaps = tile.gaps(box)
        gaps = np.zeros(values.shape, bool) if gaps is None else gaps.reshape(values.shape)
        values[gaps & np.isfinite(values)] = np.nan
        unpack(values, term.metadata, placed(box, self._place))
        if top == -1:
            values[~gaps] = 0
        if not self._keeps_terms:
            tile.forget()
        return values * term.weight

    def _top_of(self, tile: "StoredTile | SumTile", top_level: int | None) -> int | None:
        """The finest level of a term that counts up to a level of the sum: None for all of it, and -1 for none."""
        if top_level is None or self.tensor is None or tile.tensor is None or top_level >= self.tensor.depth:
            return None
        return tile.tensor.grid().levels_held_by(self.tensor.grid(), top_level) - 1

    def gaps(self, box: Box) -> NDArray[np.bool_] | None:
        masks = [mask for _, tile in self._terms if (mask := tile.gaps(box)) is not None]
        return reduce(np.logical_or, masks) if masks else None

    def masked(self, box: Box) -> NDArray[np.bool_] | None:
        return self.gaps(box)

    def forget(self) -> None:
        self._whole = {}
        for _, tile in self._terms:
            tile.forget()

    def decode_all(self) -> None:
        for _, tile in self._terms:
            tile.decode_all()
            tile.forget()

"""Puts a region of the array together from the tiles that it touches."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._container import Container
from ._errors import located
from ._grid import Box, Shape, around, count, replaced, shape_of, squeezed, view
from ._limits import check_limit
from ._selection import Blocks, chunks, pick
from ._stored_tile import StoredTile
from ._threads import for_each
from ._types import DType, Floats


@dataclass(frozen=True)
class Reading:
    """A way to read a file. Its modes are the file's, contracted ones included."""

    container: Container
    stored: bool
    rounded: bool = True
    top_level: int | None = None
    factors: Shape | None = None
    """If given, the cells that are read are the means of blocks of this shape."""

    @property
    def dtype(self) -> DType:
        source, metadata = self.container.dtype, self.container.metadata
        if not self.rounded or self.factors or self._unpacks:
            return np.dtype(np.float64)
        return source if self.stored or not metadata.fill_values else _with_nan(source)

    @property
    def _unpacks(self) -> bool:
        return not self.stored and (self.container.metadata.scale, self.container.metadata.offset) != (1, 0)

    def read(self, box: Box) -> NDArray[Any]:
        """The cells of a box whose ranges rise."""
        container, shape = self.container, shape_of(box)
        with located(container.name):
            size = count(shape) * (17 if self.factors else self.dtype.itemsize)
            check_limit(container.limits, "memory", size, "the result takes {} bytes")
            blocks = [
                Blocks(range(own.start * width, own.stop * width, own.step * width), width, end)
                for own, width, end in zip(box, self.factors or [1] * len(box), container.shape, strict=True)
            ]
            out = np.zeros(squeezed(shape), self.dtype)
            shares = np.zeros(squeezed(shape)) if self.factors else None
        for number in self._tiles(blocks):
            target, local = _overlap(blocks, container.tiling.box(number))
            with located(container.place(number)):
                tile, region = container.tile(number), view(out, shape, target)
                if shares is None:
                    self._copy(tile, [own.starts for own in local], region)
                else:
                    self._add_means(tile, local, region, view(shares, shape, target))
        if shares is not None:
            with np.errstate(all="ignore"):
                out /= shares
            self._unpack(out)
        return out

    def _tiles(self, blocks: Sequence[Blocks]) -> Iterator[int]:
        tiling = self.container.tiling
        pieces = [own.pieces(size) for own, size in zip(blocks, tiling.sizes, strict=True)]
        return map(tiling.number, itertools.product(*pieces))

    def _copy(self, tile: StoredTile, cells: Box, out: NDArray[Any]) -> None:
        shape = shape_of(cells)

        def copy_chunk(chunk: Box) -> None:
            target = view(out, shape, chunk)
            values = tile.values(pick(cells, chunk), self.top_level, self.rounded).reshape(target.shape)
            with np.errstate(invalid="ignore"):  # A signalling NaN may be widened.
                target[...] = values
            if not self.stored:
                self._unpack(target)
                if self.container.metadata.fill_values:
                    target[self._is_fill(values)] = np.nan

        for_each(copy_chunk, list(chunks(shape)), out.size)

    def _add_means(self, tile: StoredTile, blocks: Sequence[Blocks], sums: Floats, shares: Floats) -> None:
        """Adds the tile's part of each block's mean, and the share of the block that this covers."""
        shape, tile_shape = shape_of([own.starts for own in blocks]), tile.layout.shape
        if tile.is_tensor_alone(self.top_level):
            sums += tile.levels(self.top_level).means(blocks).reshape(sums.shape)
            shares += _average(np.ones(1), blocks, tile_shape, tile_shape).reshape(sums.shape)
            return
        hull = [
            range(max(own.starts[0], 0), min(own.starts[-1] + own.width, size))
            for own, size in zip(blocks, tile_shape, strict=True)
        ]
        for box in map(partial(pick, hull), chunks(shape_of(hull))):
            target, local = _overlap(blocks, box)
            if all(target):
                values = tile.values(box, self.top_level, rounded=False).reshape(-1)
                present = np.isfinite(values) & ~self._is_fill(values)
                if (gaps := tile.gaps(box)) is not None:
                    present &= ~gaps.reshape(-1)
                for total, cells in (sums, np.where(present, values, 0)), (shares, present.astype(np.float64)):
                    region = view(total, shape, target)
                    region += _average(cells, local, shape_of(box), (1,) * len(box)).reshape(region.shape)

    def _is_fill(self, values: NDArray[Any]) -> NDArray[np.bool_]:
        return np.isin(values, np.array(self.container.metadata.fill_values, self.container.dtype))

    def _unpack(self, values: NDArray[Any]) -> None:
        if self._unpacks:
            with np.errstate(all="ignore"):
                values *= self.container.metadata.scale
                values += self.container.metadata.offset


def _with_nan(dtype: DType) -> DType:
    return dtype if dtype.kind == "f" else np.dtype(np.float32 if dtype.itemsize <= 2 else np.float64)


def _overlap(blocks: Sequence[Blocks], box: Box) -> tuple[Box, Sequence[Blocks]]:
    both = [own.overlap(cells) for own, cells in zip(blocks, box, strict=True)]
    return [numbers for numbers, _ in both], [local for _, local in both]


def _average(array: Floats, blocks: Sequence[Blocks], box_shape: Shape, widths: Shape) -> Floats:
    """What a box adds to the mean of each block, if the array gives its values on cells of these widths."""
    shape = tuple(size // width for size, width in zip(box_shape, widths, strict=True))
    for mode, own in enumerate(blocks):
        array = own.average(around(array, shape, mode), widths[mode], box_shape[mode])
        shape = replaced(shape, mode, array.shape[1])
    return array

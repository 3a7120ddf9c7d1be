"""Puts a region of the array together from the tiles that it touches."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._container import AnyTile, Container
from ._errors import located
from ._grid import Box, Shape, around, count, placed, replaced, shape_of, squeezed, view
from ._levels import Levels
from ._limits import check_limit
from ._metadata import unpack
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
    is_preview: bool = False
    """Whether those means may be approximated from the coarse bands."""
    gives_mask: bool = False
    """Whether to read, in place of the values, which cells are masked."""

    @property
    def dtype(self) -> DType:
        source = self.container.dtype
        if self.gives_mask:
            return np.dtype(bool)
        if not self.rounded or self.factors or self._unpacks:
            return np.dtype(np.float64)
        return source if self.stored or not self._declares_gaps else _with_nan(source)

    @property
    def _declares_gaps(self) -> bool:
        metadata = self.container.metadata
        return bool(metadata.fill_values) or metadata.valid_range is not None or metadata.masked

    @property
    def _unpacks_slices(self) -> bool:
        """If so, a block may span several packings, and its values are unpacked before they are averaged."""
        return self._unpacks and self.container.metadata.packing_axis is not None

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
            place = container.tiling.box(number)
            target, local = _overlap(blocks, place)
            with located(container.place(number)):
                hull = _hull(local, shape_of(place))
                needs_all = shape_of(hull) == shape_of(place) and not self.is_preview
                tile, region = container.tile(number, None if needs_all else hull), view(out, shape, target)
                if shares is None:
                    self._copy(tile, place, [own.starts for own in local], region)
                else:
                    self._add_means(tile, place, local, region, view(shares, shape, target))
        if shares is not None:
            with np.errstate(all="ignore"):
                out /= shares
            if not self._unpacks_slices:
                self._unpack(out, box)
        return out

    def _tiles(self, blocks: Sequence[Blocks]) -> Iterator[int]:
        tiling = self.container.tiling
        pieces = [own.pieces(size) for own, size in zip(blocks, tiling.sizes, strict=True)]
        return map(tiling.number, itertools.product(*pieces))

    def _copy(self, tile: AnyTile, place: Box, cells: Box, out: NDArray[Any]) -> None:
        shape = shape_of(cells)

        def copy_chunk(chunk: Box) -> None:
            target, box = view(out, shape, chunk), pick(cells, chunk)
            if self.gives_mask:
                target[...] = self._masked(tile, box).reshape(target.shape)
                return
            values = tile.values(box, self.top_level, self.rounded).reshape(target.shape)
            with np.errstate(invalid="ignore"):  # A signalling NaN may be widened.
                target[...] = values
            if not self.stored:
                self._unpack(target, placed(box, place))
                if self._declares_gaps:
                    target[self._is_missing(tile, box, values)] = np.nan

        for_each(copy_chunk, list(chunks(shape)), out.size)

    def _add_means(self, tile: AnyTile, place: Box, blocks: Sequence[Blocks], sums: Floats, shares: Floats) -> None:
        """Adds the tile's part of each block's mean, and the share of the block that this covers."""
        shape, tile_shape = shape_of([own.starts for own in blocks]), tile.shape
        coarse = self._coarse_levels(tile)
        if coarse or (tile.is_tensor_alone(self.top_level) and not self._unpacks_slices):
            covered = _average(np.ones(1), blocks, tile_shape, tile_shape).reshape(sums.shape)
            sums += coarse.means(blocks).reshape(sums.shape) if coarse else tile.means(blocks, self.top_level, covered)
            shares += covered
            return
        hull = _hull(blocks, tile_shape)
        for box in map(partial(pick, hull), chunks(shape_of(hull))):
            target, local = _overlap(blocks, box)
            if all(target):
                values = tile.values(box, self.top_level, rounded=False).reshape(-1)
                present = np.isfinite(values) & ~self._is_fill(values)
                if (gaps := tile.gaps(box)) is not None:
                    present &= ~gaps.reshape(-1)
                if self._unpacks_slices:
                    self._unpack(values.reshape(squeezed(shape_of(box))), placed(box, place))
                for total, cells in (sums, np.where(present, values, 0)), (shares, present.astype(np.float64)):
                    region = view(total, shape, target)
                    region += _average(cells, local, shape_of(box), (1,) * len(box)).reshape(region.shape)

    def _coarse_levels(self, tile: AnyTile) -> Levels | None:
        """What a preview takes in place of the tile, leaving out its corrections too; None if it takes exact means."""
        if not (self.is_preview and self.factors and isinstance(tile, StoredTile)) or self._unpacks_slices:
            return None
        return tile.levels(self.top_level, self.factors) if tile.has_preview(self.factors) else None

    def _is_fill(self, values: NDArray[Any]) -> NDArray[np.bool_]:
        return np.isin(values, np.array(self.container.metadata.fill_values, self.container.dtype))

    def _masked(self, tile: AnyTile, box: Box) -> NDArray[np.bool_]:
        masked = tile.masked(box) if self.container.metadata.masked else None
        return np.zeros(count(shape_of(box)), bool) if masked is None else masked

    def _is_missing(self, tile: AnyTile, box: Box, values: NDArray[Any]) -> NDArray[np.bool_]:
        """The cells that become NaN. An infinity is missing too, but stays as it is."""
        metadata = self.container.metadata
        if metadata.valid_range is None and not metadata.masked:
            return self._is_fill(values)
        # Before rounding, a valid cell may lie outside the range, so only the tile's list tells.
        listed = self._masked(tile, box) if self.rounded else tile.gaps(box)
        missing = np.zeros(values.shape, bool) if listed is None else listed.reshape(values.shape)
        if self.rounded and metadata.valid_range is not None:
            missing = missing | (values < metadata.valid_range[0]) | (values > metadata.valid_range[1])
        return np.asarray(self._is_fill(values) | (missing & np.isfinite(values)))

    def _unpack(self, values: NDArray[Any], box: Box) -> None:
        """Turns the stored values of a box of the array into physical ones, in place."""
        if self._unpacks:
            unpack(values, self.container.metadata, box)


def _with_nan(dtype: DType) -> DType:
    return dtype if dtype.kind == "f" else np.dtype(np.float32 if dtype.itemsize <= 2 else np.float64)


def _hull(blocks: Sequence[Blocks], shape: Shape) -> Box:
    """The smallest box of a tile of this shape that holds its share of the blocks."""
    return [
        range(max(own.starts[0], 0), min(own.starts[-1] + own.width, size))
        for own, size in zip(blocks, shape, strict=True)
    ]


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

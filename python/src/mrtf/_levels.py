"""Evaluates a sum of levels (section 6 of the specification) without expanding more than is asked for."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ._cosines import resample
from ._errors import require
from ._formats import FORMATS
from ._grid import Box, Shape, around, cell_widths, pieces, replaced, shape_of, squeezed
from ._parts import Part
from ._selection import Blocks, indices
from ._types import Floats, Indices, make_finite


@dataclass(frozen=True)
class Levels:
    format: str
    shape: Shape
    batch: Shape
    exponent: int
    parts: Sequence[Sequence[Part]]
    """For each level, coarse to fine."""
    cosine_modes: Shape = ()

    def widths(self, level: int) -> Shape:
        return cell_widths(self.shape, self.batch, len(self.parts) - 1 - level)

    def levels_held_by(self, other: "Levels", level: int) -> int:
        """How many of these levels, from the coarsest on, a level of another tensor's grid can hold (SUM-5)."""
        theirs = other.widths(level)

        def is_held(mode: int, own: int) -> bool:
            size, width = self.shape[mode], theirs[mode]
            if own >= size or width == 1:
                return True
            if mode in self.cosine_modes:
                return mode in other.cosine_modes and pieces((size,), (own,)) <= pieces((size,), (width,))
            return mode not in other.cosine_modes and own % width == 0

        return sum(all(is_held(mode, own) for mode, own in enumerate(self.widths(k))) for k in range(len(self.parts)))

    def extended(self, k: int, other: "Levels", level: int) -> list[Part]:
        """The parts of level k on a level of another tensor's grid that holds it."""
        modes = zip(self.shape, other.widths(level), self.widths(k), strict=True)
        sizes = pieces(self.shape, other.widths(level))
        cells = [
            range(sizes[mode]) if mode in self.cosine_modes else np.arange(0, size, width, dtype=np.int64) // own
            for mode, (size, width, own) in enumerate(modes)
        ]
        return [self._sampled(part, cells, sizes) for part in self.parts[k]]

    def runs(self, level: int) -> Shape:
        """The widths of the runs of indices on which an extended level is constant."""
        return tuple(1 if mode in self.cosine_modes else width for mode, width in enumerate(self.widths(level)))

    def on_runs(self, part: Part, wanted: Sequence[range | Indices]) -> Part:
        """A part of a level with a value for each of the wanted runs of each mode."""
        return self._sampled(part, wanted, self.shape)

    def _sampled(self, part: Part, wanted: Sequence[range | Indices], sizes: Shape) -> Part:
        """Some cells of a part. In a cosine mode they are cells of the part once it is extended to the given size."""
        if not self.cosine_modes:
            return part.select(wanted)

        def interpolate(mode: int, array: Floats) -> Floats:
            if mode not in self.cosine_modes:
                return array
            return resample(array, sizes[mode]).take(np.asarray(wanted[mode]), axis=1)

        stored = dict(zip(part.axes, part.shape, strict=True))
        cells = [range(stored.get(mode, 1)) if mode in self.cosine_modes else own for mode, own in enumerate(wanted)]
        return part.select(cells).mapped(interpolate)

    @np.errstate(all="ignore")
    def values(self, box: Box) -> Floats:
        """The cells of a box, in a new array. Levels are summed from the coarsest, each on its own grid."""
        total: Floats | None = None
        coarse: Sequence[Indices] = []
        for level, parts in enumerate(self.parts):
            if parts:
                cells = [_covering(own, width) for own, width in zip(box, self.runs(level), strict=True)]
                dense = FORMATS[self.format].expand([self.on_runs(part, cells) for part in parts])
                fine = [indices(own) // width for own, width in zip(box, self.runs(level), strict=True)]
                if total is not None:
                    total = _refine(total, coarse, fine)
                    dense = dense + total.reshape(dense.shape)
                total, coarse = dense, fine
        if total is None:
            return np.zeros(squeezed(shape_of(box)))
        return self._scaled(_refine(total, coarse, [indices(own) for own in box]))

    @np.errstate(all="ignore")
    def means(self, blocks: Sequence[Blocks]) -> Floats:
        """What the tensor adds to the mean of each block. Only the parts are averaged, and the result expanded."""
        total = np.zeros(squeezed(shape_of([own.starts for own in blocks])))
        for level, parts in enumerate(self.parts):
            if parts:
                total += self._level_means(level, blocks).reshape(total.shape)
        return self._scaled(total)

    def _level_means(self, level: int, blocks: Sequence[Blocks]) -> Floats:
        widths = self.runs(level)
        cells, near = [], []
        for own, width, size in zip(blocks, widths, self.shape, strict=True):
            low, high = max(own.starts[0], 0), min(own.starts[-1] + own.width, size)
            cells.append(range(low // width, (high - 1) // width + 1))
            near.append(own.overlap(range(cells[-1].start * width, size))[1])

        def averaged(part: Part) -> Part:
            def average(mode: int, array: Floats) -> Floats:
                if mode in part.spreads:
                    array = part.spreads[mode].apply(array, cells[mode])
                return near[mode].average(array, widths[mode], self.shape[mode] - cells[mode].start * widths[mode])

            samples = {
                mode: range(size) for mode, size in zip(part.axes, part.shape, strict=True) if mode in part.spreads
            }
            return self.on_runs(part, [samples.get(mode, own) for mode, own in enumerate(cells)]).mapped(average)

        return FORMATS[self.format].expand([averaged(part) for part in self.parts[level]])

    def _scaled(self, total: Floats) -> Floats:
        if abs(self.exponent) < 1000:  # The power is a float64, and a product is faster than ldexp.
            scaled = np.multiply(total, 2.0**self.exponent, order="C")
        else:
            scaled = np.ldexp(total, self.exponent, order="C")
        if np.isfinite(scaled).all():
            return scaled
        require(np.isfinite(total).all(), "the products of its parts overflow float64")
        return make_finite(scaled)


def _covering(wanted: range, width: int) -> range | Indices:
    """The cells of this width in which the wanted indices lie."""
    if width == 1:
        return wanted
    if wanted.step <= width or len(wanted) == 1:
        return range(wanted[0] // width, wanted[-1] // width + 1)
    return indices(wanted) // width


def _refine(array: Floats, coarse: Sequence[Indices], fine: Sequence[Indices]) -> Floats:
    """Extends an array to a finer grid. For each mode, both lists give the cell of every wanted index."""
    starts = [np.diff(cells, prepend=-1) > 0 for cells in coarse]
    shape = tuple(int(own.sum()) for own in starts)
    for mode in reversed(range(len(shape))):
        parents = (np.cumsum(starts[mode]) - 1)[np.diff(fine[mode], prepend=-1) > 0]
        if len(parents) > shape[mode]:
            array, shape = around(array, shape, mode).take(parents, axis=1), replaced(shape, mode, len(parents))
    return array

"""A part of a level: a dense array, each of whose axes follows a mode or is a rank axis."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

import numpy as np

from ._grid import Shape, around, long_modes, replaced, shape_of, view
from ._types import Floats, Indices

Axes: TypeAlias = tuple[int, ...]
"""As in a file: j >= 0 follows mode j, and -r is a rank axis of size r."""


def part_shape(axes: Axes, level_shape: Shape) -> Shape:
    return tuple(level_shape[axis] if axis >= 0 else -axis for axis in axes)


class Spread(NamedTuple):
    """How fewer samples stand for the indices of an axis: each is a weighted sum of a few."""

    samples: Indices
    """A column for each index."""
    weights: Floats
    """One for each entry of `samples`."""

    def apply(self, array: Floats, cells: range) -> Floats:
        """These indices, from the samples along the middle one of three axes."""
        wanted = slice(cells.start, cells.stop)
        spread = np.zeros((array.shape[0], len(cells), array.shape[2]))
        for samples, weights in zip(self.samples[:, wanted], self.weights[:, wanted], strict=True):
            spread += array.take(samples, axis=1) * weights[:, None]
        return spread


@dataclass(frozen=True)
class Part:
    name: str
    axes: Axes
    shape: Shape
    entries: Floats
    spreads: Mapping[int, Spread] = field(default_factory=dict)
    """In a preview, the modes in which the part has only samples."""

    def select(self, cells: Sequence[range | Indices]) -> "Part":
        """The part of the level that has only these cells of each mode."""
        wanted = [cells[axis] if axis >= 0 else range(-axis) for axis in self.axes]
        box = [own if isinstance(own, range) else range(size) for own, size in zip(wanted, self.shape, strict=True)]
        shape, entries = shape_of(box), view(self.entries, self.shape, box)
        for a, own in enumerate(wanted):
            if not isinstance(own, range):
                entries, shape = around(entries, shape, a).take(own, axis=1), replaced(shape, a, len(own))
        return Part(self.name, self.axes, shape, entries)

    def mapped(self, linear: Callable[[int, Floats], Floats]) -> "Part":
        """The part after a linear map on each mode. `linear(mode, array)` acts on the middle one of three axes."""
        shape, entries = self.shape, self.entries
        for a, axis in enumerate(self.axes):
            if axis >= 0:
                entries = linear(axis, around(entries, shape, a))
                shape = replaced(shape, a, entries.shape[1])
        return Part(self.name, self.axes, shape, entries)

    def array(self) -> Floats:
        return self.entries.reshape(self.shape)


def in_mode_order(entries: Floats, sizes: Shape, order: Sequence[int]) -> Floats:
    """An array whose axes have these sizes and are these modes, with the modes put in rising order."""
    long = long_modes(sizes)
    return entries.reshape([sizes[a] for a in long]).transpose(np.argsort([order[a] for a in long]))

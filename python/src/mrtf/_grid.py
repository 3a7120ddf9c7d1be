"""Shapes, and the two ways to cut one: into tiles (HEAD-5), and into the cells of a level (TENSOR-2).

A file may have more modes than NumPy allows, but an array that fits in memory has few that are longer than 1. So inside
this package a shape travels beside its array, and the array has any shape with the same row-major order.
"""

import itertools
from collections.abc import Iterable, Sequence
from typing import Any, TypeAlias

from numpy.typing import NDArray

from ._errors import require

Shape: TypeAlias = tuple[int, ...]
Box: TypeAlias = Sequence[range]

LARGEST_SIZE = 2**63 - 1


def count(sizes: Iterable[int]) -> int:
    """The product, but at most 2^128, so that a file's claims are cheap to multiply."""
    product = 1
    for size in sizes:
        product = min(product * size, 2**128)
    return product


def shape_of(box: Box) -> Shape:
    return tuple(map(len, box))


def whole(shape: Shape) -> Box:
    return [range(size) for size in shape]


def contains(outer: Box, inner: Box) -> bool:
    return all(a.start <= b.start and b.stop <= a.stop for a, b in zip(outer, inner, strict=True))


def long_modes(shape: Shape) -> list[int]:
    """The modes whose size is not 1, or else the first."""
    return [mode for mode, size in enumerate(shape) if size != 1] or [0]


def squeezed(shape: Shape) -> Shape:
    return tuple(shape[mode] for mode in long_modes(shape))


def view(array: NDArray[Any], shape: Shape, box: Box) -> NDArray[Any]:
    """The cells of a box, sharing the memory of an array that is contiguous or already squeezed."""
    slices = tuple(slice(box[mode].start, box[mode].stop, box[mode].step) for mode in long_modes(shape))
    return array.reshape(squeezed(shape))[slices]


def around(array: NDArray[Any], shape: Shape, mode: int) -> NDArray[Any]:
    """The array with three axes: the modes before this one, this one, and those after it."""
    return array.reshape(count(shape[:mode]), shape[mode], count(shape[mode + 1 :]))


def replaced(shape: Shape, mode: int, size: int) -> Shape:
    return (*shape[:mode], size, *shape[mode + 1 :])


def cell_widths(shape: Shape, batch: Shape, steps: int) -> Shape:
    """How many indices of each mode a cell covers, so many levels below the finest."""
    return tuple(min(b ** min(steps, 63), size) for size, b in zip(shape, batch, strict=True))


def extended_modes(modes: Iterable[int], shape: Shape, batch: Shape, depth: int) -> Shape:
    """Those of the modes that are shorter on the coarsest level. In the others, the kind of ext makes no difference."""
    widths = cell_widths(shape, batch, depth)
    return tuple(mode for mode in modes if widths[mode] > 1)


def pieces(shape: Shape, widths: Shape) -> Shape:
    return tuple(-(-size // width) for size, width in zip(shape, widths, strict=True))


class Tiling:
    """A shape cut into numbered boxes: the tiles of an array, or the blocks of coded integers."""

    def __init__(self, shape: Shape, sizes: Sequence[int], noun: str) -> None:
        require(len(sizes) in (0, len(shape)), f"there are {len(sizes)} {noun} sizes for {len(shape)} modes")
        require(all(1 <= size <= LARGEST_SIZE for size in sizes), f"a {noun} size is not from 1 to 2^63 - 1")
        self.shape = shape
        self.sizes = tuple(map(min, sizes or shape, shape))
        self.pieces = pieces(shape, self.sizes)
        self.count = count(self.pieces)

    def number(self, position: Sequence[int]) -> int:
        number = 0
        for piece, piece_count in zip(position, self.pieces, strict=True):
            number = number * piece_count + piece
        return number

    def touching(self, box: Box) -> list[int]:
        """The numbers of the boxes that reach into this one."""
        spans = [range(own[0] // size, own[-1] // size + 1) for own, size in zip(box, self.sizes, strict=True)]
        return [self.number(position) for position in itertools.product(*spans)]

    def box(self, number: int) -> Box:
        box = []
        for size, width, piece_count in zip(self.shape[::-1], self.sizes[::-1], self.pieces[::-1], strict=True):
            number, piece = divmod(number, piece_count)
            box.append(range(piece * width, min((piece + 1) * width, size)))
        return box[::-1]


def placed(box: Box, place: Box) -> Box:
    """A box of a tile in the indices of the array."""
    return [range(own.start + at.start, own.stop + at.start, own.step) for own, at in zip(box, place, strict=True)]

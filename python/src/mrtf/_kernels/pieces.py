"""The pieces of one block-coded stream (section 19.3 of the specification)."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .jit import Ints, buffer, clamp, inline, ints, kernel, width, zeros
from .rans import GROUP, PIECE, SIGN, TOKEN, Decoder, raw_bits, symbol

_LARGEST_SIZE = 1 << 22

# The fields of a piece: two references, then where its cells and flags start, and so on.
_CELLS, _GROUPS, _ORIENTATION, _PLANES, _HEIGHT, _WIDTH, _DOWN, _ACROSS, _PRESENT, _FIELDS = range(2, 12)


class _Block(NamedTuple):
    """A row is the place of its first cell in `cells` and `activities`. Row 0 is all zeros, and stands for `None`."""

    weights: Ints
    pieces: Ints
    coded: Ints
    cells: Ints
    activities: Ints


def decode(
    decoder: Decoder,
    weights: list[int],
    sizes: NDArray[np.int64],
    orientations: NDArray[np.int64],
    references: NDArray[np.int64],
) -> dict[int, NDArray[np.int64]]:
    """The flat cells of each piece that is present, by its number. The last three arguments have a row for each."""
    planes, heights, widths = sizes[:, :-2].prod(axis=1), sizes[:, -2], sizes[:, -1]
    down, across = (heights + 3) // 4, (widths + 15) // 16
    counts = planes * heights * widths
    ends = np.cumsum([widths[counts > 0].max(initial=0), *counts])
    groups = np.cumsum([0, *(planes * down * across)])
    fields = [ends[:-1], groups[:-1], orientations, planes, heights, widths, down, across, 0 * planes]
    table, cells = np.ascontiguousarray(np.column_stack([references, *fields]), np.int64), np.zeros(ends[-1], np.int64)
    block = _Block(ints(weights), buffer(table), zeros(groups[-1], np.int8), buffer(cells), zeros(ends[-1], np.int32))
    _decode(decoder, block)
    return {piece: cells[ends[piece] : ends[piece + 1]] for piece in np.flatnonzero(table[:, _PRESENT]).tolist()}


@kernel
def _decode(decoder: Decoder, block: _Block) -> None:
    pieces = block.pieces
    for piece in range(0, len(pieces), _FIELDS):
        planes, height = pieces[piece + _PLANES], pieces[piece + _HEIGHT]
        if planes * height * pieces[piece + _WIDTH] == 0 or symbol(decoder, PIECE) == 0:
            continue
        for k in range(2):  # From here on a reference is a place in `pieces`, or -1 if it is absent.
            other = pieces[piece + k] * _FIELDS
            pieces[piece + k] = other if other >= 0 and pieces[other + _PRESENT] == 1 else -1
        for plane in range(planes):
            for j in range(pieces[piece + _DOWN]):
                if _decode_flags(decoder, block, piece, plane, j):
                    pieces[piece + _PRESENT] = 1
                    for y in range(4 * j, min(4 * j + 4, height)):
                        _decode_row(decoder, block, piece, plane, y)


@inline
def _flags(pieces: Ints, piece: int, plane: int, j: int) -> int:
    return pieces[piece + _GROUPS] + (plane * pieces[piece + _DOWN] + j) * pieces[piece + _ACROSS]


@inline
def _row(pieces: Ints, piece: int, plane: int, y: int) -> int:
    return pieces[piece + _CELLS] + (plane * pieces[piece + _HEIGHT] + y) * pieces[piece + _WIDTH]


@inline
def _under(pieces: Ints, piece: int, other: int, field: int, index: int) -> int:
    """An index of a piece, as the index of another piece that lies under it."""
    return index * pieces[other + field] // pieces[piece + field]


@inline
def _decode_flags(decoder: Decoder, block: _Block, piece: int, plane: int, j: int) -> bool:
    """Reads which groups of a row of groups are coded, and tells whether any is."""
    pieces, coded = block.pieces, block.coded
    flags, across, found = _flags(pieces, piece, plane, j), pieces[piece + _ACROSS], False
    for i in range(across):
        context = GROUP + (coded[flags + i - 1] if i > 0 else 0) + (2 * coded[flags + i - across] if j > 0 else 0)
        if plane > 0:
            context += 4 * coded[_flags(pieces, piece, plane - 1, j) + i]
        for k in range(2):
            other = pieces[piece + k]
            if other >= 0:
                p = _under(pieces, piece, other, _PLANES, plane)
                under = _flags(pieces, other, p, _under(pieces, piece, other, _DOWN, j))
                context += 8 * coded[under + _under(pieces, piece, other, _ACROSS, i)]
        if symbol(decoder, context):
            coded[flags + i] = 1
            found = True
    return found


@inline
def _referred_row(pieces: Ints, piece: int, k: int, plane: int, y: int, stand_in: int) -> tuple[int, int]:
    """The row of reference k under this one, and the ratio of their widths in units of 2^-32."""
    other = pieces[piece + k]
    if other < 0:
        return stand_in, 1 << 32
    row = _row(pieces, other, _under(pieces, piece, other, _PLANES, plane), _under(pieces, piece, other, _HEIGHT, y))
    return row, _under(pieces, piece, other, _WIDTH, 1 << 32)


@inline
def _decode_row(decoder: Decoder, block: _Block, piece: int, plane: int, y: int) -> None:
    weights, pieces, coded, cells, activities = block
    height, columns = pieces[piece + _HEIGHT], pieces[piece + _WIDTH]
    row, flags = _row(pieces, piece, plane, y), _flags(pieces, piece, plane, y >> 2)
    above, before = row - columns if y > 0 else 0, row - height * columns if plane > 0 else 0
    up, front = above if y > 0 else before, before if plane > 0 else above
    first, first_ratio = _referred_row(pieces, piece, 0, plane, y, up)
    second, second_ratio = _referred_row(pieces, piece, 1, plane, y, front)
    signs = SIGN + 14 * pieces[piece + _ORIENTATION]
    left, trend, sign = activities[up] >> 3, 2 * activities[up], 0
    for group in range(pieces[piece + _ACROSS]):
        if not coded[flags + group]:
            left = trend = sign = 0
            continue
        for x in range(16 * group, min(16 * group + 16, columns)):
            referred = activities[first + (x * first_ratio >> 32)] + activities[second + (x * second_ratio >> 32)]
            expected = 16 + weights[0] + weights[1] * left + weights[2] * trend + weights[3] * activities[up + x]
            magnitude = _magnitude(decoder, expected + weights[4] * activities[front + x] + weights[5] * referred)
            left = min(magnitude, _LARGEST_SIZE)
            trend += (16 * left - trend) >> 2
            if magnitude == 0:
                sign = 0
                continue
            pattern = 9 * sign + 3 * clamp(cells[above + x], -1, 1) + clamp(cells[before + x], -1, 1)
            sign = -1 if (symbol(decoder, signs + abs(pattern)) == 1) != (pattern < 0) else 1
            cell = row + x
            cells[cell] = sign * magnitude
            activities[cell] += 4 * left
            if x > 0:
                activities[cell - 1] += left
            if x + 1 < columns:
                activities[cell + 1] += left
            if y > 0:
                activities[cell - columns] += left
            if y + 1 < height:
                activities[cell + columns] += left


@inline
def _magnitude(decoder: Decoder, expected: int) -> int:
    octave = width(expected) - 1
    high = symbol(decoder, TOKEN + 4 * min(octave - 4, 10) + ((expected >> (octave - 2)) & 3))
    if high >= 16:
        high = 15 + (1 << (high - 16)) + raw_bits(decoder, high - 16)
    raw = clamp(octave - 13, 0, 19)
    return (high << raw) + raw_bits(decoder, raw)

"""The pieces of one stream in the quick form of the block coding (section 19.7 of the specification)."""

import numpy as np
from numpy.typing import NDArray

from .jit import Ints, buffer, inline, ints, kernel, zeros
from .rans import PIECE, TOKEN, Decoder, raw_bits, symbol

_ESCAPE = 47


def decode(decoder: Decoder, sizes: NDArray[np.int64]) -> dict[int, NDArray[np.int64]]:
    """The flat cells of each piece that is coded, by its number. `sizes` has a row for each."""
    planes, heights, widths = sizes[:, :-2].prod(axis=1), sizes[:, -2], sizes[:, -1]
    ends = np.cumsum([0, *(planes * heights * widths)])
    classes = zeros((planes * ((heights + 3) // 4) * ((widths + 7) // 8)).max(initial=0), np.int8)
    cells, coded = np.zeros(ends[-1], np.int64), np.zeros(len(sizes), np.int8)
    _decode(decoder, ints(np.column_stack([ends[:-1], planes, heights, widths])), classes, buffer(cells), buffer(coded))
    return {piece: cells[ends[piece] : ends[piece + 1]] for piece in np.flatnonzero(coded).tolist()}


@kernel
def _decode(decoder: Decoder, pieces: Ints, classes: Ints, cells: Ints, coded: Ints) -> None:
    for piece in range(len(coded)):
        start, planes = pieces[4 * piece], pieces[4 * piece + 1]
        height, columns = pieces[4 * piece + 2], pieces[4 * piece + 3]
        if planes * height * columns == 0 or symbol(decoder, PIECE) == 0:
            continue
        coded[piece] = 1
        down, across = (height + 3) // 4, (columns + 7) // 8
        for group in range(planes * down * across):
            plane, j, i = group // across // down, group // across % down, group % across
            front = classes[group - down * across] if plane > 0 else 0
            up = classes[group - across] if j > 0 else front
            left = classes[group - 1] if i > 0 else up
            mean = (left + up + (front if plane > 0 else up) + 2) // 3
            own = symbol(decoder, TOKEN + min(16 + mean, 43))
            classes[group] = own
            if own > 0:
                for y in range(4 * j, min(4 * j + 4, height)):
                    row = start + (plane * height + y) * columns
                    for x in range(8 * i, min(8 * i + 8, columns)):
                        cells[row + x] = _cell(decoder, own)


@inline
def _cell(decoder: Decoder, group_class: int) -> int:
    high = symbol(decoder, TOKEN + (group_class if group_class < 14 else 14 + group_class % 2))
    if high == _ESCAPE:
        high += raw_bits(decoder, 16)
    raw = max(0, (group_class - 12) // 2)
    folded = (high << raw) + raw_bits(decoder, raw)
    return (folded >> 1) ^ -(folded & 1)

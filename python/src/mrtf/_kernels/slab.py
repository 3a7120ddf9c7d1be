"""One slab of a quantised part (sections 9.4 to 9.6 of the specification)."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import range_coder
from .jit import Buffer, Ints, buffer, clamp, inline, ints, kernel, width, zeros
from .range_coder import COUNT_BITS, Coder, bit, bits, number, unary

_RUN = 128
_LARGEST_VALUE = 16383

# Where each set of contexts starts.
SCALES = 0
_FLAGS = SCALES + 64
_SIGNS = _FLAGS + 17
_ESCAPE = _SIGNS + 12
_UNARY = _ESCAPE + 64

# The fields of the two models of an orientation.
_WEIGHTS, _GRADIENT, _SIGN_WEIGHTS = 0, 16, 32
_OBSERVED, _PENDING, _WAIT, _SEEN, _MODEL = range(40, 45)
_FIRST_WEIGHTS = [65536 * weight for weight in (8, 28, 10, 3, 28, 10, 16, 4, 6, 2, 6, 2, 6, 2, 3, 1)]

# The fields of a piece: three references, then where its coefficients, values and flags start, and so on.
_ORIGIN, _CELLS, _GROUPS, _ORIENTATION, _PLANES, _HEIGHT, _WIDTH, _DOWN, _ACROSS, _PRESENT, _PIECE = range(3, 14)

# The scratch array: six source rows and their column ratios, three planes under the current one, four rows of
# neighbours, eight signed neighbours, the trellis, and for each cell of a run 16 features and the expected magnitude.
_SOURCES, _RATIOS, _UNDER, _NEAR = 0, 6, 12, 15
_UP, _UP2, _AHEAD, _BEHIND, _TRELLIS, _EXPECTED = range(23, 29)
_FEATURES = _EXPECTED + _RUN
_SCRATCH = _FEATURES + 16 * _RUN


class Output(NamedTuple):
    coefficients: Buffer[float]
    strides: Ints  # in scan order
    step: float
    centroids: Buffer[float]  # in steps; at least one


class _Slab(NamedTuple):
    """A row is the place of its first cell in `values` and `rings`. Row 0 is all zeros, and stands for `None`."""

    values: Ints
    rings: Ints
    models: Ints
    scratch: Ints


def _primed(c: int, odd: int, i: int) -> int:
    mean = (9 + 2 * (c % 4)) << (min(c // 4, 10) + 1)
    stop = 8000 + 1000 * i if i > 0 else 3500 if odd and c < 44 else 7000
    rest = mean + 1000 if i > 0 else mean
    return (64 * (stop * 65535 // (stop + rest)) << COUNT_BITS) + 24


_CONTEXTS = np.array([range_coder.FRESH] * _UNARY + [_primed(*index) for index in np.ndindex(48, 2, 16)], np.int64)


def start(stream: memoryview) -> Coder:
    return range_coder.start(stream, 0)._replace(contexts=buffer(_CONTEXTS.copy()))


def decode(
    coder: Coder,
    origins: NDArray[np.int64],
    sizes: NDArray[np.int64],
    orientations: NDArray[np.int64],
    references: NDArray[np.int64],
    output: Output,
) -> bool:
    """Writes the coefficients of the pieces, of which each argument has a row. False if an index is too large."""
    planes, heights, widths = sizes[:, :-2].prod(axis=1), sizes[:, -2], sizes[:, -1]
    down, across = (heights + 3) // 4, (widths + 15) // 16
    cells = np.cumsum([widths.max(), *(planes * heights * widths)])
    groups = np.cumsum([0, *(planes * down * across)])
    fields = [origins, cells[:-1], groups[:-1], orientations, planes, heights, widths, down, across, 0 * planes]
    models = np.zeros((8, _MODEL), np.int64)
    models[:, _WEIGHTS : _WEIGHTS + 16] = _FIRST_WEIGHTS
    slab = _Slab(zeros(cells[-1], np.int16), zeros(cells[-1], np.uint16), buffer(models), zeros(_SCRATCH))
    pieces, coded = ints(np.column_stack([references, *fields])), zeros(groups[-1], np.int8)
    return _decode(coder, slab, pieces, ints(sizes[:, :-2]), coded, output)


@kernel
def _decode(coder: Coder, slab: _Slab, pieces: Ints, outer: Ints, coded: Ints, output: Output) -> bool:
    for piece in range(0, len(pieces), _PIECE):
        planes, height, columns = pieces[piece + _PLANES], pieces[piece + _HEIGHT], pieces[piece + _WIDTH]
        if planes * height * columns == 0 or bit(coder, _FLAGS + 16) == 0:
            continue
        pieces[piece + _PRESENT] = 1
        _link_references(slab.scratch, pieces, piece)
        model = _MODEL * pieces[piece + _ORIENTATION]
        down, across = pieces[piece + _DOWN], pieces[piece + _ACROSS]
        for plane in range(planes):
            origin, front, back = _locate_plane(slab.scratch, pieces, outer, output.strides, piece, plane)
            _decode_flags(coder, pieces, coded, piece, plane, front, slab.scratch[_UNDER])
            for y in range(height):
                flags = pieces[piece + _GROUPS] + (plane * down + (y >> 2)) * across
                row, x = 0, 0
                while x < columns:
                    end = x
                    while end < columns and end - x < _RUN and coded[flags + (end >> 4)]:
                        end += 16
                    if end > x:
                        if row == 0:
                            row = _locate_rows(slab.scratch, pieces, piece, plane, front, back, y)
                        end = min(end, columns)
                        line = origin + y * output.strides[len(output.strides) - 2]
                        if not _decode_run(coder, slab, model, row, x, end, columns, output, line):
                            return False
                        _learn(slab, model, row + x, end - x)
                        _record(slab, row, x, end, columns, y > 0, y + 1 < height)
                    x = max(end, x + 16)
    return True


@inline
def _link_references(scratch: Ints, pieces: Ints, piece: int) -> None:
    """Turns the numbers of the piece's references into their places in `pieces`, or -1 for those that are absent."""
    for k in range(3):
        other = pieces[piece + k] * _PIECE
        present = other >= 0 and pieces[other + _PRESENT] == 1
        pieces[piece + k] = other if present else -1
        scratch[_RATIOS + k] = 1 << 32
        scratch[_RATIOS + 3 + k] = (pieces[other + _WIDTH] << 32) // pieces[piece + _WIDTH] if present else 0


@inline
def _locate_plane(
    scratch: Ints, pieces: Ints, outer: Ints, strides: Ints, piece: int, plane: int
) -> tuple[int, int, int]:
    """The plane's first coefficient, and the planes `front` and `back`, or -1. Also notes the planes under it."""
    axes = len(strides) - 2
    own = piece // _PIECE * axes
    origin, front, back, stride = pieces[piece + _ORIGIN], -1, -1, 1
    for a in range(axes - 1, -1, -1):
        index = plane // stride % outer[own + a]
        origin += index * strides[a]
        if index > 0 and front < 0:
            front = plane - stride
        elif index > 0 and back < 0:
            back = plane - stride
        stride *= outer[own + a]
    if back < 0 and plane % outer[own + axes - 1] > 1:
        back = plane - 2

    for k in range(3):
        under, stride = 0, pieces[piece + _PLANES]
        if pieces[piece + k] >= 0:
            other = pieces[piece + k] // _PIECE * axes
            for a in range(axes):
                stride //= outer[own + a]
                index = plane // stride % outer[own + a]
                under = under * outer[other + a] + index * outer[other + a] // outer[own + a]
        scratch[_UNDER + k] = under
    return origin, front, back


@inline
def _decode_flags(coder: Coder, pieces: Ints, coded: Ints, piece: int, plane: int, front: int, under: int) -> None:
    down, across, other = pieces[piece + _DOWN], pieces[piece + _ACROSS], pieces[piece]
    for j in range(down):
        flags, below = pieces[piece + _GROUPS] + (plane * down + j) * across, 0
        if other >= 0:
            below = (under * pieces[other + _DOWN] + j * pieces[other + _DOWN] // down) * pieces[other + _ACROSS]
        for i in range(across):
            context = 0
            if i > 0:
                context += coded[flags + i - 1]
            if j > 0:
                context += 2 * coded[flags + i - across]
            if front >= 0:
                context += 4 * coded[flags + i - (plane - front) * down * across]
            if other >= 0:
                context += 8 * coded[pieces[other + _GROUPS] + below + i * pieces[other + _ACROSS] // across]
            coded[flags + i] = bit(coder, _FLAGS + context)


@inline
def _row(pieces: Ints, piece: int, plane: int, y: int) -> int:
    if plane < 0 or y < 0:
        return 0
    return pieces[piece + _CELLS] + (plane * pieces[piece + _HEIGHT] + y) * pieces[piece + _WIDTH]


@inline
def _locate_rows(scratch: Ints, pieces: Ints, piece: int, plane: int, front: int, back: int, y: int) -> int:
    """Row y of the plane. Also notes the rows that it is decoded from."""
    scratch[_UP] = up = _row(pieces, piece, plane, y - 1)
    scratch[_UP2] = _row(pieces, piece, plane, y - 2)
    scratch[_AHEAD] = ahead = _row(pieces, piece, front, y)
    scratch[_BEHIND] = behind = _row(pieces, piece, back, y)
    second = ahead or (up if pieces[piece + _PLANES] > 1 else 0)
    scratch[_SOURCES] = up or ahead
    scratch[_SOURCES + 1] = second
    scratch[_SOURCES + 2] = behind or second
    for k in range(3):
        other, source = pieces[piece + k], 0
        if other >= 0:
            source = _row(pieces, other, scratch[_UNDER + k], y * pieces[other + _HEIGHT] // pieces[piece + _HEIGHT])
        scratch[_SOURCES + 3 + k] = source
    return _row(pieces, piece, plane, y)


@inline
def _decode_run(
    coder: Coder, slab: _Slab, model: int, row: int, start: int, end: int, columns: int, output: Output, line: int
) -> bool:
    values, rings, models, scratch = slab
    if start == 0:
        last = before = abs(values[scratch[_SOURCES]])
    else:
        last, before = abs(values[row + start - 1]), abs(values[row + start - 2])
    trend = 4 * (last + before) + 3 * rings[scratch[_SOURCES] + start]
    for x in range(start, end):
        features = _FEATURES + 16 * (x - start)
        scratch[features] = 1
        scratch[features + 1] = last
        scratch[features + 2] = before
        scratch[features + 3] = trend
        total = models[model] + models[model + 1] * last + models[model + 2] * before + models[model + 3] * trend
        for k in range(6):
            cell = scratch[_SOURCES + k] + ((x * scratch[_RATIOS + k]) >> 32)
            scratch[features + 4 + 2 * k] = size = abs(values[cell])
            scratch[features + 5 + 2 * k] = ring = rings[cell]
            total += models[model + 4 + 2 * k] * size + models[model + 5 + 2 * k] * ring
        scratch[_EXPECTED + x - start] = expected = min((total >> 12) + 16, (1 << 26) - 1)

        magnitude = _decode_magnitude(coder, scratch, expected)
        if magnitude < 0:
            return False
        before, last = last, min(magnitude, _LARGEST_VALUE)
        if magnitude > 0:
            _gather_neighbours(slab, row, x, columns)
            sign = _decode_sign(coder, slab, model, last, expected)
            values[row + x] = sign * last
            centroid = output.centroids[min(magnitude, len(output.centroids)) - 1]
            coefficient = line + x * output.strides[len(output.strides) - 1]
            output.coefficients[coefficient] = sign * output.step * (magnitude + centroid)
        trend += (16 * last - trend) >> 3
    return True


@inline
def _decode_magnitude(coder: Coder, scratch: Ints, expected: int) -> int:
    """The next magnitude, or -1 if its index is 2^52 or more."""
    odd, octave = scratch[_TRELLIS] & 1, width(expected) - 1
    contexts = _UNARY + 32 * (4 * min(octave - 4, 11) + ((expected >> (octave - 2)) & 3)) + 16 * odd
    raw = max(0, octave - 14)
    high = unary(coder, contexts, 16)
    if high == 16:
        more = number(coder, _ESCAPE)
        if not 0 <= more < (1 << (52 - raw)) - 16:
            return -1
        high += more
    index = (high << raw) + bits(coder, raw)
    scratch[_TRELLIS] = (scratch[_TRELLIS] >> 1) ^ (5 * odd) ^ (2 * (index & 1))
    return max(0, 2 * index - odd)


@inline
def _gather_neighbours(slab: _Slab, row: int, x: int, columns: int) -> None:
    values, scratch = slab.values, slab.scratch
    up = scratch[_UP] + x
    scratch[_NEAR] = values[row + x - 1] if x > 0 else 0
    scratch[_NEAR + 1] = values[row + x - 2] if x > 1 else 0
    scratch[_NEAR + 2] = values[up]
    scratch[_NEAR + 3] = values[scratch[_UP2] + x]
    scratch[_NEAR + 4] = values[up - 1] if x > 0 else 0
    scratch[_NEAR + 5] = values[up + 1] if x + 1 < columns else 0
    scratch[_NEAR + 6] = values[scratch[_AHEAD] + x]
    scratch[_NEAR + 7] = values[scratch[_BEHIND] + x]


@inline
def _div(a: int, b: int) -> int:
    """a / b for b > 0, rounded towards zero."""
    return a // b if a >= 0 else -(-a // b)


@inline
def _decode_sign(coder: Coder, slab: _Slab, model: int, magnitude: int, expected: int) -> int:
    models, scratch = slab.models, slab.scratch
    weights = model + _SIGN_WEIGHTS
    prediction, energy = 0, 2 * magnitude * magnitude + 8
    for k in range(8):
        prediction += models[weights + k] * scratch[_NEAR + k]
        energy += scratch[_NEAR + k] * scratch[_NEAR + k]
    spread = (expected >> 8) + 16
    odds = (abs(prediction) * magnitude // (spread * spread)) >> 2
    wrong = bit(coder, _SIGNS + min(11, width((odds * min(odds, 64)) >> 1)))
    sign = -1 if (prediction < 0) != (wrong == 1) else 1

    slope = _div((65536 * sign * magnitude - prediction) * 4096, energy)
    seen = models[model + _SEEN]
    slowness = 3 + (seen >= 32) + (seen >= 128) + (seen >= 512)
    models[model + _SEEN] = seen + 1
    for k in range(8):
        change = (slope * scratch[_NEAR + k]) >> (12 + slowness)
        models[weights + k] = clamp(models[weights + k] + change, -(1 << 17), 1 << 17)
    return sign


@inline
def _learn(slab: _Slab, model: int, first_cell: int, count: int) -> None:
    models, scratch = slab.models, slab.scratch
    i, observed, pending = models[model + _WAIT], models[model + _OBSERVED], models[model + _PENDING]
    while i < count:
        expected = scratch[_EXPECTED + i]
        spread = expected + 2048
        slope = _div(min(4096 * abs(slab.values[first_cell + i]) - expected, 4 * spread) << 30, spread * expected)
        for k in range(16):
            models[model + _GRADIENT + k] += slope * scratch[_FEATURES + 16 * i + k]
        observed = min(observed + 1, 1024)
        pending += 1
        i += 1 if observed < 1024 else 3
    if pending >= 8:
        slowness = max(2 if observed < 256 else 3, width(pending) - 3)
        for k in range(16):
            weight = models[model + _WEIGHTS + k]
            change = clamp(((weight >> 8) * models[model + _GRADIENT + k]) >> (18 + slowness), -(1 << 15), 1 << 16)
            models[model + _WEIGHTS + k] = clamp(weight + ((weight * change) >> 16), 1 << 12, 1 << 28)
            models[model + _GRADIENT + k] = 0
        pending = 0
    models[model + _WAIT] = i - count
    models[model + _OBSERVED] = observed
    models[model + _PENDING] = pending


@inline
def _record(slab: _Slab, row: int, start: int, end: int, columns: int, has_above: bool, has_below: bool) -> None:
    """Adds the magnitudes of a run to the rings of their neighbours."""
    for x in range(start, end):
        size = abs(slab.values[row + x])
        if size:
            if x > 0:
                slab.rings[row + x - 1] += size
            if x + 1 < columns:
                slab.rings[row + x + 1] += size
            if has_above:
                slab.rings[row + x - columns] += size
            if has_below:
                slab.rings[row + x + columns] += size

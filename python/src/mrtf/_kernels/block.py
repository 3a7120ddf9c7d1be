"""One block of coded integers (sections 10 and 19.5 of the specification).

A set of taps is an integer with a bit for each.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import range_coder
from .jit import Ints, buffer, clamp, inline, ints, kernel, width, wrap, zeros
from .range_coder import Coder, bit, bits, number, unary

_REPEAT = 0
_ZERO = _REPEAT + 480
_SIGN = _ZERO + 3072
_UNARY = _SIGN + 54
_HALF = _UNARY + 16384
_ESCAPE = _HALF + 512
_CONTEXTS = _ESCAPE + 64


class Model(NamedTuple):
    """The fields of an `Integers` message."""

    low: int
    high: int
    radius: int
    weight_bits: int
    drop: int
    context_weights: Ints
    repeats: Ints
    uses: Ints  # for each predictor, the set of taps that it uses
    weights: Ints  # for each predictor, a weight for every tap


class _Cells(NamedTuple):
    offsets: Ints  # from a cell to its neighbour at each tap
    values: Ints
    sizes: Ints
    signs: Ints
    matches: Ints


def model(
    scalars: tuple[int, int, int, int, int], context_weights: list[int], repeats: list[int], weights: NDArray[np.int64]
) -> Model:
    uses = ((weights != 0).astype(np.int64) << np.arange(weights.shape[1])).sum(axis=1)
    return Model(*scalars, ints(context_weights), ints(repeats), ints(uses), ints(weights))


def decode(
    stream: memoryview, model: Model, taps: NDArray[np.int64], shape: tuple[int, ...], skipped: NDArray[np.bool_] | None
) -> NDArray[np.int64]:
    """The block's values, with 0 in skipped cells. `taps` has a row for each tap and a column for each mode."""
    count = math.prod(shape)
    values = np.zeros(count, np.int64)
    cells = _Cells(_offsets(taps, shape), buffer(values), zeros(count), zeros(count, np.int8), zeros(count, np.int8))
    skips = zeros(0, np.int8) if skipped is None else buffer(skipped.astype(np.int8, order="C"))
    _decode(range_coder.start(stream, _CONTEXTS), model, cells, buffer(_taps_inside(taps, shape)), skips)
    return values


def add_predictions(
    residuals: NDArray[np.int64], model: Model, taps: NDArray[np.int64], shape: tuple[int, ...]
) -> NDArray[np.int64]:
    """Turns the residuals of a block-coded block into its values, in place."""
    _add_predictions(model, _offsets(taps, shape), buffer(residuals), buffer(_taps_inside(taps, shape)))
    return residuals


def _offsets(taps: NDArray[np.int64], shape: tuple[int, ...]) -> Ints:
    long = [mode for mode, size in enumerate(shape) if size > 1]
    strides = np.zeros(len(shape), np.int64)
    strides[long] = [math.prod(shape[other] for other in long if other > mode) for mode in long]
    return ints(taps @ strides)


def _taps_inside(taps: NDArray[np.int64], shape: tuple[int, ...]) -> NDArray[np.int64]:
    """For each cell, the set of taps whose neighbour lies inside the block."""
    inside = np.array([(1 << len(taps)) - 1], np.int64)
    for mode, size in enumerate(shape):
        line = np.full(size, -1, np.int64)
        for tap in np.flatnonzero(taps[:, mode]).tolist():
            offset = int(taps[tap, mode])
            line[slice(-offset) if offset < 0 else slice(max(0, size - offset), size)] &= ~(1 << tap)
        inside = np.bitwise_and.outer(inside, line).reshape(-1)
    return inside


@kernel
def _add_predictions(model: Model, offsets: Ints, values: Ints, inside: Ints) -> None:
    last_value = clamp(0, model.low, model.high)
    for cell in range(len(values)):
        predicted, _ = _predict(model, offsets, values, cell, inside[cell], last_value)
        last_value = clamp(wrap(predicted + values[cell] * (2 * model.radius + 1)), model.low, model.high)
        values[cell] = last_value


@kernel
def _decode(coder: Coder, model: Model, cells: _Cells, inside: Ints, skipped: Ints) -> None:
    offsets, values = cells.offsets, cells.values
    last_value, last_size = clamp(0, model.low, model.high), 0
    for cell in range(len(values)):
        has = inside[cell]
        if len(skipped):
            if skipped[cell]:
                continue
            for t in range(len(offsets)):
                if (has >> t) & 1 and skipped[cell + offsets[t]]:
                    has ^= 1 << t

        predicted, rounded_down = _predict(model, offsets, values, cell, has, last_value)
        activity = 0
        for t in range(len(model.context_weights)):
            activity += model.context_weights[t] * (cells.sizes[cell + offsets[t]] if (has >> t) & 1 else last_size)

        repeated, value, zero_context = _try_repeats(coder, model, cells, cell, has, predicted, activity)
        if repeated:
            last_size = _steps(model, wrap(value - predicted))
        else:
            residual = _residual(coder, model, cells, cell, has, predicted, activity, rounded_down, zero_context)
            value = clamp(wrap(predicted + residual * (2 * model.radius + 1)), model.low, model.high)
            last_size = _magnitude(residual)

        values[cell] = last_value = value
        cells.sizes[cell] = last_size
        cells.signs[cell] = (value > predicted) + 2 * (value < predicted)
        for i in range(len(model.repeats)):
            if (has >> model.repeats[i]) & 1 and values[cell + offsets[model.repeats[i]]] == value:
                cells.matches[cell] += 1 << i


@inline
def _magnitude(x: int) -> int:
    return abs(clamp(x, -(1 << 48), 1 << 48))


@inline
def _steps(model: Model, x: int) -> int:
    return (_magnitude(x) + model.radius) // (2 * model.radius + 1) if model.radius else _magnitude(x)


@inline
def _predict(model: Model, offsets: Ints, values: Ints, cell: int, has: int, last_value: int) -> tuple[int, int]:
    if len(model.uses) == 0:
        return clamp(0, model.low, model.high), 0
    total, tap_count = 0, len(offsets)
    for predictor in range(len(model.uses)):
        if model.uses[predictor] & ~has == 0:
            for t in range(tap_count):
                weight = model.weights[predictor * tap_count + t]
                if weight:
                    total += weight * (wrap(values[cell + offsets[t]] - last_value) >> model.drop)
            break
    total = wrap(total)
    rounded = wrap(total + ((1 << model.weight_bits) >> 1)) >> model.weight_bits
    rounded_down = 1 if total > rounded << model.weight_bits else 0
    return clamp(wrap(last_value + (rounded << model.drop)), model.low, model.high), rounded_down


@inline
def _try_repeats(
    coder: Coder, model: Model, cells: _Cells, cell: int, has: int, predicted: int, activity: int
) -> tuple[bool, int, int]:
    zero_context = 0
    for i in range(len(model.repeats)):
        if not (has >> model.repeats[i]) & 1:
            continue
        value, tried = cells.values[cell + cells.offsets[model.repeats[i]]], False
        for j in range(i):
            if (has >> model.repeats[j]) & 1 and cells.values[cell + cells.offsets[model.repeats[j]]] == value:
                tried = True
        if tried:
            continue
        away = _steps(model, wrap(value - predicted))
        context = 5 * i + (clamp(width(away) - width(activity >> 8) + 2, 1, 4) if away else 0)
        for t in range(5):
            context = 2 * context + ((cells.matches[cell + cells.offsets[t]] >> i) & 1 if (has >> t) & 1 else 0)
        if bit(coder, _REPEAT + context) == 0:
            return True, value, 0
        zero_context = max(zero_context, 1 if away else 2)
    return False, 0, zero_context


@inline
def _residual(
    coder: Coder,
    model: Model,
    cells: _Cells,
    cell: int,
    has: int,
    predicted: int,
    activity: int,
    rounded_down: int,
    zero_context: int,
) -> int:
    w = width(activity)
    bucket = activity if w <= 2 else 4 * (w - 3) + (activity >> (w - 3))
    spread, sign_context = 0, rounded_down
    for t in range(3):
        sign_context *= 3
        if (has >> t) & 1:
            spread += _magnitude(wrap(cells.values[cell + cells.offsets[t]] - predicted))
            sign_context += cells.signs[cell + cells.offsets[t]]
    context = 4 * bucket + clamp(width(spread) - width(2 * model.radius + 1) - width(activity >> 8) + 1, 0, 3)

    if bit(coder, _ZERO + 3 * context + zero_context) == 0:
        return 0
    negative = bit(coder, _SIGN + sign_context)
    m = unary(coder, _UNARY + 16 * context, 16)
    if m == 16:
        m = wrap(m + number(coder, _ESCAPE))
    if w > 9:
        m = 2 * m + bit(coder, _HALF + 2 * bucket + (m != 0))
        m = (m << (w - 10)) + bits(coder, w - 10)
    return wrap(-(m + 1) if negative else m + 1)

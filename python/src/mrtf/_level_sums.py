"""Adds tensors in compressed form, level by level, for those who ask for the cores of a sum."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import reduce

import numpy as np

from ._formats import FORMATS
from ._grid import Shape, around, count, pieces, replaced
from ._levels import Levels
from ._limits import Limits, check_limit
from ._parts import Part
from ._types import Floats

_ORDINARY_EXPONENT = 40


def weighted_sum(terms: Sequence[tuple[float, float, float, Levels]], limits: Limits) -> Levels:
    """The sum of weight * (tensor * scale + offset), in the first tensor's format and on its grid."""
    summands = []
    for weight, scale, offset, tensor in terms:
        summands.append(_times(_times(tensor, scale), weight))
        if offset:
            ones = filled(tensor.format, pieces(tensor.shape, tensor.widths(0)), 1, _variant(tensor))
            constant = replace(tensor, exponent=0, parts=[ones, *([] for _ in tensor.parts[1:])])
            summands.append(_times(_times(constant, offset), weight))
    first, exponent = summands[0], max(tensor.exponent for tensor in summands)
    variant = _variant(first)
    levels: list[list[Sequence[Part]]] = [[] for _ in first.parts]
    for tensor in summands:
        for k, parts in enumerate(tensor.parts):
            if parts:
                home = next(level for level in range(len(levels)) if tensor.levels_held_by(first, level) > k)
                parts = _scaled(tensor.extended(k, first, home), math.ldexp(1, tensor.exponent - exponent))
                if tensor.format != first.format or _variant(tensor) != variant:
                    parts = _converted(parts, tensor.format, first, home, limits)
                levels[home].append(parts)
    return replace(first, exponent=exponent, parts=[_added(first.format, same, limits) for same in levels])


def _variant(tensor: Levels) -> Sequence[int]:
    """The mode order of a train. For Tucker, a factor in every mode."""
    modes, cores = len(tensor.shape), max(tensor.parts, key=len)
    if tensor.format == "tt" and cores:
        return [core.axes[1] for core in cores]
    return [-1] * modes if tensor.format == "tucker" else list(range(modes))


def _times(tensor: Levels, factor: float) -> Levels:
    mantissa, exponent = math.frexp(factor)
    if abs(exponent) < _ORDINARY_EXPONENT:
        mantissa, exponent = factor, 0
    return replace(
        tensor, exponent=tensor.exponent + exponent, parts=[_scaled(parts, mantissa) for parts in tensor.parts]
    )


def _scaled(parts: Sequence[Part], factor: float) -> list[Part]:
    return [replace(parts[0], entries=parts[0].entries * factor), *parts[1:]] if parts else []


def filled(format_id: str, shape: Shape, value: float, variant: Sequence[int]) -> list[Part]:
    """A level of rank 1 whose parts hold one value, 0 or 1, everywhere."""
    parts = []
    for name, roles in FORMATS[format_id].pattern(variant):
        axes = tuple(role if isinstance(role, int) else -1 for role in roles)
        sizes = tuple(shape[axis] if axis >= 0 else 1 for axis in axes)
        parts.append(Part(name, axes, sizes, np.full(sizes, float(value))))
    return parts


def _converted(parts: Sequence[Part], format_id: str, like: Levels, level: int, limits: Limits) -> list[Part]:
    """A level in another tensor's format, exactly, by way of its cells."""
    shape = pieces(like.shape, like.widths(level))
    check_limit(limits, "dense_cells", count(shape), "converting a term takes {} cells")
    dense, variant = FORMATS[format_id].expand(parts).reshape(shape), _variant(like)
    if like.format == "tucker":
        cores, variant = [dense], range(len(shape))
    elif like.format == "tt":
        cores = _train(dense.transpose(variant))
    else:
        cores = _fibers(dense, limits)[like.format == "lowrank" :]
    return [
        _part(name, [role if isinstance(role, int) else -1 for role in roles], core)
        for (name, roles), core in zip(FORMATS[like.format].pattern(variant), cores, strict=True)
    ]


def _train(dense: Floats) -> list[Floats]:
    """The TT-SVD, which drops only singular values at the level of rounding."""
    cores, rest = [], dense.reshape(1, -1)
    for size in dense.shape[:-1]:
        left, values, right = np.linalg.svd(rest.reshape(len(rest) * size, -1), full_matrices=False)
        rank = max(1, int(np.count_nonzero(values > 1e-15 * values[0])))
        cores.append(left[:, :rank].reshape(-1, size, rank))
        rest = values[:rank, None] * right[:rank]
    return [*cores, rest[:, :, None]]


def _fibers(dense: Floats, limits: Limits) -> list[Floats]:
    """Weights and factors of CP, with one term for each fiber along the longest mode."""
    longest = int(np.argmax(dense.shape))
    rank = dense.size // dense.shape[longest]
    cells = np.unravel_index(np.arange(rank), replaced(dense.shape, longest, 1))
    check_limit(limits, "memory", 8 * dense.size * dense.ndim, "converting a term takes {} bytes")
    factors = [np.equal.outer(np.arange(size), own).astype(float) for size, own in zip(dense.shape, cells, strict=True)]
    factors[longest] = np.moveaxis(dense, longest, 0).reshape(-1, rank)
    return [np.ones(rank), *factors]


def _part(name: str, roles: Sequence[int], entries: Floats) -> Part:
    entries.flags.writeable = False
    axes = tuple(role if role >= 0 else -size for role, size in zip(roles, entries.shape, strict=True))
    return Part(name, axes, entries.shape, entries)


def _added(format_id: str, levels: Sequence[Sequence[Part]], limits: Limits) -> list[Part]:
    if format_id == "tucker":
        bare = {axis for parts in levels for axis in parts[0].axes if axis >= 0}
        levels = [reduce(_without_factor, bare, parts) for parts in levels]
    added = []
    for k, same in enumerate(zip(*levels, strict=True)):
        sizes = np.array([part.shape for part in same], float)
        entries = np.where(np.array(same[0].axes) < 0, sizes.sum(axis=0), sizes[0]).prod()
        check_limit(limits, "memory", int(min(8 * entries, 2.0**64)), "a part of the sum takes {} bytes")
        added.append(_part(same[0].name, same[0].axes, joined(same, format_id == "tt", k, len(levels[0]))))
    return added


def _without_factor(parts: Sequence[Part], mode: int) -> Sequence[Part]:
    """A Tucker level with the factor of a mode multiplied into the core."""
    core, *factors = parts
    for factor in factors:
        if factor.axes[0] == mode:
            entries = factor.array() @ around(core.entries, core.shape, mode)
            shape = replaced(core.shape, mode, factor.shape[0])
            core = Part(core.name, replaced(core.axes, mode, mode), shape, entries)
    return [core, *(factor for factor in factors if factor.axes[0] != mode)]


def joined(parts: Sequence[Part], is_train: bool, position: int, part_count: int) -> Floats:
    """One part of a sum: those of the terms along a diagonal of the rank axes, except at the two ends of a train."""
    stacked = np.array(parts[0].axes) < 0
    if is_train:
        stacked[0], stacked[2] = position > 0, position < part_count - 1
    shapes = np.array([part.shape for part in parts])
    ends = np.where(stacked, shapes.cumsum(axis=0), shapes)
    total = np.zeros(ends[-1])
    for part, end in zip(parts, ends, strict=True):
        total[tuple(map(slice, end - part.shape, end))] += part.array()
    return total

"""The base formats (section 7 of the specification): which parts a level has, and the array that they stand for."""

from collections.abc import Callable, Sequence
from itertools import accumulate
from operator import mul
from typing import NamedTuple, TypeAlias

import numpy as np

from ._errors import FileError, quoted, require
from ._grid import around, replaced
from ._parts import Axes, Part, in_mode_order
from ._types import Floats

Pattern: TypeAlias = list[tuple[str, tuple[int | str, ...]]]
"""The name and axes of each part. A string is a rank, of one size wherever it stands; a number is as in a file."""


class Format(NamedTuple):
    pattern: Callable[[Sequence[int]], Pattern]
    """Takes a variant: the mode order of a train, for Tucker j if mode j has no factor and else -1, or 0 to d - 1."""
    variant: Callable[[Sequence[Axes], int], Sequence[int]]
    """Finds the variant in the axes of the parts and the number of modes."""
    expand: Callable[[Sequence[Part]], Floats]
    """The level's cells. The result may share memory with a part."""


def _lowrank_pattern(modes: Sequence[int]) -> Pattern:
    require(len(modes) == 2, f"lowrank is for 2 modes, not {len(modes)}")
    return [("left", (0, "r")), ("right", (1, "r"))]


def _expand_lowrank(parts: Sequence[Part]) -> Floats:
    return parts[0].array() @ parts[1].array().T


def _train_pattern(order: Sequence[int]) -> Pattern:
    ranks: list[int | str] = [-1, *(f"r{k}" for k in range(1, len(order))), -1]
    return [(f"core_{k}", (ranks[k], mode, ranks[k + 1])) for k, mode in enumerate(order)]


def _train_order(axes: Sequence[Axes], modes: int) -> Sequence[int]:
    order = [core[1] for core in axes if len(core) == 3]
    require(sorted(order) == list(range(modes)), "a train needs one core of three axes for each mode")
    return order


def _expand_train(cores: Sequence[Part]) -> Floats:
    """Multiplies from both ends, and meets where that takes the least work."""
    sizes = tuple(core.shape[1] for core in cores)
    before = list(accumulate(sizes, mul, initial=1))
    ranks = [core.shape[0] for core in cores] + [1]
    rightward = [before[k + 1] * ranks[k] * ranks[k + 1] for k in range(len(cores))]
    leftward = [before[-1] // before[k] * ranks[k] * ranks[k + 1] for k in range(len(cores))]
    savings = list(accumulate((right - left for right, left in zip(rightward, leftward, strict=True)), initial=0))
    middle = min(range(len(ranks)), key=lambda k: savings[k] + before[-1] * ranks[k])
    left = right = np.ones((1, 1))
    for core in cores[:middle]:
        left = (left @ core.entries.reshape(core.shape[0], -1)).reshape(-1, core.shape[2])
    for core in reversed(cores[middle:]):
        right = (core.entries.reshape(-1, core.shape[2]) @ right).reshape(core.shape[0], -1)
    return in_mode_order(left @ right, sizes, [core.axes[1] for core in cores])


def _cp_pattern(modes: Sequence[int]) -> Pattern:
    return [("weights", ("r",)), *((f"factor_{mode}", (mode, "r")) for mode in modes)]


def _expand_cp(parts: Sequence[Part]) -> Floats:
    weights, *factors = (part.array() for part in parts)
    before = list(accumulate(map(len, factors), mul, initial=1))
    middle = min(range(len(before)), key=lambda k: before[k] + before[-1] // before[k])
    halves = [weights[None, :], np.ones((1, len(weights)))]
    for mode, factor in enumerate(factors):
        halves[mode >= middle] = (halves[mode >= middle][:, None, :] * factor).reshape(-1, len(weights))
    return halves[0] @ halves[1].T


def _tucker_pattern(core: Sequence[int]) -> Pattern:
    axes = tuple(mode if axis >= 0 else f"r{mode}" for mode, axis in enumerate(core))
    return [("core", axes), *((f"factor_{mode}", (mode, axes[mode])) for mode, axis in enumerate(core) if axis < 0)]


def _tucker_core(axes: Sequence[Axes], modes: int) -> Sequence[int]:
    require(len(axes[0]) == modes, "a Tucker core needs an axis for each mode")
    return axes[0]


def _expand_tucker(parts: Sequence[Part]) -> Floats:
    """Applies the factors that shrink the core most first."""
    shape, entries = parts[0].shape, parts[0].entries
    for factor in sorted(parts[1:], key=lambda factor: factor.shape[0] / factor.shape[1]):
        mode = factor.axes[0]
        core = around(entries, shape, mode)
        entries = core[:, :, 0] @ factor.array().T if core.shape[2] == 1 else factor.array() @ core
        shape = replaced(shape, mode, factor.shape[0])
    return entries


FORMATS = {
    "lowrank": Format(_lowrank_pattern, lambda _, modes: range(modes), _expand_lowrank),
    "tt": Format(_train_pattern, _train_order, _expand_train),
    "cp": Format(_cp_pattern, lambda _, modes: range(modes), _expand_cp),
    "tucker": Format(_tucker_pattern, _tucker_core, _expand_tucker),
}


def check_levels(format_id: str, levels: Sequence[Sequence[tuple[str, Axes]]], modes: int) -> None:
    """Refuses levels whose parts, given by name and axes, are not those of the format."""
    if format_id not in FORMATS:
        raise FileError("missing_format", f"{quoted(format_id)} is none of {', '.join(FORMATS)}")
    base, variants = FORMATS[format_id], set()
    for k, parts in enumerate(levels):
        if parts:
            variant = base.variant([axes for _, axes in parts], modes)
            _match(parts, base.pattern(variant), f"level {k} of {format_id}")
            variants.add(tuple(variant))
    require(format_id != "tt" or len(variants) <= 1, "the levels of a train differ in their mode order")


def _match(parts: Sequence[tuple[str, Axes]], pattern: Pattern, level: str) -> None:
    require(len(parts) == len(pattern), f"{level} has {len(parts)} parts, not {len(pattern)}")
    ranks: dict[str, int] = {}
    for (name, axes), (due_name, due_axes) in zip(parts, pattern, strict=True):
        require(name == due_name, f"{level} has the part {quoted(name)} in the place of {due_name}")
        require(len(axes) == len(due_axes), f"{name} in {level} has {len(axes)} axes, not {len(due_axes)}")
        for a, (axis, due) in enumerate(zip(axes, due_axes, strict=True)):
            wanted = ranks.setdefault(due, min(axis, -1)) if isinstance(due, str) else due
            need = f"follow mode {wanted}" if wanted >= 0 else f"be a rank axis of size {-wanted}"
            require(axis == wanted, f"axis {a} of {name} in {level} must {need}")

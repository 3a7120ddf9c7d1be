"""A multiresolution tensor in the open: levels of cores."""

import operator
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from . import _tensorly
from ._errors import FileError
from ._formats import FORMATS, check_levels
from ._grid import LARGEST_SIZE, Shape, cell_widths, extended_modes, pieces
from ._layout import LARGEST_BATCH, LARGEST_EXPONENT
from ._levels import Levels
from ._parts import Part
from ._types import Floats


class Tensor:
    """A sum of low-rank tensors on ever finer grids, times `2 ** exponent`. `np.asarray` expands it.

    `levels` runs from coarse to fine. A level is an empty list, or its cores as TensorLy lays them out:

        lowrank   left (n0, r), right (n1, r)
        tt        a core (r, n, r') for each mode, in `mode_order`
        cp        weights (r), then a factor (n, r) for each mode
        tucker    the core, then a factor (n, r) for each mode, or None where the core has the mode's full size

    Each level is `batch` times finer than the one before, in all modes or in each; sizes are rounded up. `shape` is
    needed only if the finest level is empty. `ext` says how a level is extended to the finer ones, in all modes or in
    each: "block" copies each value, and "cosine" interpolates smoothly.
    """

    __module__ = "mrtf"

    def __init__(
        self,
        format: str,
        levels: Sequence[Sequence[ArrayLike | None]],
        *,
        shape: Sequence[int] | None = None,
        batch: int | Sequence[int] = 2,
        ext: str | Sequence[str] = "block",
        mode_order: Sequence[int] | None = None,
        exponent: int = 0,
    ) -> None:
        if format not in FORMATS:
            raise ValueError(f"there is no format {format!r}; choose one of {', '.join(FORMATS)}")
        if mode_order is not None and format != "tt":
            raise ValueError(f"only tt has a mode order, not {format}")
        if len(levels) == 0 or any(isinstance(level, np.ndarray) for level in levels):
            raise ValueError("give a list of levels, each a list of cores; a plain tensor is [cores]")
        if abs(operator.index(exponent)) > LARGEST_EXPONENT:
            raise ValueError(f"the exponent must be from -{LARGEST_EXPONENT} to {LARGEST_EXPONENT}, not {exponent}")
        try:
            parts = [_parts(format, level, mode_order) if len(level) else [] for level in levels]
            sizes = _level_shape(parts[-1]) if shape is None else tuple(map(operator.index, shape))
            check_levels(format, [[(part.name, part.axes) for part in level] for level in parts], len(sizes))
        except FileError as error:
            raise ValueError(error.args[1]) from None
        batches = tuple(map(operator.index, batch if np.iterable(batch) else [batch] * len(sizes)))
        _check_grid(sizes, batches, parts)
        cosine_modes = extended_modes(_cosine_modes(ext, len(sizes)), sizes, batches, len(parts) - 1)
        self._levels = Levels(format, sizes, batches, int(exponent), parts, cosine_modes)

    @staticmethod
    def from_tensorly(
        *levels: Any,
        shape: Sequence[int] | None = None,
        batch: int | Sequence[int] = 2,
        ext: str | Sequence[str] = "block",
    ) -> "Tensor":
        """Takes a TTTensor, CPTensor or TuckerTensor; or one for each level, coarse to fine, None if empty."""
        format_id, cores = _tensorly.cores_of(levels)
        return Tensor(format_id, cores, shape=shape, batch=batch, ext=ext)

    def to_tensorly(self, level: int | None = None) -> Any:
        """The sum of the levels as one TTTensor, CPTensor or TuckerTensor; or one level, on its own grid.

        Ranks add up, and `lowrank` becomes CP. A train is put in the array's mode order, which can raise its ranks.
        """
        return _tensorly.convert(self._levels, None if level is None else range(self.depth + 1)[level])

    @property
    def format(self) -> str:
        return self._levels.format

    @property
    def shape(self) -> Shape:
        return self._levels.shape

    @property
    def batch(self) -> Shape:
        return self._levels.batch

    @property
    def ext(self) -> tuple[str, ...]:
        """The kind of ext in each mode. A mode that has the same size on every level counts as having blocks."""
        return tuple("cosine" if mode in self._levels.cosine_modes else "block" for mode in range(len(self.shape)))

    @property
    def depth(self) -> int:
        return len(self._levels.parts) - 1

    @property
    def exponent(self) -> int:
        return self._levels.exponent

    @property
    def mode_order(self) -> Shape | None:
        """The mode of each core of a train; None for the other formats."""
        if self.format != "tt":
            return None
        cores = max(self._levels.parts, key=len)
        return tuple(core.axes[1] for core in cores) or tuple(range(len(self.shape)))

    @property
    def levels(self) -> list[list[Any]]:
        """The cores of each level, coarse to fine, as read-only float64 arrays laid out as for the constructor."""
        levels: list[list[Any]] = [[part.array() for part in parts] for parts in self._levels.parts]
        for cores, parts in zip(levels, self._levels.parts, strict=True):
            if self.format == "tucker" and parts:
                factors = iter(cores[1:])
                cores[1:] = [next(factors) if axis < 0 else None for axis in parts[0].axes]
        return levels

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        if copy is False:
            raise ValueError("a tensor is expanded into a new array, so copy=False cannot be met")
        return np.asarray(self._levels.values([range(size) for size in self.shape]).reshape(self.shape), dtype)

    def __repr__(self) -> str:
        ext = f" ext={self.ext}" if self._levels.cosine_modes else ""
        return f"<mrtf.Tensor {self.format} shape={self.shape} depth={self.depth} batch={self.batch}{ext}>"


def tensor_of(levels: Levels) -> Tensor:
    """Wraps levels that are known to be sound."""
    tensor = Tensor.__new__(Tensor)
    tensor._levels = levels
    return tensor


def levels_of(tensor: Tensor) -> Levels:
    return tensor._levels


def _parts(format_id: str, cores: Sequence[ArrayLike | None], mode_order: Sequence[int] | None) -> list[Part]:
    variant: Sequence[int] = range(len(cores) - (format_id in ("cp", "tucker")))
    if format_id == "tucker":
        variant = [mode if factor is None else -1 for mode, factor in enumerate(cores[1:])]
        cores = [cores[0], *(factor for factor in cores[1:] if factor is not None)]
    elif mode_order is not None:
        if sorted(mode_order) != list(variant):
            raise ValueError(f"the mode order must hold each of the {len(cores)} modes once, not {mode_order}")
        variant = [int(mode) for mode in mode_order]
    parts = []
    for (name, roles), core in zip(FORMATS[format_id].pattern(variant), cores, strict=True):
        array = _own_copy(name, core)
        if array.ndim != len(roles) or array.size == 0:
            raise ValueError(
                f"{name} of {format_id} needs {len(roles)} axes and some entries, but has shape {array.shape}"
            )
        axes = [role if isinstance(role, int) and role >= 0 else -n for role, n in zip(roles, array.shape, strict=True)]
        parts.append(Part(name, tuple(axes), array.shape, array))
    return parts


def _own_copy(name: str, core: ArrayLike | None) -> Floats:
    given = np.asarray(core)
    if given.dtype.kind not in "biuf":
        raise ValueError(f"{name} must hold real numbers, not {given.dtype}")
    array = given.astype(np.float64, order="C")
    if not np.isfinite(array).all():
        raise ValueError(f"{name} holds a NaN or an infinity, which no core may")
    array.flags.writeable = False
    return array


def _level_shape(parts: Sequence[Part]) -> Shape:
    if not parts:
        raise ValueError("the finest level is empty, so give the shape")
    sizes = {axis: size for part in parts for axis, size in zip(part.axes, part.shape, strict=True) if axis >= 0}
    return tuple(sizes[mode] for mode in range(len(sizes)))


def _cosine_modes(ext: str | Sequence[str], modes: int) -> list[int]:
    kinds = [ext] * modes if isinstance(ext, str) or not np.iterable(ext) else list(ext)
    if "auto" in kinds:
        raise ValueError(
            "given cores leave no ext to choose; give 'block' or 'cosine', or pass 'auto' to mrtf.decompose"
        )
    if len(kinds) != modes or not all(kind in ("block", "cosine") for kind in kinds):
        raise ValueError(f"give 'block' or 'cosine' as ext, or one of them for each of {modes} modes, not {ext!r}")
    return [mode for mode, kind in enumerate(kinds) if kind == "cosine"]


def _check_grid(shape: Shape, batch: Shape, levels: Sequence[Sequence[Part]]) -> None:
    if not shape or not all(1 <= size <= LARGEST_SIZE for size in shape):
        raise ValueError(f"a shape needs at least one mode, and sizes from 1 to 2^63 - 1, unlike {shape}")
    if len(batch) != len(shape) or not all(1 <= size <= LARGEST_BATCH for size in batch):
        raise ValueError(f"give one batch size from 1 to 2^31 - 1, or one for each of {len(shape)} modes, not {batch}")
    for k, parts in enumerate(levels):
        due = pieces(shape, cell_widths(shape, batch, len(levels) - 1 - k))
        if parts and (found := _level_shape(parts)) != due:
            raise ValueError(f"level {k} has shape {found}, but with batch sizes {batch} it must have {due}")

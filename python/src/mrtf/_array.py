"""The lazy array that `open` gives, and its tiles."""

import builtins
import io
import math
import operator
import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack
from dataclasses import replace
from typing import IO, Any, TypeAlias, overload

import numpy as np
from numpy.typing import DTypeLike, NDArray

from ._container import Container
from ._engine.reading import key_for_new_file, read_box
from ._errors import located
from ._grid import Shape, long_modes, pieces, shape_of
from ._limits import Limits
from ._metadata import Metadata, of_modes
from ._reading import Reading
from ._selection import parse_index
from ._tensor import Tensor, tensor_of
from ._types import DType, as_complex

Source: TypeAlias = str | os.PathLike[str] | IO[bytes]

_ERRORS = "relative_error", "max_error", "rmse", "psnr", "nrmse", "max_relative_error"
_TARGETS = dict(
    enumerate(["relative_error", "psnr", "rmse", "max_error", "ratio", "rank", "nrmse", "max_relative_error"], start=1)
)


def opened(source: Source, owned: ExitStack) -> tuple[IO[bytes], str]:
    """A seekable file and its name. One that is opened here is closed with `owned`."""
    if isinstance(source, str | os.PathLike):
        name = os.fsdecode(source)
        file: IO[bytes] = owned.enter_context(builtins.open(source, "rb", buffering=0))  # noqa: SIM115
    elif isinstance(source, io.TextIOBase) or not hasattr(source, "seek"):
        raise TypeError(f"give a path or a file opened with 'rb', not {type(source).__name__}; bytes need BytesIO")
    else:
        file, name = source, ""
    if hasattr(file, "seekable") and not file.seekable():
        raise ValueError("an MRTF file is read from its end, but this one cannot seek; read it into io.BytesIO")
    return file, name


def open(
    source: Source,
    *,
    variable: str | None = None,
    stored: bool = False,
    limits: Limits | None = None,
    engine: bool | None = None,
) -> "Array":
    """Opens a path or a seekable binary file as a lazy array. This reads the header and the index, and no tile.

    Values are those that `mrtf decompress` writes to .npy: if the file is packed or declares missing cells, they are
    physical values with NaN for those cells. With `stored`, they are always the stored values in the source's type.
    Of a dataset it gives the `variable` with that path, or else the primary one; `open_dataset` gives them all.
    A file object stays the caller's to close. Raises `FileError` for a file that is refused, now or at a later read.

    The Java engine decodes the values if it is installed, unless `limits` are given, `engine` is False, or the
    environment has MRTF_READER=python.
    """
    with ExitStack() as owned:
        file, name = opened(source, owned)
        container = Container(file, name, limits or Limits(), variable)
        container.engine_key = key_for_new_file(engine, limits is not None)
        return Array(Reading(container, stored), owned.pop_all())


def read(
    source: Source,
    *,
    variable: str | None = None,
    stored: bool = False,
    limits: Limits | None = None,
    engine: bool | None = None,
) -> NDArray[Any]:
    """The whole array in a path or a seekable binary file. The options are those of `open`."""
    with open(source, variable=variable, stored=stored, limits=limits, engine=engine) as array:
        return np.asarray(array)


class Array:
    """The array in a file, made by `open`. Indexing gives NumPy arrays, and decodes only the tiles that it touches.

    It may be read from several threads. Closing it, or any view of it, closes them all.
    """

    __module__ = "mrtf"

    def __init__(self, reading: Reading, owned: ExitStack) -> None:
        self._reading = reading
        self._container = reading.container
        self._owned = owned

    @property
    def shape(self) -> Shape:
        shape, factors = self._container.shape, self._reading.factors
        return self._visible(pieces(shape, factors) if factors else shape)

    @property
    def dtype(self) -> DType:
        own = self._reading.dtype
        return np.result_type(own, np.complex64) if self._container.is_complex and own.kind == "f" else own

    @property
    def ndim(self) -> int:
        return len(self._container.visible_modes)

    @property
    def size(self) -> int:
        return math.prod(self.shape)

    @property
    def metadata(self) -> Metadata:
        """The file's metadata, less that of contracted modes."""
        container = self._container
        whole = self.ndim == len(container.shape)
        return container.metadata if whole else of_modes(container.metadata, container.visible_modes)

    @property
    def target(self) -> tuple[str, float] | None:
        """What the writer was asked for, such as `("relative_error", 0.02)`."""
        header = self._container.header
        return (_TARGETS[header.target_kind], header.target_value) if header.target_kind in _TARGETS else None

    @property
    def accuracy(self) -> Mapping[str, float]:
        """The errors that the writer recorded. The name of one that it proved but did not measure ends in `_bound`."""
        index = self._container.index
        return {
            name + "_bound" * index.errors_are_bounds: getattr(index, name) for name in _ERRORS if index.HasField(name)
        }

    @property
    def tile_shape(self) -> Shape:
        return self._visible(self._container.tiling.sizes)

    @property
    def tiles(self) -> Sequence["Tile"]:
        """The file's tiles, in row-major order. They are the same in every view."""
        return _Tiles(self._container)

    @property
    def tensor(self) -> Tensor:
        """The levels and cores of a file that has one tile."""
        if self._container.is_complex:
            raise ValueError("the values are complex; .tiles[i].tensor has their components as a last mode")
        if len(self.tiles) > 1:
            raise ValueError(f"each of the file's {len(self.tiles)} tiles has its own tensor; use .tiles[i].tensor")
        return self.tiles[0].tensor

    def up_to_level(self, level: int) -> "Array":
        """A view of the same shape that sums levels 0 to `level`. Finer levels and corrections are not decoded."""
        if operator.index(level) < 0:
            raise ValueError(f"levels count from 0, the coarsest, so there is no level {level}")
        top = self._reading.top_level
        return Array(replace(self._reading, top_level=level if top is None else min(top, level)), self._owned)

    def unrounded(self) -> "Array":
        """A view of the float64 values before they are rounded and clamped to the source's type."""
        return Array(replace(self._reading, rounded=False), self._owned)

    def mask(self) -> "Array":
        """A view that is true in the masked cells, which are missing whatever their values. Most files have none."""
        if self._reading.factors:
            raise ValueError("block means have no mask; a block of gaps alone is NaN")
        return Array(replace(self._reading, gives_mask=True), self._owned)

    def downsample(self, factors: int | Sequence[int]) -> "Array":
        """A view of the means of blocks, with one factor for all axes or one for each. The last blocks may be short.

        The means are float64, of the unrounded values without the gaps; a block of gaps alone is NaN.
        """
        given = [operator.index(f) for f in (factors if np.iterable(factors) else [factors] * self.ndim)]
        if len(given) != self.ndim or min(given, default=1) < 1:
            raise ValueError(f"give one factor of 1 or more, or one for each of the {self.ndim} axes, not {factors}")
        if self._reading.gives_mask:
            raise ValueError("a mask cannot be downsampled; read it, and take the means with NumPy")
        if self._reading.factors:
            raise ValueError("this view is downsampled already; give the product of the factors to the first array")
        widths = [1] * len(self._container.shape)
        for mode, factor in zip(self._container.visible_modes, given, strict=True):
            widths[mode] = min(factor, self._container.shape[mode])
        return Array(replace(self._reading, factors=tuple(widths)), self._owned)

    def preview(self, factors: int | Sequence[int]) -> "Array":
        """A view that has the shape of `downsample`, and approximates its means from the coarse bands alone.

        It reads and decodes far less, and promises no error. A tile without coarse bands gives its exact means.
        """
        return Array(replace(self.downsample(factors)._reading, is_preview=True), self._owned)

    def verify(self) -> None:
        """Checks and decodes every tile, without expanding any. Raises `FileError` for the first that is refused."""
        for number in range(self._container.tiling.count):
            with located(self._container.place(number)):
                self._container.load(number).decode_all()

    def close(self) -> None:
        self._container.engine_key = None
        self._container.forget_tiles()
        self._owned.close()

    def __getitem__(self, index: Any) -> Any:
        """NumPy's basic indexing: integers, slices with any step, `...` and `None`."""
        wanted, shape = parse_index(index, self.shape)
        box = [range(size) for size in self._container.shape]
        for mode, cells in zip(self._container.visible_modes, wanted, strict=True):
            box[mode] = cells
        if not all(box):
            return np.empty(shape, self.dtype)
        values = read_box(self._reading, [cells if cells.step > 0 else cells[::-1] for cells in box])
        backwards = [axis for axis, mode in enumerate(long_modes(shape_of(box))) if box[mode].step < 0]
        if self._container.is_complex:
            values = np.asarray(values.any(axis=-1)) if self._reading.gives_mask else as_complex(values)
        values = (np.flip(values, tuple(backwards)) if backwards else values).reshape(shape)
        has_ellipsis = any(item is Ellipsis for item in (index if isinstance(index, tuple) else [index]))
        return values if has_ellipsis else values[()]

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        if copy is False:
            raise ValueError("a file's values are decoded into a new array, so copy=False cannot be met")
        return np.asarray(self[...], dtype)

    def __len__(self) -> int:
        if not self.ndim:
            raise TypeError("a scalar has no length")
        return self.shape[0]

    def __iter__(self) -> Iterator[Any]:
        return map(self.__getitem__, range(len(self)))

    def __enter__(self) -> "Array":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"<mrtf.Array shape={self.shape} dtype={self.dtype} tiles={len(self.tiles)}>"

    def _visible(self, sizes: Shape) -> Shape:
        return tuple(sizes[mode] for mode in self._container.visible_modes)


class Tile:
    """One tile of a file, from `Array.tiles`. Only `tensor` reads and decodes its data."""

    __module__ = "mrtf"

    def __init__(self, container: Container, number: int) -> None:
        self._container = container
        self._number = number

    @property
    def region(self) -> tuple[slice, ...]:
        """Where it lies: `array[tile.region]` gives its values."""
        box = self._container.tiling.box(self._number)
        return tuple(slice(box[mode].start, box[mode].stop) for mode in self._container.visible_modes)

    @property
    def stored_bytes(self) -> int:
        return len(self._container.extent(self._number))

    @property
    def format(self) -> str | None:
        """The id of its base format, known here or not; None for a direct or a mapped tile, which is no tensor."""
        with located(self._container.place(self._number)):
            tensor = self._container.tensor(self._number)
        return tensor.format if tensor else None

    @property
    def tensor(self) -> Tensor:
        """Its levels and cores: stored values before corrections, gaps and rounding, with any contracted modes.

        The components of complex values are a last mode of size 2.
        """
        with located(self._container.place(self._number)):
            tile = self._container.tile(self._number)
            if tile.tensor is None:
                raise ValueError(
                    f"tile {self._number} is direct or mapped, and has no tensor; index the array for its values"
                )
            return tensor_of(tile.levels(None))

    def __repr__(self) -> str:
        return f"<mrtf.Tile {self._number} [{', '.join(f'{own.start}:{own.stop}' for own in self.region)}]>"


class _Tiles(Sequence[Tile]):
    """There may be millions, so each is made when it is asked for."""

    def __init__(self, container: Container) -> None:
        self._container = container

    def __len__(self) -> int:
        return self._container.tiling.count

    @overload
    def __getitem__(self, index: int) -> Tile: ...
    @overload
    def __getitem__(self, index: slice) -> list[Tile]: ...
    def __getitem__(self, index: int | slice) -> Tile | list[Tile]:
        if isinstance(index, slice):
            return [self[number] for number in range(len(self))[index]]
        if not -len(self) <= index < len(self):
            raise IndexError(f"there is no tile {index} among {len(self)}")
        return Tile(self._container, operator.index(index) % len(self))

    def __repr__(self) -> str:
        return f"<{len(self)} tiles>"

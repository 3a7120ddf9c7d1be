"""The dataset that `open_dataset` gives, and its variables."""

import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, suppress
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import DTypeLike, NDArray

from ._array import Array, Source, opened
from ._catalogue import Catalogue, cell_type, cells_per_element
from ._container import Container, catalogue_of
from ._engine.reading import key_for_new_file
from ._errors import located
from ._frames import Frames
from ._grid import Shape
from ._limits import Limits
from ._reading import Reading
from ._schema import Message
from ._types import DType, from_bits

_ARRAYS_KEPT_OPEN = 4
"""Each has its own cache of tiles, so memory would otherwise grow with the variables that were read."""


def open_dataset(
    source: Source, *, stored: bool = False, limits: Limits | None = None, engine: bool | None = None
) -> "Dataset":
    """Opens a file that holds a dataset. This reads the catalogue, and no variable. The options are those of `open`."""
    with ExitStack() as owned:
        file, name = opened(source, owned)
        frames = Frames(file, limits or Limits())
        with located(name):
            catalogue = catalogue_of(frames, limits or Limits())
        if catalogue is None:
            raise ValueError(f"{name or 'the file'} holds one array and no dataset; use mrtf.open")

        @lru_cache(_ARRAYS_KEPT_OPEN)
        def member(path: str) -> Array:
            container = Container(frames, name, limits or Limits(), path, catalogue)
            container.engine_key = key_for_new_file(engine, limits is not None)
            return Array(Reading(container, stored), ExitStack())

        owned.callback(member.cache_clear)
        variables = {path: Variable(path, catalogue, member) for path in catalogue.variables}
        return Dataset(catalogue, variables, owned.pop_all())


class Dimension(NamedTuple):
    """A dimension of NetCDF, which variables share."""

    size: int
    unlimited: bool


class Dataset(Mapping[str, "Variable"]):
    """The variables of a file by path, in their order, made by `open_dataset`. It may be read from several threads.

    A path has `/` between the names of its groups and its own, and none in front. The root group's is empty.
    """

    __module__ = "mrtf"

    def __init__(self, catalogue: Catalogue, variables: dict[str, "Variable"], owned: ExitStack) -> None:
        self._catalogue = catalogue
        self._variables = variables
        self._owned = owned

    @property
    def model(self) -> str:
        """The kind of file that it came from: `netcdf3`, `netcdf4`, `hdf5`, or `arrays` for .npz and .mat."""
        return self._catalogue.model

    @property
    def primary(self) -> str | None:
        """The path of the variable that `open` gives unasked, if there is one."""
        return self._catalogue.primary

    @property
    def attributes(self) -> dict[str, Any]:
        """The global attributes."""
        return _attributes(self._catalogue.groups[""], self.model)

    @property
    def groups(self) -> dict[str, dict[str, Any]]:
        """The attributes of each group, the root among them."""
        return {path: _attributes(group, self.model) for path, group in self._catalogue.groups.items()}

    @property
    def dimensions(self) -> dict[str, Dimension]:
        return {path: Dimension(own.size, own.unlimited) for path, own in self._catalogue.dimensions.items()}

    @property
    def links(self) -> dict[str, str]:
        """The target of each link of HDF5."""
        return {path: link.target for path, link in self._catalogue.links.items()}

    def close(self) -> None:
        self._owned.close()

    def __getitem__(self, name: str) -> "Variable":
        """The variable with a path, behind a link, or with a unique last part of a path."""
        try:
            return self._variables[self._catalogue.find(str(name))]
        except ValueError:
            raise KeyError(name) from None

    def __iter__(self) -> Iterator[str]:
        return iter(self._variables)

    def __len__(self) -> int:
        return len(self._variables)

    def __enter__(self) -> "Dataset":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return "\n  ".join([f"<mrtf.Dataset of {len(self)} variables>", *map(repr, self.values())])


class Variable:
    """One variable of a `Dataset`. Indexing gives NumPy arrays, as it does for an `Array`; text comes as text."""

    __module__ = "mrtf"

    def __init__(self, path: str, catalogue: Catalogue, member: Callable[[str], Array]) -> None:
        self._path = path
        self._model = catalogue.model
        self._message = catalogue.variables[path]
        self._member = member

    @property
    def path(self) -> str:
        return self._path

    @property
    def shape(self) -> Shape:
        return tuple(self._message.shape)

    @property
    def dtype(self) -> DType:
        """The type that the source file declares. Packed values, and those with gaps, are read as floats."""
        return _element_type(self._message.type)

    @property
    def dimensions(self) -> tuple[str, ...]:
        """The path of each axis's dimension, if the dataset came from NetCDF."""
        return tuple(self._message.dimensions)

    @property
    def scales(self) -> list[list[str]]:
        """For each axis, the paths of its dimension scales, if the variable has any in HDF5."""
        return [list(axis.paths) for axis in self._message.scales]

    @property
    def attributes(self) -> dict[str, Any]:
        """Each is text, a list of texts, or a NumPy number or array of its exact type."""
        return _attributes(self._message, self._model)

    @property
    def labels(self) -> dict[str, int]:
        """The value of each label, if the type is an enumeration."""
        enumeration = self._message.type.enumeration
        values = from_bits(np.array(enumeration.bits, np.uint64), cell_type(self._message.type))
        return dict(zip(enumeration.labels, values.tolist(), strict=True))

    @property
    def array(self) -> Array:
        """Its cells, with their target, tiles and views. The bytes of text lie along one more axis."""
        return self._member(self._path)

    def __getitem__(self, index: Any) -> Any:
        if not all(self.shape):
            return np.empty(self.shape, self.dtype)[index]
        if self.dtype.kind in "biufc":
            return self.array[index]
        items = index if isinstance(index, tuple) else (index,)
        whole = any(item is Ellipsis for item in items)
        elements = _elements(self.array[(*items, *[Ellipsis] * (not whole), slice(None))], self._message.type)
        return elements if whole else elements[()]

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        if copy is False:
            raise ValueError("a file's values are decoded into a new array, so copy=False cannot be met")
        return np.asarray(self[...], dtype)

    def __repr__(self) -> str:
        return f"<mrtf.Variable {self._path!r} shape={self.shape} dtype={self.dtype}>"


def _element_type(element: Message) -> DType:
    kind, cell, cells = element.WhichOneof("kind"), cell_type(element), cells_per_element(element)
    if kind == "complex":
        return np.dtype(np.complex128 if cell == np.float64 else np.complex64)
    if cells is None:
        return cell
    if re.fullmatch(r"NUMPY:[<>][Mm]8(\[[a-zA-Z]{1,2}\])?", element.opaque.tag) and cells == 8:
        with suppress(TypeError):
            return np.dtype(str(element.opaque.tag).removeprefix("NUMPY:"))
    return np.dtype(object if cells == 0 else f"{'S' if kind == 'text' else 'V'}{cells}")


def _elements(cells: NDArray[Any], element: Message) -> NDArray[Any]:
    """The elements whose cells lie along the last axis."""
    dtype = _element_type(element)
    if dtype.kind == "O":
        rows = cells.reshape(-1, cells.shape[-1])
        return np.array([_text(row.tobytes()) for row in rows], object).reshape(cells.shape[:-1])
    parts = np.ascontiguousarray(cells, np.finfo(dtype).dtype if dtype.kind == "c" else None)
    return parts.view(dtype).reshape(cells.shape[:-1])


def _text(padded: bytes) -> str:
    return padded.partition(b"\0")[0].decode(errors="replace")


def _attributes(owner: Message, model: str) -> dict[str, Any]:
    return {attribute.name: _attribute(attribute, model) for attribute in owner.attributes}


def _attribute(attribute: Message, model: str) -> Any:
    """As in netCDF4-python, one element of an attribute of NetCDF stands alone, and not in a list."""
    element, data = attribute.type, b"" if attribute.shapeless else attribute.data
    shape = (0,) if attribute.shapeless else tuple(attribute.shape)
    shape = () if shape == (1,) and model.startswith("netcdf") else shape
    cells = cells_per_element(element)
    if element.HasField("text"):
        padded = [data[i : i + cells] for i in range(0, len(data), cells)] if cells else data.split(b"\0")[:-1]
        return "" if attribute.shapeless else np.array([*map(_text, padded)], object).reshape(shape).tolist()
    values = np.frombuffer(data, cell_type(element).newbyteorder("<")).copy()
    return (values.reshape(shape) if cells is None else _elements(values.reshape(*shape, cells), element))[()]

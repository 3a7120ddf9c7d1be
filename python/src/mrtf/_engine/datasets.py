"""Turns what xarray holds into a catalogue and the arrays of its variables, encoded as for a NetCDF-4 file."""

import itertools
import math
import warnings
from collections.abc import Hashable, Iterator, Mapping
from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import NDArray
from xarray import conventions
from xarray.backends.api import DATAARRAY_NAME, DATAARRAY_VARIABLE
from xarray.coding.strings import CharacterArrayCoder

from .._grid import Shape
from .._schema import Message, new
from .._selection import chunks
from .._types import TYPES, DType, type_number
from .arrays import SourceArray, as_bytes, chunk_of

_NARROWING = "dtype", "scale_factor", "add_offset", "_Unsigned"
_GAP_MARKS = "_FillValue", "missing_value"


class SourceDataset:
    """A `Dataset`, `DataArray` or `DataTree`. Values are read and encoded only when the worker asks for a region."""

    def __init__(self, source: Any) -> None:
        self.catalogue = new("Catalogue", model="NETCDF4")
        self.arrays: dict[str, SourceArray] = {}
        self._dimensions: dict[str, int] = {}
        groups = _groups(source)
        for path, group in groups.items():
            self._add_group(path, group)
        data = [_joined(path, name) for path, group in groups.items() for name in _data_names(group)]
        if isinstance(source, xr.DataArray):
            data = list(map(str, groups[""].data_vars))
        if len(data) == 1 and data[0] in self.arrays:
            self.catalogue.primary = data[0]

    def _add_group(self, group: str, dataset: xr.Dataset) -> None:
        variables, attributes = conventions.encode_dataset_coordinates(dataset)
        lazy = {name: _EncodedValues(name, each) for name, each in variables.items() if each.dtype.kind in "biufc"}
        # Times and text are encoded whole, since their units and lengths depend on all of their values.
        samples = {name: lazy[name].sample if name in lazy else _in_numpy(each) for name, each in variables.items()}
        encoded, attributes = conventions.cf_encoder(samples, attributes)
        self.catalogue.items.add(path=group, group={"attributes": _attributes(attributes, group or "the dataset")})
        unlimited = dataset.encoding.get("unlimited_dims") or ()
        unlimited = [unlimited] if isinstance(unlimited, str) else unlimited
        for name, variable in encoded.items():
            if variable.dtype.kind == "S" or (variable.dtype.kind == "O" and _holds_bytes(variable)):
                variable = CharacterArrayCoder().encode(variable.astype("S"), name)  # type: ignore[no-untyped-call]
            shape = variables[name].shape if name in lazy else variable.shape
            path = _joined(group, name)
            element, cells = _element(variable.dtype, path), lazy.get(name) or _cells(variable.values, path)
            dimensions = [
                self._dimension(group, each, size, each in unlimited)
                for each, size in zip(variable.dims, shape, strict=True)
            ]
            described = {"shape": shape, "dimensions": dimensions, "attributes": _attributes(variable.attrs, path)}
            self.catalogue.items.add(path=path, variable={"type": element, **described})
            if math.prod(shape):
                self.arrays[path] = SourceArray(cells)

    def _dimension(self, group: str, name: Hashable, size: int, unlimited: bool) -> str:
        """The path of a dimension, which is declared in this group unless the nearest one above has the same size."""
        groups = ["", *itertools.accumulate(group.split("/"), "{}/{}".format)]
        known = [path for path in (_joined(each, name) for each in groups) if path in self._dimensions]
        if known and self._dimensions[known[-1]] == size:
            return known[-1]
        path = _joined(group, name)
        self._dimensions[path] = size
        # In NetCDF, only a dimension that can grow may be empty.
        self.catalogue.items.add(path=path, dimension={"size": size, "unlimited": unlimited or size == 0})
        return path


class _EncodedValues:
    """A variable of numbers whose slices come as NetCDF would store them: packed, and with fill values for NaN."""

    def __init__(self, name: Hashable, variable: xr.Variable) -> None:
        self._name = name
        self._variable = variable.to_base_variable()
        if not self._encoding_is_exact():
            # It was that of other values, such as those of the file that these were computed from.
            dropped = (*_NARROWING, *_GAP_MARKS)
            self._variable.encoding = {key: value for key, value in variable.encoding.items() if key not in dropped}
        self.sample = self._variable[(slice(1),) * variable.ndim].compute()
        self.shape = variable.shape
        self.dtype = self._encoded(self.sample).dtype
        self.chunks = chunk_of(variable)

    def __getitem__(self, index: Any) -> NDArray[Any]:
        return self._encoded(self._variable[index].compute()).values

    def _encoded(self, piece: xr.Variable) -> xr.Variable:
        return conventions.encode_cf_variable(piece, name=self._name)

    def _encoding_is_exact(self) -> bool:
        """Packing or a narrower type would add an error that no target counts, unless the values came from it."""
        variable = self._variable
        encoding = variable.encoding
        narrows = encoding.get("dtype", variable.dtype) != variable.dtype or any(map(encoding.get, _NARROWING[1:]))
        for index in _slabs(variable.shape) if narrows else [(slice(1),) * variable.ndim]:
            piece = variable[index].compute()
            try:
                with np.errstate(invalid="ignore"), warnings.catch_warnings():
                    warnings.simplefilter("ignore")  # What xarray warns of is what is being tested.
                    back = conventions.decode_cf_variable(
                        self._name, self._encoded(piece), decode_times=False, decode_timedelta=False
                    )
            except ValueError:  # The two marks of a gap differ.
                return False
            if narrows and not np.array_equal(back.values, piece.values, equal_nan=True):
                return False
        return True


def _slabs(shape: Shape) -> Iterator[tuple[slice, ...]]:
    return (tuple(slice(cells.start, cells.stop) for cells in box) for box in chunks(shape)) if all(shape) else iter(())


def _groups(source: Any) -> dict[str, xr.Dataset]:
    if isinstance(source, xr.Dataset):
        return {"": source}
    if isinstance(source, xr.DataArray):
        # These are xarray's own marks for an array whose name is missing or taken, which `open_dataarray` undoes.
        if source.name is not None and source.name not in (*source.coords, *source.dims):
            return {"": source.to_dataset()}
        dataset = source.to_dataset(name=DATAARRAY_VARIABLE)
        return {"": dataset if source.name is None else dataset.assign_attrs({DATAARRAY_NAME: source.name})}
    return {
        "" if node is source else node.relative_to(source): node.to_dataset(inherit=node is source)
        for node in source.subtree
    }


def _data_names(dataset: xr.Dataset) -> list[Hashable]:
    """The variables that could stand for the dataset where one array is asked for."""
    bounds = {each.attrs.get("bounds") for each in dataset.variables.values()}
    return [
        name
        for name, each in dataset.data_vars.items()
        if each.ndim and each.dtype.kind in "iufc" and name not in bounds
    ]


def _joined(group: str, name: Hashable) -> str:
    if not isinstance(name, str):
        raise TypeError(f"the name {name!r} is not a string; rename it")
    if name in ("", ".", "..") or "/" in name or "\0" in name:
        raise ValueError(f"{name!r} cannot be a name in a file, where / parts groups; rename it")
    return f"{group}/{name}" if group else name


def _in_numpy(variable: xr.Variable) -> xr.Variable:
    """A categorical or another array of pandas, as NumPy holds it."""
    return variable if isinstance(variable.dtype, np.dtype) else variable.copy(data=np.asarray(variable.values))


def _holds_bytes(variable: xr.Variable) -> bool:
    return variable.size > 0 and isinstance(variable.values.flat[0], bytes)


def _element(dtype: DType, owner: str) -> dict[str, Any]:
    if dtype.kind in "UOT":
        return {"cell": "UINT8", "text": {"utf8": True}}
    if dtype.kind == "S":
        return {"cell": "UINT8", "text": {"bytes": dtype.itemsize}}
    cell = np.empty(0, dtype).real.dtype.newbyteorder("=")
    if cell not in TYPES.values():
        raise TypeError(f"{owner!r} has values of type {dtype}, which MRTF cannot store; convert it or drop it")
    parts = {"complex": {"real_name": "r", "imaginary_name": "i"}} if dtype.kind == "c" else {}
    return {"cell": type_number(cell), **parts}


def _texts(values: NDArray[Any], owner: str) -> list[bytes]:
    """Each text in UTF-8. A missing one, which pandas has as None or NaN, is empty, as it is in a NetCDF file."""
    texts = ["" if each is None or each != each else each for each in values.ravel().tolist()]
    if not all(isinstance(each, str) and "\0" not in each for each in texts):
        raise TypeError(f"{owner!r} holds objects that are neither numbers nor plain text; convert it or drop it")
    return [each.encode() for each in texts]


def _cells(values: NDArray[Any], owner: str) -> NDArray[Any]:
    """Text gets one more axis, for its bytes."""
    if values.dtype.kind in "UOT":
        values = np.array(_texts(values, owner), "S").reshape(values.shape)
    return values[..., None].view(np.uint8) if values.dtype.kind == "S" else values


def _attributes(attributes: Mapping[Any, Any], owner: str) -> list[Message]:
    return [_attribute(name, value, f"{owner}:{name}") for name, value in attributes.items()]


def _attribute(name: Any, value: Any, owner: str) -> Message:
    if not isinstance(name, str) or not name:
        raise TypeError(f"the attribute {owner!r} needs a string for its name; rename it")
    if isinstance(value, str | bytes):
        data = value.encode() if isinstance(value, str) else value
        text = {"cell": "UINT8", "text": {"bytes": max(1, len(data))}}
        return new("TypedAttribute", name=name, type=text, data=data, shapeless=not data)
    values = np.asarray(value)
    if values.dtype.kind == "O" and not all(isinstance(each, str) for each in values.flat):
        raise TypeError(f"the attribute {owner!r} is {value!r}, which a file cannot hold; make it text or numbers")
    element = _element(values.dtype, owner)
    texts = values.dtype.kind in "UOT"
    data = b"".join(each + b"\0" for each in _texts(values, owner)) if texts else as_bytes(values).tobytes()
    return new("TypedAttribute", name=name, type=element, shape=values.shape, data=data)

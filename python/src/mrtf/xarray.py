"""The backend through which xarray opens MRTF files. xarray finds it by itself, under the name "mrtf"."""

from __future__ import annotations  # In older releases of xarray, the manager of files is not generic.

import io
import os
from collections.abc import Iterable
from contextlib import suppress
from typing import Any, cast

import numpy as np
import xarray as xr
from numpy.typing import NDArray
from xarray.backends import AbstractDataStore, BackendArray, BackendEntrypoint, CachingFileManager
from xarray.backends.store import StoreBackendEntrypoint
from xarray.core import indexing

from . import _array, _dataset
from ._engine.files import Blob, is_path
from ._errors import FileError
from ._frames import SIGNATURE
from ._grid import Shape
from ._types import DType

__all__ = ["MrtfBackend"]


class MrtfBackend(BackendEntrypoint):
    """Opens a dataset as xarray would open the NetCDF file that it came from, and a lone array as one variable."""

    description = "Open MRTF files (.mrtf): compressed arrays and datasets"
    supports_groups = True

    def guess_can_open(self, filename_or_obj: Any) -> bool:
        if is_path(filename_or_obj):
            return os.fsdecode(filename_or_obj).lower().endswith(".mrtf")
        if isinstance(filename_or_obj, Blob):
            return bytes(filename_or_obj[: len(SIGNATURE)]) == SIGNATURE
        with suppress(AttributeError, OSError, ValueError):
            position = filename_or_obj.tell()
            filename_or_obj.seek(0)
            start = filename_or_obj.read(len(SIGNATURE))
            filename_or_obj.seek(position)
            return bool(start == SIGNATURE)
        return False

    def open_dataset(
        self,
        filename_or_obj: Any,
        *,
        drop_variables: str | Iterable[str] | None = None,
        mask_and_scale: Any = True,
        decode_times: Any = True,
        concat_characters: Any = True,
        decode_coords: Any = True,
        use_cftime: Any = None,
        decode_timedelta: Any = None,
        group: str | None = None,
    ) -> xr.Dataset:
        decoding = {name: value for name, value in locals().items() if name not in ("self", "filename_or_obj", "group")}
        return _decoded(_manager(filename_or_obj, bool(mask_and_scale)), group or "", decoding)

    def open_groups_as_dict(self, filename_or_obj: Any, **keywords: Any) -> dict[str, xr.Dataset]:
        top = (keywords.pop("group", None) or "").strip("/")
        files = _manager(filename_or_obj, bool(keywords.get("mask_and_scale", True)))
        file = files.acquire()
        paths = [top, *(file.groups if isinstance(file, _dataset.Dataset) else [])]
        below = [path for path in dict.fromkeys(paths) if not top or f"{path}/".startswith(f"{top}/")]
        return {"/" + path.removeprefix(top).lstrip("/"): _decoded(files, path, keywords) for path in below}

    def open_datatree(self, filename_or_obj: Any, **keywords: Any) -> xr.DataTree:
        groups = self.open_groups_as_dict(filename_or_obj, **keywords)
        tree = xr.DataTree.from_dict(groups)
        tree.set_close(groups["/"].close)
        return tree


def _manager(source: Any, physical: bool) -> CachingFileManager[Any]:
    """Opens the file whenever it is needed, so that a dataset can be closed, or pickled for Dask's processes."""
    if is_path(source):
        source = os.path.abspath(os.path.expanduser(source))
    return CachingFileManager(_open, bytes(source) if isinstance(source, Blob) else source, physical, mode="r")


def _open(source: Any, physical: bool, mode: str) -> _dataset.Dataset | _array.Array:
    """A dataset's attributes tell xarray how to unpack and mask its values. A lone array has to do that itself."""
    source = io.BytesIO(source) if isinstance(source, bytes) else source
    try:
        return _dataset.open_dataset(source, stored=True)
    except FileError:
        raise
    except ValueError:  # It is no dataset.
        return _array.open(source, stored=not physical)


def _decoded(files: CachingFileManager[Any], group: str, decoding: dict[str, Any]) -> xr.Dataset:
    store = _Store(files, group.strip("/"))
    try:
        return StoreBackendEntrypoint().open_dataset(store, **decoding)
    except BaseException:
        store.close()
        raise


class _Store(AbstractDataStore):
    """One group, with its values and attributes as they are stored."""

    def __init__(self, files: CachingFileManager[Any], group: str) -> None:
        self._files = files
        self._group = group

    def load(self) -> tuple[dict[str, xr.Variable], dict[str, Any]]:
        file = self._files.acquire()
        groups = file.groups if isinstance(file, _dataset.Dataset) else {"": {}}
        if self._group not in groups:
            raise OSError(
                f"there is no group {self._group!r}; choose one of {', '.join(f'/{each}' for each in groups)}"
            )
        if isinstance(file, _array.Array):
            return self._lone_variables(file), {}
        paths = [path for path in [*file, *file.links] if _parent(path) == self._group and path in file]
        names = _DimensionNames(file)
        return {_name(path): self._variable(file[path], names) for path in paths}, groups[self._group]

    def get_encoding(self) -> dict[str, Any]:
        file = self._files.acquire()
        dimensions = file.dimensions if isinstance(file, _dataset.Dataset) else {}
        own = {path: each for path, each in dimensions.items() if _parent(path) == self._group}
        return {"unlimited_dims": {_name(path) for path, each in own.items() if each.unlimited}}

    def close(self) -> None:
        self._files.close()

    def _variable(self, variable: _dataset.Variable, names: _DimensionNames) -> xr.Variable:
        dimensions, attributes = names.of(variable), variable.attributes
        encoding: dict[str, Any] = {"dtype": str if variable.dtype.kind == "O" else variable.dtype}
        if variable.labels:
            encoding["dtype"] = np.dtype(
                variable.dtype, metadata={"enum": variable.labels, "enum_name": variable._message.type.enumeration.name}
            )
        if variable.dtype.kind == "S" and "_FillValue" in attributes:
            attributes["_FillValue"] = np.bytes_(attributes["_FillValue"].encode())
        if "least_significant_digit" in attributes:
            encoding["least_significant_digit"] = attributes.pop("least_significant_digit")
        if all(variable.shape):
            encoding["preferred_chunks"] = dict(zip(dimensions, variable.array.tile_shape, strict=False))
        return _lazy(dimensions, _Values(self._files, variable.path, variable), attributes, encoding)

    def _lone_variables(self, array: _array.Array) -> dict[str, xr.Variable]:
        """An array and its axes, from the attributes whose meaning the format fixes."""
        metadata = array.metadata
        attributes: dict[str, Any] = {
            name: value if isinstance(value, str) else np.squeeze(value)[()]
            for name, value in metadata.attributes.items()
        }
        given = list(metadata.axis_names) or [""] * array.ndim
        dimensions = [name if name and given.count(name) == 1 else f"dim_{j}" for j, name in enumerate(given)]
        variables = {}
        for j, (dimension, size) in enumerate(zip(dimensions, array.shape, strict=True)):
            if np.size(attributes.get(f"axis.{j}.values", ())) == size:
                values = np.reshape(attributes.pop(f"axis.{j}.values"), size)
                own = [key for key in attributes if key.startswith(f"axis.{j}.")]
                described = {key.removeprefix(f"axis.{j}."): attributes.pop(key) for key in own}
                variables[dimension] = xr.Variable(dimension, values, described)
        name = str(attributes.pop("name", "data"))
        encoding = {"preferred_chunks": dict(zip(dimensions, array.tile_shape, strict=True))}
        lone = _lazy(dimensions, _Values(self._files, None, array), attributes, encoding)
        return {**variables, "data" if name in variables else name: lone}


def _lazy(dimensions: list[str], values: _Values, attributes: dict[str, Any], encoding: dict[str, Any]) -> xr.Variable:
    lazy = indexing.LazilyIndexedArray(values)
    return xr.Variable(dimensions, lazy, attributes, {**encoding, "original_shape": values.shape})


class _DimensionNames:
    """Names the axes of a dataset's variables. As in NetCDF, unnamed ones of one size share a made-up name."""

    def __init__(self, dataset: _dataset.Dataset) -> None:
        self._scales = {paths[0] for variable in dataset.values() for paths in variable.scales if paths}
        self._made_up: dict[tuple[int, int], str] = {}
        # The groups of a tree must agree on the size of each name.
        for variable in dataset.values():
            self.of(variable)

    def of(self, variable: _dataset.Variable) -> list[str]:
        if variable.dimensions:
            return [_name(path) for path in variable.dimensions]
        if variable.path in self._scales and len(variable.shape) == 1:
            return [_name(variable.path)]
        scales = variable.scales + [[]] * len(variable.shape)
        return [
            _name(scales[j][0]) if scales[j] else self._make_up(size, variable.shape[:j].count(size))
            for j, size in enumerate(variable.shape)
        ]

    def _make_up(self, size: int, repeats: int) -> str:
        return self._made_up.setdefault((size, repeats), f"phony_dim_{len(self._made_up)}")


class _Values(BackendArray):
    """The values of one variable, or of a lone array if it has no path."""

    def __init__(
        self, files: CachingFileManager[Any], path: str | None, like: _dataset.Variable | _array.Array
    ) -> None:
        self._files = files
        self._path = path
        self.shape: Shape = like.shape
        self.dtype: DType = like.dtype

    def __getitem__(self, key: indexing.ExplicitIndexer) -> NDArray[Any]:
        read = indexing.explicit_indexing_adapter(key, self.shape, indexing.IndexingSupport.BASIC, self._read)
        return cast(NDArray[Any], read)

    def _read(self, index: tuple[int | slice, ...]) -> NDArray[Any]:
        file = self._files.acquire()
        values = (file if self._path is None else file[self._path])[(*index, ...)]
        # Under `_Unsigned` the cells have no sign, while xarray expects the declared type and undoes that itself.
        return np.asarray(values).astype(self.dtype, copy=False)


def _name(path: str) -> str:
    return path.rpartition("/")[2]


def _parent(path: str) -> str:
    return path.rpartition("/")[0]

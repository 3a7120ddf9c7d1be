"""Sends the regions of a user's array that the worker asks for, whatever kind of array it is."""

import mmap
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._grid import Shape
from .._types import TYPES, DType
from .calls import Payload
from .worker import Bytes


def word(numbers: Iterable[int]) -> str:
    return ",".join(map(str, numbers))


def numbers(text: str) -> Shape:
    return tuple(map(int, text.split(","))) if text else ()


def slices(start: Shape, shape: Shape) -> tuple[slice, ...]:
    return tuple(slice(first, first + size) for first, size in zip(start, shape, strict=True))


def as_bytes(values: NDArray[Any]) -> Bytes:
    """The values in row-major order and little-endian, copied only if they are not so already."""
    return np.ascontiguousarray(values, values.dtype.newbyteorder("<")).reshape(-1).view(np.uint8)


def require_type(dtype: DType) -> None:
    known = [*TYPES.values(), np.dtype(np.complex64), np.dtype(np.complex128)]
    if dtype.newbyteorder("=") not in known:
        raise TypeError(f"cannot compress values of type {dtype}; give one of {', '.join(map(str, known))}")


class SourceArray:
    """An array in memory or on disk. One that has a shape and takes slices is never read whole."""

    def __init__(self, array: Any, attributes: Mapping[str, str] | None = None) -> None:
        self._attributes = attributes or {}
        can_slice = all(hasattr(array, name) for name in ("shape", "dtype", "__getitem__"))
        # Slices of a pandas table go by label.
        self._array = array if can_slice and not hasattr(array, "iloc") else np.asarray(array)
        if any(size != size for size in self._array.shape):
            raise ValueError("the array's shape is not known yet; call its compute_chunk_sizes() first")
        self.shape: Shape = tuple(map(int, self._array.shape))
        if 0 in self.shape:
            raise ValueError(f"an array of shape {self.shape} has no values; give one that has some")
        # What slices hold may differ from what an array declares: netCDF4 unpacks and masks them.
        sample = self._slice((0,) * len(self.shape), (1,) * len(self.shape))
        self.dtype = sample.dtype.newbyteorder("=")
        if self.dtype.kind == "O" and not can_slice:
            raise TypeError(f"cannot compress a value of type {type(array).__name__}; give an array or a file")
        require_type(self.dtype)
        # In floating point NaN marks a gap, so only other types need a mask.
        whole = self._array if isinstance(self._array, np.ndarray) else None
        may_be_masked = np.ma.isMaskedArray(sample) if whole is None else np.ma.is_masked(whole)
        self._has_mask = bool(may_be_masked) and self.dtype.kind not in "fc"

    def description(self) -> Payload:
        attributes = "&".join(f"{key}={text}" for key, text in self._attributes.items())
        lines = [self.dtype.name, word(self.shape), word(chunk_of(self._array)), str(self._has_mask), attributes]
        return ["\n".join(lines).encode()]

    def region(self, start: Shape, shape: Shape) -> Payload:
        """The values of a region, and then its mask if the array has one."""
        values = self._slice(start, shape)
        if values.shape != shape or values.dtype.newbyteorder("=") != self.dtype:
            found = f"{values.shape} {values.dtype}"
            raise ValueError(f"a slice of the array is {found}, not {shape} {self.dtype}; give a NumPy array instead")
        if self._has_mask:
            return [as_bytes(np.ma.filled(values, 0)), as_bytes(np.ma.getmaskarray(values))]
        if np.ma.is_masked(values) and self.dtype.kind not in "fc":
            raise ValueError("only some slices of the array are masked arrays; make all of them so, or none")
        return [as_bytes(np.ma.filled(values, np.nan) if np.ma.is_masked(values) else np.asarray(values))]

    def as_float64(self) -> NDArray[np.float64]:
        """All the values, with NaN for masked ones."""
        if self.dtype.kind == "c":
            raise TypeError("a tensor has real values; decompose the real and the imaginary part apart")
        values = self._slice((0,) * len(self.shape), self.shape)
        return np.asarray(np.ma.filled(values.astype(np.float64, copy=False), np.nan))

    def _slice(self, start: Shape, shape: Shape) -> NDArray[Any]:
        piece = self._array[slices(start, shape) or ...]
        if hasattr(piece, "compute"):  # Dask's own conversion to NumPy would drop a mask.
            piece = piece.compute()
        values = np.asanyarray(piece)
        if isinstance(values, np.memmap) and values.mode in ("r", "r+", "w+"):
            return _copy_out_of_map(values)
        return values


def chunk_of(array: Any) -> Shape:
    """The boxes in which an array is stored, so that tiles can follow them: h5py's, Zarr's or Dask's chunks."""
    chunks = getattr(array, "chunks", None) or getattr(array, "tile_shape", None)
    if not isinstance(chunks, tuple) or len(chunks) != len(array.shape):
        return (1,) * len(array.shape)
    return tuple(min(int(np.max(sizes)), size) for sizes, size in zip(chunks, array.shape, strict=True))


def _copy_out_of_map(values: NDArray[Any]) -> NDArray[Any]:
    """Hands a shared map's pages back after use, or the whole file would come to count as this process's memory."""
    copy = np.array(values, order="C")
    owner: Any = values
    while isinstance(owner, np.ndarray):
        owner = owner.base
    if isinstance(owner, mmap.mmap) and hasattr(mmap, "MADV_DONTNEED"):
        owner.madvise(mmap.MADV_DONTNEED)
    return copy

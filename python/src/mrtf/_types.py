"""The source types (HEAD-4), and rounding to them (VALUE-2)."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import DTypeLike, NDArray

Floats: TypeAlias = NDArray[np.float64]
Indices: TypeAlias = NDArray[np.int64]
DType: TypeAlias = np.dtype[Any]

_NAMES = "bool int8 uint8 int16 uint16 int32 uint32 int64 uint64 float16 float32 float64"
TYPES: dict[int, DType] = {number: np.dtype(name) for number, name in enumerate(_NAMES.split(), start=1)}


def type_number(dtype: DTypeLike) -> int:
    for number, known in TYPES.items():
        if known == np.dtype(dtype).newbyteorder("="):
            return number
    raise ValueError(f"MRTF has no type {np.dtype(dtype)}; choose one of {_NAMES.replace(' ', ', ')}")


def from_bits(bits: NDArray[Any], dtype: DType) -> NDArray[Any]:
    """The values whose bits are the low bits of these integers."""
    unsigned = bits.astype(f"u{dtype.itemsize}", copy=False)
    return unsigned.astype(bool) if dtype.kind == "b" else unsigned.view(dtype)


def make_finite(x: Floats) -> Floats:
    """Turns each infinity into the largest number of its sign, in place."""
    return x.clip(np.finfo(np.float64).min, np.finfo(np.float64).max, out=x)


def round_to(x: Floats, dtype: DType) -> NDArray[Any]:
    """x, clamped to the finite range of the type and rounded to it. Overwrites x."""
    if dtype.kind == "f":
        return x.clip(float(np.finfo(dtype).min), float(np.finfo(dtype).max), out=x).astype(dtype, copy=False)
    low, high = (0, 1) if dtype.kind == "b" else (np.iinfo(dtype).min, np.iinfo(dtype).max)
    np.rint(x.clip(float(low), float(high), out=x), out=x)
    if dtype.itemsize < 8:
        return x.astype(dtype)
    beyond = x == float(high)  # In float64 the upper end is one too large.
    x[beyond] = 0
    values = x.astype(dtype)
    values[beyond] = high
    return values


def as_complex(components: NDArray[Any]) -> NDArray[Any]:
    """The complex numbers whose real and imaginary components a row-major array has along its last axis."""
    dtype = np.result_type(components, np.complex64)
    return components.astype(np.finfo(dtype).dtype, copy=False).view(dtype)[..., 0]

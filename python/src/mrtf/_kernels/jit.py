"""Lets one source run compiled by Numba, or as plain Python where Numba is missing.

Compiled, an integer has 64 bits and wraps; in plain Python it never does. So a kernel calls `wrap` wherever a result
can overflow, and gets its arrays through `buffer`, whose items are integers of the right kind in either case.
"""

import warnings
from collections.abc import Callable
from typing import Any, Protocol, TypeVar, cast

import numpy as np
from numpy.typing import DTypeLike, NDArray

try:
    import numba
    import numba.extending

    COMPILED = not vars(numba.config)["DISABLE_JIT"]
except (ImportError, OSError):
    COMPILED = False

Function = TypeVar("Function", bound=Callable[..., Any])
Item = TypeVar("Item", int, float)

# Kernels allocate nothing. Without Numba's runtime, passing an array costs no atomic reference count.
_OPTIONS: dict[str, Any] = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
_SLOW_BYTES = 2**14


class Buffer(Protocol[Item]):
    def __len__(self) -> int: ...
    def __getitem__(self, index: int, /) -> Item: ...
    def __setitem__(self, index: int, item: Item, /) -> None: ...


Ints = Buffer[int]


def buffer(array: NDArray[Any]) -> Buffer[Any]:
    """A contiguous array as a kernel takes it: flat, and sharing its memory."""
    flat = array.reshape(-1)
    return cast(Buffer[Any], flat if COMPILED else flat.data)


def zeros(count: int, dtype: DTypeLike = np.int64) -> Ints:
    return buffer(np.zeros(count, dtype))


def ints(values: Any) -> Ints:
    return buffer(np.array(values, np.int64))


def warn_if_slow(stream_bytes: int) -> None:
    if not COMPILED and stream_bytes > _SLOW_BYTES:
        warnings.warn("this file is slow to decode without Numba; pip install numba", RuntimeWarning, stacklevel=1)


def kernel(function: Function) -> Function:
    """Marks a function that Python calls. Numba renews its cache only when the function's own file changes."""
    if not COMPILED:
        return function
    try:
        return cast(Function, numba.njit(cache=True, nogil=True, **_OPTIONS)(function))
    except RuntimeError:  # Neither the package's folder nor the user's cache can be written.
        return cast(Function, numba.njit(nogil=True, **_OPTIONS)(function))


def inline(function: Function) -> Function:
    """Marks a function that kernels call."""
    if COMPILED:
        register: Any = numba.extending.register_jitable
        register(forceinline=True, **_OPTIONS)(function)
    return function


def wrap(x: int) -> int:
    """x as a signed 64-bit integer."""
    return ((x + (1 << 63)) & ((1 << 64) - 1)) - (1 << 63)


def width(x: int) -> int:
    """The number of bits of x >= 0 without leading zeros."""
    return x.bit_length()


@inline
def clamp(x: int, low: int, high: int) -> int:
    return low if x < low else high if x > high else x


if COMPILED:
    from numba.cpython.unsafe import numbers

    _leading_zeros: Any = numbers.leading_zeros
    _overload: Any = numba.extending.overload
    _overload(wrap, jit_options=_OPTIONS)(lambda x: lambda x: x)
    _overload(width, jit_options=_OPTIONS)(lambda x: lambda x: 64 - _leading_zeros(x))

"""SPERR, SZ3, zfp and JPEG 2000 from imagecodecs, on one thread, each with one setting that is searched."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal

import imagecodecs
import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
MAX_TRIALS = 14
NEAR_ENOUGH = 0.998


@dataclass(frozen=True)
class Result:
    size: int
    error: float
    compress_seconds: float = math.nan
    decompress_seconds: float = math.nan


@dataclass(frozen=True)
class Rival:
    """`encode` takes a tolerance, of which it only matters that the error grows with it, roughly in proportion."""

    name: str
    takes: Callable[[Array], bool]
    prepare: Callable[[Array], Array]
    encode: Callable[[Array, float], Any]
    decode: Callable[[Any, Array], Any]


def relative_error(original: Array, restored: Array) -> float:
    known = np.isfinite(original)
    values = original[known].astype(np.float64)
    return float(np.linalg.norm(restored[known] - values) / np.linalg.norm(values))


def _floats(array: Array, most_modes: int) -> Array:
    """Without axes of size 1, and with the first axes joined where there are too many."""
    array = np.atleast_1d(np.squeeze(array))
    if array.ndim > most_modes:
        array = array.reshape(-1, *array.shape[1 - most_modes :])
    return np.ascontiguousarray(array, np.promote_types(array.dtype, np.float32))


def psnr(peak: float, rmse: float) -> float:
    return max(1.0, 20 * math.log10(peak / rmse))


def sperr_encode(array: Array, level: float, mode: Literal["psnr", "pwe"]) -> Any:
    # As one chunk, which gives its smallest files.
    chunks = (array.shape[0], array.shape[1], array.shape[2]) if array.ndim == 3 else None
    return imagecodecs.sperr_encode(array, level, mode, chunks=chunks, numthreads=1)


def _sperr(array: Array, rmse: float) -> Any:
    return sperr_encode(array, psnr(float(np.ptp(array)), rmse), "psnr")


def _jpeg2000(array: Array, rmse: float) -> Any:
    level: Any = psnr(2 ** (8 * array.itemsize) - 1, rmse)
    return imagecodecs.jpeg2k_encode(array, level, codecformat="j2k", reversible=False, numthreads=1)


def _is_picture(array: Array) -> bool:
    whole = array.dtype.kind in "iu" and array.itemsize <= 2
    return whole and (array.ndim == 2 or (array.ndim == 3 and array.shape[2] == 3))


RIVALS = [
    Rival(
        "sperr",
        lambda array: np.squeeze(array).ndim > 1,
        lambda array: _floats(array, 3),
        _sperr,
        lambda data, like: imagecodecs.sperr_decode(data, shape=like.shape, dtype=like.dtype, numthreads=1),
    ),
    Rival(
        "sz3",
        lambda array: True,
        lambda array: _floats(array, 4),
        lambda array, bound: imagecodecs.sz3_encode(array, "abs", abs=bound),
        lambda data, like: imagecodecs.sz3_decode(data, like.shape, like.dtype),
    ),
    Rival(
        "zfp",
        lambda array: True,
        lambda array: _floats(array, 4),
        lambda array, bound: imagecodecs.zfp_encode(array, _any(bound), mode=imagecodecs.ZFP.MODE.FIXED_ACCURACY),
        lambda data, like: imagecodecs.zfp_decode(data),
    ),
    Rival(
        "jpeg2000",
        _is_picture,
        np.ascontiguousarray,
        _jpeg2000,
        lambda data, like: imagecodecs.jpeg2k_decode(data, numthreads=1),
    ),
]


def _any(level: float) -> Any:
    """The stubs of imagecodecs declare a level to be whole, which it need not be."""
    return level


def _run(rival: Rival, original: Array, given: Array, tolerance: float) -> Result:
    start = time.perf_counter()
    data = rival.encode(given, tolerance)
    middle = time.perf_counter()
    restored = rival.decode(data, given).reshape(original.shape)
    end = time.perf_counter()
    if original.dtype.kind in "iu":
        limits = np.iinfo(original.dtype)
        restored = np.clip(np.rint(restored), limits.min, limits.max)
    return Result(len(data), relative_error(original, restored), middle - start, end - middle)


def smallest_within(rival: Rival, array: Array, error: float) -> Result | None:
    """Its smallest file found within a relative error. It is given the mean in place of gaps, and no mask to store."""
    known = np.isfinite(array)
    given = rival.prepare(array if known.all() else np.where(known, array, array[known].mean()))
    tolerance = error * math.sqrt(np.mean(np.square(array[known], dtype=np.float64)))
    within, beyond = 0.0, math.inf
    best = None
    for trial in range(MAX_TRIALS):
        result = _run(rival, array, given, tolerance)
        if result.error <= error:
            within = tolerance
            best = result if best is None or result.size < best.size else best
        else:
            beyond = tolerance
        if NEAR_ENOUGH * error <= result.error <= error or within > NEAR_ENOUGH * beyond:
            break
        miss = (1 + NEAR_ENOUGH) / 2 * error / max(result.error, error / 8)
        tolerance *= miss ** (1 + trial / 4)
        if not within < tolerance < beyond:
            tolerance = math.sqrt(within * beyond)
    return best

"""The types of the keywords that stand for the command's options. The functions that take them describe each."""

import sys
from collections.abc import Callable, Mapping, Sequence
from types import EllipsisType
from typing import Literal, TypeAlias, TypedDict

from numpy.typing import DTypeLike

if sys.version_info >= (3, 11):
    from typing import Unpack as Unpack
else:
    from typing_extensions import Unpack as Unpack

Sizes: TypeAlias = int | Sequence[int]
Ranks: TypeAlias = int | Sequence[int | Sequence[int]]
Edition: TypeAlias = Literal[1, 2]
Effort: TypeAlias = Literal["fast", "normal", "best"]
Minimize: TypeAlias = Literal["bytes", "numbers"]
Ext: TypeAlias = Literal["block", "cosine", "auto"]
Solver: TypeAlias = Literal["fast", "alternating", "levelwise"]
Encoding: TypeAlias = Literal["quantized", "f32", "f64"]
_Index: TypeAlias = int | slice | EllipsisType
Region: TypeAlias = str | _Index | tuple[_Index, ...]
Progress: TypeAlias = bool | Callable[[float], object]


class Target(TypedDict, total=False):
    """What is promised of one array."""

    error: float | None
    nrmse: float | None
    rmse: float | None
    psnr: float | None
    max_error: float | None
    max_relative_error: float | None
    ratio: float | None
    rank: Ranks | None
    keep_zeros: bool
    per_slice: int | str | None


class ArrayOptions(Target, total=False):
    """All that bears on one array in memory, such as a chunk of Zarr."""

    effort: Effort | None
    edition: Edition | None
    minimize: Minimize | None
    format: str | None
    depth: int | None
    batch: Sizes | None
    ext: Ext | Sequence[Ext] | None
    solver: Solver | None
    sweeps: int | None
    encoding: Encoding | None
    tile: Sizes | None
    memory: int | str | None
    threads: int | None
    fill: float | Sequence[float] | None


class FileOptions(TypedDict, total=False):
    """How to read a file that does not say what it holds."""

    shape: Sizes | None
    type: DTypeLike | None
    big_endian: bool
    delimiter: str | None
    decimal: str | None
    header_rows: int | None
    label_columns: int | None


class Options(ArrayOptions, FileOptions, total=False):
    """Every keyword of `compress`."""

    targets: Mapping[str, Target] | None
    var: str | None
    skip: str | Sequence[str] | None
    force: bool
    progress: Progress


class RestoreOptions(TypedDict, total=False):
    """Every keyword of `decompress`."""

    var: str | None
    region: Region | None
    downsample: Sizes | None
    preview: Sizes | None
    up_to_level: int | None
    dtype: DTypeLike | None
    threads: int | None
    stored: bool
    force: bool
    progress: Progress


class ResultOptions(TypedDict, total=False):
    """The keywords of the arithmetic that writes a file."""

    error: float | None
    rank: Ranks | None
    var: str | None
    edition: Edition | None
    threads: int | None
    force: bool
    progress: Progress

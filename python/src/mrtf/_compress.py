"""Compresses arrays and restores them. The Java engine does the work."""

import io
import sys
from collections.abc import Mapping, Sequence
from typing import IO, Any, TypeAlias, overload

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from ._array import open
from ._engine import options
from ._engine.arrays import SourceArray, numbers
from ._engine.calls import Handler, call
from ._engine.files import Blob, Command, Destination, Operand, Output, PathName, Result, absolute, is_path
from ._engine.reading import receive
from ._options import (
    Edition,
    Effort,
    Encoding,
    Ext,
    FileOptions,
    Minimize,
    Options,
    Progress,
    Ranks,
    Region,
    RestoreOptions,
    Sizes,
    Solver,
    Target,
    Unpack,
)
from ._tensor import Tensor
from ._types import as_complex

Source: TypeAlias = ArrayLike | Operand | Mapping[Any, Any]
"""To a type checker, the Dataset and the DataTree of xarray are mappings."""
Readable: TypeAlias = PathName | Blob | IO[bytes]

_VIEW_KEYWORDS = "region", "downsample", "preview", "up_to_level", "dtype", "threads"


@overload
def compress(source: Source, destination: None = None, **keywords: Unpack[Options]) -> bytes: ...
@overload
def compress(source: Source, destination: Destination, **keywords: Unpack[Options]) -> dict[str, Any]: ...
def compress(
    source: Source,
    destination: Destination | None = None,
    *,
    error: float | None = None,
    nrmse: float | None = None,
    rmse: float | None = None,
    psnr: float | None = None,
    max_error: float | None = None,
    max_relative_error: float | None = None,
    ratio: float | None = None,
    rank: Ranks | None = None,
    keep_zeros: bool = False,
    per_slice: int | str | None = None,
    targets: Mapping[str, Target] | None = None,
    effort: Effort | None = None,
    edition: Edition | None = None,
    minimize: Minimize | None = None,
    format: str | None = None,
    depth: int | None = None,
    batch: Sizes | None = None,
    ext: Ext | Sequence[Ext] | None = None,
    solver: Solver | None = None,
    sweeps: int | None = None,
    encoding: Encoding | None = None,
    tile: Sizes | None = None,
    memory: int | str | None = None,
    threads: int | None = None,
    fill: float | Sequence[float] | None = None,
    var: str | None = None,
    skip: str | Sequence[str] | None = None,
    shape: Sizes | None = None,
    type: DTypeLike | None = None,
    big_endian: bool = False,
    delimiter: str | None = None,
    decimal: str | None = None,
    header_rows: int | None = None,
    label_columns: int | None = None,
    force: bool = False,
    progress: Progress = False,
) -> bytes | dict[str, Any]:
    """Compresses an array or a file to a target, as `mrtf compress` does.

    Give exactly one target, from `error` to `rank`. Options that are not given are planned.

    Args:
        source: A NumPy array of any layout, or a masked one. A memory map or an h5py, Zarr or Dask array, which is read
            tile by tile. An xarray Dataset, DataArray or DataTree. The path, the bytes or the binary file object
            of any file that the command reads.
        destination: A path, where the file appears whole or not at all, or a binary file, which need not seek.
        error: The Frobenius norm of the error, over that of the array.
        nrmse: The root mean square error, over the standard deviation of the array.
        rmse: The root mean square error.
        psnr: The peak signal-to-noise ratio, in decibels.
        max_error: The error in any cell; 0 is lossless.
        max_relative_error: The error in any cell, over that cell's size. Zeros and signs are exact.
        ratio: The array's size over the file's.
        rank: One rank, or one for each level from coarse to fine, where a level may have a list with one for each bond.
        keep_zeros: Whether a cell that is 0 must come back as 0.
        per_slice: The number or the name of a mode. The target then holds in each slice along it.
        targets: Other targets for some variables of a dataset, by name or shell pattern, as in
            `{"pr": {"max_relative_error": 0.01}}`. The last match wins. This is the command's `--for`.
        effort: How much time goes into making the file small. The default is "normal".
        edition: 1 writes only what readers of the format's first edition know.
        minimize: The file's size (the default), or the stored numbers, which are what arithmetic costs.
        format: The base format: lowrank, tt, cp, tucker or a plug-in's.
        depth: The number of levels below the finest.
        batch: How much finer each level is than the last, in all modes or in each.
        ext: How a level is extended to the finer ones, in all modes or in each: "block", "cosine" or "auto".
        solver: The method that fits the levels.
        sweeps: The solver's sweeps. By default they go on while they pay.
        encoding: How the cores are stored.
        tile: The size of independent tiles, in all modes or in each.
        memory: The working memory, in bytes or such as "512M". A larger array is tiled.
        threads: The number of threads. The default is one for each core.
        fill: Stored values that mark missing data.
        var: The array to take from a file that has several.
        skip: Shell patterns for the variables of a dataset to leave out.
        shape: The shape of a raw binary file.
        type: The type of a raw binary file's values.
        big_endian: Whether a raw binary file has the high byte first.
        delimiter: What parts the cells of a CSV file.
        decimal: The decimal mark of a CSV file.
        header_rows: The rows above the numbers of a CSV file.
        label_columns: The columns left of the numbers of a CSV file.
        force: Whether to replace the destination if it exists.
        progress: True for a tqdm bar, or a function that hears the share of the work that is done.

    Returns:
        Without a destination, the file's bytes. With one, a dictionary of the fields that `--json` prints.

    Raises:
        ValueError: An option is impossible, or does not fit the array. The message is the command's.
        TypeError: An argument has the wrong type.
        ImportError: The package mrtf-engine is not installed.
    """
    keywords = {name: value for name, value in locals().items() if name not in ("source", "destination", "progress")}
    words = options.words(keywords)
    is_labelled = _is_from_xarray(source)
    if not is_labelled and (is_path(source) or isinstance(source, Blob | Tensor) or _is_file(source)):
        with Command() as command:
            return command.write(["compress", *words], [command.input(source, "source")], destination, progress)
    for name in [*FileOptions.__annotations__, *([] if is_labelled else ["var", "skip"])]:
        if options.spelled(name, keywords[name]):
            raise TypeError(f"{name} says how to read a file, but the source is an array; leave it out")
    if not is_labelled:
        return compress_arrays({"": SourceArray(source)}, destination, words, progress)
    from ._engine.datasets import SourceDataset

    dataset = SourceDataset(source)
    return compress_arrays(dataset.arrays, destination, words, progress, dataset.catalogue.SerializeToString())


def compress_arrays(
    arrays: Mapping[str, SourceArray],
    destination: Destination | None,
    words: list[str],
    progress: Progress = False,
    catalogue: bytes = b"",
) -> Result:
    """Compresses the variables of a catalogue, by path; or without one, the array whose path is empty."""
    output = Output(destination)
    handlers: dict[str, Handler] = {
        "describe": lambda question: arrays[question.words[1]].description(),
        "region": lambda question: arrays[question.words[1]].region(*map(numbers, question.words[2:])),
        "write": output.receive,
    }
    printed = call(["compress", output.path, *words, "--json"], handlers, payload=[catalogue], progress=progress)
    return output.result(printed)


def _is_from_xarray(source: object) -> bool:
    """It does not import xarray, which a caller who holds one of its objects has done."""
    xarray = sys.modules.get("xarray")
    return xarray is not None and isinstance(source, (xarray.Dataset, xarray.DataArray, xarray.DataTree))


def _is_file(source: object) -> bool:
    return hasattr(source, "read") and not hasattr(source, "shape")


@overload
def decompress(source: Readable, destination: None = None, **keywords: Unpack[RestoreOptions]) -> NDArray[Any]: ...
@overload
def decompress(source: Readable, destination: PathName, **keywords: Unpack[RestoreOptions]) -> None: ...
def decompress(
    source: Readable,
    destination: PathName | None = None,
    *,
    var: str | None = None,
    region: Region | None = None,
    downsample: Sizes | None = None,
    preview: Sizes | None = None,
    up_to_level: int | None = None,
    dtype: DTypeLike | None = None,
    stored: bool = False,
    threads: int | None = None,
    force: bool = False,
    progress: Progress = False,
) -> NDArray[Any] | None:
    """Restores an array or a part of it, as `mrtf decompress` does. Reading the whole works without the engine too.

    Args:
        source: The bytes of a file, its path, or a seekable binary file.
        destination: A file to write, in the type that its name ends in. One such as .nc takes a whole dataset.
        var: The variable to take from a dataset.
        region: NumPy's slices, such as `np.s_[0:10, :, 5]` or `"0:10,:,5"`.
        downsample: Gives the means of blocks of this length, in all modes or in each.
        preview: Gives nearly those means, from the coarse bands alone, which is far quicker.
        up_to_level: Sums only the levels from 0, the coarsest, to this one.
        dtype: float64, for the physical values before they are rounded to the source's type.
        stored: Whether to give the stored values in the source's type, without unpacking them or turning gaps to NaN.
        threads: The number of threads. The default is one for each core.
        force: Whether to replace the destination if it exists.
        progress: True for a tqdm bar, or a function that hears the share of the work that is done.

    Returns:
        Without a destination, the values that a .npy file would get: physical ones, with NaN for the gaps.
    """
    words = options.words({name: value for name, value in locals().items() if name in _VIEW_KEYWORDS})
    if destination is not None:
        if not is_path(destination):
            raise TypeError(f"the destination must be a path, whose ending says what to write, not {destination!r}")
        if stored:
            raise ValueError("the type of the destination decides whether it gets stored values; leave out stored")
        with Command() as command:
            words += options.words({"var": var, "force": force})
            command.run(["decompress", *words], [command.input(source, "source"), absolute(destination)], progress)
        return None
    with open(io.BytesIO(source) if isinstance(source, Blob) else source, variable=var, stored=stored) as array:
        if not words and not progress:
            return np.asarray(array)
        values, shape = receive(array._container, words + options.spelled("stored", stored), progress=progress)
        return as_complex(values.reshape(shape)) if array.dtype.kind == "c" else values.reshape(shape)


def decompose(
    array: ArrayLike,
    *,
    rank: Ranks | None = None,
    error: float | None = None,
    nrmse: float | None = None,
    rmse: float | None = None,
    psnr: float | None = None,
    format: str | None = None,
    depth: int | None = None,
    batch: Sizes | None = None,
    ext: Ext | Sequence[Ext] | None = None,
    solver: Solver | None = None,
    sweeps: int | None = None,
    memory: int | str | None = None,
    threads: int | None = None,
    progress: Progress = False,
) -> Tensor:
    """The multiresolution method alone: an array as a `Tensor` of levels, with given ranks or the fewest numbers.

    Give one target. The keywords are those of `compress`. The array is one tile, so it must fit the memory. The tensor
    has values where the array has gaps too, which count in no error.
    """
    keywords: dict[str, Any] = {name: value for name, value in locals().items() if name != "array"}
    # As float64, the target holds for the tensor's own values and not only for rounded ones.
    values = SourceArray(array).as_float64()
    blob = compress(values, minimize="numbers", encoding="f64", tile=values.shape or 1, **keywords)
    with open(io.BytesIO(blob)) as file:
        return file.tensor

"""Writes levels of cores as a file of one tile (section 15 of the specification)."""

import errno
import os
from collections.abc import Sequence
from pathlib import Path
from typing import IO, Any, Literal

import numpy as np
from numpy.typing import DTypeLike, NDArray

from ._container import VERSION
from ._features import COSINE_EXT
from ._frames import SIGNATURE, frame, trailer
from ._layout import RAW_ENCODINGS, Layout
from ._limits import Limits, check_limit
from ._metadata import Metadata, header_fields
from ._parts import Part
from ._schema import new
from ._tensor import Tensor, levels_of
from ._types import TYPES, type_number


def write(
    destination: str | os.PathLike[str] | IO[bytes],
    tensor: Tensor,
    *,
    dtype: DTypeLike = np.float64,
    encoding: Literal["f64", "f32"] = "f64",
    metadata: Metadata | None = None,
    limits: Limits | None = None,
    edition: Literal[1, 2] = 2,
) -> None:
    """Stores a tensor at a path, where the file appears whole or not at all, or in a binary file, which need not seek.

    `encoding` is how the cores are stored: `f64` keeps every bit. `dtype` is the type that readers round values to.
    A file that a reader with these `limits` would refuse is not written. With `edition=1`, cosine levels and metadata
    that readers of the first edition of the format do not know are refused.
    """
    if not isinstance(tensor, Tensor):
        cure = "use mrtf.Tensor(format, levels) or mrtf.Tensor.from_tensorly, or `mrtf compress` for a dense array"
        raise TypeError(f"write takes an mrtf.Tensor, not {type(tensor).__name__}; {cure}")
    if encoding not in RAW_ENCODINGS:
        raise ValueError(f"the encoding must be 'f64' or 'f32', not {encoding!r}; `mrtf compress` can quantise")
    number = type_number(dtype)
    described = header_fields(metadata or Metadata(), TYPES[number], tensor.shape)
    header = new("Header", version=VERSION, shape=tensor.shape, type=number, **described)
    if edition not in (1, 2):
        raise ValueError(f"the edition must be 1 or 2, not {edition!r}")
    needed = [*header.required_features, *_tile_features(tensor)]
    if edition == 1 and needed:
        raise ValueError(f"the feature {needed[0]!r} needs edition 2 of the format; leave out edition=1")
    limits = limits or Limits()
    check_limit(limits, "modes", len(tensor.shape), "the array has {} modes")
    check_limit(limits, "message_bytes", header.ByteSize(), "the metadata take {} bytes")
    pieces: list[bytes | memoryview] = [SIGNATURE, *frame(header.SerializeToString())]
    index = new("Index", offsets=[sum(map(len, pieces))])
    pieces += _tile(tensor, encoding, limits)
    pieces += [*frame(index.SerializeToString()), trailer(sum(map(len, pieces)))]
    if not isinstance(destination, str | os.PathLike):
        write_all(destination, pieces)
    elif os.path.exists(destination) and not os.path.isfile(destination):  # A rename would destroy a pipe or device.
        with open(destination, "wb") as file:
            write_all(file, pieces)
    else:
        _write_atomically(Path(destination), pieces)


def _tile_features(tensor: Tensor) -> list[str]:
    return [COSINE_EXT] if levels_of(tensor).cosine_modes else []


def _tile(tensor: Tensor, encoding: str, limits: Limits) -> list[bytes | memoryview]:
    tile = new("Tile", tensor={"format": tensor.format, "batch": tensor.batch, "exponent": tensor.exponent})
    tile.required_features.extend(_tile_features(tensor))
    tile.tensor.cosine_modes.extend(levels_of(tensor).cosine_modes)
    data = []
    for parts in levels_of(tensor).parts:
        level = tile.tensor.levels.add()
        for part in parts:
            data.append(_encoded(part, encoding).view(np.uint8).data)
            level.parts.add(name=part.name, axes=part.axes, length=len(data[-1]), encoding_name=encoding)
    Layout(tile, tensor.shape, np.dtype(np.float64), limits)  # The reader's own checks.
    frames = frame(tile.SerializeToString()) + (frame(*data) if data else [])
    check_limit(limits, "tile_bytes", sum(map(len, frames)), "the tile has {} bytes")
    return frames


def _encoded(part: Part, encoding: str) -> NDArray[Any]:
    with np.errstate(over="ignore", under="ignore"):
        entries = np.ascontiguousarray(part.entries, RAW_ENCODINGS[encoding]).reshape(-1)
    if not np.isfinite(entries).all():
        raise ValueError(f"{part.name} has entries too large for {encoding}; use encoding='f64'")
    return entries


def write_all(file: IO[bytes], pieces: Sequence[bytes | memoryview]) -> None:
    for piece in pieces:
        rest = memoryview(piece)
        while rest:  # An unbuffered file may take fewer bytes than it is given.
            rest = rest[file.write(rest) :]


def _write_atomically(path: Path, pieces: Sequence[bytes | memoryview]) -> None:
    path = Path(os.path.realpath(path))
    if not path.parent.is_dir():
        raise FileNotFoundError(errno.ENOENT, "there is no such folder", str(path.parent))
    temporary = path.with_name(f".{os.urandom(8).hex()}.mrtf-part")
    try:
        with temporary.open("xb") as file:
            write_all(file, pieces)
            file.flush()
            os.fsync(file.fileno())
        temporary.replace(path)
    finally:
        temporary.unlink(missing_ok=True)

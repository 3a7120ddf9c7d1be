"""Reads values through the engine, which is faster than the independent reader and has nothing to compile."""

import math
import os
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._container import Container
from .._errors import located
from .._grid import Box, Shape, shape_of, squeezed
from .._limits import check_limit
from .._options import Progress
from .._reading import Reading
from . import options
from .arrays import numbers, slices
from .calls import Payload, call, warn
from .worker import EngineError, Message, is_installed

_LARGEST_FILE_SENT_WHOLE = 2**24
_LONGEST_MODE = 2**31 - 1
"""Of a tile, which Java indexes with 32 bits."""


def key_for_new_file(engine: bool | None, has_limits: bool) -> str | None:
    """The name under which the engine keeps a file open, or None if the independent reader is to read it."""
    if engine and has_limits:
        raise ValueError("the engine has its own limits; leave out either limits or engine=True")
    if engine is None:
        engine = not has_limits and os.environ.get("MRTF_READER") != "python" and is_installed()
    return os.urandom(12).hex() if engine else None


def read_box(reading: Reading, box: Box) -> NDArray[Any]:
    """What `reading.read(box)` gives, from the engine if it is to be used and has that view."""
    container = reading.container
    if not _suits_engine(reading, box):
        return reading.read(box)
    factors = reading.factors or (1,) * len(box)
    region = [_slice(box[mode], factors[mode]) for mode in container.visible_modes]
    means = "preview" if reading.is_preview else "downsample"
    view = {
        "stored": reading.stored,
        "dtype": "float64" if reading.factors or not reading.rounded else None,
        "up_to_level": None if reading.top_level is None else min(reading.top_level, container.limits.depth),
        means: [factors[mode] for mode in container.visible_modes] or None if reading.factors else None,
    }
    whole = shape_of(box) == container.shape
    try:
        values, _ = receive(container, options.words(view), region="" if whole else ",".join(region), whole=whole)
        return values.reshape(squeezed(shape_of(box)))
    except EngineError as error:
        warn(f"reading without the engine, because {error}")
    except (ValueError, MemoryError):
        pass  # The independent reader then gives its own refusal, or reads what is beyond the engine's limits.
    return reading.read(box)


def _suits_engine(reading: Reading, box: Box) -> bool:
    """The engine has no view of a mask, of stored values as float64, or of every so many blocks."""
    if not reading.container.engine_key or reading.gives_mask or max(reading.container.tiling.sizes) > _LONGEST_MODE:
        return False
    if reading.factors and any(cells.step > 1 and len(cells) > 1 for cells in box):
        return False
    return not reading.stored or (reading.rounded and not reading.factors)


def _slice(blocks: range, width: int) -> str:
    """The cells that some blocks cover. Only blocks of one cell may have a step."""
    return f"{blocks[0] * width}:{(blocks[-1] + 1) * width}:{blocks.step if len(blocks) > 1 else 1}"


def receive(
    container: Container, view: Sequence[str], *, region: str = "", whole: bool = False, progress: Progress = False
) -> tuple[NDArray[Any], Shape]:
    """The values that these options of `mrtf decompress` choose, without their modes of size 1, and their full shape.

    `whole` says that every tile will be read, and only once.
    """
    result = _Result(container)

    def send_bytes(question: Message) -> Payload:
        return [container.bytes_at(*map(int, question.words[1:]))]

    known = [container.bytes_at(0, container.size)] if whole and container.size <= _LARGEST_FILE_SENT_WHOLE else []
    key = "" if whole else container.engine_key or ""
    handlers = {"bytes": send_bytes, "array": result.begin, "block": result.place}
    call(["read", key, str(container.size), region, *view], handlers, payload=known, progress=progress)
    return result.values, result.shape


class _Result:
    """Puts the blocks that the worker sends together. Modes of size 1 are left out, since NumPy allows only 64."""

    def __init__(self, container: Container) -> None:
        self._container = container
        self.shape: Shape = ()
        self.values: NDArray[Any] = np.empty(0)

    def begin(self, message: Message) -> None:
        dtype, self.shape = np.dtype(message.words[1]), numbers(message.words[2])
        with located(self._container.name):
            size = math.prod(self.shape) * dtype.itemsize
            check_limit(self._container.limits, "memory", size, "the result takes {} bytes")
        self.values = np.empty(self._long(self.shape), dtype)

    def place(self, message: Message) -> None:
        start, shape = (self._long(numbers(text)) for text in message.words[1:])
        block = message.payload.view(self.values.dtype.newbyteorder("<")).reshape(shape)
        if shape == self.values.shape and block.dtype.isnative:
            self.values = block
        else:
            self.values[slices(start, shape)] = block

    def _long(self, sizes: Shape) -> Shape:
        return tuple(each for each, size in zip(sizes, self.shape, strict=True) if size > 1)

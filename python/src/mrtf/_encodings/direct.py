"""Direct tiles (section 11 of the specification)."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._errors import require
from .._grid import Box, Shape, count
from .._schema import Message
from .._types import DType, from_bits, round_to
from .integers import Integers
from .pieces import Data, Pieces


class Direct:
    def __init__(self, message: Message, shape: Shape, dtype: DType, pieces: Pieces, has_block_coding: bool) -> None:
        self._message = message
        self._dtype = dtype
        self._own = pieces.take(message.length)
        self._coded = Integers(message.coded, shape, pieces, has_block_coding) if message.HasField("coded") else None
        if self._coded is None:
            require(message.length == count(shape) * dtype.itemsize, "the verbatim values have the wrong length")
        elif message.HasField("unit"):
            require(0 < message.unit < math.inf and dtype.kind == "f", f"{dtype} cannot have the unit {message.unit}")
        elif message.HasField("palette_size"):
            require(message.palette_size <= 65536, "the palette has more than 65536 entries")
            require(self._coded.low >= 0 and self._coded.high < message.palette_size, "the palette is too small")
        else:
            require(message.shift < 8 * dtype.itemsize, f"{dtype} cannot have the shift {message.shift}")

    def decode(self, data: Data, wanted: Box, gaps: NDArray[np.bool_] | None) -> NDArray[Any]:
        """All the cells, of which only the wanted ones need be right."""
        if self._coded is None:
            return from_bits(np.frombuffer(data[self._own], f"<u{self._dtype.itemsize}"), self._dtype)
        integers = self._coded.decode(data, wanted, gaps)
        if self._message.HasField("unit"):
            with np.errstate(over="ignore", under="ignore"):
                return round_to(np.multiply(integers, self._message.unit, dtype=np.float64), self._dtype)
        if self._message.HasField("palette_size"):
            return np.asarray(self._values(self._palette(data[self._own]), 0)[integers])
        return self._values(integers, self._message.shift)

    def _palette(self, stream: memoryview) -> NDArray[np.int64]:
        from .._kernels import jit, range_coder

        numbers = np.empty(self._message.palette_size, np.int64)
        range_coder.read_numbers(range_coder.start(stream, 64), 0, jit.buffer(numbers))
        return numbers.cumsum()

    def _values(self, keys: NDArray[np.signedinteger[Any]], shift: int) -> NDArray[Any]:
        unsigned = np.dtype(f"u{self._dtype.itemsize}").type
        top = unsigned(1 << 8 * self._dtype.itemsize - 1)
        is_float = self._dtype.kind == "f"
        bits = (np.where(keys < 0, ~keys, keys) if is_float else keys).astype(unsigned)
        bits <<= unsigned(shift)
        if is_float:
            bits[keys < 0] |= top
        elif self._dtype == np.uint64:
            bits ^= top
        return from_bits(bits, self._dtype)

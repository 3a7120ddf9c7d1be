"""What block-coded parts and integers share (sections 19.1 to 19.3 and 19.7 of the specification)."""

from collections.abc import Callable
from typing import TypeAlias

from .._errors import FileError, require
from .._schema import Message
from .._types import Indices

StreamReader: TypeAlias = Callable[[memoryview, Indices, Indices, Indices], dict[int, Indices]]
"""From a stream and the sizes, orientations and references of its pieces, the cells of those that are present."""


class BlockCoding:
    def __init__(self, message: Message) -> None:
        self._weights = list(message.weights)
        fit = len(self._weights) in (0, 6) and max(self._weights, default=0) <= 4096
        require(fit, "a block coding has neither six weights of at most 4096 nor none")
        self._tables = memoryview(message.tables)

    def reader(self) -> StreamReader:
        from .._kernels import pieces, quick, rans

        precision = 15 if self._weights else 11
        starts = rans.read_tables(self._tables, precision)
        if starts is None:
            raise FileError("corrupt", "a table has too many symbols, or a level of 2^16 or more")

        def read(stream: memoryview, sizes: Indices, orientations: Indices, references: Indices) -> dict[int, Indices]:
            if not stream:
                return {}
            decoder = rans.start(stream, starts, precision)
            if not self._weights:
                return quick.decode(decoder, sizes)
            return pieces.decode(decoder, self._weights, sizes, orientations, references)

        return read


def scan_order(listed: list[int], axes: int) -> list[int]:
    order = listed or list(range(axes))
    require(sorted(order) == list(range(axes)), "the scan order does not hold each axis once")
    return order

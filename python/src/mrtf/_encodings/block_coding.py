"""What block-coded parts and integers share (sections 19.1 to 19.3 of the specification)."""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from .._errors import require
from .._schema import Message
from .._types import Indices

StreamReader: TypeAlias = Callable[[memoryview, Indices, Indices, Indices], dict[int, NDArray[np.int64]]]
"""From a stream and the sizes, orientations and references of its pieces, the cells of those that are present."""


class BlockCoding:
    def __init__(self, message: Message) -> None:
        self._weights = list(message.weights)
        require(len(self._weights) == 6 and max(self._weights) <= 4096, "there are not six weights of at most 4096")
        self._tables = memoryview(message.tables)

    def reader(self) -> StreamReader:
        from .._kernels import pieces, rans

        starts = rans.read_tables(self._tables)
        require(starts is not None, "a table has too many symbols, or a level of 2^16 or more")
        assert starts is not None
        return lambda stream, *layout: (
            pieces.decode(rans.start(stream, starts), self._weights, *layout) if stream else {}
        )


def scan_order(listed: list[int], axes: int) -> list[int]:
    order = listed or list(range(axes))
    require(sorted(order) == list(range(axes)), "the scan order does not hold each axis once")
    return order

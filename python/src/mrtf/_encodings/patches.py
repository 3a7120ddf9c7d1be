"""Gaps, replacements and corrections (section 12 of the specification)."""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._errors import require
from .._grid import Shape, count, long_modes, squeezed, whole
from .._schema import Message
from .._types import DType, from_bits
from .integers import Integers
from .pieces import Data, Pieces


class ExactCells(NamedTuple):
    """A decoded patch. Both arrays have the tile's shape, and the values count where the mask is true."""

    mask: NDArray[np.bool_]
    values: NDArray[Any]


class Patch:
    def __init__(self, message: Message, shape: Shape, dtype: DType, pieces: Pieces) -> None:
        constant = set(message.constant_modes)
        in_order = list(message.constant_modes) == sorted(constant) and max(constant, default=0) < len(shape)
        require(in_order, "the constant modes of a patch are not modes in rising order")
        self._shape = shape
        self._reduced = tuple(1 if mode in constant else size for mode, size in enumerate(shape))
        self._dtype = dtype
        self._mask = Integers(message.mask, self._reduced, pieces) if message.HasField("mask") else None
        require(not self._mask or (self._mask.low >= 0 and self._mask.high <= 1), "a mask holds more than 0 and 1")
        self._stream = pieces.take(message.length)
        self.memory = count(self._reduced) * (1 + dtype.itemsize)

    def decode(self, data: Data) -> ExactCells:
        shape = self._reduced
        flags = self._mask.decode(data, whole(shape)).reshape(-1) if self._mask else np.zeros(count(shape), np.int8)
        values = np.zeros(flags.size, self._dtype)

        from .._kernels import jit, range_coder, runs

        coder = range_coder.start(data[self._stream], runs.CONTEXTS)
        if not self._mask:
            require(runs.read_cells(coder, jit.buffer(flags)), "a run of a patch passes the last cell")
        mask = flags.view(np.bool_)
        bits = np.empty(np.count_nonzero(mask), np.int64)
        runs.read_bits(coder, 8 * self._dtype.itemsize, jit.buffer(bits))
        values[mask] = from_bits(bits, self._dtype)
        return ExactCells(self._spread(mask), self._spread(values))

    def _spread(self, reduced: NDArray[Any]) -> NDArray[Any]:
        sizes = [self._reduced[mode] for mode in long_modes(self._shape)]
        return np.broadcast_to(reduced.reshape(sizes), squeezed(self._shape))


class Corrections:
    def __init__(self, message: Message, shape: Shape, pieces: Pieces, has_block_coding: bool) -> None:
        self.step: float = message.step
        require(0 < self.step < math.inf, f"the step of the corrections is {self.step}")
        self.steps = Integers(message.steps, shape, pieces, has_block_coding)
        require(self.steps.low >= -(2**31) and self.steps.high < 2**31, "a correction has 2^31 steps or more")

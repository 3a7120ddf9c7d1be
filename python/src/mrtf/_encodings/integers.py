"""Coded integers (sections 10 and 19.5 of the specification)."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._errors import require
from .._grid import Box, Shape, Tiling, count, shape_of, squeezed, view
from .._schema import Message
from .._threads import for_each
from .block_coding import BlockCoding, StreamReader, scan_order
from .pieces import Data, Pieces

_LARGEST_BLOCK = 2**21


class Integers:
    def __init__(self, message: Message, shape: Shape, pieces: Pieces, has_block_coding: bool = False) -> None:
        self.low: int = message.low
        self.high: int = message.high
        require(self.low <= self.high, "the lowest coded integer is above the highest")
        self._message = message
        self._shape = shape
        self._streams = [pieces.take(length) for length in message.lengths]
        if self.low == self.high:
            return

        self._blocks = Tiling(shape, message.block_shape, "block")
        require(count(self._blocks.sizes) <= _LARGEST_BLOCK, "a block has more than 2^21 cells")
        require(len(self._streams) == self._blocks.count, "the numbers of blocks and of their streams differ")
        taps, spare = divmod(len(message.taps), len(shape))
        require(taps <= 63 and not spare, "the number of taps is not whole, or is more than 63")
        self._taps = np.array(message.taps, np.int64).reshape(taps, len(shape))
        require((abs(self._taps) <= 127).all(), "a tap reaches further than 127 cells")
        require(all(tap < [0] * len(shape) for tap in self._taps.tolist()), "a tap does not lead to an earlier cell")
        require(message.radius < 2**61, "the radius is 2^61 or more")
        weights, repeats, predictors = message.context_weights, message.repeats, message.predictors
        require(len(weights) <= taps and max(weights, default=0) <= 255, "context weights are too many or too large")
        require(len(repeats) <= 3 and all(tap < taps for tap in repeats), "repeats are too many, or are no taps")
        require(len(predictors) <= 64, "there are more than 64 predictors")
        require(all(len(p.weights) <= taps for p in predictors), "a predictor has more weights than there are taps")
        require(message.weight_bits <= 30 and message.drop <= 63, "a predictor has too many bits of weight or drop")
        block_coded = has_block_coding and message.HasField("block_coding")
        self._coding = BlockCoding(message.block_coding) if block_coded else None
        self._order = scan_order(list(message.scan_order) if block_coded else [], len(shape))

    def decode(
        self, data: Data, wanted: Box, skipped: NDArray[np.bool_] | None = None
    ) -> NDArray[np.signedinteger[Any]]:
        """The integers, in the narrowest type that holds them.

        A cell that is skipped or not wanted gets any from `low` to `high`.
        """
        dtype = np.min_scalar_type(min(self.low, -1 - self.high, -1))
        out = np.full(squeezed(self._shape), self.low, dtype)
        if self.low == self.high:
            return out

        from .._kernels import block

        message = self._message
        weights = np.zeros((len(message.predictors), len(self._taps)), np.int64)
        for row, predictor in zip(weights, message.predictors, strict=True):
            row[: len(predictor.weights)] = predictor.weights
        scalars = self.low, self.high, message.radius, message.weight_bits, message.drop
        model = block.model(scalars, list(message.context_weights), list(message.repeats), weights)
        read_stream = self._coding.reader() if self._coding else None

        def read_block(number: int) -> None:
            box = self._blocks.box(number)
            cells, stream = view(out, self._shape, box), data[self._streams[number]]
            if read_stream:
                residuals = self._residuals(read_stream, stream, shape_of(box))
                cells[...] = block.add_predictions(residuals, model, self._taps, shape_of(box)).reshape(cells.shape)
                return
            skips = None if skipped is None else view(skipped, self._shape, box)
            values = block.decode(stream, model, self._taps, shape_of(box), skips)
            np.copyto(cells, values.reshape(cells.shape), "unsafe", where=True if skips is None else ~skips)

        numbers = self._blocks.touching(wanted)
        for_each(read_block, numbers, len(numbers) * count(self._blocks.sizes))
        return out

    def _residuals(self, read_stream: StreamReader, stream: memoryview, shape: Shape) -> NDArray[np.int64]:
        """Those of a block, in its own row-major order."""
        sizes = (1, *(shape[mode] for mode in self._order))
        piece = np.array([[count(sizes[:-2]), *sizes[-2:]]], np.int64)
        found = read_stream(stream, piece, np.zeros(1, np.int64), np.full((1, 2), -1, np.int64))
        if not found:
            return np.zeros(count(shape), np.int64)
        long = [mode for mode in self._order if shape[mode] > 1]
        return found[0].reshape([shape[mode] for mode in long]).transpose(np.argsort(long)).flatten()

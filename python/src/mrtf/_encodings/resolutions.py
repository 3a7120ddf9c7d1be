"""The coefficients of a block-coded part (section 19.4 of the specification)."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from .._errors import require
from .._grid import Shape, count, long_modes
from .._schema import Message
from .._threads import for_each
from .._types import Floats, Indices
from .bands import Scan, orientations
from .block_coding import BlockCoding
from .pieces import Data

_MOST_RESOLUTIONS = 4096
_MOST_PIECES = 2**22
_LARGEST_BLOCK = 2**21


class _Resolution(NamedTuple):
    """`cuts` has an entry for each axis of the part. The arrays have a row for each of its bands."""

    cuts: Sequence[int]
    bands: Indices
    orientations: Indices
    references: Indices


class Resolutions:
    def __init__(self, message: Message, shape: Shape) -> None:
        self._coding = BlockCoding(message.block_coding)
        require(len(message.resolutions) <= _MOST_RESOLUTIONS, f"there are more than {_MOST_RESOLUTIONS} resolutions")
        for own in message.resolutions:
            require(len(own.extent) == len(own.cuts) == len(shape), "a resolution does not have an entry for each axis")
            require(all(own.cuts), "a resolution has no blocks")
        blocks = sum(count(own.cuts) for own in message.resolutions)
        require(blocks == len(message.stream_lengths) + 1, "the numbers of blocks and of their streams differ")
        self._message = message
        self._shape = shape

    def read(
        self, data: Data, streams: Sequence[slice], scan: Scan, support: tuple[Indices, Indices], coefficients: Floats
    ) -> None:
        """Decodes the blocks that reach into the support of a band. `coefficients` may be a corner of the part's."""
        resolutions = self._resolutions(scan)
        read_stream, target = self._coding.reader(), scan.view(coefficients)
        needed_begins, needed_ends = support[0], np.minimum(support[1], target.shape)

        def read_block(block: tuple[slice, _Resolution, int]) -> None:
            stream, resolution, number = block
            begins, ends = self._pieces(resolution, number, scan)
            own = resolution.bands
            needed = (np.maximum(begins, needed_begins[own]) < np.minimum(ends, needed_ends[own])).all(axis=1)
            if not needed.any():
                return
            sizes = (ends - begins)[: np.flatnonzero(needed)[-1] + 1]  # No piece depends on a later one.
            layout = sizes, resolution.orientations[: len(sizes)], resolution.references[: len(sizes)]
            for piece, cells in read_stream(data[stream], *layout).items():
                place = target[tuple(map(slice, begins[piece].tolist(), ends[piece].tolist()))]
                np.multiply(cells.reshape(sizes[piece])[tuple(map(slice, place.shape))], self._message.step, out=place)

        blocks = zip(streams, _blocks(resolutions), strict=True)
        for_each(read_block, [(at, *block) for at, block in blocks if at.stop > at.start], coefficients.size)

    def _resolutions(self, scan: Scan) -> list[_Resolution]:
        resolutions, pieces, free = [], 0, np.ones(len(scan.starts), np.bool_)
        for message in self._message.resolutions:
            own = free & (scan.starts < scan.ordered(message.extent, 1)).all(axis=1) & all(message.extent)
            free &= ~own
            starts, sizes = scan.starts[own], scan.sizes[own]
            pieces += count(message.cuts) * max(1, len(starts))
            require(pieces <= _MOST_PIECES, "there are more than 2^22 pieces")
            largest = -(-sizes // scan.ordered(message.cuts, 1))
            require(largest.prod(axis=1).sum() <= _LARGEST_BLOCK, "a block has more than 2^21 cells")
            resolutions.append(
                _Resolution(message.cuts, np.flatnonzero(own), orientations(starts), _references(starts))
            )
        require(not free.any(), "a band belongs to no resolution")
        return resolutions

    def _pieces(self, resolution: _Resolution, number: int, scan: Scan) -> tuple[Indices, Indices]:
        """Where the pieces of a block begin and end."""
        position = []
        for ways in reversed(resolution.cuts):
            number, index = divmod(number, ways)
            position.append(index)
        position.reverse()
        starts, sizes = scan.starts[resolution.bands], scan.sizes[resolution.bands]
        long = set(long_modes(self._shape))
        if any(index + 1 < resolution.cuts[a] for a, index in enumerate(position) if a not in long):
            return starts, starts  # The only index of an axis falls to its last block.
        cuts, indices = scan.ordered(resolution.cuts, 1), scan.ordered(position, 0)
        return starts + sizes * indices // cuts, starts + sizes * (indices + 1) // cuts


def _blocks(resolutions: Sequence[_Resolution]) -> Iterator[tuple[_Resolution, int]]:
    return ((resolution, number) for resolution in resolutions for number in range(count(resolution.cuts)))


def _references(starts: Indices) -> Indices:
    """BLOCK-7: a row of two for each band, filled up with -1."""
    table = np.full((len(starts), 2), -1, np.int64)
    latest: dict[tuple[int, ...], int] = {}  # the last band so far on each line along an axis
    for band, start in enumerate(starts.tolist()):
        lines = [(*start[:a], -1, *start[a + 1 :]) for a in reversed(range(len(start)))]
        alike = [latest[line] for line in lines if line in latest]
        found = [other for other in dict.fromkeys([*alike, band - 1, band - 2]) if other >= 0][:2]
        table[band, : len(found)] = found
        latest.update(dict.fromkeys(lines, band))
    return table

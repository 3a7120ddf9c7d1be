"""The stretches of a tile's data that have checksums of their own (BLOCK-9)."""

import zlib
from bisect import bisect_left, bisect_right
from collections.abc import Callable
from itertools import accumulate

from ._errors import require
from ._schema import Message


class Segments:
    def __init__(self, tile: Message) -> None:
        self._checksums = tile.segment_checksums
        require(len(tile.segment_lengths) == len(self._checksums), "the numbers of segments and of checksums differ")
        self.edges = list(accumulate(tile.segment_lengths, initial=0))

    def __len__(self) -> int:
        return len(self._checksums)

    def check_length(self, length: int) -> None:
        require(self.edges[-1] == length, "its segments do not add up to its data")

    def check(self, number: int, content: memoryview) -> None:
        require(zlib.crc32(content) == self._checksums[number], "a segment does not match its checksum")

    def check_all(self, data: memoryview) -> None:
        self.check_length(len(data))
        for number in range(len(self)):
            self.check(number, data[self.edges[number] : self.edges[number + 1]])


class SegmentedData:
    """A tile's data, of which a segment is read and checked when its bytes are first asked for."""

    def __init__(self, segments: Segments, body: range, read: Callable[[int, int], bytes]) -> None:
        """`read` gives so many bytes from an offset of the file, and `body` is where the data lie in it."""
        segments.check_length(len(body))
        self._segments = segments
        self._body = body
        self._read = read
        self._known: dict[int, memoryview] = {}

    def __len__(self) -> int:
        return len(self._body)

    def __getitem__(self, place: slice) -> memoryview:
        if place.start == place.stop:
            return memoryview(b"")
        edges = self._segments.edges
        first, stop = bisect_right(edges, place.start) - 1, bisect_left(edges, place.stop)
        held = self._segment(first) if stop == first + 1 else b"".join(map(self._segment, range(first, stop)))
        return memoryview(held)[place.start - edges[first] : place.stop - edges[first]]

    def _segment(self, number: int) -> memoryview:
        if number not in self._known:
            start, end = self._segments.edges[number : number + 2]
            content = memoryview(self._read(self._body.start + start, end - start))
            self._segments.check(number, content)
            self._known[number] = content
        return self._known[number]

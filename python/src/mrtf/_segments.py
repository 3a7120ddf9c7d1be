"""The stretches of a tile's data that have checksums of their own (BLOCK-9)."""

import zlib
from collections.abc import Sequence
from typing import NamedTuple

from ._encodings.pieces import Pieces
from ._errors import require
from ._schema import Message


class Segment(NamedTuple):
    place: slice
    checksum: int


def segments_of(tile: Message) -> list[Segment]:
    lengths, checksums, pieces = tile.segment_lengths, tile.segment_checksums, Pieces()
    require(len(lengths) == len(checksums), "the numbers of segments and of their checksums differ")
    return [Segment(pieces.take(length), checksum) for length, checksum in zip(lengths, checksums, strict=True)]


def check_segments(segments: Sequence[Segment], data: memoryview) -> None:
    require(not segments or segments[-1].place.stop == len(data), "its segments do not add up to its data")
    for place, checksum in segments:
        require(zlib.crc32(data[place]) == checksum, "a segment does not match its checksum")

"""The header and the index (sections 3 and 4 of the specification), and the way from them to each tile."""

import threading
from collections import OrderedDict
from typing import IO, TypeAlias

import numpy as np

from ._catalogue import Catalogue
from ._errors import FileError, located, quoted, require
from ._features import COMPLEX, DATASET, require_known
from ._frames import SIGNATURE, TRAILER_BYTES, Frames
from ._grid import LARGEST_SIZE, Box, Tiling, contains, shape_of, whole
from ._layout import Layout, StoredTensor
from ._limits import Limits, check_limit
from ._metadata import metadata_of, source_type
from ._schema import Message
from ._segments import SegmentedData
from ._stored_tile import StoredTile
from ._sums import SumTile, sum_of

AnyTile: TypeAlias = StoredTile | SumTile

VERSION = 1
_CACHE_BYTES = 2**28


def _front(frames: Frames) -> tuple[Message, int, int]:
    """A header of a known version, where it ends, and where the last frame starts."""
    last = frames.index_offset()
    header, end = frames.message("Header", len(SIGNATURE), last)
    require(header.version != 0, "the header has no version")
    if header.version != VERSION:
        raise FileError("too_new", f"it has version {header.version} of the format")
    require_known(header)
    return header, end, last


def _member_front(frames: Frames) -> tuple[Message, int, int]:
    try:
        front = _front(frames)
    except FileError as error:
        require(error.kind not in ("not_mrtf", "line_ends", "truncated"), "a member lacks its signature or its trailer")
        raise
    require(DATASET not in front[0].required_features, "a member is a dataset")
    return front


def catalogue_of(frames: Frames, limits: Limits) -> Catalogue | None:
    header, end, last = _front(frames)
    return Catalogue(frames, end, last, limits) if DATASET in header.required_features else None


class Container:
    """An open array whose header and index are sound: a whole file, or the member of a dataset."""

    def __init__(
        self,
        file: IO[bytes] | Frames,
        name: str,
        limits: Limits,
        variable: str | None = None,
        catalogue: Catalogue | None = None,
    ) -> None:
        """Of a dataset it takes the given variable, or else the primary one. A catalogue need not be read again."""
        self.name = name
        self.limits = limits
        self.engine_key: str | None = None
        """If given, the Java engine reads the values, and knows the file by this name."""
        self._frames = file if isinstance(file, Frames) else Frames(file, limits)
        self._cache: OrderedDict[int, AnyTile] = OrderedDict()
        self._cached_bytes = 0
        self._lock = threading.Lock()
        with located(name):
            header, header_end, last = _front(self._frames)
            if DATASET in header.required_features:
                self._open_member(catalogue or Catalogue(self._frames, header_end, last, limits), variable)
            else:
                self._read_header(header)
                self._read_index(header_end, last)
        self.size = self._frames.size

    def _open_member(self, catalogue: Catalogue, variable: str | None) -> None:
        path = catalogue.find(variable)
        place = f"variable {quoted(path)}"
        self._frames = catalogue.member(path)
        with located(place):
            header, header_end, last = _member_front(self._frames)
            self._read_header(header)
            self._read_index(header_end, last)
            catalogue.require_fit(
                path, tuple(self.shape[mode] for mode in self.visible_modes), self.dtype, self.is_complex
            )
        self.name = f"{self.name}, {place}" if self.name else place

    def _read_header(self, header: Message) -> None:
        self.dtype = source_type(header)
        check_limit(self.limits, "modes", len(header.shape), "the array has {} modes")
        self.shape = shape = tuple(header.shape)
        require(shape, "the array has no modes")
        require(all(1 <= size <= LARGEST_SIZE for size in shape), "the size of a mode is not from 1 to 2^63 - 1")
        self.tiling = Tiling(shape, header.tile_shape, "tile")
        check_limit(self.limits, "tiles", self.tiling.count, "the array has {} tiles")
        contracted = set(header.contracted_modes)
        require(all(j < len(shape) and shape[j] == 1 for j in contracted), "a contracted mode is no mode of size 1")
        self.metadata = metadata_of(header, self.dtype, shape)
        self.is_complex = COMPLEX in header.required_features
        if self.is_complex:
            self._check_complex()
        self.visible_modes = [mode for mode in range(len(shape) - self.is_complex) if mode not in contracted]
        self._sum = sum_of(header, shape)
        self._stored_types = self._sum.stored_types() if self._sum else [self.dtype]
        self.header = header

    def _check_complex(self) -> None:
        metadata = self.metadata
        require(self.dtype.kind == "f" and self.shape[-1] == 2, "complex values need floats and a last mode of size 2")
        require(self.tiling.sizes[-1] >= 2, "its tiles part the components of complex values")
        plain = (
            not metadata.fill_values and metadata.valid_range is None and (metadata.scale, metadata.offset) == (1, 0)
        )
        require(plain, "complex values have no fill values, valid range or packing")

    def _read_index(self, header_end: int, index_offset: int) -> None:
        trailer_start = self._frames.size - TRAILER_BYTES
        self.index, end = self._frames.message("Index", index_offset, trailer_start)
        require(end == trailer_start, "there are bytes between the index and the trailer")
        listed, due = len(self.index.offsets), self.tiling.count * len(self._stored_types)
        check_limit(self.limits, "tiles", due, "the file stores {} tiles")
        require(listed == due, f"the index lists {listed} tiles, not {due}")
        self._offsets = offsets = np.array([*self.index.offsets, index_offset], np.uint64)
        require(int(offsets[0]) == header_end, "the first tile does not start where the header ends")
        require((offsets[1:] > offsets[:-1]).all(), "the tiles' offsets do not rise towards the index")

    def bytes_at(self, start: int, length: int) -> bytes:
        return self._frames.read(start, length)

    def place(self, number: int) -> str:
        return f"{self.name}, tile {number}" if self.name else f"tile {number}"

    def extent(self, number: int) -> range:
        """The offsets of a tile's bytes, which in a sum are those of all its terms."""
        return range(self._extent(number, 0).start, self._extent(number, len(self._stored_types) - 1).stop)

    def _extent(self, number: int, term: int) -> range:
        position = number * len(self._stored_types) + term
        return range(int(self._offsets[position]), int(self._offsets[position + 1]))

    def layout(self, number: int, term: int = 0) -> tuple[Layout, int]:
        """A stored tile's description, and where its data frame starts."""
        extent = self._extent(number, term)
        message, end = self._frames.message("Tile", extent.start, extent.stop)
        return Layout(message, shape_of(self.tiling.box(number)), self._stored_types[term], self.limits), end

    def tensor(self, number: int) -> StoredTensor | None:
        """What gives a tile its format and grid, from messages alone; None if the tile is direct, or counts as that."""
        layouts = (self.layout(number, term)[0] for term in range(len(self._stored_types)))
        return self._sum.tensor(layouts) if self._sum else next(layouts).tensor

    def load(self, number: int, wanted: Box | None = None) -> AnyTile:
        """Without a `wanted` box, or in a sum, all the tile's bytes are read and checked at once."""
        check_limit(self.limits, "memory", len(self.extent(number)), "it has {} bytes")
        if not self._sum:
            return self._load_stored(number, 0, wanted)
        stored = (self._load_stored(number, term, None) for term in range(len(self._stored_types)))
        return self._sum.tile(self.tiling.box(number), stored, self.limits)

    def _load_stored(self, number: int, term: int, wanted: Box | None) -> StoredTile:
        extent = self._extent(number, term)
        check_limit(self.limits, "tile_bytes", len(extent), "it has {} bytes")
        layout, data_start = self.layout(number, term)
        segments = layout.segments
        require(not segments or data_start < extent.stop, "it has segments but no data frame")
        if segments and wanted:
            body = self._frames.data_extent(data_start, extent.stop)
            return StoredTile(layout, SegmentedData(segments, body, self._frames.read), self.limits, wanted)
        data = self._frames.data(data_start, extent.stop)
        if segments:
            segments.check_all(data)
        return StoredTile(layout, data, self.limits, wanted)

    def tile(self, number: int, wanted: Box | None = None) -> AnyTile:
        """A tile with whatever was decoded of it lately.

        The first box that is wanted of it is decoded alone. Any other brings the whole tile, so that a walk through its
        slices decodes nothing more than twice.
        """
        everything = whole(shape_of(self.tiling.box(number)))
        with self._lock:
            tile = self._cache.get(number)
            if tile is not None and contains(tile.wanted, wanted or everything):
                self._cache.move_to_end(number)
                return tile
        tile = self.load(number, everything if tile and wanted else wanted)
        with self._lock:
            if replaced := self._cache.pop(number, None):
                self._cached_bytes -= replaced.memory
            self._cache[number] = tile
            self._cached_bytes += tile.memory
            while len(self._cache) > 1 and self._cached_bytes > min(_CACHE_BYTES, self.limits.memory):
                self._cached_bytes -= self._cache.popitem(last=False)[1].memory
        return tile

    def forget_tiles(self) -> None:
        with self._lock:
            self._cache.clear()
            self._cached_bytes = 0

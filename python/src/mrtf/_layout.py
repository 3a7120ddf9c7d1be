"""A tile's message, checked (sections 5 and 6 of the specification). Nothing here needs the tile's data."""

import re
from collections.abc import Collection, Sequence

import numpy as np

from ._cosines import BYTES_PER_CELL
from ._encodings.coarsening import Kept
from ._encodings.direct import Direct
from ._encodings.patches import Corrections, Patch
from ._encodings.pieces import Data, Pieces
from ._encodings.quantized import Quantized
from ._errors import FileError, quoted, require
from ._features import BLOCK_CODING, CLAMP, COSINE_EXT, MAPPED, MASK, require_known
from ._grid import LARGEST_SIZE, Box, Shape, cell_widths, count, extended_modes
from ._grid import pieces as level_sizes
from ._levels import Levels
from ._limits import Limits, check_limit
from ._metadata import range_of
from ._parts import Part, Spread, part_shape
from ._schema import Message, optional
from ._segments import Segments
from ._types import TYPES, DType
from ._value_map import ValueMap

RAW_ENCODINGS: dict[str, DType] = {"f64": np.dtype("<f8"), "f32": np.dtype("<f4")}
LARGEST_BATCH = 2**31 - 1
LARGEST_EXPONENT = 2200


class StoredPart:
    def __init__(
        self, message: Message, name: str, level_shape: Shape, pieces: Pieces, limits: Limits, has_block_coding: bool
    ) -> None:
        self.name = name
        label = f"the part {quoted(name)}"
        check_limit(limits, "modes", len(message.axes), "a part has {} axes")
        self.axes = tuple(message.axes)
        in_range = all(-LARGEST_SIZE <= axis < len(level_shape) for axis in self.axes)
        require(in_range, f"an axis of {label} is neither a mode nor a rank")
        self.shape = part_shape(self.axes, level_shape)
        entries = count(self.shape)
        check_limit(limits, "part_entries", entries, "a part has {} entries")
        self._piece = pieces.take(message.length)
        self._encoding: Quantized | DType
        if message.HasField("quantized"):
            self._encoding = Quantized(message.quantized, self.shape, self._piece, has_block_coding)
        elif message.encoding_name in RAW_ENCODINGS:
            self._encoding = RAW_ENCODINGS[message.encoding_name]
            require(message.length == entries * self._encoding.itemsize, f"{label} has the wrong length")
        else:
            require(message.encoding_name, f"{label} has no encoding")
            raise FileError("too_new", f"it has the unknown encoding {quoted(message.encoding_name)}")
        self.memory = 8 * entries

    def coarsening(self, factors: Shape) -> Sequence[Kept] | None:
        """What is kept for a preview by so many of the level's cells in each mode; None if that is everything."""
        own = tuple(factors[axis] if axis >= 0 else 1 for axis in self.axes)
        return self._encoding.coarsening(own) if isinstance(self._encoding, Quantized) else None

    def decode(self, data: Data, cells: Box, kept: Sequence[Kept] | None = None) -> Part:
        """A part that is right in these cells of its level, and has only samples if it is given a coarsening."""
        wanted = [cells[axis] if axis >= 0 else range(-axis) for axis in self.axes]
        shape = self.shape
        spreads: dict[int, Spread] = {}
        if isinstance(self._encoding, Quantized):
            entries, shape, spreads = self._encoding.decode(data, wanted, kept)
        else:
            stored = np.frombuffer(data[self._piece], self._encoding)
            require(np.isfinite(stored).all(), f"the part {quoted(self.name)} holds a NaN or an infinity")
            entries = stored.astype(np.float64)
        entries.flags.writeable = False
        return Part(self.name, self.axes, shape, entries, {self.axes[a]: own for a, own in spreads.items()})


class StoredTensor:
    def __init__(
        self, message: Message, shape: Shape, pieces: Pieces, limits: Limits, features: Collection[str]
    ) -> None:
        self.format: str = message.format
        require(re.fullmatch(r"[a-z][a-z0-9.-]{0,63}", self.format), f"{quoted(self.format)} is no id of a format")
        self.depth = len(message.levels) - 1
        require(self.depth >= 0, "the tensor has no levels")
        check_limit(limits, "depth", self.depth, "the tensor has depth {}")
        self.batch = tuple(message.batch) or (1,) * len(shape)
        require(len(self.batch) == len(shape), f"there are {len(self.batch)} batch sizes for {len(shape)} modes")
        require(all(1 <= size <= LARGEST_BATCH for size in self.batch), "a batch size is not from 1 to 2^31 - 1")
        listed = list(message.cosine_modes) if COSINE_EXT in features else []
        rising = listed == sorted(set(listed)) and all(mode < len(shape) for mode in listed)
        require(rising, "its cosine modes are not modes of the tensor in rising order")
        self.cosine_modes = extended_modes(listed, shape, self.batch, self.depth)
        self.exponent: int = message.exponent
        require(abs(self.exponent) <= LARGEST_EXPONENT, f"the tensor has the exponent {self.exponent}")
        self.levels: list[list[StoredPart]] = []
        for k, level in enumerate(message.levels):
            level_shape = level_sizes(shape, cell_widths(shape, self.batch, self.depth - k))
            parts, name = [], ""
            for part in level.parts:
                name = part.name or _next_name(name)
                require(len(name) <= 255, "the name of a part has more than 255 characters")
                parts.append(StoredPart(part, name, level_shape, pieces, limits, BLOCK_CODING in features))
            self.levels.append(parts)
        self._shape = shape

    def grid(self) -> Levels:
        """The tensor with every level empty."""
        return Levels(self.format, self._shape, self.batch, self.exponent, [[] for _ in self.levels], self.cosine_modes)

    def cells_under(self, box: Box, level: int) -> Box:
        """The cells of a level on which a box of the tile depends."""
        widths = cell_widths(self._shape, self.batch, self.depth - level)
        spans = [
            range(self._shape[j]) if j in self.cosine_modes and widths[j] > 1 else own for j, own in enumerate(box)
        ]
        return [range(own[0] // width, own[-1] // width + 1) for own, width in zip(spans, widths, strict=True)]

    def factors_on(self, factors: Shape, level: int) -> Shape:
        """How many cells of a level a block of the tile covers. Cosines need every cell, so there it counts as one."""
        widths = cell_widths(self._shape, self.batch, self.depth - level)
        return tuple(1 if j in self.cosine_modes else max(1, own // widths[j]) for j, own in enumerate(factors))

    def transform_memory(self) -> int:
        """The bytes for the largest cosine transform, which even one cell needs along a whole mode."""
        lengths = (
            count(part.shape) // size * self._shape[mode]
            for parts in self.levels
            for part in parts
            for mode, size in zip(part.axes, part.shape, strict=True)
            if mode in self.cosine_modes and size < self._shape[mode]
        )
        return BYTES_PER_CELL * max(lengths, default=0)


class Layout:
    def __init__(self, message: Message, shape: Shape, dtype: DType, limits: Limits, is_inner: bool = False) -> None:
        require_known(message)
        unmasked = optional(message, "unmasked_gaps") if MASK in message.required_features else None
        self.clamp = range_of(message.clamp, dtype) if CLAMP in message.required_features else None
        if self.clamp is not None:
            low, high = self.clamp
            require(np.isfinite(self.clamp).all() and low <= high, "the ends of its clamp are not finite and in order")
        tensor, direct, corrections, replacements, gaps = (
            optional(message, field) for field in ("tensor", "direct", "corrections", "replacements", "gaps")
        )
        mapped = message.mapped if MAPPED in message.required_features else None
        require(tensor or direct or mapped, "it has neither a tensor nor direct values")
        require(not (direct and corrections), "it has direct values and corrections")
        self.has_corrections = bool(corrections or replacements or mapped)
        self.is_plain = not (direct or self.has_corrections or gaps or unmasked)
        if not self.is_plain:
            check_limit(limits, "dense_cells", count(shape), "it has {} cells that are not in a tensor")
        self.shape = shape
        self.dtype = dtype
        self.inner = _inner_layout(message, shape, limits) if mapped else None
        pieces = Pieces(self.inner.data_bytes if self.inner else 0)
        self.map = ValueMap(mapped, shape, pieces) if mapped else None
        features = set(message.required_features)
        has_block_coding = BLOCK_CODING in features
        self.tensor = StoredTensor(tensor, shape, pieces, limits, features) if tensor else None
        self.direct = Direct(direct, shape, dtype, pieces, has_block_coding) if direct else None
        self.corrections = Corrections(corrections, shape, pieces, has_block_coding) if corrections else None
        self.replacements = Patch(replacements, shape, dtype, pieces) if replacements else None
        self.gaps = Patch(gaps, shape, dtype, pieces) if gaps else None
        self.unmasked_gaps = Patch(unmasked, shape, dtype, pieces) if unmasked else None
        self.data_bytes: int = pieces.end
        self.segments = Segments(message) if has_block_coding and not is_inner else None

    def memory(self, top_level: int | None = None) -> int:
        """The bytes that the tile takes once it is decoded, up to a level or whole."""
        levels = self.tensor.levels[: None if top_level is None else top_level + 1] if self.tensor else []
        per_cell = self.dtype.itemsize if self.direct else 4 if self.corrections else 0
        signs = self.map.negative if self.map else None
        patches = sum(patch.memory for patch in (self.replacements, self.gaps, self.unmasked_gaps, signs) if patch)
        inner = self.inner.memory(top_level) if self.inner else 0
        transform = self.tensor.transform_memory() if self.tensor else 0
        return (
            sum(part.memory for parts in levels for part in parts)
            + transform
            + per_cell * count(self.shape)
            + patches
            + inner
        )


def _inner_layout(message: Message, shape: Shape, limits: Limits) -> Layout:
    inner, number = message.mapped.inner, message.mapped.inner_type
    has_own = any(message.HasField(field) for field in ("tensor", "direct", "corrections"))
    require(
        not has_own and MAPPED not in inner.required_features,
        "a mapped tile has values or corrections of its own, or a second map",
    )
    require(number, "its inner tile has no value type")
    if number not in TYPES:
        raise FileError("too_new", f"its inner tile has the unknown value type {number}")
    return Layout(inner, shape, TYPES[number], limits, is_inner=True)


def _next_name(previous: str) -> str:
    stem = previous.rstrip("0123456789")
    require(1 <= len(previous) - len(stem) <= 9, "a part has no name, and follows none that ends in a number")
    return f"{stem}{int(previous[len(stem) :]) + 1}"

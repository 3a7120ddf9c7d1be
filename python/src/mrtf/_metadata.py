"""What describes an array without changing its stored values (HEAD-7 to HEAD-10)."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import FileError, require
from ._features import MASK, SLICE_PACKING, VALID_RANGE, require_known
from ._grid import Box, Shape, long_modes, shape_of
from ._schema import Message
from ._types import TYPES, DType, from_bits


@dataclass(frozen=True, kw_only=True)
class Metadata:
    """Names, attributes, gaps and packing. A stored value v stands for `v * scale + offset`, unless it is missing."""

    __module__ = "mrtf"

    axis_names: Sequence[str] = ()
    attributes: Mapping[str, str | ArrayLike] = field(default_factory=dict)
    """Each is text or numbers. Agreed names: `name`, `units`, `affine`, `axis.J.values` and `axis.J.units`."""
    fill_values: Sequence[Any] = ()
    scale: float = 1.0
    offset: float = 0.0
    valid_range: tuple[Any, Any] | None = None
    """The smallest and the largest stored value that count as data."""
    masked: bool = False
    """Whether some cells are missing whatever their values. `Array.mask` tells which."""
    packing_axis: int | None = None
    """If given, `scales` and `offsets` have an entry for each index of this axis, and `scale` and `offset` are NaN."""
    scales: Sequence[float] = ()
    offsets: Sequence[float] = ()


def range_of(message: Message, dtype: DType) -> tuple[Any, Any]:
    """The two ends of a `Range`, as values of the source type."""
    require(max(message.min_bits, message.max_bits) < 256**dtype.itemsize, f"a range is too wide for {dtype}")
    ends = from_bits(np.array([message.min_bits, message.max_bits], np.uint64), dtype)
    require(not np.isnan(ends).any(), "an end of a range is NaN")
    return ends[0], ends[1]


def source_type(header: Message) -> DType:
    """The type of a header's values. It is asked first, since it also refuses unknown features."""
    require_known(header)
    require(header.type != 0, "the header has no source type")
    if header.type not in TYPES:
        raise FileError("too_new", f"it has the unknown source type {header.type}")
    return TYPES[header.type]


def metadata_of(message: Message, dtype: DType, shape: Shape) -> Metadata:
    """The metadata in a header."""
    modes, features = len(shape), message.required_features
    names = tuple(message.axis_names)
    require(len(names) in (0, modes), f"there are {len(names)} axis names for {modes} modes")
    attributes = {a.name: a.text if a.HasField("text") else tuple(a.numbers) for a in message.attributes}
    require(len(attributes) == len(message.attributes), "two attributes have one name")
    require(all(bits < 256**dtype.itemsize for bits in message.fill_bits), f"a fill value is too wide for {dtype}")
    fills = tuple(from_bits(np.array(message.fill_bits, np.uint64), dtype))
    return Metadata(
        axis_names=names,
        attributes=attributes,
        fill_values=fills,
        valid_range=range_of(message.valid_range, dtype) if VALID_RANGE in features else None,
        masked=MASK in features,
        **_packing_of(message, shape),
    )


def unpack(values: NDArray[Any], metadata: Metadata, box: Box) -> None:
    """Turns the stored values of a box of the array into physical ones, in place."""
    if (metadata.scale, metadata.offset) == (1, 0):
        return
    scale, offset = np.asarray(metadata.scale), np.asarray(metadata.offset)
    if (axis := metadata.packing_axis) is not None:
        sizes = [len(box[mode]) if mode == axis else 1 for mode in long_modes(shape_of(box))]
        scale, offset = (np.take(each, box[axis]).reshape(sizes) for each in (metadata.scales, metadata.offsets))
    with np.errstate(all="ignore"):
        values *= scale
        values += offset


def _packing_of(message: Message, shape: Shape) -> dict[str, Any]:
    if SLICE_PACKING not in message.required_features:
        scale = message.scale if message.HasField("scale") else 1.0
        require(_is_packing(scale, message.offset), f"the scale is {scale} and the offset {message.offset}")
        return {"scale": scale, "offset": message.offset}
    slices = message.slice_packing
    mode, scales, offsets = slices.mode, tuple(slices.scales), tuple(slices.offsets)
    require(_packs_slices(mode, scales, offsets, shape), "the packing lacks a valid scale and offset for some slice")
    if len(set(zip(scales, offsets, strict=True))) == 1:
        return {"scale": scales[0], "offset": offsets[0]}
    return {"scale": math.nan, "offset": math.nan, "packing_axis": mode, "scales": scales, "offsets": offsets}


def header_fields(metadata: Metadata, dtype: DType, shape: Shape) -> dict[str, Any]:
    """The fields of a header that hold the metadata."""
    modes = len(shape)
    if isinstance(metadata.axis_names, str) or len(metadata.axis_names) not in (0, modes):
        raise ValueError(f"give a list of {modes} axis names, or none, not {metadata.axis_names!r}")
    fields: dict[str, Any] = {
        "required_features": [MASK] if metadata.masked else [],
        "axis_names": metadata.axis_names,
        "attributes": [_attribute(name, value) for name, value in metadata.attributes.items()],
        "fill_bits": [_bits(value, dtype, "the fill value") for value in metadata.fill_values],
    }
    if metadata.valid_range is not None:
        if np.isnan(metadata.valid_range).any():
            raise ValueError("an end of the valid range is NaN; give an infinity for an open end")
        low, high = (_bits(end, dtype, "the end of the valid range") for end in metadata.valid_range)
        fields["required_features"].append(VALID_RANGE)
        fields["valid_range"] = {"min_bits": low, "max_bits": high}
    if metadata.packing_axis is None:
        if len(metadata.scales) or len(metadata.offsets):
            raise ValueError("scales and offsets need a packing_axis")
        if not _is_packing(metadata.scale, metadata.offset):
            raise ValueError("the scale and the offset must be finite, and the scale must not be 0")
        return {**fields, "scale": None if metadata.scale == 1 else metadata.scale, "offset": metadata.offset or None}
    if not _packs_slices(metadata.packing_axis, metadata.scales, metadata.offsets, shape):
        raise ValueError("give a finite scale other than 0, and a finite offset, for each index of the packing axis")
    fields["required_features"].append(SLICE_PACKING)
    fields["slice_packing"] = {"mode": metadata.packing_axis, "scales": metadata.scales, "offsets": metadata.offsets}
    return fields


def of_modes(metadata: Metadata, modes: list[int]) -> Metadata:
    """The metadata of the array that keeps only these modes, which are numbered anew."""
    numbers = {str(mode): number for number, mode in enumerate(modes)}
    attributes = {}
    for name, value in metadata.attributes.items():
        match = re.fullmatch(r"axis\.([0-9]+)\.(.*)", name)
        if match is None:
            attributes[name] = value
        elif match[1] in numbers:
            attributes[f"axis.{numbers[match[1]]}.{match[2]}"] = value
    names = tuple(metadata.axis_names[mode] for mode in modes) if metadata.axis_names else ()
    axis = None if metadata.packing_axis is None else modes.index(metadata.packing_axis)
    return replace(metadata, axis_names=names, attributes=attributes, packing_axis=axis)


def _packs_slices(mode: int, scales: Sequence[float], offsets: Sequence[float], shape: Shape) -> bool:
    fits = 0 <= mode < len(shape) and len(scales) == len(offsets) == shape[mode]
    return fits and all(map(_is_packing, scales, offsets))


def _is_packing(scale: float, offset: float) -> bool:
    return math.isfinite(scale) and math.isfinite(offset) and scale != 0


def _attribute(name: str, value: str | ArrayLike) -> dict[str, Any]:
    if isinstance(value, str):
        return {"name": name, "text": value}
    numbers = np.asarray(value)
    if numbers.dtype.kind not in "biuf":
        raise ValueError(f"the attribute {name!r} must be one string, or real numbers")
    return {"name": name, "numbers": numbers.astype(np.float64).ravel().tolist()}


def _bits(value: Any, dtype: DType, what: str) -> int:
    given = np.asarray(value)
    with np.errstate(all="ignore"):
        stored = given.astype(dtype) if given.dtype.kind in "biuf" else None
    if stored is None or (np.isinf(stored) > np.isinf(given) if dtype.kind == "f" else stored.item() != given.item()):
        raise ValueError(f"{dtype} cannot hold {what} {value!r}; choose another value or dtype")
    return int(stored.view(f"u{dtype.itemsize}"))

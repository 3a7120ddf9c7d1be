"""What describes an array without changing its stored values (HEAD-7)."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._errors import require
from ._schema import Message
from ._types import DType, from_bits


@dataclass(frozen=True, kw_only=True)
class Metadata:
    """Names, attributes and packing. A stored value v stands for `v * scale + offset`, unless it is a fill value."""

    __module__ = "mrtf"

    axis_names: Sequence[str] = ()
    attributes: Mapping[str, str | ArrayLike] = field(default_factory=dict)
    """Each is text or numbers. Agreed names: `name`, `units`, `affine`, `axis.J.values` and `axis.J.units`."""
    fill_values: Sequence[Any] = ()
    scale: float = 1.0
    offset: float = 0.0


def metadata_of(message: Message, dtype: DType, modes: int) -> Metadata:
    """The metadata in a header."""
    names = tuple(message.axis_names)
    require(len(names) in (0, modes), f"there are {len(names)} axis names for {modes} modes")
    attributes = {a.name: a.text if a.HasField("text") else tuple(a.numbers) for a in message.attributes}
    require(len(attributes) == len(message.attributes), "two attributes have one name")
    require(all(bits < 256**dtype.itemsize for bits in message.fill_bits), f"a fill value is too wide for {dtype}")
    scale = message.scale if message.HasField("scale") else 1.0
    require(_is_packing(scale, message.offset), f"the scale is {scale} and the offset {message.offset}")
    fills = tuple(from_bits(np.array(message.fill_bits, np.uint64), dtype))
    return Metadata(axis_names=names, attributes=attributes, fill_values=fills, scale=scale, offset=message.offset)


def header_fields(metadata: Metadata, dtype: DType, modes: int) -> dict[str, Any]:
    """The fields of a header that hold the metadata."""
    if isinstance(metadata.axis_names, str) or len(metadata.axis_names) not in (0, modes):
        raise ValueError(f"give a list of {modes} axis names, or none, not {metadata.axis_names!r}")
    if not _is_packing(metadata.scale, metadata.offset):
        raise ValueError("the scale and the offset must be finite, and the scale must not be 0")
    return {
        "axis_names": metadata.axis_names,
        "attributes": [_attribute(name, value) for name, value in metadata.attributes.items()],
        "fill_bits": [_fill_bits(value, dtype) for value in metadata.fill_values],
        "scale": None if metadata.scale == 1 else metadata.scale,
        "offset": metadata.offset or None,
    }


def of_modes(metadata: Metadata, modes: list[int]) -> Metadata:
    """The metadata of the array that keeps only these modes, which are numbered anew."""
    numbers = {str(mode): number for number, mode in enumerate(modes)}
    attributes = {}
    for name, value in metadata.attributes.items():
        match = re.fullmatch(r"axis\.([0-9]+)\.(values|units)", name)
        if match is None:
            attributes[name] = value
        elif match[1] in numbers:
            attributes[f"axis.{numbers[match[1]]}.{match[2]}"] = value
    names = tuple(metadata.axis_names[mode] for mode in modes) if metadata.axis_names else ()
    return replace(metadata, axis_names=names, attributes=attributes)


def _is_packing(scale: float, offset: float) -> bool:
    return math.isfinite(scale) and math.isfinite(offset) and scale != 0


def _attribute(name: str, value: str | ArrayLike) -> dict[str, Any]:
    if isinstance(value, str):
        return {"name": name, "text": value}
    numbers = np.asarray(value)
    if numbers.dtype.kind not in "biuf":
        raise ValueError(f"the attribute {name!r} must be one string, or real numbers")
    return {"name": name, "numbers": numbers.astype(np.float64).ravel().tolist()}


def _fill_bits(value: Any, dtype: DType) -> int:
    given = np.asarray(value)
    with np.errstate(all="ignore"):
        stored = given.astype(dtype) if given.dtype.kind in "biuf" else None
    if stored is None or (np.isinf(stored) > np.isinf(given) if dtype.kind == "f" else stored.item() != given.item()):
        raise ValueError(f"{dtype} cannot hold the fill value {value!r}; choose another value or dtype")
    return int(stored.view(f"u{dtype.itemsize}"))

"""Answers the conformance runner: `mrtf conformance -- python -m mrtf.conformance`."""

import io
import sys
from collections.abc import Sequence
from dataclasses import replace
from typing import IO, Any

import numpy as np
from numpy.typing import NDArray

from . import FileError, Limits, Tensor, write
from . import open as open_array
from ._container import Container
from ._cosines import resample
from ._features import MASK, SLICE_PACKING, VALID_RANGE
from ._grid import around, pieces, replaced
from ._metadata import metadata_of
from ._reading import Reading
from ._schema import Message, new, optional, parse
from ._selection import Blocks
from ._tensor import levels_of
from ._types import TYPES, Floats, type_number

__all__: list[str] = []

_Fields = dict[str, Any]


def _read(request: Message) -> _Fields:
    container = Container(io.BytesIO(request.file), "", Limits(), request.variable or None)
    region = [range(start, start + size) for start, size in zip(request.start, request.size, strict=True)]
    box = region or [range(size) for size in container.shape]
    reading = Reading(container, stored=True, rounded=not request.unrounded, top_level=optional(request, "up_to_level"))
    modes = [mode for mode in range(len(box)) if mode not in container.header.contracted_modes]
    array = _array(reading.read(box), [len(box[mode]) for mode in modes])
    header, metadata = container.header, container.metadata
    described = {field: getattr(header, field) for field in ("axis_names", "attributes", "fill_bits")}
    if metadata.valid_range is not None:
        described["valid_range"] = header.valid_range
    if metadata.packing_axis is None:
        described.update(scale=metadata.scale, offset=metadata.offset)
    else:
        described.update(scale=1, slice_packing=header.slice_packing)
    mask = replace(reading, gives_mask=True).read(box).tobytes() if metadata.masked else b""
    return {
        "array": array,
        "mask": mask,
        "metadata": {**described, "masked": metadata.masked, "complex": container.is_complex},
    }


def _write(request: Message) -> _Fields:
    given, dtype, tensor = request.metadata, TYPES[request.type], _tensor(request.tensor)
    fields = {field.name: value for field, value in given.ListFields()}
    named = {"valid_range": VALID_RANGE, "slice_packing": SLICE_PACKING, "masked": MASK}
    features = [feature for field, feature in named.items() if field in fields]
    fields.pop("masked", None)
    metadata = metadata_of(new("Header", required_features=features, **fields), dtype, tensor.shape)
    return _file(tensor, dtype=dtype, encoding=request.encoding, metadata=metadata)


def _transfer(request: Message) -> _Fields:
    """With blocks, ext and ave are both the means of the source level over the cells of the destination."""
    levels = levels_of(_tensor(request.tensor, only_level=request.source))
    runs = levels.runs(request.destination)
    blocks = [Blocks(range(0, size, width), width, size) for size, width in zip(levels.shape, runs, strict=True)]
    values, shape = levels.means(blocks), pieces(levels.shape, runs)
    for mode in levels.cosine_modes:
        size = pieces(levels.shape, levels.widths(request.destination))[mode]
        values, shape = resample(around(values, shape, mode), size), replaced(shape, mode, size)
    return {"array": _array(values, shape)}


def _arithmetic(request: Message) -> _Fields:
    """Arithmetic in Python is NumPy's, on the unrounded values. A result is stored as a Tucker core without factors."""
    first = _unrounded(request.first)
    second = _unrounded(request.second) if request.second else first
    if request.operation == request.INNER:
        return {"number": np.vdot(first, second)}
    if request.operation == request.NORM:
        return {"number": np.linalg.norm(first)}
    if request.operation == request.ADD:
        result = first + second
    elif request.operation == request.MULTIPLY:
        result = first * second
    elif request.operation == request.SCALE:
        result = first * request.factor
    else:
        return {"unsupported": f"operation {request.operation} is unknown"}
    return _file(Tensor("tucker", [[result, *[None] * result.ndim]]))


def _unrounded(file: bytes) -> Floats:
    return np.asarray(open_array(io.BytesIO(file), stored=True).unrounded())


def _tensor(message: Message, only_level: int | None = None) -> Tensor:
    levels, order = [], None
    for k, level in enumerate(message.levels):
        parts = level.parts if only_level in (None, k) else []
        cores: list[Any] = [np.frombuffer(part.values.data, "<f8").reshape(part.values.shape) for part in parts]
        if parts and message.format == "tt":
            order = [part.roles[1] for part in parts]
        if parts and message.format == "tucker":
            factors = iter(cores[1:])
            cores[1:] = [next(factors) if role < 0 else None for role in parts[0].roles]
        levels.append(cores)
    ext = ["cosine" if mode in message.cosine_modes else "block" for mode in range(len(message.shape))]
    return Tensor(message.format, levels, shape=message.shape, batch=message.batch, ext=ext, mode_order=order)


def _array(values: NDArray[Any], shape: Sequence[int]) -> _Fields:
    data = values.astype(values.dtype.newbyteorder("<")).tobytes()
    return {"type": type_number(values.dtype), "shape": shape, "data": data}


def _file(tensor: Tensor, **options: Any) -> _Fields:
    file = io.BytesIO()
    write(file, tensor, **options)
    return {"file": file.getvalue()}


_TASKS = {"read": _read, "write": _write, "ext": _transfer, "ave": _transfer, "arithmetic": _arithmetic}


def _answer(request: Message) -> _Fields:
    task = request.WhichOneof("task")
    if task not in _TASKS:
        return {"unsupported": "the request is unknown"}
    try:
        return _TASKS[task](getattr(request, task))
    except FileError as error:
        return {"refusal": {"kind": error.kind.upper(), "message": str(error)}}
    except Exception as error:  # The runner is told, and goes on to the next case.
        return {"failure": f"{type(error).__name__}: {error}"}


def _serve(requests: IO[bytes], responses: IO[bytes]) -> None:
    while length := requests.read(4):
        request = parse("conformance.Request", requests.read(int.from_bytes(length, "little")))
        body = new("conformance.Response", **_answer(request)).SerializeToString()
        responses.write(len(body).to_bytes(4, "little") + body)
        responses.flush()


if __name__ == "__main__":
    _serve(sys.stdin.buffer, sys.stdout.buffer)

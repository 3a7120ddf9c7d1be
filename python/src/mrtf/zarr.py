"""MRTF as a codec of Zarr 3. Zarr finds it by the name "mrtf", and `mrtf.numcodecs` has the codec for Zarr 2."""

import asyncio
import json
from dataclasses import dataclass
from typing import Any

from zarr.abc.codec import ArrayBytesCodec
from zarr.core.array_spec import ArraySpec
from zarr.core.buffer import Buffer, NDBuffer

from . import _chunks
from ._engine.arrays import require_type
from ._options import ArrayOptions, Unpack

__all__ = ["MrtfCodec"]


@dataclass(frozen=True, init=False, repr=False)
class MrtfCodec(ArrayBytesCodec):
    """A serializer that stores each chunk as an MRTF file. Writing needs the engine, and reading does not.

    The keywords are a target and the options of `mrtf.compress`, as in `MrtfCodec(max_error=0.1, effort="fast")`. They
    apply to each chunk alone.
    """

    is_fixed_size = False

    _json: str  # Zarr compares and hashes codecs, so the configuration is kept as text.

    def __init__(self, **keywords: Unpack[ArrayOptions]) -> None:
        self._configure(_chunks.checked_configuration(keywords))

    @classmethod
    def from_dict(cls, data: dict[str, Any]) -> "MrtfCodec":
        """The codec in an array's metadata. Reading needs none of the configuration, so only writing checks it."""
        codec = cls.__new__(cls)
        codec._configure(data.get("configuration", {}))
        return codec

    def _configure(self, configuration: dict[str, Any]) -> None:
        object.__setattr__(self, "_json", json.dumps(configuration, sort_keys=True))

    @property
    def configuration(self) -> dict[str, Any]:
        return dict(json.loads(self._json))

    def to_dict(self) -> dict[str, Any]:
        return {"name": "mrtf", "configuration": self.configuration}

    def evolve_from_array_spec(self, array_spec: ArraySpec) -> "MrtfCodec":
        require_type(array_spec.dtype.to_native_dtype())
        return self

    def compute_encoded_size(self, input_byte_length: int, chunk_spec: ArraySpec) -> int:
        raise NotImplementedError("the size of an MRTF file depends on its values")

    async def _encode_single(self, chunk_data: NDBuffer, chunk_spec: ArraySpec) -> Buffer:
        blob = await asyncio.to_thread(_chunks.encode, chunk_data.as_numpy_array(), self.configuration)
        return chunk_spec.prototype.buffer.from_bytes(blob)

    async def _decode_single(self, chunk_data: Buffer, chunk_spec: ArraySpec) -> NDBuffer:
        values, _ = await asyncio.to_thread(_chunks.decode, chunk_data.to_bytes())
        dtype = chunk_spec.dtype.to_native_dtype()
        if values.shape != chunk_spec.shape or values.dtype != dtype.newbyteorder("="):
            found, expected = f"{values.shape} {values.dtype}", f"{chunk_spec.shape} {dtype}"
            raise ValueError(f"a chunk holds {found} values, not {expected}; it belongs to another array")
        return chunk_spec.prototype.nd_buffer.from_numpy_array(values.astype(dtype, copy=False))

    def __repr__(self) -> str:
        return f"MrtfCodec({', '.join(f'{name}={value!r}' for name, value in self.configuration.items())})"

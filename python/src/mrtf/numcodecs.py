"""MRTF as a compressor of Zarr 2. numcodecs finds it by the id "mrtf"."""

from typing import Any

import numpy as np
from numcodecs.abc import Codec
from numcodecs.compat import ensure_bytes, ndarray_copy

from . import _chunks
from ._options import ArrayOptions, Unpack

__all__ = ["Mrtf"]

_LAYOUT = "zarr.layout"


class Mrtf(Codec):  # type: ignore[misc]
    """A compressor that stores each chunk as an MRTF file. Writing needs the engine, and reading does not.

    The keywords are a target and the options of `mrtf.compress`, as in `Mrtf(max_error=0.1, effort="fast")`. They apply
    to each chunk alone.
    """

    codec_id = "mrtf"

    def __init__(self, **keywords: Unpack[ArrayOptions]) -> None:
        self._configuration = _chunks.checked_configuration(keywords)

    @classmethod
    def from_config(cls, config: dict[str, Any]) -> "Mrtf":
        """The codec in an array's metadata. Reading needs none of the configuration, so only writing checks it."""
        codec = cls.__new__(cls)
        codec._configuration = {name: value for name, value in config.items() if name != "id"}
        return codec

    def get_config(self) -> dict[str, Any]:
        return {"id": self.codec_id, **self._configuration}

    def encode(self, buf: Any) -> bytes:
        if not isinstance(buf, np.ndarray):
            cure = "put no filter that gives bytes before it"
            raise TypeError(f"MRTF compresses arrays, whose shape and type it needs, not {type(buf).__name__}; {cure}")
        # Zarr 2 takes what `decode` gives for raw memory, so the chunk must record how that was laid out.
        by_columns = buf.flags.f_contiguous and not buf.flags.c_contiguous
        layout = ">" * buf.dtype.str.startswith(">") + "F" * by_columns
        return _chunks.encode(buf, self._configuration, {_LAYOUT: layout} if layout else {})

    def decode(self, buf: Any, out: Any = None) -> Any:
        values, attributes = _chunks.decode(ensure_bytes(buf))
        layout = str(attributes.get(_LAYOUT, ""))
        dtype = values.dtype.newbyteorder(">" if ">" in layout else "<")
        return ndarray_copy(values.astype(dtype, order="F" if "F" in layout else "C", copy=False), out)

    def __repr__(self) -> str:
        return f"Mrtf({', '.join(f'{name}={value!r}' for name, value in self._configuration.items())})"

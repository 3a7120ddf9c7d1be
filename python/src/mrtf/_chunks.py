"""What the two Zarr codecs share: their configuration, and a chunk as an MRTF file."""

import io
import json
from collections.abc import Mapping
from typing import Any, cast

import numpy as np
from numpy.typing import NDArray

from ._array import open
from ._compress import compress_arrays
from ._engine import options
from ._engine.arrays import SourceArray
from ._engine.calls import call
from ._engine.worker import is_installed
from ._options import ArrayOptions


def checked_configuration(keywords: Mapping[str, Any]) -> dict[str, Any]:
    """A user's keywords as JSON values. Wrong ones are refused now, before Zarr has stored them."""
    options.require_known(keywords, ArrayOptions.__annotations__, "the codec")
    words = options.words(keywords)
    if is_installed():
        call(["check", *words])
    given = {name: value for name, value in keywords.items() if value is not None}
    return dict(json.loads(json.dumps(given, default=lambda value: np.asarray(value).tolist())))


def encode(
    values: NDArray[Any], configuration: Mapping[str, Any], attributes: Mapping[str, str] | None = None
) -> bytes:
    options.require_known(configuration, ArrayOptions.__annotations__, "the codec")
    blob = compress_arrays({"": SourceArray(values, attributes)}, None, options.words(configuration))
    return cast(bytes, blob)


def decode(chunk: bytes) -> tuple[NDArray[Any], Mapping[str, Any]]:
    """A chunk's values, with any fill values as they were, and its attributes."""
    with open(io.BytesIO(chunk), stored=True) as array:
        return np.asarray(array), array.metadata.attributes

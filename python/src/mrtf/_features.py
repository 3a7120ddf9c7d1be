"""The required features that this reader knows (section 14 of the specification)."""

from ._errors import FileError, quoted
from ._schema import Message

VALID_RANGE = "valid-range"
MASK = "mask"
SLICE_PACKING = "slice-packing"
COMPLEX = "complex"
CLAMP = "clamp"
MAPPED = "mapped"
SUM = "sum"
DATASET = "dataset"
COSINE_EXT = "cosine-ext"
BLOCK_CODING = "block-coding"

_KNOWN = {VALID_RANGE, MASK, SLICE_PACKING, COMPLEX, SUM, CLAMP, MAPPED, DATASET, COSINE_EXT, BLOCK_CODING}


def require_known(message: Message) -> None:
    """Refuses a header or a tile that names an unknown feature."""
    for name in message.required_features:
        if name not in _KNOWN:
            raise FileError("too_new", f"it needs the feature {quoted(name)}")

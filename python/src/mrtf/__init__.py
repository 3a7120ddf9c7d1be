"""Reads and writes MRTF files: large arrays stored as sums of low-rank tensors on ever finer grids.

`read` gives a NumPy array, `open` a lazy one that can be sliced, and `write` stores a `Tensor` of levels of cores.
"""

from ._array import Array, Tile, open, read
from ._errors import FileError
from ._limits import Limits
from ._metadata import Metadata
from ._tensor import Tensor
from ._writer import write

__all__ = ["Array", "FileError", "Limits", "Metadata", "Tensor", "Tile", "open", "read", "write"]

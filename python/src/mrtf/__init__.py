"""Reads and writes MRTF files: large arrays stored as sums of low-rank tensors on ever finer grids.

`read` gives a NumPy array, `open` a lazy one that can be sliced, and `write` stores a `Tensor` of levels of cores.
With the package mrtf-engine, `compress` stores an array to a known error, `decompose` finds its levels, and `add` and
the rest of the arithmetic compute on files without expanding them.
"""

from ._arithmetic import add, contract, dot, mean, multiply, norm, round, scale, subtract
from ._array import Array, Tile, open, read
from ._compress import compress, decompose, decompress
from ._dataset import Dataset, Variable, open_dataset
from ._engine.calls import MrtfWarning
from ._engine.worker import EngineError
from ._errors import FileError
from ._limits import Limits
from ._metadata import Metadata
from ._tensor import Tensor
from ._writer import write

__all__ = [
    "Array",
    "Dataset",
    "EngineError",
    "FileError",
    "Limits",
    "Metadata",
    "MrtfWarning",
    "Tensor",
    "Tile",
    "Variable",
    "add",
    "compress",
    "contract",
    "decompose",
    "decompress",
    "dot",
    "mean",
    "multiply",
    "norm",
    "open",
    "open_dataset",
    "read",
    "round",
    "scale",
    "subtract",
    "write",
]

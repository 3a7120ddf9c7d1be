"""The coefficients of a part that is cut into slabs (sections 9.3 to 9.6 of the specification)."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from .._errors import require
from .._grid import Shape
from .._schema import Message
from .._threads import for_each
from .._types import Floats
from . import bands
from .bands import Scan

if TYPE_CHECKING:
    from .._kernels.range_coder import Coder

_MOST_PIECES = 2**18


class Slabs:
    def __init__(self, message: Message, shape: Shape) -> None:
        self._message = message
        self._count = len(message.stream_lengths) + 1
        if self._count > 1 or message.slab_axis > 0:
            fits = message.slab_axis < len(shape) and shape[message.slab_axis] >= self._count
            require(fits, f"axis {message.slab_axis} cannot be cut into {self._count} slabs")

    def check(self, scan: Scan) -> None:
        require(self._count * len(scan.starts) <= _MOST_PIECES, f"there are more than {_MOST_PIECES} pieces")

    def read(self, first: "Coder", streams: Sequence[memoryview], scan: Scan, coefficients: Floats) -> None:
        """`first` has read the scales at the start of the first stream."""
        from .._kernels import jit, slab

        starts, sizes, slabs = scan.starts, scan.sizes, self._count
        orientations, references = bands.orientations(starts), bands.references(starts, sizes)
        strides = np.array(scan.view(coefficients).strides, np.int64) // coefficients.itemsize
        centroids = jit.buffer(np.array(self._message.centroids or [0]) / 64)
        output = slab.Output(jit.buffer(coefficients), jit.ints(strides), self._message.step, centroids)
        cut = scan.axes.index(self._message.slab_axis) if slabs > 1 else 0

        def read_slab(s: int) -> None:
            begin, end = sizes[:, cut] * s // slabs, sizes[:, cut] * (s + 1) // slabs
            origins, piece_sizes = starts @ strides + begin * strides[cut], sizes.copy()
            piece_sizes[:, cut] = end - begin
            coder = slab.start(streams[s]) if s else first
            sound = slab.decode(coder, origins, piece_sizes, orientations, references, output)
            require(sound, "an index is 2^52 or more")

        for_each(read_slab, [s for s, stream in enumerate(streams) if stream], coefficients.size)

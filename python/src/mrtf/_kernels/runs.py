"""The stream of a patch (section 12 of the specification)."""

from .jit import Ints, kernel, wrap
from .range_coder import Coder, bit, number

_OUTSIDE, _INSIDE, _RUN, _BITS, CONTEXTS = 0, 64, 128, 192, 320


@kernel
def read_cells(coder: Coder, mask: Ints) -> bool:
    """Sets the cells of the patch to 1. False if a run passes the last cell."""
    position = 0
    while position < len(mask):
        outside = number(coder, _OUTSIDE)
        if not 0 <= outside <= len(mask) - position:
            return False
        position += outside
        if position < len(mask):
            more = number(coder, _INSIDE)
            if not 0 <= more < len(mask) - position:
                return False
            for _ in range(more + 1):
                mask[position] = 1
                position += 1
    return True


@kernel
def read_bits(coder: Coder, bit_count: int, out: Ints) -> None:
    current = position = 0
    while position < len(out):
        differed = 0
        for b in range(bit_count - 1, -1, -1):
            flip = bit(coder, _BITS + 2 * b + differed)
            current = wrap(current ^ (flip << b))
            differed |= flip
        run, left = number(coder, _RUN), len(out) - position
        for _ in range(run if 0 < run < left else left):
            out[position] = current
            position += 1

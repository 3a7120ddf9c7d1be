"""The range decoder (section 8 of the specification)."""

from typing import NamedTuple

import numpy as np

from .jit import Ints, buffer, inline, ints, kernel, warn_if_slow, wrap

_RANGE, _CODE, _POSITION = range(3)

# A context is one integer: its probability, and below that its count.
COUNT_BITS = 9
FRESH = 1 << 21 << COUNT_BITS


class Coder(NamedTuple):
    stream: Ints
    state: Ints
    contexts: Ints


def start(stream: memoryview, contexts: int) -> Coder:
    """A decoder at the start of a stream, with so many fresh contexts."""
    warn_if_slow(len(stream))
    code = int.from_bytes(bytes(stream[:4]).ljust(4, b"\0"), "big")
    return Coder(
        buffer(np.frombuffer(stream, np.uint8)), ints([1 << 32, code, 4]), buffer(np.full(contexts, FRESH, "q"))
    )


@inline
def _decide(coder: Coder, probability: int) -> int:
    state = coder.state
    span, code = state[_RANGE], state[_CODE]
    bound = (span * probability) >> 16
    if code < bound:
        result, span = 0, bound
    else:
        result, span, code = 1, span - bound, code - bound
    while span < 1 << 24:
        position = state[_POSITION]
        code <<= 8
        span <<= 8
        if position < len(coder.stream):
            code += coder.stream[position]
            state[_POSITION] = position + 1
    state[_RANGE] = span
    state[_CODE] = code
    return result


@inline
def bit(coder: Coder, context: int) -> int:
    fine, count = coder.contexts[context] >> COUNT_BITS, coder.contexts[context] & ((1 << COUNT_BITS) - 1)
    result = _decide(coder, (fine >> 6) | 1)
    goal = 0 if result else (1 << 22) - 1
    rate = 128 if count == 510 else 65536 // (count + 2)  # Busy contexts are spared the division.
    fine += ((goal - fine) * rate) >> 16
    coder.contexts[context] = (fine << COUNT_BITS) + count + (count < 510)
    return result


@inline
def bits(coder: Coder, count: int) -> int:
    x = 0
    for _ in range(count):
        x = 2 * x + _decide(coder, 32768)
    return x


@inline
def unary(coder: Coder, contexts: int, most: int) -> int:
    """The number of ones before a zero, each read with the next context."""
    ones = 0
    while ones < most and bit(coder, contexts + ones):
        ones += 1
    return ones


@inline
def number(coder: Coder, contexts: int) -> int:
    """An unsigned 64-bit number, read with the 64 contexts from this one on. From 2^63 on it comes out negative."""
    size = unary(coder, contexts, 64)
    return wrap((1 << (size - 1)) + bits(coder, size - 1)) if size else 0


@kernel
def read_numbers(coder: Coder, contexts: int, out: Ints) -> None:
    for i in range(len(out)):
        out[i] = number(coder, contexts)

"""The tables and symbols of the block coding (sections 19.1 and 19.2 of the specification)."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import range_coder
from .jit import Ints, buffer, inline, ints, kernel, warn_if_slow, width
from .range_coder import Coder, number

# Where each set of contexts starts.
TOKEN = 0
PIECE = TOKEN + 44
GROUP = PIECE + 1
SIGN = GROUP + 24
_CONTEXTS = SIGN + 8 * 14

_TOKENS = 48
_SIZE, _LEVEL, _RANGE_CONTEXTS = 0, 2 * 64, 19 * 64
_X, _POSITION = range(2)


class Decoder(NamedTuple):
    words: Ints
    state: Ints
    starts: Ints  # for each context, the first slot of each of 48 symbols, and the end of the last
    precision: int


def read_tables(stream: memoryview, precision: int) -> NDArray[np.int64] | None:
    """The `starts` of a decoder, or None if the stream breaks a rule."""
    starts = np.zeros((_CONTEXTS, _TOKENS + 1), np.int64)
    levels = np.zeros((_CONTEXTS, _TOKENS), np.int64)
    if not _read_levels(range_coder.start(stream, _RANGE_CONTEXTS), buffer(levels)):
        return None
    symbols = np.where(np.arange(_CONTEXTS) < PIECE, _TOKENS, 2)[:, None]
    totals = np.maximum(1, (levels**2).sum(axis=1, keepdims=True))
    frequencies = (levels > 0) + levels**2 * (2**precision - symbols) // totals
    frequencies[np.arange(_CONTEXTS), levels.argmax(axis=1)] += 2**precision - frequencies.sum(axis=1)
    np.cumsum(frequencies, axis=1, out=starts[:, 1:])
    return starts


@kernel
def _read_levels(coder: Coder, levels: Ints) -> bool:
    for context in range(_CONTEXTS):
        binary = context >= PIECE
        used, level = number(coder, _SIZE + 64 * binary), 0
        if not 0 <= used <= (2 if binary else _TOKENS):
            return False
        for s in range(used):
            level = number(coder, _LEVEL + 64 * width(level))
            if not 0 <= level < 1 << 16:
                return False
            levels[context * _TOKENS + s] = level
    return True


def start(stream: memoryview, starts: NDArray[np.int64], precision: int) -> Decoder:
    warn_if_slow(len(stream))
    odd = len(stream) % 4
    words = np.frombuffer(stream[odd:], ">u4").astype(np.int64)
    x, position = int.from_bytes(stream[:odd], "big"), 0
    while x < 1 << 31 and position < min(2, len(words)):
        x, position = (x << 32) + int(words[position]), position + 1
    return Decoder(buffer(words), ints([x, position]), buffer(starts), precision)


@inline
def _keep(decoder: Decoder, x: int) -> None:
    """Makes x the state, with another word if it has room for one."""
    position = decoder.state[_POSITION]
    if x < 1 << 31 and position < len(decoder.words):
        x = (x << 32) + decoder.words[position]
        decoder.state[_POSITION] = position + 1
    decoder.state[_X] = x


@inline
def symbol(decoder: Decoder, context: int) -> int:
    x, starts, row = decoder.state[_X], decoder.starts, context * (_TOKENS + 1)
    slot, at = x & ((1 << decoder.precision) - 1), row
    while starts[at + 1] <= slot:
        at += 1
    _keep(decoder, (starts[at + 1] - starts[at]) * (x >> decoder.precision) + slot - starts[at])
    return at - row


@inline
def raw_bits(decoder: Decoder, count: int) -> int:
    x = decoder.state[_X]
    _keep(decoder, x >> count)
    return x & ((1 << count) - 1)

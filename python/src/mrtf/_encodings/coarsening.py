"""A quantised part without its fine bands, which is what a preview decodes."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .._grid import Shape
from .._parts import Spread
from .._schema import Message
from .bands import Split, Transform

_LOW_PASS = np.array([0.788485616405665, 0.418092273222213, -0.040689417609558, -0.064538882628938, 0])
"""What a low value of CDF 9/7 adds to the values at each distance from its own place."""


class Kept(NamedTuple):
    """What a preview keeps of one axis."""

    frequencies: int
    """Of each stretch of a DCT; 0 if the axis has none."""
    dropped_levels: int

    def is_all(self, axis: Message) -> bool:
        return self == (axis.length, 0)

    def size(self, axis: Message, size: int) -> int:
        """The number of coefficients, which are the first of the axis."""
        if axis.transform == Transform.DCT:
            length: int = axis.length
            return size // length * self.frequencies + min(size % length, self.frequencies)
        return -(-size >> self.dropped_levels)

    def spread(self, axis: Message, size: int) -> Spread:
        """How the kept samples give the indices, with the gain of what was left out undone."""
        if axis.transform == Transform.DCT:
            stretches, offsets = np.divmod((np.arange(size) - axis.shift) % size, axis.length)
            lengths = np.minimum(axis.length, size - stretches * axis.length)
            shares = np.minimum(self.frequencies, lengths) / lengths
            # Each half of an index takes the nearest sample.
            nearest = ((offsets + np.array([[0.25], [0.75]])) * shares).astype(np.int64)
            return Spread(stretches * self.frequencies + nearest, np.tile(np.sqrt(shares) / 2, (2, 1)))
        if axis.transform == Transform.HAAR:
            return Spread(
                np.arange(size)[None] >> self.dropped_levels, np.full((1, size), 0.5 ** (self.dropped_levels / 2))
            )
        return _from_lows(size, self.dropped_levels)


def _from_lows(size: int, levels: int) -> Spread:
    """The synthesis of some levels of CDF 9/7 whose high values are all 0."""
    indices, length = np.arange(size), size
    samples, weights = indices[None], np.ones((1, size))
    for level in range(1, levels + 1):
        first, period = (indices >> level) - 4, max(2, 2 * (length - 1))
        sums = np.zeros((9, size))
        for tap in range(4):
            places = ((samples - 2) & ~1) + 2 * tap
            lows = np.minimum(places % period, -places % period) // 2
            # Only entries without weight lie outside the nine rows.
            np.add.at(sums, (np.clip(lows - first, 0, 8), indices), weights * _LOW_PASS[np.abs(places - samples)])
        length = (length + 1) // 2
        samples, weights = np.clip(first + np.arange(9)[:, None], 0, length - 1), sums
    return Spread(samples, weights)


def coarsening(axes: Sequence[Message], factors: Shape) -> list[Kept]:
    """What is kept of each axis for the means of so many indices: two samples for each mean, or four from 16 on."""
    kept = [Kept(axis.length, 0) for axis in axes]
    spacings = [1 << max(0, factor.bit_length() - (2 if factor < 16 else 3)) for factor in factors]
    for pyramid in {axis.pyramid for axis in axes}:
        own, stage = [a for a, axis in enumerate(axes) if axis.pyramid == pyramid], 0
        dcts = {a for a in own if axes[a].transform == Transform.DCT}
        # A stage splits only what the one before left low on all of its axes, so those go together.
        while active := [a for a in own if stage < axes[a].levels or a in dcts]:
            # The last stretch of a shifted DCT joins both ends of the axis, which few frequencies would blur.
            if any(spacings[a] >> stage < 2 or axes[a].shift for a in active):
                break
            for a in active:
                kept[a] = Kept(-(-axes[a].length // spacings[a]), 0) if a in dcts else Kept(0, stage + 1)
            if dcts:  # The stages after a DCT mix its stretches, of which a short one has another gain.
                break
            stage += 1
    return kept


def remaining(splits: Sequence[Split], kept: Sequence[Kept]) -> list[Split]:
    """The splits that turn the kept coefficients into samples. The shift of a DCT that is cut short is the spread's."""
    to_drop, left = [own.dropped_levels for own in kept], []
    for split in splits:
        frequencies = kept[split.axis].frequencies
        if split.transform != Transform.DCT and to_drop[split.axis]:
            to_drop[split.axis] -= 1
        elif split.transform != Transform.DCT or frequencies == split.length:
            left.append(split)
        elif frequencies > 1:
            left.append(split._replace(length=frequencies, shift=0))
    return left

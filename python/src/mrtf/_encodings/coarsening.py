"""A quantised part without its fine bands, which is what a preview decodes."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .._grid import Shape
from .._parts import Spread
from .._schema import Message
from .bands import Split, Transform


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
        """Gives each half of an index the nearest of the fewer samples, and undoes the gain of what was left out."""
        halves = np.array([[0.25], [0.75]])
        if axis.transform == Transform.DCT:
            stretches, offsets = np.divmod((np.arange(size) - axis.shift) % size, axis.length)
            lengths = np.minimum(axis.length, size - stretches * axis.length)
            shares = np.minimum(self.frequencies, lengths) / lengths
            return Spread(
                stretches * self.frequencies + ((offsets + halves) * shares).astype(np.int64), np.sqrt(shares)
            )
        spacing = 2**self.dropped_levels
        # A Haar sample is centred on the middle of the indices that it replaces, and one of CDF 9/7 on the first.
        places = np.arange(size) + halves + (0 if axis.transform == Transform.HAAR else (spacing - 1) / 2)
        samples = np.minimum((places // spacing).astype(np.int64), self.size(axis, size) - 1)
        return Spread(samples, np.full(size, spacing**-0.5))


def coarsening(axes: Sequence[Message], factors: Shape) -> list[Kept]:
    """What is kept of each axis for the means of so many indices: at least two samples for each mean."""
    kept = [Kept(axis.length, 0) for axis in axes]
    spacings = [1 << max(0, factor.bit_length() - 2) for factor in factors]
    for pyramid in {axis.pyramid for axis in axes}:
        own, stage = [a for a, axis in enumerate(axes) if axis.pyramid == pyramid], 0
        dcts = {a for a in own if axes[a].transform == Transform.DCT}
        # A stage splits only what the one before left low on all of its axes, so those go together.
        while active := [a for a in own if stage < axes[a].levels or a in dcts]:
            if any(spacings[a] >> stage < 2 for a in active):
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

"""Draws the README's picture of an array beside its levels.

Usage: python benchmarks/levels_picture.py PICTURE.png

The array is a made-up landscape with detail at every scale. The command stores it as four levels, and each level is
drawn as what it adds to the coarser ones.
"""

import sys
import tempfile
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
from commands import mrtf
from numpy.typing import NDArray

SIDE = 256
BATCH = 2
RANKS = (20, 12, 8, 4)


def landscape() -> NDArray[np.float64]:
    """Random waves, of which the long ones are the strongest."""
    frequency = np.hypot(*np.meshgrid(np.fft.fftfreq(SIDE), np.fft.fftfreq(SIDE)))
    noise = np.random.default_rng(3).normal(size=(SIDE, SIDE))
    heights = np.fft.ifft2(np.fft.fft2(noise) * (frequency + 1 / SIDE) ** -1.9).real
    return np.asarray((heights - heights.mean()) / heights.std(), dtype=np.float64)


def running_sums(array: NDArray[np.float64]) -> list[NDArray[np.float64]]:
    """For each level, the sum of that level and the coarser ones."""
    with tempfile.TemporaryDirectory() as scratch:
        source, file, back = (Path(scratch, name) for name in ("array.npy", "array.mrtf", "back.npy"))
        np.save(source, array)
        print(mrtf("compress", source, file, "--rank", ",".join(map(str, RANKS)), "--batch", BATCH).output)
        sums = []
        for level in range(len(RANKS)):
            mrtf("decompress", file, back, "--up-to-level", level, "--force")
            sums.append(np.load(back))
        return sums


def main(picture: str) -> None:
    array = landscape()
    levels = np.diff(running_sums(array), axis=0, prepend=0)
    panels = [(array, f"The array\n{SIDE} \N{MULTIPLICATION SIGN} {SIDE}\n{array.size:,} numbers")]
    for k, (level, rank) in enumerate(zip(levels, RANKS, strict=True)):
        side = SIDE // BATCH ** (len(RANKS) - 1 - k)
        panels.append(
            (level, f"Level {k}\n{side} \N{MULTIPLICATION SIGN} {side}, rank {rank}\n{2 * side * rank:,} numbers")
        )

    figure, axes = plt.subplots(1, len(panels), figsize=(11, 2.65), layout="constrained")
    for index, (axis, (values, title)) in enumerate(zip(axes, panels, strict=True)):
        # Each panel has its own colour scale, since the finest level would be invisible on that of the array.
        reach = np.quantile(np.abs(values), 0.995)
        axis.imshow(values, cmap="BrBG", vmin=-reach, vmax=reach)
        axis.set(xticks=[], yticks=[])
        axis.set_title(title, fontsize=10)
        if index:
            axis.set_ylabel("≈" if index == 1 else "+", rotation=0, fontsize=18, va="center", labelpad=12)
    figure.savefig(picture, dpi=80)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(sys.argv[1])

"""Draws a part of a picture as the plain format, block levels and cosine levels give it back at equal storage.

Usage: python benchmarks/ext_picture.py PICTURE.npy OUT.png NUMBERS
"""

import sys
import tempfile
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
from commands import mrtf

WINDOW = 256
WAYS = {"Plain SVD": ("--depth", "0"), "Block levels": ("--ext", "block"), "Cosine levels": ("--ext", "cosine")}


def main(picture: str, output: str, numbers: str) -> None:
    original = np.load(picture)
    ratio = original.nbytes / (8 * int(numbers))
    panels = {"Original": original}
    with tempfile.TemporaryDirectory() as folder:
        file, back = Path(folder, "a.mrtf"), Path(folder, "a.npy")
        for name, options in WAYS.items():
            target = "--ratio", ratio, "--minimize", "numbers"
            result = mrtf("compress", picture, file, *target, *options, "--force", "--json").json()
            mrtf("decompress", file, back, "--force")
            panels[f"{name}: error {result['error']:.3f}\n{result['numbers']:,} numbers"] = np.load(back)
    middle = tuple(slice(max(0, size - WINDOW) // 2, (size + WINDOW) // 2) for size in original.shape)
    figure, axes = plt.subplots(1, len(panels), figsize=(2.7 * len(panels), 3.2), layout="constrained")
    for axis, (title, values) in zip(axes, panels.items(), strict=True):
        axis.imshow(values[middle], cmap="gray", vmin=original.min(), vmax=original.max(), interpolation="nearest")
        axis.set_title(title, fontsize=10)
        axis.set_axis_off()
    figure.savefig(output, dpi=100)


if __name__ == "__main__":
    if len(sys.argv) != 4:
        sys.exit(__doc__)
    main(*sys.argv[1:])

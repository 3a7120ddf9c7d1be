"""Reruns the experiments of Mickelin and Karaman on a folder of .npy arrays, and draws them.

Usage: python benchmarks/paper.py FOLDER PICTURE.png [ARRAY...]

Each array is compressed at a ladder of ranks, plain (depth 0) and with that rank on every level, as in the paper:
matrices with the SVD, and other arrays with TT and CP. The ratio is entries over stored numbers.
"""

import math
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
from commands import mrtf
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

SWEEPS = 10
COLOURS = {"lowrank": "tab:blue", "tt": "tab:blue", "cp": "tab:orange"}
NAMES = {"lowrank": "SVD", "tt": "TT", "cp": "CP"}


@dataclass(frozen=True)
class Point:
    error: float
    ratio: float
    seconds: float


def curve(array: Path, shape: tuple[int, ...], base: str, depth: int) -> list[Point]:
    """Plain ranks go higher, so that both curves cover the same errors."""
    top = {"lowrank": min(shape) // 16, "tt": max(shape) // 10, "cp": 48}[base] * (1 if depth else 2)
    points = []
    with tempfile.TemporaryDirectory() as scratch:
        for rank in sorted({max(1, round(top / 2.5**step)) for step in range(4)}):
            options = ("--format", base, "--rank", rank, "--depth", depth, "--sweeps", SWEEPS, "--force", "--json")
            run = mrtf("compress", array, Path(scratch, "a.mrtf"), *options)
            result = run.json()
            points.append(Point(result["error"], math.prod(shape) / max(1, result["numbers"]), run.seconds))
            print(array.stem, base, depth, rank, points[-1], flush=True)
    return points


def main(folder: str, picture: str, *only: str) -> None:
    mrtf("--version")
    arrays = [path for path in sorted(Path(folder).glob("*.npy")) if not only or path.stem in only]
    if not arrays:
        sys.exit(f"{folder} holds no such .npy file")
    figure, axes = plt.subplots(2, len(arrays), figsize=(3.3 * len(arrays), 5.6), squeeze=False, layout="constrained")
    for array, (ratios, times) in zip(arrays, axes.T, strict=True):
        shape = np.load(array, mmap_mode="r").shape
        deep = max(1, int(math.log2(max(shape) / 16)))
        for base in ["lowrank"] if len(shape) == 2 else ["tt", "cp"]:
            for depth, line, kind in ((0, "--", "plain"), (deep, "-", f"depth {deep}")):
                points = curve(array, shape, base, depth)
                errors = [point.error for point in points]
                style = {"color": COLOURS[base], "marker": "o", "markersize": 3, "label": f"{NAMES[base]}, {kind}"}
                ratios.semilogy(errors, [point.ratio for point in points], line, **style)
                times.plot(errors, [point.seconds for point in points], line, **style)
        ratios.set(title=f"{array.stem} {'x'.join(map(str, shape))}", ylabel="entries / numbers")
        ratios.yaxis.set_major_locator(LogLocator(subs=(1, 3)))
        ratios.yaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
        ratios.yaxis.set_minor_formatter(NullFormatter())
        ratios.legend(fontsize=8)
        times.set(xlabel="relative error", ylabel="seconds, whole command", ylim=(0, None))
    figure.savefig(picture, dpi=90)


if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    main(*sys.argv[1:])

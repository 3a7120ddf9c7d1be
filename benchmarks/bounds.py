"""Measures the targets of docs/choosing-a-target.md, checks each promise, and draws that page's picture.

Usage: python benchmarks/bounds.py sizes FOLDER TABLE.tsv
       python benchmarks/bounds.py slices ARRAY.npy MODE NRMSE
       python benchmarks/bounds.py time ARRAY.npy RELATIVE
       python benchmarks/bounds.py picture OUT.png
The table has the columns array, kind, target, peer and bytes, and FOLDER holds each array as a .npy file.
"""

import argparse
import csv
import statistics
import sys
import time
from pathlib import Path
from typing import Any

import mrtf
import numpy as np
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure
from numpy.typing import NDArray

Array = NDArray[Any]


def compress(array: Array, target: dict[str, Any]) -> bytes:
    blob: bytes = mrtf.compress(array, **target)
    return blob


def checked_size(array: Array, kind: str, value: float) -> int:
    blob = compress(array, {kind.replace("-", "_"): value})
    valid = np.isfinite(array)
    original, back = array[valid].astype(np.float64), np.asarray(mrtf.decompress(blob))[valid].astype(np.float64)
    errors = np.abs(back - original)
    kept = {
        "rmse": np.sqrt(np.mean(errors**2)) <= value,
        "max-error": errors.max() <= value,
        "max-relative-error": np.all(errors <= value * np.abs(original)),
    }[kind]
    if not kept or back.min() < original.min() or back.max() > original.max():
        sys.exit(f"--{kind} {value} was missed, or a value left the range")
    return len(blob)


def sizes(folder: Path, table: Path) -> None:
    peers: dict[tuple[str, str, float], list[int]] = {}
    with table.open(newline="") as file:
        for row in csv.DictReader(file, delimiter="\t"):
            peers.setdefault((row["array"], row["kind"], float(row["target"])), []).append(int(row["bytes"]))
    ratios: dict[str, list[float]] = {}
    for (name, kind, value), theirs in peers.items():
        ours = checked_size(np.load(folder / f"{name}.npy"), kind, value)
        ratios.setdefault(kind, []).append(ours / min(theirs))
        print(f"{name:20}{kind:20}{value:9g}{ours:9}{min(theirs):9}{ratios[kind][-1]:6.2f}", flush=True)
    for kind, values in ratios.items():
        print(f"--{kind}: geometric mean {statistics.geometric_mean(values):.2f}, worst {max(values):.2f}")


def slices(path: Path, mode: int, nrmse: float) -> None:
    array = np.load(path)
    together = len(compress(array, {"nrmse": nrmse, "per_slice": mode}))
    apart = sum(len(compress(each, {"nrmse": nrmse})) for each in np.moveaxis(array, mode, 0))
    print(f"--per-slice: {together} bytes; one by one: {apart}; ratio {together / apart:.2f}")


def times(path: Path, relative: float) -> None:
    """A relative bound beside the absolute one that gives a file of like size, in a warm engine."""
    array = np.load(path)
    size = len(compress(array, {"max_relative_error": relative}))
    bound = relative * float(np.nanmean(np.abs(array)))
    for _ in range(5):
        # Halving a bound costs about a bit for each value.
        bound *= 2 ** (8 * (len(compress(array, {"max_error": bound})) - size) / array.size)
    targets = {"max_relative_error": relative}, {"max_error": bound}
    seconds: list[list[float]] = [[], []]
    for _ in range(8):
        for target, taken in zip(targets, seconds, strict=True):
            start = time.perf_counter()
            compress(array, target)
            taken.append(time.perf_counter() - start)
    print(f"relative: {size} bytes in {min(seconds[0]):.3f} s, which is {min(seconds[0]) / min(seconds[1]):.2f} times")
    print(f"absolute: {len(compress(array, targets[1]))} bytes in {min(seconds[1]):.3f} s")


def picture(path: Path) -> None:
    """A made-up section through the atmosphere, whose humidity falls by four decades with height."""
    noise = np.fft.rfft2(np.random.default_rng(1).normal(size=(120, 240)))
    frequencies = np.hypot(*np.ix_(np.fft.fftfreq(120), np.fft.rfftfreq(240)))
    weather = np.fft.irfft2(noise / (1 + (frequencies / 0.03) ** 2) ** 1.5)
    field = np.exp(np.linspace(-4.6, -13.8, 120)[:, None] + 0.6 * weather / weather.std()).astype(np.float32)
    panels = {"the original": field}
    for option, value in ("max-error", 2e-4), ("max-relative-error", 0.1):
        blob = compress(field, {option.replace("-", "_"): value})
        panels[f"--{option} {value:g}: {len(blob) / 1000:.1f} kB"] = np.asarray(mrtf.decompress(blob))
    figure = Figure(figsize=(11, 2.6), layout="constrained")
    scale = LogNorm(field.min(), field.max())
    for place, (title, values) in enumerate(panels.items(), start=1):
        axes = figure.add_subplot(1, len(panels), place, title=title, xticks=[], yticks=[])
        image = axes.imshow(values, origin="lower", aspect="auto", norm=scale, cmap="viridis")
    figure.axes[0].set_ylabel("height")
    figure.colorbar(image, ax=figure.axes, label="humidity (kg/kg)")
    figure.savefig(path, dpi=90)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("task", choices=["sizes", "slices", "time", "picture"])
    parser.add_argument("path", type=Path)
    parser.add_argument("more", nargs="*")
    options = parser.parse_args()
    match options.task, options.more:
        case "sizes", [table]:
            sizes(options.path, Path(table))
        case "slices", [mode, nrmse]:
            slices(options.path, int(mode), float(nrmse))
        case "time", [relative]:
            times(options.path, float(relative))
        case "picture", []:
            picture(options.path)
        case _:
            parser.error(f"wrong arguments for {options.task}")


if __name__ == "__main__":
    main()

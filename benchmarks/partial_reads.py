"""Measures previews and central regions of default files as shares of a whole read, in a warm JVM."""

import argparse
from pathlib import Path

import numpy as np
from commands import mrtf
from warm_java import WarmJava

PREVIEW = 8
ROUNDS = 12
READS_PER_ROUND = 5


def central(shape: tuple[int, ...]) -> str:
    """A window of 256 x 256, or a cube of 32 on each side."""
    side = 256 if len(shape) == 2 else 32
    return ",".join(f"{max(0, (size - side) // 2)}:{min(size, (size + side) // 2)}" for size in shape)


def preview_error(file: Path) -> float:
    """The rmse of the preview over the standard deviation of the exact means."""
    views = []
    for option in "--preview", "--downsample":
        mrtf("decompress", file, f"{file}.npy", option, PREVIEW, "--dtype", "float64", "--force")
        views.append(np.load(f"{file}.npy"))
    return float(np.sqrt(np.mean(np.square(views[0] - views[1]))) / np.std(views[1]))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("arrays", type=Path, nargs="+", metavar="ARRAY.npy")
    parser.add_argument("--error", type=float, default=0.01)
    options = parser.parse_args()
    with WarmJava() as java:
        for path in options.arrays:
            java.compress(path, "normal", "error", options.error)
            region = central(np.load(path, mmap_mode="r").shape)
            rounds = [
                (java.read(), [(java.read(preview=PREVIEW), java.read(region)) for _ in range(READS_PER_ROUND)])
                for _ in range(ROUNDS)
            ]
            whole = min(first.seconds for first, _ in rounds)
            print(f"{path.stem}: {1e3 * whole:.0f} ms for {rounds[0][0].size} bytes")
            for i, name in enumerate([f"preview by {PREVIEW}", f"region {region}"]):
                runs = [pair[i] for _, pairs in rounds for pair in pairs]
                time, size = min(run.seconds for run in runs) / whole, runs[0].size / rounds[0][0].size
                print(f"  {name}: {time:.3f} of the time, {size:.3f} of the bytes")
            print(f"  the preview's rmse is {preview_error(java.file):.3f} of the means' standard deviation")


if __name__ == "__main__":
    main()

"""Measures the peak resident memory of `mrtf compress` against four times the array as float64, plus 300 MB.

Usage: python benchmarks/memory.py ARRAY.npy... [--growth] [--skinny]
It exits with 1 if any run is over the limit.
"""

import argparse
import math
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

MRTF = str(Path(__file__).resolve().parent.parent / "mrtf")
TARGETS = ["--error 0.05", "--rank 20", "--error 0.05 --minimize numbers"]
MB = 1e6


def measure(array: Path, target: str, folder: Path) -> tuple[float, float]:
    """The seconds and peak resident bytes of one command. The launcher becomes the JVM, so one process is all."""
    command = [MRTF, "compress", str(array), str(folder / "out.mrtf"), "--force", *target.split()]
    start = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        sys.exit(f"{' '.join(command)} failed")
    return time.perf_counter() - start, usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)


def write_tenfold(array: Path, folder: Path) -> Path:
    """Ten shifted copies along the longest mode, written piece by piece: a child's peak starts at its parent's."""
    values = np.load(array)
    values = np.moveaxis(values, int(np.argmax(values.shape)), 0)
    path = folder / f"{array.stem} x 10.npy"
    with path.open("wb") as file:
        shape = (10 * len(values), *values.shape[1:])
        np.lib.format.write_array_header_1_0(file, {"descr": values.dtype.str, "fortran_order": False, "shape": shape})
        for copy in range(10):
            file.write(np.roll(values, 7 * copy, axis=-1).tobytes())
    return path


def write_skinny(folder: Path) -> Path:
    """An array whose long side, squared, would take eight terabytes."""
    walk = np.random.default_rng(0).standard_normal((1_000_000, 4), dtype=np.float32).cumsum(axis=0)
    np.save(folder / "skinny.npy", walk)
    return folder / "skinny.npy"


def report(array: Path, target: str, folder: Path, before: tuple[float, float] | None = None) -> tuple[float, float]:
    """Prints a row, and gives the seconds and the peak."""
    seconds, peak = measure(array, target, folder)
    growth = f"  time x {seconds / before[0]:.1f}, memory x {peak / before[1]:.1f}" if before else ""
    figures = f"{seconds:7.1f}{peak / MB:9.0f}{limit(array) / MB:10.0f}{peak / limit(array):7.2f}"
    print(f"{array.stem:24}{target:33}{figures}{growth}", flush=True)
    return seconds, peak


def limit(array: Path) -> float:
    return 4 * 8 * float(math.prod(np.load(array, mmap_mode="r").shape)) + 300 * MB


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("arrays", nargs="*", type=Path)
    parser.add_argument("--growth", action="store_true", help="also run each array at ten times its size")
    parser.add_argument("--skinny", action="store_true", help="also run a 1,000,000 x 4 array")
    options = parser.parse_args()
    subprocess.run([MRTF, "--version"], check=True)
    print(f"{'array':24}{'target':33}{'s':>7}{'peak MB':>9}{'limit MB':>10}{'share':>7}")
    over = False
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for array in options.arrays + ([write_skinny(folder)] if options.skinny else []):
            larger = write_tenfold(array, folder) if options.growth else None
            for target in TARGETS:
                small = report(array, target, folder)
                over |= small[1] > limit(array)
                if larger:
                    over |= report(larger, target, folder, small)[1] > limit(larger)
    return int(over)


if __name__ == "__main__":
    sys.exit(main())

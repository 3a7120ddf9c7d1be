"""Compares file sizes under `--max-error` with a table of other compressors' sizes, and checks every bound.

Usage: python benchmarks/pointwise.py FOLDER TABLE.tsv
The table has the columns array, bound, peer and bytes, and FOLDER holds each array as a .npy file.
"""

import argparse
import csv
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

MRTF = str(Path(__file__).resolve().parent.parent / "mrtf")


def smallest_peers(table: Path) -> dict[tuple[str, float], tuple[int, str]]:
    best: dict[tuple[str, float], tuple[int, str]] = {}
    with table.open(newline="") as file:
        for row in csv.DictReader(file, delimiter="\t"):
            case, peer = (row["array"], float(row["bound"])), (int(row["bytes"]), row["peer"])
            best[case] = min(best.get(case, peer), peer)
    return best


def measure(array: Path, bound: float, folder: Path) -> tuple[int, float]:
    """The bytes of the file and the seconds to write it."""
    file, back = folder / "out.mrtf", folder / "back.npy"
    start = time.perf_counter()
    subprocess.run(
        [MRTF, "compress", array, file, "--force", "--max-error", str(bound)], check=True, stdout=subprocess.DEVNULL
    )
    seconds = time.perf_counter() - start
    subprocess.run([MRTF, "decompress", file, back, "--force"], check=True, stdout=subprocess.DEVNULL)
    worst = np.nanmax(np.abs(np.load(back).astype(np.float64) - np.load(array)))
    if worst > bound:
        sys.exit(f"{array.stem} is off by {worst}, over the bound {bound}")
    return file.stat().st_size, seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("table", type=Path)
    options = parser.parse_args()
    subprocess.run([MRTF, "--version"], check=True)
    print(f"{'array':20}{'bound':>8}{'bytes':>10}{'s':>6}{'peer':>7}{'its bytes':>11}{'ratio':>7}")
    ratios: dict[str, list[float]] = {}
    with tempfile.TemporaryDirectory() as name:
        for (array, bound), (theirs, peer) in smallest_peers(options.table).items():
            ours, seconds = measure(options.folder / f"{array}.npy", bound, Path(name))
            ratios.setdefault("bounded" if bound else "lossless", []).append(ours / theirs)
            print(f"{array:20}{bound:8g}{ours:10}{seconds:6.1f}{peer:>7}{theirs:11}{ours / theirs:7.2f}", flush=True)
    for kind, values in ratios.items():
        print(f"geometric mean, {kind}: {statistics.geometric_mean(values):.2f}")


if __name__ == "__main__":
    main()

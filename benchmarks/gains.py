"""Compares the numbers that --minimize numbers stores with those of the best plain SVD or TT.

Usage: python benchmarks/gains.py FOLDER PLAIN.tsv [ARRAY...]

The table has the columns array, error and numbers; FOLDER holds each array as a .npy file.
"""

import csv
import sys
import tempfile
from pathlib import Path

import numpy as np
from commands import mrtf


def main(folder: str, table: str, *only: str) -> None:
    mrtf("--version")
    print("| Array | Error | Plain numbers | Ours | Gain | Depth | Seconds | Peak MB |")
    print("| --- |" + " ---: |" * 7)
    with open(table, newline="") as rows, tempfile.TemporaryDirectory() as scratch:
        for row in csv.DictReader(rows, delimiter="\t"):
            if only and row["array"] not in only:
                continue
            array = Path(folder, row["array"] + ".npy")
            base = "lowrank" if np.load(array, mmap_mode="r").ndim == 2 else "tt"
            options = ("--error", row["error"], "--minimize", "numbers", "--format", base, "--force", "--json")
            run = mrtf("compress", array, Path(scratch, "a.mrtf"), *options)
            result, plain = run.json(), int(row["numbers"])
            print(
                f"| {row['array']} | {row['error']} | {plain:,} | {result['numbers']:,} "
                f"| {plain / result['numbers']:.3f} | {result['depth']} | {run.seconds:.0f} | {run.megabytes:.0f} |",
                flush=True,
            )


if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    main(*sys.argv[1:])

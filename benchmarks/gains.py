"""Compares the numbers that --minimize numbers stores with those of the best plain SVD or TT.

Usage: python benchmarks/gains.py FOLDER PLAIN.tsv [ARRAY...] [OPTION...]

The table has the columns array, error and numbers; FOLDER holds each array as a .npy file. Times are processor times.
"""

import argparse
import csv
import statistics
import tempfile
from pathlib import Path

import numpy as np
from commands import mrtf


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("table", type=Path)
    parser.add_argument("arrays", nargs="*", help="only these rows")
    parser.add_argument("--error", help="only the rows of this error")
    parser.add_argument("--ext", default="auto")
    parser.add_argument("--against", help="another build's launcher, which plans the same rows without --ext")
    parser.add_argument("--any-format", action="store_true", help="also plan each row without --format")
    return parser.parse_args()


def main() -> None:
    options = arguments()
    with options.table.open(newline="") as table:
        rows = [
            row
            for row in csv.DictReader(table, delimiter="\t")
            if row["array"] in (options.arrays or [row["array"]]) and options.error in (None, row["error"])
        ]
    mrtf("--version")
    columns = ["Error", "Plain numbers", "Ours", "Gain", "Depth", "Seconds", "Peak MB"]
    columns += ["Other build: gain", "Seconds"] * bool(options.against) + [
        "Any format: gain",
        "Seconds",
    ] * options.any_format
    print(f"| Array | {' | '.join(columns)} |\n| --- |" + " ---: |" * len(columns))
    gains = []
    with tempfile.TemporaryDirectory() as scratch:
        for row in rows:
            array, plain = options.folder / f"{row['array']}.npy", int(row["numbers"])
            base = "--format", "lowrank" if np.load(array, mmap_mode="r").ndim == 2 else "tt"
            target = "--error", row["error"], "--minimize", "numbers"
            command = "compress", array, Path(scratch, "a.mrtf"), *target, "--force", "--json"
            run = mrtf(*command, *base, "--ext", options.ext)
            numbers = run.json()["numbers"]
            gains.append(plain / numbers)
            cells = [
                row["array"],
                row["error"],
                f"{plain:,}",
                f"{numbers:,}",
                f"{gains[-1]:.3f}",
                str(run.json()["depth"]),
            ]
            cells += [f"{run.processor_seconds:.0f}", f"{run.megabytes:.0f}"]
            others = [mrtf(*command, *base, launcher=options.against)] if options.against else []
            others += [mrtf(*command, "--ext", options.ext)] if options.any_format else []
            for other in others:
                cells += [f"{plain / other.json()['numbers']:.3f}", f"{other.processor_seconds:.0f}"]
            print(f"| {' | '.join(cells)} |", flush=True)
    print(f"\nThe geometric mean of the gains is {statistics.geometric_mean(gains):.3f}.")


if __name__ == "__main__":
    main()

"""Times the whole compress command until it reaches the error of 20 sweeps of a baseline.

Usage: python benchmarks/solver.py BASELINE.py ARRAY.npy DEPTH RANK

The baseline is a script that takes ARRAY DEPTH RANK SWEEPS and prints a relative error and its seconds.
"""

import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

from commands import Run, mrtf

BASELINE_SWEEPS = 20
FIRST_TRY = 12
MOST_SWEEPS = 60


def main(baseline: str, array: str, depth: str, rank: str) -> None:
    mrtf("--version")
    printed = subprocess.check_output([sys.executable, baseline, array, depth, rank, str(BASELINE_SWEEPS)], text=True)
    goal, baseline_seconds = map(float, printed.split())
    print(f"{Path(array).stem}: the baseline reaches {goal:.6f} in {baseline_seconds:.1f} s")
    with tempfile.TemporaryDirectory() as folder:

        def compress(sweeps: int, engine: str = "openblas") -> Run:
            options = ("--depth", depth, "--rank", rank, "--sweeps", sweeps, "--force", "--json")
            return mrtf("compress", array, Path(folder, "a.mrtf"), *options, java_options=f"-Dmrtf.engine={engine}")

        def reaches(sweeps: int) -> bool:
            return bool(compress(sweeps).json()["error_before_rounding"] <= goal)

        sweeps = FIRST_TRY
        while sweeps <= MOST_SWEEPS and not reaches(sweeps):
            sweeps += 1
        if sweeps > MOST_SWEEPS:
            sys.exit(f"not reached in {MOST_SWEEPS} sweeps")
        while 1 < sweeps <= FIRST_TRY and reaches(sweeps - 1):
            sweeps -= 1
        for engine, repeats in (("openblas", 5), ("ojalgo", 1)):
            runs = [compress(sweeps, engine) for _ in range(repeats)]
            seconds = statistics.median(run.seconds for run in runs)
            print(
                f"{engine:9}{sweeps:3} sweeps  error {runs[0].json()['error_before_rounding']:.6f}  {seconds:5.2f} s  "
                f"{baseline_seconds / seconds:4.1f} times sooner  {runs[0].megabytes:.0f} MB"
            )


if __name__ == "__main__":
    if len(sys.argv) != 5:
        sys.exit(__doc__)
    main(*sys.argv[1:])

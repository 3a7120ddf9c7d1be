"""Times TT rounding, inner products and rounded Hadamard products against teneva, on the same trains.

Usage: python benchmarks/trains.py
"""

import json
import subprocess
import tempfile
import timeit
from collections.abc import Callable
from pathlib import Path

import numpy as np
import teneva
from commands import ROOT
from numpy.typing import NDArray

MODES, SIZE, TOLERANCE = 20, 32, 1e-6
# teneva's inner product forms a core of rank^4 x SIZE values, which is 26 GB at rank 100; NumPy stands in there.
TENEVA_INNER_RANK = 30
Train = list[NDArray[np.float64]]


def train(rank: int, seed: int, folder: Path) -> Train:
    random = np.random.default_rng(seed)
    ranks = [1] + [rank] * (MODES - 1) + [1]
    cores = [random.standard_normal((ranks[k], SIZE, ranks[k + 1])) / np.sqrt(SIZE * rank) for k in range(MODES)]
    np.concatenate([core.ravel() for core in cores]).astype("<f8").tofile(folder / f"{rank}-{seed}.f64")
    return cores


def numpy_inner(a: Train, b: Train) -> float:
    overlap: NDArray[np.float64] = np.ones((1, 1))
    for left, right in zip(a, b, strict=True):
        overlap = np.tensordot(left, np.tensordot(overlap, right, 1), ((0, 1), (0, 1)))
    return float(overlap[0, 0])


def operations(rank: int, a: Train, b: Train) -> dict[str, Callable[[], object]]:
    doubled = teneva.add(a, a)
    return {
        "roundToHalfTheRank": lambda: teneva.truncate(a, 1e-14, rank // 2),
        "roundASum": lambda: teneva.truncate(doubled, TOLERANCE),
        "inner": lambda: teneva.mul_scalar(a, b) if rank <= TENEVA_INNER_RANK else numpy_inner(a, b),
        "hadamardRounded": lambda: teneva.truncate(teneva.mul(a, b), TOLERANCE),
    }


def milliseconds(operation: Callable[[], object]) -> float:
    timer = timeit.Timer(operation)
    count, seconds = timer.autorange()
    repeats = timer.repeat(1 if seconds > 3 else 3, count)
    return 1000 * sum(repeats) / len(repeats) / count


def main() -> None:
    build = ["mvn", "-q", "-B", "-Pbenchmarks", "-pl", "benchmarks", "-am", "-Dmaven.test.skip", "package"]
    subprocess.run(build, cwd=ROOT, check=True)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        theirs = {rank: operations(rank, train(rank, 1, folder), train(rank, 2, folder)) for rank in (10, 100)}
        jmh = [
            "java",
            "-cp",
            f"{ROOT}/benchmarks/target/classes:{ROOT}/benchmarks/target/lib/*",
            "org.openjdk.jmh.Main",
        ]
        subprocess.run([*jmh, "-foe", "true", "-rf", "json"], cwd=folder, check=True, stdout=subprocess.DEVNULL)
        results = json.loads((folder / "jmh-result.json").read_text())
    print("| Operation | Rank | teneva, ms | MRTF, ms | Times as fast |\n| --- |" + " ---: |" * 4)
    for result in results:
        operation, rank = result["benchmark"].rsplit(".", 1)[1], int(result["params"]["rank"])
        ours, baseline = result["primaryMetric"]["score"], milliseconds(theirs[rank][operation])
        print(f"| {operation} | {rank} | {baseline:.2f} | {ours:.2f} | {baseline / ours:.1f} |", flush=True)


if __name__ == "__main__":
    main()

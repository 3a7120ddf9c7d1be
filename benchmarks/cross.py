"""Builds trains from standard functions with TtCross and with teneva, and measures both on the same random entries.

Usage: python benchmarks/cross.py
"""

import json
import subprocess
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import teneva
from commands import ROOT, mrtf
from numpy.typing import NDArray

Values = NDArray[np.float64]
Indices = NDArray[np.int64]
SOURCE = ROOT / "benchmarks/src/main/java/org/mrtf/benchmarks/CrossBenchmark.java"
TENEVA_LIMIT = 3_000_000


def ackley(x: Values) -> Values:
    v = 8 * x - 4
    values: Values = 20 + np.e - 20 * np.exp(-0.2 * np.sqrt((v * v).mean(1))) - np.exp(np.cos(2 * np.pi * v).mean(1))
    return values


@dataclass(frozen=True)
class Case:
    """A function on equally spaced points of the unit cube. CrossBenchmark has the same one under the same name."""

    name: str
    label: str
    function: Callable[[Values], Values]
    modes: int
    size: int
    error: float

    def entries(self, indices: Indices) -> Values:
        return self.function(indices / (self.size - 1))

    def sample(self, count: int, seed: int) -> Indices:
        return np.random.default_rng(seed).integers(self.size, size=(count, self.modes))

    def error_of(self, cores: list[Values]) -> float:
        indices = self.sample(10_000, 1)
        exact = self.entries(indices)
        return float(np.linalg.norm(teneva.get_many(cores, indices) - exact) / np.linalg.norm(exact))


CASES = [
    Case("hilbert", "1 / (1 + Σx)", lambda x: 1 / (1 + x.sum(1)), 10, 64, 1e-8),
    Case("hilbert", "1 / (1 + Σx)", lambda x: 1 / (1 + x.sum(1)), 100, 16, 1e-8),
    Case("sine", "sin Σx", lambda x: np.sin(x.sum(1)), 10, 64, 1e-10),
    Case("distance", "√Σx²", lambda x: np.sqrt((x * x).sum(1)), 10, 64, 1e-6),
    Case("ackley", "Ackley's", ackley, 10, 64, 1e-6),
    Case("ends", "1 / (0.1 + x₁ + x₁₀)", lambda x: 1 / (0.1 + x[:, 0] + x[:, -1]), 10, 64, 1e-8),
]


def ours(case: Case) -> str:
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "train.json"
        command = ["java", "-cp", ROOT / "build/app/lib/*", SOURCE, case.name, case.modes, case.size, case.error, file]
        subprocess.run(list(map(str, command)), check=True)
        result = json.loads(file.read_text())
    error = case.error_of([np.reshape(values, shape) for shape, values in result["cores"]])
    return f"{result['evaluations']:,} | {error:.0e} | {result['estimate']:.0e} | {result['seconds']:.2f}"


def teneva_cross(case: Case, cached: bool) -> tuple[list[Values], int, float]:
    """teneva starts at rank 1, and stops when 1,000 test entries, which are not counted, are within the error."""
    tests = case.sample(1000, 2)
    info: dict[str, Any] = {}
    first = teneva.rand([case.size] * case.modes, 1, seed=0)
    start = time.perf_counter()
    cores = teneva.cross(
        case.entries,
        first,
        m=TENEVA_LIMIT,
        info=info,
        cache={} if cached else None,
        I_vld=tests,
        y_vld=case.entries(tests),
        e_vld=case.error,
    )
    return cores, info["m"], time.perf_counter() - start


def theirs(case: Case) -> str:
    """Its cache saves evaluations and costs time, so it runs both ways."""
    _, cached, _ = teneva_cross(case, cached=True)
    cores, evaluations, seconds = min((teneva_cross(case, cached=False) for _ in range(3)), key=lambda run: run[2])
    return f"{evaluations:,} | {cached:,} | {case.error_of(cores):.0e} | {seconds:.2f}"


def main() -> None:
    mrtf("--version")  # Builds the jars.
    print(
        "| Function | Points | Asked | MRTF: evaluations | error | estimate | seconds "
        "| teneva: evaluations | with its cache | error | seconds |\n| --- | --- |" + " ---: |" * 9
    )
    for case in CASES:
        row = f"| {case.label} | {case.size}^{case.modes} | {case.error:.0e} | {ours(case)} | {theirs(case)} |"
        print(row.replace("e-0", "e-"), flush=True)


if __name__ == "__main__":
    main()

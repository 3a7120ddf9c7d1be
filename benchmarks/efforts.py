"""Compares the three efforts with SZ3 and SPERR in time, and with tables of other compressors in size.

FOLDER holds the arrays as .npy files. ERRORS and BOUNDS are tables of the peers' sizes, with the columns array, target,
peer and bytes, and array, bound, peer and bytes. Each array is timed at a relative error of 0.02 and at its tightest
bound above 0. `fast` runs on one core, the others on all, and the peers on one thread.
Times are the best of some rounds.
"""

import argparse
import csv
import math
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from statistics import geometric_mean
from typing import Any

import mrtf
import numpy as np
from commands import mrtf as command
from matplotlib.figure import Figure
from rivals import RIVALS, psnr, sperr_encode
from warm_java import WarmJava

EFFORTS = ["fast", "normal", "best"]
TIMED_ERROR = 0.02
# The compiler needs a few runs, and a small array's are short.
WARM_VALUES = 4_000_000


@dataclass(frozen=True, order=True)
class Case:
    array: str
    kind: str
    value: float

    def __str__(self) -> str:
        return f"{self.array} --{self.kind} {self.value:g}"


@dataclass(frozen=True)
class Times:
    compress: float
    read: float


Timer = Callable[[], Times]


def read_sizes(errors: Path, bounds: Path) -> dict[Case, dict[str, int]]:
    sizes: dict[Case, dict[str, int]] = {}
    for path, kind, column in (errors, "error", "target"), (bounds, "max-error", "bound"):
        with path.open(newline="") as file:
            for row in csv.DictReader(file, delimiter="\t"):
                # A video codec promises no error.
                if row["peer"] != "x265":
                    sizes.setdefault(Case(row["array"], kind, float(row[column])), {})[row["peer"]] = int(row["bytes"])
    return sizes


def timed_cases(cases: Iterable[Case]) -> list[Case]:
    bounded = sorted(case for case in cases if case.kind == "max-error" and case.value > 0)
    tightest = {case.array: case for case in reversed(bounded)}
    return sorted([*tightest.values(), *(Case(array, "error", TIMED_ERROR) for array in tightest)])


def time_calls(encode: Callable[[], Any], decode: Callable[[Any], object]) -> Times:
    start = time.perf_counter()
    data = encode()
    middle = time.perf_counter()
    decode(data)
    return Times(middle - start, time.perf_counter() - middle)


def peer_timer(name: str, array: np.ndarray[Any, Any], case: Case) -> Timer:
    """SPERR gets the same error or bound, and SZ3 the same bound or three times the rmse."""
    rival = next(rival for rival in RIVALS if rival.name == name)
    given = rival.prepare(array)
    rmse = case.value * math.sqrt(float(np.mean(np.square(given, dtype=np.float64))))
    if name == "sz3":
        encode = partial(rival.encode, given, 3 * rmse if case.kind == "error" else case.value)
    elif case.kind == "error":
        encode = partial(sperr_encode, given, psnr(float(np.ptp(given)), rmse), "psnr")
    else:
        encode = partial(sperr_encode, given, case.value, "pwe")
    return partial(time_calls, encode, lambda data: rival.decode(data, given))


@contextmanager
def our_timers(way: str, effort: str) -> Iterator[Callable[[Path, Case], Timer]]:
    """Times the library in a warm JVM, the Python package with its engine, or the whole command."""
    if way == "python":

        def from_python(path: Path, case: Case) -> Timer:
            target: dict[str, Any] = {case.kind.replace("-", "_"): case.value, "effort": effort}
            return partial(time_calls, partial(mrtf.compress, np.load(path), **target), mrtf.decompress)

        yield from_python
        return
    with WarmJava(one_core=effort == "fast") as java:

        def once(path: Path, case: Case) -> Times:
            if way == "java":
                return Times(java.compress(path, effort, case.kind, case.value).seconds, java.read().seconds)
            written = command("compress", path, java.file, f"--{case.kind}", case.value, "--effort", effort, "--force")
            return Times(written.seconds, command("decompress", java.file, f"{java.file}.npy", "--force").seconds)

        yield lambda path, case: partial(once, path, case)


def best_of(runs: list[Times]) -> Times:
    return Times(min(run.compress for run in runs), min(run.read for run in runs))


def measure_times(folder: Path, cases: list[Case], efforts: list[str], way: str, rounds: int) -> dict[str, list[Times]]:
    """A peer and the effort that it is compared with take turns, since the speed of a shared machine drifts."""
    runs: dict[str, dict[Case, list[Times]]] = {}
    for effort in efforts:
        peer = "sz3" if effort == "fast" else "sperr"
        with our_timers(way, effort) as timer_of:
            for _ in range(rounds):
                for case in cases:
                    path = folder / f"{case.array}.npy"
                    array = np.load(path)
                    ours, theirs = timer_of(path, case), peer_timer(peer, array, case)
                    for _ in range(1 if way == "command" or effort == "best" else max(1, WARM_VALUES // array.size)):
                        runs.setdefault(effort, {}).setdefault(case, []).append(ours())
                        if effort != "best" or "normal" not in efforts:
                            runs.setdefault(peer, {}).setdefault(case, []).append(theirs())
    return {name: [best_of(by_case[case]) for case in cases] for name, by_case in runs.items()}


def print_times(cases: list[Case], times: dict[str, list[Times]]) -> None:
    print(f"{'milliseconds in / out':38}", *(f"{name:>13}" for name in times))
    for i, case in enumerate(cases):
        print(f"{case!s:38}", *(f"{1e3 * own[i].compress:7.0f} /{1e3 * own[i].read:4.0f}" for own in times.values()))
    for effort in [name for name in times if name in EFFORTS]:
        peer = "sz3" if effort == "fast" else "sperr"
        for step in "compress", "read":
            pairs = [(getattr(a, step), getattr(b, step)) for a, b in zip(times[effort], times[peer], strict=True)]
            ratios = [ours / theirs for ours, theirs in pairs]
            excess = max(ours - theirs for ours, theirs in pairs)
            print(
                f"{effort}, {step}: {geometric_mean(ratios):.2f} of {peer}'s time, at worst {max(ratios):.2f}"
                f" and {excess:+.2f} s"
            )


def measure_sizes(folder: Path, peers: dict[Case, dict[str, int]], efforts: list[str]) -> dict[Case, dict[str, int]]:
    sizes: dict[Case, dict[str, int]] = {case: {} for case in sorted(peers)}
    with WarmJava() as java:
        for case, own in sizes.items():
            for effort in efforts:
                own[effort] = java.compress(folder / f"{case.array}.npy", effort, case.kind, case.value).size
            best = min(peers[case].values())
            print(f"{case!s:38}", *(f"{name} {size:8} ({size / best:.2f})" for name, size in own.items()), flush=True)
    for effort in efforts:
        by_kind: dict[str, list[float]] = {}
        for case, own in sizes.items():
            by_kind.setdefault(case.kind if case.value else "lossless", []).append(
                own[effort] / min(peers[case].values())
            )
        means = (f"{kind} {geometric_mean(ratios):.3f}" for kind, ratios in by_kind.items())
        print(f"{effort}, size over the best peer's:", *means, f"worst {max(map(max, by_kind.values())):.2f}")
    return sizes


def draw(cases: list[Case], times: dict[str, list[Times]], sizes: dict[Case, dict[str, int]], path: Path) -> None:
    """Both axes are over SPERR's, in the geometric mean of the timed cases."""
    figure = Figure(figsize=(8.5, 3.4), layout="constrained")
    for axes, step in zip(figure.subplots(1, 2, sharey=True), ["compress", "read"], strict=True):
        for name, own in times.items():
            x = geometric_mean(getattr(a, step) / getattr(b, step) for a, b in zip(own, times["sperr"], strict=True))
            y = geometric_mean(sizes[case][name] / sizes[case]["sperr"] for case in cases)
            axes.plot(x, y, "o", color="black" if name in EFFORTS else "C1")
            label = name if name in EFFORTS else name.upper()
            axes.annotate(label, (x, y), xytext=(0, 6), textcoords="offset points", ha="center")
        axes.set(xscale="log", xlabel=f"time to {step}, over SPERR's", xlim=(0.12, 10), ylim=(0, 1.35))
        axes.set_xticks([0.25, 0.5, 1, 2, 4, 8], ["1/4", "1/2", "1", "2", "4", "8"])
        axes.minorticks_off()
        axes.grid(alpha=0.3)
    figure.axes[0].set_ylabel("size, over SPERR's")
    figure.savefig(path, dpi=100)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    for name in "folder", "errors", "bounds":
        parser.add_argument(name, type=Path, metavar=name.upper())
    parser.add_argument("--efforts", nargs="+", choices=EFFORTS, default=EFFORTS)
    parser.add_argument("--way", choices=["java", "python", "command"], default="java", help="how MRTF is called")
    parser.add_argument("--rounds", type=int, default=4, help="0 leaves out the times")
    parser.add_argument("--no-sizes", action="store_true")
    parser.add_argument("--plot", type=Path, help="draw size against time; it needs both, and SPERR's times")
    options = parser.parse_args()
    peers = read_sizes(options.errors, options.bounds)
    cases = timed_cases(peers)
    times = measure_times(options.folder, cases, options.efforts, options.way, options.rounds)
    if times:
        print_times(cases, times)
    sizes = {} if options.no_sizes else measure_sizes(options.folder, peers, options.efforts)
    if options.plot:
        draw(cases, times, {case: peers[case] | sizes[case] for case in cases}, options.plot)


if __name__ == "__main__":
    main()

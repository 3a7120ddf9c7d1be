"""Compares file size and time under `--error` with other compressors, on every .npy file of a folder.

It runs SPERR, SZ3, zfp and JPEG 2000, unless it is given a table of results with the columns array, target, peer,
bytes and error. Our errors are measured here too, on what `decompress` writes.
"""

import argparse
import csv
import math
import statistics
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from commands import mrtf
from matplotlib.figure import Figure
from rivals import RIVALS, Result, relative_error, smallest_within

US = "mrtf"
# A video codec promises no error, so it is shown but is not what we are measured against.
SHOWN_ONLY = {"x265"}
Case = tuple[str, float]
Results = dict[Case, dict[str, Result]]


def read_table(path: Path) -> Results:
    results: Results = {}
    with path.open(newline="") as file:
        for row in csv.DictReader(file, delimiter="\t"):
            peers = results.setdefault((row["array"], float(row["target"])), {})
            peers[row["peer"]] = Result(int(row["bytes"]), float(row["error"]))
    return results


def write_table(results: Results, path: Path) -> None:
    with path.open("w", newline="") as file:
        writer = csv.writer(file, delimiter="\t", lineterminator="\n")
        writer.writerow(["array", "target", "peer", "bytes", "error", "compress_s", "decompress_s"])
        for case, peers in results.items():
            for peer, result in peers.items():
                times = f"{result.compress_seconds:.2f}", f"{result.decompress_seconds:.2f}"
                writer.writerow([*case, peer, result.size, f"{result.error:.5g}", *times])


def run_rivals(path: Path, target: float) -> dict[str, Result]:
    array = np.load(path)
    found = {rival.name: smallest_within(rival, array, target) for rival in RIVALS if rival.takes(array)}
    return {name: result for name, result in found.items() if result}


def run_ours(path: Path, target: float) -> Result:
    with tempfile.TemporaryDirectory() as folder:
        file, back = Path(folder, "out.mrtf"), Path(folder, "back.npy")
        compress = mrtf("compress", path, file, "--error", target)
        decompress = mrtf("decompress", file, back)
        error = relative_error(np.load(path), np.load(back))
        if error > target:
            sys.exit(f"{path.stem} came back with error {error}, over the target {target}")
        return Result(file.stat().st_size, error, compress.seconds, decompress.seconds)


def ratio_to_smallest(peers: dict[str, Result]) -> float:
    sizes = [result.size for name, result in peers.items() if name != US and name not in SHOWN_ONLY]
    return peers[US].size / min(sizes, default=math.nan)


def describe(case: Case, peers: dict[str, Result]) -> Iterator[str]:
    yield f"{case[0]} at {case[1]:g}: {ratio_to_smallest(peers):.3f} of the smallest peer"
    for name, result in sorted(peers.items(), key=lambda entry: entry[1].size):
        times = f"{result.compress_seconds:7.2f} s in{result.decompress_seconds:7.2f} s out"
        yield f"  {name:9}{result.size:10} bytes  error {result.error:<10.5g}{'' if 'nan' in times else times}"


def draw(results: Results, path: Path) -> None:
    arrays = list(dict.fromkeys(array for array, _ in results))
    names = sorted({name for peers in results.values() for name in peers}, key=lambda name: (name != US, name))
    columns = min(4, len(arrays))
    rows = math.ceil(len(arrays) / columns)
    figure = Figure(figsize=(max(6, 2.9 * columns), 2.6 * rows + 0.4), layout="constrained")
    lines = {}
    for place, array in enumerate(arrays, 1):
        axes = figure.add_subplot(rows, columns, place)
        for colour, name in enumerate(names):
            points = [peers[name] for (own, _), peers in results.items() if own == array and name in peers]
            points.sort(key=lambda point: point.error)
            (lines[name],) = axes.loglog(
                [point.error for point in points],
                [point.size / 1000 for point in points],
                color="black" if name == US else f"C{colour - 1}",
                linewidth=2 if name == US else 1,
                linestyle="--" if name in SHOWN_ONLY else "-",
                marker=".",
            )
        axes.set(title=array, xlabel="relative error", ylabel="kB" if (place - 1) % columns == 0 else "")
        axes.tick_params(which="minor", labelbottom=False, labelleft=False)
        axes.grid(alpha=0.3)
    figure.legend(lines.values(), lines.keys(), loc="outside upper center", ncols=len(lines), frameon=False)
    figure.savefig(path, dpi=85)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--errors", type=float, nargs="+", help="default: those of the table, or 0.1 0.05 0.02 0.01")
    parser.add_argument("--arrays", nargs="+", help="only these, named without .npy")
    parser.add_argument("--table", type=Path, help="results to take as they are, such as --save wrote")
    parser.add_argument("--save", type=Path, help="write all results as a table")
    parser.add_argument("--plot", type=Path, help="draw size against error, as .png or .svg")
    options = parser.parse_args()
    known = read_table(options.table) if options.table else {}
    paths = [path for path in sorted(options.folder.glob("*.npy")) if path.stem in (options.arrays or [path.stem])]
    if not paths:
        parser.error(f"{options.folder} holds no such .npy file")

    mrtf("--version")
    results: Results = {}
    for path in paths:
        listed = [target for array, target in known if array == path.stem]
        for target in options.errors or listed or [0.1, 0.05, 0.02, 0.01]:
            case = path.stem, target
            peers = results[case] = known.get(case) or run_rivals(path, target)
            peers[US] = peers.get(US) or run_ours(path, target)
            print(*describe(case, peers), sep="\n", flush=True)
    ratios = [ratio_to_smallest(peers) for peers in results.values()]
    print(f"{len(ratios)} cases: geometric mean {statistics.geometric_mean(ratios):.3f}, worst {max(ratios):.3f}")
    if options.save:
        write_table(results, options.save)
    if options.plot:
        draw(results, options.plot)


if __name__ == "__main__":
    main()

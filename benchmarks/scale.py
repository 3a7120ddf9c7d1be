"""Measures tiled compression: memory, growth, threads, partial reads, and what tiles cost in size.

Usage: python benchmarks/scale.py VOLUME.npy [OTHER.npy...] [--only PART...] [--repeat 10,11] [--scratch DIR]
The arrays have three modes. The first is repeated along its last two to make the large one.
"""

import argparse
import json
import math
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

import numpy as np

MRTF = str(Path(__file__).resolve().parent.parent / "mrtf")
PARTS = ["tiles", "threads", "whole"]
EIGHTHS = [(1, 2, 4), (2, 2, 2), (8, 1, 1)]
GIB = 1 << 30


@dataclass(frozen=True)
class Run:
    seconds: float
    cpu_seconds: float
    peak_bytes: int


def mrtf(*arguments: object) -> Run:
    """Runs one command. The launcher becomes the JVM, so one process holds all the memory."""
    command = [MRTF, *map(str, arguments)]
    start = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        sys.exit(f"{' '.join(command)} failed")
    peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return Run(time.perf_counter() - start, usage.ru_utime + usage.ru_stime, peak)


def compress(array: Path, file: Path, *options: object) -> Run:
    return mrtf("compress", array, file, "--force", "--error", 0.05, *options)


def report(what: str, run: Run, remark: str = "") -> None:
    figures = f"{run.seconds:8.1f} s{run.cpu_seconds:8.1f} s CPU{run.peak_bytes / GIB:6.2f} GiB"
    print(f"{what:42}{figures}  {remark}", flush=True)


def write_repeated(volume: Path, rows: int, columns: int, path: Path) -> tuple[int, ...]:
    """Writes plane by plane, since a child's peak memory starts at its parent's."""
    values = np.load(volume, mmap_mode="r")
    shape = (values.shape[0], values.shape[1] * rows, values.shape[2] * columns)
    with path.open("wb") as file:
        np.lib.format.write_array_header_1_0(file, {"descr": values.dtype.str, "fortran_order": False, "shape": shape})
        for plane in values:
            file.write(np.tile(plane, (rows, columns)).tobytes())
    return shape


def measure_tiles(array: Path, folder: Path) -> None:
    """Eight tiles as a user might give them, and about as many as MRTF chooses them in little memory."""
    shape = np.load(array, mmap_mode="r").shape
    file = folder / "tiles.mrtf"
    compress(array, file)
    whole = file.stat().st_size
    print(f"{array.stem + ' in one tile':42}{whole:9} bytes", flush=True)
    given = [",".join(str(math.ceil(size / n)) for size, n in zip(shape, cut, strict=True)) for cut in EIGHTHS]
    for options in [("--memory", 12 * math.prod(shape)), *(("--tile", tile) for tile in given)]:
        compress(array, file, *options)
        info = json.loads(subprocess.run([MRTF, "info", file, "--json"], capture_output=True, check=True).stdout)
        what = f"  {options[0]}: {info['tiles']} of {'x'.join(map(str, info['tile_shape']))}"
        print(f"{what:42}{info['bytes']:9} bytes, {info['bytes'] / whole - 1:+.1%}", flush=True)


def measure_whole(array: Path, shape: tuple[int, ...], rate_of_part: float, folder: Path) -> None:
    file = folder / "whole.mrtf"
    whole = compress(array, file)
    rate = math.prod(shape) / whole.seconds
    remark = f"{rate / 1e6:.1f} M values/s, {rate_of_part / rate:.2f} of the part's time per value"
    report(f"compress {math.prod(shape) / 1e6:.0f} M values", whole, f"{remark}, {file.stat().st_size} bytes")
    report("verify --against", mrtf("verify", file, "--against", array))
    regions = {"cube": (100, 100, 100), "plane": (1, 1000, 1000)}
    for name, sides in regions.items():
        starts = [max(0, (size - side) // 2) for size, side in zip(shape, sides, strict=True)]
        region = ",".join(f"{start}:{start + side}" for start, side in zip(starts, sides, strict=True))
        read = mrtf("decompress", file, folder / "region.npy", "--force", "--region", region)
        report(f"a {name} of a million values", read, f"1/{whole.seconds / read.seconds:.0f} of the time to compress")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("arrays", nargs="+", type=Path)
    parser.add_argument("--only", nargs="+", choices=PARTS, default=PARTS)
    parser.add_argument("--repeat", default="10,11", help="copies along the last two modes; the part has one row")
    parser.add_argument("--scratch", type=Path, help="a folder with room for the large array")
    options = parser.parse_args()
    rows, columns = map(int, options.repeat.split(","))
    mrtf("--version")
    with tempfile.TemporaryDirectory(dir=options.scratch) as name:
        folder = Path(name)
        for array in options.arrays if "tiles" in options.only else []:
            measure_tiles(array, folder)
        if options.only == ["tiles"]:
            return
        large = folder / "large.npy"
        count = math.prod(write_repeated(options.arrays[0], 1, columns, large))
        two = compress(large, folder / "two.mrtf", "--threads", 2)
        report(f"compress {count / 1e6:.0f} M values, two threads", two, f"{count / two.seconds / 1e6:.1f} M values/s")
        report("decompress them", mrtf("decompress", folder / "two.mrtf", folder / "back.npy"))
        if "threads" in options.only:
            one = compress(large, folder / "one.mrtf", "--threads", 1)
            same = (folder / "one.mrtf").read_bytes() == (folder / "two.mrtf").read_bytes()
            remark = f"{one.seconds / two.seconds:.2f} times as long, {'the same' if same else 'OTHER'} bytes"
            report(f"compress {count / 1e6:.0f} M values, one thread", one, remark)
        if "whole" in options.only:
            shape = write_repeated(options.arrays[0], rows, columns, large)
            measure_whole(large, shape, count / two.seconds, folder)


if __name__ == "__main__":
    main()

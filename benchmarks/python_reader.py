"""Times the Python reader against Java's on one file, and checks that they give the same values.

Usage: python benchmarks/python_reader.py ARRAY.npy [ROUNDS] [-- OPTIONS OF COMPRESS]     (default: 5 -- --error 0.02)

Both are timed as whole processes that write a .npy file, and warm: as a long-lived process that answers a read over the
pipes of the conformance protocol. Numba's code is compiled beforehand. Exits with 1 if a ratio is above 3.
"""

import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
from commands import MRTF, mrtf
from mrtf._schema import new, parse

DECOMPRESS = "import sys, numpy, mrtf; numpy.save(sys.argv[2], mrtf.read(sys.argv[1], engine=False))"
WARM_UP_ROUNDS = 3


def ask(server: subprocess.Popen[bytes], request: bytes) -> None:
    assert server.stdin is not None and server.stdout is not None
    server.stdin.write(len(request).to_bytes(4, "little") + request)
    server.stdin.flush()
    response = parse("conformance.Response", server.stdout.read(int.from_bytes(server.stdout.read(4), "little")))
    assert response.HasField("array"), response


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def compare(name: str, java: Callable[[], object], python: Callable[[], object], warm_up: int, rounds: int) -> float:
    # Taking turns spreads any drift of the machine over both.
    times = [(seconds(java), seconds(python)) for _ in range(warm_up + rounds)][warm_up:]
    java_time, python_time = (statistics.median(pair[side] for pair in times) for side in (0, 1))
    print(f"{name:15}Java {java_time:6.2f} s   Python {python_time:6.2f} s   {python_time / java_time:5.2f} x")
    return python_time / java_time


def main(array: str, rounds: int, options: list[str]) -> bool:
    with tempfile.TemporaryDirectory() as folder:
        file, by_java, by_python = (Path(folder, name) for name in ("a.mrtf", "java.npy", "python.npy"))
        summary = mrtf("compress", array, file, *options, "--json").json()
        print(f"{Path(array).name} {' '.join(options)}: {summary['bytes']} bytes, {summary['format']}")
        whole = compare(
            "whole process",
            lambda: mrtf("decompress", file, by_java, "--force"),
            lambda: subprocess.run([sys.executable, "-c", DECOMPRESS, file, by_python], check=True),
            1,
            rounds,
        )
        np.testing.assert_allclose(np.load(by_python), np.load(by_java), rtol=1e-6)

        request = new("conformance.Request", read={"file": file.read_bytes()}).SerializeToString()
        commands = [MRTF, "conformance", "--serve"], [sys.executable, "-m", "mrtf.conformance"]
        java, python = (subprocess.Popen(words, stdin=subprocess.PIPE, stdout=subprocess.PIPE) for words in commands)
        with java, python:
            warm = compare("warm", lambda: ask(java, request), lambda: ask(python, request), WARM_UP_ROUNDS, rounds)
    return max(whole, warm) <= 3


if __name__ == "__main__":
    split = sys.argv.index("--") if "--" in sys.argv else len(sys.argv)
    own, given = sys.argv[1:split], sys.argv[split + 1 :]
    if not own:
        sys.exit(__doc__)
    sys.exit(0 if main(own[0], int(own[1]) if own[1:] else 5, given or ["--error", "0.02"]) else 1)

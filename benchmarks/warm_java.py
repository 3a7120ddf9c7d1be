"""A JVM with default options that stays warm, in which the library's calls are timed."""

import os
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Self

from commands import ROOT, mrtf

SOURCE = ROOT / "benchmarks/src/main/java/org/mrtf/benchmarks/EffortBenchmark.java"


@dataclass(frozen=True)
class Timing:
    seconds: float
    size: int


class WarmJava:
    """Each read is of the file that the last `compress` wrote."""

    def __init__(self, one_core: bool = False) -> None:
        mrtf("--version")
        self._folder = tempfile.TemporaryDirectory()
        self.file = Path(self._folder.name, "latest.mrtf")
        pinned = ["taskset", "-c", str(min(os.sched_getaffinity(0)))] if one_core else []
        command = [*pinned, "java", "-cp", f"{ROOT}/build/app/lib/*", str(SOURCE), str(self.file)]
        self._process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)

    def compress(
        self, array: Path, effort: str, kind: str, value: float, threads: int | str = "", tile: int | str = ""
    ) -> Timing:
        """The time of `Compressor.compress` from memory, and the size of the file. `kind` is error or max-error."""
        return self._ask("compress", array, effort, kind, value, threads, tile)

    def read(self, region: str = "", preview: int | str = "") -> Timing:
        """The time to open the file and read a view, and the bytes that were read from it."""
        return self._ask("read", region, preview)

    def _ask(self, *words: object) -> Timing:
        assert self._process.stdin is not None
        assert self._process.stdout is not None
        print(*words, sep="\t", file=self._process.stdin, flush=True)
        seconds, size = self._process.stdout.readline().split()
        return Timing(float(seconds), int(size))

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._process.communicate()
        self._folder.cleanup()

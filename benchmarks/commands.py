"""Runs ./mrtf for the benchmarks, with its time and peak memory."""

import json
import os
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
MRTF = str(ROOT / "mrtf")


@dataclass(frozen=True)
class Run:
    status: int
    output: str
    seconds: float
    megabytes: float
    processor_seconds: float

    def json(self) -> dict[str, Any]:
        printed: dict[str, Any] = json.loads(self.output)
        return printed


def mrtf(*args: object, java_options: str = "", check: bool = True, launcher: str = MRTF) -> Run:
    """One whole command, from the start of the JVM to its end."""
    command = [launcher, *map(str, args)]
    environment = {**os.environ, "MRTF_JAVA_OPTS": java_options}
    start = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, env=environment) as process:
        assert process.stdout is not None
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    code = os.waitstatus_to_exitcode(status)
    if check and code != 0:
        raise subprocess.CalledProcessError(code, command)
    return Run(code, output, time.perf_counter() - start, usage.ru_maxrss / 1024, usage.ru_utime + usage.ru_stime)

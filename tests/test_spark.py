"""The jar for spark-submit, in local mode. The API is tested in Java, and a cluster by spark/test-cluster."""

import json
import os
import subprocess
from pathlib import Path

import numpy as np
from conftest import ROOT, Mrtf

RUN_LOCAL = ROOT / "spark" / "run-local"


def submit(folder: Path, *args: str) -> tuple[int, str, list[str]]:
    quick_start = {**os.environ, "MRTF_JAVA_OPTS": "-XX:TieredStopAtLevel=1"}
    done = subprocess.run(
        [RUN_LOCAL, *args], cwd=folder, env=quick_start, capture_output=True, text=True, timeout=900, check=False
    )
    return done.returncode, done.stdout, [line for line in done.stderr.splitlines() if "fetching Spark" not in line]


def test_spark_submit_writes_the_file_of_one_machine(mrtf: Mrtf, tmp_path: Path) -> None:
    x, y, z = np.ogrid[0:3:20j, 0:3:30j, 0:3:40j]
    np.save(tmp_path / "waves.npy", np.sin(x * y + z).astype(np.float32))
    options = ["--error", "0.01", "--tile", "20,16,20"]

    status, printed, messages = submit(tmp_path, "compress", "waves.npy", "spark.mrtf", *options, "--json")

    assert (status, messages) == (0, [])
    assert json.loads(printed) == mrtf.json("compress", "waves.npy", "alone.mrtf", *options)
    assert (tmp_path / "spark.mrtf").read_bytes() == (tmp_path / "alone.mrtf").read_bytes()
    assert sorted(file.name for file in tmp_path.iterdir()) == ["alone.mrtf", "spark.mrtf", "waves.npy"]


def test_a_wrong_argument_gives_one_line(tmp_path: Path) -> None:
    status, printed, (line,) = submit(tmp_path, "compress", "in.npy", "out.mrtf", "--eror", "0.1")
    assert (status, printed) == (2, "")
    assert "did you mean '--error'" in line

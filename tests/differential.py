"""Compares MRTF with each file type's own library, on many small files that go through one JVM.

MRTF_CASES multiplies the number of random cases, for a longer run.
"""

import json
import os
import subprocess
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

APP = Path(__file__).resolve().parent.parent / "build" / "app"


def seeds(usual: int) -> range:
    """The seeds of a test's random cases."""
    return range(usual * int(os.environ.get("MRTF_CASES", "1")))


class WarmCommand:
    """The command in a JVM that stays up, so that a run takes milliseconds. Relative paths start at `folder`."""

    def __init__(self, *plugins: Path) -> None:
        self._classes = tempfile.TemporaryDirectory()
        self.folder = Path(self._classes.name, "work")
        self.folder.mkdir()
        path = os.pathsep.join([f"{APP}/lib/*", self._classes.name, *map(str, plugins)])
        quick = "-XX:TieredStopAtLevel=1"
        source = Path(__file__).with_name("CommandLoop.java")
        subprocess.run(["javac", f"-J{quick}", "-proc:none", "-cp", path, "-d", self._classes.name, source], check=True)
        self._process = subprocess.Popen(
            ["java", f"@{APP}/bin/jvm.options", quick, "-cp", path, "org.mrtf.cli.CommandLoop"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            cwd=self.folder,
            env={**os.environ, "LC_ALL": "C.UTF-8", "OPENBLAS_NUM_THREADS": "1"},
        )

    def __call__(self, *args: object, status: int | None = 0) -> subprocess.CompletedProcess[str]:
        """Runs a command, and checks its status, unless that is None, and that a failure is one line."""
        requests, answers = self._process.stdin, self._process.stdout
        assert requests is not None
        assert answers is not None
        words = [str(arg) for arg in args]
        requests.write("\t".join(words).encode() + b"\n")
        requests.flush()
        code, *lengths = map(int, answers.readline().split())
        out, err = (answers.read(length).decode() for length in lengths)
        assert status in (None, code), err
        assert code == 0 or len(err.splitlines()) == 1, err
        return subprocess.CompletedProcess(words, code, out, err)

    def json(self, *args: object) -> dict[str, Any]:
        """The object that the command prints with --json."""
        printed: dict[str, Any] = json.loads(self(*args, "--json").stdout)
        return printed

    def assert_reads(
        self, path: Path, expected: ArrayLike, *options: object, rtol: float = 0, refusal: str | None = None
    ) -> None:
        """Checks that a file converts to the expected physical values, with masked cells as NaN.

        If refusal is given, the file may instead be refused by a message that holds it and blames no damage.
        """
        output = path.with_name(path.name + ".npy")
        done = self("convert", path, output, "--force", *options, status=0 if refusal is None else None)
        if refusal is not None and done.returncode:
            assert refusal in done.stderr
            assert "damaged" not in done.stderr
            return
        actual, wanted = np.load(output), np.ma.asarray(expected)
        assert actual.shape == wanted.shape, path
        if np.ma.is_masked(wanted) or rtol or actual.dtype != wanted.dtype:
            np.testing.assert_allclose(actual, wanted.astype(float).filled(np.nan), rtol=rtol, err_msg=str(path))
        else:
            np.testing.assert_array_equal(actual, wanted.data, err_msg=str(path))

    def close(self) -> None:
        self._process.communicate()
        self._classes.cleanup()

"""Fixtures for the tests that drive ./mrtf as a user would."""

import json
import os
import shutil
import subprocess
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pytest
from differential import WarmCommand

ROOT = Path(__file__).resolve().parent.parent
LAUNCHER = ROOT / "mrtf"

# The tests' arrays are small, so the optimising compiler would cost more than it saves.
os.environ.setdefault("MRTF_JAVA_OPTS", "-XX:TieredStopAtLevel=1")
os.environ.setdefault("MAVEN_OPTS", "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC")
# Python is the independent witness of what Java wrote, except in the tests that ask for the fixture `engine`.
os.environ["MRTF_READER"] = "python"


@dataclass(frozen=True)
class Mrtf:
    """Runs the command in a folder, and checks its exit status and that a failure is one line."""

    folder: Path

    def __call__(
        self,
        *args: object,
        status: int = 0,
        stdin: bytes | None = None,
        env: Mapping[str, str] | None = None,
        cwd: Path | None = None,
    ) -> subprocess.CompletedProcess[str]:
        done = subprocess.run(
            [str(LAUNCHER), *map(str, args)],
            input=stdin or b"",
            capture_output=True,
            cwd=cwd or self.folder,
            env={**os.environ, **(env or {})},
            timeout=300,
            check=False,
        )
        out, err = done.stdout.decode(), done.stderr.decode()
        assert done.returncode == status, err
        assert status == 0 or len(err.splitlines()) == 1, err
        return subprocess.CompletedProcess(done.args, done.returncode, out, err)

    def json(self, *args: object) -> dict[str, Any]:
        """The object that the command prints with --json."""
        printed: dict[str, Any] = json.loads(self(*args, "--json").stdout)
        return printed


@pytest.fixture(scope="session")
def launcher() -> Path:
    """./mrtf, already built, so that no test sees the messages of the build."""
    subprocess.run([str(LAUNCHER), "--version"], check=True, stdout=subprocess.DEVNULL)
    return LAUNCHER


@pytest.fixture
def mrtf(launcher: Path, tmp_path: Path) -> Mrtf:
    return Mrtf(tmp_path)


@pytest.fixture
def engine(launcher: Path, tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    """Lets the Python package read through the engine too, as it does for a user, and works in an empty folder."""
    monkeypatch.delenv("MRTF_READER")
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="session")
def warm(launcher: Path) -> Iterator[WarmCommand]:
    """The command in one JVM, for tests with many small cases."""
    command = WarmCommand()
    yield command
    command.close()


@pytest.fixture
def folder(warm: WarmCommand) -> Path:
    """The working folder of `warm`, emptied."""
    for entry in warm.folder.iterdir():
        if entry.is_dir():
            shutil.rmtree(entry)
        else:
            entry.unlink()
    return warm.folder


@pytest.fixture(scope="session")
def shared() -> Path:
    """The folder that holds data/, files/ and reference/."""
    folder = os.environ.get("MRTF_SHARED", "")
    if not folder or not Path(folder).is_dir():
        pytest.skip("set MRTF_SHARED to the folder that holds data/, files/ and reference/")
    return Path(folder).resolve()

"""When ./mrtf in a checkout builds the command."""

import os
import shutil
import subprocess
import time
from pathlib import Path

from conftest import ROOT


def test_the_launcher_builds_once_for_two_starts_and_again_after_a_change(tmp_path: Path) -> None:
    """Maven and the built command are stand-ins, so that only the launcher's decisions are under test."""
    checkout = tmp_path / "a checkout"
    scripts = {
        tmp_path / "bin/mvn": "echo >>builds; sleep 1; mkdir -p cli/target build/next/lib; : >cli/target/mrtf-cli.jar",
        checkout / "cli/src/main/bin/mrtf": 'echo "ran $1"',
    }
    for path, body in scripts.items():
        path.parent.mkdir(parents=True)
        path.write_text(f"#!/bin/sh\n{body}\n")
        path.chmod(0o755)
    shutil.copy(ROOT / "mrtf", checkout)
    (checkout / "pom.xml").touch()
    (checkout / "build").mkdir()
    (checkout / "build/lock").symlink_to("99999999")  # As a build that was killed leaves it.
    env = {**os.environ, "PATH": f"{tmp_path / 'bin'}:{os.environ['PATH']}"}

    def builds_after(starts: int) -> int:
        runs = [subprocess.Popen([checkout / "mrtf", "a b"], env=env, stdout=subprocess.PIPE) for _ in range(starts)]
        assert [run.communicate(timeout=30)[0] for run in runs] == [b"ran a b\n"] * starts
        return len((checkout / "builds").read_text())

    assert builds_after(1) == 1
    assert builds_after(1) == 1
    (checkout / "cli/src/main/New.java").touch()
    assert builds_after(2) == 2
    os.utime(checkout / "pom.xml", (time.time() + 3600,) * 2)
    assert builds_after(1) == 3
    assert builds_after(1) == 3

"""Runs the ```sh blocks of the manual. A block that cannot run here, such as an installation, is fenced as ```bash."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from conftest import ROOT, Mrtf

PAGES = [page for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))] if page.exists()]


def examples(page: Path) -> list[str]:
    return [block for _, block in re.findall(r"^( *)```sh\n(.*?)^\1```", page.read_text(), re.DOTALL | re.MULTILINE)]


@pytest.fixture(scope="module")
def demo(launcher: Path, tmp_path_factory: pytest.TempPathFactory) -> Path:
    folder = tmp_path_factory.mktemp("docs")
    Mrtf(folder)("demo", "demo")
    return folder / "demo"


@pytest.mark.parametrize("page", [page for page in PAGES if examples(page)], ids=lambda page: page.name)
def test_examples_run(page: Path, demo: Path, launcher: Path, tmp_path: Path) -> None:
    script = "\n".join(examples(page))
    if not re.search(r"mrtf demo demo\b", script):
        shutil.copytree(demo, tmp_path / "demo")
    (tmp_path / "mrtf").symlink_to(launcher)
    path = os.pathsep.join([str(tmp_path), str(Path(sys.executable).parent), os.environ["PATH"]])
    done = subprocess.run(
        ["bash", "-exo", "pipefail", "-c", script],
        cwd=tmp_path,
        env={**os.environ, "PATH": path, "MRTF_JAVA_OPTS": ""},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        timeout=300,
        check=False,
    )
    assert done.returncode == 0, done.stderr[-2000:]


def test_the_command_line_page_names_every_command_and_option(mrtf: Mrtf) -> None:
    page = (ROOT / "docs" / "command-line.md").read_text()
    script = mrtf("completion").stdout
    commands = re.search(r'local commands="(demo [^"]*)"', script)
    options = set(re.findall(r"--[a-z][a-z-]+", " ".join(re.findall(r'local (?:flag|arg)_opts="([^"]*)"', script))))
    assert commands and "--up-to-level" in options
    assert [command for command in commands[1].split() if f"mrtf {command}" not in page] == []
    assert [option for option in options if option not in page] == []

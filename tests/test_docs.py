"""Runs the ```sh blocks of the manual. A block that cannot run here, such as an installation, is fenced as ```bash."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Any

import numpy as np
import pytest
from conftest import ROOT, Mrtf

PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted(ROOT.glob("docs/**/*.md"))]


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
    # The README runs with the launcher's own options, and the other pages with the quicker ones of the tests.
    options = {"MRTF_JAVA_OPTS": ""} if page.name == "README.md" else {}
    done = subprocess.run(
        ["bash", "-exo", "pipefail", "-c", script],
        cwd=tmp_path,
        env={**os.environ, "PATH": path, **options},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        timeout=300,
        check=False,
    )
    assert done.returncode == 0, done.stderr[-2000:]


@pytest.mark.usefixtures("engine")
def test_the_python_of_the_readme_keeps_its_bound(demo: Path) -> None:
    """Its Java is run by test_install.py."""
    shutil.copytree(demo, "demo")
    (block,) = re.findall(r"^```python\n(.*?)^```", (ROOT / "README.md").read_text(), re.DOTALL | re.MULTILINE)
    names: dict[str, Any] = {}
    exec(block, names)
    assert 0 < np.abs(names["array"] - np.load("demo/sample.npy")).max() <= 0.01


def anchors(page: Path) -> set[str]:
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", [*PAGES, ROOT / "spec" / "SPEC.md"], ids=lambda page: page.name)
def test_links_lead_somewhere(page: Path) -> None:
    prose = re.sub(r"```.*?```|`[^`\n]*`", "", page.read_text(), flags=re.DOTALL)
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not anchor or anchor in anchors(target), f"{path}#{anchor}"


def test_the_readme_lists_every_page() -> None:
    readme = (ROOT / "README.md").read_text()
    assert [page.name for page in ROOT.glob("docs/*.md") if f"](docs/{page.name}) |" not in readme] == []


@pytest.mark.parametrize("page", ["CONTRIBUTING.md", "docs/architecture.md", "docs/glossary.md"])
def test_the_classes_that_a_page_names_exist(page: str) -> None:
    classes = {path.stem for path in ROOT.glob("*/src/main/java/**/*.java")} | {"ServiceLoader"}
    named = re.findall(r"`(?:[a-z]+\.)*([A-Z][a-z]\w*)(?:\.\w+)?`", (ROOT / page).read_text())
    assert named and set(named) - classes == set()


def test_the_command_line_page_names_every_command_and_option(mrtf: Mrtf) -> None:
    page = (ROOT / "docs" / "command-line.md").read_text()
    script = mrtf("completion").stdout
    commands = re.search(r'local commands="(demo [^"]*)"', script)
    options = set(re.findall(r"--[a-z][a-z-]+", " ".join(re.findall(r'local (?:flag|arg)_opts="([^"]*)"', script))))
    assert commands and "--up-to-level" in options
    assert [command for command in commands[1].split() if f"mrtf {command}" not in page] == []
    assert [option for option in options if option not in page] == []

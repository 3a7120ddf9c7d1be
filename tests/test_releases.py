"""The two promises: programs written against a release keep working, and its files keep opening.

Each folder in releases/ is frozen. ReleasedFilesTest, in the cli module, reads the same files in Java.
"""

import subprocess
from pathlib import Path
from types import ModuleType

import mrtf as package
import numpy as np
import pytest
from api_listing import RELEASES, breaks, command_api, json_api, json_fields, library_api, python_api, spark_api
from conftest import ROOT
from java_api import hidden_names, java_api


def assert_kept(listing: str, present: set[str]) -> None:
    files = sorted(RELEASES.glob(f"*/{listing}.txt"))
    assert files
    for file in files:
        found = breaks(set(file.read_text().splitlines()), present)
        assert not found, "\n".join([f"programs written against {file.parent.name} would break:", *found])


@pytest.mark.parametrize("file", sorted(RELEASES.glob("*/files/*.mrtf")), ids=lambda file: file.stem)
def test_python_reads_a_released_file(file: Path) -> None:
    actual, expected = package.read(file), np.load(file.with_suffix(".npy"))
    assert (actual.dtype, actual.shape) == (expected.dtype, expected.shape)
    # The order of a sum is free, so the last digit of a float may differ.
    precision = max(np.finfo(expected.dtype).eps, 1e-12) if expected.dtype.kind == "f" else 0
    largest = np.abs(expected[np.isfinite(expected)]).max()
    np.testing.assert_allclose(actual, expected, rtol=0, atol=0 if "lossless" in file.stem else precision * largest)


def test_the_java_api_is_kept(launcher: Path) -> None:
    assert_kept("java", library_api(ROOT))


def test_the_spark_api_is_kept(launcher: Path) -> None:
    if not (ROOT / "spark/target/classes").is_dir():
        pytest.skip("build Spark's module first, with mvn -Pspark package")
    assert_kept("spark", spark_api(ROOT))


def test_commands_and_options_are_kept(launcher: Path) -> None:
    present = command_api(launcher)
    assert_kept("commands", present)
    with pytest.raises(AssertionError, match="gone: mrtf compress --psnr VALUE"):
        assert_kept("commands", {line.replace("--psnr", "--snr") for line in present})


def test_json_fields_are_kept(launcher: Path) -> None:
    assert_kept("json", json_api(launcher))


def test_python_names_are_kept() -> None:
    assert_kept("python", python_api(package))


def test_java_breaks_are_found_and_additions_are_not(tmp_path: Path) -> None:
    def listing(name: str, body: str) -> set[str]:
        source = tmp_path / name / "module/src/main/java/A.java"
        source.parent.mkdir(parents=True)
        source.write_text(f"package org.mrtf.a; public final class A {{ private A() {{}} {body} }}")
        subprocess.run(["javac", "-J-XX:TieredStopAtLevel=1", "-d", tmp_path / name, source], check=True)
        return java_api([tmp_path / name], {"org.mrtf.a"}, hidden_names(tmp_path / name))

    before = """
        public interface Plugin { void run(); }
        public static class Open {}
        public static class Child { public void moved() {} }
        static class Internal {}
        public int size() { return 0; }
        public void take(Internal internal) {}
        /** @hidden */ @Deprecated(since = "1") public void secret() {}
    """
    after = """
        public interface Plugin { void run(); void stop(); default void pause() {} }
        public static final class Open {}
        public static class Parent { public void moved() {} }
        public static class Child extends Parent {}
        public interface Added { void run(); }
        public long size() { return 0; }
    """
    assert breaks(listing("before", before), listing("after", after)) == [
        "gone: org.mrtf.a.A has int size()",
        "gone: org.mrtf.a.A$Open can be extended",
        "new: org.mrtf.a.A$Plugin requires stop()",
    ]


def test_python_and_json_breaks_are_found_and_additions_are_not() -> None:
    def listing(**functions: object) -> set[str]:
        module = ModuleType("p")
        vars(module).update(functions, __all__=list(functions))
        return python_api(module)

    before = listing(read=lambda file, *, stored=False: 0, old=lambda: 0)
    after = listing(read=lambda file, mode, *, raw=False: 0, new=lambda file: 0)
    assert breaks(before, after) == ["gone: p.old", "gone: p.read takes stored by name", "new: p.read requires mode"]

    before, after = (set(json_fields({"levels": [{name: 1}]}, "info")) for name in ("bytes", "size"))
    assert breaks(before, after) == ["gone: info.levels[].bytes"]

"""What a user installs, tried outside the checkout. It needs `mvn install -Prelease`, which ./check runs first."""

import os
import re
import subprocess
import sys
import tarfile
import zipfile
from pathlib import Path

import numpy as np
import pytest
from api_listing import library_api
from conftest import ROOT

VERSION = re.findall(r"<version>(.*?)</version>", (ROOT / "pom.xml").read_text())[0]
ARCHIVE = ROOT / "cli" / "target" / f"mrtf-{VERSION}.tar.gz"
LIBRARIES = re.findall(r"<artifactId>mrtf-(?!bom|spark)(.*?)</artifactId>", (ROOT / "bom" / "pom.xml").read_text())

pytestmark = pytest.mark.skipif(not ARCHIVE.exists(), reason="run `mvn install -Prelease` first")

POM = """<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>example</groupId><artifactId>first-use</artifactId><version>1</version>
  <properties><maven.compiler.release>17</maven.compiler.release></properties>
  <dependencyManagement><dependencies><dependency>
    <groupId>org.mrtf</groupId><artifactId>mrtf-bom</artifactId><version>{version}</version>
    <type>pom</type><scope>import</scope>
  </dependency></dependencies></dependencyManagement>
  <dependencies>
    <dependency><groupId>org.mrtf</groupId><artifactId>mrtf-compressor</artifactId></dependency>
    <dependency><groupId>org.mrtf</groupId><artifactId>mrtf-io</artifactId></dependency>
  </dependencies>
  <build><plugins>
    <plugin><artifactId>maven-compiler-plugin</artifactId><version>3.14.1</version></plugin>
    <plugin><artifactId>maven-resources-plugin</artifactId><version>3.3.1</version></plugin>
    <plugin><artifactId>maven-dependency-plugin</artifactId><version>3.8.1</version></plugin>
  </plugins></build>
</project>
"""

MAIN = """import java.nio.file.*;
import org.mrtf.api.*;
import org.mrtf.compressor.*;
import org.mrtf.io.*;

public class FirstUse {{
    public static void main(String[] args) throws Exception {{
{lines}
    }}
}}
"""

CROSS = """package user;

import org.mrtf.api.Shape;
import org.mrtf.format.tt.TtCross;

public class Main {
    public static void main(String[] args) {
        Shape shape = Shape.of(9, 9, 9, 9, 9, 9);
        System.out.println(TtCross.approximate(shape, at -> at[0] + at[5], 1e-8).tensor().ranks());
    }
}
"""


def run(*command: object, cwd: Path) -> subprocess.CompletedProcess[str]:
    done = subprocess.run(list(map(str, command)), cwd=cwd, capture_output=True, text=True, timeout=600, check=False)
    assert done.returncode == 0, done.stdout[-3000:] + done.stderr
    return done


def save_sample(path: Path) -> None:
    x, y, z = np.ogrid[0:3:40j, 0:3:30j, 0:3:20j]
    np.save(path, np.sin(x * y + z).astype(np.float32))


@pytest.fixture(scope="module")
def unpacked(tmp_path_factory: pytest.TempPathFactory) -> Path:
    folder = tmp_path_factory.mktemp("install") / "my programs"
    folder.mkdir()
    run("tar", "xzf", ARCHIVE, cwd=folder)
    return folder / f"mrtf-{VERSION}"


def test_the_archive_compresses_from_a_folder_with_spaces(unpacked: Path, tmp_path: Path) -> None:
    work = tmp_path / "my data"
    work.mkdir()
    save_sample(work / "a cube.npy")
    link = tmp_path / "mrtf"
    link.symlink_to(os.path.relpath(unpacked / "bin" / "mrtf", tmp_path))
    assert run(link, "compress", "a cube.npy", "a cube.mrtf", "--error", 0.01, cwd=work).stderr == ""
    run(link, "decompress", "a cube.mrtf", "back.npy", cwd=work)
    original = np.load(work / "a cube.npy")
    assert np.linalg.norm(np.load(work / "back.npy") - original) <= 0.01 * np.linalg.norm(original)
    assert run(link, "--version", cwd=work).stdout == f"mrtf {VERSION}\n"


def test_both_archives_hold_the_launchers_and_natives_of_every_platform() -> None:
    with tarfile.open(ARCHIVE) as tar, zipfile.ZipFile(ARCHIVE.with_name(f"mrtf-{VERSION}.zip")) as zipped:
        names = {os.path.normpath(member.name) for member in tar if member.isfile()}
        assert names == {os.path.normpath(name) for name in zipped.namelist() if not name.endswith("/")}
        assert zipped.read(f"mrtf-{VERSION}/bin/mrtf.bat").startswith(b"@echo off\r\n")
    for platform in ["linux-x86_64", "linux-arm64", "macosx-x86_64", "macosx-arm64", "windows-x86_64"]:
        assert sum(name.endswith(f"-{platform}.jar") for name in names) == 2


def test_every_foreign_jar_has_a_licence_notice(unpacked: Path) -> None:
    notices = (unpacked / "THIRD-PARTY.md").read_text()
    jars = {re.split(r"-\d", jar.stem)[0] for jar in unpacked.glob("lib/*.jar") if not jar.name.startswith("mrtf-")}
    assert "picocli" in jars
    assert [jar for jar in jars if f"`{jar}`" not in notices] == []


@pytest.mark.parametrize("library", LIBRARIES)
def test_a_library_has_sources_and_javadoc(library: str) -> None:
    stem = ROOT / library / "target" / f"mrtf-{library}-{VERSION}"
    with zipfile.ZipFile(f"{stem}-sources.jar") as sources:
        has_java = any(name.endswith(".java") and "module-info" not in name for name in sources.namelist())
    if has_java:
        with zipfile.ZipFile(f"{stem}-javadoc.jar") as javadoc:
            assert "index.html" in javadoc.namelist()


def test_a_new_maven_project_runs_the_lines_of_the_readme(unpacked: Path, tmp_path: Path) -> None:
    lines = re.findall(r"```java\n(.*?)```", (ROOT / "README.md").read_text(), re.DOTALL)[0]
    source, result = (tmp_path / re.findall(rf'"([^"]+\.{ending})"', lines)[0] for ending in ["npy", "mrtf"])
    source.parent.mkdir(exist_ok=True)
    save_sample(source)
    (tmp_path / "pom.xml").write_text(POM.format(version=VERSION))
    (tmp_path / "src/main/java").mkdir(parents=True)
    (tmp_path / "src/main/java/FirstUse.java").write_text(MAIN.format(lines=lines))
    run("mvn", "-q", "-B", "compile", "dependency:build-classpath", "-Dmdep.outputFile=jars", cwd=tmp_path)
    run("java", "-cp", "target/classes" + os.pathsep + (tmp_path / "jars").read_text(), "FirstUse", cwd=tmp_path)
    assert "intact" in run(unpacked / "bin" / "mrtf", "verify", result, "--against", source, cwd=tmp_path).stdout
    assert result.stat().st_size < source.stat().st_size / 5


def test_a_module_reaches_tt_cross_and_nothing_else_of_a_format(launcher: Path, tmp_path: Path) -> None:
    (tmp_path / "pom.xml").write_text(POM.format(version=VERSION))
    sources = tmp_path / "src/main/java"
    (sources / "user").mkdir(parents=True)
    (sources / "module-info.java").write_text("module user { requires org.mrtf.compressor; }")
    (sources / "user/Main.java").write_text(CROSS)
    run("mvn", "-q", "-B", "compile", "dependency:build-classpath", "-Dmdep.outputFile=jars", cwd=tmp_path)
    path = "target/classes" + os.pathsep + (tmp_path / "jars").read_text()
    assert run("java", "-p", path, "-m", "user/user.Main", cwd=tmp_path).stdout.strip() == "2x2x2x2x2"
    exported = {name.split()[0].split("$")[0] for name in library_api(ROOT) if name.startswith("org.mrtf.format.")}
    assert exported == {"org.mrtf.format.tt.TtCross"}


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_the_python_package_installs_and_reads_without_java(unpacked: Path, tmp_path: Path, source: str) -> None:
    pip = [sys.executable, "-m", "pip"]
    if source == "wheel":
        run(*pip, "wheel", "--no-deps", ROOT / "python", cwd=tmp_path)
        (package,) = map(str, tmp_path.glob("mrtf-*-py3-none-any.whl"))
    elif (ROOT / ".git").exists():
        package = f"git+{ROOT.as_uri()}#subdirectory=python"
    else:
        pytest.skip("this is no git checkout")
    run(*pip, "install", "--no-deps", "--target", "site", package, cwd=tmp_path)
    save_sample(tmp_path / "cube.npy")
    run(unpacked / "bin" / "mrtf", "compress", "cube.npy", "cube.mrtf", "--rank", 6, "--depth", 1, cwd=tmp_path)
    script = """import os, sys; sys.path.insert(0, "site"); os.environ["PATH"] = ""
import mrtf, numpy; numpy.save("back.npy", mrtf.read("cube.mrtf")); print(os.path.abspath(mrtf.__file__))"""
    assert Path(run(sys.executable, "-c", script, cwd=tmp_path).stdout.strip()).is_relative_to(tmp_path / "site")
    original = np.load(tmp_path / "cube.npy")
    assert np.linalg.norm(np.load(tmp_path / "back.npy") - original) <= 0.01 * np.linalg.norm(original)
    assert (tmp_path / "site/mrtf/py.typed").exists()

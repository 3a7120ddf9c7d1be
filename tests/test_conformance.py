"""The conformance runner and bad files, from the command line."""

import hashlib
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from conftest import ROOT, Mrtf
from differential import WarmCommand

sys.path.insert(0, str(ROOT / "spec"))
import add_vector
from add_vector import VECTORS

CAP = {"MRTF_JAVA_OPTS": "-Xmx128m -XX:MaxDirectMemorySize=32m"}


def test_java_conforms(mrtf: Mrtf, launcher: Path) -> None:
    cases = len((VECTORS / "cases.tsv").read_text().splitlines()) - 1
    report = mrtf("conformance", "--", launcher, "conformance", "--serve").stdout
    assert report.splitlines()[-1] == f"Conforms: {cases} passed"


def test_an_echo_does_not_conform(mrtf: Mrtf) -> None:
    (mrtf.folder / "known.txt").write_text("lowrank\n")
    done = mrtf("conformance", "--failures", "known.txt", "--timeout", 20, "--", "cat", status=1)
    assert "1 known to fail" in done.stdout
    assert "breaks PIPE-1: echoed the request" in done.stdout
    assert "does not conform" in done.stderr


# A child's peak memory starts at its parent's, so a small process stands between.
MEASURE = """import resource, subprocess, sys
status = subprocess.run(sys.argv[1:]).returncode
print(status, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss * (1 if sys.platform == "darwin" else 1024))"""


def refusal_in_little_memory(launcher: Path, file: Path, environment: dict[str, str]) -> str:
    command = [sys.executable, "-S", "-c", MEASURE, str(launcher), "verify", str(file)]
    done = subprocess.run(command, capture_output=True, text=True, env={**os.environ, **environment}, check=True)
    status, peak = map(int, done.stdout.split())
    assert status == 1
    assert peak < 256e6
    (line,) = done.stderr.splitlines()
    return line


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("huge-quantized", "entries for a part"),
        ("huge-rank", "entries for a part"),
        ("huge-depth", "levels"),
        ("huge-tile-count", "tiles"),
        ("huge-string", "corrupt"),
    ],
)
def test_a_huge_claim_is_refused_in_little_memory_even_without_a_cap(launcher: Path, name: str, words: str) -> None:
    assert words in refusal_in_little_memory(launcher, VECTORS / f"{name}.mrtf", {})


@pytest.mark.parametrize(("zeros", "words"), [(2**27, "bytes of memory"), (15_000_000, "out of memory")])
def test_a_valid_part_that_the_heap_cannot_hold_is_refused(
    launcher: Path, tmp_path: Path, zeros: int, words: str
) -> None:
    tensor = 'tensor { format: "tucker" levels { parts { name: "core" axes: 0 quantized { axes {} } } } }'
    file = tmp_path / "zeros.mrtf"
    file.write_bytes(add_vector.file(f"version: 1 shape: {zeros} type: UINT8", add_vector.tile(tensor)))
    line = refusal_in_little_memory(launcher, file, CAP)
    assert words in line
    assert "-Xmx" in line


def test_a_limit_can_be_raised(mrtf: Mrtf) -> None:
    many = VECTORS / "huge-mode-count.mrtf"
    assert "-Dmrtf.limit.modes" in mrtf("verify", many, status=1).stderr
    assert "intact" in mrtf("verify", many, env={"MRTF_JAVA_OPTS": "-Dmrtf.limit.modes=5000"}).stdout


def test_a_tensor_too_large_to_expand_opens_under_the_cap(mrtf: Mrtf) -> None:
    region = "1023:1025,4095:4096,0:1,2047:2050,3000:3001"
    mrtf("decompress", VECTORS / "huge.mrtf", "part.npy", "--region", region, env=CAP)
    np.testing.assert_allclose(np.load(mrtf.folder / "part.npy"), np.load(VECTORS / "huge.npy"), atol=1e-12)


def test_a_damaged_tile_is_named_and_the_others_still_read(warm: WarmCommand, folder: Path) -> None:
    damaged = VECTORS / "damaged-tile.mrtf"
    assert "tile 5 (region " in warm("verify", damaged, status=1).stderr
    warm("decompress", damaged, "all.npy", status=1)
    warm("decompress", damaged, "part.npy", "--region", "0:4,:")
    assert [file.name for file in folder.iterdir()] == ["part.npy"]
    expected = np.load(VECTORS / "damaged-tile-avoided.npy")
    np.testing.assert_allclose(np.load(folder / "part.npy"), expected, atol=1e-12)


def test_a_vector_can_be_added_but_not_changed(warm: WarmCommand, folder: Path) -> None:
    (folder / "cases.tsv").write_text("case\n")
    content = add_vector.file("version: 1 shape: 2 type: INT8", add_vector.tile("direct { length: 2 }", b"\x01\xff"))
    add_vector.add("new", content, np.array([1, -1], np.int8), "DIRECT-1", "two cells", folder=folder)
    with pytest.raises(FileExistsError):
        add_vector.add("new", b"", "truncated", "FRAME-1", "nothing", folder=folder)

    warm("decompress", "new.mrtf", "read.npy")
    np.testing.assert_array_equal(np.load(folder / "read.npy"), np.load(folder / "new.npy"), strict=True)
    assert (folder / "cases.tsv").read_text() == "case\nnew\tnew.mrtf\tread\tnew.npy\texact\tDIRECT-1\ttwo cells\n"
    assert f"{hashlib.sha256(content).hexdigest()}  new.mrtf\n" in (folder / "SHA256SUMS").read_text()

"""The example plug-in, used through the command as a third party's format would be."""

import shutil
import zipfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pytest
from conftest import ROOT, Mrtf
from differential import WarmCommand
from numpy.typing import NDArray

JAR = ROOT / "examples/tensor-ring/target/tensor-ring.jar"
COMPRESS = ["compress", "cube.npy", "a.mrtf", "--format", "tensor-ring"]
RING = "aib,bjc,cka->ijk"


@pytest.fixture(autouse=True)
def plugin(monkeypatch: pytest.MonkeyPatch) -> None:
    assert JAR.exists(), "build the example first: mvn -f examples/tensor-ring verify"
    monkeypatch.setenv("MRTF_PLUGINS", str(JAR))


@pytest.fixture(scope="module")
def warm(launcher: Path) -> Iterator[WarmCommand]:
    command = WarmCommand(JAR)
    yield command
    command.close()


@pytest.fixture
def cube(folder: Path) -> NDArray[np.float64]:
    """A ring of rank 2, saved as cube.npy."""
    random = np.random.default_rng(1)
    values: NDArray[np.float64] = np.einsum(RING, *(random.normal(size=(2, size, 2)) for size in (9, 8, 7)))
    np.save(folder / "cube.npy", values)
    return values


def restored(warm: WarmCommand, name: str) -> NDArray[np.float64]:
    warm("decompress", name, "back.npy", "--force")
    values: NDArray[np.float64] = np.load(warm.folder / "back.npy")
    return values


def test_formats_lists_the_plugin(mrtf: Mrtf) -> None:
    assert "closed by a trace" in mrtf("formats").stdout


@pytest.mark.parametrize("options", ["--minimize numbers", "--encoding f32", "--encoding quantized"])
def test_the_error_target_is_kept(warm: WarmCommand, cube: NDArray[np.float64], options: str) -> None:
    assert warm.json(*COMPRESS, "--error", 0.05, *options.split())["format"] == "tensor-ring"
    assert np.linalg.norm(restored(warm, "a.mrtf") - cube) <= 0.05 * np.linalg.norm(cube)


def test_arithmetic_on_levels_of_rings(warm: WarmCommand, cube: NDArray[np.float64]) -> None:
    warm(*COMPRESS, "--rank", 2, "--depth", 1)
    warm("verify", "a.mrtf", "--against", "cube.npy")
    a = restored(warm, "a.mrtf")
    warm("multiply", "a.mrtf", "a.mrtf", "square.mrtf")
    warm("add", "square.mrtf", "a.mrtf", "sum.mrtf", "--error", 1e-9)
    assert np.linalg.norm(restored(warm, "sum.mrtf") - (a * a + a)) <= 1e-9 * np.linalg.norm(a * a + a)


def test_export_gives_the_cores_of_a_real_ring(warm: WarmCommand, folder: Path, cube: NDArray[np.float64]) -> None:
    warm(*COMPRESS, "--rank", 2, "--depth", 0)
    warm("export", "a.mrtf", "cores.npz")
    with np.load(folder / "cores.npz") as archive:
        cores = [archive[f"core_{mode}"] for mode in range(3)]
    assert [core.shape for core in cores] == [(2, size, 2) for size in cube.shape]
    assert warm.json("import", "cores.npz", "b.mrtf")["format"] == "tensor-ring"
    np.testing.assert_allclose(restored(warm, "b.mrtf"), np.einsum(RING, *cores), atol=1e-10)


@pytest.mark.usefixtures("cube")
def test_a_reader_without_the_jar_is_told_the_format(mrtf: Mrtf, warm: WarmCommand) -> None:
    warm(*COMPRESS, "--rank", 1, "--depth", 0)
    message = mrtf("decompress", warm.folder / "a.mrtf", "back.npy", status=1, env={"MRTF_PLUGINS": ""}).stderr
    assert "tensor-ring" in message
    assert "MRTF_PLUGINS" in message


def test_a_copy_of_the_jar_is_an_error(mrtf: Mrtf, tmp_path: Path) -> None:
    copy = shutil.copy(JAR, tmp_path / "copy.jar")
    assert "tensor-ring" in mrtf("formats", status=1, env={"MRTF_PLUGINS": f"{JAR}:{copy}"}).stderr


def test_another_class_with_the_same_id_is_an_error(mrtf: Mrtf, tmp_path: Path) -> None:
    def moved(content: bytes) -> bytes:
        """Class files stay valid, since the new package's name is as long as the old."""
        return content.replace(b"example/ring", b"example/loop").replace(b"example.ring", b"example.loop")

    with zipfile.ZipFile(JAR) as original, zipfile.ZipFile(tmp_path / "rival.jar", "w") as rival:
        for name in original.namelist():
            rival.writestr(moved(name.encode()).decode(), moved(original.read(name)))
    assert "tensor-ring" in mrtf("formats", status=1, env={"MRTF_PLUGINS": f"{JAR}:rival.jar"}).stderr

"""Sums that Java writes by copying tiles, as the independent Python reader and the command's users see them."""

from pathlib import Path

import mrtf
import numpy as np
import pytest
from differential import WarmCommand
from mrtf import _sums

LEVELS = ["--rank", 2, "--depth", 2]
OPTIONS = {
    "train": [*LEVELS, "--format", "tt"],
    "tucker": ["--rank", 3, "--depth", 1, "--batch", "4,2,1", "--format", "tucker", "--encoding", "quantized"],
    "cp": [*LEVELS, "--format", "cp", "--sweeps", 2],
    "cosines": [*LEVELS, "--format", "tt", "--ext", "cosine,block,cosine"],
    "mapped": ["--max-relative-error", 0.1],
    "direct": ["--max-error", 0],
}


def field() -> np.ndarray:
    x, y, z = np.ogrid[0:3:16j, 0:3:12j, 0:3:9j]
    return np.sin(x * y + z) + np.cos(x - z)


@pytest.fixture(scope="module")
def files(warm: WarmCommand, tmp_path_factory: pytest.TempPathFactory) -> dict[str, Path]:
    folder = tmp_path_factory.mktemp("sums")
    np.save(folder / "field.npy", field().astype(np.float32))
    np.save(folder / "holes.npy", np.where(field() > 1.5, np.nan, field()))
    for name, options in OPTIONS.items():
        warm("compress", folder / "field.npy", folder / f"{name}.mrtf", *options)
    warm("compress", folder / "holes.npy", folder / "holes.mrtf", *OPTIONS["train"])
    rng = np.random.default_rng(1)
    cores = [rng.normal(size=shape) for shape in [(1, 9, 2), (2, 16, 2), (2, 12, 1)]]
    packing = mrtf.Metadata(scale=-0.5, offset=3)
    mrtf.write(
        folder / "packed.mrtf", mrtf.Tensor("tt", [cores], mode_order=[2, 0, 1]), dtype="int16", metadata=packing
    )
    return {path.stem: path for path in folder.glob("*.mrtf")}


def assert_close(actual: object, expected: object) -> None:
    np.testing.assert_allclose(np.asarray(actual), np.asarray(expected), rtol=0, atol=1e-11)


@pytest.mark.parametrize("a", ["train", "tucker", "cp", "cosines", "holes", "packed"])
@pytest.mark.parametrize("b", [*OPTIONS, "packed"])
def test_python_sees_what_the_computed_parts_would_hold(
    warm: WarmCommand, files: dict[str, Path], tmp_path: Path, a: str, b: str
) -> None:
    warm("subtract", files[a], files[b], tmp_path / "copied.mrtf")
    if a == "cosines":  # The first edition has none.
        warm("round", tmp_path / "copied.mrtf", tmp_path / "computed.mrtf")
    else:
        warm("subtract", files[a], files[b], tmp_path / "computed.mrtf", "--edition", 1)
    with mrtf.open(tmp_path / "copied.mrtf") as copied, mrtf.open(tmp_path / "computed.mrtf") as computed:
        assert_close(copied[::-2, 3:, 4], computed[::-2, 3:, 4])
        for level in range(3):
            assert_close(copied.up_to_level(level), computed.up_to_level(level))
            assert_close(copied.up_to_level(level).downsample(5), computed.up_to_level(level).downsample(5))
        assert copied.tiles[0].format == computed.tiles[0].format
        if computed.tiles[0].format:
            assert copied.tensor.depth == computed.tensor.depth
            assert copied.tensor.mode_order == computed.tensor.mode_order
            assert_close(copied.tensor, computed.tensor)


def test_python_forgets_the_terms_of_a_long_sum(
    warm: WarmCommand, files: dict[str, Path], tmp_path: Path, monkeypatch: pytest.MonkeyPatch
) -> None:
    total = tmp_path / "total.mrtf"
    warm("add", files["holes"], files["direct"], total)
    for _ in range(3):
        warm("add", total, files["direct"], total, "--force")
    monkeypatch.setattr(_sums, "_FEW_BYTES", 0)
    with mrtf.open(total, limits=mrtf.Limits(memory=100_000)) as array:
        assert_close(array[3:9], (mrtf.read(files["holes"]) + 4 * mrtf.read(files["direct"]).astype(float))[3:9])


def test_info_counts_the_terms_and_export_adds_them(warm: WarmCommand, files: dict[str, Path], tmp_path: Path) -> None:
    warm("add", files["tucker"], files["tucker"], tmp_path / "twice.mrtf")
    info = warm.json("info", tmp_path / "twice.mrtf")
    assert (info["terms"], info["edition"], info["format"], info["depth"]) == (2, 2, "tucker", 1)
    warm("export", tmp_path / "twice.mrtf", tmp_path / "cores.npz")
    with np.load(tmp_path / "cores.npz") as cores, mrtf.open(files["tucker"]) as once:
        dense = np.einsum("abc,ia,jb,kc", *(cores[name] for name in ["core", "factor_0", "factor_1", "factor_2"]))
        assert_close(dense, 2 * once.unrounded()[...])


def test_a_mean_takes_numbers_or_names_and_refuses_others(warm: WarmCommand, tmp_path: Path) -> None:
    source, result = tmp_path / "a.mrtf", tmp_path / "mean.mrtf"
    metadata = mrtf.Metadata(axis_names=["time", "lat", "lon"])
    mrtf.write(source, mrtf.Tensor("tucker", [[field(), None, None, None]]), metadata=metadata)
    warm("mean", source, result, "--mode", "lon,0")
    assert_close(mrtf.read(result), field().mean(axis=(0, 2)))
    for wrong, cure in [("depth", "time, lat, lon"), ("0,time", "each once"), ("-1", "from 0"), ("0,", "from 0")]:
        assert cure in warm("mean", source, result, "--force", f"--mode={wrong}", status=2).stderr
    assert "no mode 3" in warm("mean", source, result, "--force", "--mode", 3, status=1).stderr


def test_complex_files_add_and_average(warm: WarmCommand, tmp_path: Path) -> None:
    values = field() * (1 + 2j)
    values[0, 0, 0] = complex(np.nan, 1)
    np.save(tmp_path / "z.npy", values)
    warm("compress", tmp_path / "z.npy", tmp_path / "z.mrtf", "--max-error", 0)
    warm("add", tmp_path / "z.mrtf", tmp_path / "z.mrtf", tmp_path / "twice.mrtf")
    warm("mean", tmp_path / "twice.mrtf", tmp_path / "mean.mrtf", "--mode", 0)
    assert_close(mrtf.read(tmp_path / "twice.mrtf"), 2 * values)
    assert_close(mrtf.read(tmp_path / "mean.mrtf"), 2 * np.nanmean(values, axis=0))

"""Complex arrays go in and out of the command and the Python reader, and NumPy judges every figure."""

import io

import h5py
import mrtf as reader
import netCDF4
import numpy as np
import pytest
import scipy.io
from differential import seeds


def wave(shape=(24, 19), dtype=np.complex64, seed=0):
    """A noisy plane wave about a mean whose components differ."""
    random = np.random.default_rng(seed)
    phase = sum(0.3 * (mode + 1) * index for mode, index in enumerate(np.indices(shape)))
    noise = random.normal(size=shape) + 1j * random.normal(size=shape)
    return (3 - 8j + 2 * np.exp(1j * phase) + 0.1 * noise).astype(dtype)


def with_gaps(values):
    values[2, 3:6], values[5, 1], values[7, 7] = np.nan, complex(1e6, np.inf), complex(np.nan, np.nan)
    return values


def save_hdf5(path, values):
    with h5py.File(path, "w") as file:
        file.create_dataset("z", data=values, chunks=(5, 4, 3), compression="gzip")


def load_hdf5(path):
    with h5py.File(path) as file:
        return next(iter(file.values()))[()]


def save_matlab73(path, values):
    part = values.real.dtype
    with h5py.File(path, "w", userblock_size=512) as file:
        file["z"] = np.ascontiguousarray(values.T).view([("real", part), ("imag", part)])
        file["z"].attrs["MATLAB_class"] = np.bytes_("single" if part == "f4" else "double")
    with path.open("r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file")


def load_matlab(path):
    return next(value for name, value in scipy.io.loadmat(path).items() if not name.startswith("__"))


TYPES = {
    "c.npy": (np.save, np.load),
    "swapped.npy": (lambda path, z: np.save(path, z.astype(z.dtype.newbyteorder(), order="F")), np.load),
    "c.npz": (lambda path, z: np.savez_compressed(path, z=z), lambda path: np.load(path)["z"]),
    "v5.mat": (lambda path, z: scipy.io.savemat(path, {"z": z}, do_compression=True), load_matlab),
    "v73.mat": (save_matlab73, load_matlab),
    "c.h5": (save_hdf5, load_hdf5),
}


@pytest.fixture
def compress(warm, tmp_path):
    def compressed(values, *options, name="a"):
        np.save(tmp_path / f"{name}.npy", values)
        warm("compress", tmp_path / f"{name}.npy", tmp_path / f"{name}.mrtf", *options)
        return tmp_path / f"{name}.mrtf"

    return compressed


@pytest.fixture
def restore(warm, tmp_path):
    def restored(path, *options):
        warm("decompress", path, tmp_path / "back.npy", "--force", *options)
        return np.load(tmp_path / "back.npy")

    return restored


@pytest.mark.parametrize("dtype", [np.complex64, np.complex128])
@pytest.mark.parametrize("name", TYPES)
def test_each_type_of_file_comes_back(warm, restore, tmp_path, name, dtype):
    values, (save, load) = with_gaps(wave((9, 8, 3), dtype)), TYPES[name]
    save(tmp_path / name, values)
    warm("compress", tmp_path / name, tmp_path / "a.mrtf", "--max-error", 0)
    warm("decompress", tmp_path / "a.mrtf", tmp_path / f"back-{name}")
    assert restore(tmp_path / "a.mrtf").tobytes() == values.tobytes()
    np.testing.assert_array_equal(load(tmp_path / f"back-{name}"), values, strict=True)
    for path in tmp_path / name, tmp_path / "a.mrtf":
        described = warm.json("info", path)
        assert (described["shape"], described["dtype"]) == ([9, 8, 3], values.dtype.name)


def test_matlab_4(warm, tmp_path):
    scipy.io.savemat(tmp_path / "in.mat", {"z": wave(dtype=complex)}, format="4")
    warm.assert_reads(tmp_path / "in.mat", wave(dtype=complex))


def test_netcdf_gets_a_compound_type(warm, compress, tmp_path):
    warm("decompress", compress(wave(), "--max-error", 0), tmp_path / "out.nc")
    with netCDF4.Dataset(tmp_path / "out.nc", auto_complex=True) as file:
        np.testing.assert_array_equal(file["data"][...], wave())


def figures(original, restored):
    valid = np.isfinite(original)
    values = original[valid].astype(complex)
    errors = np.abs(values - restored[valid])
    rmse = np.sqrt(np.mean(errors**2))
    return {
        "error": np.linalg.norm(errors) / np.linalg.norm(values),
        "rmse": rmse,
        "nrmse": rmse / values.std(),
        "max_error": errors.max(),
        "max_relative_error": (errors[values != 0] / np.abs(values[values != 0])).max(),
        "mean_error": abs(np.mean(values - restored[valid])),
        "zeros_changed": np.count_nonzero(errors[values == 0]),
        "psnr": 20 * np.log10(np.ptp(np.abs(values)) / rmse),
    }


@pytest.mark.parametrize(
    ("target", "limit"),
    [("error", 0.01), ("rmse", 0.05), ("nrmse", 0.03), ("max_error", 0.1), ("max_relative_error", 0.01), ("psnr", 40)],
)
def test_a_target_holds_for_the_moduli_of_the_errors(warm, compress, restore, tmp_path, target, limit):
    values = with_gaps(wave() + np.linspace(0, 9j, 19, dtype="c8"))
    path = compress(values, "--" + target.replace("_", "-"), limit, "--tile", "24,10")
    restored, gaps = restore(path), ~np.isfinite(values)
    assert restored[gaps].tobytes() == values[gaps].tobytes()
    found = figures(values, restored)
    assert limit <= found["psnr"] < limit + 2 if target == "psnr" else 0.8 * limit < found[target] <= limit
    verified = warm.json("verify", path, "--against", tmp_path / "a.npy")
    assert {name: verified[name] for name in found} == pytest.approx(found)


@pytest.mark.parametrize("seed", seeds(4))
def test_zeros_and_slices_keep_their_promises(warm, compress, restore, tmp_path, seed):
    random = np.random.default_rng(seed)
    values = with_gaps(
        wave((9, 10, 3), random.choice([np.complex64, np.complex128]), seed) * np.array([1, 30j, 1e-3], "c8")
    )
    values[random.random(values.shape) < 0.1] = 0
    values.imag[random.random(values.shape) < 0.1] = 0
    target = ["nrmse", "error", "rmse", "psnr"][seed % 4]
    limit, by_slice = (30 if target == "psnr" else 0.05), seed % 5 != 2
    options = [
        "--effort",
        "best" if seed % 7 == 6 else random.choice(["fast", "normal"]),
        "--tile",
        random.choice([5, 99]),
    ]
    path = compress(values, f"--{target}={limit}", "--keep-zeros", *options, *(["--per-slice", 2] if by_slice else []))
    restored = restore(path)
    for part in range(3) if by_slice else [slice(None)]:
        found = figures(values[..., part], restored[..., part])
        assert found["zeros_changed"] == 0
        assert found["psnr"] >= limit if target == "psnr" else found[target] <= limit
    warm("verify", path, "--against", tmp_path / "a.npy")


@pytest.mark.parametrize("options", [(), ("--format", "tt")])
def test_no_result_is_worse_than_the_complex_mean(compress, restore, options):
    assert figures(wave(), restore(compress(wave(), "--error", 0.9, *options)))["nrmse"] <= 1 + 1e-6


def test_a_constant_comes_back_exactly_from_a_small_file(compress, restore):
    constant = np.full((200, 100), 0.3 - 7j, np.complex64)
    path = compress(constant, "--nrmse", 0.1)
    np.testing.assert_array_equal(restore(path), constant)
    assert path.stat().st_size < 300


def test_a_dataset_gives_its_complex_variables_the_target(warm, tmp_path):
    arrays = {"a": wave((40, 30)), "b": wave((30, 40), complex)}
    np.savez(tmp_path / "in.npz", **arrays)
    warm("compress", tmp_path / "in.npz", tmp_path / "a.mrtf", "--nrmse", 0.1)
    warm("decompress", tmp_path / "a.mrtf", tmp_path / "out.npz")
    with reader.open_dataset(tmp_path / "a.mrtf") as dataset:
        for name, restored in np.load(tmp_path / "out.npz").items():
            assert 0.08 < figures(arrays[name], restored)["nrmse"] <= 0.1
            np.testing.assert_allclose(dataset[name][...], restored, rtol=1e-6, strict=True)


def test_views_and_the_python_reader_have_the_complex_shape(compress, restore):
    values = wave()
    values[2, 3] = np.nan
    path = compress(values, "--max-error", 0, "--tile", 9)
    means = np.nanmean(values[:, :18].reshape(12, 2, 6, 3), axis=(1, 3))
    np.testing.assert_array_equal(restore(path, "--region", "::-2,...,-1"), values[::-2, -1], strict=True)
    np.testing.assert_array_equal(restore(path, "--region", "4,5"), values[4, 5], strict=True)
    np.testing.assert_allclose(restore(path, "--region", ":,:18", "--downsample", "2,3"), means, rtol=1e-6)
    assert restore(path, "--dtype", "float64", "--downsample", 2).shape == (12, 10)
    with reader.open(path) as array:
        assert (array.shape, array.dtype, array.tile_shape) == ((24, 19), np.complex64, (9, 9))
        np.testing.assert_array_equal(array[::-1, 3:], values[::-1, 3:], strict=True)
        assert array[4, 5] == values[4, 5]
        np.testing.assert_allclose(array.downsample([2, 3])[:, :6], means, rtol=1e-6)


@pytest.mark.usefixtures("engine")
def test_python_compresses_and_reads_through_the_engine():
    values = np.ma.masked_where(np.eye(19, 24), wave().T)
    blob = reader.compress(values, max_error=0, tile=(8, 24))
    np.testing.assert_array_equal(reader.decompress(blob), values.filled(np.nan), strict=True)
    np.testing.assert_array_equal(reader.decompress(blob, region=np.s_[:5, 9]), wave()[9, :5], strict=True)
    with reader.open(io.BytesIO(blob), engine=True) as array:
        assert array.downsample(2)[0, 3] == pytest.approx(values[:2, 6:8].mean())
    assert reader.decompress(reader.compress(np.array(3 - 4j), max_error=0))[()] == 3 - 4j


@pytest.mark.parametrize(
    ("options", "view"),
    [(("--depth", 2), "--up-to-level=0"), (("--depth", 2, "--ext", "cosine"), "--up-to-level=0"), ((), "--preview=4")],
)
def test_a_coarse_view_keeps_the_components_apart(compress, restore, options, view):
    coarse = restore(compress(wave(), "--error", 0.02, *options), view)
    assert coarse.mean() == pytest.approx(wave().mean(), abs=0.1)


@pytest.mark.parametrize("options", [("--rank", 3), ("--max-error", 0.1, "--tile", 16)])
def test_linear_arithmetic_and_the_norm(warm, compress, restore, tmp_path, options):
    first, second = compress(wave(), *options), compress(with_gaps(wave(seed=1)), *options, name="b")
    a, b = (restore(path, "--dtype", "float64") for path in (first, second))
    weights, result = np.linspace(-1, 2, 19), tmp_path / "result.mrtf"
    np.save(tmp_path / "weights.npy", weights)
    for command, expected in [
        (("subtract", first, second, result), a - b),
        (("mean", second, result, "--mode", 0), np.ma.masked_invalid(b).mean(axis=0).data),
        (("scale", first, -2.5, result), -2.5 * a),
        (("contract", first, result, "--mode", 1, "--vector", tmp_path / "weights.npy"), a @ weights),
    ]:
        warm(*command, "--force")
        restored, valid = restore(result), np.isfinite(expected)
        np.testing.assert_array_equal(np.isfinite(restored), valid)
        np.testing.assert_allclose(restored[valid], expected[valid], atol=1e-9)
    assert float(warm("norm", second).stdout) == pytest.approx(np.linalg.norm(b[np.isfinite(b)]))


def test_what_would_be_wrong_on_components_is_refused(warm, compress, tmp_path):
    path, source, out = compress(wave(), "--rank", 2), tmp_path / "a.npy", tmp_path / "out.mrtf"
    real = compress(wave().view("f4").reshape(24, 19, 2), "--rank", 2, name="real")
    np.savez(tmp_path / "cores.npz", left=wave(), right=wave())
    for command in [
        ("multiply", path, path, out),
        ("dot", path, path),
        ("add", real, path, out),
        ("export", path, tmp_path / "out.npz"),
        ("import", tmp_path / "cores.npz", out),
        ("contract", real, out, "--mode", 0, "--vector", source),
        ("verify", real, "--against", source),
        ("decompress", path, tmp_path / "out.tif"),
        ("convert", source, tmp_path / "out.csv"),
        ("compress", source, out, "--error", 0.1, "--fill", 0),
        ("compress", source, out, "--rank", 2, "--format", "lowrank"),
        ("compress", source, out, "--rank", 2, "--edition", 1),
    ]:
        assert "complex" in warm(*command, status=1).stderr.replace(str(tmp_path), ""), command
    assert (
        "no mode 2"
        in warm(
            "contract", path, out, "--mode", 2, "--vector", compress(np.ones(2), "--rank", 1, name="v"), status=1
        ).stderr
    )
    assert "no mode" in warm("compress", source, out, "--nrmse", 0.1, "--per-slice", 2, status=1).stderr
    assert not list(tmp_path.glob("out.*"))


def test_the_report_shows_moduli(warm, compress, tmp_path):
    warm("report", compress(wave(), "--rank", 2), tmp_path / "a.html", "--against", tmp_path / "a.npy")
    page = (tmp_path / "a.html").read_text()
    assert "19 complex64" in page
    assert "moduli" in page

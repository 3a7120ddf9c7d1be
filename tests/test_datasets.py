"""A whole file goes in, and the same file comes out."""

import h5py
import mrtf
import netCDF4
import numpy as np
import pytest
import rasterio
import xarray
from differential import seeds
from random_datasets import WRITERS, contents

RANDOM = np.random.default_rng(15)
FAST = "--effort", "fast"


@pytest.mark.parametrize("seed", seeds(5))
@pytest.mark.parametrize("suffix", WRITERS)
def test_a_random_file_comes_back_whole(warm, tmp_path, suffix, seed):
    original, back = (tmp_path / (name + suffix) for name in ("original", "back"))
    WRITERS[suffix](original, np.random.default_rng(1000 + seed))
    assert warm("convert", original, back).stderr == ""
    assert contents(back) == contents(original)
    warm("compress", original, tmp_path / "a.mrtf", "--max-error", 0)
    warm("verify", tmp_path / "a.mrtf", "--against", original)
    assert warm("decompress", tmp_path / "a.mrtf", back, "--force").stderr == ""
    assert contents(back) == contents(original)


def edges(centres):
    half = (centres[1] - centres[0]) / 2
    return np.stack([centres - half, centres + half], axis=-1)


@pytest.fixture(scope="module")
def reanalysis(tmp_path_factory):
    """A model run, with a variable of each kind that is stored exactly."""
    lat, lon, hours = np.linspace(57.5, 2.5, 12), np.linspace(2.5, 117.5, 24), np.arange(0, 24, 6, dtype="i4")
    axes, located = ("time", "lat", "lon"), {"grid_mapping": "crs", "cell_measures": "area: area"}
    wave = np.sin(lat[:, None] / 9 + lon / 20 + hours[:, None, None] / 7)
    dataset = xarray.Dataset(
        {
            "T": (axes, (280 + 9 * wave + RANDOM.normal(size=wave.shape)).astype("f4"), {"units": "K", **located}),
            "QRAIN": (axes, np.maximum(wave, 0) * 1e-3),
            "wind": (axes, 5 * wave),
            "count": (axes, RANDOM.integers(0, 99, wave.shape, "i2")),
            "quality": (axes, RANDOM.integers(0, 2, wave.shape, "i1"), {"flag_values": np.int8([0, 1])}),
            "height": (axes[1:], RANDOM.normal(size=wave.shape[1:])),
            "area": (axes[1:], np.outer(np.cos(np.radians(lat)), np.ones(24))),
            "lat_bounds": (("lat", "ends"), edges(lat)),
            "time_bounds": (("time", "ends"), edges(hours).astype("i4")),
            "crs": ((), 0, {"grid_mapping_name": "latitude_longitude"}),
            "run": ("time", ["a", "bé", "", "dddd"]),
        },
        {
            "time": ("time", hours, {"units": "hours since 2001-01-01", "bounds": "time_bounds"}),
            "lat": ("lat", lat, {"units": "degrees_north", "bounds": "lat_bounds"}),
            "lon": ("lon", lon, {"units": "degrees_east"}),
        },
        {"title": "Tromsø", "member": np.int16(3)},
    )
    path = tmp_path_factory.mktemp("reanalysis") / "run.nc"
    packing = {"dtype": "i2", "scale_factor": np.float32(0.001), "_FillValue": -32768}
    dataset.to_netcdf(path, unlimited_dims=["time"], encoding={"wind": packing})
    return path


@pytest.fixture(scope="module")
def run(warm, reanalysis):
    path = reanalysis.with_suffix(".mrtf")
    overrides = "--for", "Q*:max-error=1", "--for", "QR?IN:max-error=1e-4,keep-zeros"
    warm("compress", reanalysis, path, "--nrmse", 0.05, *overrides, *FAST)
    return path


def test_each_data_variable_gets_its_target_and_the_others_are_exact(warm, reanalysis, run, tmp_path):
    variables = warm.json("info", run)["variables"]
    assert {name: own["target"] for name, own in variables.items() if not own["exact"]} == {
        "T": "nrmse 0.05",
        "QRAIN": "max-error 1.0E-4, keep-zeros",
        "wind": "nrmse 0.05",
    }
    reasons = [variables[name]["exact_because"] for name in ("count", "quality", "height", "area", "run")]
    assert reasons == ["integers", "flags", "small", "coordinates", "text"]
    assert "exact (flags)" in warm("info", run).stdout

    warm("decompress", run, tmp_path / "back.nc")
    original, back = xarray.load_dataset(reanalysis), xarray.load_dataset(tmp_path / "back.nc")
    lossy = ["T", "QRAIN", "wind"]
    xarray.testing.assert_identical(back.drop_vars(lossy), original.drop_vars(lossy))
    for name in "T", "wind":
        assert 0 < np.sqrt(((back[name] - original[name]) ** 2).mean()) <= 0.05001 * original[name].std()
    assert 0 < abs(back.QRAIN - original.QRAIN).max() <= 1e-4
    assert not back.QRAIN.values[original.QRAIN == 0].any()
    with rasterio.open(f"netcdf:{tmp_path / 'back.nc'}:T") as raster:
        np.testing.assert_array_equal(raster.read(), back["T"])
        assert raster.bounds == pytest.approx((0, 0, 120, 60))


def test_python_reads_what_the_command_restores(warm, run, tmp_path):
    warm("decompress", run, tmp_path / "back.nc")
    with mrtf.open_dataset(run) as dataset, netCDF4.Dataset(tmp_path / "back.nc") as back:
        assert list(dataset) == list(back.variables)
        assert dataset.dimensions["time"] == (4, True)
        assert repr(dataset.attributes) == repr(back.__dict__)
        for name, variable in dataset.items():
            assert (variable.dimensions, repr(variable.attributes)) == (
                back[name].dimensions,
                repr(back[name].__dict__),
            )
            if variable.dtype.kind == "O":
                assert (list(variable[...]), variable[1]) == (list(back[name][:]), "bé")
            else:
                np.testing.assert_allclose(variable[...], back[name][...], rtol=1e-6, atol=1e-12)
    np.testing.assert_array_equal(mrtf.read(run, variable="lat"), np.linspace(57.5, 2.5, 12))
    with pytest.raises(ValueError, match="several arrays"):
        mrtf.open(run)


def test_a_region_cuts_the_coordinates_and_bounds(warm, run, tmp_path):
    warm("decompress", run, tmp_path / "t.nc", "--var", "T")
    warm("decompress", run, tmp_path / "part.nc", "--var", "T", "--region", "1,9:2:-2,3:")
    whole, part = (xarray.load_dataset(tmp_path / name, decode_times=False) for name in ("t.nc", "part.nc"))
    assert set(whole.data_vars) == {"T", "area", "lat_bounds", "time_bounds", "crs"}
    xarray.testing.assert_identical(part, whole.isel(time=1, lat=slice(9, 2, -2), lon=slice(3, None)))


def test_a_coarser_grid_joins_bounds_and_adds_areas(warm, reanalysis, run, tmp_path):
    warm("decompress", run, tmp_path / "coarse.nc", "--var", "T", "--downsample", "2,5,4")
    fine, coarse = (xarray.load_dataset(path, decode_times=False) for path in (reanalysis, tmp_path / "coarse.nc"))
    np.testing.assert_array_equal(coarse.time, [3, 15])
    np.testing.assert_array_equal(coarse.time_bounds, [[-3, 9], [9, 21]])
    np.testing.assert_allclose(coarse.lat, [47.5, 22.5, 5])
    np.testing.assert_allclose(coarse.lat_bounds, [[60, 35], [35, 10], [10, 0]])
    np.testing.assert_allclose(coarse.area, fine.area.coarsen(lat=5, lon=4, boundary="pad").sum())


@pytest.mark.parametrize("corners", [[(0, 0), (0, 1), (1, 1), (1, 0)], [(1, 1), (0, 1), (0, 0), (1, 0)]])
def test_a_curvilinear_grid_is_coarsened_across_the_date_line(warm, tmp_path, corners):
    def longitude(row, column):
        return (175 + 2.0 * column + 0.7 * row + 180) % 360 - 180

    row, column = np.mgrid[:4, :6]
    vertices = np.stack([longitude(row + j, column + i) for j, i in corners], axis=-1)
    lon = ("y", "x"), longitude(row + 0.5, column + 0.5), {"units": "degrees_east", "bounds": "vertices"}
    grid = xarray.Dataset({"ice": (("y", "x"), 1.0 * row), "vertices": (("y", "x", "v"), vertices)}, {"lon": lon})
    grid.to_netcdf(tmp_path / "a.nc")
    warm("compress", tmp_path / "a.nc", tmp_path / "a.mrtf", "--max-error", 0)
    warm("decompress", tmp_path / "a.mrtf", tmp_path / "b.nc", "--downsample", 2)
    coarse, row, column = xarray.load_dataset(tmp_path / "b.nc"), row[::2, ::2], column[::2, ::2]
    np.testing.assert_allclose(coarse.lon, longitude(row + 1, column + 1))
    np.testing.assert_allclose(
        coarse.vertices, np.stack([longitude(row + 2 * j, column + 2 * i) for j, i in corners], -1)
    )


def test_dimension_scales_follow_a_region(warm, tmp_path):
    with h5py.File(tmp_path / "a.h5", "w") as file:
        file["scan/counts"], file["energy"], file["angle"] = RANDOM.normal(size=(3, 8)), np.arange(8), np.ones(3)
        for mode, name in enumerate(["angle", "energy"]):
            file[name].make_scale(name)
            file["scan/counts"].dims[mode].attach_scale(file[name])
            file["scan/counts"].dims[mode].label = name
    warm("compress", tmp_path / "a.h5", tmp_path / "a.mrtf", "--max-error", 0)
    warm("decompress", tmp_path / "a.mrtf", tmp_path / "b.h5", "--region", "2,::3")
    with h5py.File(tmp_path / "b.h5") as file:
        (mode,) = file["scan/counts"].dims
        assert (mode.label, list(mode["energy"]), file["angle"].shape) == ("energy", [0, 3, 6], ())


def test_a_chosen_array_stands_for_its_dataset_in_every_command(warm, reanalysis, tmp_path):
    one, values = tmp_path / "count.mrtf", xarray.load_dataset(reanalysis)["count"].values
    printed = warm.json("compress", reanalysis, one, "--var", "count", "--max-error", 5, *FAST)
    assert (printed["shape"], printed["bytes"], printed["max_error"]) == ([4, 12, 24], one.stat().st_size, 5)
    assert "left behind" in warm("decompress", one, tmp_path / "a.npy").stderr
    back = np.load(tmp_path / "a.npy")
    assert abs(back - values).max() == 5
    np.testing.assert_array_equal(mrtf.read(one), back)
    assert mrtf.open(one).metadata.axis_names == ("time", "lat", "lon")
    np.save(tmp_path / "original.npy", values)
    warm("verify", one, "--against", tmp_path / "original.npy")
    assert warm("verify", one, "--against", reanalysis, "--var", "count").stderr == ""
    assert "lacks: T, QRAIN" in warm("verify", one, "--against", reanalysis).stderr
    assert float(warm("norm", one).stdout) == pytest.approx(np.linalg.norm(back), rel=0.01)


def test_a_ratio_holds_for_the_whole_file_of_a_lone_array(warm, tmp_path):
    values = RANDOM.normal(size=(90, 100))
    xarray.DataArray(values, {"y": np.arange(90), "x": np.arange(100)}, name="v").to_netcdf(tmp_path / "a.nc")
    warm("compress", tmp_path / "a.nc", tmp_path / "a.mrtf", "--ratio", 12, *FAST)
    assert 12 <= values.nbytes / (tmp_path / "a.mrtf").stat().st_size < 13


def test_the_first_edition_takes_a_lone_array_without_its_dataset(warm, reanalysis, tmp_path):
    arguments = "compress", reanalysis, tmp_path / "a.mrtf", "--max-error", 0, "--edition", 1
    assert "edition 2" in warm(*arguments, status=1).stderr
    assert "alone" in warm(*arguments, "--var", "T").stderr
    assert warm.json("info", tmp_path / "a.mrtf")["edition"] == 1


def test_a_mode_for_slices_applies_to_the_variables_that_have_it(warm, reanalysis, tmp_path):
    target = "*:rmse=0.5,per-slice=time"
    skipped = "--skip", "[Qwcq]*"
    printed = warm.json("compress", reanalysis, tmp_path / "a.mrtf", "--rmse", 1, "--for", target, *skipped, *FAST)
    targets = [printed["variables"][name]["target"] for name in ("T", "height")]
    assert targets == ["rmse 0.5, per-slice 0", "rmse 0.5"]


@pytest.mark.parametrize(
    ("option", "value", "status", "words"),
    [
        ("--for", "q*x:rmse=1", 1, "no variable matches 'q*x'"),
        ("--skip", "g/T", 1, "no variable matches 'g/T'"),
        ("--for", "T=1", 2, "PATTERN:TARGET=VALUE"),
        ("--for", "T:speed=1", 2, "unknown target 'speed'"),
        ("--for", "T:rmse=much", 2, "'much'"),
        ("--for", "T:rmse=-1", 2, "impossible"),
        ("--for", "T:rmse=1,keep", 2, "unknown addition 'keep'"),
    ],
)
def test_a_wrong_pattern_or_target_is_named(warm, reanalysis, tmp_path, option, value, status, words):
    done = warm("compress", reanalysis, tmp_path / "a.mrtf", "--rmse", 1, option, value, status=status)
    assert words in done.stderr
    assert not list(tmp_path.iterdir())


def test_nothing_is_lost_in_silence(warm, tmp_path):
    source, output = tmp_path / "a.h5", tmp_path / "a.mrtf"
    with h5py.File(source, "w") as file:
        file["a"], file["b"], file["log"] = np.eye(3), np.eye(4), np.zeros(5, "i4,f8")
        file["a"].attrs["origin"] = np.zeros((), "i4,f8")
    assert "'log' holds compound records" in warm("compress", source, output, "--max-error", 0, status=1).stderr
    assert "'log'" in warm("convert", source, tmp_path / "b.h5", status=1).stderr
    (warning,) = warm("compress", source, output, "--max-error", 0, "--skip", "l*").stderr.splitlines()
    assert "attribute 'origin'" in warning
    beside_lone = warm("compress", source, output, "--max-error", 0, "--skip", "a", "--force")
    assert "warning: 'log'" in beside_lone.stderr


def test_another_type_of_file_says_what_is_left_behind(warm, run, tmp_path):
    (line,) = warm("decompress", run, tmp_path / "a.npz").stderr.splitlines()
    assert "attributes title, member" in line
    assert {"T", "lat", "run"} < set(np.load(tmp_path / "a.npz"))
    assert "--var" in warm("decompress", run, tmp_path / "a.npy", status=1).stderr


@pytest.mark.parametrize(("name", "words"), [("lat", "variable 'lat'"), ("title", "attribute 'title'")])
def test_verify_notices_any_change_of_the_original(warm, reanalysis, run, tmp_path, name, words):
    changed = tmp_path / "changed.nc"
    changed.write_bytes(reanalysis.read_bytes())
    assert "each within its target" in warm("verify", run, "--against", changed).stdout
    with netCDF4.Dataset(changed, "a") as file:
        if name == "title":
            file.title = "Oslo"
        else:
            file[name][3] += 1e-9
    assert words in warm("verify", run, "--against", changed, status=1).stderr


def test_a_damaged_variable_is_named_and_the_others_still_read(warm, run, tmp_path):
    content = bytearray(run.read_bytes())
    content[200] ^= 1
    damaged = tmp_path / "damaged.mrtf"
    damaged.write_bytes(content)
    assert "variable 'T'" in warm("verify", damaged, status=1).stderr
    warm("decompress", damaged, tmp_path / "a.npy", "--var", "count")


@pytest.mark.parametrize("suffix", ["nc", "h5"])
def test_the_libraries_can_extend_what_was_restored(warm, run, tmp_path, suffix):
    path = tmp_path / f"back.{suffix}"
    warm("decompress", run, path)
    with netCDF4.Dataset(path, "a") if suffix == "nc" else h5py.File(path, "a") as file:
        if suffix == "h5":
            file["count"].resize(5, axis=0)
        file["count"][4] = 7
    with h5py.File(path) as file:
        np.testing.assert_array_equal(file["count"], [*mrtf.read(run, variable="count"), np.full((12, 24), 7)])


def test_a_user_block_is_named_and_the_endings_of_nasa_are_written(warm, folder):
    with h5py.File(folder / "in.h5", "w", userblock_size=512) as file:
        file["a"] = np.ones((4, 5))
    with (folder / "in.h5").open("r+b") as file:
        file.write(b"a product's header")
    assert "user block of 512 bytes" in warm("compress", "in.h5", "a.mrtf", "--max-error", 0).stderr
    for name in "out.he5", "out.nc4":
        warm("decompress", "a.mrtf", name)
        with h5py.File(folder / name) as file:
            assert file["a"][...].sum() == 20

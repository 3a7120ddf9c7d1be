"""Datasets from xarray and back, and the backend beside xarray's own reading of the original NetCDF file."""

import io
import pickle
from pathlib import Path

import dask.array
import fsspec
import h5py
import mrtf
import netCDF4
import numpy as np
import pandas as pd
import pytest
import xarray as xr

pytestmark = pytest.mark.usefixtures("engine")

T, Y, X = np.mgrid[:4, :16, :20]
WAVE = np.sin(X / 3 + T) * np.cos(Y / 4)
DIMS = ("time", "y", "x")


def assert_same(actual, expected):
    """xarray's own comparison does not look at types or at the order of variables."""
    xr.testing.assert_identical(actual, expected)
    assert described(actual) == described(expected)


def described(dataset):
    def types(attributes):
        return [(name, np.asarray(value).dtype, np.shape(value)) for name, value in attributes.items()]

    return [types(dataset.attrs), *((name, each.dtype, types(each.attrs)) for name, each in dataset.variables.items())]


def sample():
    return xr.Dataset(
        {
            "t": (
                DIMS,
                np.where(X == Y, np.nan, 280 + 9 * WAVE).astype("f4"),
                {"units": "°K", "levels": np.int8([1, 2])},
            ),
            "pr": (DIMS, np.maximum(WAVE, 0) ** 3),
            "wave": (DIMS[1:], np.exp(1j * WAVE[0]).astype("c8")),
            "land": (DIMS[1:], WAVE[0] > 0),
            "count": (DIMS, (100 * WAVE).astype(">i2")),
            "seen": ("time", pd.to_datetime(["2020-01-01T00:00:00.000000001", None, "2021", "2022"], format="ISO8601")),
            "lead": ("time", np.arange(4).astype("m8[h]").astype("m8[ns]")),
            "code": ("time", np.array([b"a", b"bcd", b"", b"e"])),
            "nothing": (("none", "x"), np.zeros((0, 20))),
            "crs": ((), np.int32(0), {"names": ["a", "bé"], "empty": "", "big": np.uint64(2**64 - 1)}),
        },
        coords={
            "time": xr.date_range("2000-02-28", periods=4, calendar="360_day", use_cftime=True),
            "lat": (DIMS[1:], WAVE[1] * 90),
            "station": ("y", [f"Zürich {i}" for i in range(16)]),
            "height": 2.0,
        },
        attrs={"title": "A run", "version": np.float32(1.5)},
    )


@pytest.mark.parametrize("prepare", [lambda dataset: dataset, lambda dataset: dataset.chunk({"y": 5})])
def test_a_dataset_survives_the_round_trip(prepare):
    original = sample()
    mrtf.compress(prepare(original), "run.mrtf", max_error=0)
    with xr.open_dataset("run.mrtf") as back:
        assert_same(back, original.assign(count=original["count"].astype("i2")))


def test_each_variable_meets_its_target_and_the_rest_is_exact():
    original = sample()
    targets = {"p?": {"keep_zeros": True, "max_error": 0.01}}
    summary = mrtf.compress(original, "run.mrtf", nrmse=0.05, targets=targets, tile=(1, 8, 20), skip="wave")
    assert summary["bytes"] == Path("run.mrtf").stat().st_size
    with xr.open_dataset("run.mrtf", chunks={}) as back:
        assert back.t.chunks == ((1, 1, 1, 1), (8, 8), (20,))
        assert 0 < np.sqrt(((back.t - original.t) ** 2).mean()) <= 0.05 * original.t.std()
        assert 0 < abs(back.pr - original.pr).max() <= 0.01
        assert back.t.isnull().equals(original.t.isnull()) and (back.pr.values[original.pr == 0] == 0).all()
        xr.testing.assert_identical(back.drop_vars(["t", "pr"]), original.drop_vars(["t", "pr", "wave"]))
        np.testing.assert_array_equal(mrtf.decompress("run.mrtf", var="pr"), back.pr)
        by_name, by_number = (mrtf.mean("run.mrtf", var="pr", mode=mode) for mode in (back.pr.dims[0], 0))
        assert by_name == by_number
        assert mrtf.norm("run.mrtf", var="pr") == pytest.approx(np.linalg.norm(back.pr), rel=0.01)


@pytest.mark.parametrize("name", ["t", None, "time"])
def test_a_data_array_survives_and_reads_as_a_plain_array(name):
    original = sample().t.rename(name)
    blob = mrtf.compress(original, max_error=0)
    xr.testing.assert_identical(xr.open_dataarray(blob), original)
    np.testing.assert_array_equal(mrtf.decompress(blob), original)


def test_a_tree_survives_and_its_groups_open_alone():
    root = xr.Dataset(coords={"x": np.arange(20)}, attrs={"a": "root"})
    child = xr.Dataset({"w": (("y", "x"), WAVE[0])}, attrs={"a": "child"})
    tree = xr.DataTree.from_dict({"/": root, "/one/two": child, "/other": child.isel(y=slice(3))})
    mrtf.compress(tree, "tree.mrtf", max_error=0)
    with xr.open_datatree("tree.mrtf") as back, xr.open_dataset("tree.mrtf", group="/one/two") as group:
        xr.testing.assert_identical(back, tree)
        xr.testing.assert_identical(group, child)
    with xr.open_datatree("tree.mrtf", group="one") as back:
        assert back.groups == ("/", "/two")
    with pytest.raises(OSError, match="there is no group 'two'; choose one of /, /other, /one, /one/two"):
        xr.open_dataset("tree.mrtf", group="two")


def test_unnamed_dimensions_of_different_groups_do_not_clash():
    arrays = {"a": np.ones((4, 5)), "g/b": np.zeros((3, 6))}
    np.savez("groups.npz", **arrays)
    mrtf.compress("groups.npz", "groups.mrtf", max_error=0)
    with xr.open_datatree("groups.mrtf") as tree:
        assert {name: tree[name].shape for name in arrays} == {"a": (4, 5), "g/b": (3, 6)}


def write_netcdf(path, model):
    with netCDF4.Dataset(path, "w", format=model) as file:
        for name, size in {"time": None, "y": 16, "x": 20, "two": 2, "letters": 3}.items():
            file.createDimension(name, size)
        file.setncatts({"title": "é", "numbers": np.float32([1, 2]), "one": np.int16(1), "blank": ""})

        def add(name, dtype, dimensions, values, fill=None, group=file, **attributes):
            variable = group.createVariable(name, dtype, dimensions, fill_value=fill)
            variable.set_auto_maskandscale(False)
            variable[...] = values
            variable.setncatts(attributes)

        add("time", "f8", ["time"], np.arange(4) + 0.5, units="days since 2000-01-01", calendar="noleap", bounds="ends")
        add("ends", "f8", ["time", "two"], np.arange(4)[:, None] + [0, 1])
        add("lat", "f4", DIMS[1:], WAVE[0])
        packing = {"scale_factor": np.float32(0.01), "add_offset": np.float32(280), "coordinates": "lat"}
        add("packed", "i2", DIMS, np.where(X == 3, -999, 900 * WAVE), -999, **packing)
        add("unsigned", "i1", DIMS[1:], (X[0] * 12).astype("u1").view("i1"), -1, _Unsigned="true")
        add("holes", "f4", DIMS[1:], np.where(X[0] == 1, 1e20, WAVE[1]), missing_value=np.float32(1e20))
        add("names", "S1", ["two", "letters"], np.frombuffer(b"abcd\0\0", "S1").reshape(2, 3), b"x")
        if model == "NETCDF4":
            add("words", str, ["two"], np.array(["één", ""], object))
            add("sky", file.createEnumType("u1", "weather", {"clear": 0, "cloudy": 1}), ["two"], np.uint8([1, 0]))
            add("inner", "f8", ["x"], WAVE[0, 0], group=file.createGroup("deep"), units="m")


@pytest.mark.parametrize("model", ["NETCDF3_CLASSIC", "NETCDF4"])
def test_the_backend_gives_what_the_original_netcdf_file_gives(model):
    write_netcdf("run.nc", model)
    mrtf.compress("run.nc", "run.mrtf", max_error=0)
    choices = [{}, {"decode_cf": False}, {"decode_times": False, "decode_coords": "all", "drop_variables": "holes"}]
    for keywords in choices + [{"group": "deep"}] * (model == "NETCDF4"):
        with xr.open_dataset("run.mrtf", **keywords) as ours, xr.open_dataset("run.nc", **keywords) as theirs:
            assert ours.encoding["unlimited_dims"] == theirs.encoding["unlimited_dims"]
            assert_same(ours, theirs)
    with xr.open_dataset("run.mrtf") as ours, xr.open_dataset("run.nc") as theirs:
        index = {"time": -1, "y": [5, 2, 2], "x": slice(None, None, -3)}
        assert_same(ours.isel(index), theirs.isel(index))
        assert_same(xr.open_dataset(mrtf.compress(theirs, max_error=0)), theirs)


def test_a_dataset_from_xarray_is_restored_as_a_netcdf_file():
    original = sample().drop_vars(["wave", "count"])
    mrtf.decompress(mrtf.compress(original, max_error=0), "back.nc")
    with xr.open_dataset("back.nc") as back:
        xr.testing.assert_identical(back, original)


def test_a_packing_is_kept_only_where_it_changes_no_value():
    write_netcdf("run.nc", "NETCDF4")
    with xr.open_dataset("run.nc") as file:
        dataset = file[["packed"]].assign(warmer=file.packed.copy(data=file.packed.values * 3.001))
    blob = mrtf.compress(dataset, max_error=0)
    xr.testing.assert_identical(xr.open_dataset(blob), dataset)
    assert [mrtf.open_dataset(io.BytesIO(blob))[name].dtype for name in dataset] == ["i2", "f4"]


def test_a_variable_in_dask_is_never_computed_whole():
    asked = []

    class Watched:
        shape, dtype, ndim = WAVE.shape, WAVE.dtype, 3

        def __getitem__(self, index):
            asked.append(WAVE[index].size)
            return WAVE[index]

    dataset = xr.Dataset({"w": (DIMS, dask.array.from_array(Watched(), -1, name=False))})
    blob = mrtf.compress(dataset, max_error=0, tile=(1, 16, 20))
    assert max(asked) == WAVE[0].size
    np.testing.assert_array_equal(mrtf.decompress(blob), WAVE)


def test_a_lazy_dataset_can_be_pickled_and_read_from_fsspec():
    original = sample()[["t"]]
    mrtf.compress(original, "run.mrtf", max_error=0)
    with xr.open_dataset("run.mrtf", chunks={}) as lazy:
        pickled = pickle.dumps(lazy)
    xr.testing.assert_identical(pickle.loads(pickled), original)
    with fsspec.open("run.mrtf") as file:
        xr.testing.assert_identical(xr.open_dataset(file), original)


def test_a_lone_array_and_plain_hdf5_get_dimensions():
    metadata = mrtf.Metadata(
        axis_names=["time", "x"],
        attributes={"name": "t", "units": "K", "axis.0.values": [0, 1], "axis.0.units": "days since 2000-01-01"},
        scale=2,
    )
    mrtf.write("lone.mrtf", mrtf.Tensor("lowrank", [[[[1], [2]], [[1], [2], [3]]]]), metadata=metadata)
    times = {"time": xr.date_range("2000-01-01", periods=2)}
    expected = xr.DataArray([[2, 4, 6], [4, 8, 12]], times, ["time", "x"], "t", {"units": "K"})
    with xr.open_dataarray("lone.mrtf") as lone:
        xr.testing.assert_identical(lone, expected)
    with h5py.File("plain.h5", "w") as file:
        file["a"], file["b"], file["x"] = WAVE[0, :, :16], WAVE[0], np.arange(20.0)
        file["x"].make_scale()
        file["b"].dims[1].attach_scale(file["x"])
    plain = xr.open_dataset(mrtf.compress("plain.h5", max_error=0))
    assert (plain.a.dims, plain.b.dims) == (
        ("phony_dim_0", "phony_dim_1"),
        ("phony_dim_0", "x"),
    ) and "x" in plain.coords


@pytest.mark.parametrize(
    ("dataset", "keywords", "kind", "line"),
    [
        (xr.Dataset({"a": 1}, attrs={"when": None}), {}, TypeError, "the attribute 'the dataset:when' is None"),
        (xr.Dataset({1: 1}), {}, TypeError, "the name 1 is not a string"),
        (xr.Dataset({"a/b": 1}), {}, ValueError, "'a/b' cannot be a name"),
        (xr.Dataset({"a": ("x", np.array(["a", 1], object))}), {}, TypeError, "neither numbers nor plain text"),
        (xr.Dataset({"a": 1}), {"targets": {"b": {"rmse": 1}}}, ValueError, "no variable matches 'b'"),
        (xr.Dataset({"a": 1}), {"targets": {"a": {"rms": 1}}}, TypeError, "did you mean 'rmse'"),
        (xr.Dataset({"a": 1}), {"targets": {"a": 0.1}}, TypeError, "a dictionary for each variable"),
    ],
)
def test_what_cannot_be_stored_is_refused_by_name(dataset, keywords, kind, line):
    with pytest.raises(kind, match=line):
        mrtf.compress(dataset, max_error=0, **keywords)

"""NetCDF, HDF5, .npz and .mat files give the values that their own libraries read."""

import h5py
import netCDF4
import numpy as np
import pytest
import scipy.io
import scipy.sparse
from differential import seeds
from random_datasets import FILTERS, netcdf_variables, numbers, pick, write_hdf5, write_matlab, write_netcdf, write_npz

FIELD = np.random.default_rng(1).normal(280, 5, (12, 16))


@pytest.mark.parametrize("seed", seeds(12))
def test_random_netcdf(warm, tmp_path, seed):
    path = tmp_path / "a.nc"
    write_netcdf(path, np.random.default_rng(seed))
    with netCDF4.Dataset(path) as file:
        for name, variable in netcdf_variables(file):
            if variable.size and np.dtype(variable.dtype).kind in "iuf":
                warm.assert_reads(path, variable[...], "--var", name, rtol=1e-6)


@pytest.mark.parametrize("seed", seeds(8))
def test_random_hdf5(warm, tmp_path, seed):
    path = tmp_path / "a.h5"
    write_hdf5(path, np.random.default_rng(seed))
    with h5py.File(path) as file:
        names = ["soft"] if "soft" in file else []
        file.visit(names.append)
        for name in names[:8]:
            if isinstance(file[name], h5py.Dataset) and file[name].size and file[name].dtype.kind in "biuf":
                warm.assert_reads(path, file[name][()], "--var", name)


@pytest.mark.parametrize("seed", seeds(4))
def test_random_npz_and_matlab(warm, tmp_path, seed):
    write_npz(tmp_path / "a.npz", np.random.default_rng(seed))
    write_matlab(tmp_path / "a.mat", np.random.default_rng(seed))
    for name in ("a0", "a1"):
        warm.assert_reads(tmp_path / "a.npz", np.load(tmp_path / "a.npz")[name], "--var", name)
        warm.assert_reads(tmp_path / "a.mat", scipy.io.loadmat(tmp_path / "a.mat")[name], "--var", name)


@pytest.mark.parametrize("name", FILTERS)
def test_a_filter_at_many_chunk_sizes(warm, tmp_path, name):
    """Filters work in blocks, such as bitshuffle's of 8 KiB, so the sizes lie around the ends of those."""
    random = np.random.default_rng(list(FILTERS).index(name))
    sizes = [1, 7, 9, 1023, 2056, 4099, 8191, 10000, *(int(random.integers(1, 40000)) for _ in seeds(1))]
    with h5py.File(tmp_path / "a.h5", "w") as file:
        for size in sizes:
            values = numbers(random, 2 * size + size // 3, pick(random, ["u1", "i2", "f4", "f8"]))
            values[: size // 2] = 0
            file.create_dataset(f"n{len(file)}", data=values, chunks=(size,), **FILTERS[name])
    warm("convert", tmp_path / "a.h5", tmp_path / "plain.h5")
    with h5py.File(tmp_path / "a.h5") as file, h5py.File(tmp_path / "plain.h5") as plain:
        for key, dataset in file.items():
            np.testing.assert_array_equal(plain[key], dataset, strict=True)


@pytest.mark.parametrize("seed", seeds(2))
def test_szip_in_each_of_its_codes(warm, tmp_path, seed):
    """Steps of 0 give runs of zero blocks, rare ones give pairs, and large ones give split or plain samples."""
    random = np.random.default_rng(seed)
    with h5py.File(tmp_path / "a.h5", "w") as file:
        for number in range(24):
            shape = 5, int(pick(random, [32, 77, 1500, 5000]))
            steps = random.normal(0, pick(random, [0.2, 0.4, 3, 200]), shape) * (np.arange(shape[1]) % 900 < 200)
            values = np.cumsum(np.rint(steps), 1).astype(int).astype(pick(random, ["u1", "<i2", ">u2", "i4", ">f8"]))
            options = pick(random, ["nn", "ec"]), pick(random, [8, 10, 16, 32])
            file.create_dataset(f"n{number}", data=values, chunks=shape, compression="szip", compression_opts=options)
    warm("convert", tmp_path / "a.h5", tmp_path / "plain.h5")
    with h5py.File(tmp_path / "a.h5") as file, h5py.File(tmp_path / "plain.h5") as plain:
        for key, dataset in file.items():
            np.testing.assert_array_equal(plain[key], dataset)


def test_another_filter_is_refused_by_name(warm, tmp_path):
    with h5py.File(tmp_path / "a.h5", "w") as file:
        file.create_dataset("field", FIELD.shape, "f8", compression=32999, allow_unknown_filter=True)
        file["lesser"] = FIELD[0]
    assert "filter 32999" in warm("convert", tmp_path / "a.h5", tmp_path / "a.npy", status=1).stderr


def netcdf_with(path, values, flavour="NETCDF4", **attributes):
    """Writes stored values, or a masked array, and returns what netCDF4 reads back."""
    with netCDF4.Dataset(path, "w", format=flavour) as file:
        axes = [file.createDimension(name, size) for name, size in zip("yx", values.shape, strict=True)]
        variable = file.createVariable("field", values.dtype, axes)
        variable[:] = values
        variable.setncatts(attributes)
    with netCDF4.Dataset(path) as file:
        return file["field"][:]


@pytest.mark.parametrize("flavour", ["NETCDF3_CLASSIC", "NETCDF4"])
@pytest.mark.parametrize("dtype", ["f4", "f8", "i2", "i4"])
def test_the_default_fill_value_is_a_gap_that_counts_in_no_error(warm, tmp_path, flavour, dtype):
    expected = netcdf_with(tmp_path / "a.nc", np.ma.masked_greater(FIELD.astype(dtype), 285), flavour)
    warm("compress", tmp_path / "a.nc", tmp_path / "a.mrtf", "--error", 0.001)
    warm("decompress", tmp_path / "a.mrtf", tmp_path / "back.nc")
    with netCDF4.Dataset(tmp_path / "back.nc") as file:
        back = file["field"][:]
    np.testing.assert_array_equal(back.mask, expected.mask)
    assert np.linalg.norm((back - expected).compressed()) <= 0.001 * np.linalg.norm(expected.compressed())


@pytest.mark.parametrize("dtype", ["u2", "u4", "i8", "u8"])
def test_the_default_fill_values_of_the_later_types(warm, tmp_path, dtype):
    warm.assert_reads(tmp_path / "a.nc", netcdf_with(tmp_path / "a.nc", np.ma.masked_greater(FIELD.astype(dtype), 285)))


def test_bytes_have_no_default_fill_value(warm, tmp_path):
    values = np.array([[-127, 0], [1, 2]], "i1")
    netcdf_with(tmp_path / "a.nc", values)
    warm.assert_reads(tmp_path / "a.nc", values)


@pytest.mark.parametrize("dtype", ["i2", "f4"])
def test_no_valid_cell_leaves_the_valid_range(warm, tmp_path, dtype):
    values = np.clip((FIELD - 280) * 2000, 0, 10000).astype(dtype)
    values[0, :3] = -5
    expected = netcdf_with(tmp_path / "a.nc", values, valid_range=np.array([0, 10000], dtype), scale_factor=1e-4)
    warm("compress", tmp_path / "a.nc", tmp_path / "a.mrtf", "--error", 0.2)
    warm("decompress", tmp_path / "a.mrtf", tmp_path / "back.nc")
    with netCDF4.Dataset(tmp_path / "back.nc") as file:
        np.testing.assert_array_equal(file["field"][:].mask, expected.mask)


@pytest.mark.parametrize("word", ["true", "True", "TRUE"])
def test_a_valid_range_is_unsigned_with_its_values(warm, tmp_path, word):
    values = np.array([[10, 40000], [65000, 65530]], "u2")
    netcdf_with(
        tmp_path / "a.nc", values.view("i2"), _Unsigned=word, valid_range=np.array([20, 65100], "u2").view("i2")
    )
    warm.assert_reads(tmp_path / "a.nc", [[np.nan, 40000], [65000, np.nan]])


def test_links_are_followed_only_in_or_below_the_folder(warm, tmp_path):
    (tmp_path / "run" / "data").mkdir(parents=True)
    for name in ("run/data/frames.h5", "outside.h5"):
        with h5py.File(tmp_path / name, "w") as file:
            file["entry/frames"], file["latest"] = FIELD, h5py.SoftLink("entry/frames")
    master = tmp_path / "run" / "master.h5"
    for target, refused in (("data/frames.h5", False), ("../outside.h5", True), ("absent.h5", True)):
        with h5py.File(master, "w") as file:
            file["frames"], file["angles"] = h5py.ExternalLink(target, "/latest"), np.arange(12.0)
        if refused:
            assert target in warm("convert", master, tmp_path / "no.npy", status=1).stderr
        else:
            warm.assert_reads(master, FIELD)


def test_array_types_named_types_and_opaque_attributes(warm, tmp_path):
    with h5py.File(tmp_path / "a.h5", "w") as file:
        file["row"], file["lesser"] = np.dtype(("f8", (16,))), np.arange(40)
        file.create_dataset("field", (12,), file["row"])[...] = FIELD
        file["field"].attrs["blob"] = np.void(b"\0\1\2")
    warm.assert_reads(tmp_path / "a.h5", FIELD)


def test_a_logical_sparse_matrix(warm, tmp_path):
    scipy.io.savemat(tmp_path / "a.mat", {"mask": scipy.sparse.csc_array(FIELD > 285)})
    warm.assert_reads(tmp_path / "a.mat", FIELD > 285)

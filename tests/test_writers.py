"""What ./mrtf writes opens in each type's usual library, with its values, axes and metadata."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import h5py
import nibabel
import numpy as np
import pytest
import scipy.io
import spectral
import tifffile
import xarray
from differential import WarmCommand
from numpy.typing import NDArray
from PIL import Image

Array = NDArray[Any]

RANDOM = np.random.default_rng(6)
CUBE = RANDOM.integers(0, 60000, (5, 6, 7)).astype(np.uint16)


def load_nifti(path: Path) -> Any:
    return nibabel.load(path)


LOADERS: dict[str, tuple[Array, Callable[[Path], Any]]] = {
    "a.npz": (CUBE.astype(np.float16), lambda path: np.load(path)["data"]),
    "a.mat": (CUBE, lambda path: scipy.io.loadmat(path)["data"]),
    "a.nc": (CUBE.astype(np.uint64) << 48, lambda path: xarray.load_dataarray(path)),
    "a.h5": (CUBE > 30000, lambda path: h5py.File(path)["data"]),
    "a.bsq": (CUBE, lambda path: spectral.open_image(str(path.with_suffix(".hdr"))).open_memmap()),
    "a.tif": (CUBE.reshape(5, 2, 3, 7).astype(np.float32), tifffile.imread),
    "a.png": (CUBE[0], Image.open),
    "a.nii": (np.resize(CUBE, (33000, 2)), lambda path: load_nifti(path).dataobj),
    "a.csv": (CUBE[0] / 7, lambda path: np.loadtxt(path, delimiter=",")),
}


@pytest.mark.parametrize("name", LOADERS)
def test_values_and_type(warm: WarmCommand, folder: Path, name: str) -> None:
    array, load = LOADERS[name]
    np.save(folder / "in.npy", np.asfortranarray(array))
    warm("convert", "in.npy", name)
    np.testing.assert_array_equal(np.asarray(load(folder / name)), array, strict=True)


def through_mrtf(warm: WarmCommand, source: str, *outputs: str) -> None:
    """The bound is under half a step of the stored integers, so they come back as they were."""
    warm("compress", source, "a.mrtf", "--max-error", "0.001")
    for output in outputs:
        warm("decompress", "a.mrtf", output)


def test_netcdf_metadata_comes_back_in_netcdf_and_hdf5(warm: WarmCommand, folder: Path) -> None:
    values = np.where(CUBE > 50000, np.nan, CUBE / 1000)
    time = np.arange("2001-01-01", "2001-01-06", dtype="datetime64[D]").astype("datetime64[ns]")
    coordinates = {"time": time, "lat": ("lat", np.linspace(-50, 50, 6), {"units": "degrees_north"})}
    sst = xarray.DataArray(values, coordinates, ("time", "lat", "x"), "sst", {"units": "°C", "long_name": "Sea"})
    sst.to_netcdf(
        folder / "in.nc",
        encoding={"sst": {"dtype": "i2", "scale_factor": 0.01, "add_offset": 5.0, "_FillValue": -999}},
    )
    through_mrtf(warm, "in.nc", "out.nc", "out.h5", "out.npy")

    original = xarray.load_dataarray(folder / "in.nc")
    back = xarray.load_dataarray(folder / "out.nc", engine="netcdf4")
    xarray.testing.assert_identical(back, original)
    assert (back.encoding["dtype"], back.encoding["_FillValue"]) == (np.int16, -999)
    np.testing.assert_allclose(np.load(folder / "out.npy"), original, rtol=1e-14)
    with h5py.File(folder / "out.h5") as file, h5py.File(folder / "in.nc") as source:
        dataset = file["sst"]
        np.testing.assert_array_equal(dataset[...], source["sst"][...], strict=True)
        assert [axis.label for axis in dataset.dims] == ["time", "lat", "x"]
        np.testing.assert_array_equal(dataset.dims[1]["lat"], original.lat)
        assert file["lat"].attrs["units"] == "degrees_north"
        assert [dataset.attrs[key] for key in ("units", "scale_factor", "_FillValue")] == ["°C", 0.01, -999]


def test_envi_metadata_comes_back(warm: WarmCommand, folder: Path) -> None:
    metadata = {
        "wavelength": [400.5 + 10 * band for band in range(7)],
        "fwhm": [5.5] * 7,
        "wavelength units": "nm",
        "data ignore value": int(CUBE[1, 2, 3]),
        "band names": list("abcdefg"),
        "map info": ["UTM", 1, 1, 500000, 4000000, 30, 30, 11, "North"],
    }
    spectral.envi.save_image(str(folder / "in.hdr"), CUBE, interleave="bil", byteorder=1, metadata=metadata)
    through_mrtf(warm, "in.img", "out.hdr")
    original, back = (spectral.open_image(str(folder / name)) for name in ("in.hdr", "out.hdr"))
    np.testing.assert_array_equal(back.open_memmap(), CUBE)
    assert {key: back.metadata[key] for key in metadata} == {key: original.metadata[key] for key in metadata}


def test_nifti_affine_packing_and_units_come_back(warm: WarmCommand, folder: Path) -> None:
    affine = np.array([[0, -2, 0, 10], [1.2, 0, 2.4, -20], [1.6, 0, -1.8, 5], [0, 0, 0, 1]])
    image: Any = nibabel.Nifti1Image(CUBE.reshape(5, 2, 3, 7), None)  # type: ignore[no-untyped-call]
    image.header.set_qform(affine, "scanner")
    image.header.set_slope_inter(0.25, -3)
    image.header.set_xyzt_units("mm", "sec")
    image.header["pixdim"][4] = 2.5
    image.to_filename(folder / "in.nii")
    through_mrtf(warm, "in.nii", "out.nii.gz")
    back = load_nifti(folder / "out.nii.gz")
    np.testing.assert_array_equal(back.get_fdata(), CUBE.reshape(5, 2, 3, 7) * 0.25 - 3)
    np.testing.assert_allclose(back.affine, affine, atol=1e-3)
    np.testing.assert_allclose(back.header.get_zooms(), (2, 2, 3, 2.5), rtol=1e-6)
    assert (back.get_data_dtype(), back.header.get_xyzt_units()) == (np.uint16, ("mm", "sec"))


def test_geotiff_bands_and_tags_come_back(warm: WarmCommand, folder: Path) -> None:
    tags: Any = [(33550, "d", 3, (30.0, 30.0, 0.0)), (34735, "H", 4, (1, 1, 0, 0)), (42113, "s", 0, "65535")]
    tifffile.imwrite(folder / "in.tif", CUBE, photometric="minisblack", planarconfig="contig", extratags=tags)
    through_mrtf(warm, "in.tif", "out.tif")
    with tifffile.TiffFile(folder / "out.tif") as file:
        page = file.pages.first
        np.testing.assert_array_equal(page.asarray(), CUBE, strict=True)
        assert [page.tags[tag[0]].value for tag in tags] == [tag[3] for tag in tags]
